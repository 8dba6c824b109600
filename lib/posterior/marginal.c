#include "posterior/marginal.h"

#include <math.h>
#include <string.h>

#include "base/parallel.h"
#include "base/statistics.h"
#include "estimate/tails.h"
#include "estimate/transform.h"
#include "linalg/dense.h"

enum {
    PIECES = 8,
    MIN_DRAWS_A_DIMENSION = 10,
    /* Most posteriors lie far from any boundary, so the first probes usually settle it. */
    FIRST_PROBES = 200,
    ALL_PROBES = 4000
};

/* The mean of exponentials and its error, from the logarithms. */
typedef struct log_mean {
    double count, log_sum, log_squares;
} log_mean_t;

static const log_mean_t no_terms = {0, -INFINITY, -INFINITY};

static void add_term(log_mean_t *mean, double log_term)
{
    mean->count++;
    mean->log_sum = dk_log_add(mean->log_sum, log_term);
    mean->log_squares = dk_log_add(mean->log_squares, 2 * log_term);
}

static dk_evidence_t evidence_of(const log_mean_t *mean)
{
    const double excess = mean->count * exp(mean->log_squares - 2 * mean->log_sum) - 1;
    return (dk_evidence_t){mean->log_sum - log(mean->count),
                           mean->count > 1 ? sqrt(fmax(excess, 0) / (mean->count - 1)) : NAN};
}

dk_evidence_t dk_smc_evidence(const dk_record_t *record)
{
    log_mean_t mean = no_terms;
    for (size_t c = 0; c < record->draws.chains; c++) {
        add_term(&mean, record->chains[c].figures[DK_LOG_EVIDENCE]);
    }
    return evidence_of(&mean);
}

/* The weight function is a normal density in unbounded coordinates, cut off at this squared
 * distance, which holds about nine tenths of it in any dimension. */
static double cutoff(size_t dimension)
{
    return (double)dimension + 2 * sqrt((double)dimension);
}

typedef struct ellipsoid {
    const dk_record_t *record;
    dk_moments_t moments;
    dk_gaussian_t shape;
    double *point, *work;
} ellipsoid_t;

static ellipsoid_t new_ellipsoid(dk_pool_t *pool, const dk_record_t *record)
{
    const size_t n = record->draws.dimension;
    return (ellipsoid_t){record, dk_moments_new(pool, n), dk_gaussian_new(pool, n),
                         DK_NEW(pool, double, n), DK_NEW(pool, double, n)};
}

/* Leaves a draw's unbounded coordinates in `point`, and the draw itself in `work`. */
static void load_draw(ellipsoid_t *e, size_t index)
{
    dk_draws_point(&e->record->draws, index, e->work);
    for (size_t i = 0; i < e->shape.dimension; i++) {
        e->point[i] = dk_to_unbounded(e->work[i], e->record->lower[i], e->record->upper[i]);
    }
}

static void add_draws(ellipsoid_t *e, dk_moments_t *moments, size_t first, size_t end)
{
    for (size_t index = first; index < end; index++) {
        load_draw(e, index);
        dk_moments_add(moments, e->point);
    }
}

/* The logarithm of the mean over some draws of the uncut normal density, inside the cutoff, over
 * the posterior kernel. */
static double mean_ratio(ellipsoid_t *e, size_t first, size_t end)
{
    const dk_record_t *record = e->record;
    const size_t n = e->shape.dimension;
    const size_t length = record->draws.length;
    double log_sum = -INFINITY;
    for (size_t index = first; index < end; index++) {
        load_draw(e, index);
        const double distance = dk_gaussian_distance(&e->shape, e->point, e->work);
        if (distance <= cutoff(n)) {
            double density = record->chains[index / length].logposterior[index % length];
            for (size_t i = 0; i < n; i++) {
                density +=
                    dk_to_bounded(e->point[i], record->lower[i], record->upper[i]).log_jacobian;
            }
            log_sum = dk_log_add(log_sum, -distance / 2 - density);
        }
    }
    return log_sum - log((double)(end - first)) - dk_gaussian_log_scale(&e->shape) -
           (double)n * DK_LOG_TWO_PI / 2;
}

static double log_weight_mass(const dk_record_t *record)
{
    const size_t n = record->draws.dimension;
    double share = 0;
    for (size_t c = 0; c < record->draws.chains; c++) {
        share += record->chains[c].figures[DK_SOLVABLE_SHARE] / (double)record->draws.chains;
    }
    return log(share * dk_gamma_tails((double)n / 2, cutoff(n) / 2).below);
}

