#include "assemble/steady/echelon.h"

#include "linalg/dense.h"
#include <math.h>

static size_t find_pivot(const dk_echelon_t *echelon, size_t column)
{
    size_t pivot = DK_NONE;
    double largest = DK_LEAST_PIVOT;
    for (size_t i = 0; i < echelon->size; i++) {
        const double size = fabs(echelon->rows[i * echelon->size + column]);
        if (size > largest && echelon->retired[i] == 0) {
            largest = size;
            pivot = i;
        }
    }
    return pivot;
}

void dk_echelon_factor(dk_echelon_t *echelon)
{
    const size_t n = echelon->size;
    echelon->rank = 0;
    echelon->least_pivot = 1;
    for (size_t i = 0; i < n; i++) {
        echelon->retired[i] = 0;
    }
    for (size_t j = n; j-- > 0;) {
        const size_t pivot = echelon->pivot_rows[j] = find_pivot(echelon, j);
        if (pivot == DK_NONE) {
            echelon->least_pivot = 0;
            continue;
        }
        const double *pivot_row = echelon->rows + pivot * n;
        echelon->retired[pivot] = j + 1;
        echelon->rank++;
        echelon->least_pivot = fmin(echelon->least_pivot, fabs(pivot_row[j]));
        for (size_t i = 0; i < n; i++) {
            double *row = echelon->rows + i * n;
            if (row[j] != 0 && echelon->retired[i] == 0) {
                row[j] /= pivot_row[j];
                dk_axpy(j, -row[j], pivot_row, row);
            }
        }
    }
}

void dk_echelon_solve(const dk_echelon_t *echelon, double *b, double *x)
{
    const size_t n = echelon->size;
    for (size_t j = n; j-- > 0;) {
        const size_t pivot = echelon->pivot_rows[j];
        if (pivot == DK_NONE || b[pivot] == 0) {
            continue;
        }
        for (size_t i = 0; i < n; i++) {
            if (echelon->retired[i] <= j) {
                b[i] -= echelon->rows[i * n + j] * b[pivot];
            }
        }
    }
    for (size_t j = 0; j < n; j++) {
        const size_t pivot = echelon->pivot_rows[j];
        x[j] = 0;
        if (pivot != DK_NONE) {
            const double *row = echelon->rows + pivot * n;
            x[j] = (b[pivot] - dk_dot(j, row, x)) / row[j];
        }
    }
}

void dk_echelon_solve_transposed(const dk_echelon_t *echelon, double *b, double *x)
{
    const size_t n = echelon->size;
    for (size_t i = 0; i < n; i++) {
        x[i] = 0;
    }
    for (size_t j = n; j-- > 0;) {
        const size_t pivot = echelon->pivot_rows[j];
        if (pivot != DK_NONE && b[j] != 0) {
            const double *row = echelon->rows + pivot * n;
            x[pivot] = b[j] / row[j];
            dk_axpy(j, -x[pivot], row, b);
        }
    }
    for (size_t j = 0; j < n; j++) {
        const size_t pivot = echelon->pivot_rows[j];
        for (size_t i = 0; i < n && pivot != DK_NONE; i++) {
            if (echelon->retired[i] <= j) {
                x[pivot] -= echelon->rows[i * n + j] * x[i];
            }
        }
    }
}
