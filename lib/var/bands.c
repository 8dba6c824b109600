#include "var/bands.h"

#include <math.h>
#include <string.h>

#include "base/parallel.h"
#include "base/quantiles.h"
#include "base/random.h"
#include "base/statistics.h"
#include "linalg/dense.h"

enum {
    BOOTSTRAP,
    MONTE_CARLO
};
#define MAX_DRAWN_VALUES ((size_t)1 << 27)

typedef struct workspace {
    dk_var_t var;
    double *sample, *path;
} workspace_t;

typedef struct replications {
    const dk_var_t *var;
    const double *sample;
    const dk_selection_t *shocks;
    size_t method, periods, size;
    uint64_t seed;
    workspace_t *workspaces;
    double *draws;     /* size x draws */
    double *residuals; /* those that the bootstrap draws from */
} replications_t;

void dk_var_responses(const dk_var_t *var, const dk_selection_t *shocks, size_t periods,
                      double *path, double *irf)
{
    for (size_t k = 0; k < shocks->count; k++) {
        dk_var_respond(var, shocks->indexes[k], periods, path);
        dk_transpose(var->series, periods, path, var->series, irf + k * var->series * periods,
                     periods);
    }
}

/* A fit with no constant leaves the residuals a mean, which would give the samples a drift. And
 * residuals are smaller than the shocks, by the degrees of freedom that the fit took. */
static void adjust_residuals(const dk_var_t *var, double *adjusted)
{
    const size_t n = var->series;
    const size_t rows = var->observations;
    const double inflation =
        sqrt((double)rows / (double)(rows - n * var->lags - var->has_constant));
    for (size_t i = 0; i < n; i++) {
        double mean = 0;
        for (size_t t = 0; t < rows; t++) {
            mean += var->residuals[i + t * n] / (double)rows;
        }
        for (size_t t = 0; t < rows; t++) {
            adjusted[i + t * n] = inflation * (var->residuals[i + t * n] - mean);
        }
    }
}

/* From the first periods of the data, as in Runkle (1987). */
static void simulate(const replications_t *job, dk_random_t *random, double *sample)
{
    const dk_var_t *var = job->var;
    const size_t n = var->series;
    const size_t rows = var->observations;
    memcpy(sample, job->sample, n * var->lags * sizeof *sample);
    for (size_t t = var->lags; t < var->lags + rows; t++) {
        double *now = sample + t * n;
        memcpy(now, var->constant, n * sizeof *now);
        if (job->method == BOOTSTRAP) {
            dk_axpy(n, 1, job->residuals + n * dk_random_below(random, rows), now);
        }
        for (size_t j = 0; job->method == MONTE_CARLO && j < n; j++) {
            dk_axpy(n, dk_random_normal(random), var->factor + j * n, now);
        }
        dk_var_add_lags(var, now, t);
    }
}

static dsge_status_t replicate(void *context, size_t draw, size_t worker, dsge_log_t *log)
{
    const replications_t *job = context;
    workspace_t *own = &job->workspaces[worker];
    dk_random_t random = dk_random_stream(job->seed, draw);
    simulate(job, &random, own->sample);
    const dsge_status_t status =
        dk_var_fit(&own->var, own->sample, job->var->lags + job->var->observations, log);
    if (status != DSGE_OK) {
        dk_log_prefix(
            log, "in simulated sample %zu for the bands (draws=0 leaves them out): ", draw + 1);
        return status;
    }
    dk_var_responses(&own->var, job->shocks, job->periods, own->path,
                     job->draws + draw * job->size);
    return DSGE_OK;
}

static dsge_status_t run_replications(replications_t *job, dk_pool_t *pool, size_t draws,
                                      const dsge_options_t *options, dsge_log_t *log)
{
    const size_t threads = dk_option_threads(options);
    const size_t length = job->var->lags + job->var->observations;
    job->residuals = dk_pool_matrix(pool, job->var->series, job->var->observations);
    job->workspaces = DK_NEW(pool, workspace_t, threads);
    for (size_t i = 0; !pool->failed && i < threads; i++) {
        job->workspaces[i] =
            (workspace_t){*job->var, dk_pool_matrix(pool, job->var->series, length),
                          dk_pool_matrix(pool, job->var->series, job->periods)};
        DK_TRY(dk_var_allocate(&job->workspaces[i].var, pool, length, log));
    }
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    adjust_residuals(job->var, job->residuals);
    return dk_parallel_for(draws, threads, replicate, job, options, "bands", log);
}

static double standard_deviation(const double *values, size_t count)
{
    double mean = 0;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        mean += values[i] / (double)count;
    }
    for (size_t i = 0; i < count; i++) {
        squares += (values[i] - mean) * (values[i] - mean);
    }
    return sqrt(squares / (double)(count - 1));
}

dsge_status_t dk_var_bands(dsge_result_t *result, dk_pool_t *pool, const dk_var_t *var,
                           const double *sample, const dk_selection_t *shocks,
                           const dsge_options_t *options, dsge_log_t *log)
{
    static const char *const methods[] = {"bootstrap", "monte_carlo"};
    dk_axis_t axes[DK_MAX_RANK];
    dk_result_axes(result, "irf", axes);
    replications_t job = {
        .var = var,
        .sample = sample,
        .shocks = shocks,
        .method = BOOTSTRAP,
        .periods = axes[0].length,
        .size = dsge_result_size(result, "irf"),
        .seed = dk_option_seed(options),
    };
    DK_TRY(dk_option_choice(options, "bands", methods, DK_COUNT(methods), &job.method, log));
    const size_t draws = dk_option_size(options, "draws", 500);
    if (draws == 0) {
        return DSGE_OK;
    }
    if (job.size > MAX_DRAWN_VALUES / draws) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT,
                       "%zu draws of %zu responses are over the limit of %zu values; ask for fewer "
                       "draws, periods or shocks",
                       draws, job.size, MAX_DRAWN_VALUES);
    }
    dk_quantiles_t quantiles;
    DK_TRY(dk_option_quantiles(&quantiles, pool, options, DK_FAN_QUANTILES, log));
    double *deviations = dk_result_array(result, "irf_std", 3, axes);
    axes[3] = quantiles.axis;
    double *edges = dk_result_array(result, "irf_quantiles", 4, axes);
    axes[3] = dk_sequence("draw", NULL, draws);
    job.draws = dk_option_flag(options, "keep_draws", false)
                    ? dk_result_array(result, "irf_draws", 4, axes)
                    : dk_pool_matrix(pool, job.size, draws);
    double *sorted = DK_NEW(pool, double, draws);
    if (dk_result_failed(result)) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(run_replications(&job, pool, draws, options, log));
    for (size_t i = 0; i < job.size; i++) {
        dk_copy(1, draws, job.draws + i, job.size, sorted, 1);
        dk_sort(sorted, draws);
        deviations[i] = standard_deviation(sorted, draws);
        for (size_t q = 0; q < quantiles.axis.length; q++) {
            edges[i + q * job.size] = dk_sorted_quantile(sorted, draws, quantiles.probabilities[q]);
        }
    }
    return DSGE_OK;
}
