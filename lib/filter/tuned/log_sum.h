/* A sum of many logarithms, of which few are ever taken. */
#ifndef DK_FILTER_TUNED_LOG_SUM_H
#define DK_FILTER_TUNED_LOG_SUM_H

#include <math.h>

/* sum + log(product) */
typedef struct dk_log_sum {
    double sum, product;
} dk_log_sum_t;

/* `value` is the square root of a positive double, so that the product cannot leave their range. */
static inline void dk_add_logarithm(dk_log_sum_t *total, double value)
{
    total->product *= value;
    if (total->product < 1e-100 || total->product > 1e100) {
        total->sum += log(total->product);
        total->product = 1;
    }
}

static inline double dk_log_sum_total(dk_log_sum_t total)
{
    return total.sum + log(total.product);
}

#endif
