/* Gaussian elimination on rows. Pivot rows are divided by their pivots, and what is left under the
 * diagonal is never read again. */
#include "linalg/row_kernels.h"

#include "linalg/dense.h"
#include <math.h>

enum {
    /* Up to this many rows, each pivot is applied at once. With more, a panel of them at a time. */
    FEW_ROWS = 48,
    PANEL = 16
};

/* Takes from rows [first, end) the multiples of rows [from, to) that stand in their columns
 * [from, to), from column `start` on. Rows with no such multiple are passed over. */
static void subtract_panel(dk_rows_t a, size_t first, size_t end, size_t from, size_t to,
                           size_t start)
{
    size_t run = first;
    for (size_t i = first; i <= end && from < to; i++) {
        size_t k = from;
        while (i < end && k < to && dk_row(a, i)[k] == 0) {
            k++;
        }
        if (i < end && k < to) {
            continue;
        }
        if (run < i) {
            dk_gemm(DK_AS_IS, DK_AS_IS, dk_padded(a.columns) - start, i - run, to - from, -1,
                    dk_row(a, from) + start, a.stride, dk_row(a, run) + from, a.stride, 1,
                    dk_row(a, run) + start, a.stride);
        }
        run = i + 1;
    }
}

/* Within the panel's columns the multiples stay where they are, for subtract_panel. */
static double eliminate_panel(dk_rows_t a, size_t from, size_t to)
{
    double smallest = 1;
    for (size_t k = from; k < to; k++) {
        double size = 0;
        double *pivot = dk_row(a, k);
        double *best = dk_pivot_row(a, k, &size);
        if (size == 0) {
            return 0;
        }
        smallest = size < smallest ? size : smallest;
        for (size_t j = from; j < a.columns && best != pivot; j++) {
            const double kept = pivot[j];
            pivot[j] = best[j];
            best[j] = kept;
        }
        subtract_panel(a, k, k + 1, from, k, to);
        const double inverse = 1 / pivot[k];
        for (size_t j = k + 1; j < a.columns; j++) {
            pivot[j] *= inverse;
        }
        for (size_t i = k + 1; i < a.count; i++) {
            double *row = dk_row(a, i);
            if (row[k] != 0) {
                dk_axpy(to - k - 1, -row[k], pivot + k + 1, row + k + 1);
            }
        }
    }
    subtract_panel(a, to, a.count, from, to, to);
    return smallest;
}

double dk_rows_eliminate(dk_rows_t a, size_t pivots)
{
    if (a.count <= FEW_ROWS) {
        return dk_row_kernels(dk_use_avx2()).eliminate(&a, pivots);
    }
    double smallest = 1;
    for (size_t from = 0; from < pivots && smallest > 0; from += PANEL) {
        smallest =
            fmin(smallest, eliminate_panel(a, from, from + PANEL < pivots ? from + PANEL : pivots));
    }
    return smallest;
}

static void substitute_panels(dk_rows_t a)
{
    const size_t start = dk_padded(a.count);
    for (size_t to = a.count; to > 0;) {
        const size_t from = to > PANEL ? to - PANEL : 0;
        for (size_t k = to; k-- > from;) {
            subtract_panel(a, k, k + 1, k + 1, to, start);
        }
        subtract_panel(a, 0, from, from, to, start);
        to = from;
    }
}

double dk_rows_solve(dk_rows_t a)
{
    const double smallest = dk_rows_eliminate(a, a.count);
    if (smallest > 0 && a.count <= FEW_ROWS) {
        dk_row_kernels(dk_use_avx2()).substitute(&a);
    } else if (smallest > 0) {
        substitute_panels(a);
    }
    return smallest;
}
