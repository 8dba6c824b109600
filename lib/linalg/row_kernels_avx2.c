/* The row kernels for processors with AVX2 and FMA. */
#include "linalg/row_kernels.h"

#if DK_HAS_AVX2
#include <immintrin.h>

/* Of a pivot row, held in registers while it is applied to the other rows. */
enum {
    MOST_VECTORS = 8
};

DK_AVX2 static void add_avx2(size_t columns, double factor, const double *from, double *to)
{
    const __m256d factors = _mm256_set1_pd(factor);
    for (size_t j = 0; j < columns; j += DK_ROW_LANES) {
        _mm256_storeu_pd(
            to + j, _mm256_fmadd_pd(factors, _mm256_loadu_pd(from + j), _mm256_loadu_pd(to + j)));
    }
}

/* Most matrices have many more rows than vectors in a row. */
DK_AVX2 static double tidy_avx2(const dk_rows_t *rows)
{
    const bool flat = dk_padded(rows->columns) == rows->stride;
    const size_t passes = flat ? 1 : dk_padded(rows->columns) / DK_ROW_LANES;
    const size_t step = flat ? DK_ROW_LANES : rows->stride;
    const size_t length = rows->count * rows->stride;
    double *const at = rows->at;
    __m256d largest = _mm256_setzero_pd();
    __m256d unordered = _mm256_setzero_pd();
    for (size_t pass = 0; pass < passes; pass++) {
        for (size_t i = pass * DK_ROW_LANES; i < length; i += step) {
            const __m256d values = _mm256_loadu_pd(at + i);
            const __m256d sizes = _mm256_andnot_pd(_mm256_set1_pd(-0.0), values);
            const __m256d vanished = _mm256_cmp_pd(sizes, _mm256_set1_pd(DK_VANISHED), _CMP_LT_OQ);
            _mm256_storeu_pd(at + i, _mm256_andnot_pd(vanished, values));
            unordered = _mm256_or_pd(unordered, _mm256_cmp_pd(sizes, sizes, _CMP_UNORD_Q));
            largest = _mm256_max_pd(largest, sizes);
        }
    }
    const __m128d half =
        _mm_max_pd(_mm256_castpd256_pd128(largest), _mm256_extractf128_pd(largest, 1));
    const double found = _mm_cvtsd_f64(_mm_max_sd(half, _mm_unpackhi_pd(half, half)));
    return _mm256_movemask_pd(unordered) != 0 ? INFINITY : found;
}

DK_AVX2 DK_INLINE void subtract_vectors(dk_rows_t a, size_t first, size_t end, size_t k,
                                        size_t start, int vectors)
{
    __m256d pivot[MOST_VECTORS];
#pragma GCC unroll 8
    for (int v = 0; v < vectors; v++) {
        pivot[v] = _mm256_loadu_pd(dk_row(a, k) + start + DK_ROW_LANES * v);
    }
    for (size_t i = first; i < end; i++) {
        double *row = dk_row(a, i);
        if (row[k] == 0) {
            continue;
        }
        const __m256d factor = _mm256_set1_pd(row[k]);
#pragma GCC unroll 8
        for (int v = 0; v < vectors; v++) {
            double *to = row + start + DK_ROW_LANES * v;
            _mm256_storeu_pd(to, _mm256_fnmadd_pd(factor, pivot[v], _mm256_loadu_pd(to)));
        }
    }
}

/* Takes from rows [first, end) the multiple of row k that stands in their column k, from the right
 * so that this column is the last to change. */
DK_AVX2 DK_INLINE void subtract_avx2(dk_rows_t a, size_t first, size_t end, size_t k, size_t start)
{
    size_t vectors = (dk_padded(a.columns) - start) / DK_ROW_LANES;
    while (vectors >= MOST_VECTORS) {
        vectors -= MOST_VECTORS;
        subtract_vectors(a, first, end, k, start + DK_ROW_LANES * vectors, MOST_VECTORS);
    }
    if (vectors == 7) {
        subtract_vectors(a, first, end, k, start, 7);
    } else if (vectors == 6) {
        subtract_vectors(a, first, end, k, start, 6);
    } else if (vectors == 5) {
        subtract_vectors(a, first, end, k, start, 5);
    } else if (vectors == 4) {
        subtract_vectors(a, first, end, k, start, 4);
    } else if (vectors == 3) {
        subtract_vectors(a, first, end, k, start, 3);
    } else if (vectors == 2) {
        subtract_vectors(a, first, end, k, start, 2);
    } else if (vectors == 1) {
        subtract_vectors(a, first, end, k, start, 1);
    }
}

DK_AVX2 static double eliminate_avx2(const dk_rows_t *rows, size_t pivots)
{
    const dk_rows_t a = *rows;
    double smallest = 1;
    for (size_t k = 0; k < pivots; k++) {
        double size = 0;
        double *best = dk_pivot_row(a, k, &size);
        if (size == 0) {
            return 0;
        }
        smallest = size < smallest ? size : smallest;
        const size_t start = k - k % DK_ROW_LANES;
        const __m256d inverse = _mm256_set1_pd(1 / best[k]);
        for (size_t j = start; j < a.columns; j += DK_ROW_LANES) {
            const __m256d scaled = _mm256_mul_pd(_mm256_loadu_pd(best + j), inverse);
            _mm256_storeu_pd(best + j, _mm256_loadu_pd(dk_row(a, k) + j));
            _mm256_storeu_pd(dk_row(a, k) + j, scaled);
        }
        subtract_avx2(a, k + 1, a.count, k, start);
    }
    return smallest;
}

DK_AVX2 static void substitute_avx2(const dk_rows_t *rows)
{
    const dk_rows_t a = *rows;
    for (size_t k = a.count; k-- > 1;) {
        subtract_avx2(a, 0, k, k, dk_padded(a.count));
    }
}

const dk_row_kernels_t dk_avx2_row_kernels = {add_avx2, tidy_avx2, eliminate_avx2, substitute_avx2};
#endif
