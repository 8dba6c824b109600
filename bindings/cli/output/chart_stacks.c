#include <math.h>

#include "output/charts.h"
#include "output/sheet.h"

enum {
    MOST_WIDE_STACKS = 4
};
#define INITIAL_COLOUR "#b9c2cb"

/* The parts of one chart. The initial conditions, where there are any, are one part more. */
typedef struct stack {
    const array_t *parts, *initial;
    size_t part_axis, subject, count;
} stack_of_parts_t;

static double part_at(const stack_of_parts_t *stack, size_t row, size_t part)
{
    if (part == stack->parts->lengths[stack->part_axis]) {
        return value_on(stack->initial, row, stack->subject, 0);
    }
    return stack->part_axis == 1 ? value_on(stack->parts, row, part, stack->subject)
                                 : value_on(stack->parts, row, stack->subject, part);
}

/* Positive parts pile up from zero and negative ones down. Draws them unless `chart` is NULL. */
static range_t pile(const chart_t *chart, const stack_of_parts_t *stack, size_t row)
{
    range_t reach = {0, 0};
    for (size_t part = 0; part < stack->count; part++) {
        const double value = part_at(stack, row, part);
        if (!isfinite(value)) {
            continue;
        }
        const range_t box = value > 0 ? (range_t){reach.high, reach.high + value}
                                      : (range_t){reach.low + value, reach.low};
        widen(&reach, value > 0 ? box.high : box.low);
        if (chart != NULL) {
            const bool is_initial = part == stack->parts->lengths[stack->part_axis];
            draw_box(chart, (range_t){(double)row - 0.45, (double)row + 0.45}, box,
                     is_initial ? INITIAL_COLOUR : colour_of(part));
        }
    }
    return reach;
}

static void draw_stack(chart_t chart, const stack_of_parts_t *stack, double *totals)
{
    const size_t rows = stack->parts->lengths[0];
    chart.x = (range_t){-0.5, (double)rows - 0.5};
    chart.y = empty_range();
    for (size_t row = 0; row < rows; row++) {
        const range_t reach = pile(NULL, stack, row);
        widen(&chart.y, reach.low);
        widen(&chart.y, reach.high);
        totals[row] = reach.low + reach.high;
    }
    char text[LABEL_TEXT];
    begin_chart(&chart, label_of(stack->parts, 3 - stack->part_axis, stack->subject, text),
                stack->parts);
    for (size_t row = 0; row < rows; row++) {
        pile(&chart, stack, row);
    }
    if (axis_is(stack->parts, 0, "period")) {
        draw_line(&chart, NULL, totals, rows, "#000", false);
    }
    end_chart(&chart);
}

void draw_stacks(canvas_t canvas, const array_t *parts, size_t part_axis)
{
    FILE *file = canvas.file;
    dk_pool_t pool = {0};
    double *totals = DK_NEW(&pool, double, parts->lengths[0]);
    if (totals == NULL) {
        return;
    }
    const array_t initial = array_in(parts->result, "initial");
    const bool has_initial =
        part_axis == 2 && initial.size == parts->lengths[0] * parts->lengths[1];
    const bool over_time = axis_is(parts, 0, "period");
    stack_of_parts_t stack = {parts, &initial, part_axis, 0,
                              parts->lengths[part_axis] + has_initial};
    char text[TITLE_TEXT];
    chart_t chart = {.file = file, .model = canvas.model};
    const size_t shown = begin_gallery(&chart, title_of(parts->name, text),
                                       parts->lengths[3 - part_axis], over_time);
    for (; stack.subject < shown; stack.subject++) {
        draw_stack(over_time && shown <= MOST_WIDE_STACKS ? widened(chart) : chart, &stack, totals);
    }
    end_gallery(file);
    for (size_t part = 0; part < parts->lengths[part_axis]; part++) {
        add_key(file, colour_of(part), label_of(parts, part_axis, part, text));
    }
    if (has_initial) {
        add_key(file, INITIAL_COLOUR, "initial conditions");
    }
    if (over_time) {
        add_key(file, "#000", "total (line)");
    }
    dk_pool_free(&pool);
}
