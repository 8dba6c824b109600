#include "evaluate/benchmark.h"

#include <math.h>
#include <string.h>

#include "linalg/dense.h"

typedef struct stretch {
    size_t end, length;
} stretch_t;

/* The latest of the longest runs of complete periods, and the latest run of at least `lags`. */
static void find_stretches(const dk_var_t *var, const double *sample, size_t periods,
                           stretch_t *longest, size_t *latest_end)
{
    *longest = (stretch_t){0, 0};
    for (size_t t = 0, length = 0; t < periods; t++) {
        length = dk_all_finite(sample + t * var->series, var->series) ? length + 1 : 0;
        *longest = length >= longest->length ? (stretch_t){t + 1, length} : *longest;
        *latest_end = length >= var->lags ? t + 1 : *latest_end;
    }
}

static dsge_status_t forecast(dk_var_t *var, dk_pool_t *pool, const double *lags, size_t skipped,
                              size_t horizons, double *mean, double *std, dsge_log_t *log)
{
    const size_t n = var->series;
    const size_t steps = skipped + horizons;
    double *path = dk_pool_matrix(pool, n, var->lags + steps);
    double *variance = dk_pool_matrix(pool, n, steps);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t shock = 0; shock < n; shock++) {
        dk_var_respond(var, shock, steps, path);
        for (size_t i = 0; i < n * steps; i++) {
            variance[i] += path[i] * path[i];
        }
    }
    memcpy(path, lags, n * var->lags * sizeof *path);
    for (size_t t = 0; t < steps; t++) {
        double *now = path + (var->lags + t) * n;
        memcpy(now, var->constant, n * sizeof *now);
        dk_var_add_lags(var, now, var->lags);
        for (size_t i = 0; i < n; i++) {
            variance[i + t * n] += t == 0 ? 0 : variance[i + (t - 1) * n];
            if (t >= skipped) {
                mean[t - skipped + i * horizons] = now[i];
                std[t - skipped + i * horizons] = sqrt(variance[i + t * n]);
            }
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_benchmark_forecast(dk_var_t shape, const double *sample, size_t periods,
                                    size_t horizons, double *mean, double *std, dsge_log_t *log)
{
    const size_t n = shape.series;
    stretch_t fitted;
    size_t start = 0;
    find_stretches(&shape, sample, periods, &fitted, &start);
    if (fitted.length < dk_var_fewest_periods(&shape)) {
        dk_warn(log,
                "the VAR benchmark needs %zu periods in a row with no gap, which some samples "
                "lack, so its scores are NaN; set a later first_origin or fewer lags",
                dk_var_fewest_periods(&shape));
        for (size_t i = 0; i < n * horizons; i++) {
            mean[i] = std[i] = NAN;
        }
        return DSGE_OK;
    }
    if (fitted.length < periods) {
        dk_warn(log, "the data have gaps, so the VAR benchmark is fitted to each sample's longest "
                     "stretch without any, and forecasts from its last complete lags");
    }
    dk_pool_t pool = {0};
    dsge_status_t status = dk_var_allocate(&shape, &pool, fitted.length, log);
    if (status == DSGE_OK) {
        status = dk_var_fit(&shape, sample + (fitted.end - fitted.length) * n, fitted.length, log);
    }
    if (status == DSGE_OK) {
        status = forecast(&shape, &pool, sample + (start - shape.lags) * n, periods - start,
                          horizons, mean, std, log);
    }
    dk_pool_free(&pool);
    return status;
}
