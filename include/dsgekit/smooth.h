/** @file Filtered and smoothed series. */
#ifndef DSGEKIT_SMOOTH_H
#define DSGEKIT_SMOOTH_H

#include <dsgekit/filter.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Predicted and updated variables with standard errors, innovations, and likelihood by period. */
DSGE_API dsge_status_t dsge_filter_run(dsge_result_t **out, const dsge_filter_t *filter,
                                       const dsge_solution_t *solution,
                                       const dsge_options_t *options, dsge_log_t *log);

/** Adds one period to the sample and filters it. */
DSGE_API dsge_status_t dsge_filter_update(dsge_result_t **out, dsge_filter_t *filter,
                                          const dsge_solution_t *solution,
                                          const double *observation, size_t length,
                                          dsge_log_t *log);

/** Smoothed `variables` and `shocks`, with standard errors. */
DSGE_API dsge_status_t dsge_smooth(dsge_result_t **out, const dsge_filter_t *filter,
                                   const dsge_solution_t *solution, const dsge_options_t *options,
                                   dsge_log_t *log);

/** Draws of the variables and shocks given the data. */
DSGE_API dsge_status_t dsge_simulation_smoother(dsge_result_t **out, const dsge_filter_t *filter,
                                                const dsge_solution_t *solution,
                                                const dsge_options_t *options, dsge_log_t *log);

/** The contributions of shocks, or groups of them, and of initial conditions to history. */
DSGE_API dsge_status_t dsge_shock_decomposition(dsge_result_t **out, const dsge_filter_t *filter,
                                                const dsge_solution_t *solution,
                                                const dsge_options_t *options, dsge_log_t *log);

/** History with chosen shocks switched off, or replayed under the solution `other` (or NULL). */
DSGE_API dsge_status_t dsge_counterfactual(dsge_result_t **out, const dsge_filter_t *filter,
                                           const dsge_solution_t *solution,
                                           const dsge_solution_t *other,
                                           const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
