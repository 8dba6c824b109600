/* The arithmetic of the model language. */
#ifndef DK_LANGUAGE_OPERATOR_H
#define DK_LANGUAGE_OPERATOR_H

#include <stdbool.h>

typedef enum dk_operator {
    DK_NEGATE,
    DK_EXP,
    DK_LOG,
    DK_LOG10,
    DK_SQRT,
    DK_CBRT,
    DK_ABS,
    DK_SIGN,
    DK_SIN,
    DK_COS,
    DK_TAN,
    DK_ASIN,
    DK_ACOS,
    DK_ATAN,
    DK_SINH,
    DK_COSH,
    DK_TANH,
    DK_ASINH,
    DK_ACOSH,
    DK_ATANH,
    DK_ERF,
    DK_ERFC,
    DK_NORMCDF,
    DK_NORMPDF,
    /* The rest take two operands. */
    DK_ADD,
    DK_SUBTRACT,
    DK_MULTIPLY,
    DK_DIVIDE,
    DK_POWER,
    DK_MIN,
    DK_MAX,
    DK_LESS,
    DK_GREATER,
    DK_LESS_EQUAL,
    DK_GREATER_EQUAL,
    DK_EQUAL,
    DK_NOT_EQUAL
} dk_operator_t;

static inline bool dk_operator_is_binary(dk_operator_t op)
{
    return op >= DK_ADD;
}

/* Operators of one operand ignore `b`. */
double dk_operator_apply(dk_operator_t op, double a, double b);

#endif
