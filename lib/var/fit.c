#include "var/fit.h"

#include <math.h>
#include <string.h>

#include "linalg/decompose.h"
#include "linalg/dense.h"

enum {
    MAX_REGRESSORS = 2000
};

/* Regressors are scaled to unit length first, so neither depends on units. */
static const double collinear = 1e-12;
static const double exact_fit = 1e-20;

size_t dk_var_fewest_periods(const dk_var_t *var)
{
    return var->lags + var->series * var->lags + var->has_constant + var->series;
}

dsge_status_t dk_var_allocate(dk_var_t *var, dk_pool_t *pool, size_t periods, dsge_log_t *log)
{
    const size_t n = var->series;
    const size_t width = n * var->lags;
    if (width > MAX_REGRESSORS) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT,
                       "a VAR of %zu series and %zu lags is over the limit of %d regressors", n,
                       var->lags, MAX_REGRESSORS);
    }
    var->coefficients = dk_pool_matrix(pool, n, width);
    var->constant = DK_NEW(pool, double, n);
    var->residuals = dk_pool_matrix(pool, n, periods);
    var->covariance = dk_pool_matrix(pool, n, n);
    var->factor = dk_pool_matrix(pool, n, n);
    var->regressors = dk_pool_matrix(pool, periods, width);
    var->targets = dk_pool_matrix(pool, periods, n);
    var->means = DK_NEW(pool, double, width + n);
    var->scales = DK_NEW(pool, double, width + n);
    var->work = DK_NEW(pool, double, dk_decompose_work(periods));
    return pool->failed ? DK_FAIL_MEMORY(log) : DSGE_OK;
}

void dk_var_add_lags(const dk_var_t *var, double *now, size_t history)
{
    const size_t n = var->series;
    for (size_t lag = 1; lag <= var->lags && lag <= history; lag++) {
        dk_gemv(DK_AS_IS, n, n, 1, var->coefficients + (lag - 1) * n * n, n, now - lag * n, 1, now);
    }
}

void dk_var_respond(const dk_var_t *var, size_t shock, size_t periods, double *path)
{
    const size_t n = var->series;
    memset(path, 0, n * periods * sizeof *path);
    memcpy(path, var->factor + shock * n, n * sizeof *path);
    for (size_t t = 1; t < periods; t++) {
        dk_var_add_lags(var, path + t * n, t);
    }
}

/* Series in levels are nearly collinear with the constant; taking their means out spares that. */
static void standardise(dk_var_t *var, size_t index, const double *first, double *column)
{
    const size_t rows = var->observations;
    double mean = 0;
    for (size_t t = 0; t < rows; t++) {
        column[t] = first[t * var->series];
        mean += var->has_constant ? column[t] / (double)rows : 0;
    }
    const double size = dk_max_abs(column, rows);
    for (size_t t = 0; t < rows; t++) {
        column[t] -= mean;
    }
    const double length = sqrt(dk_dot(rows, column, column));
    const bool varies = length > collinear * size;
    for (size_t t = 0; t < rows; t++) {
        column[t] = varies ? column[t] / length : 0;
    }
    var->means[index] = mean;
    var->scales[index] = varies ? length : 0;
}

static dsge_status_t regress(dk_var_t *var, const double *sample, dsge_log_t *log)
{
    const size_t n = var->series;
    const size_t rows = var->observations;
    const size_t width = n * var->lags;
    for (size_t j = 0; j < width; j++) {
        standardise(var, j, sample + (var->lags - 1 - j / n) * n + j % n,
                    var->regressors + j * rows);
    }
    for (size_t i = 0; i < n; i++) {
        standardise(var, width + i, sample + var->lags * n + i, var->targets + i * rows);
        if (!isfinite(var->scales[width + i]) || var->scales[width + i] == 0) {
            return DK_FAIL(log, DSGE_SINGULAR_FORECAST,
                           "the series '%s' is constant, or too large to square", var->names[i]);
        }
    }
    size_t rank = 0;
    DK_TRY(dk_least_squares(rows, width, n, var->regressors, var->targets, collinear, &rank,
                            var->work, log));
    if (rank < width) {
        return DK_FAIL(log, DSGE_SINGULAR_FORECAST,
                       "the VAR's %zu lagged series are collinear, with rank %zu; leave out one "
                       "that is a trend or a combination of the others",
                       width, rank);
    }
    for (size_t i = 0; i < n; i++) {
        var->constant[i] = var->means[width + i];
        for (size_t j = 0; j < width; j++) {
            const double slope =
                var->targets[j + i * rows] * var->scales[width + i] / var->scales[j];
            var->coefficients[i + j * n] = slope;
            var->constant[i] -= slope * var->means[j];
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_var_fit(dk_var_t *var, const double *sample, size_t periods, dsge_log_t *log)
{
    const size_t n = var->series;
    if (periods < dk_var_fewest_periods(var)) {
        return DK_FAIL(log, DSGE_ERROR_DATA,
                       "a VAR of %zu series and %zu lags needs %zu periods, but there are %zu", n,
                       var->lags, dk_var_fewest_periods(var), periods);
    }
    const size_t rows = var->observations = periods - var->lags;
    DK_TRY(regress(var, sample, log));
    for (size_t t = 0; t < rows; t++) {
        const double *now = sample + (t + var->lags) * n;
        double *residual = var->residuals + t * n;
        for (size_t i = 0; i < n; i++) {
            residual[i] = now[i] - var->constant[i];
        }
        for (size_t lag = 1; lag <= var->lags; lag++) {
            dk_gemv(DK_AS_IS, n, n, -1, var->coefficients + (lag - 1) * n * n, n, now - lag * n, 1,
                    residual);
        }
    }
    const double freedom = (double)(rows - n * var->lags - var->has_constant);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, n, n, rows, 1 / freedom, var->residuals, n, var->residuals, n,
            0, var->covariance, n);
    dk_copy(n, n, var->covariance, n, var->factor, n);
    const bool is_semidefinite = dk_cholesky_semidefinite(n, var->factor, n);
    for (size_t i = 0; i < n; i++) {
        const double unexplained = var->factor[i + i * n] / var->scales[n * var->lags + i];
        if (!is_semidefinite || !(unexplained * unexplained * freedom > exact_fit)) {
            return DK_FAIL(log, DSGE_SINGULAR_FORECAST,
                           "the series '%s' has no shock of its own: the lags and the series "
                           "before it fit it exactly",
                           var->names[i]);
        }
    }
    return DSGE_OK;
}
