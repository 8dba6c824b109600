/** @file Responses, moments and simulation. */
#ifndef DSGEKIT_ANALYSIS_H
#define DSGEKIT_ANALYSIS_H

#include <dsgekit/data.h>
#include <dsgekit/solution.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Impulse responses, in deviations from the steady state and with the impact period first:
 * `irf` (period, variable, shock). An impulse is one standard deviation, and correlated shocks are
 * made orthogonal by a Cholesky factor in the order of declaration. A shock with no variance of
 * its own gives zeros. Options: topic `irf`. */
DSGE_API dsge_status_t dsge_irf(dsge_result_t **out, const dsge_solution_t *solution,
                                const dsge_options_t *options, dsge_log_t *log);

/** The model's unconditional moments, without measurement errors: `mean`, `std` and `variance`
 * (variable), `covariance` and `correlation` (variable, variable), and `autocorrelation`
 * (lag, variable) from lag 1. On request also `cross_correlation` (lag, lagged, variable), between
 * a variable at t and the `lagged` one at t - lag. All are NaN for a variable with a unit root, and
 * correlations are NaN for one that does not move. Options: topic `moments`. */
DSGE_API dsge_status_t dsge_moments(dsge_result_t **out, const dsge_solution_t *solution,
                                    const dsge_options_t *options, dsge_log_t *log);

/** The sample moments of a table's columns: the entries of dsge_moments, and `skewness` and excess
 * `kurtosis` (variable). Sums are divided by the number of periods. A missing value is an error.
 * Options: topic `data_moments`. */
DSGE_API dsge_status_t dsge_data_moments(dsge_result_t **out, const dsge_data_t *data,
                                         const dsge_options_t *options, dsge_log_t *log);

/** Splits the variance of forecast errors among the impulses of dsge_irf: `percent`
 * (horizon, shock, variable) and the whole `variance` (horizon, variable). Horizons are labelled
 * "1" for the impact period, "2" and so on, and "inf" for the limit. Shares are NaN where the
 * variance is zero, and the limit is NaN for a variable with a unit root. A cumulated variable may
 * have an infinite variance in the limit; its shares are then those of the permanent effects.
 * Options: topic `variance_decomposition`. */
DSGE_API dsge_status_t dsge_variance_decomposition(dsge_result_t **out,
                                                   const dsge_solution_t *solution,
                                                   const dsge_options_t *options, dsge_log_t *log);

/** Simulates the model: `variables` (period, variable) with the steady state included, `shocks`
 * (period, shock) in their own units, and on request the group `moments`, as dsge_data_moments
 * gives it. If `shocks` is NULL they are drawn from the seed. Otherwise each of its columns names a
 * shock and its rows are periods, each a surprise; other shocks and later periods are zero.
 * Options: topic `simulate`. */
DSGE_API dsge_status_t dsge_simulate(dsge_result_t **out, const dsge_solution_t *solution,
                                     const dsge_data_t *shocks, const dsge_options_t *options,
                                     dsge_log_t *log);

/** The solver's verdict at each row of `points`, whose columns name parameters; or, if that is
 * NULL, at each point of the option `grid`. Gives `points` (point, parameter), `unique` (point) as
 * 1 or 0, `status` (point) as the number of the dsge_status_t of dsge_solve, and `counts` (verdict)
 * of the verdicts that occur. Options: topics `determinacy_map`, `solve`, `steady`. */
DSGE_API dsge_status_t dsge_determinacy_map(dsge_result_t **out, const dsge_model_t *model,
                                            const dsge_data_t *points,
                                            const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
