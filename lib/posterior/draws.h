/* A view of posterior draws, wherever they lie. */
#ifndef DK_POSTERIOR_DRAWS_H
#define DK_POSTERIOR_DRAWS_H

#include "base/result.h"

typedef struct dk_draws {
    size_t length; /* of one chain */
    size_t dimension, chains;
    const char *const *names;
    const double **columns; /* dimension x chains, each of `length` finite values */
} dk_draws_t;

/* Borrows the array `draws` of a result, and checks it. Parameters without labels are numbered. */
dsge_status_t dk_draws_of(dk_draws_t *draws, dk_pool_t *pool, const dsge_result_t *sample,
                          dsge_log_t *log);

/* Copies one point. `index` counts through the chains, one after another. */
void dk_draws_point(const dk_draws_t *draws, size_t index, double *point);

#endif
