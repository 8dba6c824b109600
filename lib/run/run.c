/* Going through a model file's commands. */
#include "run/state.h"

#include <stdlib.h>

enum {
    MOST_COMMANDS = 10000
};

typedef dsge_status_t (*command_fn)(dk_runner_t *run);

static command_fn find_command(const char *name)
{
    static const struct {
        const char *name;
        command_fn carry_out;
    } commands[] = {
        {"steady", dk_run_steady},
        {"resid", dk_run_resid},
        {"check", dk_run_check},
        {"model_diagnostics", dk_run_model_diagnostics},
        {"stoch_simul", dk_run_stoch_simul},
        {"estimation", dk_run_estimation},
        {"calib_smoother", dk_run_calib_smoother},
        {"shock_decomposition", dk_run_shock_decomposition},
        {"forecast", dk_run_forecast},
        {"conditional_forecast", dk_run_conditional_forecast},
    };
    for (size_t i = 0; i < DK_COUNT(commands); i++) {
        if (strcmp(name, commands[i].name) == 0) {
            return commands[i].carry_out;
        }
    }
    return NULL;
}

/* Adds what the step has done, even if it then failed. */
static dsge_status_t file_group(dk_runner_t *run, dsge_status_t status)
{
    const dk_run_step_t *step = &run->step;
    if (dk_result_failed(step->group)) {
        return DK_FAIL_MEMORY(run->log);
    }
    if (status != DSGE_OK && dsge_result_count(step->group) <= 1) {
        return status;
    }
    char name[64];
    dk_format(name, sizeof name, "%s", step->command->name);
    for (size_t i = 2; dsge_result_kind(run->result, name) != DSGE_ENTRY_NONE; i++) {
        dk_format(name, sizeof name, "%s_%zu", step->command->name, i);
    }
    DK_TRY(dsge_result_add_result(run->result, name, step->group, run->log));
    return status;
}

static dsge_status_t carry_out(dk_runner_t *run, command_fn command)
{
    dk_run_step_t *step = &run->step;
    const size_t done = dsge_result_count(run->result);
    if (done == MOST_COMMANDS) {
        return DK_FAIL(run->log, DSGE_ERROR_LIMIT, "%s: over the limit of %d commands",
                       step->command->place, MOST_COMMANDS);
    }
    DK_TRY(dk_reader_model(run->reader, &step->model, run->log));
    dk_run_warn_of_options(run);
    step->group = dk_result_new();
    dk_result_text(step->group, "place", step->command->place);
    dsge_status_t status = dk_progress(run->given, step->command->name, (double)done, 0, run->log);
    if (status == DSGE_OK) {
        status = dk_run_open_step(run);
    }
    if (status == DSGE_OK) {
        status = command(run);
    }
    if (status != DSGE_OK) {
        dk_log_prefix(run->log, "%s: %s: ", step->command->place, step->command->name);
    }
    /* Options reach the analyses from the model file, so a bad one is a fault of that file. */
    return file_group(run, status == DSGE_ERROR_OPTION ? DSGE_ERROR_MODEL : status);
}

static dsge_status_t take_command(dk_runner_t *run)
{
    const command_fn command = find_command(run->step.command->name);
    if (command != NULL) {
        return carry_out(run, command);
    }
    return dk_run_is_block(run) ? dk_run_note_block(run) : dk_run_pass_over(run);
}

static dsge_status_t go_through(dk_runner_t *run, command_fn take, dsge_log_t *reader_log)
{
    for (;;) {
        DK_TRY(dk_reader_next(run->reader, &run->step.command, reader_log));
        if (run->step.command == NULL) {
            return DSGE_OK;
        }
        dsge_status_t status = dk_run_remember(run);
        if (status == DSGE_OK) {
            status = take(run);
        }
        dk_run_close_step(run);
        DK_TRY(status);
    }
}

static dsge_status_t open_file(dk_runner_t *run, const char *path)
{
    DK_TRY(dsge_result_create(&run->result, run->log));
    return dk_reader_open(&run->reader, path, run->given, run->log);
}

static void free_texts(dk_run_texts_t *texts)
{
    dk_names_free(&texts->names);
    free(texts->values);
}

static dsge_status_t finish(dsge_result_t **out, dk_runner_t *run, dsge_status_t status,
                            bool keeps_result)
{
    if (keeps_result) {
        *out = run->result;
    } else {
        dsge_result_free(run->result);
    }
    dk_reader_free(run->reader);
    dsge_result_free(run->estimates);
    free_texts(&run->settings);
    free_texts(&run->shock_groups);
    free(run->history.items);
    free(run->paths.items);
    free(run->conditions.items);
    dk_pool_free(&run->pool);
    return status;
}

/* A file with nothing to do must still be a model. */
static dsge_status_t remark_on_no_commands(dk_runner_t *run, const char *path)
{
    dsge_model_t *model = NULL;
    DK_TRY(dk_reader_model(run->reader, &model, run->log));
    dsge_model_free(model);
    dk_warn(run->log, "%s: there is no command to carry out, such as stoch_simul or estimation",
            path);
    return DSGE_OK;
}

dsge_status_t dsge_run_with_tables(dsge_result_t **out, const char *path, const char *const *names,
                                   const dsge_data_t *const *tables, size_t count,
                                   const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, path);
    for (size_t i = 0; i < count; i++) {
        DK_REQUIRE(log, names);
        DK_REQUIRE(log, tables);
        DK_REQUIRE(log, names[i]);
        DK_REQUIRE(log, tables[i]);
    }
    dk_runner_t run = {
        .given = options, .table_names = names, .tables = tables, .table_count = count, .log = log};
    dsge_status_t status = open_file(&run, path);
    if (status == DSGE_OK) {
        status = go_through(&run, take_command, log);
    }
    const bool has_groups = dsge_result_count(run.result) > 0;
    if (status == DSGE_OK && !has_groups) {
        status = remark_on_no_commands(&run, path);
    }
    return finish(out, &run, status, status == DSGE_OK || has_groups);
}

dsge_status_t dsge_run(dsge_result_t **out, const char *path, const dsge_options_t *options,
                       dsge_log_t *log)
{
    return dsge_run_with_tables(out, path, NULL, NULL, 0, options, log);
}

dsge_status_t dsge_run_files(dsge_result_t **out, const char *path, const dsge_options_t *options,
                             dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, path);
    dk_runner_t run = {.given = options, .log = log};
    dsge_status_t status = open_file(&run, path);
    /* Any other fault ends the list where it will end the run, which then reports it. */
    if (status == DSGE_OK && go_through(&run, dk_run_list_files, NULL) == DSGE_ERROR_MEMORY) {
        status = DK_FAIL_MEMORY(log);
    }
    return finish(out, &run, status, status == DSGE_OK);
}
