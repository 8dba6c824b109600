/* For a posterior kernel p and any weight function h within its support, the marginal density is
 * the integral of h over the posterior mean of h / p (Gelfand and Dey 1994). Here h = min(f, k p),
 * with f a normal density fitted to the draws. The cap keeps the variance finite, and takes h to
 * zero where the model has no solution. Draws of f, the probes, give the integral. */
#include "posterior/harmonic.h"

#include <math.h>
#include <string.h>

#include "base/parallel.h"
#include "base/statistics.h"
#include "estimate/transform.h"
#include "linalg/dense.h"

enum {
    PIECES = 8,
    MIN_DRAWS_A_DIMENSION = 5,
    MAX_DRAWS_A_PIECE = 1024,
    MIN_PROBES_A_PIECE = 16,
    MAX_PROBES_A_PIECE = 128,
    EVALUATIONS_A_PROBE = 32,
    CAP_ITERATIONS = 20,
    MIN_OVERLAP = 3 /* in draws, and in probes */
};

/* Values of log(f / p), in PIECES equal parts. */
typedef struct ratios {
    double *values;
    size_t a_piece;
} ratios_t;

typedef struct estimator {
    dk_worker_t *worker;
    const dk_draws_t *draws;
    const double *logposterior;
    size_t chain;
    dk_random_t random;
    dk_moments_t pieces[PIECES], others;
    dk_gaussian_t weight;
    double *point, *work;
    ratios_t at_draws, at_probes;
} estimator_t;

typedef struct job {
    dk_record_t *record;
    dk_run_t *run;
    estimator_t *estimators; /* by worker */
} job_t;

/* Leaves in `point` one of the draws that are used, which are evenly spaced, and returns its log
 * density in unbounded coordinates. */
static double load_draw(estimator_t *e, size_t index)
{
    const dk_run_t *run = e->worker->run;
    const size_t draw =
        (size_t)((uint64_t)index * e->draws->length / (PIECES * e->at_draws.a_piece));
    dk_draws_point(e->draws, e->chain * e->draws->length + draw, e->work);
    for (size_t i = 0; i < run->dimension; i++) {
        e->point[i] = dk_to_unbounded(e->work[i], run->lower[i], run->upper[i]);
    }
    return e->logposterior[draw] + dk_run_bound(run, e->point, e->work);
}

/* A fit to the draws that it weighs would bias the estimate downward, by about the number of its
 * coefficients over the effective sample size. So each piece is weighed by a fit to the others. */
static bool fit_to_others(estimator_t *e, size_t piece)
{
    dk_moments_clear(&e->others);
    for (size_t other = 1; other < PIECES; other++) {
        dk_moments_merge(&e->others, &e->pieces[(piece + other) % PIECES]);
    }
    return dk_gaussian_fit(&e->weight, &e->others);
}

static dsge_status_t weigh_piece(estimator_t *e, size_t piece, dsge_log_t *log)
{
    const size_t n = e->weight.dimension;
    const double constant = -dk_gaussian_log_scale(&e->weight) - (double)n * DK_LOG_TWO_PI / 2;
    for (size_t i = piece * e->at_draws.a_piece; i < (piece + 1) * e->at_draws.a_piece; i++) {
        const double density = load_draw(e, i);
        e->at_draws.values[i] =
            constant - dk_gaussian_distance(&e->weight, e->point, e->work) / 2 - density;
    }
    for (size_t i = piece * e->at_probes.a_piece; i < (piece + 1) * e->at_probes.a_piece; i++) {
        dk_position_t probe = {.unbounded = e->point};
        memcpy(e->point, e->weight.mean, n * sizeof(double));
        dk_gaussian_perturb(&e->weight, 1, &e->random, e->point, e->work);
        DK_TRY(dk_position_evaluate(e->worker, &probe, log));
        e->at_probes.values[i] = constant - dk_dot(n, e->work, e->work) / 2 - probe.density;
    }
    return DSGE_OK;
}

/* The mean of min(1, exp(sign (ratio - log_cap))), over all and by piece. */
static double capped_mean(const ratios_t *ratios, double sign, double log_cap, double *by_piece)
{
    double mean = 0;
    for (size_t p = 0; p < PIECES; p++) {
        by_piece[p] = 0;
        for (size_t i = p * ratios->a_piece; i < (p + 1) * ratios->a_piece; i++) {
            by_piece[p] += dk_acceptance(sign * (ratios->values[i] - log_cap));
        }
        by_piece[p] /= (double)ratios->a_piece;
        mean += by_piece[p] / PIECES;
    }
    return mean;
}

