#include "posterior/summary.h"

#include <dsgekit/posterior.h>
#include <math.h>

#include "base/options.h"
#include "base/parallel.h"
#include "base/statistics.h"
#include "posterior/convergence.h"
#include "posterior/gaussian.h"

/* The limits that Vehtari and others (2021) advise. */
#define MAX_RHAT 1.01
#define MIN_ESS_A_CHAIN 100.0

enum {
    MEAN,
    SD,
    MEDIAN,
    HPD_LOWER,
    HPD_UPPER,
    MCSE,
    ESS,
    ESS_TAIL,
    RHAT,
    STATISTICS
};

static const char *const entry_names[STATISTICS] = {
    "posterior_mean", "posterior_sd", "posterior_median", "hpd_lower", "hpd_upper",
    "mcse",           "ess",          "ess_tail",         "rhat",
};

typedef struct summary {
    const dk_draws_t *draws;
    double hpd_level;
    double *statistics[STATISTICS];
    double *covariance;
    dk_diagnosis_t *diagnoses; /* by worker */
} summary_t;

/* The shortest interval that spans that share of the draws (Chen and Shao 1999). */
static void find_hpd(const summary_t *summary, size_t parameter, const double *sorted, size_t count)
{
    const double wanted = fmax(nearbyint(summary->hpd_level * (double)count), 1);
    const size_t span = (size_t)fmin(wanted, (double)(count - 1));
    size_t best = 0;
    for (size_t i = 1; i + span < count; i++) {
        if (sorted[i + span] - sorted[i] < sorted[best + span] - sorted[best]) {
            best = i;
        }
    }
    summary->statistics[HPD_LOWER][parameter] = span > 0 ? sorted[best] : NAN;
    summary->statistics[HPD_UPPER][parameter] = span > 0 ? sorted[best + span] : NAN;
}

static dsge_status_t summarize_parameter(void *context, size_t parameter, size_t worker,
                                         dsge_log_t *log)
{
    (void)log;
    const summary_t *summary = context;
    double *const *out = summary->statistics;
    dk_diagnosis_t *diagnosis = &summary->diagnoses[worker];
    const dk_convergence_t convergence = dk_diagnose(diagnosis, summary->draws, parameter);
    out[MEDIAN][parameter] = dk_sorted_quantile(diagnosis->sorted, diagnosis->total, 0.5);
    find_hpd(summary, parameter, diagnosis->sorted, diagnosis->total);
    out[MCSE][parameter] = out[SD][parameter] / sqrt(convergence.ess_mean);
    out[ESS][parameter] = convergence.ess_bulk;
    out[ESS_TAIL][parameter] = convergence.ess_tail;
    out[RHAT][parameter] = convergence.rhat;
    return DSGE_OK;
}

static dsge_status_t compute(summary_t *summary, dk_pool_t *pool, size_t threads, dsge_log_t *log)
{
    const dk_draws_t *draws = summary->draws;
    const size_t n = draws->dimension;
    threads = threads < n ? threads : n;
    dk_moments_t moments = dk_moments_new(pool, n);
    double *point = DK_NEW(pool, double, n);
    summary->diagnoses = DK_NEW(pool, dk_diagnosis_t, threads);
    for (size_t w = 0; w < threads && !pool->failed; w++) {
        summary->diagnoses[w] = dk_diagnosis_new(pool, draws);
    }
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t t = 0; t < draws->length * draws->chains; t++) {
        dk_draws_point(draws, t, point);
        dk_moments_add(&moments, point);
    }
    dk_moments_covariance(&moments, summary->covariance);
    for (size_t i = 0; i < n; i++) {
        for (size_t s = 0; s < STATISTICS; s++) {
            summary->statistics[s][i] = NAN;
        }
        summary->statistics[MEAN][i] = draws->length > 0 ? moments.mean[i] : NAN;
        summary->statistics[SD][i] = sqrt(summary->covariance[i + i * n]);
    }
    return dk_parallel_for(draws->length > 0 ? n : 0, threads, summarize_parameter, summary, NULL,
                           NULL, log);
}

