#include "linalg/rows.h"

#include "linalg/dense.h"
#include "linalg/row_kernels.h"
#include <string.h>

void dk_row_add(size_t columns, double factor, const double *from, double *to)
{
    dk_row_kernels(dk_use_avx2()).add(columns, factor, from, to);
}

double dk_rows_tidy(dk_rows_t a)
{
    return dk_row_kernels(dk_use_avx2()).tidy(&a);
}

dk_rows_t dk_rows_take_zero(double **work, size_t count, size_t columns)
{
    const dk_rows_t a = dk_rows_take(work, count, columns);
    memset(a.at, 0, count * a.stride * sizeof *a.at);
    return a;
}

void dk_set_row(dk_rows_t to, size_t i, const double *from)
{
    double *row = dk_row(to, i);
    size_t j = 0;
    for (; j + DK_ROW_LANES <= to.columns; j += DK_ROW_LANES) {
        memcpy(row + j, from + j, DK_ROW_LANES * sizeof *row);
    }
    for (size_t lane = 0; lane < DK_ROW_LANES && j < to.columns; lane++) {
        row[j + lane] = j + lane < to.columns ? from[j + lane] : 0;
    }
}

dk_rows_t dk_rows_take_copy(double **work, dk_rows_t from)
{
    const dk_rows_t to = dk_rows_take(work, from.count, from.columns);
    for (size_t i = 0; i < from.count; i++) {
        dk_set_row(to, i, dk_row(from, i));
    }
    return to;
}

/* Rows are the columns of the transpose. */
static void multiply(dk_rows_t c, dk_rows_t a, dk_rows_t b, double beta)
{
    dk_gemm(DK_AS_IS, DK_AS_IS, dk_padded(c.columns), c.count, b.count, 1, b.at, b.stride, a.at,
            a.stride, beta, c.at, c.stride);
}

void dk_rows_multiply(dk_rows_t c, dk_rows_t a, dk_rows_t b)
{
    multiply(c, a, b, 0);
}

void dk_rows_multiply_add(dk_rows_t c, dk_rows_t a, dk_rows_t b)
{
    multiply(c, a, b, 1);
}
