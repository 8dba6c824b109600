/* The solver's verdict at many parameter points. */
#include <dsgekit/analysis.h>
#include <string.h>

#include "analyze/columns.h"
#include "analyze/grid.h"
#include "base/options.h"
#include "base/parallel.h"
#include "base/result.h"
#include "solve/workers.h"

typedef struct map {
    dk_pool_t pool;
    dk_points_t points;
    dk_workers_t workers;
    double *status, *unique; /* by point */
} map_t;

/* A verdict needs no explanation, so only a real error is run again for its message. */
static dsge_status_t judge_point(void *context, size_t point, size_t worker, dsge_log_t *log)
{
    const map_t *map = context;
    const dk_worker_t *own = &map->workers.items[worker];
    const dsge_status_t status = dk_worker_solve(own, &map->points, point, NULL);
    if (status != DSGE_OK && !dsge_status_is_numerical(status)) {
        dk_log_error(log, "%s", dsge_status_name(status));
        (void)dk_worker_solve(own, &map->points, point, log);
        dk_log_prefix(log, "point %zu: ", point + 1);
        return status;
    }
    map->status[point] = status;
    map->unique[point] = status == DSGE_OK;
    return DSGE_OK;
}

static void count_verdicts(dsge_result_t *result, const map_t *map)
{
    enum {
        VERDICTS = 2 + DSGE_INFEASIBLE - DSGE_INDETERMINATE
    };
    const char *names[VERDICTS];
    double counts[VERDICTS];
    size_t found = 0;
    for (int k = 0; k < VERDICTS; k++) {
        const dsge_status_t verdict =
            k == 0 ? DSGE_OK : (dsge_status_t)(DSGE_INDETERMINATE + k - 1);
        names[found] = k == 0 ? "unique" : dsge_status_name(verdict);
        counts[found] = 0;
        for (size_t i = 0; i < map->points.count; i++) {
            counts[found] += map->status[i] == verdict;
        }
        found += counts[found] > 0;
    }
    double *values = dk_result_vector(result, "counts", dk_keyed("verdict", names, found));
    if (values != NULL) {
        memcpy(values, counts, found * sizeof *counts);
    }
}

static dsge_status_t report_map(dsge_result_t *result, map_t *map, const dsge_model_t *model,
                                const dsge_data_t *table, const dsge_options_t *options,
                                dsge_log_t *log)
{
    DK_TRY(dk_points_bind(&map->points, &map->pool, model, table, log));
    const char **names = dk_column_names(&map->pool, table);
    if (map->pool.failed) {
        return DK_FAIL_MEMORY(log);
    }
    const size_t count = map->points.count;
    DK_TRY(dk_workers_create(&map->workers, model, count, options, log));
    const dk_axis_t point = dk_sequence("point", NULL, count);
    double *values =
        dk_result_matrix(result, "points", point, dk_keyed("parameter", names, map->points.width));
    map->unique = dk_result_vector(result, "unique", point);
    map->status = dk_result_vector(result, "status", point);
    if (dk_result_failed(result)) {
        return DSGE_OK;
    }
    for (size_t j = 0; j < map->points.width; j++) {
        memcpy(values + j * count, map->points.columns[j], count * sizeof *values);
    }
    DK_TRY(
        dk_parallel_for(count, map->workers.count, judge_point, map, options, "determinacy", log));
    count_verdicts(result, map);
    return DSGE_OK;
}

dsge_status_t dsge_determinacy_map(dsge_result_t **out, const dsge_model_t *model,
                                   const dsge_data_t *points, const dsge_options_t *options,
                                   dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    size_t range_count = 0;
    const char *const *ranges = dk_option_names(options, "grid", &range_count);
    if ((points != NULL) == (range_count > 0)) {
        return DK_FAIL(log, DSGE_ERROR_OPTION,
                       "a determinacy map needs either a table of points or the option 'grid'");
    }
    dsge_data_t *grid = NULL;
    if (points == NULL) {
        DK_TRY(dk_grid_points(&grid, ranges, range_count, log));
    }
    map_t map = {0};
    dsge_result_t *result = dk_result_new();
    const dsge_status_t status =
        report_map(result, &map, model, points != NULL ? points : grid, options, log);
    dk_workers_free(&map.workers);
    dk_pool_free(&map.pool);
    dsge_data_free(grid);
    return dk_result_finish(out, result, status, log);
}
