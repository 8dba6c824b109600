/* Matrices stored by rows, each padded to whole vectors. Sparse equations and elimination both come
 * down to adding a multiple of one row to another, which then needs no edge cases. */
#ifndef DK_LINALG_ROWS_H
#define DK_LINALG_ROWS_H

#include "linalg/cpu.h"
#include <stddef.h>

enum {
    DK_ROW_LANES = 4
};

/* A view. Operations read and write the padding too, and keep it zero if it was. */
typedef struct dk_rows {
    double *at;
    size_t count, columns, stride;
} dk_rows_t;

static inline size_t dk_padded(size_t columns)
{
    return (columns + DK_ROW_LANES - 1) / DK_ROW_LANES * DK_ROW_LANES;
}

static inline double *dk_row(dk_rows_t a, size_t i)
{
    return a.at + i * a.stride;
}

/* Takes count * dk_padded(columns) doubles from `*work`, as they are. */
static inline dk_rows_t dk_rows_take(double **work, size_t count, size_t columns)
{
    const dk_rows_t a = {*work, count, columns, dk_padded(columns)};
    *work += count * a.stride;
    return a;
}

static inline dk_rows_t dk_some_rows(dk_rows_t a, size_t first, size_t count)
{
    return (dk_rows_t){dk_row(a, first), count, a.columns, a.stride};
}

static inline dk_rows_t dk_some_columns(dk_rows_t a, size_t first, size_t columns)
{
    return (dk_rows_t){a.at + first, a.count, columns, a.stride};
}

/* Zeroed, otherwise as dk_rows_take. */
dk_rows_t dk_rows_take_zero(double **work, size_t count, size_t columns);

/* Sets row i of `to` from to.columns values, and its padding to zero. */
void dk_set_row(dk_rows_t to, size_t i, const double *from);

/* A copy in `*work`, whose padding is zero whatever lay beside `from`. */
dk_rows_t dk_rows_take_copy(double **work, dk_rows_t from);

/* c = a b, or c += a b, with as many terms as b has rows. */
void dk_rows_multiply(dk_rows_t c, dk_rows_t a, dk_rows_t b);
void dk_rows_multiply_add(dk_rows_t c, dk_rows_t a, dk_rows_t b);

/* Elements below this become zero in dk_rows_tidy, so that products never reach the subnormals. */
#define DK_VANISHED 1e-100

/* to += factor from, over dk_padded(columns) values. */
void dk_row_add(size_t columns, double factor, const double *from, double *to);

/* Zeroes what has vanished and returns the largest magnitude, or infinity if one is not finite. */
double dk_rows_tidy(dk_rows_t a);

/* Gaussian elimination with row pivoting in the first `pivots` columns, which skips zeros. Returns
 * the smallest pivot's magnitude, at most 1, and stops at a pivot of 0. */
double dk_rows_eliminate(dk_rows_t a, size_t pivots);

/* `a` holds a square matrix and, from column dk_padded(a.count), right-hand sides. These become the
 * solutions unless the smallest pivot, which is returned, is 0. */
double dk_rows_solve(dk_rows_t a);

#endif
