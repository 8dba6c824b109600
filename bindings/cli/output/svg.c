#include "output/svg.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "output/html.h"

enum {
    LEFT = 56,
    RIGHT = 16,
    TOP = 26,
    BOTTOM = 22,
    PIXELS_A_TICK = 60,
    MOST_TICKS = 16,
    PIXELS_A_LETTER = 7
};

range_t empty_range(void)
{
    return (range_t){INFINITY, -INFINITY};
}

void widen(range_t *range, double value)
{
    if (isfinite(value)) {
        *range = (range_t){fmin(range->low, value), fmax(range->high, value)};
    }
}

const char *colour_of(size_t index)
{
    /* Okabe and Ito's palette, then Paul Tol's muted one. */
    static const char *const colours[] = {"#0072b2", "#e69f00", "#009e73", "#d55e00",
                                          "#56b4e9", "#cc79a7", "#f0e442", "#332288",
                                          "#882255", "#999933", "#44aa99", "#aa4499"};
    return colours[index % DK_COUNT(colours)];
}

static double across(const chart_t *chart, double x)
{
    return LEFT +
           (chart->width - LEFT - RIGHT) * (x - chart->x.low) / (chart->x.high - chart->x.low);
}

static double down(const chart_t *chart, double y)
{
    return TOP +
           (chart->height - TOP - BOTTOM) * (chart->y.high - y) / (chart->y.high - chart->y.low);
}

/* Gives the range some width, so that rounding noise draws as a flat line. */
static range_t padded(range_t range, double share)
{
    if (!(range.low <= range.high) || !isfinite(range.high - range.low)) {
        return (range_t){-1, 1};
    }
    const double size = fmax(fabs(range.low), fabs(range.high));
    const double width = range.high - range.low;
    const double margin = width > 1e-9 * size && size > 1e-14 ? share * width
                          : size > 1e-14                      ? 0.1 * size
                                                              : 1;
    return (range_t){range.low - margin, range.high + margin};
}

/* The least of 1, 2 and 5 times a power of ten that reaches `least`. */
static double round_step(double least)
{
    const double power = pow(10, floor(log10(least)));
    const double multiple = least / power;
    return power * (multiple <= 1 ? 1 : multiple <= 2 ? 2 : multiple <= 5 ? 5 : 10);
}

static void write_x_label(const chart_t *chart, double x, const char *label)
{
    fprintf(chart->file,
            "<path d=\"M%.1f %.1fv4\" stroke=\"#8795a4\"/><text x=\"%.1f\" y=\"%.1f\" "
            "text-anchor=\"middle\">",
            across(chart, x), chart->height - BOTTOM, across(chart, x), chart->height - 6);
    write_escaped(chart->file, label);
    fputs("</text>", chart->file);
}

static void write_numeric_ticks(const chart_t *chart, bool vertical)
{
    const range_t range = vertical ? chart->y : chart->x;
    const double step = round_step((range.high - range.low) / (vertical ? chart->height / 28 : 5));
    const double first = ceil(range.low / step);
    for (int i = 0; i < MOST_TICKS && (first + i) * step <= range.high; i++) {
        const double value = first + i == 0 ? 0 : (first + i) * step;
        char label[LABEL_TEXT];
        dk_format(label, sizeof label, "%g", value);
        if (!vertical) {
            write_x_label(chart, value, label);
            continue;
        }
        fprintf(chart->file,
                "<path d=\"M%d %.1fH%.1f\" stroke=\"%s\"/><text x=\"%d\" y=\"%.1f\" "
                "text-anchor=\"end\">%s</text>",
                LEFT, down(chart, value), chart->width - RIGHT, value == 0 ? "#8795a4" : "#e3e8ed",
                LEFT - 5, down(chart, value) + 4, label);
    }
}

/* Long runs of dates are marked at round years, and numbered periods at round numbers. */
static void write_position_ticks(const chart_t *chart, const array_t *positions)
{
    char text[LABEL_TEXT];
    const size_t count = positions->lengths[0];
    const double room = floor((chart->width - LEFT - RIGHT) / PIXELS_A_TICK) + 1;
    const char *first = dsge_result_label(positions->result, positions->name, 0, 0);
    const char *mark = first == NULL || !dk_is_digit(*first) ? NULL : strpbrk(first, "QM");
    const double years = mark == NULL ? 0 : (double)count / (*mark == 'Q' ? 4 : 12);
    const bool by_year = years >= 4;
    const bool all_fit = !axis_is(positions, 0, "period") && (double)count <= 2 * room;
    const long step =
        all_fit ? 1 : (long)round_step(fmax(1, (by_year ? years : (double)count) / room));
    for (size_t i = 0; i < count; i++) {
        const char *label = label_of(positions, 0, i, text);
        char *rest = NULL;
        const long number = strtol(label, &rest, 10);
        if (by_year && number % step == 0 && *rest != '\0' && strcmp(rest + 1, "1") == 0) {
            dk_format(text, sizeof text, "%ld", number);
            write_x_label(chart, (double)i, text);
        } else if (!by_year && (*rest == '\0' ? number : (long)i) % step == 0) {
            write_x_label(chart, (double)i, label);
        }
    }
}

