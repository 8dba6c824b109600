#include "posterior/autocovariance.h"

#include <math.h>
#include <string.h>

#include "base/statistics.h"

enum {
    SMALLEST = 4
};

dk_fourier_t dk_fourier_new(dk_pool_t *pool, size_t length)
{
    dk_fourier_t f = {.length = length, .size = SMALLEST};
    while (f.size < 2 * length) {
        f.size *= 2;
    }
    double **const arrays[] = {&f.cosines, &f.sines, &f.real, &f.imaginary, &f.power};
    for (size_t i = 0; i < DK_COUNT(arrays); i++) {
        *arrays[i] = DK_NEW(pool, double, f.size);
    }
    for (size_t half = 1; half < f.size && !pool->failed; half *= 2) {
        for (size_t k = 0; k < half; k++) {
            f.cosines[half + k] = cos(DK_PI * (double)k / (double)half);
            f.sines[half + k] = sin(DK_PI * (double)k / (double)half);
        }
    }
    return f;
}

/* x, y = x + y, (x - y) / w, for complex arrays and the twiddles w. */
static void split_pairs(size_t count, const dk_fourier_t *f, double *restrict x_re,
                        double *restrict x_im, double *restrict y_re, double *restrict y_im)
{
    const double *cosines = f->cosines + count;
    const double *sines = f->sines + count;
    for (size_t k = 0; k < count; k++) {
        const double re = x_re[k] - y_re[k];
        const double im = x_im[k] - y_im[k];
        x_re[k] += y_re[k];
        x_im[k] += y_im[k];
        y_re[k] = re * cosines[k] + im * sines[k];
        y_im[k] = im * cosines[k] - re * sines[k];
    }
}

/* Undoes split_pairs, but for a factor of two. */
static void join_pairs(size_t count, const dk_fourier_t *f, double *restrict x_re,
                       double *restrict x_im, double *restrict y_re, double *restrict y_im)
{
    for (size_t k = 0; k < count; k++) {
        const double re = y_re[k] * f->cosines[count + k] - y_im[k] * f->sines[count + k];
        const double im = y_im[k] * f->cosines[count + k] + y_re[k] * f->sines[count + k];
        y_re[k] = x_re[k] - re;
        y_im[k] = x_im[k] - im;
        x_re[k] += re;
        x_im[k] += im;
    }
}

/* Decimation in frequency, which leaves the spectrum in bit-reversed order. It goes depth first
 * to stay in the cache, and the last two levels need no multiplications. */
static void to_spectrum(const dk_fourier_t *f, double *re, double *im, size_t size)
{
    if (size > SMALLEST) {
        const size_t half = size / 2;
        split_pairs(half, f, re, im, re + half, im + half);
        to_spectrum(f, re, im, half);
        to_spectrum(f, re + half, im + half, half);
        return;
    }
    const double a[] = {re[0] + re[2], re[1] + re[3], re[0] - re[2], im[1] - im[3]};
    const double b[] = {im[0] + im[2], im[1] + im[3], im[0] - im[2], re[3] - re[1]};
    for (size_t k = 0; k < SMALLEST; k += 2) {
        re[k] = a[k] + a[k + 1];
        re[k + 1] = a[k] - a[k + 1];
        im[k] = b[k] + b[k + 1];
        im[k + 1] = b[k] - b[k + 1];
    }
}

/* Decimation in time takes that order, so nothing is ever permuted. Not divided by the size. */
static void from_spectrum(const dk_fourier_t *f, double *re, double *im, size_t size)
{
    const size_t half = size / 2;
    if (half > 1) {
        from_spectrum(f, re, im, half);
        from_spectrum(f, re + half, im + half, half);
    }
    join_pairs(half, f, re, im, re + half, im + half);
}

static void load(const dk_fourier_t *f, double *part, const double *series, double mean)
{
    for (size_t t = 0; t < f->length; t++) {
        part[t] = series[t] - mean;
    }
    memset(part + f->length, 0, (f->size - f->length) * sizeof *part);
}

/* Two series go in as one complex one: the real part of its autocovariance is the sum of theirs. */
const double *dk_mean_autocovariance(const dk_fourier_t *fourier, const double *series,
                                     const double *means, size_t count)
{
    const dk_fourier_t *f = fourier;
    memset(f->power, 0, f->size * sizeof(double));
    for (size_t s = 0; s < count; s += 2) {
        load(f, f->real, series + s * f->length, means[s]);
        load(f, f->imaginary, series + (s + 1) * f->length, means[s + 1]);
        to_spectrum(f, f->real, f->imaginary, f->size);
        for (size_t k = 0; k < f->size; k++) {
            f->power[k] += f->real[k] * f->real[k] + f->imaginary[k] * f->imaginary[k];
        }
    }
    const double divisor = (double)f->size * (double)f->length * (double)count;
    for (size_t k = 0; k < f->size; k++) {
        f->real[k] = f->power[k] / divisor;
        f->imaginary[k] = 0;
    }
    from_spectrum(f, f->real, f->imaginary, f->size);
    return f->real;
}
