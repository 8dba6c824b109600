#include "posterior/autocovariance.h"

#include <math.h>
#include <string.h>

#include "base/statistics.h"

dk_fourier_t dk_fourier_new(dk_pool_t *pool, size_t length)
{
    dk_fourier_t f = {.length = length, .size = 2};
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

/* Decimation in frequency, which leaves the spectrum in bit-reversed order. */
static void to_spectrum(const dk_fourier_t *f)
{
    for (size_t half = f->size / 2; half > 0; half /= 2) {
        const double *cosines = f->cosines + half;
        const double *sines = f->sines + half;
        for (size_t start = 0; start < f->size; start += 2 * half) {
            double *re = f->real + start;
            double *im = f->imaginary + start;
            for (size_t k = 0; k < half; k++) {
                const double x = re[k] - re[k + half];
                const double y = im[k] - im[k + half];
                re[k] += re[k + half];
                im[k] += im[k + half];
                re[k + half] = x * cosines[k] + y * sines[k];
                im[k + half] = y * cosines[k] - x * sines[k];
            }
        }
    }
}

/* Decimation in time takes that order, so nothing is ever permuted. Not divided by the size. */
static void from_spectrum(const dk_fourier_t *f)
{
    for (size_t half = 1; half < f->size; half *= 2) {
        for (size_t start = 0; start < f->size; start += 2 * half) {
            for (size_t low = start, high = start + half; low < start + half; low++, high++) {
                const double cosine = f->cosines[high - start];
                const double sine = f->sines[high - start];
                const double x = f->real[high] * cosine - f->imaginary[high] * sine;
                const double y = f->imaginary[high] * cosine + f->real[high] * sine;
                f->real[high] = f->real[low] - x;
                f->imaginary[high] = f->imaginary[low] - y;
                f->real[low] += x;
                f->imaginary[low] += y;
            }
        }
    }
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
        to_spectrum(f);
        for (size_t k = 0; k < f->size; k++) {
            f->power[k] += f->real[k] * f->real[k] + f->imaginary[k] * f->imaginary[k];
        }
    }
    const double divisor = (double)f->size * (double)f->length * (double)count;
    for (size_t k = 0; k < f->size; k++) {
        f->real[k] = f->power[k] / divisor;
        f->imaginary[k] = 0;
    }
    from_spectrum(f);
    return f->real;
}
