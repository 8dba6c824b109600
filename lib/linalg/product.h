/* The kernels behind dk_gemm. */
#ifndef DK_LINALG_PRODUCT_H
#define DK_LINALG_PRODUCT_H

#include "linalg/cpu.h"
#include <stddef.h>

/* c (m x n) = alpha a b + beta c, where b(l, j) is b[l * b_down + j * b_across]. With a beta of 0,
 * c is not read. k is at least 1. */
typedef struct dk_product {
    size_t m, n, k;
    double alpha, beta;
    const double *a;
    size_t lda;
    const double *b;
    size_t b_down, b_across;
    double *c;
    size_t ldc;
} dk_product_t;

void dk_product_portable(const dk_product_t *product);
#if DK_HAS_AVX2
void dk_product_avx2(const dk_product_t *product);
#endif

#endif
