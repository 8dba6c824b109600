/* The sampling spread of a VAR's responses, from samples simulated from its own fit. */
#ifndef DK_VAR_BANDS_H
#define DK_VAR_BANDS_H

#include "base/options.h"
#include "base/result.h"
#include "var/fit.h"

/* Fills `irf` (periods x series x shocks). `path` is workspace for series x periods. */
void dk_var_responses(const dk_var_t *var, const dk_selection_t *shocks, size_t periods,
                      double *path, double *irf);

/* Adds `irf_std`, `irf_quantiles` and `irf_draws` beside the result's `irf`. Options: topic `var`.
 */
dsge_status_t dk_var_bands(dsge_result_t *result, dk_pool_t *pool, const dk_var_t *var,
                           const double *sample, const dk_selection_t *shocks,
                           const dsge_options_t *options, dsge_log_t *log);

#endif
