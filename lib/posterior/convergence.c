#include "posterior/convergence.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "base/statistics.h"

enum {
    MIN_HALF_FOR_RHAT = 2,
    MIN_HALF_FOR_ESS = 6
};

typedef struct dk_ranked {
    double value;
    size_t place; /* among the split draws, or DK_NONE for a middle one */
} ranked_t;

dk_diagnosis_t dk_diagnosis_new(dk_pool_t *pool, const dk_draws_t *draws)
{
    dk_diagnosis_t d = {.total = draws->length * draws->chains,
                        .half = draws->length / 2,
                        .halves = 2 * draws->chains};
    const size_t count = d.half * d.halves;
    d.ranked = DK_NEW(pool, ranked_t, d.total);
    d.spare = DK_NEW(pool, ranked_t, d.total);
    d.sorted = DK_NEW(pool, double, d.total);
    d.split = DK_NEW(pool, double, count);
    d.series = DK_NEW(pool, double, count);
    d.means = DK_NEW(pool, double, d.halves);
    d.scores = dk_pool_matrix(pool, 2, count);
    d.fourier = dk_fourier_new(pool, d.half);
    for (size_t twice = 0; twice < count && !pool->failed; twice++) {
        const double score =
            dk_normal_quantile(((double)twice / 2 + 0.625) / ((double)count + 0.25));
        d.scores[2 * (count - 1) - twice] = -score;
        d.scores[twice] = score;
    }
    return d;
}

/* A byte of the bits of a double, rearranged to rise with it. */
static size_t digit(double value, int shift)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t sign = UINT64_C(1) << 63;
    return (size_t)(((bits & sign) != 0 ? ~bits : bits | sign) >> shift) & 0xFF;
}

/* A radix sort, since qsort would cost a fifth as much as the Metropolis draws themselves. */
static void sort_ranked(dk_diagnosis_t *d)
{
    for (int shift = 0; shift < 64; shift += 8) {
        size_t starts[257] = {0};
        for (size_t i = 0; i < d->total; i++) {
            starts[digit(d->ranked[i].value, shift) + 1]++;
        }
        for (size_t b = 1; b < DK_COUNT(starts); b++) {
            starts[b] += starts[b - 1];
        }
        ranked_t *sorted = d->spare;
        for (size_t i = 0; i < d->total; i++) {
            sorted[starts[digit(d->ranked[i].value, shift)]++] = d->ranked[i];
        }
        d->spare = d->ranked;
        d->ranked = sorted;
    }
}

/* Fills `sorted` and `split`, and leaves the split draws in order in `ranked`. */
static void gather(dk_diagnosis_t *d, const dk_draws_t *draws, size_t parameter)
{
    size_t place = 0;
    for (size_t c = 0; c < draws->chains; c++) {
        const double *column = draws->columns[parameter + c * draws->dimension];
        for (size_t t = 0; t < draws->length; t++) {
            const bool middle = t == d->half && draws->length % 2 == 1;
            d->ranked[t + c * draws->length] = (ranked_t){column[t], middle ? DK_NONE : place};
            if (!middle) {
                d->split[place++] = column[t];
            }
        }
    }
    sort_ranked(d);
    for (size_t i = 0, kept = 0; i < d->total; i++) {
        d->sorted[i] = d->ranked[i].value;
        if (d->ranked[i].place != DK_NONE) {
            d->ranked[kept++] = d->ranked[i];
        }
    }
}

/* Puts in `series` the normal scores of the ranks of draws that are in order. */
static void score(dk_diagnosis_t *d, const ranked_t *ranked)
{
    const size_t count = d->half * d->halves;
    for (size_t first = 0, end = 0; first < count; first = end) {
        do {
            end++;
        } while (end < count && ranked[end].value == ranked[first].value);
        for (size_t i = first; i < end; i++) {
            d->series[ranked[i].place] = d->scores[first + end - 1];
        }
    }
}

