/* The table of names, and the declarations that fill it. */
#include "read/state.h"

#include "language/function.h"
#include <stdlib.h>
#include <string.h>

const char *dk_symbol_kind_name(dk_symbol_kind_t kind)
{
    static const char *const names[] = {"undeclared",  "a variable",
                                        "a shock",     "a deterministic exogenous variable",
                                        "a parameter", "a trend"};
    return names[kind];
}

bool dk_has_option(const dk_reader_t *reader, dk_range_t settings, const char *name)
{
    DK_EACH_SETTING (setting, reader, settings) {
        if (dk_word_is(reader, setting->name, name)) {
            return true;
        }
    }
    return false;
}

size_t dk_symbol_find(const dk_reader_t *reader, dk_span_t name)
{
    return dk_names_find(&reader->names, reader->source.text + name.at, name.length);
}

bool dk_is_outside_function(const dk_reader_t *reader, dk_span_t name)
{
    const size_t symbol = dk_symbol_find(reader, name);
    const dk_function_t *function = dk_function_find(reader->source.text + name.at, name.length);
    return function != NULL ? !dk_function_is_operator(function)
                            : symbol != DK_NONE && reader->symbols[symbol].is_external;
}

static dsge_status_t enter(dk_reader_t *reader, const char *key, size_t length, size_t at,
                           size_t *symbol)
{
    *symbol = dk_names_add(&reader->names, key, length);
    const size_t count = reader->names.count;
    if (*symbol == DK_NONE ||
        !dk_grow(&reader->symbols, &reader->symbol_capacity, count, sizeof(dk_symbol_t)) ||
        !dk_grow(&reader->state.cells, &reader->state.cell_capacity, count, sizeof(dk_cell_t))) {
        return DK_FAIL_MEMORY(reader->log);
    }
    return count <= DK_MAX_NAMES ? DSGE_OK
                                 : DK_FAIL_AT(reader, at, DSGE_ERROR_LIMIT,
                                              "over the limit of %d names", DK_MAX_NAMES);
}

dsge_status_t dk_symbol_enter(dk_reader_t *reader, dk_span_t name, size_t *symbol)
{
    return enter(reader, reader->source.text + name.at, name.length, name.at, symbol);
}

dsge_status_t dk_fail_unknown(dk_reader_t *reader, dk_span_t name)
{
    if (reader->log == NULL) {
        return DSGE_ERROR_MODEL;
    }
    char word[DK_MAX_NAME_LENGTH + 1];
    dk_format(word, sizeof word, "%.*s", DK_TEXT(reader, name));
    const char **known = calloc(reader->names.count + 1, sizeof *known);
    if (known == NULL) {
        return DK_FAIL_MEMORY(reader->log);
    }
    size_t count = 0;
    for (size_t i = 0; i < reader->names.count; i++) {
        const dk_symbol_t *symbol = &reader->symbols[i];
        if (symbol->kind != DK_SYMBOL_UNDECLARED || symbol->is_local || symbol->is_temporary ||
            reader->state.cells[i].is_in_workspace) {
            known[count++] = reader->names.items[i];
        }
    }
    const char *nearest = dk_nearest_name(word, known, count);
    free(known);
    if (nearest == NULL && reader->source.text[dk_span_end(name)] == '(') {
        nearest = dk_function_nearest(word);
    }
    dk_log_error(reader->log, "unknown name '%s'", word);
    const size_t symbol = dk_symbol_find(reader, name);
    if (symbol != DK_NONE && reader->state.cells[symbol].is_in_workspace) {
        dk_log_append(reader->log, ": it is given a value, but is not declared");
    } else if (nearest != NULL) {
        dk_log_append(reader->log, "; did you mean '%s'?", nearest);
    }
    return DK_LOCATE(reader, name.at, DSGE_ERROR_MODEL);
}

