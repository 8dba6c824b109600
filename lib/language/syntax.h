/* A model file's statements. Spans are bytes of the expanded text, and ranges index the arrays. */
#ifndef DK_LANGUAGE_SYNTAX_H
#define DK_LANGUAGE_SYNTAX_H

#include "language/keyword.h"
#include "language/operator.h"
#include "language/source.h"

typedef struct dk_range {
    uint32_t first, count;
} dk_range_t;

typedef enum dk_term_kind {
    DK_TERM_NUMBER,
    DK_TERM_NAME,
    DK_TERM_CALL, /* name(arguments): a function, or a name with a date */
    DK_TERM_OPERATOR,
    DK_TERM_EXPECTATION /* of the date and the expression before it */
} dk_term_kind_t;

/* An expression is a range of terms in postfix order, so that no walk needs recursion. */
typedef struct dk_term {
    dk_term_kind_t kind;
    dk_span_t span;
    union {
        double number;
        dk_operator_t op;
        uint32_t argument_count;
        dk_symbol_kind_t declares; /* as in c|e */
    };
} dk_term_t;

/* An option, or a tag of an equation. A quoted value is without its quotes. */
typedef struct dk_setting {
    dk_span_t name, value;
} dk_setting_t;

/* The comments give each kind's fields. */
typedef enum dk_item_kind {
    DK_ITEM_NAME,        /* `other` is a long name or a group's label */
    DK_ITEM_VALUE,       /* the value, after the date if it has one */
    DK_ITEM_EQUATION,    /* the left side, and the right unless it is zero */
    DK_ITEM_STDERR,      /* the value */
    DK_ITEM_VARIANCE,    /* the value; a covariance if there is an `other` */
    DK_ITEM_CORRELATION, /* the value */
    DK_ITEM_PATH         /* first period, last period, value */
} dk_item_kind_t;

/* A line of a block, or a name in a list. In estimated_params the fields are those of the line. */
typedef struct dk_item {
    dk_item_kind_t kind;
    dk_span_t name, other;
    dk_range_t fields, tags;
    dk_span_t shape; /* of a prior, which stands after `fields_before_shape` */
    uint32_t fields_before_shape;
} dk_item_t;

typedef struct dk_statement {
    dk_statement_kind_t kind;
    const dk_keyword_t *keyword; /* NULL for an assignment or for MATLAB */
    dk_span_t span;              /* the first word; for MATLAB, all of it */
    dk_range_t options, items;
    dk_range_t expression; /* a value, condition, deflator or growth factor */

    /* Unless it is DSGE_OK, the statement did not parse. That matters only if it is needed. */
    dsge_status_t status;
    uint32_t fault_at;
    const char *fault;
} dk_statement_t;

/* Start from {0}. */
typedef struct dk_syntax {
    dk_pool_t pool;
    dk_statement_t *statements;
    dk_item_t *items;
    dk_setting_t *settings;
    dk_range_t *fields; /* each an expression, with no terms if it was left empty */
    dk_term_t *terms;
    size_t statement_count, item_count, setting_count, field_count, term_count;
    size_t statement_capacity, item_capacity, setting_capacity, field_capacity, term_capacity;
} dk_syntax_t;

/* Fails only when memory or a limit runs out. The tree is the caller's to free even then. */
dsge_status_t dk_parse(dk_syntax_t *syntax, const dk_source_t *source, dsge_log_t *log);
void dk_syntax_free(dk_syntax_t *syntax);

#endif
