/* The lines of each kind of block. */
#include "language/parser.h"

#include <string.h>

static bool end_line(dk_parser_t *parser, dk_statement_t *statement, const dk_item_t *item)
{
    return dk_parser_expect(parser, ";") && dk_add_item(parser, &statement->items, item);
}

static bool parse_assignment(dk_parser_t *parser, dk_statement_t *statement, bool is_dated)
{
    dk_item_t item = {.kind = DK_ITEM_VALUE};
    return dk_parser_name(parser, &item.name) &&
           (!is_dated || (dk_parser_expect(parser, "(") && dk_parse_field(parser, &item.fields) &&
                          dk_parser_expect(parser, ")"))) &&
           dk_parser_expect(parser, "=") && dk_parse_field(parser, &item.fields) &&
           end_line(parser, statement, &item);
}

/* [a, b] = f(x) gives each name the whole call, which can only be to an outside function. */
static bool parse_multiple_assignment(dk_parser_t *parser, dk_statement_t *statement)
{
    dk_item_t item = {.kind = DK_ITEM_VALUE};
    const size_t first = parser->syntax->item_count;
    do {
        if (!dk_parser_name(parser, &item.name) || !dk_add_item(parser, &statement->items, &item)) {
            return false;
        }
        dk_accept(&parser->scanner, ",");
    } while (!dk_accept(&parser->scanner, "]"));
    if (!dk_parser_expect(parser, "=") || !dk_parse_field(parser, &item.fields)) {
        return false;
    }
    for (size_t i = first; i < parser->syntax->item_count; i++) {
        parser->syntax->items[i].fields = item.fields;
        parser->syntax->items[i].other = parser->syntax->items[first].name;
    }
    return dk_parser_expect(parser, ";");
}

static bool declare_from_tags(dk_parser_t *parser, dk_range_t tags)
{
    for (size_t i = tags.first; i < tags.first + tags.count; i++) {
        const dk_setting_t *tag = &parser->syntax->settings[i];
        if (dk_span_among(parser->scanner.text, tag->name, "endogenous exogenous parameter ") &&
            !dk_parser_note(parser, &parser->declared, tag->value)) {
            return false;
        }
    }
    return true;
}

static bool parse_equation(dk_parser_t *parser, dk_statement_t *statement)
{
    dk_scanner_t *scanner = &parser->scanner;
    if (dk_accept(scanner, "#")) {
        return parse_assignment(parser, statement, false);
    }
    dk_item_t item = {.kind = DK_ITEM_EQUATION};
    while (dk_accept(scanner, "[")) {
        if (!dk_parse_settings(parser, "]", &item.tags)) {
            return false;
        }
    }
    item.name = scanner->span;
    return declare_from_tags(parser, item.tags) && dk_parse_field(parser, &item.fields) &&
           (!dk_accept(scanner, "=") || dk_parse_field(parser, &item.fields)) &&
           end_line(parser, statement, &item);
}

static bool parse_periods(dk_parser_t *parser, dk_statement_t *statement, dk_item_t item)
{
    dk_scanner_t *scanner = &parser->scanner;
    item.kind = DK_ITEM_PATH;
    do {
        dk_range_t first;
        if (!dk_parse_list_value(parser, &first)) {
            return false;
        }
        dk_range_t last = first;
        item.fields.count = 0;
        /* The value comes later, so its field is kept open. */
        if ((dk_accept(scanner, ":") && !dk_parse_list_value(parser, &last)) ||
            !dk_add_field(parser, &item.fields, first) ||
            !dk_add_field(parser, &item.fields, last) ||
            !dk_add_field(parser, &item.fields, (dk_range_t){0}) ||
            !dk_add_item(parser, &statement->items, &item)) {
            return false;
        }
        dk_accept(scanner, ",");
    } while (!dk_accept(scanner, ";"));
    return true;
}

