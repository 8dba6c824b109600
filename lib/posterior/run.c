#include "posterior/run.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "estimate/transform.h"
#include "linalg/dense.h"
#include "posterior/nuts.h"
#include "posterior/particles.h"
#include "posterior/warmup.h"

enum {
    EVALUATIONS_A_REPORT = 128
};
#define SECONDS_A_REPORT 0.1

/* In widths of the prior. A logit between bounds further out would have too few digits. */
#define REMOTE_BOUND 1e6

dk_position_t dk_position_new(dk_pool_t *pool, size_t dimension, bool with_gradient)
{
    return (dk_position_t){
        .unbounded = DK_NEW(pool, double, dimension),
        .gradient = with_gradient ? DK_NEW(pool, double, dimension) : NULL,
    };
}

void dk_position_copy(dk_position_t *to, const dk_position_t *from, size_t dimension)
{
    memcpy(to->unbounded, from->unbounded, dimension * sizeof(double));
    if (to->gradient != NULL) {
        memcpy(to->gradient, from->gradient, dimension * sizeof(double));
    }
    to->density = from->density;
}

static dk_chain_t new_chain(dk_run_t *run, size_t number)
{
    dk_pool_t *pool = &run->pool;
    const dk_settings_t *settings = &run->settings;
    const size_t n = run->dimension;
    dk_chain_t chain = {
        .number = number,
        .random = dk_random_stream(settings->seed, DK_CHAIN_STREAM + number),
        .draws = dk_pool_matrix(pool, settings->draws, n + 1),
    };
    if (settings->method == DK_SMC) {
        chain.particles = dk_pool_matrix(pool, dk_particle_size(run), settings->draws);
        chain.origins = dk_pool_matrix(pool, dk_particle_size(run), settings->draws);
    } else {
        chain.position = dk_position_new(pool, n, settings->method == DK_NUTS);
        chain.metric = dk_gaussian_new(pool, n);
        chain.positions = dk_moments_new(pool, n);
        chain.gradients = dk_moments_new(pool, n);
    }
    return chain;
}

static dk_worker_t new_worker(dk_run_t *run, size_t index)
{
    dk_pool_t *pool = &run->pool;
    const size_t n = run->dimension;
    const dk_method_t method = run->settings.method;
    return (dk_worker_t){
        .run = run,
        .index = index,
        .point = DK_NEW(pool, double, n),
        .slopes = DK_NEW(pool, double, n),
        .jacobian_slopes = DK_NEW(pool, double, n),
        .work = DK_NEW(pool, double, n),
        .trial = dk_position_new(pool, n, false),
        .metric_work = method != DK_SMC ? DK_NEW(pool, double, dk_metric_work(n)) : NULL,
        .trajectory =
            method == DK_NUTS ? dk_trajectory_new(pool, n, run->settings.max_depth) : NULL,
    };
}

/* Trajectories need every bound out of the way. A proposal past a bound is rejected for nothing,
 * so the other samplers map only the prior's support, which bends the posterior less. */
static void choose_bounds(dk_run_t *run)
{
    const bool all = run->settings.method == DK_NUTS;
    for (size_t i = 0; i < run->dimension; i++) {
        const dk_prior_t *prior = &run->target->priors[i];
        const double lower = all ? prior->lower : prior->distribution.from;
        const double upper = all ? prior->upper : prior->distribution.to;
        const double median = dk_prior_quantile(prior, 0.5);
        const double reach = REMOTE_BOUND * dk_prior_spread(prior);
        run->lower[i] = median - lower > reach ? -INFINITY : lower;
        run->upper[i] = upper - median > reach ? INFINITY : upper;
    }
}

dsge_status_t dk_run_create(dk_run_t *run, const dk_target_t *target, const dsge_options_t *options,
                            dsge_log_t *log)
{
    const size_t n = target->dimension;
    *run = (dk_run_t){.target = target, .options = options, .dimension = n, .laplace = NAN};
    DK_TRY(dk_settings_read(&run->settings, n, options, log));
    dk_pool_t *pool = &run->pool;
    run->threads = dk_option_threads(options);
    run->checkpoint = dk_option_text(options, "checkpoint", NULL);
    run->draft = run->checkpoint != NULL ? dk_pool_format(pool, "%s.tmp", run->checkpoint) : NULL;
    run->lower = DK_NEW(pool, double, n);
    run->upper = DK_NEW(pool, double, n);
    run->start = dk_gaussian_new(pool, n);
    run->witness = DK_NEW(pool, double, n);
    run->chains = DK_NEW(pool, dk_chain_t, run->settings.chains);
    run->workers = DK_NEW(pool, dk_worker_t, run->threads);
    run->swarm = run->settings.method == DK_SMC ? dk_swarm_new(run) : NULL;
    for (size_t c = 0; c < run->settings.chains && !pool->failed; c++) {
        run->chains[c] = new_chain(run, run->settings.first_chain + c);
    }
    for (size_t w = 0; w < run->threads && !pool->failed; w++) {
        run->workers[w] = new_worker(run, w);
    }
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    choose_bounds(run);
    return DSGE_OK;
}

