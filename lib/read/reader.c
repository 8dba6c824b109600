/* Carrying out a file's statements in order. */
#include "read/state.h"

#include "base/file.h"
#include "language/macro/expand.h"
#include <dsgekit/catalog.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool sets_up_estimation(const dk_statement_t *statement)
{
    return statement->kind >= DK_STATEMENT_VAROBS && statement->kind <= DK_STATEMENT_ESTIMATION;
}

static dsge_status_t report_fault(dk_reader_t *reader, const dk_statement_t *statement)
{
    return DK_FAIL_AT(reader, statement->fault_at, statement->status, "%s", statement->fault);
}

static dsge_status_t refuse(dk_reader_t *reader, const dk_statement_t *statement)
{
    return DK_FAIL_AT(reader, statement->span.at, DSGE_ERROR_UNSUPPORTED, "%s: %s is not supported",
                      statement->keyword->name, statement->keyword->feature);
}

/* A fault after the first computing command can wait, unless it is in what describes the model. */
static dsge_status_t check_statements(dk_reader_t *reader)
{
    bool can_wait = false;
    DK_EACH_STATEMENT (statement, reader) {
        if (statement->kind == DK_STATEMENT_OTHER_MODEL) {
            return refuse(reader, statement);
        }
        if (statement->status != DSGE_OK && (!can_wait || statement->kind < DK_STATEMENT_VAROBS)) {
            return report_fault(reader, statement);
        }
        can_wait |= dk_is_computing(statement) || statement->kind == DK_STATEMENT_REFUSED;
        if (sets_up_estimation(statement)) {
            reader->estimation_end = (size_t)(statement - reader->syntax.statements) + 1;
        }
    }
    return DSGE_OK;
}

static dsge_status_t warn_of_steady_state_file(dk_reader_t *reader, const char *path)
{
    const char *dot = strrchr(path + dk_folder_length(path), '.');
    const int stem = (int)(dot == NULL ? strlen(path) : (size_t)(dot - path));
    const char *file = dk_pool_format(&reader->source.pool, "%.*s_steadystate.m", stem, path);
    if (file == NULL) {
        return DK_FAIL_MEMORY(reader->log);
    }
    struct stat facts;
    if (stat(file, &facts) == 0) {
        dk_warn(reader->log,
                "%s: Dynare would run this MATLAB file for the steady state, and it may also set "
                "parameters; it is passed over",
                file);
    }
    return DSGE_OK;
}

static dsge_status_t prepare(dk_reader_t *reader, const char *bytes, size_t length,
                             const char *path)
{
    dk_graph_init(&reader->history);
    DK_TRY(dk_expand(&reader->source, bytes, length, path, reader->options, reader->log));
    DK_TRY(dk_check_graph(reader, &reader->history, 0));
    DK_TRY(dk_parse(&reader->syntax, &reader->source, reader->log));
    DK_TRY(check_statements(reader));
    DK_TRY(dk_declare_all(reader));
    dk_survey_steady_model(reader);
    return warn_of_steady_state_file(reader, path);
}

