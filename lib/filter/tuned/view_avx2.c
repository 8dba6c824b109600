/* The kernels of view.h with AVX2 and FMA. */
#include "filter/tuned/view.h"

#if DK_HAS_AVX2
#include <immintrin.h>

enum {
    /* Two sums for each fill fourteen of the sixteen registers. */
    MOST_VECTORS = 7
};

/* Even and odd columns are summed apart, which halves the chain of dependent additions. */
DK_AVX2 DK_INLINE void apply_strip(const dk_view_t *a, size_t first, int vectors, const double *x,
                                   const double *start, double *y)
{
    __m256d even[MOST_VECTORS];
    __m256d odd[MOST_VECTORS];
#pragma GCC unroll 7
    for (int v = 0; v < vectors; v++) {
        odd[v] = _mm256_setzero_pd();
        even[v] = start == NULL ? odd[v] : _mm256_loadu_pd(start + first + DK_LANES * v);
    }
    const size_t stride = a->stride;
    const size_t columns = a->columns;
    const double *column = a->at + first;
    for (size_t j = 0; j + 1 < columns; j += 2, column += 2 * stride) {
        const __m256d left = _mm256_set1_pd(x[j]);
        const __m256d right = _mm256_set1_pd(x[j + 1]);
#pragma GCC unroll 7
        for (int v = 0; v < vectors; v++) {
            even[v] = _mm256_fmadd_pd(_mm256_loadu_pd(column + DK_LANES * v), left, even[v]);
            odd[v] =
                _mm256_fmadd_pd(_mm256_loadu_pd(column + stride + DK_LANES * v), right, odd[v]);
        }
    }
#pragma GCC unroll 7
    for (int v = 0; v < vectors; v++) {
        if (columns % 2 != 0) {
            even[v] = _mm256_fmadd_pd(_mm256_loadu_pd(column + DK_LANES * v),
                                      _mm256_set1_pd(x[columns - 1]), even[v]);
        }
        _mm256_storeu_pd(y + first + DK_LANES * v, _mm256_add_pd(even[v], odd[v]));
    }
}

DK_AVX2 static void apply(const dk_view_t *a, const double *x, const double *start, double *y)
{
    for (size_t first = 0; first < a->rows; first += DK_LANES * MOST_VECTORS) {
        switch (dk_padded(a->rows - first) / DK_LANES) {
        case 1:
            apply_strip(a, first, 1, x, start, y);
            break;
        case 2:
            apply_strip(a, first, 2, x, start, y);
            break;
        case 3:
            apply_strip(a, first, 3, x, start, y);
            break;
        case 4:
            apply_strip(a, first, 4, x, start, y);
            break;
        case 5:
            apply_strip(a, first, 5, x, start, y);
            break;
        case 6:
            apply_strip(a, first, 6, x, start, y);
            break;
        default:
            apply_strip(a, first, MOST_VECTORS, x, start, y);
        }
    }
}

DK_AVX2 DK_INLINE void move_columns(dk_view_t to, __m256d factor, dk_view_t from, bool adds)
{
    for (size_t j = 0; j < to.columns; j++) {
        double *target = dk_at(to, 0, j);
        const double *source = dk_at(from, 0, j);
        for (size_t i = 0; i < to.rows; i += DK_LANES) {
            const __m256d value = _mm256_loadu_pd(source + i);
            _mm256_storeu_pd(target + i,
                             adds ? _mm256_fmadd_pd(factor, value, _mm256_loadu_pd(target + i))
                                  : _mm256_mul_pd(factor, value));
        }
    }
}

DK_AVX2 static void move(const dk_view_t *to, double factor, const dk_view_t *from, bool adds)
{
    dk_view_t target = *to;
    if (target.stride == dk_padded(target.rows) && from->stride == target.stride) {
        target.rows = target.stride * target.columns;
        target.columns = 1;
    }
    if (adds) {
        move_columns(target, _mm256_set1_pd(factor), *from, true);
    } else {
        move_columns(target, _mm256_set1_pd(factor), *from, false);
    }
}

/* The four rows of the tile at `from`. Loading halves spares the slow shuffles across lanes. */
DK_AVX2 DK_INLINE void load_rows(const double *from, size_t stride, __m256d rows[DK_LANES])
{
#pragma GCC unroll 2
    for (size_t i = 0; i < DK_LANES; i += 2) {
        const __m256d even = _mm256_loadu2_m128d(from + i + 2 * stride, from + i);
        const __m256d odd = _mm256_loadu2_m128d(from + i + 3 * stride, from + i + stride);
        rows[i] = _mm256_unpacklo_pd(even, odd);
        rows[i + 1] = _mm256_unpackhi_pd(even, odd);
    }
}

