#include "estimate/tails.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

#include "base/statistics.h"

/* The expansions need about ten times the square root of the shape. */
enum {
    MAX_TERMS = 2000000
};

/* 1 / (b1 + a2 / (b2 + a3 / (b3 + ...))) by Lentz's method. */
typedef struct fraction {
    double value, upper_ratio, lower_ratio;
} fraction_t;

static double off_zero(double x)
{
    return fabs(x) < 1e-300 ? 1e-300 : x;
}

static fraction_t fraction_start(double b)
{
    return (fraction_t){1 / off_zero(b), INFINITY, 1 / off_zero(b)};
}

/* True once a term changes nothing. */
static bool fraction_extend(fraction_t *f, double a, double b)
{
    f->upper_ratio = off_zero(b + a / f->upper_ratio);
    f->lower_ratio = 1 / off_zero(b + a * f->lower_ratio);
    const double change = f->upper_ratio * f->lower_ratio;
    f->value *= change;
    return !(fabs(change - 1) > 2 * DBL_EPSILON);
}

dk_tails_t dk_gamma_tails(double shape, double x)
{
    if (x <= 0 || isinf(x)) {
        return x <= 0 ? (dk_tails_t){0, 1} : (dk_tails_t){1, 0};
    }
    const double factor = exp(shape * log(x) - x - dk_log_gamma(shape));
    if (x < shape + 1) {
        /* Abramowitz and Stegun 6.5.29. */
        double term = 1 / shape;
        double sum = term;
        for (int n = 1; n < MAX_TERMS && term > sum * DBL_EPSILON / 4; n++) {
            term *= x / (shape + n);
            sum += term;
        }
        const double below = fmin(factor * sum, 1);
        return (dk_tails_t){below, 1 - below};
    }
    /* The even part of 6.5.31. */
    fraction_t fraction = fraction_start(x + 1 - shape);
    for (int n = 1; n < MAX_TERMS; n++) {
        if (fraction_extend(&fraction, n * (shape - n), x + 2 * n + 1 - shape)) {
            break;
        }
    }
    return (dk_tails_t){1 - factor * fraction.value, factor * fraction.value};
}

double dk_log_beta(double a, double b)
{
    return dk_log_gamma(a) + dk_log_gamma(b) - dk_log_gamma(a + b);
}

/* Abramowitz and Stegun 26.5.8, which converges quickly below the mean. */
static double beta_lower_tail(double a, double b, double x, double rest)
{
    if (x <= 0) {
        return 0;
    }
    fraction_t fraction = fraction_start(1);
    for (int m = 0; m < MAX_TERMS; m++) {
        const double top = a + 2 * m;
        const bool odd_done =
            fraction_extend(&fraction, -(a + m) * (a + b + m) * x / (top * (top + 1)), 1);
        const bool even_done =
            fraction_extend(&fraction, (m + 1) * (b - m - 1) * x / ((top + 1) * (top + 2)), 1);
        if (odd_done && even_done) {
            break;
        }
    }
    return fmin(exp(a * log(x) + b * log(rest) - dk_log_beta(a, b)) * fraction.value / a, 1);
}

dk_tails_t dk_beta_tails(double a, double b, double x, double rest)
{
    if (x < (a + 1) / (a + b + 2)) {
        const double below = beta_lower_tail(a, b, x, rest);
        return (dk_tails_t){below, 1 - below};
    }
    const double above = beta_lower_tail(b, a, rest, x);
    return (dk_tails_t){1 - above, above};
}