dsge_status_t dk_symbol_require(dk_reader_t *reader, dk_span_t name, unsigned kinds,
                                const char *wanted, size_t *symbol)
{
    *symbol = dk_symbol_find(reader, name);
    if (*symbol == DK_NONE || reader->symbols[*symbol].kind == DK_SYMBOL_UNDECLARED) {
        return dk_fail_unknown(reader, name);
    }
    const dk_symbol_kind_t kind = reader->symbols[*symbol].kind;
    return (kinds & DK_SYMBOLS(kind)) != 0
               ? DSGE_OK
               : DK_FAIL_AT(reader, name.at, DSGE_ERROR_MODEL, "'%.*s' is %s, not %s",
                            DK_TEXT(reader, name), dk_symbol_kind_name(kind), wanted);
}

static dsge_status_t enter_moment(dk_reader_t *reader, size_t first, size_t second, size_t at,
                                  size_t *symbol)
{
    const bool is_pair = second != DK_NONE;
    const bool of_shocks = reader->symbols[first].kind == DK_SYMBOL_SHOCK;
    char key[2 * DK_MAX_NAME_LENGTH + 2];
    const size_t length = dk_format(key, sizeof key, "%s,%s", reader->names.items[first],
                                    is_pair ? reader->names.items[second] : "");
    DK_TRY(enter(reader, key, length, at, symbol));
    dk_symbol_t *moment = &reader->symbols[*symbol];
    reader->pair_count += is_pair && !moment->is_settable;
    moment->is_settable = true;
    moment->target.kind = of_shocks ? (is_pair ? DK_SHOCK_CORR : DK_SHOCK_STDERR)
                                    : (is_pair ? DK_NOISE_CORR : DK_NOISE_STDERR);
    moment->target.first = reader->symbols[first].index;
    moment->target.second = is_pair ? reader->symbols[second].index : 0;
    return reader->pair_count <= DK_MAX_PAIRS
               ? DSGE_OK
               : DK_FAIL_AT(reader, at, DSGE_ERROR_LIMIT, "over the limit of %d correlated pairs",
                            DK_MAX_PAIRS);
}

dsge_status_t dk_symbol_of_moment(dk_reader_t *reader, size_t first, size_t second, size_t at,
                                  size_t *symbol)
{
    if (second == DK_NONE) {
        return enter_moment(reader, first, DK_NONE, at, symbol);
    }
    if (first == second || reader->symbols[first].kind != reader->symbols[second].kind) {
        return DK_FAIL_AT(reader, at, DSGE_ERROR_MODEL,
                          "expected two different shocks, or two different observables");
    }
    size_t spreads[2];
    const bool is_in_order = reader->symbols[first].index < reader->symbols[second].index;
    DK_TRY(enter_moment(reader, first, DK_NONE, at, &spreads[0]));
    DK_TRY(enter_moment(reader, second, DK_NONE, at, &spreads[1]));
    DK_TRY(enter_moment(reader, is_in_order ? first : second, is_in_order ? second : first, at,
                        symbol));
    memcpy(reader->symbols[*symbol].spreads, spreads, sizeof spreads);
    return DSGE_OK;
}

dsge_status_t dk_symbol_of_moment_named(dk_reader_t *reader, dk_span_t first, dk_span_t second,
                                        size_t *symbol)
{
    const unsigned kinds = DK_SYMBOLS(DK_SYMBOL_SHOCK) | DK_SYMBOLS(DK_SYMBOL_VARIABLE);
    const char *wanted = "a shock or an observable";
    size_t one = DK_NONE;
    size_t other = DK_NONE;
    DK_TRY(dk_symbol_require(reader, first, kinds, wanted, &one));
    DK_TRY(second.length == 0 ? DSGE_OK : dk_symbol_require(reader, second, kinds, wanted, &other));
    return dk_symbol_of_moment(reader, one, other, first.at, symbol);
}

