#include "model/tape.h"

#include "base/statistics.h"
#include <math.h>

double *dk_tape_values(const dk_tape_t *tape, dk_pool_t *pool)
{
    return dk_pool_copy(pool, tape->initial, tape->slots, sizeof(double));
}

void dk_tape_run(const dk_tape_t *tape, size_t begin, size_t end, double *values)
{
    for (size_t i = begin; i < end; i++) {
        const dk_instruction_t *step = &tape->instructions[i];
        const double a = values[step->left];
        const double b = values[step->right];
        switch (step->op) {
        case DK_MULTIPLY:
            values[step->out] = a * b;
            break;
        case DK_ADD:
            values[step->out] = a + b;
            break;
        case DK_SUBTRACT:
            values[step->out] = a - b;
            break;
        case DK_DIVIDE:
            values[step->out] = a / b;
            break;
        case DK_NEGATE:
            values[step->out] = -a;
            break;
        default:
            values[step->out] = dk_operator_apply((dk_operator_t)step->op, a, b);
        }
    }
}

/* The derivative of a function of one operand, whose value at `a` is `value`. */
static double slope(dk_operator_t op, double a, double value)
{
    switch (op) {
    case DK_EXP:
        return value;
    case DK_LOG:
        return 1 / a;
    case DK_LOG10:
        return 1 / (a * log(10));
    case DK_SQRT:
        return 0.5 / value;
    case DK_CBRT:
        return 1 / (3 * value * value);
    case DK_ABS:
        return dk_operator_apply(DK_SIGN, a, 0);
    case DK_SIN:
        return cos(a);
    case DK_COS:
        return -sin(a);
    case DK_TAN:
        return 1 + value * value;
    case DK_ASIN:
        return 1 / sqrt(1 - a * a);
    case DK_ACOS:
        return -1 / sqrt(1 - a * a);
    case DK_ATAN:
        return 1 / (1 + a * a);
    case DK_SINH:
        return cosh(a);
    case DK_COSH:
        return sinh(a);
    case DK_TANH:
        return 1 - value * value;
    case DK_ASINH:
        return 1 / sqrt(a * a + 1);
    case DK_ACOSH:
        return 1 / sqrt(a * a - 1);
    case DK_ATANH:
        return 1 / (1 - a * a);
    case DK_ERF:
        return 2 / sqrt(DK_PI) * exp(-a * a);
    case DK_ERFC:
        return -2 / sqrt(DK_PI) * exp(-a * a);
    case DK_NORMCDF:
        return dk_operator_apply(DK_NORMPDF, a, 0);
    case DK_NORMPDF:
        return -a * value;
    default:
        return 0;
    }
}

typedef struct partials {
    double left, right;
} partials_t;

static inline partials_t partials(const dk_instruction_t *step, const double *values)
{
    const double a = values[step->left];
    const double b = values[step->right];
    const double value = values[step->out];
    switch (step->op) {
    case DK_MULTIPLY:
        return (partials_t){b, a};
    case DK_ADD:
        return (partials_t){1, 1};
    case DK_SUBTRACT:
        return (partials_t){1, -1};
    case DK_DIVIDE:
        return (partials_t){1 / b, -value / b};
    case DK_NEGATE:
        return (partials_t){-1, 0};
    case DK_POWER:
        return (partials_t){b == 0 ? 0 : b * (a == 0 ? pow(a, b - 1) : value / a),
                            step->right_is_constant || value == 0 ? 0 : value * log(a)};
    case DK_MIN:
        return (partials_t){a < b, !(a < b)};
    case DK_MAX:
        return (partials_t){a > b, !(a > b)};
    default:
        return (partials_t){slope((dk_operator_t)step->op, a, value), 0};
    }
}

/* A zero stops an infinite factor: sqrt(a*b) does not depend on b while a is 0. */
void dk_tape_reverse(const dk_tape_t *tape, size_t begin, size_t end, const double *values,
                     double *adjoints)
{
    for (size_t i = end; i-- > begin;) {
        const dk_instruction_t *step = &tape->instructions[i];
        const double adjoint = adjoints[step->out];
        if (adjoint == 0) {
            continue;
        }
        const partials_t partial = partials(step, values);
        if (partial.left != 0) {
            adjoints[step->left] += adjoint * partial.left;
        }
        if (partial.right != 0) {
            adjoints[step->right] += adjoint * partial.right;
        }
    }
}

/* Where a slope is infinite, a first-order bound would excuse any error. */
static double passed_on(double partial, double value, double spread)
{
    const double amount = fabs(partial) * (fabs(value) + spread);
    return isfinite(amount) ? amount : 0;
}

void dk_tape_spread(const dk_tape_t *tape, size_t begin, size_t end, const double *values,
                    double *spreads)
{
    for (size_t i = begin; i < end; i++) {
        const dk_instruction_t *step = &tape->instructions[i];
        const partials_t partial = partials(step, values);
        spreads[step->out] = passed_on(partial.left, values[step->left], spreads[step->left]) +
                             passed_on(partial.right, values[step->right], spreads[step->right]);
    }
}

void dk_tape_mark_sources(const dk_tape_t *tape, size_t begin, size_t end, bool *marks)
{
    for (size_t i = end; i-- > begin;) {
        const dk_instruction_t *step = &tape->instructions[i];
        if (marks[step->out]) {
            marks[step->left] = true;
            marks[step->right] = true;
        }
    }
}
