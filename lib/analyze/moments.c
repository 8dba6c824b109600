/* A model's unconditional moments. */
#include <dsgekit/analysis.h>

#include "analyze/dynamics.h"
#include "analyze/moment_table.h"
#include "analyze/stationary.h"
#include "linalg/dense.h"

static void fill_covariance(dk_moment_table_t *table, const dk_process_t *process,
                            const dk_second_moments_t *moments)
{
    const size_t rows = process->variables;
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, rows, rows, moments->root.rank, 1, moments->loadings, rows,
            moments->loadings, rows, 0, table->covariance, rows);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, rows, rows, process->shocks, 1, process->d, rows, process->d,
            rows, 1, table->covariance, rows);
    dk_symmetrize(rows, table->covariance);
    for (size_t i = 0; i < rows; i++) {
        table->covariance[i + i * rows] = moments->variances[i];
    }
}

/* `ahead` (states x variables) is the covariance of x(t-1) with the lagged variables, and
 * `loadings` is c'. */
static void fill_lag(dk_moment_table_t *table, size_t lag, size_t n, const double *loadings,
                     const double *ahead)
{
    const size_t rows = table->variables;
    for (size_t i = 0; i < rows; i++) {
        table->own_lags[lag + i * table->lags] = dk_dot(n, loadings + i * n, ahead + i * n);
        for (size_t j = 0; j < rows && table->cross_lags != NULL; j++) {
            table->cross_lags[lag + table->lags * (j + i * rows)] =
                dk_dot(n, loadings + i * n, ahead + j * n);
        }
    }
}

static dsge_status_t fill_lags(dk_moment_table_t *table, dk_pool_t *pool,
                               const dk_process_t *process, const dk_second_moments_t *moments,
                               const dsge_options_t *options, dsge_log_t *log)
{
    const size_t n = process->states;
    const size_t rows = process->variables;
    double *loadings = dk_pool_matrix(pool, n, rows);
    double *ahead = dk_pool_matrix(pool, n, rows);
    double *before = dk_pool_matrix(pool, n, rows);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    dk_transpose(rows, n, process->c, rows, loadings, n);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, n, rows, moments->root.rank, 1, moments->root.z, n,
            moments->loadings, rows, 0, before, n);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, n, rows, process->shocks, 1, process->b, n, process->d, rows,
            0, ahead, n);
    for (size_t lag = 0; lag < table->lags; lag++) {
        DK_TRY(dk_progress(options, "autocorrelations", (double)lag, (double)table->lags, log));
        dk_gemm(DK_AS_IS, DK_AS_IS, n, rows, n, 1, process->a, n, before, n, lag == 0 ? 1 : 0,
                ahead, n);
        fill_lag(table, lag, n, loadings, ahead);
        dk_copy(n, rows, ahead, n, before, n);
    }
    return DSGE_OK;
}

static dsge_status_t report_moments(dsge_result_t *result, dk_pool_t *pool,
                                    const dsge_solution_t *solution, const dsge_options_t *options,
                                    dsge_log_t *log)
{
    dk_selection_t variables;
    dk_moment_table_t table;
    DK_TRY(dk_select_variables(&variables, pool, solution, options, log));
    if (!dk_moment_table_add(&table, result, &variables, options)) {
        return DSGE_OK;
    }
    const double lambda = dk_option_number(options, "hp_filter", 0);
    dk_process_t process;
    const bool *stationary = NULL;
    dk_second_moments_t moments;
    DK_TRY(dk_process_of(&process, pool, solution, &variables, log));
    DK_TRY(dk_separate_unit_roots(&process, &stationary, pool, solution, lambda, log));
    DK_TRY(dk_make_stable(&process, pool, lambda, log));
    DK_TRY(dk_process_moments(&moments, pool, &process, log));

    for (size_t i = 0; i < variables.count; i++) {
        table.mean[i] = solution->system.steady_state[variables.indexes[i]];
    }
    fill_covariance(&table, &process, &moments);
    DK_TRY(fill_lags(&table, pool, &process, &moments, options, log));
    return dk_moment_table_finish(&table, &variables, stationary, log);
}

dsge_status_t dsge_moments(dsge_result_t **out, const dsge_solution_t *solution,
                           const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, solution);
    return dk_analyze(out, report_moments, solution, options, log);
}
