/* Dense column-major algebra. Nothing here allocates, or hands LAPACK a NaN. */
#ifndef DK_LINALG_DENSE_H
#define DK_LINALG_DENSE_H

#include "base/log.h"

typedef enum dk_transpose {
    DK_AS_IS,
    DK_TRANSPOSED
} dk_transpose_t;

bool dk_all_finite(const double *values, size_t count);

/* NaN if any value is. */
double dk_max_abs(const double *values, size_t count);
double dk_dot(size_t n, const double *x, const double *y);

/* y += alpha x. The two do not overlap. */
static inline void dk_axpy(size_t n, double alpha, const double *restrict x, double *restrict y)
{
    for (size_t i = 0; i < n; i++) {
        y[i] += alpha * x[i];
    }
}

/* Each writes `to` from a matrix `from` that is m x n. */
void dk_copy(size_t m, size_t n, const double *from, size_t ld_from, double *to, size_t ld_to);
void dk_transpose(size_t m, size_t n, const double *from, size_t ld_from, double *to, size_t ld_to);

void dk_set_identity(size_t n, double *a);

/* c (m x n) = alpha op(a) op(b) + beta c, as dgemm. Any dimension may be 0. With a beta of 0,
 * c is not read. */
void dk_gemm(dk_transpose_t ta, dk_transpose_t tb, size_t m, size_t n, size_t k, double alpha,
             const double *a, size_t lda, const double *b, size_t ldb, double beta, double *c,
             size_t ldc);

/* y = alpha op(a) x + beta y, where a is m x n. */
void dk_gemv(dk_transpose_t ta, size_t m, size_t n, double alpha, const double *a, size_t lda,
             const double *x, double beta, double *y);

/* Replaces a (n x n) by the mean of itself and its transpose. */
void dk_symmetrize(size_t n, double *a);

/* LU in place with row pivoting. False for a zero pivot or a value that is not finite. */
bool dk_lu_factor(size_t n, double *a, size_t lda, int *pivots);
void dk_lu_solve(dk_transpose_t ta, size_t n, size_t columns, const double *lu, size_t lda,
                 const int *pivots, double *b, size_t ldb);

/* The lower Cholesky factor in place, zero above the diagonal. False unless positive definite. */
bool dk_cholesky(size_t n, double *a, size_t lda);

/* The same for a semidefinite matrix: a column that depends on earlier ones, relative to its own
 * variance, becomes zero. False if the matrix is indefinite. */
bool dk_cholesky_semidefinite(size_t n, double *a, size_t lda);

/* b = op(l)^-1 b for a lower triangular l, and b = (l l')^-1 b. */
void dk_lower_solve(dk_transpose_t tl, size_t n, size_t columns, const double *l, size_t ldl,
                    double *b, size_t ldb);
void dk_cholesky_solve(size_t n, size_t columns, const double *l, size_t ldl, double *b,
                       size_t ldb);

#endif
