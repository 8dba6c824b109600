/** @file The likelihood and the prior as functions of the estimated parameters. */
#ifndef DSGEKIT_OBJECTIVE_H
#define DSGEKIT_OBJECTIVE_H

#include <dsgekit/filter.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A model, a solution and a filter in one, for optimisers and samplers. */
typedef struct dsge_objective dsge_objective_t;

/** Copies `model` and `filter`. Options: topics `solve`, `steady`. */
DSGE_API dsge_status_t dsge_objective_create(dsge_objective_t **out, const dsge_model_t *model,
                                             const dsge_filter_t *filter,
                                             const dsge_options_t *options, dsge_log_t *log);

/** Makes an independent copy, for another thread. */
DSGE_API dsge_status_t dsge_objective_clone(dsge_objective_t **out,
                                            const dsge_objective_t *objective, dsge_log_t *log);

/** Releases the handle. */
DSGE_API void dsge_objective_free(dsge_objective_t *objective);

/** The log-likelihood at `point`, in the order of DSGE_ESTIMATED. `gradient` may be NULL. */
DSGE_API dsge_status_t dsge_objective_loglik(dsge_objective_t *objective, const double *point,
                                             size_t length, double *value, double *gradient,
                                             size_t gradient_length, dsge_log_t *log);

/** Likewise the log prior, which is -infinity outside the bounds. */
DSGE_API dsge_status_t dsge_objective_logprior(dsge_objective_t *objective, const double *point,
                                               size_t length, double *value, double *gradient,
                                               size_t gradient_length, dsge_log_t *log);

/** Likewise their sum. */
DSGE_API dsge_status_t dsge_objective_logposterior(dsge_objective_t *objective, const double *point,
                                                   size_t length, double *value, double *gradient,
                                                   size_t gradient_length, dsge_log_t *log);

/** `loglik`, `logprior` and their gradients at each of a table of `points`, on threads, or at the
 * model's values if that is NULL. */
DSGE_API dsge_status_t dsge_objective_batch(dsge_result_t **out, const dsge_objective_t *objective,
                                            const dsge_data_t *points,
                                            const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
