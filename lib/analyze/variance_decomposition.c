/* Variance decompositions, as in section 4.1 of Ireland (2005). */
#include <dsgekit/analysis.h>
#include <math.h>

#include "analyze/dynamics.h"
#include "analyze/stationary.h"
#include "base/result.h"
#include "linalg/dense.h"

#define LONGEST_HORIZON 1e6

/* A permanent effect below this share of the terms that it is the sum of is rounding. */
#define NEGLIGIBLE_EFFECT 1e-9

typedef struct decomposition {
    const dsge_solution_t *solution;
    const dsge_options_t *options;
    dk_selection_t variables;
    dk_process_t process;
    bool cumulative;
    double lambda;
    const double *horizons;
    size_t horizon_count, finite_count;
    double *parts;  /* horizon x shock x variable: each shock's variance, and then its percent */
    double *totals; /* horizon x variable */
} decomposition_t;

static double *part_at(const decomposition_t *job, size_t horizon, size_t shock, size_t variable)
{
    return job->parts + horizon + job->horizon_count * (shock + job->process.shocks * variable);
}

static dsge_status_t read_horizons(decomposition_t *job, dsge_log_t *log)
{
    static const double usual[] = {1, 4, 8, 20, 40, INFINITY};
    job->horizons = dk_option_numbers(job->options, "horizons", &job->horizon_count);
    if (job->horizon_count == 0) {
        job->horizon_count = job->lambda > 0 ? 1 : DK_COUNT(usual);
        job->horizons = usual + DK_COUNT(usual) - job->horizon_count;
    }
    for (size_t h = 0; h < job->horizon_count; h++) {
        const double horizon = job->horizons[h];
        if (horizon != floor(horizon) || (h > 0 && horizon <= job->horizons[h - 1])) {
            return DK_FAIL(log, DSGE_ERROR_OPTION,
                           "option 'horizons' takes rising whole numbers, which %g is not",
                           horizon);
        }
        if (isfinite(horizon) && horizon > LONGEST_HORIZON) {
            return DK_FAIL(log, DSGE_ERROR_LIMIT,
                           "option 'horizons': %g is over the limit of %.0f; use inf", horizon,
                           LONGEST_HORIZON);
        }
        job->finite_count += isfinite(horizon) ? 1 : 0;
    }
    if (job->lambda > 0 && job->finite_count > 0) {
        return DK_FAIL(log, DSGE_ERROR_OPTION,
                       "with 'hp_filter', option 'horizons' can only be inf: the filter looks "
                       "ahead, so its cycle has no forecast errors");
    }
    return DSGE_OK;
}

/* `levels` and `squares` are variables x shocks. */
static void add_period(const decomposition_t *job, const dk_paths_t *paths, double *levels,
                       double *squares)
{
    const size_t all = job->solution->structure->variables;
    for (size_t k = 0; k < paths->count; k++) {
        for (size_t i = 0; i < job->variables.count; i++) {
            const size_t at = i + k * job->variables.count;
            const double response = paths->values[job->variables.indexes[i] + k * all];
            levels[at] = job->cumulative ? levels[at] + response : response;
            if (!(fabs(levels[at]) <= dk_process_noise(&job->process, i))) {
                squares[at] += levels[at] * levels[at];
            }
        }
    }
}

/* A forecast error's variance is the sum of the squared responses up to its horizon. */
static dsge_status_t sum_responses(const decomposition_t *job, dk_pool_t *pool, dsge_log_t *log)
{
    const size_t shocks = job->process.shocks;
    const size_t rows = job->variables.count;
    dk_paths_t paths = dk_paths_new(pool, job->solution, shocks);
    double *impulses = dk_pool_matrix(pool, shocks, shocks);
    double *levels = dk_pool_matrix(pool, rows, shocks);
    double *squares = dk_pool_matrix(pool, rows, shocks);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(dk_shock_impulses(job->solution, impulses, log));
    size_t t = 0;
    for (size_t h = 0; h < job->finite_count; h++) {
        for (; t < (size_t)job->horizons[h]; t++) {
            DK_TRY(dk_progress_seldom(job->options, "forecast errors", t,
                                      (size_t)job->horizons[job->finite_count - 1], log));
            dk_paths_step(&paths, t == 0 ? impulses : NULL);
            add_period(job, &paths, levels, squares);
        }
        for (size_t k = 0; k < shocks; k++) {
            for (size_t i = 0; i < rows; i++) {
                *part_at(job, h, k, i) = squares[i + k * rows];
            }
        }
    }
    return DSGE_OK;
}

/* Splits the sums over time of a stable process with one shock into a random walk, whose squared
 * steps go to `permanent`, and a stable rest, which replaces the process (Beveridge and Nelson). */
static dsge_status_t split_sums(dk_process_t *process, double *permanent, dk_pool_t *pool,
                                dsge_log_t *log)
{
    const size_t n = process->states;
    const size_t rows = process->variables;
    double *sums = dk_pool_copy(pool, process->c, rows * n, sizeof(double));
    double *impact = DK_NEW(pool, double, rows);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(dk_process_sum_over_time(process, pool, rows, sums, log));
    for (size_t i = 0; i < rows; i++) {
        double terms = fabs(process->d[i]);
        for (size_t j = 0; j < n; j++) {
            impact[i] += sums[i + j * rows] * process->b[j];
            terms += fabs(sums[i + j * rows] * process->b[j]);
        }
        const double effect = process->d[i] - impact[i];
        const double rounding = NEGLIGIBLE_EFFECT * terms + dk_process_noise(process, i);
        permanent[i] = fabs(effect) <= rounding ? 0 : effect * effect;
    }
    dk_axpy(rows * n, 1, process->c, sums); /* k a = k + c */
    process->c = sums;
    process->d = impact;
    return DSGE_OK;
}