double dk_now(void)
{
    struct timespec time = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

dsge_status_t dk_run_report(dk_run_t *run, dsge_log_t *log)
{
    const dsge_status_t status =
        dk_progress(run->options, "sampling", (double)run->done, (double)run->total, log);
    run->cancelled = status != DSGE_OK;
    run->unreported = 0;
    run->reported_at = dk_now();
    return status;
}

static dsge_status_t heed_caller(dk_worker_t *worker, dsge_log_t *log)
{
    dk_run_t *run = worker->run;
    if (run->cancelled) {
        return DK_FAIL(log, DSGE_CANCELLED, "cancelled");
    }
    if (worker->index == 0 && (++run->unreported >= EVALUATIONS_A_REPORT ||
                               dk_now() - run->reported_at >= SECONDS_A_REPORT)) {
        return dk_run_report(run, log);
    }
    return DSGE_OK;
}

dsge_status_t dk_position_evaluate(dk_worker_t *worker, dk_position_t *position, dsge_log_t *log)
{
    DK_TRY(heed_caller(worker, log));
    const dk_run_t *run = worker->run;
    const size_t n = run->dimension;
    position->density = -INFINITY;
    double log_jacobian = 0;
    for (size_t i = 0; i < n; i++) {
        const dk_bounded_t x = dk_to_bounded(position->unbounded[i], run->lower[i], run->upper[i]);
        if (!(x.value > run->lower[i] && x.value < run->upper[i])) {
            return DSGE_OK;
        }
        worker->point[i] = x.value;
        worker->slopes[i] = x.slope;
        worker->jacobian_slopes[i] = x.log_jacobian_slope;
        log_jacobian += x.log_jacobian;
    }
    double value = NAN;
    double *gradient = position->gradient;
    const dsge_status_t status = run->target->evaluate(run->target->context, worker->index,
                                                       worker->point, &value, gradient, log);
    if (status != DSGE_OK) {
        return dsge_status_is_numerical(status) ? DSGE_OK : status;
    }
    for (size_t i = 0; i < n && gradient != NULL; i++) {
        gradient[i] = gradient[i] * worker->slopes[i] + worker->jacobian_slopes[i];
    }
    if (isfinite(value + log_jacobian) && (gradient == NULL || dk_all_finite(gradient, n))) {
        position->density = value + log_jacobian;
    }
    return DSGE_OK;
}

double dk_run_bound(const dk_run_t *run, const double *unbounded, double *point)
{
    double log_jacobian = 0;
    for (size_t i = 0; i < run->dimension; i++) {
        const dk_bounded_t x = dk_to_bounded(unbounded[i], run->lower[i], run->upper[i]);
        point[i] = x.value;
        log_jacobian += x.log_jacobian;
    }
    return log_jacobian;
}

void dk_run_draw_prior(const dk_run_t *run, dk_random_t *random, double *unbounded)
{
    dk_priors_draw(run->target->priors, run->dimension, random, unbounded);
    for (size_t i = 0; i < run->dimension; i++) {
        const double inside = fmin(fmax(unbounded[i], nextafter(run->lower[i], INFINITY)),
                                   nextafter(run->upper[i], -INFINITY));
        unbounded[i] = dk_to_unbounded(inside, run->lower[i], run->upper[i]);
    }
}

void dk_chain_keep(dk_worker_t *worker, dk_chain_t *chain, const double *unbounded, double density)
{
    const dk_run_t *run = worker->run;
    const double log_jacobian = dk_run_bound(run, unbounded, worker->point);
    double *row = chain->draws + chain->kept++;
    for (size_t i = 0; i < run->dimension; i++) {
        row[i * run->settings.draws] = worker->point[i];
    }
    row[run->dimension * run->settings.draws] = density - log_jacobian;
}

double dk_acceptance(double log_ratio)
{
    return isnan(log_ratio) ? 0 : exp(fmin(log_ratio, 0));
}
