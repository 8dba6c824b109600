/* Matrix products in tiles of up to 12 x 4, which fill the sixteen vector registers. */
#include "linalg/product.h"

#if DK_HAS_AVX2
#include <immintrin.h>

enum {
    LANES = 4,
    MOST_VECTORS = 3,
    MOST_COLUMNS = 4
};

typedef __m256d sums_t[MOST_COLUMNS][MOST_VECTORS];

/* A tile is `vectors` high. If it is ragged, the last of them has only `lanes` in use. */
typedef struct shape {
    int vectors;
    bool ragged;
    size_t lanes;
} shape_t;

/* Masked stores are slow on some processors. */
DK_AVX2 DK_INLINE void store_lanes(double *to, __m256d value, size_t lanes)
{
    const __m128d low = _mm256_castpd256_pd128(value);
    if (lanes == 1) {
        _mm_store_sd(to, low);
        return;
    }
    _mm_storeu_pd(to, low);
    if (lanes == 3) {
        _mm_store_sd(to + 2, _mm256_extractf128_pd(value, 1));
    }
}

DK_AVX2 DK_INLINE __m256d load_vector(const double *column, int v, shape_t shape)
{
    if (!shape.ragged || v < shape.vectors - 1) {
        return _mm256_loadu_pd(column + LANES * v);
    }
    const __m256i mask = _mm256_cmpgt_epi64(_mm256_set1_epi64x((long long)shape.lanes),
                                            _mm256_setr_epi64x(0, 1, 2, 3));
    return _mm256_maskload_pd(column + LANES * v, mask);
}

DK_AVX2 DK_INLINE void store_tile(const dk_product_t *p, sums_t sums, double *c, shape_t shape,
                                  int columns, bool adds)
{
    const __m256d alpha = _mm256_set1_pd(p->alpha);
    const __m256d beta = _mm256_set1_pd(p->beta);
    const size_t ldc = p->ldc;
#pragma GCC unroll 4
    for (int j = 0; j < columns; j++) {
        double *column = c + (size_t)j * ldc;
#pragma GCC unroll 3
        for (int v = 0; v < shape.vectors; v++) {
            __m256d value = _mm256_mul_pd(alpha, sums[j][v]);
            if (adds) {
                value = _mm256_fmadd_pd(beta, load_vector(column, v, shape), value);
            }
            if (shape.ragged && v == shape.vectors - 1) {
                store_lanes(column + LANES * v, value, shape.lanes);
            } else {
                _mm256_storeu_pd(column + LANES * v, value);
            }
        }
    }
}

DK_AVX2 DK_INLINE void add_term(sums_t sums, const double *a, const double *b, size_t across,
                                shape_t shape, int columns, bool is_first)
{
    __m256d rows[MOST_VECTORS];
#pragma GCC unroll 3
    for (int v = 0; v < shape.vectors; v++) {
        rows[v] = load_vector(a, v, shape);
    }
#pragma GCC unroll 4
    for (int j = 0; j < columns; j++) {
        const __m256d factor = _mm256_set1_pd(b[(size_t)j * across]);
#pragma GCC unroll 3
        for (int v = 0; v < shape.vectors; v++) {
            sums[j][v] = is_first ? _mm256_mul_pd(rows[v], factor)
                                  : _mm256_fmadd_pd(rows[v], factor, sums[j][v]);
        }
    }
}

DK_AVX2 DK_INLINE void tile(const dk_product_t *p, size_t row, size_t column, shape_t shape,
                            int columns)
{
    const size_t lda = p->lda;
    const size_t down = p->b_down;
    const size_t across = p->b_across;
    const double *a = p->a + row;
    const double *b = p->b + column * across;
    sums_t sums;
    add_term(sums, a, b, across, shape, columns, true);
    for (size_t left = p->k - 1; left > 0; left--) {
        a += lda;
        b += down;
        add_term(sums, a, b, across, shape, columns, false);
    }
    double *c = p->c + row + column * p->ldc;
    if (p->beta == 0) {
        store_tile(p, sums, c, shape, columns, false);
    } else {
        store_tile(p, sums, c, shape, columns, true);
    }
}

DK_AVX2 DK_INLINE void strip(const dk_product_t *p, size_t row, shape_t shape)
{
    size_t j = 0;
    for (; j + MOST_COLUMNS <= p->n; j += MOST_COLUMNS) {
        tile(p, row, j, shape, MOST_COLUMNS);
    }
    if (p->n - j == 3) {
        tile(p, row, j, shape, 3);
    } else if (p->n - j == 2) {
        tile(p, row, j, shape, 2);
    } else if (p->n - j == 1) {
        tile(p, row, j, shape, 1);
    }
}

/* A function for each shape: in a single one the compiler runs out of registers. */
#define STRIP(name, vectors, ragged)                                          \
    DK_AVX2 static void name(const dk_product_t *p, size_t row, size_t lanes) \
    {                                                                         \
        strip(p, row, (shape_t){(vectors), (ragged), lanes});                 \
    }
STRIP(whole_one, 1, false)
STRIP(whole_two, 2, false)
STRIP(whole_three, 3, false)
STRIP(ragged_one, 1, true)
STRIP(ragged_two, 2, true)
STRIP(ragged_three, 3, true)

void dk_product_avx2(const dk_product_t *product)
{
    static void (*const strips[2][MOST_VECTORS])(const dk_product_t *, size_t, size_t) = {
        {whole_one, whole_two, whole_three}, {ragged_one, ragged_two, ragged_three}};
    for (size_t row = 0; row < product->m;) {
        const size_t left = product->m - row;
        const size_t vectors_left = (left + LANES - 1) / LANES;
        /* Two strips of two vectors keep the processor busier than one of three and one of one. */
        const size_t vectors = vectors_left == 4 ? 2 : vectors_left > 3 ? 3 : vectors_left;
        strips[left < LANES * vectors][vectors - 1](product, row, left % LANES);
        row += LANES * vectors;
    }
}
#endif
