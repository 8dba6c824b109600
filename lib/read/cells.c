/* Reading and writing the values that symbols hold. */
#include "read/state.h"

#include <math.h>

enum {
    LONGEST_QUOTED = 48
};

dk_value_t dk_constant(dk_reader_t *reader, double number)
{
    return (dk_value_t){.number = number, .node = dk_graph_constant(&reader->history, number)};
}

static dsge_status_t add_version(dk_reader_t *reader, size_t symbol, double number)
{
    dk_state_t *state = &reader->state;
    if (!dk_grow(&reader->versions, &reader->version_capacity, state->version_count + 1,
                 sizeof *reader->versions)) {
        return DK_FAIL_MEMORY(reader->log);
    }
    reader->versions[state->version_count++] = (dk_version_t){symbol, number};
    state->cells[symbol].version = (uint32_t)state->version_count;
    return DSGE_OK;
}

dsge_status_t dk_read_parameter(dk_reader_t *reader, size_t symbol, dk_span_t name,
                                dk_value_t *value)
{
    const dk_cell_t *cell = &reader->state.cells[symbol];
    DK_TRY(cell->version == 0 ? add_version(reader, symbol, NAN) : DSGE_OK);
    *value = cell->is_given ? cell->value : (dk_value_t){.number = NAN, .doubt = {name, true}};
    value->node = dk_graph_symbol(&reader->history, DK_NODE_PARAMETER, cell->version - 1, 0);
    return DSGE_OK;
}

dsge_status_t dk_give(dk_reader_t *reader, size_t symbol, dk_value_t value, size_t at)
{
    dk_cell_t *cell = &reader->state.cells[symbol];
    cell->value = value;
    cell->is_given = true;
    cell->is_covariance = false;
    cell->implied_covariance = NAN;
    cell->epoch = reader->state.epoch;
    cell->at = (uint32_t)at;
    DK_TRY(dk_check_graph(reader, &reader->history, at));
    const bool is_parameter = reader->symbols[symbol].kind == DK_SYMBOL_PARAMETER;
    return is_parameter ? add_version(reader, symbol, value.number) : DSGE_OK;
}

bool dk_is_given(const dk_reader_t *reader, const dk_state_t *state, size_t symbol)
{
    return symbol < state->cell_capacity && state->cells[symbol].is_given &&
           (reader->symbols[symbol].kind != DK_SYMBOL_UNDECLARED ||
            state->cells[symbol].epoch == state->epoch);
}

dk_quote_t dk_quote(const dk_reader_t *reader, dk_span_t span)
{
    const char *text = reader->source.text + span.at;
    size_t length = 0;
    while (length < span.length && length < LONGEST_QUOTED && text[length] != '\n') {
        length++;
    }
    const bool is_cut = length < span.length;
    while (length > 0 &&
           (dk_is_space(text[length - 1]) || ((unsigned char)text[length] & 0xC0) == 0x80)) {
        length--;
    }
    dk_quote_t quote;
    dk_format(quote.text, sizeof quote.text, "'%.*s%s'", (int)length, text, is_cut ? "..." : "");
    for (char *c = quote.text; *c != '\0'; c++) {
        *c = (char)((unsigned char)*c < ' ' ? ' ' : *c);
    }
    return quote;
}

dk_reason_t dk_doubt_reason(const dk_reader_t *reader, dk_doubt_t doubt)
{
    dk_reason_t reason;
    dk_format(reason.text, sizeof reason.text, "%s: %s%s%s", DK_PLACE(reader, doubt.span.at),
              doubt.is_unset ? "" : "only MATLAB can work out ", dk_quote(reader, doubt.span).text,
              doubt.is_unset ? " has no value yet" : "");
    return reason;
}
