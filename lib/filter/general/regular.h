/* What the covariance form and the square-root form of a period have in common. */
#ifndef DK_FILTER_GENERAL_REGULAR_H
#define DK_FILTER_GENERAL_REGULAR_H

#include "filter/filter.h"
#include "filter/general/plan.h"

/* Judges the forecast covariance of the series that pin down nothing diffuse, given those that do.
 * `forecast` has room for it twice, and is spoilt. */
dsge_status_t dk_check_regular(const dsge_filter_t *filter, size_t period,
                               const dk_diffuse_plan_t *plan, double *forecast, double *scale,
                               dsge_log_t *log);

dsge_status_t dk_fail_overflow(const dsge_filter_t *filter, size_t period, dsge_log_t *log);

#endif
