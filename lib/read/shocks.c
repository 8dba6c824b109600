/* The covariance of shocks and of measurement errors. */
#include "read/state.h"

#include <math.h>

static double spread(const dk_reader_t *reader, size_t symbol)
{
    return dk_is_given(reader, &reader->state, symbol) ? reader->state.cells[symbol].value.number
                                                       : 0;
}

double dk_implied_covariance(const dk_reader_t *reader, size_t pair)
{
    const size_t *spreads = reader->symbols[pair].spreads;
    return reader->state.cells[pair].value.number * spread(reader, spreads[0]) *
           spread(reader, spreads[1]);
}

dsge_status_t dk_give_moment(dk_reader_t *reader, size_t symbol, dk_item_kind_t kind,
                             dk_value_t value, size_t at)
{
    const bool is_pair = dk_parameter_is_pair(reader->symbols[symbol].target);
    const bool is_variance = kind == DK_ITEM_VARIANCE && !is_pair;
    const double number = value.number;
    if (!dk_is_doubted(value) && (!isfinite(number) || (is_variance && number < 0) ||
                                  (kind == DK_ITEM_CORRELATION && fabs(number) > 1))) {
        return DK_FAIL_AT(reader, at, DSGE_ERROR_MODEL, "a %s cannot be %g",
                          kind == DK_ITEM_STDERR        ? "standard deviation"
                          : kind == DK_ITEM_CORRELATION ? "correlation"
                          : is_pair                     ? "covariance"
                                                        : "variance",
                          number);
    }
    if (is_variance || (kind == DK_ITEM_STDERR && number < 0)) {
        const dk_operator_t op = is_variance ? DK_SQRT : DK_ABS;
        value.number = dk_operator_apply(op, number, 0);
        value.node = dk_graph_unary(&reader->history, op, value.node);
    }
    DK_TRY(dk_give(reader, symbol, value, at));
    reader->state.cells[symbol].is_covariance = is_pair && kind == DK_ITEM_VARIANCE;
    return DSGE_OK;
}

static dsge_status_t read_moment(dk_reader_t *reader, const dk_statement_t *block,
                                 const dk_item_t *item)
{
    size_t symbol = 0;
    dk_value_t value;
    DK_TRY(dk_symbol_of_moment_named(reader, item->name, item->other, &symbol));
    if (reader->state.cells[symbol].at > block->span.at) {
        DK_WARN_AT(reader, item->name.at, "this replaces what the same block says at %s",
                   DK_PLACE(reader, reader->state.cells[symbol].at));
    }
    DK_TRY(dk_calculate(reader, dk_field(reader, item, 0), DK_SCOPE_CALIBRATION, &value));
    return dk_give_moment(reader, symbol, item->kind, value, item->name.at);
}

dsge_status_t dk_read_shocks(dk_reader_t *reader, const dk_statement_t *statement)
{
    DK_EACH_SETTING (option, reader, statement->options) {
        if (!dk_word_is(reader, option->name, "overwrite")) {
            const bool is_occbin = dk_word_is(reader, option->name, "surprise");
            return DK_FAIL_AT(reader, statement->span.at, DSGE_ERROR_UNSUPPORTED,
                              "shocks(%.*s) is not supported%s", DK_TEXT(reader, option->name),
                              is_occbin ? ": it belongs to OccBin" : "");
        }
        reader->state.epoch++;
    }
    DK_EACH_ITEM (item, reader, statement) {
        DK_TRY(item->kind == DK_ITEM_PATH ? DSGE_OK : read_moment(reader, statement, item));
    }
    /* Dynare turns correlations into covariances here, and later variances leave those alone. */
    DK_EACH_ITEM (item, reader, statement) {
        if (item->kind == DK_ITEM_CORRELATION) {
            size_t pair = 0;
            DK_TRY(dk_symbol_of_moment_named(reader, item->name, item->other, &pair));
            reader->state.cells[pair].implied_covariance = dk_implied_covariance(reader, pair);
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_read_covariance_triangle(dk_reader_t *reader, const dk_statement_t *statement)
{
    const size_t count = reader->counts[DK_SYMBOL_SHOCK];
    const dk_item_t *rows = &reader->syntax.items[statement->items.first];
    const bool is_lower = rows[0].fields.count == 1;
    reader->state.epoch++;
    for (size_t row = 0; row < statement->items.count; row++) {
        const size_t at = rows[row].name.at;
        if (statement->items.count != count ||
            rows[row].fields.count != (is_lower ? row + 1 : count - row)) {
            return DK_FAIL_AT(reader, at, DSGE_ERROR_MODEL,
                              "Sigma_e must be a triangle with a row for each of the %zu shocks",
                              count);
        }
        for (size_t i = 0; i < rows[row].fields.count; i++) {
            const size_t column = is_lower ? i : row + i;
            size_t symbol = 0;
            dk_value_t value;
            DK_TRY(dk_symbol_of_moment(reader, reader->shocks[row],
                                       row == column ? DK_NONE : reader->shocks[column], at,
                                       &symbol));
            DK_TRY(dk_calculate(reader, dk_field(reader, &rows[row], i), DK_SCOPE_CALIBRATION,
                                &value));
            DK_TRY(dk_give_moment(reader, symbol, DK_ITEM_VARIANCE, value, at));
        }
    }
    return DSGE_OK;
}