static dsge_status_t check_name(dk_reader_t *reader, dk_span_t name)
{
    const char *text = reader->source.text;
    const dk_scanner_t scanner = dk_scanner(text, name.at, dk_span_end(name), DK_DIALECT_MOD);
    if (scanner.token != DK_TOKEN_NAME || scanner.span.length != name.length ||
        name.length > DK_MAX_NAME_LENGTH) {
        return DK_FAIL_AT(reader, name.at, DSGE_ERROR_SYNTAX, "expected a name");
    }
    const dk_function_t *function = dk_function_find(text + name.at, name.length);
    if ((function != NULL && function->reserved) || dk_sees(&scanner, "steady_state") ||
        dk_sees(&scanner, "expectation") || dk_sees(&scanner, "end")) {
        return DK_FAIL_AT(reader, name.at, DSGE_ERROR_MODEL,
                          "'%.*s' is a word of the language and cannot be declared",
                          DK_TEXT(reader, name));
    }
    return DSGE_OK;
}

static dsge_status_t declare(dk_reader_t *reader, dk_span_t name, dk_symbol_kind_t kind,
                             const dk_statement_t *statement, dk_span_t long_name)
{
    size_t index = 0;
    DK_TRY(check_name(reader, name));
    DK_TRY(dk_symbol_enter(reader, name, &index));
    dk_symbol_t *symbol = &reader->symbols[index];
    if (symbol->kind == DK_SYMBOL_UNDECLARED) {
        *symbol = (dk_symbol_t){
            .kind = kind, .declared = name, .long_name = long_name, .declaration = statement};
    } else if (symbol->kind != kind) {
        return DK_FAIL_AT(reader, name.at, DSGE_ERROR_MODEL, "'%.*s' is already %s, declared at %s",
                          DK_TEXT(reader, name), dk_symbol_kind_name(symbol->kind),
                          DK_PLACE(reader, symbol->declared.at));
    } else if (statement->kind == DK_STATEMENT_DECLARATION) {
        DK_WARN_AT(reader, name.at, "'%.*s' is declared twice", DK_TEXT(reader, name));
    }
    return DSGE_OK;
}

/* By a tag such as [endogenous='k'], or by a mark such as k|e. */
static dsge_status_t declare_on_the_fly(dk_reader_t *reader, const dk_statement_t *model,
                                        const dk_item_t *equation)
{
    static const char *const tags[DK_SYMBOL_KINDS] = {[DK_SYMBOL_VARIABLE] = "endogenous",
                                                      [DK_SYMBOL_SHOCK] = "exogenous",
                                                      [DK_SYMBOL_PARAMETER] = "parameter"};
    const dk_span_t none = {0};
    DK_EACH_SETTING (tag, reader, equation->tags) {
        for (size_t kind = 0; kind < DK_SYMBOL_KINDS; kind++) {
            if (tags[kind] != NULL && dk_word_is(reader, tag->name, tags[kind])) {
                DK_TRY(declare(reader, tag->value, (dk_symbol_kind_t)kind, model, none));
            }
        }
    }
    for (size_t side = 0; side < equation->fields.count; side++) {
        const dk_range_t expression = dk_field(reader, equation, side);
        DK_EACH_TERM (term, reader, expression) {
            if (term->kind == DK_TERM_NAME && term->declares != DK_SYMBOL_UNDECLARED) {
                DK_TRY(declare(reader, term->span, term->declares, model, none));
            }
        }
    }
    return DSGE_OK;
}

static dsge_status_t change_types(dk_reader_t *reader, const dk_statement_t *statement)
{
    const dk_keyword_t *keyword =
        statement->options.count != 1
            ? NULL
            : dk_keyword_find(reader->source.text,
                              reader->syntax.settings[statement->options.first].name);
    if (keyword == NULL || keyword->declares == DK_SYMBOL_UNDECLARED ||
        keyword->declares == DK_SYMBOL_TREND) {
        return DK_FAIL_AT(reader, statement->span.at, DSGE_ERROR_SYNTAX,
                          "change_type takes (var), (varexo), (varexo_det) or (parameters)");
    }
    DK_EACH_ITEM (item, reader, statement) {
        size_t symbol = 0;
        DK_TRY(dk_symbol_require(reader, item->name, ~DK_SYMBOLS(DK_SYMBOL_TREND),
                                 "something whose type can change", &symbol));
        reader->symbols[symbol].kind = keyword->declares;
    }
    return DSGE_OK;
}

