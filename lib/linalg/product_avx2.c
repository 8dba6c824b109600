/* Matrix products in tiles of up to 12 x 4, which fill the sixteen vector registers. */
#include "linalg/product.h"

#if DK_HAS_AVX2
#include <immintrin.h>

enum {
    LANES = 4,
    MOST_VECTORS = 3,
    MOST_COLUMNS = 4
};

/* The rows of a tile: `vectors` vectors, of which the last has `last` lanes in use. */
typedef struct strip {
    const double *a;
    double *c;
    size_t last;
} strip_t;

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

DK_AVX2 DK_INLINE __m256d load_lanes(const double *from, bool masked, __m256i mask)
{
    return masked ? _mm256_maskload_pd(from, mask) : _mm256_loadu_pd(from);
}

DK_AVX2 DK_INLINE void tile(const dk_product_t *p, strip_t strip, size_t first, int vectors,
                            int columns, bool ragged)
{
    const __m256i mask = _mm256_cmpgt_epi64(_mm256_set1_epi64x((long long)strip.last),
                                            _mm256_setr_epi64x(0, 1, 2, 3));
    __m256d sums[MOST_COLUMNS][MOST_VECTORS];
#pragma GCC unroll 4
    for (int j = 0; j < columns; j++) {
#pragma GCC unroll 3
        for (int v = 0; v < vectors; v++) {
            sums[j][v] = _mm256_setzero_pd();
        }
    }
    const double *a = strip.a;
    const double *b = p->b + first * p->b_across;
    for (size_t l = 0; l < p->k; l++) {
        __m256d rows[MOST_VECTORS];
#pragma GCC unroll 3
        for (int v = 0; v < vectors; v++) {
            rows[v] = load_lanes(a + l * p->lda + LANES * v, ragged && v == vectors - 1, mask);
        }
#pragma GCC unroll 4
        for (int j = 0; j < columns; j++) {
            const __m256d factor = _mm256_set1_pd(b[l * p->b_down + j * p->b_across]);
#pragma GCC unroll 3
            for (int v = 0; v < vectors; v++) {
                sums[j][v] = _mm256_fmadd_pd(rows[v], factor, sums[j][v]);
            }
        }
    }
    const __m256d alpha = _mm256_set1_pd(p->alpha);
    const __m256d beta = _mm256_set1_pd(p->beta);
    const bool adds = p->beta != 0;
    const size_t ldc = p->ldc;
#pragma GCC unroll 4
    for (int j = 0; j < columns; j++) {
#pragma GCC unroll 3
        for (int v = 0; v < vectors; v++) {
            double *c = strip.c + (first + j) * ldc + LANES * v;
            const bool masked = ragged && v == vectors - 1;
            __m256d value = _mm256_mul_pd(alpha, sums[j][v]);
            if (adds) {
                value = _mm256_fmadd_pd(beta, load_lanes(c, masked, mask), value);
            }
            if (masked) {
                store_lanes(c, value, strip.last);
            } else {
                _mm256_storeu_pd(c, value);
            }
        }
    }
}

DK_AVX2 DK_INLINE void tiles(const dk_product_t *p, strip_t strip, int vectors, bool ragged)
{
    size_t j = 0;
    for (; j + MOST_COLUMNS <= p->n; j += MOST_COLUMNS) {
        tile(p, strip, j, vectors, MOST_COLUMNS, ragged);
    }
    if (p->n - j == 3) {
        tile(p, strip, j, vectors, 3, ragged);
    } else if (p->n - j == 2) {
        tile(p, strip, j, vectors, 2, ragged);
    } else if (p->n - j == 1) {
        tile(p, strip, j, vectors, 1, ragged);
    }
}

DK_AVX2 DK_INLINE void strip_of(const dk_product_t *p, strip_t strip, int vectors)
{
    if (strip.last == LANES) {
        tiles(p, strip, vectors, false);
    } else {
        tiles(p, strip, vectors, true);
    }
}

DK_AVX2 void dk_product_avx2(const dk_product_t *product)
{
    for (size_t i = 0; i < product->m;) {
        const size_t left = product->m - i;
        const size_t vectors_left = (left + LANES - 1) / LANES;
        /* Two strips of two vectors keep the processor busier than one of three and one of one. */
        const size_t vectors = vectors_left == 4 ? 2 : vectors_left > 3 ? 3 : vectors_left;
        const strip_t strip = {product->a + i, product->c + i,
                               vectors == vectors_left ? left - LANES * (vectors - 1) : LANES};
        if (vectors == 3) {
            strip_of(product, strip, 3);
        } else if (vectors == 2) {
            strip_of(product, strip, 2);
        } else {
            strip_of(product, strip, 1);
        }
        i += LANES * vectors;
    }
}
#endif
