/* Doubling (Smith 1968): step k adds the terms 2^k to 2^(k+1) - 1 of the sum of a^j q a'^j.
 * Exogenous processes make many rows of `a` nearly empty, and they stay so in its powers. The rows
 * are therefore sorted by their number of nonzeros, and products skip each band's empty columns. */
#include "linalg/lyapunov.h"

#include "linalg/dense.h"
#include "linalg/rows.h"
#include <math.h>
#include <string.h>

enum {
    /* Enough for a root of modulus 1 - 1e-11. Nearer the circle, rounding decides. */
    MOST_DOUBLINGS = 42,
    MOST_BANDS = 32,
    BAND_STEP = 8,
    /* The symmetric product takes a band in pieces, to stay near the diagonal. */
    PIECE = 48,
    SQUARES = 4,
    VECTORS = 4
};

/* What is left of the sum is of the order of the square of this. */
#define NEGLIGIBLE_POWER 1e-8

/* In every power, the rows [first, end) are zero outside the columns [from, to). */
typedef struct band {
    size_t first, end, from, to;
} band_t;

/* The matrices are column-major, in the sorted order, with `stride` rows of which n are in use. */
typedef struct doubling {
    size_t n, stride;
    double *power, *spare, *sum, *half;
    double *order; /* where each row came from; whole numbers */
    double *vectors;
    band_t bands[MOST_BANDS];
    size_t band_count;
} doubling_t;

size_t dk_lyapunov_work(size_t n)
{
    return (SQUARES * n + VECTORS) * dk_padded(n);
}

static void sort_rows(const doubling_t *d, const double *a)
{
    double *counts = d->vectors;
    memset(counts, 0, d->n * sizeof *counts);
    for (size_t j = 0; j < d->n; j++) {
        for (size_t i = 0; i < d->n; i++) {
            counts[i] += a[i + j * d->n] != 0 ? 1 : 0;
        }
    }
    for (size_t i = 0; i < d->n; i++) {
        size_t place = i;
        for (; place > 0 && counts[(size_t)(long)d->order[place - 1]] > counts[i]; place--) {
            d->order[place] = d->order[place - 1];
        }
        d->order[place] = (double)i;
    }
}

static size_t source(const doubling_t *d, size_t i, size_t j)
{
    return (size_t)(long)d->order[i] + (size_t)(long)d->order[j] * d->n;
}

static bool is_empty(const doubling_t *d, const band_t *band, size_t column)
{
    bool empty = true;
    for (size_t i = band->first; i < band->end; i++) {
        empty &= d->power[i + column * d->stride] == 0;
    }
    return empty;
}

/* A band's columns take in those of every band whose rows they cover. True if any grew. */
static bool widen_bands(doubling_t *d)
{
    bool grew = false;
    for (band_t *band = d->bands; band < d->bands + d->band_count; band++) {
        for (const band_t *other = d->bands; other < d->bands + d->band_count; other++) {
            if (other->first < band->to && band->from < other->end &&
                (other->from < band->from || other->to > band->to)) {
                band->from = other->from < band->from ? other->from : band->from;
                band->to = other->to > band->to ? other->to : band->to;
                grew = true;
            }
        }
    }
    return grew;
}

static void find_bands(doubling_t *d)
{
    const size_t height = BAND_STEP * (d->n / (BAND_STEP * MOST_BANDS) + 1);
    for (size_t first = 0; first < d->n; first += height) {
        band_t band = {first, first + height < d->n ? first + height : d->n, 0, d->n};
        while (band.from < band.first && is_empty(d, &band, band.from)) {
            band.from++;
        }
        while (band.to > band.end && is_empty(d, &band, band.to - 1)) {
            band.to--;
        }
        d->bands[d->band_count++] = band;
    }
    while (widen_bands(d)) {
    }
    size_t last = 0;
    for (size_t i = 1; i < d->band_count; i++) {
        if (d->bands[i].from == d->bands[last].from && d->bands[i].to == d->bands[last].to) {
            d->bands[last].end = d->bands[i].end;
        } else {
            d->bands[++last] = d->bands[i];
        }
    }
    d->band_count = last + 1;
}

