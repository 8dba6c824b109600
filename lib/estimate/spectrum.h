/* All that the distribution of the observables depends on: their spectrum and their mean. */
#ifndef DK_ESTIMATE_SPECTRUM_H
#define DK_ESTIMATE_SPECTRUM_H

#include "filter/filter.h"

/* The frequencies are the midpoints of this many equal parts of (0, pi), which avoids the poles of
 * unit roots and the zeros of differenced series. */
enum {
    DK_FREQUENCIES = 64
};

/* A complex matrix a + ib stands as the real one [a -b; b a], so `order` is twice the number of
 * series. */
typedef struct dk_spectrum {
    size_t order, periods;
    size_t size; /* of the values: an order x order matrix for each frequency, then the means */
    double *pencil, *response, *loading, *transfer, *weighted;
    int *pivots;
} dk_spectrum_t;

/* Check the pool afterwards. */
dk_spectrum_t dk_spectrum_new(dk_pool_t *pool, const dsge_filter_t *filter,
                              const dsge_solution_t *solution);

/* Fills `values` with 2 pi times the spectral density at each frequency, and then the observables'
 * means (series x periods). */
dsge_status_t dk_spectrum_of(const dk_spectrum_t *spectrum, const dsge_filter_t *filter,
                             const dsge_solution_t *solution, double *values, dsge_log_t *log);

#endif
