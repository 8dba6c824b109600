/* What the files that build the syntax tree share. A false return means that `status` is set. */
#ifndef DK_LANGUAGE_PARSER_H
#define DK_LANGUAGE_PARSER_H

#include "base/names.h"
#include "language/syntax.h"

typedef struct dk_parser {
    dk_syntax_t *syntax;
    dk_scanner_t scanner;
    dk_names_t declared; /* so far: a line that starts with any other name is MATLAB */
    dk_names_t assigned; /* by MATLAB so far: these are not functions */
    size_t depth, matlab_count;
    bool brackets_unclosed; /* a MATLAB bracket was found to stay open to the end of the file */

    dsge_status_t status;
    size_t fault_at;
    char fault[512];
} dk_parser_t;

bool dk_parser_fail(dk_parser_t *parser, dsge_status_t status, size_t at, const char *format, ...)
    DK_PRINTF(4, 5);
bool dk_parser_mismatch(dk_parser_t *parser, const char *wanted);
bool dk_parser_expect(dk_parser_t *parser, const char *symbol);
bool dk_parser_name(dk_parser_t *parser, dk_span_t *name);
bool dk_parser_note(dk_parser_t *parser, dk_names_t *names, dk_span_t name);

/* The range that is given grows by one. Its entries must be added one after another. */
bool dk_add_statement(dk_parser_t *parser, const dk_statement_t *statement);
bool dk_add_item(dk_parser_t *parser, dk_range_t *items, const dk_item_t *item);
bool dk_add_setting(dk_parser_t *parser, dk_range_t *settings, dk_setting_t setting);
bool dk_add_field(dk_parser_t *parser, dk_range_t *fields, dk_range_t expression);
bool dk_add_term(dk_parser_t *parser, dk_term_t term);

bool dk_parse_expression(dk_parser_t *parser, dk_range_t *expression);
bool dk_parse_field(dk_parser_t *parser, dk_range_t *fields);

/* A signed number, a name or an expression in parentheses, as in lists that blanks separate. */
bool dk_parse_list_value(dk_parser_t *parser, dk_range_t *expression);

/* name[=value], ... and the `closer`. */
bool dk_parse_settings(dk_parser_t *parser, const char *closer, dk_range_t *settings);

/* From after the opening `;` to past `end;`. */
bool dk_parse_block(dk_parser_t *parser, dk_statement_t *statement);
bool dk_skip_block(dk_parser_t *parser);
bool dk_parse_covariance_triangle(dk_parser_t *parser, dk_statement_t *statement);

/* The rest of the line, or the inside of `verbatim` and its `end;`. */
bool dk_parse_matlab_line(dk_parser_t *parser);
bool dk_parse_verbatim(dk_parser_t *parser);

#endif
