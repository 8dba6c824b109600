/* Posterior bands: an analysis at many parameter points, summed up cell by cell. */
#include <dsgekit/analysis.h>
#include <dsgekit/forecast.h>
#include <dsgekit/posterior.h>
#include <dsgekit/smooth.h>
#include <math.h>
#include <string.h>

#include "base/options.h"
#include "base/parallel.h"
#include "base/quantiles.h"
#include "base/statistics.h"
#include "filter/filter.h"
#include "solve/workers.h"

enum {
    MAX_HELD_VALUES = 1 << 28, /* 2 GiB */
    MAX_FOLLOWED = 2
};

typedef enum analysis {
    IRF,
    VARIANCE_DECOMPOSITION,
    SMOOTH,
    FORECAST,
    ANALYSES
} analysis_t;

static const char *const analysis_names[ANALYSES] = {"irf", "variance_decomposition", "smooth",
                                                     "forecast"};

static const char *const followed_names[ANALYSES][MAX_FOLLOWED] = {
    {"irf"}, {"percent"}, {"variables", "shocks"}, {"mean"}};

/* An array of the analysis, at all points. */
typedef struct followed {
    const char *name;
    size_t size;
    double *values; /* points x size */
    double *mean, *quantiles;
} followed_t;

typedef struct bands {
    dk_pool_t pool;
    analysis_t analysis;
    dsge_options_t *inner; /* the options, with no callback */
    const dsge_filter_t *filter;
    dk_points_t points;
    dk_workers_t workers;
    double *sorted; /* points x workers */

    dsge_result_t *first; /* the answer at the first point that has one, which gives the shapes */
    size_t first_row;
    bool *used; /* by point */
    followed_t followed[MAX_FOLLOWED];
    size_t followed_count;
    dk_quantiles_t quantiles;
    const followed_t *current; /* the array whose cells are being summed up */
} bands_t;

static dsge_status_t analyze(dsge_result_t **out, const bands_t *bands, size_t row, size_t worker,
                             dsge_log_t *log)
{
    const dk_worker_t *w = &bands->workers.items[worker];
    DK_TRY(dk_worker_solve(w, &bands->points, row, log));
    switch (bands->analysis) {
    case IRF:
        return dsge_irf(out, w->solution, bands->inner, log);
    case VARIANCE_DECOMPOSITION:
        return dsge_variance_decomposition(out, w->solution, bands->inner, log);
    case SMOOTH:
        return dsge_smooth(out, bands->filter, w->solution, bands->inner, log);
    default:
        return dsge_forecast(out, bands->filter, w->solution, bands->inner, log);
    }
}

static dsge_status_t store(const bands_t *bands, const dsge_result_t *answer, size_t row,
                           dsge_log_t *log)
{
    for (size_t a = 0; a < bands->followed_count; a++) {
        const followed_t *array = &bands->followed[a];
        if (dsge_result_size(answer, array->name) != array->size) {
            return DK_FAIL(log, DSGE_ERROR_DATA, "'%s' has another shape than at point %zu",
                           array->name, bands->first_row + 1);
        }
        const double *values = dsge_result_values(answer, array->name);
        for (size_t cell = 0; cell < array->size; cell++) {
            array->values[row + cell * bands->points.count] = values[cell];
        }
    }
    bands->used[row] = true;
    return DSGE_OK;
}

static dsge_status_t analyze_point(void *context, size_t task, size_t worker, dsge_log_t *log)
{
    const bands_t *bands = context;
    const size_t row = bands->first_row + task;
    dsge_result_t *answer = NULL;
    dsge_status_t status = analyze(&answer, bands, row, worker, log);
    if (status == DSGE_OK) {
        status = store(bands, answer, row, log);
    }
    dsge_result_free(answer);
    if (status == DSGE_OK || dsge_status_is_numerical(status)) {
        return DSGE_OK;
    }
    dk_log_prefix(log, "point %zu: ", row + 1);
    return status;
}

static dsge_status_t find_first(bands_t *bands, const dsge_options_t *options, dsge_log_t *log)
{
    dsge_status_t status = DSGE_OK;
    for (; bands->first_row < bands->points.count; bands->first_row++) {
        DK_TRY(dk_progress(options, "bands", 0, (double)bands->points.count, log));
        status = analyze(&bands->first, bands, bands->first_row, 0, log);
        if (!dsge_status_is_numerical(status)) {
            return status;
        }
    }
    dk_log_prefix(log, "none of the %zu points has an answer; at the last: ", bands->points.count);
    return status;
}

static void add_arrays(dsge_result_t *result, bands_t *bands, followed_t *array)
{
    dk_axis_t axes[DK_MAX_RANK];
    const size_t rank = dk_result_axes(bands->first, array->name, axes);
    axes[rank] = bands->quantiles.axis;
    const char *name = dk_pool_format(&bands->pool, "%s_quantiles", array->name);
    array->values = dk_pool_matrix(&bands->pool, bands->points.count, array->size);
    if (!bands->pool.failed) {
        array->mean = dk_result_array(result, array->name, rank, axes);
        array->quantiles = dk_result_array(result, name, rank + 1, axes);
    }
}

