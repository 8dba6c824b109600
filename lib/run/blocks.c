/* The blocks that hold data for later commands: histval, paths and groups of shocks. */
#include "run/state.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_PATH_VALUES = 1 << 22
};

/* Marks the rows of mshocks, whose values multiply the steady state. */
static const char multiplies[] = "mshocks";

bool dk_run_is_block(const dk_runner_t *run)
{
    return dk_run_is_listed("histval shocks mshocks conditional_forecast_paths shock_groups",
                            run->step.command->name);
}

static dsge_status_t add_rows(dk_runner_t *run, dk_run_rows_t *rows, bool replaces)
{
    const dk_command_t *block = run->step.command;
    rows->count = replaces ? 0 : rows->count;
    if (!dk_grow(&rows->items, &rows->capacity, rows->count + block->row_count + 1,
                 sizeof *rows->items)) {
        return DK_FAIL_MEMORY(run->log);
    }
    for (size_t i = 0; i < block->row_count; i++) {
        dk_command_row_t row = block->rows[i];
        row.name = dk_pool_text(&run->pool, row.name);
        row.place = dk_pool_text(&run->pool, row.place);
        row.group = dk_run_is(run, "mshocks") ? multiplies : NULL;
        rows->items[rows->count++] = row;
    }
    return run->pool.failed ? DK_FAIL_MEMORY(run->log) : DSGE_OK;
}

/* Keeps them in the form of the option `groups`. */
static dsge_status_t add_groups(dk_runner_t *run)
{
    const dk_command_t *block = run->step.command;
    size_t size = 1;
    for (size_t i = 0; i < block->row_count; i++) {
        size += strlen(block->rows[i].group) + strlen(block->rows[i].name) + strlen("; '':  ");
    }
    char *text = DK_NEW(&run->step.pool, char, size);
    if (text == NULL) {
        return DK_FAIL_MEMORY(run->log);
    }
    for (size_t i = 0, used = 0; i < block->row_count; i++) {
        const dk_command_row_t *row = &block->rows[i];
        if (i == 0 || strcmp(row->group, row[-1].group) != 0) {
            used += dk_format(text + used, size - used, "; '%s':", row->group);
        }
        used += dk_format(text + used, size - used, " %s", row->name);
    }
    const char *name = dk_run_own_option(run, "name");
    return dk_run_store(run, &run->shock_groups, name == NULL ? "default" : name, text);
}

dsge_status_t dk_run_note_block(dk_runner_t *run)
{
    if (dk_run_is(run, "shock_groups")) {
        return add_groups(run);
    }
    if (dk_run_is(run, "histval")) {
        return add_rows(run, &run->history, true);
    }
    if (dk_run_is(run, "conditional_forecast_paths")) {
        return add_rows(run, &run->conditions, true);
    }
    return add_rows(run, &run->paths, dk_run_own_option(run, "overwrite") != NULL);
}

long dk_run_state_lag(const char *name, size_t *length)
{
    double date = 0;
    *length = strcspn(name, "(");
    const char *digits = name + *length + (name[*length] == '(');
    return dk_parse_number(digits, strcspn(digits, ")"), &date) ? -(long)date : 0;
}

static dsge_status_t require_known(dk_runner_t *run, const dk_command_row_t *row)
{
    return isfinite(row->value)
               ? DSGE_OK
               : DK_FAIL(run->log, DSGE_ERROR_MODEL, "the value of '%s' at %s is not known",
                         row->name, row->place);
}

/* `*value` comes in as the steady state. */
static dsge_status_t recall_state(dk_runner_t *run, const char *name, double *value)
{
    size_t length = 0;
    const long lag = dk_run_state_lag(name, &length);
    const bool is_variable =
        dk_names_find(&run->step.model->definition->variables, name, length) != DK_NONE;
    const bool is_logged = is_variable && run->step.solution->structure->loglinear;
    const dk_command_row_t *given = NULL;
    for (size_t i = 0; i < run->history.count; i++) {
        const dk_command_row_t *row = &run->history.items[i];
        if (row->first == -lag && strlen(row->name) == length &&
            strncmp(row->name, name, length) == 0) {
            given = row;
        }
    }
    if (given == NULL && !is_variable) {
        return DSGE_OK;
    }
    DK_TRY(given == NULL ? DSGE_OK : require_known(run, given));
    const double level = given == NULL ? 0 : given->value;
    if (is_logged && level <= 0) {
        return DK_FAIL(run->log, DSGE_ERROR_MODEL,
                       "under loglinear, histval must give %.*s(%ld) a positive value", (int)length,
                       name, -lag);
    }
    if (given == NULL && fabs(*value) > 1e-12) {
        dk_warn(run->log,
                "%s: histval does not give %.*s(%ld), so as in Dynare it is 0, and not at its "
                "steady state",
                run->history.items[0].place, (int)length, name, -lag);
    }
    *value = is_logged ? log(level) : level;
    return DSGE_OK;
}

