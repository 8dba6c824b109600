#include "language/function.h"

#include "base/statistics.h"
#include "language/scanner.h"
#include <math.h>

static double log_gamma(double x)
{
    return x > 0 ? dk_log_gamma(x) : NAN;
}

/* With the sign of the divisor, as in MATLAB. */
static double modulo(double a, double b)
{
    return b == 0 ? a : a - b * floor(a / b);
}

static const dk_function_t functions[] = {
    {.name = "exp", .op = DK_EXP, .reserved = true},
    {.name = "log", .op = DK_LOG, .reserved = true},
    {.name = "ln", .op = DK_LOG, .reserved = true},
    {.name = "log10", .op = DK_LOG10, .reserved = true},
    {.name = "sqrt", .op = DK_SQRT, .reserved = true},
    {.name = "cbrt", .op = DK_CBRT, .reserved = true},
    {.name = "abs", .op = DK_ABS, .reserved = true},
    {.name = "sign", .op = DK_SIGN, .reserved = true},
    {.name = "sin", .op = DK_SIN, .reserved = true},
    {.name = "cos", .op = DK_COS, .reserved = true},
    {.name = "tan", .op = DK_TAN, .reserved = true},
    {.name = "asin", .op = DK_ASIN, .reserved = true},
    {.name = "acos", .op = DK_ACOS, .reserved = true},
    {.name = "atan", .op = DK_ATAN, .reserved = true},
    {.name = "erf", .op = DK_ERF, .reserved = true},
    {.name = "min", .op = DK_MIN, .reserved = true},
    {.name = "max", .op = DK_MAX, .reserved = true},
    {.name = "normcdf", .op = DK_NORMCDF, .reserved = true, .is_normal = true},
    {.name = "normpdf", .op = DK_NORMPDF, .reserved = true, .is_normal = true},
    {.name = "logncdf", .op = DK_NORMCDF, .is_normal = true, .is_of_log = true},
    {.name = "lognpdf", .op = DK_NORMPDF, .is_normal = true, .is_of_log = true},
    {.name = "sinh", .op = DK_SINH},
    {.name = "cosh", .op = DK_COSH},
    {.name = "tanh", .op = DK_TANH},
    {.name = "asinh", .op = DK_ASINH},
    {.name = "acosh", .op = DK_ACOSH},
    {.name = "atanh", .op = DK_ATANH},
    {.name = "erfc", .op = DK_ERFC},
    {.name = "power", .op = DK_POWER},
    {.name = "floor", .of_one = floor},
    {.name = "ceil", .of_one = ceil},
    {.name = "round", .of_one = round},
    {.name = "trunc", .of_one = trunc},
    {.name = "fix", .of_one = trunc},
    {.name = "log2", .of_one = log2},
    {.name = "log1p", .of_one = log1p},
    {.name = "expm1", .of_one = expm1},
    {.name = "gamma", .of_one = tgamma},
    {.name = "lgamma", .of_one = log_gamma},
    {.name = "gammaln", .of_one = log_gamma},
    {.name = "norminv", .of_one = dk_normal_quantile, .is_normal = true},
    {.name = "mod", .of_two = modulo},
    {.name = "rem", .of_two = fmod},
};

const dk_function_t *dk_function_find(const char *name, size_t length)
{
    for (size_t i = 0; i < DK_COUNT(functions); i++) {
        if (dk_span_is_any_case(name, dk_span(0, length), functions[i].name)) {
            return &functions[i];
        }
    }
    return NULL;
}

const char *dk_function_nearest(const char *name)
{
    const char *names[DK_COUNT(functions)];
    for (size_t i = 0; i < DK_COUNT(functions); i++) {
        names[i] = functions[i].name;
    }
    return dk_nearest_name(name, names, DK_COUNT(functions));
}

dsge_status_t dk_function_check(const dk_function_t *function, size_t count, dsge_log_t *log)
{
    const bool takes_two = function->of_two != NULL || dk_operator_is_binary(function->op);
    if (count == (takes_two ? 2U : 1U) || (function->is_normal && count == 3)) {
        return DSGE_OK;
    }
    const char *wanted = takes_two ? "2 arguments" : "1 argument";
    return DK_FAIL(log, DSGE_ERROR_SYNTAX, "%s takes %s, not %zu", function->name,
                   function->is_normal ? "1 or 3 arguments" : wanted, count);
}

double dk_function_apply(const dk_function_t *function, const double *arguments, size_t count)
{
    const double x = arguments[0];
    if (function->of_two != NULL) {
        return function->of_two(x, arguments[1]);
    }
    if (function->of_one != NULL) {
        return count == 3 ? arguments[1] + arguments[2] * function->of_one(x) : function->of_one(x);
    }
    if (function->is_normal) {
        const double mean = count == 3 ? arguments[1] : 0;
        const double sd = count == 3 ? arguments[2] : 1;
        const double standard =
            dk_operator_apply(function->op, ((function->is_of_log ? log(x) : x) - mean) / sd, 0);
        return function->op == DK_NORMPDF ? standard / (function->is_of_log ? sd * x : sd)
                                          : standard;
    }
    return dk_operator_apply(function->op, x, arguments[count - 1]);
}
