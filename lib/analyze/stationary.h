/* The stationary part of a process with unit roots, with or without the HP filter. */
#ifndef DK_ANALYZE_STATIONARY_H
#define DK_ANALYZE_STATIONARY_H

#include "analyze/process.h"

/* Changes the basis of the states so that those with unit roots come first. Sets `*stationary` to
 * say of each variable whether it is free of them: after the HP filter if `lambda` is above 0. */
dsge_status_t dk_separate_unit_roots(dk_process_t *process, const bool **stationary,
                                     dk_pool_t *pool, const dsge_solution_t *solution,
                                     double lambda, dsge_log_t *log);

/* Takes such a process to a stable one, in which the stationary variables, or their HP cycles,
 * have the same second moments. The other variables mean nothing in it. */
dsge_status_t dk_make_stable(dk_process_t *process, dk_pool_t *pool, double lambda,
                             dsge_log_t *log);

#endif
