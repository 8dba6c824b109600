#include "linalg/row_kernels.h"

#include "linalg/dense.h"

static void add_portable(size_t columns, double factor, const double *from, double *to)
{
    dk_axpy(dk_padded(columns), factor, from, to);
}

static double tidy_portable(const dk_rows_t *a)
{
    double largest = 0;
    for (size_t i = 0; i < a->count; i++) {
        double *row = dk_row(*a, i);
        for (size_t j = 0; j < a->columns; j++) {
            const double size = isnan(row[j]) ? INFINITY : fabs(row[j]);
            row[j] = size < DK_VANISHED ? 0 : row[j];
            largest = size > largest ? size : largest;
        }
    }
    return largest;
}

/* Takes from rows [first, end) the multiple of row k that stands in their column k. */
static void subtract_portable(dk_rows_t a, size_t first, size_t end, size_t k, size_t start)
{
    for (size_t i = first; i < end; i++) {
        double *row = dk_row(a, i);
        if (row[k] != 0) {
            dk_axpy(a.columns - start, -row[k], dk_row(a, k) + start, row + start);
        }
    }
}

static double eliminate_portable(const dk_rows_t *a, size_t pivots)
{
    double smallest = 1;
    for (size_t k = 0; k < pivots; k++) {
        double size = 0;
        double *best = dk_pivot_row(*a, k, &size);
        if (size == 0) {
            return 0;
        }
        smallest = size < smallest ? size : smallest;
        const double inverse = 1 / best[k];
        for (size_t j = k; j < a->columns; j++) {
            const double scaled = best[j] * inverse;
            best[j] = dk_row(*a, k)[j];
            dk_row(*a, k)[j] = scaled;
        }
        subtract_portable(*a, k + 1, a->count, k, k + 1);
    }
    return smallest;
}

static void substitute_portable(const dk_rows_t *a)
{
    for (size_t k = a->count; k-- > 1;) {
        subtract_portable(*a, 0, k, k, dk_padded(a->count));
    }
}

const dk_row_kernels_t dk_portable_row_kernels = {add_portable, tidy_portable, eliminate_portable,
                                                  substitute_portable};
