/* Describing a command or a block to whoever steps through the file. */
#include "read/state.h"

#include "base/file.h"
#include <math.h>

enum {
    LAST_PERIOD = 100000000
};

static char *copy(const dk_reader_t *reader, dk_pool_t *pool, dk_span_t span)
{
    return dk_pool_text_n(pool, reader->source.text + span.at, span.length);
}

const char *dk_lower_case(const dk_reader_t *reader, dk_pool_t *pool, dk_span_t word)
{
    char *text = copy(reader, pool, word);
    for (size_t i = 0; text != NULL && i < word.length; i++) {
        text[i] = dk_lower(text[i]);
    }
    return text;
}

static dsge_status_t read_period(dk_reader_t *reader, const dk_item_t *item, size_t field,
                                 long *period)
{
    const dk_range_t expression = dk_field(reader, item, field);
    dk_value_t value;
    DK_TRY(dk_calculate(reader, expression, DK_SCOPE_CALIBRATION, &value));
    if (!(fabs(value.number) <= LAST_PERIOD) || value.number != floor(value.number)) {
        return DK_FAIL_AT(reader, reader->syntax.terms[expression.first].span.at, DSGE_ERROR_MODEL,
                          "a period must be a whole number of at most %d, not %g", LAST_PERIOD,
                          value.number);
    }
    *period = (long)value.number;
    return DSGE_OK;
}

static dsge_status_t read_row(dk_reader_t *reader, const dk_statement_t *block,
                              const dk_item_t *item, dk_command_row_t *row)
{
    const unsigned exogenous = DK_SYMBOLS(DK_SYMBOL_SHOCK) | DK_SYMBOLS(DK_SYMBOL_DETERMINISTIC);
    const unsigned variable = DK_SYMBOLS(DK_SYMBOL_VARIABLE);
    const bool is_history = block->kind == DK_STATEMENT_HISTVAL;
    const bool is_condition = dk_word_is(reader, block->span, "conditional_forecast_paths");
    size_t symbol = 0;
    DK_TRY(is_history     ? dk_symbol_require(reader, item->name, variable | exogenous,
                                              "a variable or a shock", &symbol)
           : is_condition ? dk_symbol_require(reader, item->name, variable, "a variable", &symbol)
                          : dk_symbol_require(reader, item->name, exogenous, "a shock", &symbol));
    row->name = reader->names.items[symbol];
    row->group = copy(reader, &reader->command_pool, item->other);
    row->place = dk_pool_text(&reader->command_pool, DK_PLACE(reader, item->name.at));
    if (item->kind == DK_ITEM_NAME) {
        return DSGE_OK;
    }
    DK_TRY(read_period(reader, item, 0, &row->first));
    DK_TRY(read_period(reader, item, is_history ? 0 : 1, &row->last));
    if (is_history ? row->first > 0 : row->first < 0 || row->last < row->first) {
        return DK_FAIL_AT(reader, item->name.at, DSGE_ERROR_MODEL, "%s",
                          is_history ? "histval takes periods of 0 or less"
                                     : "periods run upward from 0 or later");
    }
    dk_value_t value;
    DK_TRY(dk_calculate(reader, dk_field(reader, item, item->fields.count - 1),
                        DK_SCOPE_CALIBRATION, &value));
    if (dk_is_doubted(value)) {
        DK_WARN_AT(reader, item->name.at, "the path of '%s' is not known (%s)", row->name,
                   dk_doubt_reason(reader, value.doubt).text);
    }
    row->value = value.number;
    return DSGE_OK;
}

static dsge_status_t describe_items(dk_reader_t *reader, const dk_statement_t *statement)
{
    dk_command_t *command = &reader->command;
    dk_pool_t *pool = &reader->command_pool;
    const bool is_block = statement->keyword->is_block;
    const char **variables = DK_NEW(pool, const char *, is_block ? 0 : statement->items.count);
    dk_command_row_t *rows = DK_NEW(pool, dk_command_row_t, is_block ? statement->items.count : 0);
    if (pool->failed) {
        return DK_FAIL_MEMORY(reader->log);
    }
    command->variables = variables;
    command->rows = rows;
    DK_EACH_ITEM (item, reader, statement) {
        if (!is_block) {
            variables[command->variable_count++] = copy(reader, pool, item->name);
        } else if (item->kind < DK_ITEM_STDERR || item->kind == DK_ITEM_PATH) {
            DK_TRY(read_row(reader, statement, item, &rows[command->row_count++]));
        } else if (statement->kind != DK_STATEMENT_SHOCKS) {
            return DK_FAIL_AT(reader, item->name.at, DSGE_ERROR_SYNTAX,
                              "%s takes only 'var NAME; periods ...; values ...;'", command->name);
        }
    }
    return pool->failed ? DK_FAIL_MEMORY(reader->log) : DSGE_OK;
}

dsge_status_t dk_describe_command(dk_reader_t *reader, const dk_statement_t *statement)
{
    dk_pool_t *pool = &reader->command_pool;
    dk_pool_free(pool);
    if (statement->items.count > DK_MAX_NAMES) {
        return DK_FAIL_AT(reader, statement->span.at, DSGE_ERROR_LIMIT,
                          "over the limit of %d entries in one statement", DK_MAX_NAMES);
    }
    dk_command_option_t *options = DK_NEW(pool, dk_command_option_t, statement->options.count);
    char *place = dk_pool_text(pool, DK_PLACE(reader, statement->span.at));
    reader->command = (dk_command_t){.name = statement->keyword->name,
                                     .place = place,
                                     .is_computing = dk_is_computing(statement),
                                     .options = options};
    if (pool->failed) {
        return DK_FAIL_MEMORY(reader->log);
    }
    dk_mend_utf8(place);
    DK_EACH_SETTING (option, reader, statement->options) {
        options[reader->command.option_count++] = (dk_command_option_t){
            dk_lower_case(reader, pool, option->name), copy(reader, pool, option->value)};
    }
    return describe_items(reader, statement);
}