static const char *long_name_of(const dsge_model_t *model, const char *name)
{
    static const dsge_names_t lists[] = {DSGE_VARIABLES, DSGE_SHOCKS, DSGE_PARAMETERS};
    for (size_t k = 0; k < DK_COUNT(lists); k++) {
        for (size_t i = 0; i < dsge_model_count(model, lists[k]); i++) {
            if (strcmp(dsge_model_name(model, lists[k], i), name) == 0) {
                return dsge_model_long_name(model, lists[k], i);
            }
        }
    }
    return name;
}

/* The long name follows if there is room for it. */
static void write_title(const chart_t *chart, const char *title)
{
    const char *long_name = long_name_of(chart->model, title);
    const size_t letters = strlen(title) + strlen(long_name);
    write_escaped(chart->file, title);
    if (strcmp(long_name, title) != 0 &&
        (double)(letters * PIXELS_A_LETTER) < chart->width - LEFT) {
        fputs(" <tspan dx=\"3\">", chart->file);
        write_escaped(chart->file, long_name);
        fputs("</tspan>", chart->file);
    }
}

void begin_chart(chart_t *chart, const char *title, const array_t *positions)
{
    chart->x = padded(chart->x, 0);
    chart->y = padded(chart->y, 0.06);
    fprintf(chart->file,
            "<svg role=\"img\" width=\"%g\" height=\"%g\" viewBox=\"0 0 %g %g\"><text "
            "class=\"title\" x=\"%d\" y=\"16\">",
            chart->width, chart->height, chart->width, chart->height, LEFT);
    write_title(chart, title);
    fprintf(chart->file, "</text><path d=\"M%d %gH%g\" stroke=\"#8795a4\"/>", LEFT,
            chart->height - BOTTOM, chart->width - RIGHT);
    write_numeric_ticks(chart, true);
    if (positions == NULL) {
        write_numeric_ticks(chart, false);
    } else {
        write_position_ticks(chart, positions);
    }
}

void end_chart(const chart_t *chart)
{
    fputs("</svg>\n", chart->file);
}

void draw_line(const chart_t *chart, const double *x, const double *y, size_t count,
               const char *colour, bool dashed)
{
    fprintf(chart->file,
            "<path fill=\"none\" stroke=\"%s\" stroke-width=\"1.6\" stroke-linejoin=\"round\" "
            "stroke-linecap=\"round\"%s d=\"",
            colour, dashed ? " stroke-dasharray=\"4 4\"" : "");
    bool joined = false;
    for (size_t i = 0; i < count; i++) {
        const double at = x == NULL ? (double)i : x[i];
        const bool inside = isfinite(y[i]) && at >= chart->x.low && at <= chart->x.high;
        if (inside) {
            /* The stroke of no length shows a value that stands alone. */
            fprintf(chart->file, joined ? "L%.1f %.1f" : "M%.1f %.1fh0", across(chart, at),
                    down(chart, fmin(y[i], chart->y.high)));
        }
        joined = inside;
    }
    fputs("\"/>", chart->file);
}

void draw_band(const chart_t *chart, const double *lower, const double *upper, size_t count)
{
    fprintf(chart->file, "<path fill=\"%s\" fill-opacity=\".18\" d=\"", colour_of(0));
    for (size_t first = 0, end = 0; first < count; first = ++end) {
        for (; end < count && isfinite(lower[end]) && isfinite(upper[end]); end++) {
            fprintf(chart->file, "%c%.1f %.1f", end == first ? 'M' : 'L',
                    across(chart, (double)end), down(chart, upper[end]));
        }
        for (size_t i = end; i-- > first;) {
            fprintf(chart->file, "L%.1f %.1f", across(chart, (double)i), down(chart, lower[i]));
        }
    }
    fputs("\"/>", chart->file);
}

void draw_note(const chart_t *chart, double x, double y, const char *text)
{
    const bool is_right = 2 * x > chart->x.low + chart->x.high;
    fprintf(chart->file,
            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\" fill=\"#1d2733\"/><text class=\"mark\" "
            "x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">",
            across(chart, x), down(chart, y), across(chart, x) + (is_right ? -2 : 4),
            down(chart, y) - 10, is_right ? "end" : "start");
    write_escaped(chart->file, text);
    fputs("</text>", chart->file);
}

void draw_box(const chart_t *chart, range_t x, range_t y, const char *colour)
{
    const double height = down(chart, y.low) - down(chart, y.high);
    if (height > 0.05) {
        fprintf(chart->file,
                "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>",
                across(chart, x.low), down(chart, y.high),
                fmax(across(chart, x.high) - across(chart, x.low), 0.8), height, colour);
    }
}
