/* The one judge of whether a forecast covariance is singular. */
#ifndef DK_FILTER_SINGULAR_H
#define DK_FILTER_SINGULAR_H

#include "filter/filter.h"
#include "filter/state_space.h"

/* The forecast covariance is singular when a series' variance, given the past and the other series
 * present, is below this share of its `scale`: the largest variance that has gone into its
 * forecasts so far. What is left is then mostly rounding error. No unit enters the test. */
#define DK_SINGULAR_SHARE 1e-13

/* Starts `scale` (by series) from the covariance of the states where a recursion begins. */
void dk_forecast_scale(const dk_state_space_t *space, const double *covariance, double *scale);

/* Replaces `forecast`, the covariance of the `count` series listed in `present`, by its lower
 * Cholesky factor, and raises their `scale` to its diagonal. Otherwise DSGE_SINGULAR_FORECAST,
 * naming the period (from 0) and the series, or DSGE_NOT_FINITE. `work` holds count x count. */
dsge_status_t dk_forecast_factor(const dsge_filter_t *filter, size_t period, size_t count,
                                 const size_t *present, double *forecast, double *scale,
                                 double *work, dsge_log_t *log);

#endif
