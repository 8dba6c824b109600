/* Expressions of the model language and of MATLAB, by precedence climbing. */
#include "language/parser.h"
#include "language/quota.h"

typedef enum level {
    OR,
    AND,
    EQUALITY,
    ORDER,
    SUM,
    PRODUCT
} level_t;

typedef struct infix {
    const char *symbol;
    level_t level;
    dk_operator_t op;
    bool matlab_only;
} infix_t;

static const infix_t infixes[] = {
    {"+", SUM, DK_ADD, false},
    {"-", SUM, DK_SUBTRACT, false},
    {"*", PRODUCT, DK_MULTIPLY, false},
    {"/", PRODUCT, DK_DIVIDE, false},
    {"<", ORDER, DK_LESS, false},
    {">", ORDER, DK_GREATER, false},
    {"<=", ORDER, DK_LESS_EQUAL, false},
    {">=", ORDER, DK_GREATER_EQUAL, false},
    {"==", EQUALITY, DK_EQUAL, false},
    {"!=", EQUALITY, DK_NOT_EQUAL, false},
    {"~=", EQUALITY, DK_NOT_EQUAL, true},
    {".*", PRODUCT, DK_MULTIPLY, true},
    {"./", PRODUCT, DK_DIVIDE, true},
    {"&&", AND, DK_MIN, true},
    {"&", AND, DK_MIN, true},
    {"||", OR, DK_MAX, true},
    {"|", OR, DK_MAX, true},
};

static bool parse_from(dk_parser_t *parser, level_t lowest);
static bool parse_signed(dk_parser_t *parser, bool is_exponent);

static bool is_matlab(const dk_parser_t *parser)
{
    return parser->scanner.dialect == DK_DIALECT_MATLAB;
}

static bool add_operator(dk_parser_t *parser, dk_operator_t op, dk_span_t span)
{
    return dk_add_term(parser, (dk_term_t){.kind = DK_TERM_OPERATOR, .span = span, .op = op});
}

static bool compare_with_zero(dk_parser_t *parser, dk_operator_t op, dk_span_t span)
{
    return dk_add_term(parser, (dk_term_t){.kind = DK_TERM_NUMBER, .span = span}) &&
           add_operator(parser, op, span);
}

static bool parse_enclosed(dk_parser_t *parser)
{
    return dk_parser_expect(parser, "(") && parse_from(parser, OR) && dk_parser_expect(parser, ")");
}

static bool parse_arguments(dk_parser_t *parser, dk_term_t call)
{
    call.kind = DK_TERM_CALL;
    call.argument_count = 0;
    while (!dk_sees(&parser->scanner, ")") &&
           (call.argument_count == 0 || dk_accept(&parser->scanner, ","))) {
        if (!parse_from(parser, OR)) {
            return false;
        }
        call.argument_count++;
    }
    return dk_parser_expect(parser, ")") && dk_add_term(parser, call);
}

static bool parse_declaration_on_the_fly(dk_parser_t *parser, dk_term_t *term)
{
    dk_scanner_t *scanner = &parser->scanner;
    term->declares = dk_accept(scanner, "e")   ? DK_SYMBOL_VARIABLE
                     : dk_accept(scanner, "x") ? DK_SYMBOL_SHOCK
                     : dk_accept(scanner, "p") ? DK_SYMBOL_PARAMETER
                                               : DK_SYMBOL_UNDECLARED;
    return term->declares == DK_SYMBOL_UNDECLARED
               ? dk_parser_mismatch(parser, "e, x or p")
               : dk_parser_note(parser, &parser->declared, term->span);
}

static bool parse_named(dk_parser_t *parser, bool may_call)
{
    dk_scanner_t *scanner = &parser->scanner;
    dk_term_t term = {.kind = DK_TERM_NAME, .declares = DK_SYMBOL_UNDECLARED};
    const bool is_expectation = dk_sees(scanner, "expectation") && dk_sees_next(scanner, "(");
    if (!dk_parser_name(parser, &term.span)) {
        return false;
    }
    if (is_expectation) {
        term.kind = DK_TERM_EXPECTATION;
        const bool has_date = parse_enclosed(parser);
        return has_date && parse_enclosed(parser) && dk_add_term(parser, term);
    }
    /* A field of a MATLAB structure is one name. */
    while (dk_sees(scanner, ".") && scanner->span.at == scanner->previous_end &&
           dk_is_letter(scanner->text[scanner->span.at + 1])) {
        dk_scan(scanner);
        term.span = dk_span(term.span.at, dk_span_end(scanner->span));
        dk_scan(scanner);
    }
    if (may_call && dk_accept(scanner, "(")) {
        /* Its arguments are not expressions. */
        if (!is_matlab(parser) && dk_span_is_any_case(scanner->text, term.span, "adl") &&
            dk_names_find(&parser->declared, scanner->text + term.span.at, term.span.length) ==
                DK_NONE) {
            return dk_parser_fail(parser, DSGE_ERROR_UNSUPPORTED, term.span.at,
                                  "the operator adl is not supported");
        }
        return parse_arguments(parser, term);
    }
    return (is_matlab(parser) || !dk_accept(scanner, "|") ||
            parse_declaration_on_the_fly(parser, &term)) &&
           dk_add_term(parser, term);
}