static dsge_status_t follow(dsge_result_t *result, bands_t *bands, dsge_log_t *log)
{
    dk_pool_t *pool = &bands->pool;
    const char *const *names = followed_names[bands->analysis];
    size_t cells = 0;
    for (size_t a = 0; a < MAX_FOLLOWED && names[a] != NULL && !pool->failed; a++) {
        const char *name = names[a];
        followed_t *array = &bands->followed[bands->followed_count++];
        *array = (followed_t){.name = name, .size = dsge_result_size(bands->first, name)};
        cells += array->size;
        if (cells > MAX_HELD_VALUES / bands->points.count) {
            return DK_FAIL(log, DSGE_ERROR_LIMIT,
                           "'%s' at %zu points is over the limit of %d values; ask for fewer "
                           "points, variables or periods",
                           name, bands->points.count, MAX_HELD_VALUES);
        }
        add_arrays(result, bands, array);
    }
    return pool->failed || dk_result_failed(result) ? DK_FAIL_MEMORY(log) : DSGE_OK;
}

/* A cell that is NaN at any point has no bands. */
static dsge_status_t sum_up_cell(void *context, size_t cell, size_t worker, dsge_log_t *log)
{
    (void)log;
    const bands_t *bands = context;
    const followed_t *array = bands->current;
    double *sorted = bands->sorted + worker * bands->points.count;
    size_t count = 0;
    double sum = 0;
    for (size_t row = 0; row < bands->points.count; row++) {
        if (bands->used[row]) {
            sorted[count] = array->values[row + cell * bands->points.count];
            sum += sorted[count++];
        }
    }
    dk_sort(sorted, count);
    array->mean[cell] = sum / (double)count;
    for (size_t q = 0; q < bands->quantiles.axis.length; q++) {
        array->quantiles[cell + q * array->size] =
            isnan(sum) ? NAN : dk_sorted_quantile(sorted, count, bands->quantiles.probabilities[q]);
    }
    return DSGE_OK;
}

static dsge_status_t sum_up(dsge_result_t *result, bands_t *bands, const dsge_options_t *options,
                            dsge_log_t *log)
{
    size_t used = 0;
    size_t first_left_out = 0;
    for (size_t row = bands->points.count; row-- > 0;) {
        used += bands->used[row];
        first_left_out = bands->used[row] ? first_left_out : row;
    }
    if (used < bands->points.count) {
        dk_warn(log, "%zu of %zu points have no answer and are left out, the first being point %zu",
                bands->points.count - used, bands->points.count, first_left_out + 1);
    }
    dk_result_scalar(result, "points_used", (double)used);
    for (size_t a = 0; a < bands->followed_count; a++) {
        bands->current = &bands->followed[a];
        DK_TRY(dk_parallel_for(bands->current->size, bands->workers.count, sum_up_cell, bands,
                               options, "quantiles", log));
    }
    return DSGE_OK;
}

static dsge_status_t read_options(bands_t *bands, const dsge_options_t *options, dsge_log_t *log)
{
    const dsge_filter_t *filter = bands->filter;
    size_t analysis = IRF;
    DK_TRY(dk_option_choice(options, "analysis", analysis_names, ANALYSES, &analysis, log));
    bands->analysis = (analysis_t)analysis;
    if (analysis >= SMOOTH && filter == NULL) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "bands for '%s' need data, but filter is null",
                       analysis_names[analysis]);
    }
    DK_TRY(dk_option_quantiles(&bands->quantiles, &bands->pool, options, DK_FAN_QUANTILES, log));
    DK_TRY(filter != NULL ? dk_filter_solve_options(&bands->inner, filter, options, log)
                          : dk_options_overlay(&bands->inner, options, NULL, log));
    DK_TRY(dsge_options_set_progress(bands->inner, NULL, NULL, log));
    /* The analysis's own standard errors and quantiles are not followed. */
    DK_TRY(dsge_options_set_number(bands->inner, "no_std", 1, log));
    return dsge_options_set_text(bands->inner, "quantiles", "0.5", log);
}

static dsge_status_t make_workers(bands_t *bands, const dsge_model_t *model, dsge_log_t *log)
{
    const size_t count = bands->points.count;
    DK_TRY(dk_workers_create(&bands->workers, model, count, bands->inner, log));
    bands->sorted = dk_pool_matrix(&bands->pool, count, bands->workers.count);
    bands->used = DK_NEW(&bands->pool, bool, count);
    return bands->pool.failed ? DK_FAIL_MEMORY(log) : DSGE_OK;
}

static dsge_status_t compute(dsge_result_t *result, bands_t *bands, const dsge_model_t *model,
                             const dsge_data_t *points, const dsge_options_t *options,
                             dsge_log_t *log)
{
    DK_TRY(read_options(bands, options, log));
    DK_TRY(dk_points_bind(&bands->points, &bands->pool, model, points, log));
    if (bands->points.count == 0) {
        return DK_FAIL(log, DSGE_ERROR_DATA, "the table of points has no rows");
    }
    DK_TRY(make_workers(bands, model, log));
    DK_TRY(find_first(bands, options, log));
    DK_TRY(follow(result, bands, log));
    DK_TRY(dk_parallel_for(bands->points.count - bands->first_row, bands->workers.count,
                           analyze_point, bands, options, "bands", log));
    return sum_up(result, bands, options, log);
}

dsge_status_t dsge_posterior_bands(dsge_result_t **out, const dsge_model_t *model,
                                   const dsge_filter_t *filter, const dsge_data_t *points,
                                   const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    DK_REQUIRE(log, points);
    bands_t bands = {.filter = filter};
    dsge_result_t *result = dk_result_new();
    const dsge_status_t status = compute(result, &bands, model, points, options, log);
    dk_workers_free(&bands.workers);
    dsge_result_free(bands.first);
    dsge_options_free(bands.inner);
    dk_pool_free(&bands.pool);
    return dk_result_finish(out, result, status, log);
}
