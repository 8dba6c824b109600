/* The forecasts of a VAR, to judge a model's by. */
#ifndef DK_EVALUATE_BENCHMARK_H
#define DK_EVALUATE_BENCHMARK_H

#include "var/fit.h"

/* Fits a VAR shaped like `shape` to the longest stretch without gaps in `sample`
 * (series x periods). It then forecasts past the sample's end, from the last periods that
 * give it complete lags. `mean` and `std` are horizons x series, and NaN if the stretch is too
 * short. */
dsge_status_t dk_benchmark_forecast(dk_var_t shape, const double *sample, size_t periods,
                                    size_t horizons, double *mean, double *std, dsge_log_t *log);

#endif
