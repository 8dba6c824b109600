/* The public VAR: from a table's columns to responses and bands. */
#include <dsgekit/var.h>
#include <math.h>

#include "analyze/columns.h"
#include "linalg/decompose.h"
#include "linalg/dense.h"
#include "var/bands.h"

typedef struct sample {
    dk_selection_t columns;
    size_t periods;
    dk_date_t first_date;
    double *values; /* series x periods */
} sample_t;

static dsge_status_t take_sample(sample_t *sample, dk_pool_t *pool, const dsge_data_t *data,
                                 const dsge_options_t *options, dsge_log_t *log)
{
    const char **names = dk_column_names(pool, data);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(dk_option_select(&sample->columns, pool, options, "variables", names,
                            dsge_data_columns(data), log));
    size_t first = 0;
    DK_TRY(dk_data_window(data, options, &first, &sample->periods, log));
    const size_t n = sample->columns.count;
    sample->first_date = dk_date_plus(dk_data_first_date(data), (long)first);
    sample->values = dk_pool_matrix(pool, n, sample->periods);
    double *column = DK_NEW(pool, double, sample->periods);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t i = 0; i < n; i++) {
        DK_TRY(dk_copy_whole_column(column, data, sample->columns.names[i], first, sample->periods,
                                    log));
        dk_copy(1, sample->periods, column, 1, sample->values + i, n);
    }
    return DSGE_OK;
}

static dsge_status_t find_largest_root(double *largest, dk_pool_t *pool, const dk_var_t *var,
                                       dsge_log_t *log)
{
    const size_t size = var->series * var->lags;
    double *companion = dk_pool_matrix(pool, size, size);
    double *roots = dk_pool_matrix(pool, size, 2);
    double *work = DK_NEW(pool, double, dk_decompose_work(size));
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    dk_copy(var->series, size, var->coefficients, var->series, companion, size);
    for (size_t i = var->series; i < size; i++) {
        companion[i + (i - var->series) * size] = 1;
    }
    DK_TRY(dk_eigenvalues(size, companion, roots, roots + size, work, log));
    *largest = 0;
    for (size_t i = 0; i < size; i++) {
        *largest = fmax(*largest, hypot(roots[i], roots[size + i]));
    }
    return DSGE_OK;
}

static dsge_status_t report_fit(dsge_result_t *result, dk_pool_t *pool, const dk_var_t *var,
                                const sample_t *sample, dsge_log_t *log)
{
    const size_t n = var->series;
    const dk_axis_t variables = dk_keyed("variable", var->names, n);
    const char *const *dates =
        dk_date_labels(pool, dk_date_plus(sample->first_date, (long)var->lags), var->observations);
    double largest_root = 0;
    DK_TRY(find_largest_root(&largest_root, pool, var, log));
    dk_result_scalar(result, "observations", (double)var->observations);
    dk_result_scalar(result, "largest_root", largest_root);
    double *constant = dk_result_vector(result, "constant", variables);
    double *coefficients =
        dk_result_array(result, "coefficients", 3,
                        (dk_axis_t[]){variables, dk_keyed("lagged", var->names, n),
                                      dk_sequence("lag", NULL, var->lags)});
    double *covariance = dk_result_matrix(result, "covariance", variables, variables);
    double *residuals = dk_result_matrix(
        result, "residuals", dk_sequence("period", dates, var->observations), variables);
    if (dk_result_failed(result)) {
        return DK_FAIL_MEMORY(log);
    }
    dk_copy(n, 1, var->constant, n, constant, n);
    dk_copy(n, n * var->lags, var->coefficients, n, coefficients, n);
    dk_copy(n, n, var->covariance, n, covariance, n);
    dk_transpose(n, var->observations, var->residuals, n, residuals, var->observations);
    return DSGE_OK;
}

static dsge_status_t report_responses(dsge_result_t *result, dk_pool_t *pool, const dk_var_t *var,
                                      const sample_t *sample, const dsge_options_t *options,
                                      dsge_log_t *log)
{
    dk_selection_t shocks;
    DK_TRY(dk_option_select(&shocks, pool, options, "shocks", var->names, var->series, log));
    const size_t periods = dk_option_size(options, "periods", 40);
    double *irf = dk_result_array(result, "irf", 3,
                                  (dk_axis_t[]){dk_sequence("period", NULL, periods),
                                                dk_keyed("variable", var->names, var->series),
                                                dk_keyed("shock", shocks.names, shocks.count)});
    double *path = irf == NULL ? NULL : dk_pool_matrix(pool, var->series, periods);
    if (path == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    dk_var_responses(var, &shocks, periods, path, irf);
    if (!dk_all_finite(irf, dsge_result_size(result, "irf"))) {
        return DK_FAIL(log, DSGE_NOT_FINITE,
                       "the VAR is explosive, and its responses overflow within %zu periods",
                       periods);
    }
    return dk_var_bands(result, pool, var, sample->values, &shocks, options, log);
}

static dsge_status_t run_var(dsge_result_t *result, dk_pool_t *pool, const dsge_data_t *data,
                             const dsge_options_t *options, dsge_log_t *log)
{
    sample_t sample;
    DK_TRY(take_sample(&sample, pool, data, options, log));
    dk_var_t var = {
        .series = sample.columns.count,
        .lags = dk_option_size(options, "lags", 4),
        .has_constant = !dk_option_flag(options, "no_constant", false),
        .names = sample.columns.names,
    };
    if (var.series == 0 || var.lags == 0) {
        return DK_FAIL(log, DSGE_ERROR_OPTION, "a VAR needs at least one series and one lag");
    }
    DK_TRY(dk_var_allocate(&var, pool, sample.periods, log));
    DK_TRY(dk_var_fit(&var, sample.values, sample.periods, log));
    DK_TRY(report_fit(result, pool, &var, &sample, log));
    return report_responses(result, pool, &var, &sample, options, log);
}

dsge_status_t dsge_var(dsge_result_t **out, const dsge_data_t *data, const dsge_options_t *options,
                       dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, data);
    dk_pool_t pool = {0};
    dsge_result_t *result = dk_result_new();
    const dsge_status_t status = run_var(result, &pool, data, options, log);
    dk_pool_free(&pool);
    return dk_result_finish(out, result, status, log);
}