DK_AVX2 static void mirror(const dk_view_t *view)
{
    const dk_view_t a = *view;
    size_t j = 0;
    for (; j + DK_LANES <= a.columns; j += DK_LANES) {
        __m256d rows[DK_LANES];
        for (size_t i = 0; i < j; i += DK_LANES) {
            load_rows(dk_at(a, j, i), a.stride, rows);
#pragma GCC unroll 4
            for (size_t k = 0; k < DK_LANES; k++) {
                _mm256_storeu_pd(dk_at(a, i, j + k), rows[k]);
            }
        }
        load_rows(dk_at(a, j, j), a.stride, rows);
        double *second = dk_at(a, j, j + 1);
        double *third = dk_at(a, j, j + 2);
        _mm256_storeu_pd(second, _mm256_blend_pd(_mm256_loadu_pd(second), rows[1], 1));
        _mm256_storeu_pd(third, _mm256_blend_pd(_mm256_loadu_pd(third), rows[2], 3));
        _mm256_storeu_pd(dk_at(a, j, j + 3), rows[3]);
    }
    for (; j < a.columns; j++) {
        for (size_t i = 0; i < j; i++) {
            *dk_at(a, i, j) = *dk_at(a, j, i);
        }
    }
}

/* One step of the portable kernel's elimination. */
DK_AVX2 DK_INLINE void eliminate(dk_view_t u, size_t j, __m256d reciprocal, double *precision)
{
    const __m256i lanes = _mm256_setr_epi64x(0, 1, 2, 3);
    const __m256d one = _mm256_set1_pd(1);
    double *pivot_column = dk_at(u, 0, j);
    for (size_t i = dk_padded(u.rows); i > 0;) {
        i -= DK_LANES;
        const __m256i pivot_lane = _mm256_set1_epi64x((long long)j - (long long)i);
        const __m256d at_pivot = _mm256_castsi256_pd(_mm256_cmpeq_epi64(lanes, pivot_lane));
        const __m256d column = _mm256_blendv_pd(_mm256_loadu_pd(pivot_column + i), one, at_pivot);
        const __m256d scaled = _mm256_mul_pd(column, reciprocal);
        for (size_t k = j + 1; k < u.columns; k++) {
            const __m256d kept = _mm256_andnot_pd(at_pivot, _mm256_loadu_pd(dk_at(u, i, k)));
            _mm256_storeu_pd(dk_at(u, i, k),
                             _mm256_fnmadd_pd(scaled, _mm256_set1_pd(pivot_column[k]), kept));
        }
    }
    const __m256d root = _mm256_sqrt_pd(reciprocal);
    for (size_t i = 0; i < u.rows; i += DK_LANES) {
        const __m256i pivot_lane = _mm256_set1_epi64x((long long)j - (long long)i);
        const __m256d at_pivot = _mm256_castsi256_pd(_mm256_cmpeq_epi64(lanes, pivot_lane));
        const __m256d below = _mm256_castsi256_pd(_mm256_cmpgt_epi64(lanes, pivot_lane));
        const __m256d column = _mm256_blendv_pd(_mm256_loadu_pd(pivot_column + i), one, at_pivot);
        const __m256d done = _mm256_andnot_pd(below, _mm256_mul_pd(column, root));
        _mm256_storeu_pd(pivot_column + i, done);
        _mm256_storeu_pd(precision + i,
                         _mm256_fmadd_pd(done, done, _mm256_loadu_pd(precision + i)));
    }
}

DK_AVX2 static bool whiten(const dk_view_t *f, const double *present, const dk_view_t *result,
                           double *precision)
{
    const dk_view_t u = *result;
    const dk_view_t from = *f;
    const __m256d zero = _mm256_setzero_pd();
    for (size_t i = 0; i < u.rows; i += DK_LANES) {
        const __m256d rows = _mm256_cmp_pd(_mm256_loadu_pd(present + i), zero, _CMP_NEQ_OQ);
        for (size_t j = 0; j < u.columns; j++) {
            const __m256d values = _mm256_and_pd(rows, _mm256_loadu_pd(dk_at(from, i, j)));
            _mm256_storeu_pd(dk_at(u, i, j), present[j] != 0 ? values : zero);
        }
        _mm256_storeu_pd(precision + i, zero);
    }
    for (size_t j = 0; j < u.columns; j++) {
        if (present[j] == 0) {
            continue;
        }
        const double pivot = *dk_at(u, j, j);
        if (!(pivot > 0)) {
            return false;
        }
        eliminate(u, j, _mm256_set1_pd(1 / pivot), precision);
    }
    return true;
}

const dk_kernels_t dk_avx2_kernels = {dk_product_avx2, apply, move, mirror, whiten};
#endif
