#include "language/parser.h"

#include "language/quota.h"
#include <stdlib.h>
#include <string.h>

bool dk_parser_fail(dk_parser_t *parser, dsge_status_t status, size_t at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    dk_vformat(parser->fault, sizeof parser->fault, format, arguments);
    va_end(arguments);
    parser->status = status;
    parser->fault_at = at;
    return false;
}

bool dk_parser_mismatch(dk_parser_t *parser, const char *wanted)
{
    const dk_scanner_t *scanner = &parser->scanner;
    dk_describe_mismatch(scanner, wanted, parser->fault, sizeof parser->fault);
    /* What is missing at the end of a line is shown there, and not on the next. */
    const bool is_apart = scanner->token == DK_TOKEN_END ||
                          (wanted[0] == '\'' && dk_line_end(scanner->text, scanner->previous_end,
                                                            scanner->span.at) < scanner->span.at);
    parser->status = DSGE_ERROR_SYNTAX;
    parser->fault_at = is_apart ? scanner->previous_end : scanner->span.at;
    return false;
}

bool dk_parser_expect(dk_parser_t *parser, const char *symbol)
{
    if (dk_accept(&parser->scanner, symbol)) {
        return true;
    }
    char quoted[32];
    dk_format(quoted, sizeof quoted, "'%s'", symbol);
    return dk_parser_mismatch(parser, quoted);
}

bool dk_parser_name(dk_parser_t *parser, dk_span_t *name)
{
    *name = parser->scanner.span;
    if (parser->scanner.token != DK_TOKEN_NAME) {
        return dk_parser_mismatch(parser, "a name");
    }
    if (name->length > DK_MAX_NAME_LENGTH) {
        return dk_parser_fail(parser, DSGE_ERROR_LIMIT, name->at,
                              "a name is over the limit of %d characters", DK_MAX_NAME_LENGTH);
    }
    dk_scan(&parser->scanner);
    return true;
}

static bool fail_memory(dk_parser_t *parser)
{
    return dk_parser_fail(parser, DSGE_ERROR_MEMORY, 0, "out of memory");
}

bool dk_parser_note(dk_parser_t *parser, dk_names_t *names, dk_span_t name)
{
    if (names->count >= DK_MAX_NAMES) {
        return dk_parser_fail(parser, DSGE_ERROR_LIMIT, name.at, "over the limit of %d names",
                              DK_MAX_NAMES);
    }
    return dk_names_add(names, parser->scanner.text + name.at, name.length) != DK_NONE ||
           fail_memory(parser);
}

static size_t tree_bytes(const dk_syntax_t *syntax)
{
    return syntax->statement_count * sizeof(dk_statement_t) +
           syntax->item_count * sizeof(dk_item_t) + syntax->setting_count * sizeof(dk_setting_t) +
           syntax->field_count * sizeof(dk_range_t) + syntax->term_count * sizeof(dk_term_t);
}

/* `array` is the address of the array's pointer. */
static bool append(dk_parser_t *parser, void *array, size_t *count, size_t *capacity,
                   const void *entry, size_t size, dk_range_t *range)
{
    if (tree_bytes(parser->syntax) > DK_MAX_SYNTAX_BYTES) {
        return dk_parser_fail(parser, DSGE_ERROR_LIMIT, parser->scanner.span.at,
                              "the file's statements are over the limit of %d MiB of memory",
                              DK_MAX_SYNTAX_BYTES >> 20);
    }
    if (!dk_grow(array, capacity, *count + 1, size)) {
        return fail_memory(parser);
    }
    char *entries = NULL;
    memcpy(&entries, array, sizeof entries);
    memcpy(entries + *count * size, entry, size);
    if (range != NULL && range->count++ == 0) {
        range->first = (uint32_t)*count;
    }
    ++*count;
    return true;
}

bool dk_add_statement(dk_parser_t *parser, const dk_statement_t *statement)
{
    dk_syntax_t *syntax = parser->syntax;
    return append(parser, &syntax->statements, &syntax->statement_count,
                  &syntax->statement_capacity, statement, sizeof *statement, NULL);
}

bool dk_add_item(dk_parser_t *parser, dk_range_t *items, const dk_item_t *item)
{
    dk_syntax_t *syntax = parser->syntax;
    return append(parser, &syntax->items, &syntax->item_count, &syntax->item_capacity, item,
                  sizeof *item, items);
}

bool dk_add_setting(dk_parser_t *parser, dk_range_t *settings, dk_setting_t setting)
{
    dk_syntax_t *syntax = parser->syntax;
    if (settings->count == DK_MAX_OPTIONS) {
        return dk_parser_fail(parser, DSGE_ERROR_LIMIT, parser->scanner.span.at,
                              "over the limit of %d options", DK_MAX_OPTIONS);
    }
    return append(parser, &syntax->settings, &syntax->setting_count, &syntax->setting_capacity,
                  &setting, sizeof setting, settings);
}

bool dk_add_field(dk_parser_t *parser, dk_range_t *fields, dk_range_t expression)
{
    dk_syntax_t *syntax = parser->syntax;
    return append(parser, &syntax->fields, &syntax->field_count, &syntax->field_capacity,
                  &expression, sizeof expression, fields);
}

bool dk_add_term(dk_parser_t *parser, dk_term_t term)
{
    dk_syntax_t *syntax = parser->syntax;
    return append(parser, &syntax->terms, &syntax->term_count, &syntax->term_capacity, &term,
                  sizeof term, NULL);
}

void dk_syntax_free(dk_syntax_t *syntax)
{
    free(syntax->statements);
    free(syntax->items);
    free(syntax->settings);
    free(syntax->fields);
    free(syntax->terms);
    dk_pool_free(&syntax->pool);
    *syntax = (dk_syntax_t){0};
}
