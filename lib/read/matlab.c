/* Lines of MATLAB: scalars are evaluated, and what else may matter draws a warning. */
#include "read/state.h"

#include <math.h>

static dsge_status_t test_condition(dk_reader_t *reader, const dk_statement_t *statement)
{
    dk_value_t truth = {.number = NAN};
    if (statement->expression.count > 0) {
        DK_TRY(dk_calculate(reader, statement->expression, DK_SCOPE_MATLAB, &truth));
    }
    dk_frame_t *frame = &reader->state.frames[reader->state.depth];
    frame->flow = truth.number == 0 ? DK_FLOW_WAITING : DK_FLOW_TAKEN;
    if (isnan(truth.number)) {
        frame->flow = DK_FLOW_UNSURE;
        frame->unsure = frame->unsure.length > 0 ? frame->unsure : statement->span;
        DK_WARN_AT(reader, statement->span.at,
                   "only MATLAB can follow %s, so what is set under it has no value",
                   dk_quote(reader, statement->span).text);
    }
    return DSGE_OK;
}

static dsge_status_t forget_targets(dk_reader_t *reader, const dk_statement_t *statement)
{
    dk_value_t unknown = dk_constant(reader, NAN);
    unknown.doubt.span = statement->span;
    DK_EACH_ITEM (item, reader, statement) {
        size_t symbol = 0;
        DK_TRY(dk_symbol_enter(reader, item->name, &symbol));
        reader->state.cells[symbol].workspace = unknown;
        reader->state.cells[symbol].workspace_at = item->name.at;
        reader->state.cells[symbol].is_in_workspace = true;
    }
    return DSGE_OK;
}

static dsge_status_t open_block(dk_reader_t *reader, const dk_statement_t *statement)
{
    dk_state_t *state = &reader->state;
    if (state->depth == DK_MAX_NESTING) {
        return DK_FAIL_AT(reader, statement->span.at, DSGE_ERROR_LIMIT,
                          "MATLAB blocks nest beyond the limit of %d levels", DK_MAX_NESTING);
    }
    const bool is_skipped = dk_is_skipping(state);
    dk_frame_t *frame = &state->frames[++state->depth];
    *frame = frame[-1];
    frame->flow = DK_FLOW_FINISHED;
    if (is_skipped) {
        return DSGE_OK;
    }
    if (statement->kind != DK_MATLAB_LOOP) {
        return test_condition(reader, statement);
    }
    frame->flow = DK_FLOW_REPEATED;
    frame->loop = frame->loop.length > 0 ? frame->loop : statement->span;
    DK_WARN_AT(reader, statement->span.at,
               "the MATLAB loop %s is not run; Dynare's statements in it are carried out once",
               dk_quote(reader, statement->span).text);
    return forget_targets(reader, statement);
}

dsge_status_t dk_follow_matlab_block(dk_reader_t *reader, const dk_statement_t *statement)
{
    dk_state_t *state = &reader->state;
    dk_frame_t *frame = &state->frames[state->depth];
    if (statement->kind == DK_MATLAB_IF || statement->kind == DK_MATLAB_LOOP) {
        return open_block(reader, statement);
    }
    if (state->depth == 0) {
        DK_WARN_AT(reader, statement->span.at, "%s belongs to no block",
                   dk_quote(reader, statement->span).text);
    } else if (statement->kind == DK_MATLAB_END) {
        state->depth--;
    } else if (frame->flow == DK_FLOW_TAKEN) {
        frame->flow = DK_FLOW_FINISHED;
    } else if (frame->flow == DK_FLOW_WAITING) {
        frame->flow = DK_FLOW_TAKEN;
        return statement->kind == DK_MATLAB_ELSEIF ? test_condition(reader, statement) : DSGE_OK;
    }
    return DSGE_OK;
}

