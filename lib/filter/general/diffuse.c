/* The exact diffuse filter of Koopman and Durbin (2000), one observation at a time. It carries
 * covariances, not square roots, which have no derivative where they lose rank. */
#include "filter/general/diffuse_work.h"

#include "base/statistics.h"
#include "filter/general/regular.h"
#include "filter/singular.h"
#include "linalg/dense.h"
#include <math.h>
#include <string.h>

/* Rounding errors grow by the inverse of its square. */
#define WEAK_LOADING 1e-2

dsge_status_t dk_diffuse_create(dk_diffuse_t **out, const dk_structure_t *structure,
                                dsge_log_t *log)
{
    const size_t n = structure->state_count;
    const size_t p = structure->observables;
    const size_t k = structure->shocks;
    const size_t joint = p + n;
    dk_pool_t pool = {0};
    dk_diffuse_t *diffuse = DK_NEW(&pool, dk_diffuse_t, 1);
    dk_diffuse_t parts = {
        .joint = joint,
        .transition = dk_pool_matrix(&pool, joint, n),
        .impact = dk_pool_matrix(&pool, joint, k),
        .start_covariance = dk_pool_matrix(&pool, n, n),
        .now.mean = DK_NEW(&pool, double, n),
        .now.covariance = dk_pool_matrix(&pool, n, n),
        .now.flat.basis = dk_pool_matrix(&pool, n, 2 * n),
        .scale = DK_NEW(&pool, double, p),
        .shock_covariance = dk_pool_matrix(&pool, k, k),
        .mean = DK_NEW(&pool, double, joint),
        .covariance = dk_pool_matrix(&pool, joint, joint),
        .covariances = dk_pool_matrix(&pool, joint, p),
        .gains = dk_pool_matrix(&pool, joint + n, p),
        .surprises = DK_NEW(&pool, double, p),
        .work = dk_pool_matrix(&pool, joint, 2 * joint + k),
    };
    dk_state_space_allocate(&parts.space, structure, &pool);
    dk_unit_roots_allocate(&parts.roots, structure, &pool);
    dk_plan_allocate(&parts.plan, structure, &pool);
    if (pool.failed) {
        dk_pool_free(&pool);
        return DK_FAIL_MEMORY(log);
    }
    parts.pool = pool;
    *diffuse = parts;
    *out = diffuse;
    return DSGE_OK;
}

void dk_diffuse_free(dk_diffuse_t *diffuse)
{
    if (diffuse != NULL) {
        dk_pool_free(&diffuse->reverse_pool);
        dk_pool_free(&diffuse->pool);
    }
}

void dk_diffuse_rewind(dk_diffuse_t *diffuse)
{
    const size_t n = diffuse->space.states;
    memset(diffuse->now.mean, 0, n * sizeof *diffuse->now.mean);
    dk_copy(n, n, diffuse->start_covariance, n, diffuse->now.covariance, n);
    dk_flat_start(&diffuse->now.flat, &diffuse->roots, &diffuse->space);
    dk_forecast_scale(&diffuse->space, diffuse->start_covariance, diffuse->scale);
}

static dsge_status_t find_start(dk_diffuse_t *diffuse, const dsge_solution_t *solution,
                                dsge_log_t *log)
{
    const dk_state_space_t *space = &diffuse->space;
    const size_t n = space->states;
    const size_t p = space->series;
    dk_state_space_fill(&diffuse->space, solution);
    dk_copy(p, n, space->loading, p, diffuse->transition, diffuse->joint);
    dk_copy(n, n, space->transition, n, diffuse->transition + p, diffuse->joint);
    dk_copy(p, space->shocks, space->direct, p, diffuse->impact, diffuse->joint);
    dk_copy(n, space->shocks, space->impact, n, diffuse->impact + p, diffuse->joint);
    return dk_unit_roots_find(&diffuse->roots, space, solution, diffuse->start_covariance, log);
}

/* Adds to the joint covariance that of `map` times a vector with the given one. */
static void add_variance(dk_diffuse_t *diffuse, const double *map, size_t size,
                         const double *covariance)
{
    const size_t joint = diffuse->joint;
    dk_gemm(DK_AS_IS, DK_AS_IS, joint, size, size, 1, map, joint, covariance, size, 0,
            diffuse->work, joint);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, joint, joint, size, 1, diffuse->work, joint, map, joint, 1,
            diffuse->covariance, joint);
}

/* The mean is left with each series' prediction less its observation. */
static void predict(dk_diffuse_t *diffuse, const dsge_filter_t *filter,
                    const dsge_solution_t *solution, size_t period)
{
    const dk_state_space_t *space = &diffuse->space;
    const size_t joint = diffuse->joint;
    const size_t p = space->series;
    dk_gemv(DK_AS_IS, joint, space->states, 1, diffuse->transition, joint, diffuse->now.mean, 0,
            diffuse->mean);
    dk_filter_intercept(filter, solution, period, diffuse->work);
    for (size_t j = 0; j < diffuse->plan.present; j++) {
        const size_t i = diffuse->plan.order[j];
        diffuse->mean[i] -= filter->observations[i + period * p] - diffuse->work[i];
    }
    memset(diffuse->covariance, 0, joint * joint * sizeof *diffuse->covariance);
    dk_copy(p, p, space->noise_covariance, p, diffuse->covariance, joint);
    dk_filter_scale_covariance(filter, period, space->shock_covariance, diffuse->shock_covariance);
    add_variance(diffuse, diffuse->transition, space->states, diffuse->now.covariance);
    add_variance(diffuse, diffuse->impact, space->shocks, diffuse->shock_covariance);
    dk_symmetrize(joint, diffuse->covariance);
    for (size_t j = 0; j < diffuse->plan.present; j++) {
        const size_t i = diffuse->plan.order[j];
        diffuse->scale[i] = fmax(diffuse->scale[i], diffuse->covariance[i + i * joint]);
    }
}

