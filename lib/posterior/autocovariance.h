/* Autocovariances at all lags, by the fast Fourier transform. */
#ifndef DK_POSTERIOR_AUTOCOVARIANCE_H
#define DK_POSTERIOR_AUTOCOVARIANCE_H

#include "base/memory.h"

typedef struct dk_fourier {
    size_t length;           /* of a series */
    size_t size;             /* a power of two, at least twice that */
    double *cosines, *sines; /* from position h on, the twiddles for a span of 2h */
    double *real, *imaginary, *power;
} dk_fourier_t;

dk_fourier_t dk_fourier_new(dk_pool_t *pool, size_t length);

/* For an even `count` of series, one after another with their `means`: the mean of their
 * autocovariances (divided by the length) at lags from 0. Valid until the next call. */
const double *dk_mean_autocovariance(const dk_fourier_t *fourier, const double *series,
                                     const double *means, size_t count);

#endif
