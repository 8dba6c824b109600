#include "posterior/draws.h"

#include <dsgekit/posterior.h>
#include <math.h>

#include "base/options.h"

enum {
    DEFAULT_POINTS = 1000
};

static dsge_status_t check_finite(const dk_draws_t *draws, dsge_log_t *log)
{
    for (size_t k = 0; k < draws->dimension * draws->chains; k++) {
        for (size_t t = 0; t < draws->length; t++) {
            if (!isfinite(draws->columns[k][t])) {
                return DK_FAIL(log, DSGE_ERROR_DATA, "draw %zu of '%s' in chain %zu is not finite",
                               t + 1, draws->names[k % draws->dimension], k / draws->dimension + 1);
            }
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_draws_of(dk_draws_t *draws, dk_pool_t *pool, const dsge_result_t *sample,
                          dsge_log_t *log)
{
    dk_axis_t axes[DK_MAX_RANK];
    if (dsge_result_rank(sample, "draws") != 3 || dk_result_axes(sample, "draws", axes) != 3 ||
        axes[1].length == 0 || axes[2].length == 0) {
        return DK_FAIL(log, DSGE_ERROR_DATA,
                       "the result has no array 'draws' with the axes draw, parameter and chain");
    }
    *draws = (dk_draws_t){axes[0].length, axes[1].length, axes[2].length, axes[1].labels, NULL};
    if (draws->names == NULL) {
        const char **names = DK_NEW(pool, const char *, draws->dimension);
        for (size_t i = 0; i < draws->dimension && !pool->failed; i++) {
            names[i] = dk_pool_format(pool, "%zu", i + 1);
        }
        draws->names = names;
    }
    draws->columns = DK_NEW(pool, const double *, draws->dimension * draws->chains);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    const double *values = dsge_result_values(sample, "draws");
    for (size_t k = 0; k < draws->dimension * draws->chains; k++) {
        draws->columns[k] = values + k * draws->length;
    }
    return check_finite(draws, log);
}

void dk_draws_point(const dk_draws_t *draws, size_t index, double *point)
{
    const double *const *columns = draws->columns + index / draws->length * draws->dimension;
    for (size_t i = 0; i < draws->dimension; i++) {
        point[i] = columns[i][index % draws->length];
    }
}

static dsge_status_t thin(dsge_data_t **out, dk_pool_t *pool, const dsge_result_t *sample,
                          size_t most, dsge_log_t *log)
{
    dk_draws_t draws;
    DK_TRY(dk_draws_of(&draws, pool, sample, log));
    const size_t total = draws.length * draws.chains;
    if (total == 0) {
        return DK_FAIL(log, DSGE_ERROR_DATA, "the result has no draws");
    }
    const size_t rows = total < most ? total : most;
    double *table = dk_pool_matrix(pool, rows, draws.dimension);
    double *point = DK_NEW(pool, double, draws.dimension);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t row = 0; row < rows; row++) {
        dk_draws_point(&draws, (size_t)((uint64_t)(row + 1) * total / rows) - 1, point);
        for (size_t i = 0; i < draws.dimension; i++) {
            table[row + i * rows] = point[i];
        }
    }
    return dsge_data_create(out, table, rows * draws.dimension, draws.names, draws.dimension, NULL,
                            log);
}

dsge_status_t dsge_posterior_points(dsge_data_t **out, const dsge_result_t *sample,
                                    const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, sample);
    dk_pool_t pool = {0};
    const dsge_status_t status =
        thin(out, &pool, sample, dk_option_size(options, "max_points", DEFAULT_POINTS), log);
    dk_pool_free(&pool);
    return status;
}
