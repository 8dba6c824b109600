/** @file Vector autoregressions. */
#ifndef DSGEKIT_VAR_H
#define DSGEKIT_VAR_H

#include <dsgekit/data.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Fits a VAR by least squares, and identifies its shocks recursively in the order of the columns.
 * A missing value is an error. Options: topic `var`.
 *
 * - `irf` (period, variable, shock): responses to one standard deviation, impact first. Shocks are
 *   named after the columns.
 * - `irf_std` with the same axes, and `irf_quantiles` with the further axis `quantile`: their
 *   spread over samples that are simulated from the fitted VAR and fitted again. With `keep_draws`,
 *   `irf_draws` has the further axis `draw`.
 * - `coefficients` (variable, lagged, lag) and `constant` (variable).
 * - `residuals` (period, variable), and their `covariance` (variable, variable), which is divided
 *   by the degrees of freedom.
 * - `observations`, the periods fitted, and `largest_root`, the modulus of the VAR's. */
DSGE_API dsge_status_t dsge_var(dsge_result_t **out, const dsge_data_t *data,
                                const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