static bool parse_path(dk_parser_t *parser, dk_statement_t *statement, dk_item_t item)
{
    dk_syntax_t *syntax = parser->syntax;
    const size_t first = syntax->item_count;
    if (!parse_periods(parser, statement, item) || !dk_parser_expect(parser, "values")) {
        return false;
    }
    size_t next = first;
    for (; next < syntax->item_count && !dk_sees(&parser->scanner, ";"); next++) {
        if (!dk_parse_list_value(parser, &syntax->fields[syntax->items[next].fields.first + 2])) {
            return false;
        }
        dk_accept(&parser->scanner, ",");
    }
    return (next == syntax->item_count && dk_accept(&parser->scanner, ";")) ||
           dk_parser_fail(parser, DSGE_ERROR_SYNTAX, parser->scanner.span.at,
                          "expected as many values as there are periods and ranges (%zu), and ';'",
                          syntax->item_count - first);
}

static bool parse_shock(dk_parser_t *parser, dk_statement_t *statement)
{
    dk_scanner_t *scanner = &parser->scanner;
    dk_item_t item = {.kind = dk_sees(scanner, "corr") ? DK_ITEM_CORRELATION : DK_ITEM_VARIANCE};
    if (!dk_accept(scanner, "var") && !dk_accept(scanner, "corr")) {
        return dk_parser_mismatch(parser, "var, corr or end");
    }
    if (!dk_parser_name(parser, &item.name)) {
        return false;
    }
    if (item.kind == DK_ITEM_VARIANCE && dk_accept(scanner, ";")) {
        if (dk_accept(scanner, "periods")) {
            return parse_path(parser, statement, item);
        }
        item.kind = DK_ITEM_STDERR;
        return (dk_accept(scanner, "stderr") || dk_parser_mismatch(parser, "stderr or periods")) &&
               dk_parse_field(parser, &item.fields) && end_line(parser, statement, &item);
    }
    const bool is_pair = item.kind == DK_ITEM_CORRELATION || dk_sees(scanner, ",");
    return (!is_pair || (dk_parser_expect(parser, ",") && dk_parser_name(parser, &item.other))) &&
           (dk_accept(scanner, "=") ||
            dk_parser_mismatch(parser, is_pair ? "'='" : "';' or '='")) &&
           dk_parse_field(parser, &item.fields) && end_line(parser, statement, &item);
}

bool dk_parse_covariance_triangle(dk_parser_t *parser, dk_statement_t *statement)
{
    dk_scanner_t *scanner = &parser->scanner;
    if (!dk_parser_expect(parser, "=") || !dk_parser_expect(parser, "[")) {
        return false;
    }
    do {
        dk_item_t row = {.kind = DK_ITEM_VARIANCE, .name = scanner->span};
        do {
            dk_range_t value;
            if (!dk_parse_list_value(parser, &value) || !dk_add_field(parser, &row.fields, value)) {
                return false;
            }
            dk_accept(scanner, ",");
        } while (!dk_sees(scanner, ";") && !dk_sees(scanner, "]"));
        if (!dk_add_item(parser, &statement->items, &row)) {
            return false;
        }
    } while (dk_accept(scanner, ";"));
    return dk_parser_expect(parser, "]") && dk_parser_expect(parser, ";");
}

static bool sees_prior_shape(const dk_scanner_t *scanner)
{
    const size_t suffix = strlen("_pdf");
    const size_t end = dk_span_end(scanner->span);
    return scanner->token == DK_TOKEN_NAME && scanner->span.length > suffix &&
           dk_span_is_any_case(scanner->text, dk_span(end - suffix, end), "_pdf");
}

/* A name, `stderr name` or `corr name, name`, and fields that may be empty. */
static bool parse_fields(dk_parser_t *parser, dk_statement_t *statement)
{
    dk_scanner_t *scanner = &parser->scanner;
    dk_item_t item = {.kind = dk_accept(scanner, "stderr") ? DK_ITEM_STDERR
                              : dk_accept(scanner, "corr") ? DK_ITEM_CORRELATION
                                                           : DK_ITEM_VALUE};
    bool fine = dk_parser_name(parser, &item.name) &&
                (item.kind != DK_ITEM_CORRELATION ||
                 (dk_parser_expect(parser, ",") && dk_parser_name(parser, &item.other)));
    while (fine && dk_accept(scanner, ",")) {
        if (item.shape.length == 0 && sees_prior_shape(scanner)) {
            item.fields_before_shape = item.fields.count;
            fine = dk_parser_name(parser, &item.shape);
        } else if (dk_sees(scanner, ",") || dk_sees(scanner, ";")) {
            fine = dk_add_field(parser, &item.fields, (dk_range_t){0});
        } else {
            fine = dk_parse_field(parser, &item.fields);
        }
    }
    return fine && end_line(parser, statement, &item);
}

