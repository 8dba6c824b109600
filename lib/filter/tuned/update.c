#include "filter/tuned/update.h"

#include "filter/singular.h"
#include <math.h>

/* From this magnification up, the square-root recursion is left to judge singularity. */
#define SUSPECT (0.1 / DK_SINGULAR_SHARE)

/* The whitener counts as unchanged within this share of its diagonal: a few dozen roundings. */
#define SETTLED 1e-14

dk_observer_t dk_take_observer(dk_arena_t *arena, dk_sizes_t sizes)
{
    dk_observer_t observer = {0};
    observer.deviations = dk_take(arena, sizes.series, 1).at;
    observer.present = dk_take(arena, sizes.series, 1).at;
    observer.precision = dk_take(arena, sizes.series, 1).at;
    observer.terms = dk_take(arena, sizes.series, 1).at;
    observer.forecast = dk_take(arena, sizes.rows, 1).at;
    observer.anchor = dk_take(arena, sizes.series, sizes.series);
    for (size_t i = sizes.series; i < dk_padded(sizes.series) && arena->base != NULL; i++) {
        observer.present[i] = 0;
    }
    return observer;
}

void dk_observe(const dk_pass_t *pass, size_t period, dk_observer_t *observer)
{
    const size_t series = pass->sizes.series;
    const double *observed = pass->filter->observations + period * series;
    size_t count = 0;
    dk_deviations(pass, period, observer->deviations);
    for (size_t i = 0; i < series; i++) {
        const bool present = !isnan(observed[i]);
        observer->present[i] = present;
        observer->deviations[i] = present ? observer->deviations[i] : 0;
        count += present;
    }
    observer->count = count;
    if (count < series) {
        observer->calm = 0;
    }
}

void dk_measure_terms(const dk_pass_t *pass, dk_observer_t *observer)
{
    double *variances = observer->forecast;
    for (size_t j = 0; j < pass->sizes.states; j++) {
        variances[j] = fabs(*dk_at(pass->stack.covariance, j, j));
    }
    dk_apply(pass->exposure, variances, NULL, observer->terms);
}

double dk_find_gain(dk_pass_t *pass, dk_observer_t *observer, dk_view_t panel,
                    const dk_update_t *update)
{
    const dk_view_t forecast = dk_series_rows(pass->sizes, panel);
    if (!dk_kernels()->whiten(&forecast, observer->present, &update->whitener,
                              observer->precision)) {
        return INFINITY;
    }
    dk_ab(update->gain, 1, dk_state_rows(pass->sizes, panel), update->whitener, 0);
    double largest = 0;
    double sum = 0;
    for (size_t i = 0; i < forecast.rows; i++) {
        const double variance = observer->present[i] != 0 ? *dk_at(forecast, i, i) : 0;
        pass->scale[i] = pass->scale[i] > variance ? pass->scale[i] : variance;
        observer->terms[i] = observer->terms[i] > variance ? observer->terms[i] : variance;
        const double ratio = observer->terms[i] * observer->precision[i];
        largest = largest > ratio ? largest : ratio;
        sum += ratio + pass->scale[i] * observer->precision[i];
    }
    return sum < SUSPECT ? largest : INFINITY;
}

static bool is_at_anchor(dk_view_t anchor, dk_view_t whitener)
{
    for (size_t i = 0; i < whitener.rows; i++) {
        const double tolerance = SETTLED * *dk_at(whitener, i, i);
        for (size_t j = i; j < whitener.columns; j++) {
            if (!(fabs(*dk_at(whitener, i, j) - *dk_at(anchor, i, j)) <= tolerance)) {
                return false;
            }
        }
    }
    return true;
}

/* A change in P that has not shown in F within as many periods as there are states never will
 * (Cayley-Hamilton). Fewer will not do: a news shock leaves F alone until it takes effect. */
bool dk_has_settled(const dk_pass_t *pass, dk_observer_t *observer, dk_view_t whitener)
{
    if (!pass->may_freeze || observer->count < pass->sizes.series) {
        return false;
    }
    if (observer->calm == 0 || !is_at_anchor(observer->anchor, whitener)) {
        dk_assign(observer->anchor, whitener);
        observer->calm = 0;
    }
    return ++observer->calm > pass->sizes.states + 1;
}

static void add_density(dk_pass_t *pass, const dk_observer_t *observer, const dk_update_t *update)
{
    double squares = 0;
    dk_log_sum_t loglik = pass->loglik;
    for (size_t i = 0; i < pass->sizes.series; i++) {
        squares += update->error.at[i] * update->error.at[i];
        dk_add_logarithm(&loglik, observer->present[i] != 0 ? *dk_at(update->whitener, i, i) : 1);
    }
    loglik.sum -= 0.5 * (squares + DK_LOG_TWO_PI * (double)observer->count);
    pass->loglik = loglik;
    pass->squares += squares;
    pass->observed += (double)observer->count;
}

void dk_update_mean(dk_pass_t *pass, size_t period, dk_observer_t *observer,
                    const dk_update_t *update)
{
    const dk_sizes_t sizes = pass->sizes;
    double *forecast = observer->forecast;
    if (pass->tape != NULL) {
        dk_assign(update->mean, pass->stack.mean);
    }
    dk_apply(pass->stack.dynamics, pass->stack.mean.at, NULL, forecast);
    for (size_t j = 0; j < sizes.series; j++) {
        const double *column = dk_at(update->whitener, 0, j);
        forecast[j] = observer->deviations[j] - forecast[j];
        double error = 0;
        for (size_t i = 0; i <= j; i++) {
            error += column[i] * forecast[i];
        }
        update->error.at[j] = error;
    }
    dk_apply(update->gain, update->error.at, forecast + dk_padded(sizes.series),
             pass->stack.mean.at);
    if (period >= pass->filter->presample) {
        add_density(pass, observer, update);
    }
}

dk_update_bar_t dk_take_update_bar(dk_arena_t *arena, dk_sizes_t sizes)
{
    dk_update_bar_t work;
    work.plain_gain = dk_take(arena, sizes.series, sizes.states);
    work.inverse = dk_take(arena, sizes.series, sizes.series);
    work.weighted = dk_take(arena, sizes.series, 1);
    work.forecast = dk_take(arena, sizes.rows, 1);
    work.error = dk_take(arena, sizes.series, 1).at;
    return work;
}

void dk_update_mean_backward(const dk_pass_t *pass, size_t period, const dk_update_t *update,
                             dk_view_t transposed, const dk_update_bar_t *work,
                             const dk_stack_t *bar)
{
    const dk_sizes_t sizes = pass->sizes;
    const double weight = dk_weight(pass, period);
    double *error_bar = work->error;
    dk_abt(work->plain_gain, 1, update->whitener, update->gain, 0);
    dk_abt(work->inverse, 1, update->whitener, update->whitener, 0);
    dk_apply(update->whitener, update->error.at, NULL, work->weighted.at);
    dk_apply(work->plain_gain, bar->mean.at, NULL, error_bar);
    for (size_t i = 0; i < sizes.series; i++) {
        error_bar[i] -= weight * work->weighted.at[i];
        work->forecast.at[i] = -error_bar[i];
    }
    dk_deviations_backward(bar, period, error_bar);
    dk_assign(dk_state_rows(sizes, work->forecast), bar->mean);
    dk_abt(bar->dynamics, 1, work->forecast, update->mean, 1);
    dk_apply(transposed, work->forecast.at, NULL, bar->mean.at);
}
