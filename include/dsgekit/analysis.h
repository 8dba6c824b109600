/** @file Responses, moments and simulation. */
#ifndef DSGEKIT_ANALYSIS_H
#define DSGEKIT_ANALYSIS_H

#include <dsgekit/data.h>
#include <dsgekit/solution.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Impulse responses: `irf` (period, variable, shock). */
DSGE_API dsge_status_t dsge_irf(dsge_result_t **out, const dsge_solution_t *solution,
                                const dsge_options_t *options, dsge_log_t *log);

/** Theoretical moments: `mean`, `std`, `covariance`, `correlation`, `autocorrelation`. */
DSGE_API dsge_status_t dsge_moments(dsge_result_t **out, const dsge_solution_t *solution,
                                    const dsge_options_t *options, dsge_log_t *log);

/** Variance decompositions at chosen horizons and in the limit. */
DSGE_API dsge_status_t dsge_variance_decomposition(dsge_result_t **out,
                                                   const dsge_solution_t *solution,
                                                   const dsge_options_t *options, dsge_log_t *log);

/** Simulates from given `shocks`, or from a seed if that is NULL: `variables`, `shocks`. */
DSGE_API dsge_status_t dsge_simulate(dsge_result_t **out, const dsge_solution_t *solution,
                                     const dsge_data_t *shocks, const dsge_options_t *options,
                                     dsge_log_t *log);

/** The solver's verdict at each of a table of parameter `points`. */
DSGE_API dsge_status_t dsge_determinacy_map(dsge_result_t **out, const dsge_model_t *model,
                                            const dsge_data_t *points,
                                            const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
