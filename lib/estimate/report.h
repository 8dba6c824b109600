/* The entries that all kinds of point estimates have in common. */
#ifndef DK_ESTIMATE_REPORT_H
#define DK_ESTIMATE_REPORT_H

#include "base/result.h"
#include "estimate/curvature.h"
#include "estimate/maximize.h"

/* `estimates`, `std_errors`, `at_bound` and `covariance`, which is given. */
void dk_report_estimates(dsge_result_t *result, dk_axis_t parameters, const double *point,
                         const double *covariance, const int *at_bound);

/* `converged`, and the group `search`. */
void dk_report_search(dsge_result_t *result, dk_axis_t parameters, const dk_optimum_t *optimum);

#endif