/* Any cap k gives a valid estimate. The best is near the marginal density's reciprocal. */
static void estimate(const estimator_t *e, double *figures)
{
    const size_t count = PIECES * e->at_draws.a_piece;
    double log_cap = 0;
    for (size_t i = 0; i < count; i++) {
        log_cap += e->at_draws.values[i] / (double)count;
    }
    double draw_means[PIECES];
    double probe_means[PIECES];
    double of_draws = 0;
    double of_probes = 0;
    for (size_t i = 0; i < CAP_ITERATIONS; i++) {
        of_draws = capped_mean(&e->at_draws, 1, log_cap, draw_means);
        of_probes = capped_mean(&e->at_probes, -1, log_cap, probe_means);
        log_cap += log(of_draws / of_probes);
    }
    if (!(of_draws * (double)count >= MIN_OVERLAP &&
          of_probes * (double)(PIECES * e->at_probes.a_piece) >= MIN_OVERLAP)) {
        return;
    }
    double variance = 0;
    for (size_t p = 0; p < PIECES; p++) {
        /* Any two pieces are each in the other's fit, which up to doubles their part. */
        variance +=
            2 * pow(draw_means[p] / of_draws - 1, 2) + pow(probe_means[p] / of_probes - 1, 2);
    }
    figures[DK_HARMONIC_MEAN] = -log_cap;
    figures[DK_HARMONIC_ERROR] = sqrt(variance / (PIECES * (PIECES - 1)));
}

static dsge_status_t estimate_chain(void *context, size_t chain, size_t worker, dsge_log_t *log)
{
    const job_t *job = context;
    estimator_t *e = &job->estimators[worker];
    const dk_chain_t *source = &job->run->chains[chain];
    e->chain = chain;
    e->logposterior = job->record->chains[chain].logposterior;
    e->random = dk_random_stream(job->run->settings.seed, DK_PROBE_STREAM + source->number);
    const double affordable = (double)source->evaluations / (PIECES * EVALUATIONS_A_PROBE);
    e->at_probes.a_piece = (size_t)fmin(fmax(affordable, MIN_PROBES_A_PIECE), MAX_PROBES_A_PIECE);
    for (size_t p = 0; p < PIECES; p++) {
        dk_moments_clear(&e->pieces[p]);
        for (size_t i = 0; i < e->at_draws.a_piece; i++) {
            load_draw(e, p * e->at_draws.a_piece + i);
            dk_moments_add(&e->pieces[p], e->point);
        }
    }
    for (size_t p = 0; p < PIECES; p++) {
        if (!fit_to_others(e, p)) {
            return DSGE_OK;
        }
        DK_TRY(weigh_piece(e, p, log));
    }
    estimate(e, job->record->chains[chain].figures);
    return DSGE_OK;
}

static estimator_t new_estimator(dk_worker_t *worker, const dk_draws_t *draws)
{
    dk_pool_t *pool = &worker->run->pool;
    const size_t n = draws->dimension;
    const size_t a_piece = draws->length / PIECES;
    estimator_t e = {
        .worker = worker,
        .draws = draws,
        .others = dk_moments_new(pool, n),
        .weight = dk_gaussian_new(pool, n),
        .point = DK_NEW(pool, double, n),
        .work = DK_NEW(pool, double, n),
        .at_draws = {dk_pool_matrix(pool, MAX_DRAWS_A_PIECE, PIECES),
                     a_piece < MAX_DRAWS_A_PIECE ? a_piece : MAX_DRAWS_A_PIECE},
        .at_probes = {dk_pool_matrix(pool, MAX_PROBES_A_PIECE, PIECES), 0},
    };
    for (size_t p = 0; p < PIECES; p++) {
        e.pieces[p] = dk_moments_new(pool, n);
    }
    return e;
}

dsge_status_t dk_harmonic_means(dk_record_t *record, dk_run_t *run, dsge_log_t *log)
{
    const dk_draws_t *draws = &record->draws;
    if (draws->length < MIN_DRAWS_A_DIMENSION * draws->dimension + PIECES) {
        return DSGE_OK;
    }
    job_t job = {record, run, DK_NEW(&run->pool, estimator_t, run->threads)};
    for (size_t w = 0; w < run->threads && !run->pool.failed; w++) {
        job.estimators[w] = new_estimator(&run->workers[w], draws);
    }
    if (run->pool.failed) {
        return DK_FAIL_MEMORY(log);
    }
    return dk_parallel_for(draws->chains, run->threads, estimate_chain, &job, NULL, NULL, log);
}
