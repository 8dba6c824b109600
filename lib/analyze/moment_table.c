#include "analyze/moment_table.h"

#include <math.h>

enum {
    DEFAULT_LAGS = 5
};

bool dk_moment_table_add(dk_moment_table_t *table, dsge_result_t *result,
                         const dk_selection_t *variables, const dsge_options_t *options)
{
    *table = (dk_moment_table_t){.variables = variables->count,
                                 .lags = dk_option_size(options, "ar", DEFAULT_LAGS)};
    const dk_axis_t variable = dk_keyed("variable", variables->names, variables->count);
    const dk_axis_t lag = dk_sequence("lag", NULL, table->lags);
    table->mean = dk_result_vector(result, "mean", variable);
    table->std = dk_result_vector(result, "std", variable);
    table->variance = dk_result_vector(result, "variance", variable);
    table->covariance = dk_result_matrix(result, "covariance", variable, variable);
    table->correlation = dk_result_matrix(result, "correlation", variable, variable);
    table->own_lags = dk_result_matrix(result, "autocorrelation", lag, variable);
    if (dk_option_flag(options, "cross_correlation", false)) {
        const dk_axis_t axes[] = {lag, dk_keyed("lagged", variables->names, variables->count),
                                  variable};
        table->cross_lags = dk_result_array(result, "cross_correlation", DK_COUNT(axes), axes);
    }
    return !dk_result_failed(result);
}

static double correlate(double covariance, double first_std, double second_std)
{
    if (!(first_std > 0 && second_std > 0)) {
        return NAN;
    }
    return fmin(fmax(covariance / first_std / second_std, -1), 1);
}

static void correlate_lags(double *covariances, size_t lags, double first_std, double second_std)
{
    for (size_t lag = 0; lag < lags; lag++) {
        covariances[lag] = correlate(covariances[lag], first_std, second_std);
    }
}

static void finish_pair(dk_moment_table_t *table, size_t i, size_t j)
{
    const size_t at = i + j * table->variables;
    const double *std = table->std;
    if (!(std[i] > 0 && std[j] > 0)) {
        table->covariance[at] = std[i] * std[j]; /* zero or NaN */
    }
    table->correlation[at] =
        i == j && std[i] > 0
            ? 1
            : correlate(table->covariance[at], std[i < j ? i : j], std[i < j ? j : i]);
    if (table->cross_lags != NULL) {
        correlate_lags(table->cross_lags + at * table->lags, table->lags, std[i], std[j]);
    }
}

dsge_status_t dk_moment_table_finish(dk_moment_table_t *table, const dk_selection_t *variables,
                                     const bool *stationary, dsge_log_t *log)
{
    const size_t n = table->variables;
    for (size_t i = 0; i < n; i++) {
        table->variance[i] = table->covariance[i + i * n];
        if (stationary != NULL && !stationary[i]) {
            table->mean[i] = table->variance[i] = NAN;
        } else if (!isfinite(table->variance[i])) {
            return DK_FAIL(log, DSGE_NOT_FINITE, "the variance of '%s' overflows",
                           variables->names[i]);
        }
        table->std[i] = sqrt(table->variance[i]);
        correlate_lags(table->own_lags + i * table->lags, table->lags, table->std[i],
                       table->std[i]);
    }
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++) {
            finish_pair(table, i, j);
        }
    }
    return DSGE_OK;
}
