/** @file Forecasts, scenarios and news. */
#ifndef DSGEKIT_FORECAST_H
#define DSGEKIT_FORECAST_H

#include <dsgekit/filter.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Forecasts from the end of the sample: `mean`, `std` and `quantiles`. */
DSGE_API dsge_status_t dsge_forecast(dsge_result_t **out, const dsge_filter_t *filter,
                                     const dsge_solution_t *solution, const dsge_options_t *options,
                                     dsge_log_t *log);

/** Forecasts given paths for variables or `varexo_det`; `tolerances` may be NULL. */
DSGE_API dsge_status_t dsge_conditional_forecast(dsge_result_t **out, const dsge_filter_t *filter,
                                                 const dsge_solution_t *solution,
                                                 const dsge_data_t *conditions,
                                                 const dsge_data_t *tolerances,
                                                 const dsge_options_t *options, dsge_log_t *log);

/** Forecasts with parameter uncertainty, from a table of `draws`. */
DSGE_API dsge_status_t dsge_forecast_draws(dsge_result_t **out, const dsge_filter_t *filter,
                                           const dsge_model_t *model, const dsge_data_t *draws,
                                           const dsge_options_t *options, dsge_log_t *log);

/** Splits the change in a forecast between two data vintages. */
DSGE_API dsge_status_t dsge_news(dsge_result_t **out, const dsge_filter_t *before,
                                 const dsge_filter_t *after, const dsge_solution_t *solution,
                                 const dsge_options_t *options, dsge_log_t *log);

/** Recursive out-of-sample forecasts, scored beside a VAR's. */
DSGE_API dsge_status_t dsge_evaluate_forecasts(dsge_result_t **out, const dsge_model_t *model,
                                               const dsge_data_t *data,
                                               const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
