#include "linalg/decompose.h"

#include "linalg/dense.h"
#include "linalg/lapack.h"
#include <math.h>

enum {
    /* The square of a dimension must fit in LAPACK's 32-bit integers. */
    LARGEST_DIMENSION = 46000,
    /* Room for LAPACK's blocked algorithms. */
    WORK_PER_ROW = 72,
    WORK_BESIDES = 64
};

/* Relative to the largest element. */
#define NEGLIGIBLE 1e-100

/* Norms and sums of a matrix with larger elements may overflow. */
#define LARGEST_ELEMENT 1e300

dsge_status_t dk_lapack_admit(size_t m, size_t n, double *a, dsge_log_t *log)
{
    if (m > LARGEST_DIMENSION || n > LARGEST_DIMENSION) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT, "a %zu x %zu matrix is too large to decompose", m, n);
    }
    const double largest = dk_max_abs(a, m * n);
    if (!(largest <= LARGEST_ELEMENT)) {
        return DK_FAIL(log, DSGE_NOT_FINITE, "a %zu x %zu matrix holds NaN or overflows", m, n);
    }
    for (size_t i = 0; i < m * n; i++) {
        a[i] = fabs(a[i]) < NEGLIGIBLE * largest ? 0 : a[i];
    }
    return DSGE_OK;
}

size_t dk_decompose_work(size_t n)
{
    return WORK_PER_ROW * n + WORK_BESIDES;
}

static dsge_status_t outcome(int info, const char *what, dsge_log_t *log)
{
    return info == 0 ? DSGE_OK : DK_FAIL(log, DSGE_NOT_CONVERGED, "%s did not converge", what);
}

dsge_status_t dk_symmetric_eigen(size_t n, double *a, double *values, double *work, dsge_log_t *log)
{
    DK_TRY(dk_lapack_admit(n, n, a, log));
    const int order = (int)n;
    const int length = (int)dk_decompose_work(n);
    int info = 0;
    if (n > 0) {
        dsyev_("V", "L", &order, a, &order, values, work, &length, &info, 1, 1);
    }
    return outcome(info, "a symmetric eigenvalue decomposition", log);
}

dsge_status_t dk_svd(size_t m, size_t n, double *a, double *values, double *u, double *vt,
                     double *work, dsge_log_t *log)
{
    DK_TRY(dk_lapack_admit(m, n, a, log));
    if (m == 0 || n == 0) {
        dk_set_identity(u == NULL ? 0 : m, u);
        dk_set_identity(vt == NULL ? 0 : n, vt);
        return DSGE_OK;
    }
    const int rows = (int)m;
    const int columns = (int)n;
    const int length = (int)dk_decompose_work(m > n ? m : n);
    double unused = 0;
    int info = 0;
    dgesvd_(u == NULL ? "N" : "A", vt == NULL ? "N" : "A", &rows, &columns, a, &rows, values,
            u == NULL ? &unused : u, &rows, vt == NULL ? &unused : vt, &columns, work, &length,
            &info, 1, 1);
    return outcome(info, "a singular value decomposition", log);
}

/* With a null `u`, the vectors are not computed. */
static dsge_status_t unsorted_schur(size_t n, double *a, double *u, double *real, double *imaginary,
                                    double *work, dsge_log_t *log)
{
    DK_TRY(dk_lapack_admit(n, n, a, log));
    const int order = (int)n;
    const int length = (int)(dk_decompose_work(n) - 2 * n);
    double no_vectors = 0;
    int unused = 0;
    int info = 0;
    if (n > 0) {
        dgees_(u == NULL ? "N" : "V", "N", NULL, &order, a, &order, &unused, real, imaginary,
               u == NULL ? &no_vectors : u, &order, work, &length, &unused, &info, 1, 1);
    }
    return outcome(info, "a Schur decomposition", log);
}

dsge_status_t dk_eigenvalues(size_t n, double *a, double *real, double *imaginary, double *work,
                             dsge_log_t *log)
{
    return unsorted_schur(n, a, NULL, real, imaginary, work, log);
}

/* The size of the diagonal block of a Schur form that starts at row i, and its roots' modulus. */
static size_t diagonal_block(size_t n, const double *t, size_t i, double *modulus)
{
    const double *corner = t + i + i * n;
    if (i + 1 == n || corner[1] == 0) {
        *modulus = fabs(corner[0]);
        return 1;
    }
    *modulus = hypot(corner[0], sqrt(fabs(corner[1])) * sqrt(fabs(corner[n])));
    return 2;
}

dsge_status_t dk_schur(size_t n, double *a, double *u, double threshold, size_t *leading,
                       double *work, dsge_log_t *log)
{
    *leading = 0;
    DK_TRY(unsorted_schur(n, a, u, work, work + n, work + 2 * n, log));
    const int order = (int)n;
    int info = 0;
    for (size_t i = 0; i < n && info == 0;) {
        double modulus = 0;
        const size_t size = diagonal_block(n, a, i, &modulus);
        if (modulus > threshold) {
            int from = (int)i + 1;
            int to = (int)*leading + 1;
            dtrexc_("V", &order, a, &order, u, &order, &from, &to, work, &info, 1);
            *leading += size;
        }
        i += size;
    }
    return outcome(info, "the reordering of a Schur form", log);
}

dsge_status_t dk_least_squares(size_t m, size_t n, size_t columns, double *a, double *b,
                               double rcond, size_t *rank, double *work, dsge_log_t *log)
{
    const size_t larger = m > n ? m : n;
    *rank = 0;
    DK_TRY(dk_lapack_admit(m, n, a, log));
    for (size_t j = 0; j < columns; j++) {
        DK_TRY(dk_lapack_admit(m, 1, b + j * larger, log));
        for (size_t i = n == 0 ? 0 : m; i < larger; i++) {
            b[i + j * larger] = 0;
        }
    }
    if (m == 0 || n == 0 || columns == 0) {
        return DSGE_OK;
    }
    const int sizes[] = {(int)m, (int)n, (int)columns, (int)larger};
    const int length = (int)(dk_decompose_work(larger) - larger);
    int found = 0;
    int info = 0;
    dgelss_(&sizes[0], &sizes[1], &sizes[2], a, &sizes[0], b, &sizes[3], work, &rcond, &found,
            work + larger, &length, &info);
    *rank = (size_t)found;
    return outcome(info, "a least-squares solution", log);
}
