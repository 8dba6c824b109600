/* Setting up the square-root filter. */
#include "filter/general/recursion.h"

#include "filter/general/factors.h"
#include "filter/general/units.h"
#include "filter/singular.h"
#include "linalg/dense.h"
#include <math.h>
#include <string.h>

void dk_spread_allocate(dk_spread_t *spread, size_t states, size_t series, dk_pool_t *pool)
{
    *spread = (dk_spread_t){
        .factor = dk_pool_matrix(pool, states, states),
        .flat.basis = dk_pool_matrix(pool, states, 2 * states),
        .scale = DK_NEW(pool, double, series),
    };
}

void dk_spread_copy(dk_spread_t *to, const dk_spread_t *from, size_t states, size_t series)
{
    to->rank = from->rank;
    memcpy(to->factor, from->factor, from->rank * states * sizeof *to->factor);
    dk_flat_copy(&to->flat, &from->flat, states);
    memcpy(to->scale, from->scale, series * sizeof *to->scale);
}

/* The stationary start too is flat along unit roots, provided that no series sees them. */
static bool is_diffuse(const dsge_filter_t *filter, bool has_unit_root)
{
    return has_unit_root &&
           (filter->start == DK_START_DIFFUSE || filter->start == DK_START_STATIONARY);
}

static size_t factor_copy(size_t n, const double *covariance, double *factor, double *work)
{
    memcpy(work, covariance, n * n * sizeof *work);
    return dk_factor_covariance(n, work, NULL, factor, work + n * n);
}

void dk_kalman_allocate(dk_kalman_t *kalman, dk_pool_t *pool, const dsge_filter_t *filter,
                        bool has_unit_root)
{
    const dk_structure_t *structure = filter->structure;
    const size_t n = structure->state_count;
    const size_t k = structure->shocks;
    const size_t p = structure->observables;
    const size_t wide = filter->start == DK_START_WIDE ? structure->variables : 0;
    const size_t most = (wide > 0 ? wide : 2 * n) + k + p;
    *kalman = (dk_kalman_t){
        .filter = filter,
        .variables = structure->variables,
        .noise_rank = p,
        .shock_factor = dk_pool_matrix(pool, k, k),
        .noise_factor = dk_pool_matrix(pool, p, p),
        .most_sources = most,
        .shocks = dk_pool_matrix(pool, wide + k, k),
        .wide_weights = dk_pool_matrix(pool, wide, k),
        .work = DK_NEW(pool, double,
                       2 * (n * n + k * k + p * p) + 2 * (n + p) + k + dk_stationary_work(n, k)),
    };
    dk_state_space_allocate(&kalman->space, structure, pool);
    dk_plan_allocate(&kalman->plan, structure, pool);
    if (is_diffuse(filter, has_unit_root)) {
        dk_unit_roots_allocate(&kalman->roots, structure, pool);
    }
}

void dk_kalman_load(dk_kalman_t *kalman, const dsge_solution_t *solution)
{
    const size_t k = kalman->space.shocks;
    const size_t p = kalman->space.series;
    kalman->solution = solution;
    dk_state_space_fill(&kalman->space, solution);
    kalman->shock_rank =
        factor_copy(k, kalman->space.shock_covariance, kalman->shock_factor, kalman->work);
    kalman->noise_rank =
        factor_copy(p, kalman->space.noise_covariance, kalman->noise_factor, kalman->work);
    if (is_diffuse(kalman->filter, solution->has_unit_root)) {
        dk_natural_units(solution, kalman->roots.units, kalman->roots.work);
    }
}

dsge_status_t dk_kalman_prepare(dk_kalman_t *kalman, dk_pool_t *pool, const dsge_filter_t *filter,
                                const dsge_solution_t *solution, dsge_log_t *log)
{
    DK_TRY(dk_filter_require(filter, solution, log));
    dk_kalman_allocate(kalman, pool, filter, solution->has_unit_root);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    dk_kalman_load(kalman, solution);
    return DSGE_OK;
}

