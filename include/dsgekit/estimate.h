/** @file Maximum likelihood and the posterior mode. */
#ifndef DSGEKIT_ESTIMATE_H
#define DSGEKIT_ESTIMATE_H

#include <dsgekit/objective.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Maximum likelihood: `estimates`, `std_errors`, `covariance`, `at_bound`, `loglik`. */
DSGE_API dsge_status_t dsge_estimate_ml(dsge_result_t **out, const dsge_objective_t *objective,
                                        const dsge_options_t *options, dsge_log_t *log);

/** The posterior mode: the same, with `logposterior` and `log_marginal_density`. */
DSGE_API dsge_status_t dsge_estimate_mode(dsge_result_t **out, const dsge_objective_t *objective,
                                          const dsge_options_t *options, dsge_log_t *log);

/** Local identification at the model's values, from the rank of the information matrix. */
DSGE_API dsge_status_t dsge_identification(dsge_result_t **out, const dsge_objective_t *objective,
                                           const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
