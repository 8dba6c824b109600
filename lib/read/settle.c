/* After `steady`, Dynare's variables stand for their steady state, and parameters are as
 * steady_state_model left them. That is worked out only when a later statement depends on it,
 * through the public dsge_steady_state. */
#include "read/state.h"

enum {
    LEAST_WORK = 10000
};

dsge_status_t dk_check_work(dk_reader_t *reader, size_t at)
{
    return reader->steady_work <= DK_MAX_STEADY_WORK
               ? DSGE_OK
               : DK_FAIL_AT(reader, at, DSGE_ERROR_LIMIT,
                            "too many steady states before one command: going over the file for "
                            "each is past the limit of %d MiB",
                            DK_MAX_STEADY_WORK >> 20);
}

static dsge_status_t adopt(dk_reader_t *reader, const dsge_result_t *steady, bool with_variables)
{
    const double *variables = dsge_result_values(steady, "steady_state");
    const double *parameters = dsge_result_values(steady, "parameters");
    for (size_t i = 0; i < reader->names.count; i++) {
        const dk_symbol_t *symbol = &reader->symbols[i];
        const bool is_variable = symbol->kind == DK_SYMBOL_VARIABLE;
        if (is_variable ? with_variables : symbol->is_set_by_steady_model) {
            const double number = (is_variable ? variables : parameters)[symbol->index];
            DK_TRY(dk_give(reader, i, dk_constant(reader, number), symbol->declared.at));
        }
    }
    return DSGE_OK;
}

static dsge_status_t settle(dk_reader_t *reader)
{
    dk_state_t *state = &reader->state;
    const bool with_variables = state->steady_pending;
    state->steady_pending = state->steady_parameters_pending = false;
    const size_t variables = reader->counts[DK_SYMBOL_VARIABLE];
    reader->steady_work += LEAST_WORK + reader->source.length + variables * variables;
    dsge_model_t *model = NULL;
    dsge_result_t *steady = NULL;
    dsge_status_t status = dk_snapshot(reader, NULL, &model);
    if (status == DSGE_OK) {
        status = dsge_steady_state(&steady, model, NULL, reader->log);
    }
    if (status == DSGE_OK) {
        status = adopt(reader, steady, with_variables);
    }
    dsge_result_free(steady);
    dsge_model_free(model);
    return status;
}

dsge_status_t dk_settle_if_read(dk_reader_t *reader, dk_range_t expression)
{
    if (!reader->state.steady_parameters_pending) {
        return DSGE_OK;
    }
    DK_EACH_TERM (term, reader, expression) {
        const size_t index =
            term->kind == DK_TERM_NAME ? dk_symbol_find(reader, term->span) : DK_NONE;
        if (index != DK_NONE && (reader->symbols[index].kind == DK_SYMBOL_VARIABLE
                                     ? reader->state.steady_pending
                                     : reader->symbols[index].is_set_by_steady_model)) {
            DK_TRY(dk_check_work(reader, term->span.at));
            const dsge_status_t status = settle(reader);
            if (dsge_status_is_numerical(status)) {
                dk_log_prefix(reader->log, "%s: '%.*s' needs the steady state: ",
                              DK_PLACE(reader, term->span.at), DK_TEXT(reader, term->span));
            }
            return status;
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_settle_before_change(dk_reader_t *reader)
{
    const dk_state_t *state = &reader->state;
    if (!state->steady_pending &&
        !(state->steady_parameters_pending && reader->steady_model_sets_parameters)) {
        return DSGE_OK;
    }
    DK_TRY(dk_check_work(reader, reader->syntax.statements[state->next - 1].span.at));
    /* If there is no steady state here, the guess stays as it was and the next command decides. */
    dsge_log_t *log = reader->log;
    reader->log = NULL;
    const dsge_status_t status = settle(reader);
    reader->log = log;
    return status == DSGE_ERROR_MEMORY ? DK_FAIL_MEMORY(log) : DSGE_OK;
}
