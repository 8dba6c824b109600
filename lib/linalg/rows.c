#include "linalg/rows.h"

#include "linalg/dense.h"
#include <math.h>
#include <string.h>

#if DK_HAS_AVX2
#include <immintrin.h>
#endif

typedef void add_fn(size_t columns, double factor, const double *from, double *to);

/* Moves row `best` to row k, divided by its pivot, from column `start`. */
DK_INLINE void raise_pivot(dk_rows_t a, size_t k, size_t best, size_t start)
{
    double *target = dk_row(a, k);
    double *source = dk_row(a, best);
    const double inverse = 1 / source[k];
    for (size_t j = start; j < a.columns; j += DK_ROW_LANES) {
        double lanes[DK_ROW_LANES];
        for (size_t lane = 0; lane < DK_ROW_LANES; lane++) {
            lanes[lane] = source[j + lane] * inverse;
        }
        memmove(source + j, target + j, sizeof lanes);
        memcpy(target + j, lanes, sizeof lanes);
    }
}

/* What is left under the diagonal is rounding, and is never read again. */
DK_INLINE double eliminate_with(add_fn *add, dk_rows_t a, size_t pivots)
{
    double smallest = 1;
    for (size_t k = 0; k < pivots; k++) {
        size_t best = k;
        double largest = 0;
        for (size_t i = k; i < a.count; i++) {
            const double size = fabs(dk_row(a, i)[k]);
            best = size > largest ? i : best;
            largest = size > largest ? size : largest;
        }
        if (largest < DK_VANISHED) {
            return 0;
        }
        smallest = largest < smallest ? largest : smallest;
        const size_t start = k - k % DK_ROW_LANES;
        raise_pivot(a, k, best, start);
        for (size_t i = k + 1; i < a.count; i++) {
            double *row = dk_row(a, i);
            if (row[k] != 0) {
                add(a.columns - start, -row[k], dk_row(a, k) + start, row + start);
            }
        }
    }
    return smallest;
}

DK_INLINE void substitute_with(add_fn *add, dk_rows_t a)
{
    const size_t start = dk_padded(a.count);
    for (size_t k = a.count; k-- > 1;) {
        for (size_t i = k; i-- > 0;) {
            double *row = dk_row(a, i);
            if (row[k] != 0) {
                add(a.columns - start, -row[k], dk_row(a, k) + start, row + start);
            }
        }
    }
}

static inline void add_portable(size_t columns, double factor, const double *from, double *to)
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

static double eliminate_portable(const dk_rows_t *a, size_t pivots)
{
    return eliminate_with(add_portable, *a, pivots);
}

static void substitute_portable(const dk_rows_t *a)
{
    substitute_with(add_portable, *a);
}

#if DK_HAS_AVX2
DK_AVX2 static inline void add_avx2(size_t columns, double factor, const double *from, double *to)
{
    const __m256d factors = _mm256_set1_pd(factor);
    for (size_t j = 0; j < columns; j += DK_ROW_LANES) {
        _mm256_storeu_pd(
            to + j, _mm256_fmadd_pd(factors, _mm256_loadu_pd(from + j), _mm256_loadu_pd(to + j)));
    }
}

DK_AVX2 static double tidy_avx2(const dk_rows_t *rows)
{
    const dk_rows_t a = *rows;
    __m256d largest = _mm256_setzero_pd();
    __m256d unordered = _mm256_setzero_pd();
    for (size_t i = 0; i < a.count; i++) {
        double *row = dk_row(a, i);
        for (size_t j = 0; j < a.columns; j += DK_ROW_LANES) {
            const __m256d values = _mm256_loadu_pd(row + j);
            const __m256d sizes = _mm256_andnot_pd(_mm256_set1_pd(-0.0), values);
            const __m256d vanished = _mm256_cmp_pd(sizes, _mm256_set1_pd(DK_VANISHED), _CMP_LT_OQ);
            _mm256_storeu_pd(row + j, _mm256_andnot_pd(vanished, values));
            unordered = _mm256_or_pd(unordered, _mm256_cmp_pd(sizes, sizes, _CMP_UNORD_Q));
            largest = _mm256_max_pd(largest, sizes);
        }
    }
    const __m128d half =
        _mm_max_pd(_mm256_castpd256_pd128(largest), _mm256_extractf128_pd(largest, 1));
    const double found = _mm_cvtsd_f64(_mm_max_sd(half, _mm_unpackhi_pd(half, half)));
    return _mm256_movemask_pd(unordered) != 0 ? INFINITY : found;
}

DK_AVX2 static double eliminate_avx2(const dk_rows_t *a, size_t pivots)
{
    return eliminate_with(add_avx2, *a, pivots);
}

DK_AVX2 static void substitute_avx2(const dk_rows_t *a)
{
    substitute_with(add_avx2, *a);
}
#endif

dk_row_kernels_t dk_row_kernels(bool vector)
{
#if DK_HAS_AVX2
    if (vector) {
        return (dk_row_kernels_t){add_avx2, tidy_avx2, eliminate_avx2, substitute_avx2};
    }
#endif
    (void)vector;
    return (dk_row_kernels_t){add_portable, tidy_portable, eliminate_portable, substitute_portable};
}

void dk_row_add(size_t columns, double factor, const double *from, double *to)
{
    dk_row_kernels(dk_use_avx2()).add(columns, factor, from, to);
}

double dk_rows_tidy(dk_rows_t a)
{
    return dk_row_kernels(dk_use_avx2()).tidy(&a);
}

double dk_rows_eliminate(dk_rows_t a, size_t pivots)
{
    return dk_row_kernels(dk_use_avx2()).eliminate(&a, pivots);
}

double dk_rows_solve(dk_rows_t a)
{
    const double smallest = dk_rows_eliminate(a, a.count);
    if (smallest > 0) {
        dk_row_kernels(dk_use_avx2()).substitute(&a);
    }
    return smallest;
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
