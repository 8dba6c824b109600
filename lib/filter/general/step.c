/* One period of the square-root filter, forwards and backwards. */
#include "filter/general/recursion.h"

#include "base/statistics.h"
#include "filter/general/factors.h"
#include "filter/general/regular.h"
#include "linalg/dense.h"
#include <math.h>
#include <string.h>

void dk_step_allocate(dk_step_t *step, const dk_kalman_t *kalman, size_t period, size_t flat,
                      dk_pool_t *pool)
{
    const size_t n = kalman->space.states;
    const size_t columns = kalman->space.series + n;
    const size_t sources = (dk_kalman_is_wide(kalman, period) ? kalman->variables : n) +
                           kalman->space.shocks + kalman->noise_rank + flat;
    *step = (dk_step_t){
        .order = DK_NEW(pool, size_t, kalman->space.series),
        .array = DK_NEW(pool, double, (sources + 1) * columns + (n + flat) * n + flat * flat),
    };
    if (step->array != NULL) {
        step->weights = step->array + sources * columns;
        step->factor = step->weights + columns;
        step->basis = step->factor + n * n;
        step->turn = step->basis + flat * n;
    }
}

static void copy_impact_row(dk_kalman_t *kalman, size_t variable)
{
    dk_copy(1, kalman->space.shocks, kalman->solution->impact + variable, kalman->variables,
            kalman->wide_weights + variable, kalman->variables);
}

/* The wide start says nothing of the first period's shocks. As in Dynare, they keep their usual
 * covariance with the states and the observables. */
static void load_wide_shocks(dk_kalman_t *kalman)
{
    const size_t k = kalman->space.shocks;
    const size_t m = kalman->variables;
    double *covariance = kalman->work;
    double *factor = covariance + k * k;
    for (size_t i = 0; i < kalman->space.states; i++) {
        copy_impact_row(kalman, kalman->solution->structure->states[i]);
    }
    for (size_t i = 0; i < kalman->space.series; i++) {
        copy_impact_row(kalman, kalman->solution->model->observables[i]);
    }
    dk_filter_scale_covariance(kalman->filter, 0, kalman->space.shock_covariance, covariance);
    memset(kalman->shocks, 0, (m + k) * k * sizeof *kalman->shocks);
    dk_gemm(DK_AS_IS, DK_AS_IS, m, k, k, 1 / sqrt(DK_WIDE_VARIANCE), kalman->wide_weights, m,
            covariance, k, 0, kalman->shocks, m + k);
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, k, k, m, -1, kalman->shocks, m + k, kalman->shocks, m + k, 1,
            covariance, k);
    const size_t rank = dk_factor_covariance(k, covariance, NULL, factor, factor + k * k);
    dk_copy(rank, k, factor, rank, kalman->shocks + m, m + k);
}

/* Fills kalman->shocks for the sources just before the noise, and returns how many those are. */
static size_t load_shocks(dk_kalman_t *kalman, size_t period)
{
    const size_t rank = kalman->shock_rank;
    const double *scales = dk_filter_scales(kalman->filter, period);
    if (dk_kalman_is_wide(kalman, period)) {
        load_wide_shocks(kalman);
        return kalman->variables + kalman->space.shocks;
    }
    for (size_t j = 0; j < kalman->space.shocks; j++) {
        for (size_t i = 0; i < rank; i++) {
            kalman->shocks[i + j * rank] =
                kalman->shock_factor[i + j * rank] * (scales == NULL ? 1 : scales[j]);
        }
    }
    return rank;
}

static void load_wide_array(const dk_kalman_t *kalman, dk_step_t *step)
{
    const dsge_solution_t *solution = kalman->solution;
    for (size_t j = 0; j < step->present + kalman->space.states; j++) {
        const size_t variable = j < step->present ? solution->model->observables[step->order[j]]
                                                  : solution->structure->states[j - step->present];
        step->array[variable + j * dk_step_sources(step)] = sqrt(DK_WIDE_VARIANCE);
    }
}

/* Fills `count` rows of the array with the loadings of the series present and of the new states on
 * sources whose `factor` covers `size` earlier states or shocks. */
static void load_rows(const dk_state_space_t *space, const dk_step_t *step, size_t count,
                      size_t size, const double *factor, const double *of_series,
                      const double *of_states, double *rows)
{
    const size_t ld = dk_step_sources(step);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, count, space->states, size, 1, factor, count, of_states,
            space->states, 0, rows + step->present * ld, ld);
    for (size_t j = 0; j < step->present; j++) {
        for (size_t i = 0; i < size; i++) {
            dk_axpy(count, of_series[step->order[j] + i * space->series], factor + i * count,
                    rows + j * ld);
        }
    }
}

