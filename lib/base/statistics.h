/* The normal distribution, and quantiles of a sample. */
#ifndef DK_BASE_STATISTICS_H
#define DK_BASE_STATISTICS_H

#include <stddef.h>

#define DK_PI 3.14159265358979323846
#define DK_LOG_TWO_PI 1.83787706640934548356

double dk_normal_cdf(double x);
double dk_normal_quantile(double probability);

/* ln Gamma(x) for x > 0. The C library's lgamma writes a global. */
double dk_log_gamma(double x);

/* Ascending, NaN last. */
void dk_sort(double *values, size_t count);

/* Interpolates between order statistics, as R and NumPy do by default. */
double dk_sorted_quantile(const double *sorted, size_t count, double probability);

#endif
