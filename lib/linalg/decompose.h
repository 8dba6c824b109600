/* Eigenvalue, Schur and singular value decompositions, in the caller's workspace. */
#ifndef DK_LINALG_DECOMPOSE_H
#define DK_LINALG_DECOMPOSE_H

#include "base/log.h"

/* Each overwrites `a`, and fails with DSGE_NOT_FINITE or DSGE_NOT_CONVERGED. `work` holds
 * dk_decompose_work(n) doubles, where n is the larger dimension. */
size_t dk_decompose_work(size_t n);

/* Eigenvalues in ascending order; `a` becomes the eigenvectors. */
dsge_status_t dk_symmetric_eigen(size_t n, double *a, double *values, double *work,
                                 dsge_log_t *log);

/* a (m x n) = u diag(values) vt, with u m x m and vt n x n. Either may be NULL. */
dsge_status_t dk_svd(size_t m, size_t n, double *a, double *values, double *u, double *vt,
                     double *work, dsge_log_t *log);

/* The roots of a general matrix, in no order. */
dsge_status_t dk_eigenvalues(size_t n, double *a, double *real, double *imaginary, double *work,
                             dsge_log_t *log);

/* The real Schur form a = u t u', with t left in `a`. The `*leading` roots of modulus above
 * `threshold` come first. */
dsge_status_t dk_schur(size_t n, double *a, double *u, double threshold, size_t *leading,
                       double *work, dsge_log_t *log);

/* The shortest x that minimises |a x - b|, ignoring directions weaker than `rcond` times the
 * strongest. b has max(m, n) rows and `columns` <= max(m, n) columns, and receives x. */
dsge_status_t dk_least_squares(size_t m, size_t n, size_t columns, double *a, double *b,
                               double rcond, size_t *rank, double *work, dsge_log_t *log);

#endif
