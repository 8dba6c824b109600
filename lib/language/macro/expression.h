/* Parsing and evaluating macro expressions. */
#ifndef DK_LANGUAGE_MACRO_EXPRESSION_H
#define DK_LANGUAGE_MACRO_EXPRESSION_H

#include "base/names.h"
#include "language/macro/value.h"
#include "language/operator.h"
#include "language/scanner.h"

typedef enum dk_macro_form {
    DK_MACRO_LITERAL,
    DK_MACRO_NAME,
    DK_MACRO_DEFINED,
    DK_MACRO_CALL,
    DK_MACRO_LIST,
    DK_MACRO_INDEX, /* the whole, and a list of indexes */
    DK_MACRO_RANGE,
    DK_MACRO_CAST,
    DK_MACRO_NOT,
    DK_MACRO_NEGATE,
    DK_MACRO_BINARY,
    DK_MACRO_LOGIC,
    DK_MACRO_SET,
    DK_MACRO_COMPREHENSION /* names, items, condition, result */
} dk_macro_form_t;

typedef struct dk_macro_node {
    dk_macro_form_t form;
    size_t at;
    dk_macro_value_t value; /* a literal; for a list or a cast, just the type */
    size_t name;            /* an index into the bindings */
    dk_operator_t op;
    const char *symbol;
    size_t count;
    struct dk_macro_node *first, *last, *next; /* its operands, and its parent's next one */
} dk_macro_node_t;

/* A name may be a variable and a function at once. */
typedef struct dk_macro_binding {
    bool defined, from_options;
    dk_macro_value_t value;
    const dk_macro_node_t *head, *body;
} dk_macro_binding_t;

typedef struct dk_macros {
    dk_macro_budget_t budget;
    dk_names_t names;
    dk_macro_binding_t *bindings;
    size_t capacity;
    size_t calls; /* how many defined functions are running */
    size_t at;    /* the byte of the current file that an error is about */
} dk_macros_t;

dsge_status_t dk_macro_parse(dk_macros_t *macros, dk_scanner_t *scanner, dk_macro_node_t **out);

/* "names in items [when condition]", as a comprehension that filters. */
dsge_status_t dk_macro_parse_loop(dk_macros_t *macros, dk_scanner_t *scanner,
                                  dk_macro_node_t **out);

/* Moves past `symbol`, or fails. An empty one stands for the end. */
dsge_status_t dk_macro_expect(dk_macros_t *macros, dk_scanner_t *scanner, const char *symbol);

/* Fails unless the operands of the node are all plain names. */
dsge_status_t dk_macro_require_names(dk_macros_t *macros, const dk_macro_node_t *node);

dsge_status_t dk_macro_evaluate(dk_macros_t *macros, const dk_macro_node_t *node,
                                dk_macro_value_t *out);

/* Gives a name its value, or the names of a tuple or a call the items of theirs. */
dsge_status_t dk_macro_bind(dk_macros_t *macros, const dk_macro_node_t *names,
                            dk_macro_value_t value);

#endif
