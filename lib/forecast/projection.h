/* A solution's path under given shocks, and the reverse: how one value responds to them all. */
#ifndef DK_FORECAST_PROJECTION_H
#define DK_FORECAST_PROJECTION_H

#include "solve/solution.h"

typedef struct dk_projection {
    const dsge_solution_t *solution;
    double *forward; /* as dk_solution_forward gives it; NULL if nothing is announced */
    double *states, *ahead, *next;
} dk_projection_t;

dsge_status_t dk_projection_open(dk_projection_t *projection, dk_pool_t *pool,
                                 const dsge_solution_t *solution, bool with_announcements,
                                 dsge_log_t *log);

/* `count` elements of the exogenous vector from `first`, over `periods`; after those they are 0. */
typedef struct dk_impulses {
    size_t first, count, periods;
    const double *values; /* count x periods */
    bool announced;       /* all are known in the first period */
} dk_impulses_t;

/* Fills `path` (variables x periods) with deviations, from earlier `states` that may be NULL. */
void dk_project(const dk_projection_t *projection, const double *states,
                const dk_impulses_t *impulses, size_t periods, double *path);

/* Fills `responses` (shocks x periods) with the effect of each shock in each period on `variable`
 * in `period`, which is below `periods`. `work` holds variables x periods. */
void dk_project_back(const dk_projection_t *projection, size_t variable, size_t period,
                     bool announced, size_t periods, double *responses, double *work);

#endif
