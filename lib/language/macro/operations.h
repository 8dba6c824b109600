/* The macro language's operators and built-in functions. */
#ifndef DK_LANGUAGE_MACRO_OPERATIONS_H
#define DK_LANGUAGE_MACRO_OPERATIONS_H

#include "language/macro/value.h"
#include "language/operator.h"

/* `op` is arithmetic or a comparison, and `symbol` is how it is written. */
dsge_status_t dk_macro_binary(dk_macro_budget_t *budget, dk_operator_t op, const char *symbol,
                              dk_macro_value_t a, dk_macro_value_t b, dk_macro_value_t *out);

/* a | b, a & b or a in b, by the operator's first character. */
dsge_status_t dk_macro_set_operation(dk_macro_budget_t *budget, const char *symbol,
                                     dk_macro_value_t a, dk_macro_value_t b, dk_macro_value_t *out);

/* From first and last, or from first, step and last. */
dsge_status_t dk_macro_range(dk_macro_budget_t *budget, dk_macro_value_t bounds,
                             dk_macro_value_t *out);
dsge_status_t dk_macro_index(dk_macro_budget_t *budget, dk_macro_value_t whole,
                             dk_macro_value_t indexes, dk_macro_value_t *out);
dsge_status_t dk_macro_call(dk_macro_budget_t *budget, const char *name, dk_macro_value_t arguments,
                            dk_macro_value_t *out);

#endif
