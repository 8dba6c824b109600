#include "analyze/hp_filter.h"

#include "linalg/dense.h"
#include <complex.h>
#include <math.h>

/* The cycle's gain is lambda |1 - L|^4 / (1 + lambda |1 - L|^4) (King and Rebelo 1993). That is the
 * gain of two sections |p| (1 - L)^2 / |1 - pL|^2 in a row, where (1 - p)^2 / p = i / sqrt(lambda).
 * A section is f(t) = p f(t-1) + input u(t), with the output |p| u(t) + Re(output f(t-1)). Unlike
 * the coefficients of a polynomial, this form stays accurate as p nears 1. */
typedef struct section {
    double complex pole, output;
    double input, direct;
} section_t;

static section_t section_for(double lambda)
{
    const double complex s = I / sqrt(lambda);
    const double complex gap = 2 / (1 + csqrt(1 + 4 / s)); /* 1 - p */
    const double complex pole = gap * gap / s;
    const double complex residue = gap * gap / (pole - conj(pole));
    const double input = sqrt(1 - creal(pole * conj(pole))); /* gives f a variance of 1 */
    return (section_t){pole, 2 * cabs(pole) * residue / input, input, cabs(pole)};
}

/* Fills the two columns that the section's state takes in a or c, and the shock's column of b or d,
 * from what that column was. */
static void route_shock(const section_t *section, size_t rows, const double *before, double *real,
                        double *imaginary, double *after)
{
    for (size_t i = 0; i < rows; i++) {
        real[i] = creal(section->output) * before[i];
        imaginary[i] = -cimag(section->output) * before[i];
        after[i] = section->direct * before[i];
    }
}

static dsge_status_t add_section(dk_process_t *process, dk_pool_t *pool, const section_t *section,
                                 dsge_log_t *log)
{
    const size_t old = process->states;
    const size_t n = old + 2 * process->shocks;
    const size_t rows = process->variables;
    double *a = dk_pool_matrix(pool, n, n);
    double *b = dk_pool_matrix(pool, n, process->shocks);
    double *c = dk_pool_matrix(pool, rows, n);
    double *d = dk_pool_matrix(pool, rows, process->shocks);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    dk_copy(old, old, process->a, old, a, n);
    dk_copy(rows, old, process->c, rows, c, rows);
    for (size_t k = 0; k < process->shocks; k++) {
        const size_t re = old + 2 * k;
        const size_t im = re + 1;
        route_shock(section, old, process->b + k * old, a + re * n, a + im * n, b + k * n);
        route_shock(section, rows, process->d + k * rows, c + re * rows, c + im * rows,
                    d + k * rows);
        a[re + re * n] = a[im + im * n] = creal(section->pole);
        a[im + re * n] = cimag(section->pole);
        a[re + im * n] = -cimag(section->pole);
        b[re + k * n] = section->input;
    }
    process->states = n;
    process->a = a;
    process->b = b;
    process->c = c;
    process->d = d;
    return DSGE_OK;
}

dsge_status_t dk_hp_filter_shocks(dk_process_t *process, dk_pool_t *pool, double lambda,
                                  dsge_log_t *log)
{
    const section_t section = section_for(lambda);
    DK_TRY(add_section(process, pool, &section, log));
    return add_section(process, pool, &section, log);
}

/* A row of the L D L' form of a matrix with five diagonals. */
typedef struct band_row {
    double pivot, first, second; /* of D, and L's first and second entries below the diagonal */
} band_row_t;

/* With K taking second differences, the cycle is K' (I / lambda + K K')^-1 K y. Unlike y less the
 * trend, that loses no digits to the level of y. Two rows of zeros pad each end of the arrays. */
static void factor_band(band_row_t *rows, size_t length, double lambda)
{
    for (size_t t = 2; t < length + 2; t++) {
        const band_row_t *one = &rows[t - 1];
        const band_row_t *two = &rows[t - 2];
        const double pivot = 6 + 1 / lambda - one->first * one->first * one->pivot -
                             two->second * two->second * two->pivot;
        rows[t] =
            (band_row_t){pivot, (-4 - one->first * one->second * one->pivot) / pivot, 1 / pivot};
    }
}

static void take_cycle(double *y, size_t periods, const band_row_t *rows, double *x)
{
    for (size_t t = 2; t < periods; t++) {
        x[t] = (y[t] - y[t - 1]) - (y[t - 1] - y[t - 2]) - rows[t - 1].first * x[t - 1] -
               rows[t - 2].second * x[t - 2];
    }
    for (size_t t = periods - 1; t >= 2; t--) {
        x[t] = x[t] / rows[t].pivot - rows[t].first * x[t + 1] - rows[t].second * x[t + 2];
    }
    for (size_t t = 0; t < periods; t++) {
        y[t] = x[t] - 2 * x[t + 1] + x[t + 2];
    }
}

dsge_status_t dk_hp_filter_sample(double *series, size_t periods, size_t count, dk_pool_t *pool,
                                  double lambda, dsge_log_t *log)
{
    band_row_t *rows = DK_NEW(pool, band_row_t, periods);
    double *work = DK_NEW(pool, double, periods + 2);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    factor_band(rows, periods - 2, lambda);
    for (size_t i = 0; i < count; i++) {
        take_cycle(series + i * periods, periods, rows, work);
    }
    return DSGE_OK;
}