dsge_status_t dk_run_initial_states(dk_runner_t *run, double **states)
{
    const dsge_solution_t *solution = run->step.solution;
    const dk_structure_t *structure = solution->structure;
    *states = DK_NEW(&run->step.pool, double, structure->state_count);
    if (*states == NULL) {
        return DK_FAIL_MEMORY(run->log);
    }
    for (size_t i = 0; i < structure->state_count; i++) {
        const size_t variable = structure->states[i];
        (*states)[i] = solution->system.steady_state[variable];
        if (run->history.count > 0) {
            DK_TRY(recall_state(run, structure->variable_names[variable], *states + i));
        }
    }
    return DSGE_OK;
}

/* The rows that make a table, with mshocks multiplied out. */
static dsge_status_t gather_paths(dk_runner_t *run, const dk_run_rows_t *conditions,
                                  dk_run_rows_t *rows)
{
    const dsge_model_t *model = run->step.model;
    const size_t more = conditions == NULL ? 0 : conditions->count;
    rows->items = DK_NEW(&run->step.pool, dk_command_row_t, run->paths.count + more);
    if (rows->items == NULL) {
        return DK_FAIL_MEMORY(run->log);
    }
    for (size_t i = 0; i < run->paths.count; i++) {
        dk_command_row_t row = run->paths.items[i];
        const size_t index =
            dk_names_find(&model->definition->deterministic, row.name, strlen(row.name));
        if (index == DK_NONE) {
            dk_warn(run->log, "%s: the path of '%s' is passed over, as it is no varexo_det",
                    row.place, row.name);
            continue;
        }
        if (row.group == multiplies) {
            row.value *= model->exogenous_levels[model->definition->shocks.count + index];
        }
        rows->items[rows->count++] = row;
    }
    for (size_t i = 0; i < more; i++) {
        rows->items[rows->count++] = conditions->items[i];
    }
    return DSGE_OK;
}

static dsge_status_t tabulate(dk_runner_t *run, const dk_run_rows_t *rows, dk_names_t *names)
{
    size_t periods = 1;
    for (size_t i = 0; i < rows->count; i++) {
        const dk_command_row_t *row = &rows->items[i];
        DK_TRY(require_known(run, row));
        periods = (size_t)row->last > periods ? (size_t)row->last : periods;
        if (dk_names_add(names, row->name, strlen(row->name)) == DK_NONE) {
            return DK_FAIL_MEMORY(run->log);
        }
        if (periods > MOST_PATH_VALUES / names->count) {
            return DK_FAIL(run->log, DSGE_ERROR_LIMIT,
                           "the paths at %s are over the limit of %d values", row->place,
                           MOST_PATH_VALUES);
        }
    }
    double *values = dk_pool_matrix(&run->step.pool, periods, names->count);
    if (values == NULL) {
        return DK_FAIL_MEMORY(run->log);
    }
    for (size_t i = 0; i < periods * names->count; i++) {
        values[i] = NAN;
    }
    for (size_t i = 0; i < rows->count; i++) {
        const dk_command_row_t *row = &rows->items[i];
        double *column = values + periods * dk_names_find(names, row->name, strlen(row->name));
        if (row->first == 0) {
            return DK_FAIL(run->log, DSGE_ERROR_MODEL,
                           "the path at %s begins in period 0, and a forecast in 1", row->place);
        }
        for (long t = row->first; t <= row->last; t++) {
            column[t - 1] = row->value;
        }
    }
    return dsge_data_create(&run->step.table, values, periods * names->count, names->items,
                            names->count, NULL, run->log);
}

dsge_status_t dk_run_tabulate_paths(dk_runner_t *run, const dk_run_rows_t *conditions)
{
    dk_run_rows_t rows = {0};
    dsge_data_free(run->step.table);
    run->step.table = NULL;
    DK_TRY(gather_paths(run, conditions, &rows));
    dk_names_t names = {0};
    const dsge_status_t status = rows.count == 0 ? DSGE_OK : tabulate(run, &rows, &names);
    dk_names_free(&names);
    return status;
}