static void given_start(const dk_kalman_t *kalman, double *mean, double *covariance)
{
    const size_t n = kalman->space.states;
    const dsge_solution_t *solution = kalman->solution;
    for (size_t i = 0; i < n; i++) {
        mean[i] = kalman->filter->start_mean[i] -
                  solution->system.steady_state[solution->structure->states[i]];
    }
    memcpy(covariance, kalman->filter->start_covariance, n * n * sizeof *covariance);
}

static bool is_ever_seen(dk_kalman_t *kalman, dk_flat_t *flat, double *gaps)
{
    for (size_t i = 0; i < kalman->space.series; i++) {
        gaps[i] = NAN;
    }
    dk_flat_start(flat, &kalman->roots, &kalman->space);
    for (size_t t = 0; t < flat->roots; t++) {
        dk_plan_period(&kalman->plan, &kalman->roots, &kalman->space, kalman->solution, gaps, flat);
    }
    return !dk_flat_is_settled(flat);
}

static dsge_status_t diffuse_start(dk_kalman_t *kalman, double *covariance, dk_flat_t *flat,
                                   double *work, dsge_log_t *log)
{
    const dk_state_space_t *space = &kalman->space;
    DK_TRY(dk_unit_roots_find(&kalman->roots, space, kalman->solution, covariance, log));
    if (kalman->filter->start == DK_START_STATIONARY && is_ever_seen(kalman, flat, work)) {
        flat->count = 0;
        return dk_stationary_covariance(space, kalman->solution, covariance, work, log);
    }
    dk_flat_start(flat, &kalman->roots, space);
    return DSGE_OK;
}

/* By state, the size of the terms that its variance at the start was summed from. */
static void find_term_sizes(const dk_kalman_t *kalman, const double *covariance, double *sizes)
{
    const size_t n = kalman->space.states;
    for (size_t i = 0; i < n; i++) {
        sizes[i] = fabs(covariance[i + i * n]);
        for (size_t j = 0; j < n && kalman->filter->start != DK_START_GIVEN; j++) {
            const double coefficient = kalman->space.transition[i + j * n];
            sizes[i] += coefficient * coefficient * fabs(covariance[j + j * n]);
        }
    }
}

dsge_status_t dk_kalman_start(dk_kalman_t *kalman, double *mean, dk_spread_t *spread,
                              dsge_log_t *log)
{
    const dk_state_space_t *space = &kalman->space;
    const size_t n = space->states;
    double *covariance = kalman->work;
    double *work = kalman->work + n * n;
    memset(mean, 0, n * sizeof *mean);
    memset(covariance, 0, n * n * sizeof *covariance);
    spread->flat.count = 0;
    if (kalman->filter->start == DK_START_GIVEN) {
        given_start(kalman, mean, covariance);
    } else if (is_diffuse(kalman->filter, kalman->solution->has_unit_root)) {
        DK_TRY(diffuse_start(kalman, covariance, &spread->flat, work, log));
    } else if (kalman->filter->start != DK_START_WIDE) {
        DK_TRY(dk_stationary_covariance(space, kalman->solution, covariance, work, log));
    }
    if (!dk_all_finite(covariance, n * n)) {
        return DK_FAIL(log, DSGE_NOT_FINITE, "the covariance of the states at the start overflows");
    }
    dk_forecast_scale(space, covariance, spread->scale);
    find_term_sizes(kalman, covariance, work);
    spread->rank = dk_factor_covariance(n, covariance, work, spread->factor, work + n);
    return DSGE_OK;
}

void dk_kalman_deviations(const dk_kalman_t *kalman, size_t period, double *deviations)
{
    const dsge_filter_t *filter = kalman->filter;
    dk_filter_intercept(filter, kalman->solution, period, deviations);
    for (size_t i = 0; i < filter->series; i++) {
        deviations[i] = period < filter->periods
                            ? filter->observations[i + period * filter->series] - deviations[i]
                            : NAN;
    }
}

dk_outputs_t dk_kalman_outputs(const dk_kalman_t *kalman)
{
    dk_outputs_t rows = {.shocks = kalman->variables};
    rows.noise = rows.shocks + kalman->space.shocks;
    rows.earlier_states = rows.noise + kalman->space.series;
    rows.count = rows.earlier_states + kalman->space.states;
    return rows;
}
