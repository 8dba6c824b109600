/** @file Carrying out a model file's own commands. */
#ifndef DSGEKIT_RUN_H
#define DSGEKIT_RUN_H

#include <dsgekit/data.h>
#include <dsgekit/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Carries out the commands of a .mod file, or of a catalog model, in order, with parameters and
 * shocks as they stand at each. Options: topics `run`, `model`, `steady`, `solve`, `filter` and
 * `data`; those that are set take the place of the file's at every command.
 *
 * The result has a group for each command, named after it: `stoch_simul`, and then `stoch_simul_2`
 * for the next of its kind. Each begins with the text `place`, "file:line:column", and has:
 * - `steady`: `steady_state`. `resid`: `residuals`. `check`: all that dsge_solution_roots gives.
 * - `model_diagnostics`: the text `diagnosis`.
 * - `stoch_simul`: `shock_covariance`; `policy` (term, variable), whose terms are the constant, the
 *   states and the shocks; `hp_filter` if there is one; and the groups `moments`, `simulation`,
 *   `variance_decomposition`, `conditional_variance_decomposition` and `responses`, as
 *   dsge_moments, dsge_simulate, dsge_variance_decomposition and dsge_irf give.
 * - `estimation`: the groups `mode`, from dsge_estimate_ml or dsge_estimate_mode, and `posterior`,
 *   from dsge_sample, with `prior_mean`, `prior_sd` and the `priors` of dsge_prior_summary if there
 *   are any; and on request `smoother`, `filter`, `responses`, `moments`, the variance
 *   decompositions and `forecast`. After sampling, those that dsge_posterior_bands or
 *   dsge_forecast_draws can give come from them.
 * - `calib_smoother`, `shock_decomposition`, `forecast` and `conditional_forecast`: the entries of
 *   dsge_smooth, dsge_shock_decomposition, dsge_forecast and dsge_conditional_forecast.
 *
 * The group of a command with `noprint` has the scalar `noprint`. An option or a command that
 * dsgekit lacks draws a warning that names it, or an error if what follows depends on it.
 *
 * This call may set `*out` when it fails. If anything was done before the failure or the
 * cancellation, the caller must free a result that holds it. */
DSGE_API dsge_status_t dsge_run(dsge_result_t **out, const char *path,
                                const dsge_options_t *options, dsge_log_t *log);

/** Lists the files that dsge_run would read for its commands, so that a host can read those that
 * are not delimited text. There is a group for each, with the texts `path` and `role`, which is
 * "datafile" or "mode_file". It is named by the path, or "path[sheet]" if it has the text `sheet`.
 * The files need not exist. Options: those of dsge_run. */
DSGE_API dsge_status_t dsge_run_files(dsge_result_t **out, const char *path,
                                      const dsge_options_t *options, dsge_log_t *log);

/** As dsge_run, with `count` `tables` from the host, each with one of these `names`:
 * - a name from dsge_run_files: the table stands for that file. For a mode file it has a column for
 *   each estimated parameter, named as here, as in Dynare's `parameter_names`, or "1", "2" and
 *   so on in Dynare's order. Its first row is `xparam1`, and the rows of `hh` may follow;
 * - "datafile" or "mode_file": it stands for that file in every command, whatever the model file
 *   says;
 * - "params": one row of values, which are set last at every command. Of an estimated parameter it
 *   is the initial value, and gives way to the estimate. Several such tables apply in order. */
DSGE_API dsge_status_t dsge_run_with_tables(dsge_result_t **out, const char *path,
                                            const char *const *names,
                                            const dsge_data_t *const *tables, size_t count,
                                            const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
