/* What a filter handle keeps between calls of dsge_filter_update. */
#ifndef DK_FILTER_GENERAL_ONLINE_H
#define DK_FILTER_GENERAL_ONLINE_H

#include "filter/general/recursion.h"

/* Where a filter stands after some periods. */
typedef struct dk_position {
    size_t periods;
    double loglik; /* the presample left out */
    double *mean;  /* of the states, less the steady state */
    dk_spread_t spread;
} dk_position_t;

typedef struct dk_online dk_online_t;

/* Both take NULL, whose clone is NULL. Whatever changes the start, or a shock's scale in a period
 * of the sample, must free the handle's `online` and set it to NULL. */
void dk_online_free(dk_online_t *online);
dsge_status_t dk_online_clone(dk_online_t **out, const dk_online_t *online, dsge_log_t *log);

/* Keeps a position in `*online`, with the solution that it holds for. */
dsge_status_t dk_online_keep(dk_online_t **online, const dk_position_t *position,
                             const dsge_solution_t *solution, dsge_log_t *log);

/* A filter that moves forward and records only its latest period. */
typedef struct dk_cursor {
    dk_kalman_t kalman;
    dk_position_t position;
    dk_step_t step;
    double *deviations;   /* by series */
    double *earlier_mean; /* of the states before the step */
    double *known;
    double loglik; /* of the step; 0 in the presample */
} dk_cursor_t;

/* Room for any solution; and the whole sample's log-likelihood under one, with no allocation. */
void dk_cursor_allocate(dk_cursor_t *cursor, dk_pool_t *pool, const dsge_filter_t *filter,
                        bool has_unit_root);
dsge_status_t dk_cursor_loglik(dk_cursor_t *cursor, const dsge_solution_t *solution, double *loglik,
                               dsge_log_t *log);

/* Stands before the sample. */
dsge_status_t dk_cursor_start(dk_cursor_t *cursor, dk_pool_t *pool, const dsge_filter_t *filter,
                              const dsge_solution_t *solution, dsge_log_t *log);

/* Stands at the end of the sample. It filters only what the handle has not kept for this solution,
 * and reports progress to `options`. */
dsge_status_t dk_cursor_to_end(dk_cursor_t *cursor, dk_pool_t *pool, const dsge_filter_t *filter,
                               const dsge_solution_t *solution, const dsge_options_t *options,
                               dsge_log_t *log);

/* Filters the next period. Past the sample, nothing is observed. */
dsge_status_t dk_cursor_next(dk_cursor_t *cursor, dsge_log_t *log);

#endif