/* A weight function fitted to the draws that it weighs biases the estimate downward, by about the
 * number of its coefficients over the effective sample size. So each piece of the draws is weighed
 * by a fit to the others. */
static dk_evidence_t cross_fit(ellipsoid_t *e, dk_moments_t *pieces)
{
    const size_t total = e->record->draws.length * e->record->draws.chains;
    for (size_t p = 0; p < PIECES; p++) {
        add_draws(e, &pieces[p], p * total / PIECES, (p + 1) * total / PIECES);
    }
    log_mean_t mean = no_terms;
    for (size_t p = 0; p < PIECES; p++) {
        dk_moments_clear(&e->moments);
        for (size_t other = 1; other < PIECES; other++) {
            dk_moments_merge(&e->moments, &pieces[(p + other) % PIECES]);
        }
        if (!dk_gaussian_fit(&e->shape, &e->moments)) {
            return (dk_evidence_t){NAN, NAN};
        }
        add_term(&mean, mean_ratio(e, p * total / PIECES, (p + 1) * total / PIECES));
    }
    const dk_evidence_t reciprocal = evidence_of(&mean);
    const double value = log_weight_mass(e->record) - reciprocal.value;
    return isfinite(value) ? (dk_evidence_t){value, reciprocal.error} : (dk_evidence_t){NAN, NAN};
}

dsge_status_t dk_harmonic_mean(dk_evidence_t *out, const dk_record_t *record, dsge_log_t *log)
{
    const dk_draws_t *draws = &record->draws;
    *out = (dk_evidence_t){NAN, NAN};
    dk_pool_t pool = {0};
    ellipsoid_t ellipsoid = new_ellipsoid(&pool, record);
    dk_moments_t pieces[PIECES];
    for (size_t p = 0; p < PIECES; p++) {
        pieces[p] = dk_moments_new(&pool, draws->dimension);
    }
    const bool failed = pool.failed;
    if (!failed && draws->length * draws->chains >= MIN_DRAWS_A_DIMENSION * draws->dimension) {
        *out = cross_fit(&ellipsoid, pieces);
    }
    dk_pool_free(&pool);
    if (!failed && isnan(out->value)) {
        dk_warn(log, "too few distinct draws for the modified harmonic mean");
    }
    return failed ? DK_FAIL_MEMORY(log) : DSGE_OK;
}

typedef struct survey {
    dk_record_t *record;
    dk_run_t *run;
    ellipsoid_t *ellipsoids; /* by worker */
} survey_t;

static dsge_status_t measure_share(void *context, size_t chain, size_t worker, dsge_log_t *log)
{
    const survey_t *survey = context;
    ellipsoid_t *e = &survey->ellipsoids[worker];
    const size_t n = e->shape.dimension;
    const size_t length = survey->record->draws.length;
    double *share = &survey->record->chains[chain].figures[DK_SOLVABLE_SHARE];
    dk_moments_clear(&e->moments);
    add_draws(e, &e->moments, chain * length, (chain + 1) * length);
    if (!dk_gaussian_fit(&e->shape, &e->moments)) {
        *share = NAN;
        return DSGE_OK;
    }
    dk_random_t random = dk_random_stream(survey->run->settings.seed,
                                          DK_ELLIPSOID_STREAM + survey->run->chains[chain].number);
    dk_position_t probe = {.unbounded = e->point};
    size_t probes = 0;
    size_t solvable = 0;
    while (probes < (solvable == probes ? FIRST_PROBES : ALL_PROBES) && probes < length) {
        memcpy(e->point, e->shape.mean, n * sizeof(double));
        dk_gaussian_perturb(&e->shape, 1, &random, e->point, e->work);
        if (dk_dot(n, e->work, e->work) <= cutoff(n)) {
            DK_TRY(dk_evaluate(&survey->run->workers[worker], &probe, log));
            probes++;
            solvable += isfinite(probe.density) != 0;
        }
    }
    *share = (double)solvable / (double)probes;
    return DSGE_OK;
}

dsge_status_t dk_measure_solvable_shares(dk_record_t *record, dk_run_t *run, dsge_log_t *log)
{
    survey_t survey = {record, run, DK_NEW(&run->pool, ellipsoid_t, run->threads)};
    for (size_t w = 0; w < run->threads && !run->pool.failed; w++) {
        survey.ellipsoids[w] = new_ellipsoid(&run->pool, record);
    }
    if (run->pool.failed) {
        return DK_FAIL_MEMORY(log);
    }
    return dk_parallel_for(record->draws.chains, run->threads, measure_share, &survey, NULL, NULL,
                           log);
}
