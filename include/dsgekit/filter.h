/** @file The Kalman filter and the likelihood. */
#ifndef DSGEKIT_FILTER_H
#define DSGEKIT_FILTER_H

#include <dsgekit/data.h>
#include <dsgekit/solution.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A sample of a model's observables, with the workspace for filtering it. */
typedef struct dsge_filter dsge_filter_t;

/** Copies the observables' columns from `data`, which may be NULL for a sample that starts empty.
 * Options: topic `filter`, over those of dsge_model_file_options. The filter serves the solutions
 * of `model` and of its clones. */
DSGE_API dsge_status_t dsge_filter_create(dsge_filter_t **out, const dsge_model_t *model,
                                          const dsge_data_t *data, const dsge_options_t *options,
                                          dsge_log_t *log);

/** Makes an independent copy, for another thread or another scenario. */
DSGE_API dsge_status_t dsge_filter_clone(dsge_filter_t **out, const dsge_filter_t *filter,
                                         dsge_log_t *log);

/** Releases the handle. */
DSGE_API void dsge_filter_free(dsge_filter_t *filter);

/** The number of periods in the sample, the presample included. */
DSGE_API size_t dsge_filter_periods(const dsge_filter_t *filter);

/** Starts the filter from a given mean and covariance of the states in the period before the
 * sample, in place of `lik_init`. The states are the columns of `transition`, and the mean
 * includes the steady state. */
DSGE_API dsge_status_t dsge_filter_set_start(dsge_filter_t *filter, const double *mean,
                                             size_t mean_length, const double *covariance,
                                             size_t covariance_length, dsge_log_t *log);

/** Multiplies a shock's standard deviation by `scale` from period `first` to `last`. Each is a
 * date, or a number that counts the sample's periods from 1. A NULL shock means all of them.
 * Factors for one period multiply, and periods past the sample may be scaled for data still to
 * come. */
DSGE_API dsge_status_t dsge_filter_scale_shock(dsge_filter_t *filter, const char *shock,
                                               const char *first, const char *last, double scale,
                                               dsge_log_t *log);

/** The exact Gaussian log-likelihood. Allocates nothing, and does not depend on earlier calls. On
 * failure it is NaN. DSGE_NONSTATIONARY and DSGE_SINGULAR_FORECAST mean that there is none at these
 * parameters. */
DSGE_API dsge_status_t dsge_filter_loglik(dsge_filter_t *filter, const dsge_solution_t *solution,
                                          double *loglik, dsge_log_t *log);

/** The log-likelihood and its exact gradient in the list DSGE_ESTIMATED. The first call adds
 * workspace to both handles, as does the first after the sample or its scales have grown; later
 * ones allocate nothing. The log-likelihood may differ from that of dsge_filter_loglik by rounding.
 */
DSGE_API dsge_status_t dsge_filter_gradient(dsge_filter_t *filter, dsge_solution_t *solution,
                                            double *loglik, double *gradient, size_t length,
                                            dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
