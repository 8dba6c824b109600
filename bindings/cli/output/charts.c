#include "output/charts.h"

#include <string.h>

#include "output/html.h"

enum {
    MOST_CHARTS = 48,
    MOST_PERIODS = 5000
};

static void size_chart(chart_t *chart, size_t in_a_row)
{
    chart->width = 1110.0 / (double)in_a_row - 6;
    chart->height = 130 + chart->width / 6;
}

chart_t widened(chart_t chart)
{
    size_chart(&chart, 1);
    return chart;
}

size_t begin_gallery(chart_t *chart, const char *title, size_t count, bool is_long)
{
    const size_t in_a_row = count == 1 && is_long   ? 1
                            : is_long || count <= 2 ? 2
                            : count <= 6            ? 3
                                                    : 4;
    size_chart(chart, in_a_row);
    fputs("<h4>", chart->file);
    write_escaped(chart->file, title);
    if (count > MOST_CHARTS) {
        fprintf(chart->file,
                " <span class=note>(the first %d of %zu; --variables picks others)</span>",
                MOST_CHARTS, count);
    }
    fputs("</h4><div class=charts>\n", chart->file);
    return count < MOST_CHARTS ? count : MOST_CHARTS;
}

void add_key(FILE *file, const char *colour, const char *label)
{
    fprintf(file, "<span><i class=key style=\"background:%s\"></i>", colour);
    write_escaped(file, label);
    fputs("</span> ", file);
}

void end_gallery(FILE *file)
{
    fputs("</div><p class=note>", file);
}

static bool ends_with(const char *text, const char *end)
{
    const size_t length = strlen(text);
    return length >= strlen(end) && strcmp(text + length - strlen(end), end) == 0;
}

/* What is drawn as part of another array's chart, or says little as a picture. */
static bool has_no_chart(const array_t *array)
{
    static const char *const ends[] = {"std", "quantiles", "_lower", "_upper"};
    static const char *const names[] = {
        "actual",  "target",   "unconditional", "previous",
        "initial", "baseline", "settings",      "standardized_shocks"};
    const bool is_total = dsge_result_values(array->result, "contributions") != NULL &&
                          strcmp(array->name, "variables") == 0;
    bool none = is_total || is_all_zero(array) || array->lengths[0] > MOST_PERIODS ||
                dk_is_one_of(array->name, names, DK_COUNT(names)) || axis_is(array, 2, "draw") ||
                axis_is(array, 2, "observation");
    for (size_t i = 0; i < DK_COUNT(ends); i++) {
        none |= ends_with(array->name, ends[i]);
    }
    return none;
}

typedef enum chart_kind {
    NO_CHART,
    POSTERIORS,
    PRIORS,
    SHARES,
    PARTS,
    PATHS
} chart_kind_t;

static chart_kind_t kind_of(const array_t *array)
{
    if (dsge_result_group(array->result, "priors") != NULL &&
        (strcmp(array->name, "draws") == 0 || strcmp(array->name, "estimates") == 0)) {
        return POSTERIORS;
    }
    if (strcmp(array->name, "density") == 0) {
        return PRIORS;
    }
    if (has_no_chart(array) || array->lengths[0] < 2) {
        return NO_CHART;
    }
    if (array->rank == 3 && axis_is(array, 0, "horizon") && axis_is(array, 1, "shock")) {
        return SHARES;
    }
    if (array->rank == 3 &&
        (strcmp(array->name, "contributions") == 0 || ends_with(array->name, "_by_observable"))) {
        return PARTS;
    }
    return (array->rank == 2 || array->rank == 3) && axis_is(array, 0, "period") ? PATHS : NO_CHART;
}

bool has_charts(const array_t *array)
{
    return kind_of(array) != NO_CHART;
}

void draw_charts(canvas_t canvas, const array_t *array)
{
    const chart_kind_t kind = kind_of(array);
    if (kind == POSTERIORS) {
        draw_densities(canvas, dsge_result_group(array->result, "priors"), array);
    } else if (kind == PRIORS) {
        draw_densities(canvas, array->result, NULL);
    } else if (kind == SHARES || kind == PARTS) {
        draw_stacks(canvas, array, kind == SHARES ? 1 : 2);
    } else if (kind == PATHS) {
        draw_paths(canvas, array);
    }
}