static dsge_status_t check_declaration_options(dk_reader_t *reader, const dk_statement_t *statement)
{
    const char *name = statement->keyword->name;
    const bool is_trend = statement->keyword->declares == DK_SYMBOL_TREND;
    const char *allowed = strcmp(name, "var") == 0 ? "deflator log_deflator log "
                          : !is_trend              ? ""
                          : name[0] == 'l'         ? "log_growth_factor "
                                                   : "growth_factor ";
    bool needs_value = is_trend;
    DK_EACH_SETTING (option, reader, statement->options) {
        if (!dk_span_among_any_case(reader->source.text, option->name, allowed)) {
            return DK_FAIL_AT(reader, option->name.at, DSGE_ERROR_SYNTAX, "%s has no option '%.*s'",
                              name, DK_TEXT(reader, option->name));
        }
        needs_value |= !dk_word_is(reader, option->name, "log");
    }
    return needs_value == (statement->expression.count > 0)
               ? DSGE_OK
               : DK_FAIL_AT(reader, statement->span.at, DSGE_ERROR_SYNTAX,
                            "expected %s(%s=EXPRESSION)", name,
                            !is_trend        ? "deflator"
                            : name[0] == 'l' ? "log_growth_factor"
                                             : "growth_factor");
}

static dsge_status_t declare_function(dk_reader_t *reader, const dk_statement_t *statement)
{
    DK_EACH_SETTING (option, reader, statement->options) {
        if (dk_word_is(reader, option->name, "name")) {
            size_t symbol = 0;
            DK_TRY(dk_symbol_enter(reader, option->value, &symbol));
            reader->symbols[symbol].is_external = true;
        }
    }
    return DSGE_OK;
}

static dsge_status_t read_declarations(dk_reader_t *reader, const dk_statement_t *statement)
{
    if (statement->kind == DK_STATEMENT_EXTERNAL_FUNCTION) {
        return declare_function(reader, statement);
    }
    if (statement->kind == DK_STATEMENT_CHANGE_TYPE) {
        return change_types(reader, statement);
    }
    if (statement->kind == DK_STATEMENT_DECLARATION) {
        DK_TRY(check_declaration_options(reader, statement));
        DK_EACH_ITEM (item, reader, statement) {
            DK_TRY(
                declare(reader, item->name, statement->keyword->declares, statement, item->other));
        }
    } else if (statement->kind == DK_STATEMENT_MODEL) {
        DK_EACH_ITEM (item, reader, statement) {
            DK_TRY(declare_on_the_fly(reader, statement, item));
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_declare_all(dk_reader_t *reader)
{
    DK_EACH_STATEMENT (statement, reader) {
        DK_TRY(read_declarations(reader, statement));
    }
    reader->shocks = calloc(reader->names.count + 1, sizeof *reader->shocks);
    if (reader->shocks == NULL) {
        return DK_FAIL_MEMORY(reader->log);
    }
    for (size_t i = 0; i < reader->names.count; i++) {
        dk_symbol_t *symbol = &reader->symbols[i];
        symbol->index = reader->counts[symbol->kind]++;
        symbol->is_settable = symbol->kind == DK_SYMBOL_PARAMETER;
        symbol->target = (dk_parameter_t){DK_STRUCTURAL, symbol->index, 0};
        if (symbol->kind == DK_SYMBOL_SHOCK) {
            reader->shocks[symbol->index] = i;
        }
    }
    return DSGE_OK;
}
