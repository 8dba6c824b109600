#include "posterior/markov.h"

#include <math.h>
#include <string.h>

#include "posterior/nuts.h"
#include "posterior/warmup.h"

enum {
    START_ATTEMPTS = 10000
};

/* Chains start wider than the posterior, so that R-hat can tell if they have not met. */
#define DISPERSION 1.5

static void draw_start(dk_worker_t *worker, dk_chain_t *chain, size_t attempt)
{
    const dk_run_t *run = worker->run;
    double *unbounded = chain->position.unbounded;
    if (run->settings.from_prior) {
        dk_run_draw_prior(run, &chain->random, unbounded);
        return;
    }
    memcpy(unbounded, run->start.mean, run->dimension * sizeof *unbounded);
    /* Ever closer to the centre, and out again in case that has no solution itself. */
    const double scale = DISPERSION * pow(0.9, (double)(attempt % 100));
    dk_gaussian_perturb(&run->start, scale, &chain->random, unbounded, worker->work);
}

/* The step size that suits a normal density, if the metric matches it. */
static dk_tuner_t first_step(dk_method_t method, double dimension)
{
    const double log_step =
        log(method == DK_NUTS ? 0.8 * pow(dimension, -0.25) : 2.38 / sqrt(dimension));
    return (dk_tuner_t){log_step, log_step, 0};
}

static dsge_status_t begin(dk_worker_t *worker, dk_chain_t *chain, dsge_log_t *log)
{
    const dk_run_t *run = worker->run;
    const size_t n = run->dimension;
    chain->tuner = first_step(run->settings.method, (double)n);
    memcpy(chain->metric.factor, run->start.factor, n * n * sizeof(double));
    for (size_t attempt = 0; attempt < START_ATTEMPTS; attempt++) {
        draw_start(worker, chain, attempt);
        DK_TRY(dk_position_evaluate(worker, &chain->position, log));
        if (isfinite(chain->position.density)) {
            return DSGE_OK;
        }
    }
    return DK_FAIL(log, DSGE_INFEASIBLE, "chain %zu: none of %d starting points has a likelihood",
                   chain->number, START_ATTEMPTS);
}

static dsge_status_t walk(dk_worker_t *worker, dk_chain_t *chain, dk_transition_t *transition,
                          dsge_log_t *log)
{
    const size_t n = worker->run->dimension;
    dk_position_t *trial = &worker->trial;
    dk_position_copy(trial, &chain->position, n);
    dk_gaussian_perturb(&chain->metric, exp(chain->tuner.log_step), &chain->random,
                        trial->unbounded, worker->work);
    DK_TRY(dk_position_evaluate(worker, trial, log));
    transition->evaluations = 1;
    transition->acceptance = dk_acceptance(trial->density - chain->position.density);
    if (dk_random_uniform(&chain->random) < transition->acceptance) {
        dk_position_copy(&chain->position, trial, n);
    }
    return DSGE_OK;
}

dsge_status_t dk_markov_step(dk_worker_t *worker, dk_chain_t *chain, dsge_log_t *log)
{
    const dk_settings_t *settings = &worker->run->settings;
    if (chain->iteration == 0) {
        DK_TRY(begin(worker, chain, log));
    }
    dk_transition_t transition = {0};
    DK_TRY(settings->method == DK_NUTS ? dk_nuts_transition(worker, chain, &transition, log)
                                       : walk(worker, chain, &transition, log));
    chain->evaluations += transition.evaluations;
    if (++chain->iteration <= settings->warmup) {
        dk_warm_up(worker, chain, transition.acceptance);
        return DSGE_OK;
    }
    chain->proposals++;
    chain->acceptance_sum += transition.acceptance;
    chain->divergences += transition.ending == DK_DIVERGED;
    chain->boundary_hits += transition.ending == DK_HIT_BOUNDARY;
    chain->max_depth_hits += transition.ending == DK_HIT_MAX_DEPTH;
    if ((chain->iteration - settings->warmup) % settings->thin == 0) {
        dk_chain_keep(worker, chain, chain->position.unbounded, chain->position.density);
    }
    return DSGE_OK;
}
