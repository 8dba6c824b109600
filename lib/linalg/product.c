/* Matrix products: the portable kernel, blocking for the cache, and the hand-over to BLAS. */
#include "linalg/product.h"

#include <cblas.h>

#include "base/memory.h"
#include "linalg/dense.h"

enum {
    TILE = 4,
    /* A panel of `a` is copied to the stack, where it stays in the first-level cache. */
    PANEL_ROWS = 12,
    PANEL_DEPTH = 192,
    /* Below this many elements of `a`, or columns of `c`, a copy does not pay. */
    SMALL_OPERAND = 4096,
    FEW_COLUMNS = 16,
    /* Up to here our kernels match a tuned BLAS on one thread. */
    BLAS_DIMENSION = 768
};

DK_INLINE void portable_tile(const dk_product_t *p, size_t row, size_t column, size_t rows,
                             size_t columns)
{
    double sums[TILE][TILE] = {{0}};
    for (size_t l = 0; l < p->k; l++) {
        const double *a = p->a + row + l * p->lda;
        for (size_t j = 0; j < columns; j++) {
            const double factor = p->b[l * p->b_down + (column + j) * p->b_across];
            for (size_t i = 0; i < rows; i++) {
                sums[j][i] += a[i] * factor;
            }
        }
    }
    for (size_t j = 0; j < columns; j++) {
        double *c = p->c + row + (column + j) * p->ldc;
        for (size_t i = 0; i < rows; i++) {
            c[i] = p->alpha * sums[j][i] + (p->beta == 0 ? 0 : p->beta * c[i]);
        }
    }
}

DK_INLINE void portable_strip(const dk_product_t *p, size_t row, size_t rows)
{
    size_t j = 0;
    for (; j + TILE <= p->n; j += TILE) {
        portable_tile(p, row, j, rows, TILE);
    }
    for (; j < p->n; j++) {
        portable_tile(p, row, j, rows, 1);
    }
}

void dk_product_portable(const dk_product_t *product)
{
    size_t i = 0;
    for (; i + TILE <= product->m; i += TILE) {
        portable_strip(product, i, TILE);
    }
    for (; i < product->m; i++) {
        portable_strip(product, i, 1);
    }
}

static void run_kernel(const dk_product_t *product)
{
#if DK_HAS_AVX2
    if (dk_use_avx2()) {
        dk_product_avx2(product);
        return;
    }
#endif
    dk_product_portable(product);
}

static void copy_panel(dk_transpose_t ta, const dk_product_t *whole, size_t row, size_t depth,
                       const dk_product_t *part, double *panel)
{
    if (ta == DK_TRANSPOSED) {
        dk_transpose(part->k, part->m, whole->a + depth + row * whole->lda, whole->lda, panel,
                     PANEL_ROWS);
        return;
    }
    for (size_t l = 0; l < part->k; l++) {
        const double *from = whole->a + row + (depth + l) * whole->lda;
        for (size_t i = 0; i < part->m; i++) {
            panel[i + l * PANEL_ROWS] = from[i];
        }
    }
}

static void run_in_panels(dk_transpose_t ta, const dk_product_t *whole)
{
    _Alignas(64) double panel[PANEL_ROWS * PANEL_DEPTH];
    dk_product_t part = *whole;
    part.a = panel;
    part.lda = PANEL_ROWS;
    for (size_t depth = 0; depth < whole->k; depth += PANEL_DEPTH) {
        part.k = dk_smaller(PANEL_DEPTH, whole->k - depth);
        part.b = whole->b + depth * whole->b_down;
        part.beta = depth == 0 ? whole->beta : 1;
        for (size_t row = 0; row < whole->m; row += PANEL_ROWS) {
            part.m = dk_smaller(PANEL_ROWS, whole->m - row);
            part.c = whole->c + row;
            copy_panel(ta, whole, row, depth, &part, panel);
            run_kernel(&part);
        }
    }
}

static bool is_finite_operand(dk_transpose_t t, size_t rows, size_t columns, const double *a,
                              size_t lda)
{
    for (size_t j = 0; j < (t == DK_AS_IS ? columns : rows); j++) {
        if (!dk_all_finite(a + j * lda, t == DK_AS_IS ? rows : columns)) {
            return false;
        }
    }
    return true;
}

static void scale_matrix(size_t m, size_t n, double beta, double *c, size_t ldc)
{
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < m; i++) {
            c[i + j * ldc] = beta == 0 ? 0 : beta * c[i + j * ldc];
        }
    }
}

/* The reference CBLAS is slower than our kernels at any size, and writes this global on every
 * call, which threads would race on. No other CBLAS defines it. */
#ifdef __ELF__
extern int RowMajorStrg __attribute__((weak));
#endif

static bool cblas_is_tuned(void)
{
#ifdef __ELF__
    return &RowMajorStrg == NULL;
#else
    return true;
#endif
}

void dk_gemm(dk_transpose_t ta, dk_transpose_t tb, size_t m, size_t n, size_t k, double alpha,
             const double *a, size_t lda, const double *b, size_t ldb, double beta, double *c,
             size_t ldc)
{
    if (m == 0 || n == 0 || k == 0) {
        scale_matrix(m, n, beta, c, ldc);
        return;
    }
    if (dk_smaller(dk_smaller(m, n), k) >= BLAS_DIMENSION && cblas_is_tuned() &&
        is_finite_operand(ta, m, k, a, lda) && is_finite_operand(tb, k, n, b, ldb)) {
        cblas_dgemm(CblasColMajor, ta == DK_AS_IS ? CblasNoTrans : CblasTrans,
                    tb == DK_AS_IS ? CblasNoTrans : CblasTrans, (int)m, (int)n, (int)k, alpha, a,
                    (int)lda, b, (int)ldb, beta, c, (int)ldc);
        return;
    }
    const size_t down = tb == DK_AS_IS ? 1 : ldb;
    const size_t across = tb == DK_AS_IS ? ldb : 1;
    const dk_product_t product = {m, n, k, alpha, beta, a, lda, b, down, across, c, ldc};
    if (ta == DK_AS_IS && (lda * k <= SMALL_OPERAND || n <= FEW_COLUMNS)) {
        run_kernel(&product);
    } else {
        run_in_panels(ta, &product);
    }
}

void dk_gemv(dk_transpose_t ta, size_t m, size_t n, double alpha, const double *a, size_t lda,
             const double *x, double beta, double *y)
{
    if (ta == DK_AS_IS) {
        dk_gemm(DK_AS_IS, DK_AS_IS, m, 1, n, alpha, a, lda, x, n, beta, y, m);
        return;
    }
    for (size_t j = 0; j < n; j++) {
        y[j] = alpha * dk_dot(m, a + j * lda, x) + (beta == 0 ? 0 : beta * y[j]);
    }
}
