#include "filter/general/factors.h"

#include "base/memory.h"
#include "linalg/dense.h"
#include <float.h>
#include <math.h>
#include <string.h>

/* Between these, a sum of squares has lost nothing to overflow or underflow. */
#define SAFE_SQUARE_MIN 1e-280
#define SAFE_SQUARE_MAX 1e280

/* Shorter than this, a vector's reciprocal length could overflow. */
#define NEGLIGIBLE_LENGTH 1e-290

/* A variable with less than this share of its variance left depends on the others. */
#define DEPENDENT_SHARE (8 * DBL_EPSILON)

double dk_length(size_t n, const double *x)
{
    const double square = dk_dot(n, x, x);
    if (isnan(square) || (square > SAFE_SQUARE_MIN && square < SAFE_SQUARE_MAX)) {
        return sqrt(square);
    }
    const double largest = dk_max_abs(x, n);
    if (largest == 0) {
        return 0;
    }
    double sum = 0;
    for (size_t i = 0; i < n; i++) {
        sum += (x[i] / largest) * (x[i] / largest);
    }
    return largest * sqrt(sum);
}

double dk_reflection(size_t n, double *x)
{
    const double length = dk_length(n, x);
    if (length < NEGLIGIBLE_LENGTH) {
        memset(x, 0, n * sizeof *x);
        return 0;
    }
    const double image = -copysign(length, x[0]);
    const double weight = (image - x[0]) / image;
    const double scale = 1 / (x[0] - image);
    for (size_t i = 1; i < n; i++) {
        x[i] *= scale;
    }
    x[0] = image;
    return weight;
}

void dk_reflect(size_t n, const double *reflection, double weight, double *x)
{
    const double along = weight * (x[0] + dk_dot(n - 1, reflection + 1, x + 1));
    x[0] -= along;
    dk_axpy(n - 1, -along, reflection + 1, x + 1);
}

static void keep_rows(size_t kept, size_t rows, size_t columns, double *factor)
{
    for (size_t j = 0; j < columns; j++) {
        memmove(factor + j * kept, factor + j * rows, kept * sizeof *factor);
    }
}

/* The variable with the largest share of its size left, or DK_NONE. */
static size_t choose_pivot(size_t n, const double *covariance, const double *variances,
                           const double *sizes)
{
    size_t best = DK_NONE;
    double largest = 0;
    for (size_t i = 0; i < n; i++) {
        const double left = covariance[i + i * n];
        if (left > 0 && left > DEPENDENT_SHARE * variances[i] && left / sizes[i] > largest) {
            largest = left / sizes[i];
            best = i;
        }
    }
    return best;
}

/* Cholesky's method, pivoting so that what is mostly rounding error comes last. No loading may
 * exceed the variance that is left for it, which keeps such a pivot from spreading. */
size_t dk_factor_covariance(size_t n, double *covariance, const double *sizes, double *factor,
                            double *work)
{
    for (size_t i = 0; i < n; i++) {
        work[i] = covariance[i + i * n];
    }
    sizes = sizes == NULL ? work : sizes;
    size_t rank = 0;
    size_t pivot = choose_pivot(n, covariance, work, sizes);
    while (pivot != DK_NONE) {
        double *column = covariance + pivot * n;
        const double root = sqrt(column[pivot]);
        for (size_t i = 0; i < n; i++) {
            const double left = covariance[i + i * n] + DEPENDENT_SHARE * work[i];
            factor[rank + i * n] =
                copysign(fmin(fabs(column[i]) / root, sqrt(fmax(left, 0))), column[i]);
        }
        for (size_t j = 0; j < n; j++) {
            for (size_t i = 0; i < n; i++) {
                covariance[i + j * n] -= factor[rank + i * n] * factor[rank + j * n];
            }
        }
        column[pivot] = work[pivot] = 0;
        rank++;
        pivot = choose_pivot(n, covariance, work, sizes);
    }
    keep_rows(rank, n, n, factor);
    return rank;
}

size_t dk_compress_factor(size_t rows, size_t columns, double *factor)
{
    if (rows <= columns) {
        return rows;
    }
    for (size_t j = 0; j < columns; j++) {
        double *pivot = factor + j + j * rows;
        const double weight = dk_reflection(rows - j, pivot);
        for (size_t later = 1; j + later < columns; later++) {
            dk_reflect(rows - j, pivot, weight, pivot + later * rows);
        }
        memset(pivot + 1, 0, (columns - j - 1) * sizeof *pivot);
    }
    keep_rows(columns, rows, columns, factor);
    return columns;
}

/* Gram-Schmidt. The repeats make it accurate also when the rows differ greatly in size. */
double dk_orthonormalize(size_t m, size_t n, double *a, double *change)
{
    enum {
        PASSES = 3
    };
    double log_volume = 0;
    memset(change, 0, n * n * sizeof *change);
    for (size_t j = 0; j < n; j++) {
        double *column = a + j * m;
        change[j + j * n] = 1;
        for (size_t pass = 0; pass < PASSES; pass++) {
            for (size_t i = 0; i < j; i++) {
                const double overlap = dk_dot(m, a + i * m, column);
                dk_axpy(m, -overlap, a + i * m, column);
                dk_axpy(i + 1, -overlap, change + i * n, change + j * n);
            }
        }
        const double length = dk_length(m, column);
        for (size_t i = 0; i < m; i++) {
            column[i] /= length;
        }
        for (size_t i = 0; i <= j; i++) {
            change[i + j * n] /= length;
        }
        log_volume += log(length);
    }
    return log_volume;
}
