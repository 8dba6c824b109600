/** @file Out-of-sample evaluation of forecasts. */
#ifndef DSGEKIT_EVALUATE_H
#define DSGEKIT_EVALUATE_H

#include <dsgekit/data.h>
#include <dsgekit/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Forecasts the observables from each of a run of origins with the data up to then, and scores
 * the forecasts beside those of a VAR fitted to the same samples. Options: topics
 * `evaluate_forecasts`, `filter`, `solve`, `steady`, and that of the re-estimation.
 *
 * The axis `forecaster` has the labels "model" and, unless `lags` is 0, "var".
 *
 * - `rmse`, `bias` (outcome less forecast) and `log_score` (horizon, observable, forecaster). The
 *   log score is the mean log predictive density, of one series at a time; higher is better.
 * - `scored` (horizon, observable): the number of outcomes behind each.
 * - `forecasts`, `forecasts_std` (origin, horizon, observable, forecaster) and `outcomes`
 *   (origin, horizon, observable), which are NaN where there are none.
 * - `estimates` (origin, parameter) under re-estimation.
 * - `done` (origin): 1, or 0 for an origin that belongs to another `part`. */
DSGE_API dsge_status_t dsge_evaluate_forecasts(dsge_result_t **out, const dsge_model_t *model,
                                               const dsge_data_t *data,
                                               const dsge_options_t *options, dsge_log_t *log);

/** Joins `count` results of dsge_evaluate_forecasts, one for each `part` and in any order, into
 * exactly the result of a single call. They may have been stored and rebuilt. Parts that are
 * missing, repeated or from other data give DSGE_ERROR_DATA. */
DSGE_API dsge_status_t dsge_evaluate_merge(dsge_result_t **out, const dsge_result_t *const *parts,
                                           size_t count, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
