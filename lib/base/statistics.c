#include "base/statistics.h"

#include <math.h>
#include <stdlib.h>

double dk_normal_cdf(double x)
{
    return erfc(-x / sqrt(2.0)) / 2;
}

double dk_normal_quantile(double probability)
{
    if (probability == 0 || probability == 1) {
        return probability == 0 ? -INFINITY : INFINITY;
    }
    const double tail = probability > 0.5 ? 1 - probability : probability;
    /* Abramowitz and Stegun 26.2.22 is good to 3e-3, and Halley's steps triple the digits. */
    const double t = sqrt(-2 * log(tail));
    double x = (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t)) - t;
    for (int step = 0; step < 3; step++) {
        const double newton = (dk_normal_cdf(x) - tail) / exp(-(x * x + DK_LOG_TWO_PI) / 2);
        x -= newton / (1 + x * newton / 2);
    }
    return probability > 0.5 ? -x : x;
}

double dk_log_gamma(double x)
{
    if (x < 100) {
        return log(tgamma(x));
    }
    /* Stirling's series, Abramowitz and Stegun 6.1.41. */
    const double s = 1 / (x * x);
    return (x - 0.5) * log(x) - x + DK_LOG_TWO_PI / 2 + (1.0 / 12 - s * (1.0 / 360 - s / 1260)) / x;
}

static int compare(const void *left, const void *right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    if (isnan(a) || isnan(b)) {
        return (isnan(a) != 0) - (isnan(b) != 0);
    }
    return (a > b) - (a < b);
}

void dk_sort(double *values, size_t count)
{
    if (count > 1) {
        qsort(values, count, sizeof *values, compare);
    }
}

double dk_sorted_quantile(const double *sorted, size_t count, double probability)
{
    if (count == 0 || !(probability >= 0 && probability <= 1)) {
        return NAN;
    }
    const double position = probability * (double)(count - 1);
    const size_t below = (size_t)position;
    const double share = position - (double)below;
    if (share == 0 || isinf(sorted[below])) {
        return sorted[below];
    }
    return sorted[below] + share * (sorted[below + 1] - sorted[below]);
}