static void load_array(dk_kalman_t *kalman, dk_step_t *step)
{
    const dk_state_space_t *space = &kalman->space;
    const size_t shock_sources = load_shocks(kalman, step->period);
    const size_t noise = kalman->noise_rank;
    step->finite = step->rank + shock_sources + noise;
    const size_t ld = dk_step_sources(step);
    memset(step->array, 0, ld * (step->present + space->states) * sizeof *step->array);
    if (dk_kalman_is_wide(kalman, step->period)) {
        load_wide_array(kalman, step);
    } else {
        load_rows(space, step, step->rank, space->states, step->factor, space->loading,
                  space->transition, step->array);
        load_rows(space, step, shock_sources, space->shocks, kalman->shocks, space->direct,
                  space->impact, step->array + step->rank);
    }
    for (size_t j = 0; j < step->present + space->states; j++) {
        double *flat = step->array + step->finite + j * ld;
        const size_t row = j < step->present ? step->order[j] : space->series + j - step->present;
        memcpy(flat, kalman->plan.loadings + row * step->flat, step->flat * sizeof *flat);
        if (j < step->present) {
            memcpy(flat - noise, kalman->noise_factor + row * noise, noise * sizeof *flat);
        }
    }
}

/* Substitutes for each flat source that an observation fixes. */
static void resolve_flat_sources(const dk_step_t *step, size_t states, double *scale)
{
    const size_t ld = dk_step_sources(step);
    for (size_t j = 0; j < step->present && step->resolving > 0; j++) {
        const double *column = step->array + j * ld;
        scale[step->order[j]] = fmax(scale[step->order[j]], dk_dot(step->finite, column, column));
    }
    for (size_t i = 0; i < step->resolving; i++) {
        const double *pivot = step->array + i * ld;
        for (size_t j = i + 1; j < step->present + states; j++) {
            double *column = step->array + j * ld;
            dk_axpy(step->finite, -column[step->finite + i] / pivot[step->finite + i], pivot,
                    column);
        }
    }
}

static dsge_status_t check_forecast(dk_kalman_t *kalman, const dk_step_t *step, double *scale,
                                    dsge_log_t *log)
{
    const size_t count = dk_step_fixed(step);
    const size_t ld = dk_step_sources(step);
    const double *regular = step->array + step->resolving * ld;
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, count, count, step->finite, 1, regular, ld, regular, ld, 0,
            kalman->work, count);
    return dk_check_regular(kalman->filter, step->period, &kalman->plan, kalman->work, scale, log);
}

static void triangulate(dk_step_t *step, size_t states, dk_spread_t *spread)
{
    const size_t ld = dk_step_sources(step);
    const size_t fixed = dk_step_fixed(step);
    const size_t left = step->finite - fixed;
    step->carried = left < states ? left : states;
    for (size_t j = 0; j < fixed + step->carried; j++) {
        double *pivot = step->array + j + (step->resolving + j) * ld;
        step->weights[j] = dk_reflection(step->finite - j, pivot);
        for (size_t later = 1; j + later < fixed + states; later++) {
            dk_reflect(step->finite - j, pivot, step->weights[j], pivot + later * ld);
        }
        if (j < fixed) {
            step->log_constant -= DK_LOG_TWO_PI / 2 + log(fabs(*pivot));
        }
    }
    spread->rank = step->carried;
    for (size_t j = 0; j < states; j++) {
        const double *column = step->array + fixed + (step->present + j) * ld;
        for (size_t i = 0; i < step->carried; i++) {
            spread->factor[i + j * step->carried] = i <= j ? column[i] : 0;
        }
    }
}

dsge_status_t dk_step_spread(dk_kalman_t *kalman, dk_step_t *step, size_t period,
                             const double *observation, dk_spread_t *spread, dsge_log_t *log)
{
    const size_t n = kalman->space.states;
    const dk_diffuse_plan_t *plan = &kalman->plan;
    step->period = period;
    step->rank = spread->rank;
    step->flat = spread->flat.count;
    memcpy(step->factor, spread->factor, step->rank * n * sizeof *step->factor);
    memcpy(step->basis, spread->flat.basis, step->flat * n * sizeof *step->basis);
    dk_plan_period(&kalman->plan, &kalman->roots, &kalman->space, kalman->solution, observation,
                   &spread->flat);
    step->present = plan->present;
    step->resolving = plan->resolving;
    step->log_constant = plan->loglik;
    memcpy(step->order, plan->order, plan->present * sizeof *step->order);
    memcpy(step->turn, plan->turn, step->flat * step->flat * sizeof *step->turn);
    load_array(kalman, step);
    resolve_flat_sources(step, n, spread->scale);
    DK_TRY(check_forecast(kalman, step, spread->scale, log));
    triangulate(step, n, spread);
    if (!isfinite(step->log_constant) || !dk_all_finite(spread->factor, spread->rank * n)) {
        return dk_fail_overflow(kalman->filter, period, log);
    }
    return DSGE_OK;
}

