/* Where a run begins: a normal approximation in unbounded coordinates, and the witness. */
#include <math.h>
#include <string.h>

#include "estimate/transform.h"
#include "linalg/dense.h"
#include "posterior/run.h"

enum {
    WITNESS_ATTEMPTS = 1000
};

static void start_from_prior(dk_run_t *run)
{
    const size_t n = run->dimension;
    for (size_t i = 0; i < n; i++) {
        static const double probabilities[] = {0.16, 0.5, 0.84};
        double at[DK_COUNT(probabilities)];
        for (size_t q = 0; q < DK_COUNT(at); q++) {
            at[q] = dk_to_unbounded(dk_prior_quantile(&run->target->priors[i], probabilities[q]),
                                    run->lower[i], run->upper[i]);
        }
        const bool usable = dk_all_finite(at, DK_COUNT(at)) && at[2] > at[0];
        run->start.mean[i] = usable ? at[1] : 0;
        run->start.factor[i + i * n] = usable ? (at[2] - at[0]) / 2 : 1;
    }
}

/* A mode within a standard deviation of a bound is moved to that distance, which is about where
 * the mode of the transformed density lies. */
static double move_inside(double value, double sd, double lower, double upper)
{
    const double margin = fmin(sd, (upper - lower) / 4);
    return fmin(fmax(value, lower + margin), upper - margin);
}

static dsge_status_t start_from_mode(dk_run_t *run, const dk_mode_t *mode, dsge_log_t *log)
{
    const size_t n = run->dimension;
    double *factor = run->start.factor;
    memcpy(factor, mode->covariance, n * n * sizeof *factor);
    if (!dk_cholesky(n, factor, n)) {
        return DK_FAIL(log, DSGE_INVALID_COVARIANCE,
                       "the covariance at the mode is not positive definite; try 'from_prior'");
    }
    for (size_t i = 0; i < n; i++) {
        const dk_prior_t *prior = &run->target->priors[i];
        const double sd = sqrt(mode->covariance[i + i * n]);
        const double inside = move_inside(mode->point[i], sd, prior->lower, prior->upper);
        const double centre = dk_to_unbounded(inside, run->lower[i], run->upper[i]);
        /* No wider than a uniform distribution between the bounds. */
        const double width = fmin(sd, (prior->upper - prior->lower) / sqrt(12));
        const double scale = width / sd / dk_to_bounded(centre, run->lower[i], run->upper[i]).slope;
        if (!isfinite(centre) || !isfinite(scale)) {
            return DK_FAIL(log, DSGE_NOT_FINITE, "the posterior of '%s' has no width at its mode",
                           run->target->names[i]);
        }
        run->start.mean[i] = centre;
        for (size_t j = 0; j <= i; j++) {
            factor[i + j * n] *= scale;
        }
    }
    run->laplace = mode->laplace;
    return DSGE_OK;
}

static dsge_status_t try_witness(dk_run_t *run, dsge_log_t *log)
{
    const dk_target_t *target = run->target;
    const dsge_status_t status =
        target->evaluate(target->context, 0, run->witness, &run->witness_value, NULL, log);
    if (dsge_status_is_numerical(status)) {
        run->witness_value = NAN;
        return DSGE_OK;
    }
    return status;
}

/* The witness depends on neither the seed nor the search, so that machines agree on it. It is
 * sought near the priors' medians first, where a model is least likely to be ill-conditioned. */
static dsge_status_t find_witness(dk_run_t *run, const double *last_resort, dsge_log_t *log)
{
    dk_random_t random = dk_random_stream(0, 0);
    for (size_t attempt = 1; attempt <= WITNESS_ATTEMPTS; attempt++) {
        const double range = fmin(0.1 * (double)attempt, 1);
        for (size_t i = 0; i < run->dimension; i++) {
            const double probability = 0.5 + range * (dk_random_uniform(&random) - 0.5);
            run->witness[i] = dk_prior_quantile(&run->target->priors[i], probability);
        }
        DK_TRY(try_witness(run, log));
        if (isfinite(run->witness_value)) {
            return DSGE_OK;
        }
        DK_TRY(dk_progress(run->options, "starting", (double)attempt, 0, log));
    }
    if (last_resort == NULL) {
        return DK_FAIL(log, DSGE_INFEASIBLE,
                       "none of %d draws of the prior has a likelihood; leave out 'from_prior' to "
                       "start from the mode",
                       WITNESS_ATTEMPTS);
    }
    memcpy(run->witness, last_resort, run->dimension * sizeof(double));
    return try_witness(run, log);
}

dsge_status_t dk_run_start(dk_run_t *run, dsge_log_t *log)
{
    dk_mode_t mode = {0};
    if (run->settings.from_prior) {
        start_from_prior(run);
    } else {
        DK_TRY(run->target->find_mode(run->target->context, &mode, &run->pool, run->options, log));
        DK_TRY(start_from_mode(run, &mode, log));
    }
    return find_witness(run, mode.point, log);
}
