/* LU and Cholesky factors and their triangular systems, blocked so that dk_gemm does the work. */
#include "linalg/dense.h"

#include <math.h>

enum {
    BLOCK = 8
};

/* Of a variable's own variance: what earlier ones may leave unexplained for it to count as
 * dependent, and how far below zero rounding may take that. */
#define DEPENDENT 1e-13
#define ROUNDING 1e-10

/* op(a), of which one triangle is used. */
typedef struct triangle {
    const double *a;
    size_t lda;
    dk_transpose_t transpose;
    bool lower; /* after transposing */
    bool unit_diagonal;
} triangle_t;

static const double *element(const triangle_t *t, size_t row, size_t column)
{
    return t->transpose == DK_AS_IS ? t->a + row + column * t->lda : t->a + column + row * t->lda;
}

/* Rows [first, end) of b, with the columns innermost: they do not wait for one another. */
static void substitute(const triangle_t *t, size_t first, size_t end, size_t columns, double *b,
                       size_t ldb)
{
    for (size_t step = first; step < end; step++) {
        const size_t i = t->lower ? step : first + end - 1 - step;
        for (size_t l = t->lower ? first : i + 1; l < (t->lower ? i : end); l++) {
            const double factor = *element(t, i, l);
            for (size_t j = 0; j < columns && factor != 0; j++) {
                b[i + j * ldb] -= factor * b[l + j * ldb];
            }
        }
        const double pivot = *element(t, i, i);
        for (size_t j = 0; j < columns && !t->unit_diagonal; j++) {
            b[i + j * ldb] /= pivot;
        }
    }
}

static void solve_triangle(triangle_t t, size_t n, size_t columns, double *b, size_t ldb)
{
    for (size_t done = 0; done < n; done += BLOCK) {
        const size_t rows = n - done < BLOCK ? n - done : BLOCK;
        const size_t first = t.lower ? done : n - done - rows;
        const size_t known = t.lower ? 0 : n - done;
        if (done > 0) {
            dk_gemm(t.transpose, DK_AS_IS, rows, columns, done, -1, element(&t, first, known),
                    t.lda, b + known, ldb, 1, b + first, ldb);
        }
        substitute(&t, first, first + rows, columns, b, ldb);
    }
}

static void swap_rows(size_t columns, double *a, size_t lda, size_t one, size_t other)
{
    for (size_t j = 0; j < columns && one != other; j++) {
        const double kept = a[one + j * lda];
        a[one + j * lda] = a[other + j * lda];
        a[other + j * lda] = kept;
    }
}

/* Eliminates within columns [first, end), and swaps whole rows. */
static bool factor_panel(size_t n, size_t first, size_t end, double *a, size_t lda, int *pivots)
{
    for (size_t j = first; j < end; j++) {
        double *column = a + j * lda;
        size_t best = j;
        for (size_t i = j + 1; i < n; i++) {
            best = fabs(column[i]) > fabs(column[best]) ? i : best;
        }
        const double pivot = column[best];
        if (pivot == 0) {
            return false;
        }
        pivots[j] = (int)best;
        swap_rows(n, a, lda, j, best);
        for (size_t i = j + 1; i < n; i++) {
            column[i] /= pivot;
        }
        for (size_t l = j + 1; l < end; l++) {
            if (a[j + l * lda] != 0) {
                dk_axpy(n - j - 1, -a[j + l * lda], column + j + 1, a + j + 1 + l * lda);
            }
        }
    }
    return true;
}

bool dk_lu_factor(size_t n, double *a, size_t lda, int *pivots)
{
    for (size_t first = 0; first < n; first += BLOCK) {
        const size_t end = first + BLOCK < n ? first + BLOCK : n;
        if (!factor_panel(n, first, end, a, lda, pivots)) {
            return false;
        }
        if (end < n) {
            double *right = a + end * lda;
            substitute(&(triangle_t){a, lda, DK_AS_IS, true, true}, first, end, n - end, right,
                       lda);
            dk_gemm(DK_AS_IS, DK_AS_IS, n - end, n - end, end - first, -1, a + end + first * lda,
                    lda, right + first, lda, 1, right + end, lda);
        }
    }
    for (size_t j = 0; j < n; j++) {
        if (!dk_all_finite(a + j * lda, n)) {
            return false;
        }
    }
    return true;
}

void dk_lu_solve(dk_transpose_t ta, size_t n, size_t columns, const double *lu, size_t lda,
                 const int *pivots, double *b, size_t ldb)
{
    for (size_t i = 0; i < n && ta == DK_AS_IS; i++) {
        swap_rows(columns, b, ldb, i, (size_t)pivots[i]);
    }
    solve_triangle((triangle_t){lu, lda, ta, true, ta == DK_AS_IS}, n, columns, b, ldb);
    solve_triangle((triangle_t){lu, lda, ta, false, ta != DK_AS_IS}, n, columns, b, ldb);
    for (size_t i = n; ta != DK_AS_IS && i-- > 0;) {
        swap_rows(columns, b, ldb, i, (size_t)pivots[i]);
    }
}

/* Takes from column j, on and below the diagonal, what the earlier columns explain. */
static double *reduce_column(size_t n, size_t j, double *a, size_t lda)
{
    double *column = a + j * lda;
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, n - j, 1, j, -1, a + j, lda, a + j, lda, 1, column + j, lda);
    for (size_t i = 0; i < j; i++) {
        column[i] = 0;
    }
    return column;
}

static bool finish_column(size_t n, size_t j, double *column)
{
    if (!(column[j] > 0 && isfinite(column[j]))) {
        return false;
    }
    column[j] = sqrt(column[j]);
    for (size_t i = j + 1; i < n; i++) {
        column[i] /= column[j];
    }
    return true;
}

bool dk_cholesky(size_t n, double *a, size_t lda)
{
    for (size_t j = 0; j < n; j++) {
        if (!finish_column(n, j, reduce_column(n, j, a, lda))) {
            return false;
        }
    }
    return true;
}

bool dk_cholesky_semidefinite(size_t n, double *a, size_t lda)
{
    for (size_t j = 0; j < n; j++) {
        const double variance = a[j + j * lda];
        double *column = reduce_column(n, j, a, lda);
        if (!isfinite(variance) || !(column[j] >= -ROUNDING * variance)) {
            return false;
        }
        if (column[j] > DEPENDENT * variance) {
            (void)finish_column(n, j, column);
            continue;
        }
        /* With no variance of its own left, it can have no covariance left either. */
        for (size_t i = j + 1; i < n; i++) {
            if (!(fabs(column[i]) <= sqrt(ROUNDING * variance) * sqrt(a[i + i * lda]))) {
                return false;
            }
            column[i] = 0;
        }
        column[j] = 0;
    }
    return true;
}

void dk_lower_solve(dk_transpose_t tl, size_t n, size_t columns, const double *l, size_t ldl,
                    double *b, size_t ldb)
{
    solve_triangle((triangle_t){l, ldl, tl, tl == DK_AS_IS, false}, n, columns, b, ldb);
}

void dk_cholesky_solve(size_t n, size_t columns, const double *l, size_t ldl, double *b, size_t ldb)
{
    dk_lower_solve(DK_AS_IS, n, columns, l, ldl, b, ldb);
    dk_lower_solve(DK_TRANSPOSED, n, columns, l, ldl, b, ldb);
}