static dsge_status_t limit_for_shock(const decomposition_t *job, size_t shock, double *permanent,
                                     dk_pool_t *pool, dsge_log_t *log)
{
    dk_process_t part = dk_process_for_shock(&job->process, shock);
    dk_second_moments_t moments;
    DK_TRY(dk_make_stable(&part, pool, job->lambda, log));
    if (job->cumulative) {
        DK_TRY(split_sums(&part, permanent, pool, log));
    }
    DK_TRY(dk_process_moments(&moments, pool, &part, log));
    for (size_t i = 0; i < part.variables; i++) {
        *part_at(job, job->finite_count, shock, i) = moments.variances[i];
    }
    return DSGE_OK;
}

/* Turns the shocks' variances at one horizon into percent, and records their sum. */
static dsge_status_t share_out(const decomposition_t *job, size_t horizon, size_t variable,
                               dsge_log_t *log)
{
    double total = 0;
    for (size_t k = 0; k < job->process.shocks; k++) {
        total += *part_at(job, horizon, k, variable);
    }
    if (!isfinite(total)) {
        return DK_FAIL(log, DSGE_NOT_FINITE, "the variance of '%s' at horizon %g overflows",
                       job->variables.names[variable], job->horizons[horizon]);
    }
    for (size_t k = 0; k < job->process.shocks; k++) {
        double *part = part_at(job, horizon, k, variable);
        *part = total > 0 ? 100 * (*part / total) : NAN;
    }
    job->totals[horizon + job->horizon_count * variable] = total;
    return DSGE_OK;
}

/* `permanent` is variables x shocks. A random walk in a variable outgrows all else. */
static dsge_status_t share_out_limit(const decomposition_t *job, size_t variable, bool stationary,
                                     const double *permanent, dsge_log_t *log)
{
    const size_t limit = job->finite_count;
    const size_t rows = job->variables.count;
    bool grows = false;
    for (size_t k = 0; k < job->process.shocks; k++) {
        grows = grows || permanent[variable + k * rows] != 0;
    }
    for (size_t k = 0; k < job->process.shocks && (grows || !stationary); k++) {
        *part_at(job, limit, k, variable) = stationary ? permanent[variable + k * rows] : 0;
    }
    DK_TRY(share_out(job, limit, variable, log));
    if (grows || !stationary) {
        job->totals[limit + job->horizon_count * variable] = stationary ? INFINITY : NAN;
    }
    return DSGE_OK;
}

static dsge_status_t decompose_limit(decomposition_t *job, dk_pool_t *pool, dsge_log_t *log)
{
    const size_t shocks = job->process.shocks;
    const size_t rows = job->variables.count;
    const bool *stationary = NULL;
    double *permanent = dk_pool_matrix(pool, rows, shocks);
    DK_TRY(
        dk_separate_unit_roots(&job->process, &stationary, pool, job->solution, job->lambda, log));
    for (size_t k = 0; k < shocks; k++) {
        DK_TRY(dk_progress(job->options, "variances by shock", (double)k, (double)shocks, log));
        dk_pool_t scratch = {0};
        const dsge_status_t status = limit_for_shock(job, k, permanent + k * rows, &scratch, log);
        dk_pool_free(&scratch);
        DK_TRY(status);
    }
    for (size_t i = 0; i < rows; i++) {
        DK_TRY(share_out_limit(job, i, stationary[i], permanent, log));
    }
    return DSGE_OK;
}

static dsge_status_t add_entries(decomposition_t *job, dsge_result_t *result, dk_pool_t *pool,
                                 dsge_log_t *log)
{
    const char **labels = DK_NEW(pool, const char *, job->horizon_count);
    for (size_t h = 0; h < job->horizon_count && !pool->failed; h++) {
        labels[h] = h < job->finite_count ? dk_pool_format(pool, "%.0f", job->horizons[h]) : "inf";
    }
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    const dk_names_t *shocks = &job->solution->model->definition->shocks;
    const dk_axis_t axes[] = {dk_keyed("horizon", labels, job->horizon_count),
                              dk_keyed("shock", shocks->items, shocks->count),
                              dk_keyed("variable", job->variables.names, job->variables.count)};
    job->parts = dk_result_array(result, "percent", DK_COUNT(axes), axes);
    job->totals = dk_result_matrix(result, "variance", axes[0], axes[2]);
    return DSGE_OK;
}

static dsge_status_t report_decomposition(dsge_result_t *result, dk_pool_t *pool,
                                          const dsge_solution_t *solution,
                                          const dsge_options_t *options, dsge_log_t *log)
{
    decomposition_t job = {.solution = solution,
                           .options = options,
                           .cumulative = dk_option_flag(options, "cumulative", false),
                           .lambda = dk_option_number(options, "hp_filter", 0)};
    DK_TRY(dk_select_variables(&job.variables, pool, solution, options, log));
    DK_TRY(read_horizons(&job, log));
    DK_TRY(add_entries(&job, result, pool, log));
    if (dk_result_failed(result)) {
        return DSGE_OK;
    }
    DK_TRY(dk_process_of(&job.process, pool, solution, &job.variables, log));
    DK_TRY(sum_responses(&job, pool, log));
    for (size_t i = 0; i < job.variables.count; i++) {
        for (size_t h = 0; h < job.finite_count; h++) {
            DK_TRY(share_out(&job, h, i, log));
        }
    }
    return job.finite_count < job.horizon_count ? decompose_limit(&job, pool, log) : DSGE_OK;
}

dsge_status_t dsge_variance_decomposition(dsge_result_t **out, const dsge_solution_t *solution,
                                          const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, solution);
    return dk_analyze(out, report_decomposition, solution, options, log);
}
