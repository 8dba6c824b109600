/* A model and a solution for each thread, to solve at the rows of a table of points. */
#ifndef DK_SOLVE_WORKERS_H
#define DK_SOLVE_WORKERS_H

#include "solve/solution.h"

typedef struct dk_worker {
    dsge_model_t *model;
    dsge_solution_t *solution;
} dk_worker_t;

/* Start from {0}, and free it even after a failure. */
typedef struct dk_workers {
    size_t count;
    dk_worker_t *items;
} dk_workers_t;

/* One for each of the `threads` in `options`, but no more than there are points. */
dsge_status_t dk_workers_create(dk_workers_t *out, const dsge_model_t *model, size_t points,
                                const dsge_options_t *options, dsge_log_t *log);
void dk_workers_free(dk_workers_t *workers);

dsge_status_t dk_worker_solve(const dk_worker_t *worker, const dk_points_t *points, size_t row,
                              dsge_log_t *log);

#endif
