/* Mixtures of normal distributions with equal weights. */
#ifndef DK_FORECAST_MIXTURE_H
#define DK_FORECAST_MIXTURE_H

#include <stddef.h>

/* A standard deviation may be 0, or infinite. */
typedef struct dk_mixture {
    size_t count;
    const double *means, *stds;
} dk_mixture_t;

/* `between` is the standard deviation of the means alone. */
void dk_mixture_moments(const dk_mixture_t *mixture, double *mean, double *std, double *between);

double dk_mixture_quantile(const dk_mixture_t *mixture, double probability);

#endif
