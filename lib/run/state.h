/* What the files that carry out commands share. */
#ifndef DK_RUN_STATE_H
#define DK_RUN_STATE_H

#include "base/options.h"
#include "base/result.h"
#include "read/reader.h"
#include "solve/solution.h"
#include <dsgekit/dsgekit.h>
#include <string.h>

typedef struct dk_run_rows {
    dk_command_row_t *items;
    size_t count, capacity;
} dk_run_rows_t;

/* Texts by name. Start from {0}. */
typedef struct dk_run_texts {
    dk_names_t names;
    const char **values;
    size_t capacity;
} dk_run_texts_t;

/* The handles of one command, which are freed after it. */
typedef struct dk_run_step {
    const dk_command_t *command;
    dk_pool_t pool;
    dsge_result_t *group;
    dsge_options_t *options; /* the host's, over what the file says */
    dsge_model_t *model;
    dsge_solution_t *solution;
    dsge_filter_t *filter;
    dsge_objective_t *objective;
    dsge_data_t *table; /* the latest that was read or made */
} dk_run_step_t;

typedef struct dk_runner {
    const dsge_options_t *given;
    const char *const *table_names;
    const dsge_data_t *const *tables;
    size_t table_count;
    dsge_log_t *log;

    dk_pool_t pool;
    dk_reader_t *reader;
    dsge_result_t *result;
    dk_run_step_t step;

    /* What earlier commands and blocks have left behind. */
    dk_run_texts_t settings, shock_groups;
    dk_run_rows_t history, paths, conditions;
    bool has_estimated;
    dsge_result_t *estimates; /* of the latest estimation, by the names of `parameter_set` */
} dk_runner_t;

static inline bool dk_run_is(const dk_runner_t *run, const char *command)
{
    return strcmp(run->step.command->name, command) == 0;
}

/* settings.c: the options of commands. A flag's value is "", and NULL means that it is not set. */
const char *dk_run_text_of(const dk_run_texts_t *texts, const char *name);
dsge_status_t dk_run_store(dk_runner_t *run, dk_run_texts_t *texts, const char *name,
                           const char *value);
bool dk_run_is_listed(const char *list, const char *word);

/* As in Dynare, most options stay in force for later commands. */
dsge_status_t dk_run_remember(dk_runner_t *run);
const char *dk_run_own_option(const dk_runner_t *run, const char *name);
const char *dk_run_option(const dk_runner_t *run, const char *name);

/* These leave `*value` as it is when `text` is NULL. */
dsge_status_t dk_run_count(dk_runner_t *run, const char *name, const char *text, size_t *value);
dsge_status_t dk_run_share(dk_runner_t *run, const char *name, const char *text, double *value);

/* Set the step's options. The first gives way to the host's, and does nothing with NULL. */
dsge_status_t dk_run_offer(dk_runner_t *run, const char *name, const char *value);
dsge_status_t dk_run_set(dk_runner_t *run, const char *name, double value);
dsge_status_t dk_run_offer_names(dk_runner_t *run, const char *name, const char *const *names,
                                 size_t count);

/* The same from a list as Dynare writes it: "(e, u)", or "[1 4 8:12]". */
dsge_status_t dk_run_offer_list(dk_runner_t *run, const char *name, const char *list);
dsge_status_t dk_run_set_horizons(dk_runner_t *run, const char *list);

/* Sets `quantiles` to the edges of a band that holds the share `text`, or else `usual`. */
dsge_status_t dk_run_set_band(dk_runner_t *run, const char *name, const char *text, double usual);

/* lacking.c: what the file asks for and dsgekit does not have. */
void dk_run_warn_of_options(const dk_runner_t *run);
dsge_status_t dk_run_pass_over(const dk_runner_t *run);

/* step.c */
dsge_status_t dk_run_open_step(dk_runner_t *run);
void dk_run_close_step(dk_runner_t *run);
dsge_status_t dk_run_solve(dk_runner_t *run);
dsge_status_t dk_run_filter_data(dk_runner_t *run);