static bool parse_primary(dk_parser_t *parser, bool may_call)
{
    dk_scanner_t *scanner = &parser->scanner;
    dk_term_t term = {.kind = DK_TERM_NUMBER, .span = scanner->span};
    if (scanner->token == DK_TOKEN_NAME) {
        return parse_named(parser, may_call);
    }
    if (scanner->token == DK_TOKEN_NUMBER) {
        if (!dk_token_number(scanner, &term.number)) {
            return dk_parser_mismatch(parser, "a shorter number");
        }
        dk_scan(scanner);
        return dk_add_term(parser, term);
    }
    return dk_sees(scanner, "(") ? parse_enclosed(parser)
                                 : dk_parser_mismatch(parser, "a number, a name or '('");
}

static bool sees_power(const dk_parser_t *parser)
{
    return dk_sees(&parser->scanner, "^") || (is_matlab(parser) && dk_sees(&parser->scanner, ".^"));
}

/* MATLAB takes a^b^c and a^-b^c from the left. Dynare refuses the one and takes the other from
 * the right. */
static bool parse_power(dk_parser_t *parser)
{
    bool fine = parse_primary(parser, true);
    for (bool first = true; fine && sees_power(parser); first = false) {
        const dk_span_t span = parser->scanner.span;
        if (!first && !is_matlab(parser)) {
            return dk_parser_fail(parser, DSGE_ERROR_SYNTAX, span.at,
                                  "a^b^c is ambiguous; write (a^b)^c or a^(b^c)");
        }
        dk_scan(&parser->scanner);
        fine = parse_signed(parser, true) && add_operator(parser, DK_POWER, span);
    }
    return fine;
}

static bool parse_signed(dk_parser_t *parser, bool is_exponent)
{
    dk_scanner_t *scanner = &parser->scanner;
    const dk_span_t span = scanner->span;
    if (parser->depth > DK_MAX_NESTING) {
        return dk_parser_fail(parser, DSGE_ERROR_LIMIT, span.at,
                              "the expression nests beyond the limit of %d levels", DK_MAX_NESTING);
    }
    parser->depth++;
    const bool stays_exponent = is_exponent && is_matlab(parser);
    bool fine = false;
    if (dk_accept(scanner, "+")) {
        fine = parse_signed(parser, stays_exponent);
    } else if (dk_accept(scanner, "-")) {
        fine = parse_signed(parser, stays_exponent) && add_operator(parser, DK_NEGATE, span);
    } else if (is_matlab(parser) && (dk_accept(scanner, "~") || dk_accept(scanner, "!"))) {
        fine = parse_signed(parser, stays_exponent) && compare_with_zero(parser, DK_EQUAL, span);
    } else {
        fine = is_exponent ? parse_primary(parser, true) : parse_power(parser);
    }
    parser->depth--;
    return fine;
}

/* In MATLAB all comparisons have the same precedence. */
static level_t level_of(const dk_parser_t *parser, const infix_t *infix)
{
    return is_matlab(parser) && infix->level == EQUALITY ? ORDER : infix->level;
}

static const infix_t *infix_at(const dk_parser_t *parser, level_t lowest)
{
    for (size_t i = 0; parser->scanner.token == DK_TOKEN_SYMBOL && i < DK_COUNT(infixes); i++) {
        if (dk_sees(&parser->scanner, infixes[i].symbol)) {
            const bool applies = is_matlab(parser) || !infixes[i].matlab_only;
            return applies && level_of(parser, &infixes[i]) >= lowest ? &infixes[i] : NULL;
        }
    }
    return NULL;
}

static bool parse_from(dk_parser_t *parser, level_t lowest)
{
    bool fine = parse_signed(parser, false);
    for (const infix_t *infix; fine && (infix = infix_at(parser, lowest)) != NULL;) {
        const dk_span_t span = parser->scanner.span;
        const bool is_logical = infix->level <= AND;
        dk_scan(&parser->scanner);
        fine = (!is_logical || compare_with_zero(parser, DK_NOT_EQUAL, span)) &&
               parse_from(parser, level_of(parser, infix) + 1);
        fine = fine && (!is_logical || compare_with_zero(parser, DK_NOT_EQUAL, span)) &&
               add_operator(parser, infix->op, span);
    }
    return fine;
}

static dk_range_t terms_since(const dk_parser_t *parser, size_t first)
{
    return (dk_range_t){(uint32_t)first, (uint32_t)(parser->syntax->term_count - first)};
}

bool dk_parse_expression(dk_parser_t *parser, dk_range_t *expression)
{
    const size_t first = parser->syntax->term_count;
    const bool fine = parse_from(parser, OR);
    *expression = terms_since(parser, first);
    return fine;
}

bool dk_parse_field(dk_parser_t *parser, dk_range_t *fields)
{
    dk_range_t expression;
    return dk_parse_expression(parser, &expression) && dk_add_field(parser, fields, expression);
}

bool dk_parse_list_value(dk_parser_t *parser, dk_range_t *expression)
{
    const size_t first = parser->syntax->term_count;
    const dk_span_t span = parser->scanner.span;
    const bool is_negative = !dk_accept(&parser->scanner, "+") && dk_accept(&parser->scanner, "-");
    const bool fine =
        parse_primary(parser, false) && (!is_negative || add_operator(parser, DK_NEGATE, span));
    *expression = terms_since(parser, first);
    return fine;
}