dsge_status_t dk_reader_open_text(dk_reader_t **out, const char *bytes, size_t length,
                                  const char *path, const dsge_options_t *options, dsge_log_t *log)
{
    *out = calloc(1, sizeof **out);
    if (*out == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    (*out)->options = options;
    (*out)->log = log;
    const dsge_status_t status = prepare(*out, bytes, length, path);
    if (status != DSGE_OK) {
        dk_reader_free(*out);
        *out = NULL;
    }
    return status;
}

static void list_catalog(dsge_log_t *log)
{
    for (size_t i = 0; i < dsge_catalog_count(); i++) {
        const char *name = dsge_catalog_name(i);
        dk_log_append(log, "%s%s", i == 0 ? "; the catalog has " : ", ", name);
    }
}

dsge_status_t dk_reader_open(dk_reader_t **out, const char *path, const dsge_options_t *options,
                             dsge_log_t *log)
{
    *out = NULL;
    const char *text = dsge_catalog_text(path);
    if (text != NULL) {
        return dk_reader_open_text(out, text, strlen(text), path, options, log);
    }
    dk_bytes_t file;
    dsge_status_t status = dk_file_read(&file, path, DK_MAX_TEXT_BYTES, log);
    if (status == DSGE_OK) {
        status = dk_reader_open_text(out, file.bytes, file.length, path, options, log);
    } else if (status == DSGE_ERROR_FILE && strpbrk(path, "./") == NULL) {
        list_catalog(log);
    }
    free(file.bytes);
    return status;
}

static void free_state(dk_state_t *state)
{
    free(state->cells);
    free(state->entries);
}

void dk_reader_free(dk_reader_t *reader)
{
    if (reader == NULL) {
        return;
    }
    dk_source_free(&reader->source);
    dk_syntax_free(&reader->syntax);
    dk_names_free(&reader->names);
    dk_graph_free(&reader->history);
    dk_pool_free(&reader->command_pool);
    free_state(&reader->state);
    free(reader->symbols);
    free(reader->shocks);
    free(reader->versions);
    free(reader->stack);
    free(reader);
}

static void note_command(dk_reader_t *reader, const dk_statement_t *statement)
{
    dk_state_t *state = &reader->state;
    const bool is_steady = dk_word_is(reader, statement->span, "steady");
    /* Dynare takes diffuse_filter to mean that the model may have no steady state to check. */
    state->nocheck |=
        dk_has_option(reader, statement->options, is_steady ? "nocheck" : "diffuse_filter");
    state->steady_pending |= is_steady;
    if (state->first_estimation == NULL && dk_has_option(reader, statement->options, "loglinear")) {
        state->earlier_loglinear = statement;
    }
    state->steady_parameters_pending |=
        dk_is_computing(statement) ||
        dk_span_among_any_case(reader->source.text, statement->span, "steady check resid ");
}

static dsge_status_t carry_out(dk_reader_t *reader, const dk_statement_t *statement)
{
    if (statement->status != DSGE_OK) {
        return report_fault(reader, statement);
    }
    if (dk_is_computing(statement) || statement->kind == DK_STATEMENT_COMMAND) {
        note_command(reader, statement);
    }
    if (sets_up_estimation(statement)) {
        return dk_read_estimation_setup(reader, statement);
    }
    switch (statement->kind) {
    case DK_STATEMENT_ASSIGNMENT:
        return dk_assign_parameter(reader, statement);
    case DK_STATEMENT_INITVAL:
        return dk_read_levels(reader, statement);
    case DK_STATEMENT_HOMOTOPY:
        return dk_read_homotopy(reader, statement);
    case DK_STATEMENT_SHOCKS:
        return dk_read_shocks(reader, statement);
    case DK_STATEMENT_SIGMA_E:
        return dk_read_covariance_triangle(reader, statement);
    case DK_STATEMENT_REFUSED:
        return refuse(reader, statement);
    case DK_STATEMENT_UNHEEDED:
        DK_WARN_AT(reader, statement->span.at, "%s is passed over: %s is not supported",
                   statement->keyword->name, statement->keyword->feature);
        return DSGE_OK;
    default:
        return statement->kind >= DK_MATLAB_ASSIGNMENT ? dk_read_matlab(reader, statement)
                                                       : DSGE_OK;
    }
}

/* Takes one statement. `*done` is NULL if it is a MATLAB block's, or in a branch not taken. */
static dsge_status_t step(dk_reader_t *reader, const dk_statement_t **done)
{
    const dk_statement_t *statement = &reader->syntax.statements[reader->state.next++];
    *done = NULL;
    if (statement->kind >= DK_MATLAB_IF) {
        return dk_follow_matlab_block(reader, statement);
    }
    if (dk_is_skipping(&reader->state)) {
        return DSGE_OK;
    }
    *done = statement;
    return carry_out(reader, statement);
}

static bool is_reported(const dk_statement_t *statement)
{
    return statement->kind == DK_STATEMENT_ESTIMATION ||
           (statement->kind >= DK_STATEMENT_SHOCKS && statement->kind <= DK_STATEMENT_COMMAND);
}

dsge_status_t dk_reader_next(dk_reader_t *reader, const dk_command_t **command, dsge_log_t *log)
{
    reader->log = log;
    *command = NULL;
    while (reader->state.next < reader->syntax.statement_count) {
        const dk_statement_t *done = NULL;
        DK_TRY(step(reader, &done));
        if (done == NULL || !is_reported(done)) {
            continue;
        }
        DK_TRY(dk_describe_command(reader, done));
        if (done->kind != DK_STATEMENT_SHOCKS ||
            done->options.count + reader->command.row_count > 0) {
            reader->steady_work = dk_is_computing(done) ? 0 : reader->steady_work;
            *command = &reader->command;
            break;
        }
    }
    return DSGE_OK;
}

/* What bears on estimation speaks up. The other statements only keep values up to date. */
static bool bears_on_estimation(const dk_reader_t *reader, const dk_statement_t *statement)
{
    const char *text = reader->source.text + statement->span.at;
    return sets_up_estimation(statement) || statement->kind == DK_STATEMENT_UNHEEDED ||
           (statement->kind == DK_MATLAB_OPAQUE &&
            (strncmp(text, "options_", strlen("options_")) == 0 ||
             strncmp(text, "estim_params_", strlen("estim_params_")) == 0));
}

static dsge_status_t run_to_estimation(dk_reader_t *reader)
{
    dk_state_t *state = &reader->state;
    dsge_log_t *log = reader->log;
    while (state->next < reader->estimation_end && state->first_estimation == NULL) {
        const bool matters = bears_on_estimation(reader, &reader->syntax.statements[state->next]);
        const dk_statement_t *done = NULL;
        state->steady_pending = state->steady_parameters_pending = false;
        reader->log = matters ? log : NULL;
        const dsge_status_t status = step(reader, &done);
        reader->log = log;
        DK_TRY(status == DSGE_ERROR_MEMORY ? DK_FAIL_MEMORY(log) : matters ? status : DSGE_OK);
    }
    return DSGE_OK;
}

static bool duplicate(void *address, size_t *capacity, size_t size)
{
    void *items = NULL;
    memcpy(&items, address, sizeof items);
    const size_t count = *capacity;
    void *copy = count == 0 ? NULL : malloc(count * size);
    if (copy != NULL) {
        memcpy(copy, items, count * size);
    }
    memcpy(address, &copy, sizeof copy);
    return count == 0 || copy != NULL;
}

/* Runs a copy of the state ahead, and leaves it in `ahead` to be freed. */
static dsge_status_t look_ahead(dk_reader_t *reader, dk_state_t *ahead)
{
    dk_state_t *state = &reader->state;
    dk_state_t now = *state;
    const bool has_cells = duplicate(&state->cells, &state->cell_capacity, sizeof(dk_cell_t));
    const bool has_entries = duplicate(&state->entries, &state->entry_capacity, sizeof(dk_entry_t));
    const dsge_status_t status =
        has_cells && has_entries ? run_to_estimation(reader) : DK_FAIL_MEMORY(reader->log);
    *ahead = *state;
    *state = now;
    return dk_grow(&state->cells, &state->cell_capacity, reader->names.count, sizeof(dk_cell_t))
               ? status
               : DK_FAIL_MEMORY(reader->log);
}

static double number_in(const dk_reader_t *reader, const dk_state_t *state, size_t symbol)
{
    const double unset = reader->symbols[symbol].kind == DK_SYMBOL_PARAMETER ? NAN : 0;
    return dk_is_given(reader, state, symbol) ? state->cells[symbol].value.number : unset;
}

/* Dynare would estimate with the later value, and the model keeps the earlier one. */
static void warn_of_later_change(dk_reader_t *reader, const dk_state_t *ahead,
                                 const dk_definition_t *definition)
{
    for (size_t i = 0; i < reader->names.count && i < ahead->cell_capacity; i++) {
        const dk_symbol_t *symbol = &reader->symbols[i];
        const double now = number_in(reader, &reader->state, i);
        const double later = number_in(reader, ahead, i);
        if (!symbol->is_settable || ahead->cells[i].entry != 0 || now == later ||
            (isnan(now) && isnan(later)) ||
            (symbol->kind == DK_SYMBOL_PARAMETER && !symbol->is_used)) {
            continue;
        }
        char name[2 * DK_MAX_NAME_LENGTH + sizeof "corr(,)"];
        dk_parameter_format(name, sizeof name, definition, symbol->target);
        DK_WARN_AT(reader, ahead->first_estimation->span.at,
                   "the file changes '%s' before this estimation, but the model is taken as it "
                   "stands at the first computing command; only 'run' follows later changes",
                   name);
        return;
    }
}

static dsge_status_t make_model(dk_reader_t *reader, bool is_last, dsge_model_t **out,
                                dsge_log_t *log)
{
    reader->log = log;
    *out = NULL;
    if (reader->state.first_estimation != NULL || reader->state.next >= reader->estimation_end) {
        return dk_snapshot(reader, &reader->state, out);
    }
    dk_state_t ahead;
    dsge_status_t status = look_ahead(reader, &ahead);
    if (status == DSGE_OK) {
        status = dk_snapshot(reader, &ahead, out);
    }
    if (status == DSGE_OK && is_last && ahead.first_estimation != NULL) {
        warn_of_later_change(reader, &ahead, (*out)->definition);
    }
    free_state(&ahead);
    return status;
}

dsge_status_t dk_reader_model(dk_reader_t *reader, dsge_model_t **out, dsge_log_t *log)
{
    return make_model(reader, false, out, log);
}

dsge_status_t dk_reader_last_model(dk_reader_t *reader, dsge_model_t **out, dsge_log_t *log)
{
    return make_model(reader, true, out, log);
}

bool dk_reader_has_given(const dk_reader_t *reader, dk_parameter_t parameter)
{
    for (size_t i = 0; i < reader->names.count; i++) {
        const dk_symbol_t *symbol = &reader->symbols[i];
        if (symbol->is_settable && dk_parameter_equal(symbol->target, parameter)) {
            return dk_is_given(reader, &reader->state, i);
        }
    }
    return false;
}

bool dk_reader_is_at_steady_state(const dk_reader_t *reader)
{
    return reader->state.steady_pending;
}

dsge_status_t dk_reader_adopt_estimates(dk_reader_t *reader, const dsge_model_t *model,
                                        dsge_log_t *log)
{
    reader->log = log;
    for (size_t i = 0; i < reader->state.entry_count; i++) {
        const dk_entry_t *entry = &reader->state.entries[i];
        const double number = dk_model_get(model, entry->estimated.parameter);
        DK_TRY(dk_give(reader, entry->symbol, dk_constant(reader, number), entry->at));
    }
    /* Unlike a `shocks` block, estimation keeps correlations as variances change. */
    for (size_t i = 0; i < reader->names.count; i++) {
        reader->state.cells[i].implied_covariance = NAN;
    }
    return DSGE_OK;
}
