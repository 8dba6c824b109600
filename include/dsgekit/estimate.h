/** @file Maximum likelihood, the posterior mode, and inference from their results. */
#ifndef DSGEKIT_ESTIMATE_H
#define DSGEKIT_ESTIMATE_H

#include <dsgekit/objective.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Maximises the likelihood within the bounds, from the initial values of the estimated
 * parameters. Options: topic `estimate_ml`.
 *
 * By parameter: `estimates`; `std_errors`, NaN for a parameter that is at a bound or not
 * identified; and `at_bound`, which is -1 at the lower bound, 1 at the upper, -2 or 2 where the
 * model has no solution just below or above, and otherwise 0. `covariance` and the log-likelihood's
 * `hessian` are (parameter, parameter). The scalars are `loglik`, the numbers of `periods` and
 * `observations` in it, and `converged`. The text `method` is "ml".
 *
 * The group `search` has `best_start`, counted from 1, and for each start that ran its `value`,
 * `converged`, `evaluations` and `estimates` (start, parameter). Of starts run alone by
 * `start_index`, the first with the highest `value` gives the answer of the whole run.
 *
 * A search that does not converge gives its best point, a warning and `converged` 0, as does
 * `no_search` without the warning. */
DSGE_API dsge_status_t dsge_estimate_ml(dsge_result_t **out, const dsge_objective_t *objective,
                                        const dsge_options_t *options, dsge_log_t *log);

/** Likewise maximises the log posterior, with `method` "mode". It adds `logprior`, `logposterior`,
 * `log_marginal_density` (method) with the one label "laplace", which is NaN if a parameter is at a
 * bound or not identified, and `proposal_covariance` (parameter, parameter), which is always
 * positive definite. Options: topic `estimate_mode`. */
DSGE_API dsge_status_t dsge_estimate_mode(dsge_result_t **out, const dsge_objective_t *objective,
                                          const dsge_options_t *options, dsge_log_t *log);

/** Sets the model's parameters to the `estimates` of a result, by name. After a failure the model
 * is as it was. */
DSGE_API dsge_status_t dsge_model_set_estimates(dsge_model_t *model, const dsge_result_t *result,
                                                dsge_log_t *log);

/** Local identification at the values of the objective's model, from the rank of the information
 * matrix. It does not use the observations, so the sample may be empty. Options: topic
 * `identification`.
 *
 * `rank`; `identified` (parameter), 1 or 0; `information` (parameter, parameter) in one period of a
 * long sample; the `eigenvalues` (direction) of that matrix with its diagonal scaled to 1,
 * ascending; and `null_space` (parameter, direction), the changes in the parameters that leave the
 * observables' distribution as it is. A warning names the parameters that are not identified. */
DSGE_API dsge_status_t dsge_identification(dsge_result_t **out, const dsge_objective_t *objective,
                                           const dsge_options_t *options, dsge_log_t *log);

/** Tests a `restricted` model against the `unrestricted` one that nests it, given their results
 * from dsge_estimate_ml on the same sample: `statistic`, `degrees_of_freedom` and the chi-square
 * `p_value`. Options: topic `likelihood_ratio`. */
DSGE_API dsge_status_t dsge_likelihood_ratio(dsge_result_t **out, const dsge_result_t *unrestricted,
                                             const dsge_result_t *restricted,
                                             const dsge_options_t *options, dsge_log_t *log);

/** An analysis of `model` at the `estimates` of the result `estimation`, with delta-method standard
 * errors from its `covariance`. The result has the entries of dsge_irf, dsge_moments or
 * dsge_variance_decomposition, and a group `std_errors` with an array of the same name and axes for
 * each array. Parameters with no standard error are held fixed. Options: topics `delta_method`,
 * `solve`, `steady`, and that of the analysis. */
DSGE_API dsge_status_t dsge_delta_method(dsge_result_t **out, const dsge_model_t *model,
                                         const dsge_result_t *estimation,
                                         const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