static dsge_status_t evaluate_or_doubt(dk_reader_t *reader, const dk_statement_t *statement,
                                       dk_value_t *value)
{
    *value = dk_constant(reader, NAN);
    value->doubt.span = statement->span;
    return statement->expression.count == 0
               ? DSGE_OK
               : dk_calculate(reader, statement->expression, DK_SCOPE_MATLAB, value);
}

static dsge_status_t assign(dk_reader_t *reader, const dk_statement_t *statement)
{
    dk_value_t value;
    DK_TRY(evaluate_or_doubt(reader, statement, &value));
    DK_TRY(forget_targets(reader, statement));
    DK_EACH_ITEM (item, reader, statement) {
        const size_t index = dk_symbol_find(reader, item->name);
        const dk_symbol_t *symbol = &reader->symbols[index];
        dk_cell_t *cell = &reader->state.cells[index];
        cell->workspace = value;
        if (symbol->kind == DK_SYMBOL_PARAMETER && symbol->declared.at < item->name.at &&
            !(cell->is_given && cell->value.number == value.number)) {
            DK_WARN_AT(reader, item->name.at,
                       "as in Dynare, this line is MATLAB and does not set the parameter '%.*s'; "
                       "start a line with it",
                       DK_TEXT(reader, item->name));
        }
    }
    return DSGE_OK;
}

static dsge_status_t set(dk_reader_t *reader, const dk_statement_t *statement)
{
    const dk_span_t name = reader->syntax.items[statement->items.first].name;
    const size_t at = statement->span.at;
    size_t symbol = 0;
    dk_value_t value;
    DK_TRY(dk_settle_before_change(reader));
    DK_TRY(evaluate_or_doubt(reader, statement, &value));
    if (!reader->state.warned_of_setter && !dk_is_doubted(value)) {
        DK_WARN_AT(reader, at, "%s is MATLAB; it and any like it are taken as plain assignments",
                   dk_quote(reader, statement->span).text);
        reader->state.warned_of_setter = true;
    }
    if (statement->kind == DK_MATLAB_SET_STDERR) {
        DK_TRY(dk_symbol_of_moment_named(reader, name, (dk_span_t){0}, &symbol));
        return dk_give_moment(reader, symbol, DK_ITEM_STDERR, value, at);
    }
    DK_TRY(
        dk_symbol_require(reader, name, DK_SYMBOLS(DK_SYMBOL_PARAMETER), "a parameter", &symbol));

    return dk_give(reader, symbol, value, at);
}

static void warn_of_opaque(dk_reader_t *reader, const dk_statement_t *statement)
{
    const dk_span_t span = statement->span;
    char hint[80] = "";
    if (statement->items.count == 0 && reader->log != NULL &&
        reader->warnings < DK_MAX_READ_WARNINGS) {
        const dk_scanner_t first =
            dk_scanner(reader->source.text, span.at, dk_span_end(span), DK_DIALECT_MATLAB);
        char word[DK_MAX_NAME_LENGTH + 1];
        dk_format(word, sizeof word, "%.*s", DK_TEXT(reader, first.span));
        const char *nearest = dk_keyword_nearest(word);
        if (dk_keyword_find(reader->source.text, first.span) != NULL) {
            dk_format(hint, sizeof hint, "; as in Dynare, MATLAB runs to the end of its line");
        } else if (nearest != NULL) {
            dk_format(hint, sizeof hint, "; did you mean '%s'?", nearest);
        }
    }
    DK_WARN_AT(reader, span.at,
               "%s is taken for MATLAB and passed over, though it may change the results%s",
               dk_quote(reader, span).text, hint);
}

dsge_status_t dk_read_matlab(dk_reader_t *reader, const dk_statement_t *statement)
{
    if (statement->kind == DK_MATLAB_ASSIGNMENT) {
        return assign(reader, statement);
    }
    if (statement->kind != DK_MATLAB_OPAQUE) {
        return set(reader, statement);
    }
    warn_of_opaque(reader, statement);
    reader->state.passed_opaque |= statement->items.count == 0;
    return forget_targets(reader, statement);
}
