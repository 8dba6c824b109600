#include "filter/tuned/view.h"

#include <math.h>
#include <string.h>

#if defined(__SSE2__)
#include <xmmintrin.h>

/* Flush to zero, and subnormal operands are zero. */
#define SUBNORMAL_BITS 0x8040U
#endif

unsigned dk_suspend_subnormals(void)
{
#if defined(__SSE2__)
    const unsigned saved = _mm_getcsr();
    _mm_setcsr(saved | SUBNORMAL_BITS);
    return saved;
#else
    return 0;
#endif
}

void dk_restore_subnormals(unsigned saved)
{
#if defined(__SSE2__)
    _mm_setcsr(saved);
#else
    (void)saved;
#endif
}

dk_view_t dk_new_view(dk_pool_t *pool, size_t rows, size_t columns)
{
    return dk_take(&(dk_arena_t){dk_pool_matrix(pool, dk_padded(rows), columns), 0}, rows, columns);
}

void dk_clear_arena(const dk_arena_t *arena)
{
    memset(arena->base, 0, arena->used * sizeof *arena->base);
}

void dk_lower_product(dk_view_t c, double alpha, dk_view_t a, dk_transpose_t tb, dk_view_t b,
                      double beta)
{
    const size_t height = c.rows > DK_SMALL_VIEW ? 24 : 8;
    for (size_t end = c.rows; end > 0;) {
        const size_t first = dk_padded(end) > height ? dk_padded(end) - height : 0;
        const dk_view_t strip = dk_view_columns(dk_view_rows(c, first, end - first), 0, end);
        dk_view_product(strip, alpha, dk_view_rows(a, first, end - first), tb, b, beta);
        end = first;
    }
}

void dk_recur(dk_view_t a, dk_view_t x, dk_direction_t direction)
{
    const dk_kernels_t *kernels = dk_kernels();
    for (size_t i = 1; i < x.columns; i++) {
        double *column = dk_at(x, 0, direction == DK_ONWARD ? i : x.columns - 1 - i);
        kernels->apply(&a, direction == DK_ONWARD ? column - x.stride : column + x.stride, column,
                       column);
    }
}

void dk_clear(dk_view_t a)
{
    const size_t rows = dk_padded(a.rows);
    if (rows == a.stride) {
        memset(a.at, 0, rows * a.columns * sizeof *a.at);
        return;
    }
    for (size_t j = 0; j < a.columns; j++) {
        memset(dk_at(a, 0, j), 0, rows * sizeof *a.at);
    }
}

void dk_make_identity(dk_view_t a)
{
    dk_clear(a);
    for (size_t j = 0; j < a.columns; j++) {
        *dk_at(a, j, j) = 1;
    }
}

void dk_make_symmetric(dk_view_t a)
{
    for (size_t j = 0; j < a.columns; j++) {
        for (size_t i = 0; i < j; i++) {
            *dk_at(a, i, j) = *dk_at(a, j, i) = 0.5 * (*dk_at(a, i, j) + *dk_at(a, j, i));
        }
    }
}

void dk_unpack(dk_view_t to, const double *packed)
{
    dk_clear(to);
    for (size_t j = 0; j < to.columns; j++) {
        memcpy(dk_at(to, 0, j), packed + j * to.rows, to.rows * sizeof *packed);
    }
}

void dk_pack(double *packed, dk_view_t from)
{
    for (size_t j = 0; j < from.columns; j++) {
        memcpy(packed + j * from.rows, dk_at(from, 0, j), from.rows * sizeof *packed);
    }
}

static void apply(const dk_view_t *a, const double *x, const double *start, double *y)
{
    for (size_t first = 0; first < a->rows; first += DK_LANES) {
        double sums[DK_LANES] = {0};
        for (size_t j = 0; j < a->columns; j++) {
            for (size_t i = 0; i < DK_LANES; i++) {
                sums[i] += *dk_at(*a, first + i, j) * x[j];
            }
        }
        for (size_t i = 0; i < DK_LANES; i++) {
            y[first + i] = sums[i] + (start == NULL ? 0 : start[first + i]);
        }
    }
}

static void move(const dk_view_t *to, double factor, const dk_view_t *from, bool adds)
{
    for (size_t j = 0; j < to->columns; j++) {
        double *target = dk_at(*to, 0, j);
        const double *source = dk_at(*from, 0, j);
        for (size_t i = 0; i < dk_padded(to->rows); i++) {
            target[i] = factor * source[i] + (adds ? target[i] : 0);
        }
    }
}

static void mirror(const dk_view_t *a)
{
    for (size_t j = 0; j < a->columns; j++) {
        for (size_t i = 0; i < j; i++) {
            *dk_at(*a, i, j) = *dk_at(*a, j, i);
        }
    }
}

/* Elimination by columns in one array: above the pivot's row it holds what the same steps make of
 * the identity, and below it what is left of f. */
static bool whiten(const dk_view_t *f, const double *present, const dk_view_t *u, double *precision)
{
    const size_t rows = dk_padded(u->rows);
    dk_clear(*u);
    memset(precision, 0, rows * sizeof *precision);
    for (size_t j = 0; j < u->columns; j++) {
        for (size_t i = j; i < u->rows; i++) {
            *dk_at(*u, i, j) = present[i] * present[j] != 0 ? *dk_at(*f, i, j) : 0;
        }
    }
    for (size_t j = 0; j < u->columns; j++) {
        double *column = dk_at(*u, 0, j);
        if (present[j] == 0) {
            continue;
        }
        if (!(column[j] > 0)) {
            return false;
        }
        const double reciprocal = 1 / column[j];
        column[j] = 1;
        for (size_t k = j + 1; k < u->columns; k++) {
            double *later = dk_at(*u, 0, k);
            const double factor = column[k] * reciprocal;
            later[j] = 0;
            for (size_t i = 0; i < rows; i++) {
                later[i] -= factor * column[i];
            }
        }
        const double root = sqrt(reciprocal);
        for (size_t i = 0; i < rows; i++) {
            column[i] = i <= j ? column[i] * root : 0;
            precision[i] += column[i] * column[i];
        }
    }
    return true;
}

const dk_kernels_t dk_portable_kernels = {dk_product_portable, apply, move, mirror, whiten};
