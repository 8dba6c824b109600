/* Views of small matrices, and the kernels of the tuned recursions. */
#ifndef DK_FILTER_TUNED_VIEW_H
#define DK_FILTER_TUNED_VIEW_H

#include "linalg/cpu.h"
#include "linalg/dense.h"
#include "linalg/product.h"
#include "linalg/rows.h"

enum {
    DK_LANES = DK_ROW_LANES,
    /* Up to here the operands of a product stay in the caches, and dk_gemm has nothing to add. */
    DK_SMALL_VIEW = 64
};

/* Column-major. Each column has room up to a whole vector past `rows`. Kernels read and write
 * those spare rows, whose values never reach the others. */
typedef struct dk_view {
    double *at;
    size_t rows, columns, stride;
} dk_view_t;

/* Hands out views one after another. With a NULL base it only counts. */
typedef struct dk_arena {
    double *base;
    size_t used;
} dk_arena_t;

DK_INLINE dk_view_t dk_take(dk_arena_t *arena, size_t rows, size_t columns)
{
    const dk_view_t view = {arena->base == NULL ? NULL : arena->base + arena->used, rows, columns,
                            dk_padded(rows)};
    arena->used += view.stride * columns;
    return view;
}

dk_view_t dk_new_view(dk_pool_t *pool, size_t rows, size_t columns);

/* Zeroes all that has been taken. */
void dk_clear_arena(const dk_arena_t *arena);

DK_INLINE double *dk_at(dk_view_t a, size_t row, size_t column)
{
    return a.at + row + column * a.stride;
}

/* `first` is a multiple of DK_LANES. */
DK_INLINE dk_view_t dk_view_rows(dk_view_t a, size_t first, size_t count)
{
    return (dk_view_t){a.at + first, count, a.columns, a.stride};
}

DK_INLINE dk_view_t dk_view_columns(dk_view_t a, size_t first, size_t count)
{
    return (dk_view_t){dk_at(a, 0, first), a.rows, count, a.stride};
}

/* Each kernel in its portable form and, where there is one, its vector form. */
typedef struct dk_kernels {
    void (*product)(const dk_product_t *product);

    /* y = start + a x, where `start` may be NULL or y. */
    void (*apply)(const dk_view_t *a, const double *x, const double *start, double *y);

    /* to = factor from, or with `adds`, to += factor from. */
    void (*move)(const dk_view_t *to, double factor, const dk_view_t *from, bool adds);

    /* Copies the lower triangle over the upper. */
    void (*mirror)(const dk_view_t *a);

    /* The upper triangular u with u u' the inverse of f, of which the lower triangle is read, and
     * the diagonal of that inverse. Rows and columns whose `present` is 0, not 1, are left out and
     * give zeros; its spare rows are 0. False unless f is positive definite. */
    bool (*whiten)(const dk_view_t *f, const double *present, const dk_view_t *u,
                   double *precision);
} dk_kernels_t;

extern const dk_kernels_t dk_portable_kernels;
#if DK_HAS_AVX2
extern const dk_kernels_t dk_avx2_kernels;
#endif

DK_INLINE const dk_kernels_t *dk_kernels(void)
{
#if DK_HAS_AVX2
    if (dk_use_avx2()) {
        return &dk_avx2_kernels;
    }
#endif
    return &dk_portable_kernels;
}

DK_INLINE void dk_view_product(dk_view_t c, double alpha, dk_view_t a, dk_transpose_t tb,
                               dk_view_t b, double beta)
{
    const size_t rows = c.rows > DK_SMALL_VIEW ? c.rows : dk_padded(c.rows);
    if (a.columns == 0 || a.stride * a.columns > DK_SMALL_VIEW * DK_SMALL_VIEW) {
        dk_gemm(DK_AS_IS, tb, rows, c.columns, a.columns, alpha, a.at, a.stride, b.at, b.stride,
                beta, c.at, c.stride);
        return;
    }
    const dk_product_t product = {
        .m = rows,
        .n = c.columns,
        .k = a.columns,
        .alpha = alpha,
        .beta = beta,
        .a = a.at,
        .lda = a.stride,
        .b = b.at,
        .b_down = tb == DK_AS_IS ? 1 : b.stride,
        .b_across = tb == DK_AS_IS ? b.stride : 1,
        .c = c.at,
        .ldc = c.stride,
    };
    dk_kernels()->product(&product);
}

/* c = alpha a b + beta c; and the same with b', and with a'. */
DK_INLINE void dk_ab(dk_view_t c, double alpha, dk_view_t a, dk_view_t b, double beta)
{
    dk_view_product(c, alpha, a, DK_AS_IS, b, beta);
}

DK_INLINE void dk_abt(dk_view_t c, double alpha, dk_view_t a, dk_view_t b, double beta)
{
    dk_view_product(c, alpha, a, DK_TRANSPOSED, b, beta);
}

DK_INLINE void dk_atb(dk_view_t c, double alpha, dk_view_t a, dk_view_t b, double beta)
{
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, c.rows, c.columns, a.rows, alpha, a.at, a.stride, b.at,
            b.stride, beta, c.at, c.stride);
}

/* The lower triangle of c = alpha a op(b) + beta c. What it leaves above is of no use. */
void dk_lower_product(dk_view_t c, double alpha, dk_view_t a, dk_transpose_t tb, dk_view_t b,
                      double beta);

DK_INLINE void dk_apply(dk_view_t a, const double *x, const double *start, double *y)
{
    dk_kernels()->apply(&a, x, start, y);
}

DK_INLINE void dk_assign(dk_view_t to, dk_view_t from)
{
    dk_kernels()->move(&to, 1, &from, false);
}

DK_INLINE void dk_add(dk_view_t to, double factor, dk_view_t from)
{
    dk_kernels()->move(&to, factor, &from, true);
}

DK_INLINE void dk_mirror(dk_view_t a)
{
    dk_kernels()->mirror(&a);
}

DK_INLINE void dk_assign_transposed(dk_view_t to, dk_view_t from)
{
    dk_transpose(from.rows, from.columns, from.at, from.stride, to.at, to.stride);
}

typedef enum dk_direction {
    DK_ONWARD,
    DK_BACKWARD
} dk_direction_t;

/* Column after column, adds to each of x's columns a times the one before it in that direction. */
void dk_recur(dk_view_t a, dk_view_t x, dk_direction_t direction);

void dk_clear(dk_view_t a);
void dk_make_identity(dk_view_t a);

/* Replaces a by the mean of itself and its transpose. */
void dk_make_symmetric(dk_view_t a);

/* From and to a packed matrix of the view's shape. */
void dk_unpack(dk_view_t to, const double *packed);
void dk_pack(double *packed, dk_view_t from);

/* Subnormal numbers are a hundred times slower on some processors, and decaying variances pass
 * through them. Between these two calls the thread treats them as zero. */
unsigned dk_suspend_subnormals(void);
void dk_restore_subnormals(unsigned saved);

#endif
