/* Macro expressions to trees, by precedence climbing. */
#include "language/macro/expression.h"
#include "language/quota.h"

typedef enum level {
    OR,
    AND,
    EQUALITY,
    ORDER,
    MEMBERSHIP,
    RANGE,
    UNION,
    INTERSECTION,
    SUM,
    PRODUCT,
    UNARY,
    POWER
} level_t;

typedef struct infix {
    const char *symbol;
    level_t level;
    dk_macro_form_t form;
    dk_operator_t op;
} infix_t;

static const infix_t infixes[] = {
    {"||", OR, DK_MACRO_LOGIC, DK_MAX},
    {"&&", AND, DK_MACRO_LOGIC, DK_MIN},
    {"==", EQUALITY, DK_MACRO_BINARY, DK_EQUAL},
    {"!=", EQUALITY, DK_MACRO_BINARY, DK_NOT_EQUAL},
    {"<", ORDER, DK_MACRO_BINARY, DK_LESS},
    {">", ORDER, DK_MACRO_BINARY, DK_GREATER},
    {"<=", ORDER, DK_MACRO_BINARY, DK_LESS_EQUAL},
    {">=", ORDER, DK_MACRO_BINARY, DK_GREATER_EQUAL},
    {.symbol = "in", .level = MEMBERSHIP, .form = DK_MACRO_SET},
    {.symbol = ":", .level = RANGE, .form = DK_MACRO_RANGE},
    {.symbol = "|", .level = UNION, .form = DK_MACRO_SET},
    {.symbol = "&", .level = INTERSECTION, .form = DK_MACRO_SET},
    {"+", SUM, DK_MACRO_BINARY, DK_ADD},
    {"-", SUM, DK_MACRO_BINARY, DK_SUBTRACT},
    {"*", PRODUCT, DK_MACRO_BINARY, DK_MULTIPLY},
    {"/", PRODUCT, DK_MACRO_BINARY, DK_DIVIDE},
    {"^", POWER, DK_MACRO_BINARY, DK_POWER},
};

static dsge_status_t parse_from(dk_macros_t *macros, dk_scanner_t *scanner, level_t lowest,
                                dk_macro_node_t **out);

static dsge_status_t mismatch(dk_macros_t *macros, const dk_scanner_t *scanner, const char *wanted)
{
    char message[200];
    dk_describe_mismatch(scanner, wanted, message, sizeof message);
    macros->at = scanner->token == DK_TOKEN_END ? scanner->previous_end : scanner->span.at;
    return DK_FAIL(macros->budget.log, DSGE_ERROR_SYNTAX, "%s", message);
}

dsge_status_t dk_macro_expect(dk_macros_t *macros, dk_scanner_t *scanner, const char *symbol)
{
    if (dk_accept(scanner, symbol)) {
        return DSGE_OK;
    }
    char quoted[16];
    dk_format(quoted, sizeof quoted, "'%s'", symbol);
    return mismatch(macros, scanner, symbol[0] == '\0' ? "the end of the line" : quoted);
}

static dsge_status_t new_node(dk_macros_t *macros, dk_macro_form_t form, size_t at,
                              dk_macro_node_t **out)
{
    DK_TRY(dk_macro_allocate(&macros->budget, out, 1, sizeof **out));
    (*out)->form = form;
    (*out)->at = at;
    return DSGE_OK;
}

static void attach(dk_macro_node_t *parent, dk_macro_node_t *operand)
{
    *(parent->count++ == 0 ? &parent->first : &parent->last->next) = operand;
    parent->last = operand;
    operand->next = NULL;
}

static dsge_status_t parse_operand(dk_macros_t *macros, dk_scanner_t *scanner, level_t lowest,
                                   dk_macro_node_t *parent)
{
    dk_macro_node_t *operand = NULL;
    DK_TRY(parse_from(macros, scanner, lowest, &operand));
    attach(parent, operand);
    return DSGE_OK;
}

static dsge_status_t parse_operands(dk_macros_t *macros, dk_scanner_t *scanner, const char *closer,
                                    dk_macro_node_t *parent)
{
    while (!dk_sees(scanner, closer) && (parent->count == 0 || dk_accept(scanner, ","))) {
        if (parent->count == 0 || !dk_sees(scanner, closer)) {
            DK_TRY(parse_operand(macros, scanner, OR, parent));
        }
    }
    return dk_macro_expect(macros, scanner, closer);
}