static bool parse_observation_trend(dk_parser_t *parser, dk_statement_t *statement)
{
    dk_item_t item = {.kind = DK_ITEM_VALUE};
    return dk_parser_name(parser, &item.name) && dk_parser_expect(parser, "(") &&
           dk_parse_field(parser, &item.fields) && dk_parser_expect(parser, ")") &&
           end_line(parser, statement, &item);
}

static bool parse_shock_group(dk_parser_t *parser, dk_statement_t *statement)
{
    dk_scanner_t *scanner = &parser->scanner;
    dk_item_t item = {.kind = DK_ITEM_NAME};
    if (scanner->token == DK_TOKEN_STRING) {
        item.other = dk_span(scanner->span.at + 1, dk_span_end(scanner->span) - 1);
        dk_scan(scanner);
    } else if (!dk_parser_name(parser, &item.other)) {
        return false;
    }
    bool fine = dk_parser_expect(parser, "=");
    do {
        fine = fine && dk_parser_name(parser, &item.name) &&
               dk_add_item(parser, &statement->items, &item);
        dk_accept(scanner, ",");
    } while (fine && !dk_accept(scanner, ";"));
    return fine;
}

static bool parse_line(dk_parser_t *parser, dk_statement_t *statement)
{
    switch (statement->kind) {
    case DK_STATEMENT_MODEL:
        return parse_equation(parser, statement);
    case DK_STATEMENT_STEADY_STATE_MODEL:
        return dk_accept(&parser->scanner, "[") ? parse_multiple_assignment(parser, statement)
                                                : parse_assignment(parser, statement, false);
    case DK_STATEMENT_INITVAL:
    case DK_STATEMENT_HISTVAL:
        return parse_assignment(parser, statement, statement->kind == DK_STATEMENT_HISTVAL);
    case DK_STATEMENT_SHOCKS:
    case DK_STATEMENT_PATHS:
        return parse_shock(parser, statement);
    case DK_STATEMENT_SHOCK_GROUPS:
        return parse_shock_group(parser, statement);
    case DK_STATEMENT_OBSERVATION_TRENDS:
        return parse_observation_trend(parser, statement);
    default:
        return parse_fields(parser, statement);
    }
}

/* The end of the file, or a statement that cannot be a line of a block. */
static bool sees_end_missing(const dk_parser_t *parser)
{
    const dk_scanner_t *scanner = &parser->scanner;
    if (scanner->token != DK_TOKEN_NAME) {
        return scanner->token == DK_TOKEN_END;
    }
    const dk_span_t word = scanner->span;
    return (dk_sees_next(scanner, ";") || dk_sees_next(scanner, "(")) &&
           dk_names_find(&parser->declared, scanner->text + word.at, word.length) == DK_NONE &&
           dk_span_among(scanner->text, word,
                         "model initval endval steady_state_model shocks steady check resid "
                         "estimated_params stoch_simul estimation ");
}

bool dk_parse_block(dk_parser_t *parser, dk_statement_t *statement)
{
    while (!dk_accept(&parser->scanner, "end")) {
        if (sees_end_missing(parser)) {
            char wanted[64];
            dk_format(wanted, sizeof wanted, "the 'end;' of %s", statement->keyword->name);
            return dk_parser_mismatch(parser, wanted);
        }
        if (!dk_accept(&parser->scanner, ";") && !parse_line(parser, statement)) {
            return false;
        }
    }
    return dk_parser_expect(parser, ";");
}

bool dk_skip_block(dk_parser_t *parser)
{
    while (!dk_accept(&parser->scanner, "end") || !dk_accept(&parser->scanner, ";")) {
        if (parser->scanner.token == DK_TOKEN_END) {
            return false;
        }
        dk_scan(&parser->scanner);
    }
    return true;
}