double dk_step_mean(const dk_kalman_t *kalman, const dk_step_t *step, const double *deviations,
                    double *mean, double *known)
{
    const dk_state_space_t *space = &kalman->space;
    const size_t n = space->states;
    const size_t ld = dk_step_sources(step);
    double *predicted = kalman->work;
    double *constants = predicted + space->series;
    dk_gemv(DK_AS_IS, space->series, n, 1, space->loading, space->series, mean, 0, predicted);
    dk_gemv(DK_AS_IS, n, n, 1, space->transition, n, mean, 0, constants + step->present);
    for (size_t i = 0; i < step->present; i++) {
        constants[i] = predicted[step->order[i]] - deviations[step->order[i]];
    }
    double loglik = step->log_constant;
    for (size_t i = 0; i < step->present; i++) {
        const bool is_flat = i < step->resolving;
        const double *row = step->array + (is_flat ? step->finite + i : i - step->resolving);
        known[i] = -constants[i] / row[i * ld];
        for (size_t j = i + 1; j < step->present + n; j++) {
            constants[j] += row[j * ld] * known[i];
        }
        loglik -= is_flat ? 0 : known[i] * known[i] / 2;
    }
    memcpy(mean, constants + step->present, n * sizeof *mean);
    return loglik;
}

void dk_step_undo(const dk_kalman_t *kalman, const dk_step_t *step, const double *known,
                  double *sources)
{
    const size_t ld = dk_step_sources(step);
    const size_t fixed = dk_step_fixed(step);
    for (size_t i = 0; i < fixed; i++) {
        sources[i] = known == NULL ? 0 : known[step->resolving + i];
    }
    for (size_t j = fixed + step->carried; j-- > 0;) {
        dk_reflect(step->finite - j, step->array + j + (step->resolving + j) * ld, step->weights[j],
                   sources + j);
    }
    if (step->flat == 0) {
        return;
    }
    double *turned = kalman->work;
    memcpy(turned, sources + step->finite, step->flat * sizeof *turned);
    for (size_t i = 0; i < step->resolving; i++) {
        const double *pivot = step->array + i * ld;
        turned[i] = (known == NULL ? 0 : known[i]) -
                    dk_dot(step->finite, pivot, sources) / pivot[step->finite + i];
    }
    dk_gemv(DK_TRANSPOSED, step->flat, step->flat, 1, step->turn, step->flat, turned, 0,
            sources + step->finite);
}

void dk_step_outputs(dk_kalman_t *kalman, const dk_step_t *step, const double *mean,
                     size_t with_mean, size_t columns, const double *sources, double *outputs)
{
    const dk_state_space_t *space = &kalman->space;
    const dk_outputs_t rows = dk_kalman_outputs(kalman);
    const size_t n = space->states;
    const size_t m = kalman->variables;
    const size_t ld = dk_step_sources(step);
    const size_t shock_sources = load_shocks(kalman, step->period);
    const size_t noise = kalman->noise_rank;
    double *states = outputs + rows.earlier_states;
    memset(outputs, 0, rows.count * columns * sizeof *outputs);
    for (size_t j = 0; j < with_mean; j++) {
        memcpy(states + j * rows.count, mean, n * sizeof *states);
    }
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, n, columns, step->rank, 1, step->factor, step->rank, sources,
            ld, 1, states, rows.count);
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, n, columns, step->flat, 1, step->basis, step->flat,
            sources + step->finite, ld, 1, states, rows.count);
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, space->shocks, columns, shock_sources, 1, kalman->shocks,
            shock_sources, sources + step->rank, ld, 1, outputs + rows.shocks, rows.count);
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, space->series, columns, noise, 1, kalman->noise_factor, noise,
            sources + step->finite - noise, ld, 1, outputs + rows.noise, rows.count);
    if (dk_kalman_is_wide(kalman, step->period)) {
        for (size_t j = 0; j < columns; j++) {
            dk_axpy(m, sqrt(DK_WIDE_VARIANCE), sources + j * ld, outputs + j * rows.count);
        }
        return;
    }
    dk_gemm(DK_AS_IS, DK_AS_IS, m, columns, n, 1, kalman->solution->transition, m, states,
            rows.count, 1, outputs, rows.count);
    dk_gemm(DK_AS_IS, DK_AS_IS, m, columns, space->shocks, 1, kalman->solution->impact, m,
            outputs + rows.shocks, rows.count, 1, outputs, rows.count);
}
