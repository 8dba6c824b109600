/** @file Sampling from the posterior, and using the draws. */
#ifndef DSGEKIT_POSTERIOR_H
#define DSGEKIT_POSTERIOR_H

#include <dsgekit/objective.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Finds the posterior mode, tunes a sampler and draws from the posterior. Options: topic `sample`.
 * Under SMC a chain is a population of particles, independent of the others. The result has:
 * - all that dsge_summarize_draws gives;
 * - `log_marginal_density` and `log_marginal_density_se` (method), over `modified_harmonic_mean`
 *   and, where they apply, `smc` and `laplace`;
 * - the text `method`, and `complete`, which is 1 or 0;
 * - `draws` (draw, parameter, chain) and `logposterior` (draw, chain);
 * - by chain: `acceptance`, `step_size` and `evaluations`; for NUTS the trajectories that ended
 *   in `divergences`, `boundary_hits` (a point with no likelihood) and `max_depth_hits`; for SMC
 *   `stages`;
 * - the group `run`, which dsge_sample_merge reads.
 *
 * Unlike other calls, this one may set `*out` when it fails. If it is cancelled once sampling has
 * begun, it returns DSGE_CANCELLED and a result that the caller must free: `complete` is 0, the
 * draws are those that every chain has (perhaps none), and the marginal densities
 * that come from draws are NaN. */
DSGE_API dsge_status_t dsge_sample(dsge_result_t **out, const dsge_objective_t *objective,
                                   const dsge_options_t *options, dsge_log_t *log);

/** Joins `count` results of dsge_sample that were run with the option `chain`, in any order, into
 * exactly the result that one call for those chains gives. They may have been stored and rebuilt.
 * Chains that are incomplete, repeated, or from other models, data or settings give
 * DSGE_ERROR_DATA. Options: topic `sample_merge`. */
DSGE_API dsge_status_t dsge_sample_merge(dsge_result_t **out, const dsge_result_t *const *parts,
                                         size_t count, const dsge_options_t *options,
                                         dsge_log_t *log);

/** Sums up the array `draws` (draw, parameter, chain) of any result, whatever sampler made it, and
 * warns if the chains have not converged. By parameter: `posterior_mean`, `posterior_sd`,
 * `posterior_median`, `hpd_lower`, `hpd_upper`, `mcse` (the mean's Monte Carlo error), `ess`
 * (bulk), `ess_tail` and `rhat` (rank-normalised, split). Also `posterior_covariance` (parameter,
 * parameter) and `hpd_level`. What too few draws cannot give is NaN. Options: topic
 * `summarize_draws`. */
DSGE_API dsge_status_t dsge_summarize_draws(dsge_result_t **out, const dsge_result_t *sample,
                                            const dsge_options_t *options, dsge_log_t *log);

/** Thins the `draws` of a result evenly, to a table with one point a row and one parameter a
 * column. Options: topic `posterior_points`. */
DSGE_API dsge_status_t dsge_posterior_points(dsge_data_t **out, const dsge_result_t *sample,
                                             const dsge_options_t *options, dsge_log_t *log);

/** Runs the option `analysis` at each of a table of `points`, and sums up how its answer varies
 * with the parameters. `filter` is needed for `smooth` and `forecast`, and may otherwise be NULL.
 * For each array NAME that it follows, the result has NAME, the mean over the points, and
 * NAME_quantiles, with the further last axis `quantile`. It follows `irf` of dsge_irf, `percent`
 * of dsge_variance_decomposition, `variables` and `shocks` of dsge_smooth, and `mean` of
 * dsge_forecast (dsge_forecast_draws adds the uncertainty of shocks). Points with no solution are
 * left out with a warning; `points_used` counts the rest. Options: topics `posterior_bands`,
 * `solve`, `steady` and that of the analysis. */
DSGE_API dsge_status_t dsge_posterior_bands(dsge_result_t **out, const dsge_model_t *model,
                                            const dsge_filter_t *filter, const dsge_data_t *points,
                                            const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