/* Orders the distances from the median in `spare`. The largest is always at one end. */
static void fold(dk_diagnosis_t *d)
{
    const double median = dk_sorted_quantile(d->sorted, d->total, 0.5);
    const size_t count = d->half * d->halves;
    for (size_t low = 0, high = count; low < high;) {
        const bool from_below = median - d->ranked[low].value > d->ranked[high - 1].value - median;
        const ranked_t *next = from_below ? &d->ranked[low++] : &d->ranked[--high];
        d->spare[high - low] = (ranked_t){fabs(next->value - median), next->place};
    }
}

static double mean_of(const double *values, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += values[i] - values[0];
    }
    return values[0] + sum / (double)count;
}

static double variance_of(const double *values, size_t count, double mean)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += (values[i] - mean) * (values[i] - mean);
    }
    return sum / (double)(count - 1);
}

typedef struct variances {
    double within, pooled;
} variances_t;

/* Also fills `means`. */
static variances_t variances(dk_diagnosis_t *d, const double *series)
{
    double within = 0;
    for (size_t h = 0; h < d->halves; h++) {
        d->means[h] = mean_of(series + h * d->half, d->half);
        within += variance_of(series + h * d->half, d->half, d->means[h]) / (double)d->halves;
    }
    const double between = variance_of(d->means, d->halves, mean_of(d->means, d->halves));
    return (variances_t){within, within * (double)(d->half - 1) / (double)d->half + between};
}

static double rhat(dk_diagnosis_t *d)
{
    const variances_t v = variances(d, d->series);
    return sqrt(v.pooled / v.within);
}

/* Geyer's initial monotone sequence over pairs of lags. */
static double effective_size(dk_diagnosis_t *d, const double *series)
{
    const variances_t v = variances(d, series);
    if (d->half < MIN_HALF_FOR_ESS || !(v.pooled > 0) || isinf(v.pooled)) {
        return NAN;
    }
    const double *covariances = dk_mean_autocovariance(&d->fourier, series, d->means, d->halves);
    double time = -1;
    double smallest = INFINITY;
    for (size_t lag = 0;; lag += 2) {
        const double even = lag == 0 ? 1 : 1 - (v.within - covariances[lag]) / v.pooled;
        const double pair = even + 1 - (v.within - covariances[lag + 1]) / v.pooled;
        if (!(pair > 0) || lag + 5 >= d->half) {
            time += pair >= 0 || even > 0 ? even : 0;
            break;
        }
        smallest = fmin(smallest, pair);
        time += 2 * smallest;
    }
    const double count = (double)(d->half * d->halves);
    return count / fmax(time, 1 / log10(count));
}

static double effective_size_below(dk_diagnosis_t *d, double probability)
{
    const double quantile = dk_sorted_quantile(d->sorted, d->total, probability);
    for (size_t i = 0; i < d->half * d->halves; i++) {
        d->series[i] = d->split[i] <= quantile;
    }
    return effective_size(d, d->series);
}

dk_convergence_t dk_diagnose(dk_diagnosis_t *diagnosis, const dk_draws_t *draws, size_t parameter)
{
    dk_diagnosis_t *d = diagnosis;
    dk_convergence_t out = {NAN, NAN, NAN, NAN};
    gather(d, draws, parameter);
    if (d->half < MIN_HALF_FOR_RHAT) {
        return out;
    }
    score(d, d->ranked);
    const double bulk_rhat = rhat(d);
    out.ess_bulk = effective_size(d, d->series);
    fold(d);
    score(d, d->spare);
    out.rhat = fmax(bulk_rhat, rhat(d));
    out.ess_mean = effective_size(d, d->split);
    const double lower = effective_size_below(d, 0.05);
    const double upper = effective_size_below(d, 0.95);
    out.ess_tail = isnan(lower + upper) ? NAN : fmin(lower, upper);
    return out;
}