/* Copies the entries that are not in the list `without`. */
void dk_run_copy_without(dsge_result_t *to, const dsge_result_t *from, const char *without);

/* Moves `*part`, if there is one, into the step's group `name`, or with NULL into the step's own,
 * less the entries in the list `without`. Returns `status` unless that fails. */
dsge_status_t dk_run_keep(dk_runner_t *run, const char *name, dsge_result_t **part,
                          const char *without, dsge_status_t status);

typedef dsge_status_t (*dk_run_analysis_fn)(dsge_result_t **out, const dsge_solution_t *solution,
                                            const dsge_options_t *options, dsge_log_t *log);
typedef dsge_status_t (*dk_run_inference_fn)(dsge_result_t **out, const dsge_filter_t *filter,
                                             const dsge_solution_t *solution,
                                             const dsge_options_t *options, dsge_log_t *log);
dsge_status_t dk_run_analyze(dk_runner_t *run, const char *name, dk_run_analysis_fn analysis);
dsge_status_t dk_run_infer(dk_runner_t *run, const char *name, dk_run_inference_fn inference);

/* files.c. A role is "datafile" or "mode_file". `*table` is NULL if the file names none. */
dsge_status_t dk_run_table(dk_runner_t *run, const char *role, const dsge_data_t **table);
dsge_status_t dk_run_list_files(dk_runner_t *run);

/* parameters.c */
dsge_status_t dk_run_apply_params(dk_runner_t *run, bool *moved_start);
dsge_status_t dk_run_apply_parameter_set(dk_runner_t *run, const char *name);

/* The name of the point that the latest estimation left, or "calibration". */
const char *dk_run_latest_set(const dk_runner_t *run);

/* mode_file.c: `*hessian` is that of minus the log posterior, or NULL if the file has none. */
dsge_status_t dk_run_start_from_mode_file(dk_runner_t *run, double **hessian);
dsge_status_t dk_run_adopt_hessian(dk_runner_t *run, dsge_result_t *mode, const double *hessian);

/* blocks.c */
bool dk_run_is_block(const dk_runner_t *run);
dsge_status_t dk_run_note_block(dk_runner_t *run);

/* The solution's states before the first period: from histval, or else the steady state. */
dsge_status_t dk_run_initial_states(dk_runner_t *run, double **states);

/* Makes the step's table of the paths of varexo_det and `conditions`, which may be NULL. The table
 * is NULL if there are none. */
dsge_status_t dk_run_tabulate_paths(dk_runner_t *run, const dk_run_rows_t *conditions);

/* A state's name as the variable or shock, of `*length` bytes, and its lag: "p(-1)" is p and 1. */
long dk_run_state_lag(const char *name, size_t *length);

/* The commands. */
dsge_status_t dk_run_steady(dk_runner_t *run);
dsge_status_t dk_run_resid(dk_runner_t *run);
dsge_status_t dk_run_check(dk_runner_t *run);
dsge_status_t dk_run_model_diagnostics(dk_runner_t *run);
dsge_status_t dk_run_stoch_simul(dk_runner_t *run);
dsge_status_t dk_run_estimation(dk_runner_t *run);
dsge_status_t dk_run_calib_smoother(dk_runner_t *run);
dsge_status_t dk_run_shock_decomposition(dk_runner_t *run);
dsge_status_t dk_run_forecast(dk_runner_t *run);
dsge_status_t dk_run_conditional_forecast(dk_runner_t *run);

typedef dsge_status_t (*dk_run_part_fn)(dk_runner_t *run, const char *name);

/* Parts of those that `estimation` has as well. `*wanted` is false under irf=0, or with no shock.
 */
dsge_status_t dk_run_prepare_responses(dk_runner_t *run, bool *wanted);
dsge_status_t dk_run_moments(dk_runner_t *run);
dsge_status_t dk_run_decompose_variance(dk_runner_t *run, dk_run_part_fn decompose);
dsge_status_t dk_run_decompose_at_point(dk_runner_t *run, const char *name);
dsge_status_t dk_run_smooth(dk_runner_t *run, const char *name);

#endif
