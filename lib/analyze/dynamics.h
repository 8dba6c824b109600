/* Stepping a solution forward, and what else the analyses of one share. */
#ifndef DK_ANALYZE_DYNAMICS_H
#define DK_ANALYZE_DYNAMICS_H

#include "base/options.h"
#include "solve/solution.h"

/* Fills a result from a solution, with a pool that is freed afterwards. When the result has failed
 * it may return DSGE_OK at once. */
typedef dsge_status_t (*dk_analysis_fn)(dsge_result_t *result, dk_pool_t *pool,
                                        const dsge_solution_t *solution,
                                        const dsge_options_t *options, dsge_log_t *log);

/* Checks that the handle holds a solution, runs the analysis and hands over its result. */
dsge_status_t dk_analyze(dsge_result_t **out, dk_analysis_fn analysis,
                         const dsge_solution_t *solution, const dsge_options_t *options,
                         dsge_log_t *log);

/* Those that the options `variables` and `shocks` list, or all that the model declares. */
dsge_status_t dk_select_variables(dk_selection_t *out, dk_pool_t *pool,
                                  const dsge_solution_t *solution, const dsge_options_t *options,
                                  dsge_log_t *log);
dsge_status_t dk_select_shocks(dk_selection_t *out, dk_pool_t *pool,
                               const dsge_solution_t *solution, const dsge_options_t *options,
                               dsge_log_t *log);

/* Fills `impulses` (shocks x shocks) with the lower Cholesky factor of the shocks' covariance. Its
 * column is zero for a shock with no variance of its own. */
dsge_status_t dk_shock_impulses(const dsge_solution_t *solution, double *impulses, dsge_log_t *log);

/* Any number of paths, side by side, in deviations from the steady state. */
typedef struct dk_paths {
    const dsge_solution_t *solution;
    size_t count;
    double *values; /* variables x count, the auxiliary ones included; write here to set a start */
    double *states; /* workspace */
} dk_paths_t;

/* At the steady state. It follows the solution through later solves. Check the pool. */
dk_paths_t dk_paths_new(dk_pool_t *pool, const dsge_solution_t *solution, size_t count);

/* Back to the steady state. */
void dk_paths_reset(dk_paths_t *paths);

/* Moves on by one period with `shocks` (shocks x count), or with none if that is NULL. */
void dk_paths_step(dk_paths_t *paths, const double *shocks);

/* Fills `responses` (periods x selected variables x paths) with the responses to `impulses`
 * (shocks x paths). Allocates nothing. `options` is only for progress, and may be NULL. */
dsge_status_t dk_responses(dk_paths_t *paths, const double *impulses,
                           const dk_selection_t *variables, size_t periods, double *responses,
                           const dsge_options_t *options, dsge_log_t *log);

/* dk_progress for loops whose steps are short: it reports on one step in 1024. */
dsge_status_t dk_progress_seldom(const dsge_options_t *options, const char *stage, size_t done,
                                 size_t total, dsge_log_t *log);

/* Fails with DSGE_NOT_FINITE, naming the variable, unless all `values`
 * (length x selected variables x copies) are finite. `what` is such as "the response". */
dsge_status_t dk_refuse_overflow(const double *values, size_t length,
                                 const dk_selection_t *variables, size_t copies, const char *what,
                                 dsge_log_t *log);

#endif
