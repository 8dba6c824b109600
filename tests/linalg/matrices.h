/* Random matrices, and a plain product to check others against. */
#ifndef TESTS_LINALG_MATRICES_H
#define TESTS_LINALG_MATRICES_H

#include "base/random.h"
#include "linalg/dense.h"

double *normal_matrix(dk_pool_t *pool, dk_random_t *random, size_t rows, size_t columns);

/* op(a) op(b), which is m x n, from matrices with no padding. */
double *plain_product(dk_pool_t *pool, dk_transpose_t ta, dk_transpose_t tb, size_t m, size_t n,
                      size_t k, const double *a, const double *b);

#endif
