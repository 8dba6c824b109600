/* The sampling covariance of estimates from response matching. */
#ifndef DK_MATCHING_SPREAD_H
#define DK_MATCHING_SPREAD_H

#include "estimate/curvature.h"
#include "estimate/objective.h"
#include "matching/target.h"

/* Fills `covariance` (dimension x dimension) from the target's draws. `curvature` is that of minus
 * half the distance at the estimates `point`. */
dsge_status_t dk_matching_covariance(double *covariance, dk_pool_t *pool,
                                     dsge_objective_t *objective, const dk_target_t *target,
                                     const double *point, const dk_curvature_t *curvature,
                                     dsge_log_t *log);

#endif
