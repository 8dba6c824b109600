/* The kernels behind rows.h. */
#ifndef DK_LINALG_ROW_KERNELS_H
#define DK_LINALG_ROW_KERNELS_H

#include "linalg/rows.h"
#include <math.h>

/* As dk_row_add, dk_rows_tidy, and the two halves of dk_rows_solve. */
typedef struct dk_row_kernels {
    void (*add)(size_t columns, double factor, const double *from, double *to);
    double (*tidy)(const dk_rows_t *a);
    double (*eliminate)(const dk_rows_t *a, size_t pivots);
    void (*substitute)(const dk_rows_t *a);
} dk_row_kernels_t;

extern const dk_row_kernels_t dk_portable_row_kernels;
#if DK_HAS_AVX2
extern const dk_row_kernels_t dk_avx2_row_kernels;
#endif

static inline dk_row_kernels_t dk_row_kernels(bool vector)
{
#if DK_HAS_AVX2
    if (vector) {
        return dk_avx2_row_kernels;
    }
#endif
    (void)vector;
    return dk_portable_row_kernels;
}

/* The row from k down with the largest element in column k. `*size` is 0 if all have vanished. */
DK_INLINE double *dk_pivot_row(dk_rows_t a, size_t k, double *size)
{
    double *best = dk_row(a, k);
    double largest = 0;
    for (size_t i = k; i < a.count; i++) {
        const double magnitude = fabs(dk_row(a, i)[k]);
        best = magnitude > largest ? dk_row(a, i) : best;
        largest = magnitude > largest ? magnitude : largest;
    }
    *size = largest < DK_VANISHED ? 0 : largest;
    return best;
}

#endif
