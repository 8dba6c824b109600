/** @file The likelihood and the prior as functions of the estimated parameters. */
#ifndef DSGEKIT_OBJECTIVE_H
#define DSGEKIT_OBJECTIVE_H

#include <dsgekit/filter.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A model, a solution and a filter in one, for optimisers and samplers. */
typedef struct dsge_objective dsge_objective_t;

/** Copies `model` and `filter`, which was made from it or from a clone. The solution is log-linear
 * if the filter is. Warns of parameters that the file computed from estimated ones. Options: topics
 * `solve`, `steady`, over those of dsge_model_file_options. */
DSGE_API dsge_status_t dsge_objective_create(dsge_objective_t **out, const dsge_model_t *model,
                                             const dsge_filter_t *filter,
                                             const dsge_options_t *options, dsge_log_t *log);

/** Makes an independent copy, for another thread. */
DSGE_API dsge_status_t dsge_objective_clone(dsge_objective_t **out,
                                            const dsge_objective_t *objective, dsge_log_t *log);

/** Releases the handle. */
DSGE_API void dsge_objective_free(dsge_objective_t *objective);

/** The log-likelihood at `point`, in the order of DSGE_ESTIMATED, whatever the bounds. `gradient`
 * may be NULL. With a status for which dsge_status_is_numerical holds, the value is -infinity and
 * the gradient zero. It allocates nothing, but for the first call with a gradient, and does not
 * depend on earlier calls. */
DSGE_API dsge_status_t dsge_objective_loglik(dsge_objective_t *objective, const double *point,
                                             size_t length, double *value, double *gradient,
                                             size_t gradient_length, dsge_log_t *log);

/** Likewise the log prior, for which every estimated parameter needs one. Outside the bounds it is
 * -infinity, with DSGE_OK. As in Dynare, it is not scaled up for what the bounds cut off. */
DSGE_API dsge_status_t dsge_objective_logprior(dsge_objective_t *objective, const double *point,
                                               size_t length, double *value, double *gradient,
                                               size_t gradient_length, dsge_log_t *log);

/** Likewise their sum. Where the prior is zero the model is not solved. */
DSGE_API dsge_status_t dsge_objective_logposterior(dsge_objective_t *objective, const double *point,
                                                   size_t length, double *value, double *gradient,
                                                   size_t gradient_length, dsge_log_t *log);

/** Evaluates each row of `points`, whose columns are any of the model's parameters, or the model's
 * own values if that is NULL. Options: topic `objective_batch`.
 *
 * By point: `loglik`, its `status`, and `logprior` if every estimated parameter has a prior. With
 * the option `gradient`, `loglik_gradient` and `logprior_gradient` are (point, parameter) over the
 * estimated parameters. Among several points, one with no likelihood gives NaN and a warning; a
 * single point fails with its status. */
DSGE_API dsge_status_t dsge_objective_batch(dsge_result_t **out, const dsge_objective_t *objective,
                                            const dsge_data_t *points,
                                            const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
