/* Statements that give parameters and variables their values. */
#include "read/state.h"

static const unsigned levels = DK_SYMBOLS(DK_SYMBOL_VARIABLE) | DK_SYMBOLS(DK_SYMBOL_SHOCK) |
                               DK_SYMBOLS(DK_SYMBOL_DETERMINISTIC);

/* A level keeps no formula, as nothing could evaluate it again. */
static dsge_status_t assign(dk_reader_t *reader, size_t symbol, dk_range_t expression, size_t at)
{
    dk_value_t value;
    DK_TRY(dk_settle_before_change(reader));
    DK_TRY(dk_calculate(reader, expression, DK_SCOPE_CALIBRATION, &value));
    if (reader->symbols[symbol].kind != DK_SYMBOL_PARAMETER) {
        value.node = dk_constant(reader, value.number).node;
    }
    return dk_give(reader, symbol, value, at);
}

dsge_status_t dk_assign_parameter(dk_reader_t *reader, const dk_statement_t *statement)
{
    const dk_span_t name = statement->span;
    size_t symbol = 0;
    DK_TRY(dk_symbol_require(reader, name, DK_SYMBOLS(DK_SYMBOL_PARAMETER),
                             "a parameter, so it cannot be assigned outside a block", &symbol));
    DK_TRY(assign(reader, symbol, statement->expression, name.at));
    reader->state.cells[symbol].is_in_workspace = true;
    return dk_read_parameter(reader, symbol, name, &reader->state.cells[symbol].workspace);
}

static dsge_status_t require_all_given(dk_reader_t *reader, const dk_statement_t *statement)
{
    reader->steady_work += reader->names.count;
    for (size_t i = 0; i < reader->names.count; i++) {
        const dk_symbol_kind_t kind = reader->symbols[i].kind;
        if ((kind == DK_SYMBOL_VARIABLE || kind == DK_SYMBOL_SHOCK) &&
            reader->state.cells[i].at < statement->span.at) {
            return DK_FAIL_AT(reader, statement->span.at, DSGE_ERROR_MODEL,
                              "all_values_required is set, but '%s' is given no value",
                              reader->names.items[i]);
        }
    }
    return dk_check_work(reader, statement->span.at);
}

dsge_status_t dk_read_levels(dk_reader_t *reader, const dk_statement_t *statement)
{
    if (dk_has_option(reader, statement->options, "learnt_in")) {
        return DK_FAIL_AT(reader, statement->span.at, DSGE_ERROR_UNSUPPORTED,
                          "learnt_in: perfect foresight simulation is not supported");
    }
    DK_EACH_ITEM (item, reader, statement) {
        size_t symbol = 0;
        DK_TRY(dk_symbol_require(reader, item->name, levels, "a variable or a shock", &symbol));
        DK_TRY(assign(reader, symbol, dk_field(reader, item, 0), item->name.at));
    }
    return dk_has_option(reader, statement->options, "all_values_required")
               ? require_all_given(reader, statement)
               : DSGE_OK;
}

/* Only where a homotopy ends matters to the model. */
dsge_status_t dk_read_homotopy(dk_reader_t *reader, const dk_statement_t *statement)
{
    const unsigned kinds =
        (levels | DK_SYMBOLS(DK_SYMBOL_PARAMETER)) & ~DK_SYMBOLS(DK_SYMBOL_VARIABLE);
    DK_EACH_ITEM (item, reader, statement) {
        const dk_range_t last = dk_field(reader, item, item->fields.count - 1);
        if (item->kind != DK_ITEM_VALUE || item->fields.count > 2 || last.count == 0) {
            return DK_FAIL_AT(reader, item->name.at, DSGE_ERROR_SYNTAX,
                              "expected 'NAME, FINAL;' or 'NAME, INITIAL, FINAL;'");
        }
        size_t symbol = 0;
        DK_TRY(dk_symbol_require(reader, item->name, kinds, "a parameter or a shock", &symbol));
        DK_TRY(assign(reader, symbol, last, item->name.at));
    }
    return DSGE_OK;
}