static dsge_status_t require_name(dk_macros_t *macros, const dk_macro_node_t *node)
{
    if (node->form == DK_MACRO_NAME) {
        return DSGE_OK;
    }
    macros->at = node->at;
    return DK_FAIL(macros->budget.log, DSGE_ERROR_SYNTAX, "expected the name of a macro variable");
}

dsge_status_t dk_macro_require_names(dk_macros_t *macros, const dk_macro_node_t *node)
{
    for (const dk_macro_node_t *name = node->first; name != NULL; name = name->next) {
        DK_TRY(require_name(macros, name));
    }
    return DSGE_OK;
}

/* Turns the tree of "names in items" into a comprehension, and reads its condition. */
static dsge_status_t finish_loop(dk_macros_t *macros, dk_scanner_t *scanner, dk_macro_node_t *loop)
{
    if (loop->form != DK_MACRO_SET || loop->symbol[0] != 'i') {
        macros->at = loop->at;
        return DK_FAIL(macros->budget.log, DSGE_ERROR_SYNTAX, "expected 'NAME in ARRAY'");
    }
    DK_TRY(loop->first->form == DK_MACRO_LIST ? dk_macro_require_names(macros, loop->first)
                                              : require_name(macros, loop->first));
    loop->form = DK_MACRO_COMPREHENSION;
    if (dk_accept(scanner, "when")) {
        return parse_operand(macros, scanner, OR, loop);
    }
    dk_macro_node_t *always = NULL;
    DK_TRY(new_node(macros, DK_MACRO_LITERAL, loop->at, &always));
    always->value = dk_macro_boolean(true);
    attach(loop, always);
    return DSGE_OK;
}

dsge_status_t dk_macro_parse_loop(dk_macros_t *macros, dk_scanner_t *scanner, dk_macro_node_t **out)
{
    DK_TRY(parse_from(macros, scanner, OR, out));
    return finish_loop(macros, scanner, *out);
}

static dsge_status_t parse_array(dk_macros_t *macros, dk_scanner_t *scanner, dk_macro_node_t **out)
{
    dk_macro_node_t *list = *out;
    list->form = DK_MACRO_LIST;
    list->value.type = DK_MACRO_ARRAY;
    if (!dk_sees(scanner, "]")) {
        DK_TRY(parse_operand(macros, scanner, OR, list));
        if (dk_sees(scanner, "when")) {
            *out = list->first;
            DK_TRY(finish_loop(macros, scanner, *out));
            return dk_macro_expect(macros, scanner, "]");
        }
        if (dk_accept(scanner, "for")) {
            DK_TRY(dk_macro_parse_loop(macros, scanner, out));
            attach(*out, list->first);
            return dk_macro_expect(macros, scanner, "]");
        }
    }
    return parse_operands(macros, scanner, "]", list);
}

static dsge_status_t parse_parentheses(dk_macros_t *macros, dk_scanner_t *scanner,
                                       dk_macro_node_t **out)
{
    static const char *const types[] = {"bool", "real", "string", "tuple", "array"};
    dk_macro_node_t *node = *out;
    for (size_t type = 0; type < DK_COUNT(types); type++) {
        if (dk_sees(scanner, types[type]) && dk_sees_next(scanner, ")")) {
            dk_scan(scanner);
            dk_scan(scanner);
            node->form = DK_MACRO_CAST;
            node->value.type = (dk_macro_type_t)type;
            return parse_operand(macros, scanner, UNARY, node);
        }
    }
    node->form = DK_MACRO_LIST;
    node->value.type = DK_MACRO_TUPLE;
    if (!dk_sees(scanner, ")")) {
        DK_TRY(parse_operand(macros, scanner, OR, node));
        *out = dk_sees(scanner, ")") ? node->first : node;
    }
    return parse_operands(macros, scanner, ")", node);
}

static dsge_status_t parse_name(dk_macros_t *macros, dk_scanner_t *scanner, dk_macro_node_t *node)
{
    if (scanner->span.length > DK_MAX_NAME_LENGTH || macros->names.count >= DK_MAX_NAMES) {
        macros->at = node->at;
        return DK_FAIL(macros->budget.log, DSGE_ERROR_LIMIT,
                       "over the limit of %d macro names of %d characters", DK_MAX_NAMES,
                       DK_MAX_NAME_LENGTH);
    }
    const bool asks_if_defined = dk_sees(scanner, "defined");
    node->form = DK_MACRO_NAME;
    node->name = dk_names_add(&macros->names, scanner->text + node->at, scanner->span.length);
    if (node->name == DK_NONE ||
        !dk_grow(&macros->bindings, &macros->capacity, node->name + 1, sizeof *macros->bindings)) {
        return DK_FAIL_MEMORY(macros->budget.log);
    }
    dk_scan(scanner);
    if (!dk_accept(scanner, "(")) {
        return DSGE_OK;
    }
    DK_TRY(parse_operands(macros, scanner, ")", node));
    node->form = asks_if_defined && node->count == 1 ? DK_MACRO_DEFINED : DK_MACRO_CALL;
    return node->form == DK_MACRO_DEFINED ? require_name(macros, node->first) : DSGE_OK;
}

