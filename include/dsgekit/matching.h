/** @file Estimation by matching impulse responses. */
#ifndef DSGEKIT_MATCHING_H
#define DSGEKIT_MATCHING_H

#include <dsgekit/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Chooses the estimated parameters, within their bounds and from their initial values, so that the
 * model's responses come closest to those of `target` (Christiano, Eichenbaum and Evans 2001,
 * equation 4.2). Options: topics `match_responses`, `solve`, `steady`.
 *
 * `target` is a result of dsge_var, or any with `irf` (period, variable, shock). Each response is
 * weighted by the inverse square of `irf_std`, and left out where that is 0; without `irf_std` all
 * count alike. Standard errors come from the spread of `irf_draws`, and are NaN without them.
 *
 * The result has `estimates`, `std_errors`, `at_bound`, `covariance`, `converged` and the group
 * `search`, as from dsge_estimate_ml, and the text `method` is "matching". `distance` is the
 * weighted sum of squares over the `matched` responses. `irf`, `target` and `target_std`
 * (period, variable, shock) are the model's responses and the target's, under the target's names.
 */
DSGE_API dsge_status_t dsge_match_responses(dsge_result_t **out, const dsge_model_t *model,
                                            const dsge_result_t *target,
                                            const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
