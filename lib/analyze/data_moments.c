#include "analyze/data_moments.h"

#include <dsgekit/analysis.h>
#include <float.h>
#include <math.h>

#include "analyze/columns.h"
#include "analyze/hp_filter.h"
#include "analyze/moment_table.h"
#include "data/data.h"
#include "linalg/dense.h"

enum {
    FEWEST_PERIODS = 3
};

/* A series that moves by less than this share of its level is a constant with rounding errors. */
#define ROUNDING (16 * DBL_EPSILON)

/* Takes the mean out and returns it. The second pass removes the rounding of the first. */
static double centre(double *series, size_t periods)
{
    double mean = 0;
    for (int pass = 0; pass < 2; pass++) {
        double shift = 0;
        for (size_t t = 0; t < periods; t++) {
            shift += series[t] / (double)periods;
        }
        for (size_t t = 0; t < periods; t++) {
            series[t] -= shift;
        }
        mean += shift;
    }
    return mean;
}

static void flatten_if_constant(double *series, size_t periods, double level)
{
    const bool constant = dk_max_abs(series, periods) <= ROUNDING * level;
    for (size_t t = 0; t < periods && constant; t++) {
        series[t] = 0;
    }
}

/* Of `now` at t with `before` at t - lag, both centred. */
static double covariance_at(const double *now, const double *before, size_t periods, size_t lag)
{
    return lag < periods ? dk_dot(periods - lag, now + lag, before) / (double)periods : 0;
}

static dsge_status_t fill_covariances(dk_moment_table_t *table, const double *series,
                                      size_t periods, const dsge_options_t *options,
                                      dsge_log_t *log)
{
    const size_t n = table->variables;
    for (size_t i = 0; i < n; i++) {
        DK_TRY(dk_progress(options, "sample moments", (double)i, (double)n, log));
        const double *now = series + i * periods;
        for (size_t j = 0; j <= i; j++) {
            table->covariance[i + j * n] = table->covariance[j + i * n] =
                covariance_at(now, series + j * periods, periods, 0);
        }
        for (size_t lag = 0; lag < table->lags; lag++) {
            table->own_lags[lag + i * table->lags] = covariance_at(now, now, periods, lag + 1);
            for (size_t j = 0; j < n && table->cross_lags != NULL; j++) {
                table->cross_lags[lag + table->lags * (j + i * n)] =
                    covariance_at(now, series + j * periods, periods, lag + 1);
            }
        }
    }
    return DSGE_OK;
}

static void describe_shape(const double *series, size_t periods, double std, double *skewness,
                           double *kurtosis)
{
    double cubes = 0;
    double fourths = 0;
    for (size_t t = 0; t < periods; t++) {
        const double z = std > 0 ? series[t] / std : NAN;
        cubes += z * z * z;
        fourths += z * z * z * z;
    }
    *skewness = cubes / (double)periods;
    *kurtosis = fourths / (double)periods - 3;
}

dsge_status_t dk_report_sample_moments(dsge_result_t *result, dk_pool_t *pool, const double *series,
                                       size_t periods, const dk_selection_t *variables,
                                       const dsge_options_t *options, dsge_log_t *log)
{
    if (periods < FEWEST_PERIODS) {
        return DK_FAIL(log, DSGE_ERROR_DATA, "sample moments need %d periods or more, not %zu",
                       FEWEST_PERIODS, periods);
    }
    dk_moment_table_t table;
    dk_moment_table_add(&table, result, variables, options);
    const dk_axis_t variable = dk_keyed("variable", variables->names, variables->count);
    double *skewness = dk_result_vector(result, "skewness", variable);
    double *kurtosis = dk_result_vector(result, "kurtosis", variable);
    if (dk_result_failed(result)) {
        return DSGE_OK;
    }
    double *centred = dk_pool_copy(pool, series, periods * variables->count, sizeof(double));
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t i = 0; i < variables->count; i++) {
        table.mean[i] = centre(centred + i * periods, periods);
    }
    const double lambda = dk_option_number(options, "hp_filter", 0);
    if (lambda > 0) {
        DK_TRY(dk_hp_filter_sample(centred, periods, variables->count, pool, lambda, log));
    }
    for (size_t i = 0; i < variables->count; i++) {
        flatten_if_constant(centred + i * periods, periods,
                            dk_max_abs(series + i * periods, periods));
    }
    DK_TRY(fill_covariances(&table, centred, periods, options, log));
    DK_TRY(dk_moment_table_finish(&table, variables, NULL, log));
    for (size_t i = 0; i < variables->count; i++) {
        describe_shape(centred + i * periods, periods, table.std[i], &skewness[i], &kurtosis[i]);
    }
    return DSGE_OK;
}

static dsge_status_t report_columns(dsge_result_t *result, dk_pool_t *pool, const dsge_data_t *data,
                                    const dsge_options_t *options, dsge_log_t *log)
{
    dk_selection_t columns;
    size_t first = 0;
    size_t periods = 0;
    DK_TRY(dk_data_window(data, options, &first, &periods, log));
    const char **names = dk_column_names(pool, data);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(dk_option_select(&columns, pool, options, "variables", names, dsge_data_columns(data),
                            log));
    double *series = dk_pool_matrix(pool, periods, columns.count);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t i = 0; i < columns.count; i++) {
        DK_TRY(dk_copy_whole_column(series + i * periods, data, columns.names[i], first, periods,
                                    log));
    }
    return dk_report_sample_moments(result, pool, series, periods, &columns, options, log);
}

dsge_status_t dsge_data_moments(dsge_result_t **out, const dsge_data_t *data,
                                const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, data);
    dk_pool_t pool = {0};
    dsge_result_t *result = dk_result_new();
    const dsge_status_t status = report_columns(result, &pool, data, options, log);
    dk_pool_free(&pool);
    return dk_result_finish(out, result, status, log);
}
