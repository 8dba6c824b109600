#include <math.h>

#include "output/charts.h"

enum {
    BINS = 30
};
#define FAINTEST 0.03
#define POSTERIOR_COLOUR "#7fb8d8"

typedef struct histogram {
    range_t span;
    double width, heights[BINS];
} histogram_t;

static histogram_t count_draws(const array_t *draws, size_t parameter)
{
    histogram_t histogram = {.span = empty_range()};
    const size_t length = draws->lengths[0];
    const size_t count = length * draws->pages;
    for (size_t i = 0; i < count; i++) {
        widen(&histogram.span, value_on(draws, i % length, parameter, i / length));
    }
    histogram.width = (histogram.span.high - histogram.span.low) / BINS;
    for (size_t i = 0; i < count && histogram.width > 0; i++) {
        const double place =
            (value_on(draws, i % length, parameter, i / length) - histogram.span.low) /
            histogram.width;
        histogram.heights[(size_t)fmax(0, fmin(place, BINS - 1))] +=
            1 / (histogram.width * (double)count);
    }
    return histogram;
}

static void draw_density(chart_t chart, const array_t *grid, const array_t *density,
                         const array_t *posterior, size_t parameter)
{
    const size_t points = grid->lengths[0];
    const double *x = grid->values + parameter * points;
    const double *y = density->values + parameter * points;
    const bool has_draws = posterior != NULL && posterior->rank == 3;
    const double estimate = posterior != NULL && !has_draws ? posterior->values[parameter] : NAN;
    const histogram_t histogram =
        has_draws ? count_draws(posterior, parameter) : (histogram_t){.span = {estimate, estimate}};
    chart.y = (range_t){0, 0};
    for (size_t i = 0; i < points; i++) {
        widen(&chart.y, y[i]);
    }
    /* A long thin tail would squeeze the posterior into a line. */
    chart.x = histogram.span.low <= histogram.span.high ? histogram.span : empty_range();
    for (size_t i = 0; i < points; i++) {
        if (y[i] >= FAINTEST * chart.y.high || posterior == NULL) {
            widen(&chart.x, x[i]);
        }
    }
    for (size_t bin = 0; bin < BINS; bin++) {
        widen(&chart.y, histogram.heights[bin]);
    }
    char text[LABEL_TEXT];
    const double top = chart.y.high;
    begin_chart(&chart, label_of(grid, 1, parameter, text), NULL);
    for (size_t bin = 0; has_draws && bin < BINS; bin++) {
        const double left = histogram.span.low + (double)bin * histogram.width;
        draw_box(&chart, (range_t){left, left + 1.1 * histogram.width},
                 (range_t){0, histogram.heights[bin]}, POSTERIOR_COLOUR);
    }
    draw_line(&chart, x, y, points, REFERENCE_COLOUR, false);
    draw_line(&chart, (double[]){estimate, estimate}, (double[]){0, top}, 2, colour_of(0), true);
    end_chart(&chart);
}

void draw_densities(canvas_t canvas, const dsge_result_t *priors, const array_t *posterior)
{
    FILE *file = canvas.file;
    const array_t grid = array_in(priors, "grid");
    const array_t density = array_in(priors, "density");
    const size_t parameters = grid.lengths[1];
    if (grid.size == 0 || density.size != grid.size ||
        (posterior != NULL && posterior->lengths[posterior->rank > 1] != parameters)) {
        return;
    }
    chart_t chart = {.file = file, .model = canvas.model};
    const size_t shown = begin_gallery(
        &chart, posterior == NULL ? "Priors" : "Priors and posteriors", parameters, false);
    for (size_t parameter = 0; parameter < shown; parameter++) {
        draw_density(chart, &grid, &density, posterior, parameter);
    }
    end_gallery(file);
    add_key(file, REFERENCE_COLOUR, "prior");
    if (posterior != NULL) {
        add_key(file, posterior->rank == 3 ? POSTERIOR_COLOUR : colour_of(0),
                posterior->rank == 3 ? "posterior" : "estimate (dashed)");
    }
}