/* sum += power sum power'. Each piece goes from its diagonal to the right, and is mirrored. */
static void add_terms(const doubling_t *d)
{
    const size_t ld = d->stride;
    for (const band_t *b = d->bands; b < d->bands + d->band_count; b++) {
        dk_gemm(DK_AS_IS, DK_AS_IS, dk_padded(b->end - b->first), d->n, b->to - b->from, 1,
                d->power + b->first + b->from * ld, ld, d->sum + b->from, ld, 0, d->half + b->first,
                ld);
    }
    for (const band_t *b = d->bands; b < d->bands + d->band_count; b++) {
        for (size_t first = b->first; first < b->end; first += PIECE) {
            const size_t rows = b->end - first < PIECE ? b->end - first : PIECE;
            double *piece = d->sum + first + first * ld;
            dk_gemm(DK_AS_IS, DK_TRANSPOSED, dk_padded(rows), d->n - first, b->to - b->from, 1,
                    d->power + first + b->from * ld, ld, d->half + first + b->from * ld, ld, 1,
                    piece, ld);
            if (first + rows < d->n) {
                dk_transpose(rows, d->n - first - rows, piece + rows * ld, ld, piece + rows, ld);
            }
        }
    }
}

static void square_power(doubling_t *d)
{
    const size_t ld = d->stride;
    for (const band_t *b = d->bands; b < d->bands + d->band_count; b++) {
        const size_t width = b->to - b->from;
        dk_gemm(DK_AS_IS, DK_AS_IS, dk_padded(b->end - b->first), width, width, 1,
                d->power + b->first + b->from * ld, ld, d->power + b->from + b->from * ld, ld, 0,
                d->spare + b->first + b->from * ld, ld);
    }
    double *squared = d->spare;
    d->spare = d->power;
    d->power = squared;
}

/* Small in the units that the sum gives each row. */
static bool is_negligible(const doubling_t *d)
{
    double *units = d->vectors;
    double *scaled = d->vectors + d->n;
    for (size_t i = 0; i < d->n; i++) {
        units[i] = sqrt(fabs(d->sum[i + i * d->stride]));
        scaled[i] = 0;
    }
    for (size_t j = 0; j < d->n; j++) {
        for (size_t i = 0; i < d->n; i++) {
            scaled[i] += fabs(d->power[i + j * d->stride]) * units[j];
        }
    }
    for (size_t i = 0; i < d->n; i++) {
        if (scaled[i] > NEGLIGIBLE_POWER * units[i]) {
            return false;
        }
    }
    return true;
}

/* False unless the powers die out. */
static bool sum_terms(doubling_t *d)
{
    for (int step = 0; step < MOST_DOUBLINGS; step++) {
        const double largest = dk_rows_tidy((dk_rows_t){d->power, d->n, d->n, d->stride});
        if (!isfinite(largest)) {
            return false;
        }
        if (largest <= NEGLIGIBLE_POWER && is_negligible(d)) {
            return true;
        }
        add_terms(d);
        square_power(d);
    }
    return false;
}

dsge_status_t dk_lyapunov(size_t n, const double *a, double *x, double *work, dsge_log_t *log)
{
    if (!dk_all_finite(a, n * n) || !dk_all_finite(x, n * n)) {
        return DK_FAIL(log, DSGE_NOT_FINITE, "a Lyapunov equation holds NaN or infinity");
    }
    if (n == 0) {
        return DSGE_OK;
    }
    const size_t square = n * dk_padded(n);
    doubling_t d = {.n = n,
                    .stride = dk_padded(n),
                    .power = work,
                    .spare = work + square,
                    .sum = work + 2 * square,
                    .half = work + 3 * square,
                    .order = work + SQUARES * square,
                    .vectors = work + SQUARES * square + n};
    memset(work, 0, 3 * square * sizeof *work);
    sort_rows(&d, a);
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++) {
            d.power[i + j * d.stride] = a[source(&d, i, j)];
            d.sum[i + j * d.stride] = x[source(&d, i, j)];
        }
    }
    find_bands(&d);
    if (!sum_terms(&d)) {
        return DK_FAIL(
            log, DSGE_NONSTATIONARY,
            "there is no unconditional covariance: a root lies on or outside the unit circle");
    }
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++) {
            x[source(&d, i, j)] = 0.5 * d.sum[i + j * d.stride] + 0.5 * d.sum[j + i * d.stride];
        }
    }
    return dk_all_finite(x, n * n)
               ? DSGE_OK
               : DK_FAIL(log, DSGE_NOT_FINITE, "the unconditional covariance overflows");
}
