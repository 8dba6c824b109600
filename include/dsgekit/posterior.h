/** @file Sampling from the posterior. */
#ifndef DSGEKIT_POSTERIOR_H
#define DSGEKIT_POSTERIOR_H

#include <dsgekit/objective.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Samples the posterior by the option `method`: rwmh, nuts or smc. */
DSGE_API dsge_status_t dsge_sample(dsge_result_t **out, const dsge_objective_t *objective,
                                   const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