/* Uses the observation at `position` in the plan. With gain k and the series' unit vector e, the
 * covariance becomes (I - k e') S (I - k e')', whether or not the observation is diffuse. */
static double observe(dk_diffuse_t *diffuse, size_t position)
{
    const dk_diffuse_plan_t *plan = &diffuse->plan;
    const size_t joint = diffuse->joint;
    const size_t series = plan->order[position];
    double *with = diffuse->covariances + position * joint;
    double *gain = diffuse->gains + position * (joint + diffuse->space.states);
    memcpy(with, diffuse->covariance + series * joint, joint * sizeof *with);
    const double variance = with[series];
    const double surprise = diffuse->surprises[position] = -diffuse->mean[series];
    double loglik = 0;
    if (position < plan->resolving) {
        const double *loadings = plan->loadings + position;
        for (size_t i = 0; i < joint + diffuse->space.states; i++) {
            gain[i] = loadings[i * plan->directions] / loadings[series * plan->directions];
        }
    } else {
        for (size_t i = 0; i < joint; i++) {
            gain[i] = with[i] / variance;
        }
        loglik = -(DK_LOG_TWO_PI + log(variance) + surprise * surprise / variance) / 2;
    }
    dk_axpy(joint, surprise, gain, diffuse->mean);
    for (size_t j = 0; j < joint; j++) {
        double *column = diffuse->covariance + j * joint;
        dk_axpy(joint, -gain[j], with, column);
        dk_axpy(joint, variance * gain[j] - with[j], gain, column);
    }
    return loglik;
}

static dsge_status_t check_forecast(dk_diffuse_t *diffuse, const dsge_filter_t *filter,
                                    size_t period, dsge_log_t *log)
{
    const dk_diffuse_plan_t *plan = &diffuse->plan;
    const size_t count = plan->present - plan->resolving;
    const size_t *regular = plan->order + plan->resolving;
    for (size_t j = 0; j < count; j++) {
        for (size_t i = 0; i < count; i++) {
            diffuse->work[i + j * count] =
                diffuse->covariance[regular[i] + regular[j] * diffuse->joint];
        }
    }
    return dk_check_regular(filter, period, plan, diffuse->work, diffuse->scale, log);
}

dsge_status_t dk_diffuse_period(dk_diffuse_t *diffuse, const dsge_filter_t *filter,
                                const dsge_solution_t *solution, size_t period, double *loglik,
                                dsge_log_t *log)
{
    const dk_diffuse_plan_t *plan = &diffuse->plan;
    const size_t n = diffuse->space.states;
    const size_t p = diffuse->space.series;
    dk_plan_period(&diffuse->plan, &diffuse->roots, &diffuse->space, solution,
                   filter->observations + period * p, &diffuse->now.flat);
    predict(diffuse, filter, solution, period);
    double sum = plan->loglik;
    for (size_t i = 0; i < plan->present; i++) {
        if (i == plan->resolving) {
            DK_TRY(check_forecast(diffuse, filter, period, log));
        }
        sum += observe(diffuse, i);
    }
    memcpy(diffuse->now.mean, diffuse->mean + p, n * sizeof *diffuse->mean);
    dk_copy(n, n, diffuse->covariance + p + p * diffuse->joint, diffuse->joint,
            diffuse->now.covariance, n);
    dk_symmetrize(n, diffuse->now.covariance);
    if (!isfinite(sum) || !dk_all_finite(diffuse->now.mean, n) ||
        !dk_all_finite(diffuse->now.covariance, n * n)) {
        return dk_fail_overflow(filter, period, log);
    }
    *loglik += period < filter->presample ? 0 : sum;
    return DSGE_OK;
}

dsge_status_t dk_diffuse_run(dk_diffuse_t *diffuse, const dsge_filter_t *filter,
                             const dsge_solution_t *solution, dk_handover_t *handover,
                             dsge_log_t *log)
{
    double loglik = 0;
    size_t weak_period = 0;
    diffuse->periods = 0;
    DK_TRY(find_start(diffuse, solution, log));
    dk_diffuse_rewind(diffuse);
    while (diffuse->periods < filter->periods && !dk_flat_is_settled(&diffuse->now.flat)) {
        DK_TRY(dk_diffuse_period(diffuse, filter, solution, diffuse->periods, &loglik, log));
        diffuse->periods++;
        weak_period = diffuse->plan.weakest < WEAK_LOADING ? diffuse->periods : weak_period;
    }
    *handover = (dk_handover_t){diffuse->periods,        loglik,         diffuse->now.mean,
                                diffuse->now.covariance, diffuse->scale, weak_period};
    return DSGE_OK;
}
