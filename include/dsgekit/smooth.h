/** @file Filtered and smoothed series.
 *
 * Variables include the steady state, and observables also their trends and any mean that
 * `prefilter` removed; under `loglinear` they are logarithms. Shocks are in their own units. With
 * unit roots, a standard error is infinite as long as the data do not pin the value down. */
#ifndef DSGEKIT_SMOOTH_H
#define DSGEKIT_SMOOTH_H

#include <dsgekit/filter.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Filters the sample. Options: topic `filter_run`.
 *
 * - `predicted`, `predicted_std` (period, variable): given the periods before.
 * - `updated`, `updated_std` (period, variable): given the period's own data as well.
 * - `innovations`, `innovations_std` (period, observable): the data less their prediction, NaN in a
 *   gap, and the standard deviation of that, measurement error included.
 * - `loglik_by_period` (period), which is 0 in the presample, and its sum `loglik`. */
DSGE_API dsge_status_t dsge_filter_run(dsge_result_t **out, const dsge_filter_t *filter,
                                       const dsge_solution_t *solution,
                                       const dsge_options_t *options, dsge_log_t *log);

/** Adds one period to the sample and filters it. `observation` has a value for each observable, in
 * the data's units, or NaN. The entries are those of dsge_filter_run for that period, with the
 * `loglik` of the whole sample. The cost does not grow with the sample, except on the first call
 * and after a change to the solution, the start or an earlier period's scales, when the sample is
 * filtered again. A failure leaves the sample as it was. */
DSGE_API dsge_status_t dsge_filter_update(dsge_result_t **out, dsge_filter_t *filter,
                                          const dsge_solution_t *solution,
                                          const double *observation, size_t length,
                                          dsge_log_t *log);

/** The means and standard errors of history, given all the data. Options: topic `smooth`.
 *
 * - `variables`, `variables_std` (period, variable).
 * - `shocks`, `shocks_std` (period, shock).
 * - `measurement_errors`, `measurement_errors_std` (period, observable). */
DSGE_API dsge_status_t dsge_smooth(dsge_result_t **out, const dsge_filter_t *filter,
                                   const dsge_solution_t *solution, const dsge_options_t *options,
                                   dsge_log_t *log);

/** Independent draws of history, given all the data: `variables` (period, variable, draw) and
 * `shocks` (period, shock, draw). Options: topic `simulation_smoother`. */
DSGE_API dsge_status_t dsge_simulation_smoother(dsge_result_t **out, const dsge_filter_t *filter,
                                                const dsge_solution_t *solution,
                                                const dsge_options_t *options, dsge_log_t *log);

/** Splits the smoothed variables by their causes. Options: topic `shock_decomposition`.
 *
 * - `contributions` (period, variable, shock): of each group, then of each shock that is in none.
 * - `initial` (period, variable): of the states before the sample.
 * - `baseline` (period, variable): the steady state and any trend.
 * - `variables` (period, variable): the smoothed values, to which those add up. */
DSGE_API dsge_status_t dsge_shock_decomposition(dsge_result_t **out, const dsge_filter_t *filter,
                                                const dsge_solution_t *solution,
                                                const dsge_options_t *options, dsge_log_t *log);

/** Runs history again from the smoothed start and shocks of `solution`, with chosen shocks switched
 * off. Unless it is NULL, `other` takes the place of `solution` in that run; it solves the same
 * model at other parameters. Options: topic `counterfactual`.
 *
 * - `variables` (period, variable) and the `shocks` (period, shock) that drive them.
 * - `actual` (period, variable): the smoothed values.
 * - `difference` (period, variable): `variables` less `actual`. */
DSGE_API dsge_status_t dsge_counterfactual(dsge_result_t **out, const dsge_filter_t *filter,
                                           const dsge_solution_t *solution,
                                           const dsge_solution_t *other,
                                           const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
