#include "solve/workers.h"

#include "base/options.h"
#include <stdlib.h>

dsge_status_t dk_workers_create(dk_workers_t *out, const dsge_model_t *model, size_t points,
                                const dsge_options_t *options, dsge_log_t *log)
{
    const size_t count = dk_smaller(dk_option_threads(options), points);
    out->items = calloc(count + 1, sizeof *out->items);
    if (out->items == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    out->count = count;
    for (size_t i = 0; i < count; i++) {
        DK_TRY(dsge_model_clone(&out->items[i].model, model, log));
        DK_TRY(dsge_solution_create(&out->items[i].solution, model, options, log));
    }
    return DSGE_OK;
}

void dk_workers_free(dk_workers_t *workers)
{
    for (size_t i = 0; i < workers->count; i++) {
        dsge_solution_free(workers->items[i].solution);
        dsge_model_free(workers->items[i].model);
    }
    free(workers->items);
    *workers = (dk_workers_t){0};
}

dsge_status_t dk_worker_solve(const dk_worker_t *worker, const dk_points_t *points, size_t row,
                              dsge_log_t *log)
{
    DK_TRY(dk_points_apply(points, row, worker->model, log));
    return dsge_solve(worker->solution, worker->model, log);
}
