/** @file The first-order solution. */
#ifndef DSGEKIT_SOLUTION_H
#define DSGEKIT_SOLUTION_H

#include <dsgekit/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The workspace for solving one model again and again, and its latest solution:
 * y(t) - steady_state = transition * (states(t-1) - steady_state) + impact * shocks(t).
 * After a failed solve it holds no solution, and calls that need one return that failure. */
typedef struct dsge_solution dsge_solution_t;

/** Makes the workspace. It holds no solution until dsge_solve. Options: topics `solve`, `steady`.
 * The default `qz_criterium` is that of dsge_model_file_options, if it has one. */
DSGE_API dsge_status_t dsge_solution_create(dsge_solution_t **out, const dsge_model_t *model,
                                            const dsge_options_t *options, dsge_log_t *log);

/** Makes an independent copy, and repeats the latest solve in it. */
DSGE_API dsge_status_t dsge_solution_clone(dsge_solution_t **out, const dsge_solution_t *solution,
                                           dsge_log_t *log);

/** Releases the handle. */
DSGE_API void dsge_solution_free(dsge_solution_t *solution);

/** Solves at the current parameters of `model`, which is the one that the workspace was made for
 * or a clone of it. Allocates nothing, and does not depend on earlier calls. Where there is no
 * unique solution it returns DSGE_INDETERMINATE, DSGE_NO_STABLE_SOLUTION, DSGE_RANK_FAILURE or
 * DSGE_SINGULAR_PENCIL, and the message names the roots, variables and equations concerned. With a
 * NULL log no time is spent on that. */
DSGE_API dsge_status_t dsge_solve(dsge_solution_t *solution, const dsge_model_t *model,
                                  dsge_log_t *log);

/** Reports the solution: all that dsge_solution_roots gives, with `determinacy` "unique", and
 * `steady_state` (variable), `transition` (variable, state), `impact` (variable, shock),
 * `state_transition` (state, lagged_state), `state_impact` (state, shock) and `shock_covariance`
 * (shock, shock). States include those that stand for longer lags. With `varexo_det` there is also
 * `deterministic_impact` (variable, deterministic). Under `loglinear` all are in logarithms. */
DSGE_API dsge_status_t dsge_solution_describe(dsge_result_t **out, const dsge_solution_t *solution,
                                              dsge_log_t *log);

/** Reports the roots of the latest solve, also of one that failed the Blanchard-Kahn conditions:
 * `determinacy` ("unique" or the name of the status), `roots` (root, part) by rising modulus with
 * the parts `modulus`, `real` and `imaginary`, and the counts `unstable_roots` and
 * `forward_looking`. Roots may be infinite. A singular model has none, and no `unstable_roots`. */
DSGE_API dsge_status_t dsge_solution_roots(dsge_result_t **out, const dsge_solution_t *solution,
                                           dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
