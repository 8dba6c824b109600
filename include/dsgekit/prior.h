/** @file Prior distributions.
 *
 * Priors come from `estimated_params` or dsge_model_set_prior, and are truncated by the
 * parameter's bounds. Everything here is of the truncated distribution, which integrates to 1.
 * The log prior of dsge_objective_logprior is Dynare's, and is lower by the logarithms of `mass`.
 */
#ifndef DSGEKIT_PRIOR_H
#define DSGEKIT_PRIOR_H

#include <dsgekit/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The prior density of the estimated parameter `name` at each of `length` `values`. `densities`
 * has the same length, and may be the same buffer. NaN gives NaN. */
DSGE_API dsge_status_t dsge_prior_density(const dsge_model_t *model, const char *name,
                                          const double *values, double *densities, size_t length,
                                          dsge_log_t *log);

/** Likewise the probability of a value no greater. */
DSGE_API dsge_status_t dsge_prior_cdf(const dsge_model_t *model, const char *name,
                                      const double *values, double *probabilities, size_t length,
                                      dsge_log_t *log);

/** Likewise its inverse. Probabilities of 0 and 1 give the bounds; others must lie between. */
DSGE_API dsge_status_t dsge_prior_quantile(const dsge_model_t *model, const char *name,
                                           const double *probabilities, double *values,
                                           size_t length, dsge_log_t *log);

/** Sums up the priors. By parameter: the `lower` and `upper` ends, the `mass` that the bounds leave
 * of the whole distribution, and the `median`. Also `quantiles` (quantile, parameter), and for
 * plots `density` at the values `grid`, both (point, parameter). Options: topic `prior_summary`. */
DSGE_API dsge_status_t dsge_prior_summary(dsge_result_t **out, const dsge_model_t *model,
                                          const dsge_options_t *options, dsge_log_t *log);

/** Independent `draws` (draw, parameter), whether or not the model solves at them. More draws from
 * the same seed begin with the same ones. Options: topic `prior_draws`. */
DSGE_API dsge_status_t dsge_prior_draws(dsge_result_t **out, const dsge_model_t *model,
                                        const dsge_options_t *options, dsge_log_t *log);

/** Solves the model at those same draws: the entries of dsge_determinacy_map, and `unique_share`,
 * the share with a unique solution, with its `std_error`. Options: topics `prior_determinacy`,
 * `solve`, `steady`. */
DSGE_API dsge_status_t dsge_prior_determinacy(dsge_result_t **out, const dsge_model_t *model,
                                              const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
