/** @file Forecasts, scenarios and news.
 *
 * Variables are in the units of smooth.h. A forecast begins after the filter's sample; if that is
 * empty, it begins from the filter's start. */
#ifndef DSGEKIT_FORECAST_H
#define DSGEKIT_FORECAST_H

#include <dsgekit/filter.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Forecasts, with the uncertainty of the states and of the shocks to come. Options: topic
 * `forecast`.
 *
 * - `mean`, `std` (period, variable) and `quantiles` (period, variable, quantile).
 * - `observables_std` (period, observable): `std` with the measurement errors added. */
DSGE_API dsge_status_t dsge_forecast(dsge_result_t **out, const dsge_filter_t *filter,
                                     const dsge_solution_t *solution, const dsge_options_t *options,
                                     dsge_log_t *log);

/** Forecasts given paths. `conditions` has a column for each variable or `varexo_det` that has one,
 * in the units of `mean`, with NaN where a variable is free or a `varexo_det` is at its steady
 * state. An undated table begins with the forecast. `tolerances`, which may be NULL, gives in the
 * same way the standard deviation by which a condition may be missed; NaN and 0 mean exactly.
 * Conditions that cannot be met give DSGE_INFEASIBLE. Options: topic `conditional_forecast`.
 *
 * - `mean`, `std` (period, variable) and `quantiles` (period, variable, quantile).
 * - `unconditional` (period, variable): the mean of dsge_forecast.
 * - `shocks`, `standardized_shocks` (period, shock): the most likely shocks that meet the
 *   conditions, in their own units and in standard deviations.
 * - `chi_square`, `degrees_of_freedom`, `p_value`: how unusual those shocks and the misses are. */
DSGE_API dsge_status_t dsge_conditional_forecast(dsge_result_t **out, const dsge_filter_t *filter,
                                                 const dsge_solution_t *solution,
                                                 const dsge_data_t *conditions,
                                                 const dsge_data_t *tolerances,
                                                 const dsge_options_t *options, dsge_log_t *log);

/** Forecasts with parameter uncertainty as well. `draws` has a column for each parameter that
 * varies and a row for each draw; `model` gives the others. Draws that give no forecast are left
 * out with a warning. Options: topics `forecast_draws`, `solve`, `steady`.
 *
 * - `mean`, `std` (period, variable) and `quantiles` (period, variable, quantile).
 * - `parameter_std` (period, variable): the standard deviation of the draws' means.
 * - `draws_used`. */
DSGE_API dsge_status_t dsge_forecast_draws(dsge_result_t **out, const dsge_filter_t *filter,
                                           const dsge_model_t *model, const dsge_data_t *draws,
                                           const dsge_options_t *options, dsge_log_t *log);

/** Both of those: each draw meets the conditions with shocks of its own. Options: topics
 * `conditional_forecast`, `forecast_draws`, `solve`, `steady`.
 *
 * - The entries of dsge_forecast_draws.
 * - `shocks` (period, shock) and `p_value`: the means over the draws. */
DSGE_API dsge_status_t dsge_conditional_forecast_draws(
    dsge_result_t **out, const dsge_filter_t *filter, const dsge_model_t *model,
    const dsge_data_t *draws, const dsge_data_t *conditions, const dsge_data_t *tolerances,
    const dsge_options_t *options, dsge_log_t *log);

/** Splits the change in a forecast between two data vintages, which begin in the same period. An
 * observation is labelled as in "gdp 2020Q1". Options: topic `news`.
 *
 * - `previous`, `current` (period, variable): the forecasts from `before` and `after`. The second
 *   is the first plus `settings` and all `news` and `revisions`.
 * - `news` (period, variable, observation): the effect of each new observation. It is `weights`,
 *   with the same axes, times the difference of `released` and `expected` (observation).
 * - `revisions` (period, variable, observation): the effect of each change from `revised_from` to
 *   `revised_to` (observation), which is NaN for an observation that was withdrawn.
 * - `news_by_observable`, `revisions_by_observable` (period, variable, observable): their sums.
 * - `settings` (period, variable): the effect of other differences between the filters, in their
 *   starts, their shocks' scales or the means that `prefilter` removed.
 * - `first_period`: the number in the sample, from 1, of the first period reported. */
DSGE_API dsge_status_t dsge_news(dsge_result_t **out, const dsge_filter_t *before,
                                 const dsge_filter_t *after, const dsge_solution_t *solution,
                                 const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
