#include "language/operator.h"

#include "base/statistics.h"
#include <math.h>

static double sign(double x)
{
    return isnan(x) ? x : (double)((x > 0) - (x < 0));
}

/* Unlike fmin and fmax, these let a NaN through, so that it is reported and not hidden. */
static double smaller(double a, double b)
{
    return a < b || isnan(a) ? a : b;
}

static double larger(double a, double b)
{
    return a > b || isnan(a) ? a : b;
}

static double compare(dk_operator_t op, double a, double b)
{
    if (isnan(a) || isnan(b)) {
        return NAN;
    }
    switch (op) {
    case DK_LESS:
        return a < b;
    case DK_GREATER:
        return a > b;
    case DK_LESS_EQUAL:
        return a <= b;
    case DK_GREATER_EQUAL:
        return a >= b;
    case DK_EQUAL:
        return a == b;
    default:
        return a != b;
    }
}

double dk_operator_apply(dk_operator_t op, double a, double b)
{
    switch (op) {
    case DK_NEGATE:
        return -a;
    case DK_EXP:
        return exp(a);
    case DK_LOG:
        return log(a);
    case DK_LOG10:
        return log10(a);
    case DK_SQRT:
        return sqrt(a);
    case DK_CBRT:
        return cbrt(a);
    case DK_ABS:
        return fabs(a);
    case DK_SIGN:
        return sign(a);
    case DK_SIN:
        return sin(a);
    case DK_COS:
        return cos(a);
    case DK_TAN:
        return tan(a);
    case DK_ASIN:
        return asin(a);
    case DK_ACOS:
        return acos(a);
    case DK_ATAN:
        return atan(a);
    case DK_SINH:
        return sinh(a);
    case DK_COSH:
        return cosh(a);
    case DK_TANH:
        return tanh(a);
    case DK_ASINH:
        return asinh(a);
    case DK_ACOSH:
        return acosh(a);
    case DK_ATANH:
        return atanh(a);
    case DK_ERF:
        return erf(a);
    case DK_ERFC:
        return erfc(a);
    case DK_NORMCDF:
        return dk_normal_cdf(a);
    case DK_NORMPDF:
        return exp(-0.5 * (a * a + DK_LOG_TWO_PI));
    case DK_ADD:
        return a + b;
    case DK_SUBTRACT:
        return a - b;
    case DK_MULTIPLY:
        return a * b;
    case DK_DIVIDE:
        return a / b;
    case DK_POWER:
        return pow(a, b);
    case DK_MIN:
        return smaller(a, b);
    case DK_MAX:
        return larger(a, b);
    default:
        return compare(op, a, b);
    }
}
