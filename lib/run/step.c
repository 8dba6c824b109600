/* The handles that one command works with. */
#include "run/state.h"

/* The reader looks ahead to a later `estimation`, whose options do not count yet. */
static dsge_status_t take_file_options(dk_runner_t *run)
{
    dsge_options_t **of_file = &run->step.model->definition->file_options;
    run->has_estimated |= dk_run_is(run, "estimation");
    DK_TRY(dk_options_overlay(&run->step.options, run->has_estimated ? *of_file : NULL, run->given,
                              run->log));
    dsge_options_free(*of_file);
    return dsge_options_create(of_file, run->log);
}

static dsge_status_t take_remembered_options(dk_runner_t *run)
{
    static const char *const names[] = {"first_obs", "nobs",         "presample",
                                        "lik_init",  "prefilter",    "loglinear",
                                        "logdata",   "qz_criterium", "seed"};
    for (size_t i = 0; i < DK_COUNT(names); i++) {
        const char *value = dk_run_option(run, names[i]);
        /* A list asks for recursive estimation, of which the reader has warned. */
        DK_TRY(dk_run_offer(run, names[i], value != NULL && value[0] == '[' ? NULL : value));
    }
    return dk_run_offer(run, "lik_init", dk_run_option(run, "diffuse_filter") == NULL ? NULL : "3");
}

/* The reader starts these at their initial values, but until they are estimated they are zero. */
static dsge_status_t clear_uncalibrated_shocks(dk_runner_t *run)
{
    dsge_model_t *model = run->step.model;
    for (size_t i = 0; i < model->estimated_count && !dk_run_is(run, "estimation"); i++) {
        const dk_estimated_t *entry = &model->estimated[i];
        if (entry->parameter.kind != DK_STRUCTURAL &&
            !dk_reader_has_given(run->reader, entry->parameter)) {
            DK_TRY(dk_model_set(model, entry->parameter, 0, run->log));
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_run_open_step(dk_runner_t *run)
{
    const dk_command_t *command = run->step.command;
    DK_TRY(take_file_options(run));
    DK_TRY(take_remembered_options(run));
    DK_TRY(clear_uncalibrated_shocks(run));
    for (size_t i = 0; i < command->variable_count; i++) {
        size_t index = 0;
        if (dk_names_require(&run->step.model->definition->variables, command->variables[i],
                             "variable", &index, run->log) != DSGE_OK) {
            return DSGE_ERROR_MODEL;
        }
    }
    DK_TRY(dk_run_offer_names(run, "variables", command->variables, command->variable_count));
    if (dk_run_option(run, "noprint") != NULL &&
        dk_run_is_listed("stoch_simul estimation", command->name)) {
        dk_result_scalar(run->step.group, "noprint", 1);
    }
    bool moved_start = false;
    return dk_run_apply_params(run, &moved_start);
}

void dk_run_close_step(dk_runner_t *run)
{
    dk_run_step_t *step = &run->step;
    dsge_data_free(step->table);
    dsge_objective_free(step->objective);
    dsge_filter_free(step->filter);
    dsge_solution_free(step->solution);
    dsge_model_free(step->model);
    dsge_options_free(step->options);
    dsge_result_free(step->group);
    dk_pool_free(&step->pool);
    *step = (dk_run_step_t){0};
}

dsge_status_t dk_run_solve(dk_runner_t *run)
{
    dk_run_step_t *step = &run->step;
    DK_TRY(dsge_solution_create(&step->solution, step->model, step->options, run->log));
    return dsge_solve(step->solution, step->model, run->log);
}

dsge_status_t dk_run_filter_data(dk_runner_t *run)
{
    const dsge_data_t *data = NULL;
    DK_TRY(dk_run_table(run, "datafile", &data));
    if (data == NULL) {
        return DK_FAIL(run->log, DSGE_ERROR_DATA, "there are no data; give the option datafile");
    }
    return dsge_filter_create(&run->step.filter, run->step.model, data, run->step.options,
                              run->log);
}

void dk_run_copy_without(dsge_result_t *to, const dsge_result_t *from, const char *without)
{
    for (size_t i = 0; i < dsge_result_count(from) && !dk_result_failed(to); i++) {
        const char *entry = dsge_result_name(from, i);
        if (!dk_run_is_listed(without, entry)) {
            dk_result_copy_entry(to, entry, from, entry);
        }
    }
}

dsge_status_t dk_run_keep(dk_runner_t *run, const char *name, dsge_result_t **part,
                          const char *without, dsge_status_t status)
{
    if (*part == NULL) {
        return status;
    }
    dsge_result_t *group = name == NULL ? run->step.group : dk_result_group(run->step.group, name);
    dk_run_copy_without(group, *part, without);
    dsge_result_free(*part);
    *part = NULL;
    return dk_result_failed(group) ? DK_FAIL_MEMORY(run->log) : status;
}

dsge_status_t dk_run_analyze(dk_runner_t *run, const char *name, dk_run_analysis_fn analysis)
{
    dsge_result_t *part = NULL;
    return dk_run_keep(run, name, &part, "",
                       analysis(&part, run->step.solution, run->step.options, run->log));
}

dsge_status_t dk_run_infer(dk_runner_t *run, const char *name, dk_run_inference_fn inference)
{
    const dk_run_step_t *step = &run->step;
    dsge_result_t *part = NULL;
    return dk_run_keep(run, name, &part, "",
                       inference(&part, step->filter, step->solution, step->options, run->log));
}
