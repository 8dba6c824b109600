/* The generalized real Schur form of a pencil a - lambda b. */
#ifndef DK_LINALG_QZ_H
#define DK_LINALG_QZ_H

#include "base/log.h"

/* q' a z and q' b z are (quasi-)triangular and replace a and b; q is not kept. All are n x n. Root
 * i is (real[i] + imaginary[i] i) / divisor[i], and those of a complex pair are neighbours. `work`
 * holds dk_decompose_work(n) doubles. */
typedef struct dk_qz {
    size_t n;
    double *a, *b, *z;
    double *real, *imaginary, *divisor;
    double *work;
} dk_qz_t;

/* The pencil should be scaled so that its elements are of order 1. */
dsge_status_t dk_qz(const dk_qz_t *qz, dsge_log_t *log);

/* Moves the roots with a nonzero `selected` to the front. */
dsge_status_t dk_qz_reorder(const dk_qz_t *qz, const int *selected, dsge_log_t *log);

#endif