static dsge_status_t parse_literal(dk_macros_t *macros, dk_scanner_t *scanner,
                                   dk_macro_node_t *node)
{
    double number = 0;
    if (scanner->token == DK_TOKEN_STRING) {
        node->value = (dk_macro_value_t){.type = DK_MACRO_STRING,
                                         .count = scanner->span.length - 2,
                                         .text = scanner->text + node->at + 1};
    } else if (dk_sees(scanner, "true") || dk_sees(scanner, "false")) {
        node->value = dk_macro_boolean(dk_sees(scanner, "true"));
    } else if (scanner->token == DK_TOKEN_NAME) {
        return parse_name(macros, scanner, node);
    } else if (scanner->token == DK_TOKEN_NUMBER && dk_token_number(scanner, &number)) {
        node->value = dk_macro_real(number);
    } else {
        return mismatch(macros, scanner, "a macro expression");
    }
    dk_scan(scanner);
    return DSGE_OK;
}

static dsge_status_t parse_prefixed(dk_macros_t *macros, dk_scanner_t *scanner,
                                    dk_macro_node_t **out)
{
    if (dk_accept(scanner, "+")) {
        return parse_from(macros, scanner, UNARY, out);
    }
    DK_TRY(new_node(macros, DK_MACRO_LITERAL, scanner->span.at, out));
    if (dk_sees(scanner, "-") || dk_sees(scanner, "!")) {
        (*out)->form = dk_sees(scanner, "-") ? DK_MACRO_NEGATE : DK_MACRO_NOT;
        dk_scan(scanner);
        return parse_operand(macros, scanner, UNARY, *out);
    }
    DK_TRY(dk_accept(scanner, "(")   ? parse_parentheses(macros, scanner, out)
           : dk_accept(scanner, "[") ? parse_array(macros, scanner, out)
                                     : parse_literal(macros, scanner, *out));
    while (dk_sees(scanner, "[")) {
        dk_macro_node_t *whole = *out;
        dk_macro_node_t *indexes = NULL;
        DK_TRY(new_node(macros, DK_MACRO_INDEX, scanner->span.at, out));
        DK_TRY(new_node(macros, DK_MACRO_LIST, scanner->span.at, &indexes));
        indexes->value.type = DK_MACRO_ARRAY;
        attach(*out, whole);
        attach(*out, indexes);
        dk_scan(scanner);
        DK_TRY(parse_operands(macros, scanner, "]", indexes));
    }
    return DSGE_OK;
}

static const infix_t *infix_at(const dk_scanner_t *scanner, level_t lowest)
{
    for (size_t i = 0; scanner->token != DK_TOKEN_END && i < DK_COUNT(infixes); i++) {
        if (infixes[i].level >= lowest && dk_sees(scanner, infixes[i].symbol)) {
            return &infixes[i];
        }
    }
    return NULL;
}

static dsge_status_t parse_from(dk_macros_t *macros, dk_scanner_t *scanner, level_t lowest,
                                dk_macro_node_t **out)
{
    DK_TRY(dk_macro_descend(&macros->budget));
    DK_TRY(parse_prefixed(macros, scanner, out));
    for (const infix_t *infix; (infix = infix_at(scanner, lowest)) != NULL;) {
        dk_macro_node_t *left = *out;
        DK_TRY(new_node(macros, infix->form, scanner->span.at, out));
        (*out)->op = infix->op;
        (*out)->symbol = infix->symbol;
        attach(*out, left);
        dk_scan(scanner);
        DK_TRY(parse_operand(macros, scanner, infix->level + 1, *out));
        if (infix->form == DK_MACRO_RANGE && dk_accept(scanner, ":")) {
            DK_TRY(parse_operand(macros, scanner, infix->level + 1, *out));
        }
    }
    macros->budget.depth--;
    return DSGE_OK;
}

dsge_status_t dk_macro_parse(dk_macros_t *macros, dk_scanner_t *scanner, dk_macro_node_t **out)
{
    return parse_from(macros, scanner, OR, out);
}