typedef struct worst {
    size_t count, parameter;
    double value;
} worst_t;

static void note(worst_t *worst, size_t parameter, double value, bool is_worse)
{
    if (worst->count++ == 0 || is_worse) {
        worst->parameter = parameter;
        worst->value = value;
    }
}

static void warn_if_poor(const summary_t *summary, dsge_log_t *log)
{
    const dk_draws_t *draws = summary->draws;
    const double enough = MIN_ESS_A_CHAIN * (double)draws->chains;
    worst_t unknown = {0};
    worst_t apart = {0};
    worst_t few = {0};
    for (size_t i = 0; i < draws->dimension; i++) {
        const double rhat = summary->statistics[RHAT][i];
        const double ess = fmin(summary->statistics[ESS][i], summary->statistics[ESS_TAIL][i]);
        if (isnan(rhat + summary->statistics[ESS][i] + summary->statistics[ESS_TAIL][i])) {
            note(&unknown, i, NAN, false);
        }
        if (rhat > MAX_RHAT) {
            note(&apart, i, rhat, rhat > apart.value);
        }
        if (ess < enough) {
            note(&few, i, ess, ess < few.value);
        }
    }
    if (unknown.count > 0) {
        dk_warn(log,
                "convergence cannot be judged for %zu of %zu parameters, such as '%s': the draws "
                "are too few or hardly vary",
                unknown.count, draws->dimension, draws->names[unknown.parameter]);
    }
    if (apart.count > 0) {
        dk_warn(log,
                "the chains have not converged: R-hat is above %g for %zu of %zu parameters, and "
                "%.3f for '%s'; take more draws before relying on them",
                MAX_RHAT, apart.count, draws->dimension, apart.value,
                draws->names[apart.parameter]);
    }
    if (few.count > 0) {
        dk_warn(log,
                "the effective sample size is below %.0f for %zu of %zu parameters, and %.0f for "
                "'%s'; means and intervals are imprecise, so take more draws",
                enough, few.count, draws->dimension, few.value, draws->names[few.parameter]);
    }
}

dsge_status_t dk_summarize(dsge_result_t *result, const dk_draws_t *draws, double hpd_level,
                           size_t threads, dsge_log_t *log)
{
    summary_t summary = {.draws = draws, .hpd_level = hpd_level};
    const dk_axis_t parameters = dk_keyed("parameter", draws->names, draws->dimension);
    for (size_t s = 0; s < STATISTICS; s++) {
        summary.statistics[s] = dk_result_vector(result, entry_names[s], parameters);
    }
    dk_result_scalar(result, "hpd_level", hpd_level);
    summary.covariance = dk_result_matrix(result, "posterior_covariance", parameters, parameters);
    if (dk_result_failed(result)) {
        return DK_FAIL_MEMORY(log);
    }
    dk_pool_t pool = {0};
    const dsge_status_t status = compute(&summary, &pool, threads, log);
    dk_pool_free(&pool);
    if (status == DSGE_OK && draws->length > 0) {
        warn_if_poor(&summary, log);
    }
    return status;
}

dsge_status_t dsge_summarize_draws(dsge_result_t **out, const dsge_result_t *sample,
                                   const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, sample);
    dk_pool_t pool = {0};
    dk_draws_t draws;
    dsge_result_t *result = dk_result_new();
    dsge_status_t status = dk_draws_of(&draws, &pool, sample, log);
    if (status == DSGE_OK) {
        const double level = dk_option_number(options, "hpd_level", DK_DEFAULT_HPD_LEVEL);
        status = dk_summarize(result, &draws, level, dk_option_threads(options), log);
    }
    dk_pool_free(&pool);
    return dk_result_finish(out, result, status, log);
}
