#include "linalg/powers.h"

#include <math.h>

enum {
    MOST_STEIN_DOUBLINGS = 52,
    MOST_SQUARINGS = 31
};

/* What is left of the sum is of the order of the square of this. */
#define NEGLIGIBLE_TERM 1e-8

/* One power may grow while the other shrinks. Past this, size is moved from one to the other. */
#define LOPSIDED 1e20

/* A root is placed only if it is this far from a bound, relatively. */
#define RADIUS_MARGIN 1e-9

/* Squaring a power with larger elements moves its roots too far by rounding to prove anything. */
#define LARGEST_POWER 1e5

/* The share of a power's size that rounding may have put into its trace. */
#define TRACE_NOISE 1e-8

/* A matrix, and room for its square. */
typedef struct power {
    dk_rows_t value, spare;
} power_t;

size_t dk_powers_work(size_t left, size_t right)
{
    return 2 * left * dk_padded(left) + (2 * right + left) * dk_padded(right);
}

static power_t first_power(dk_rows_t a, double **work)
{
    const dk_rows_t value = dk_rows_take_copy(work, a);
    return (power_t){value, dk_rows_take(work, a.count, a.count)};
}

static void square(power_t *power)
{
    dk_rows_multiply(power->spare, power->value, power->value);
    *power = (power_t){power->spare, power->value};
}

static void scale(dk_rows_t a, double factor)
{
    for (size_t i = 0; i < a.count * a.stride; i++) {
        a.at[i] *= factor;
    }
}

/* Smith (1968): step k adds the terms 2^k to 2^(k+1) - 1 of the sum of left^j q right^j. */
bool dk_stein(dk_rows_t x, dk_rows_t left, dk_rows_t right, double *work)
{
    power_t l = first_power(left, &work);
    power_t r = first_power(right, &work);
    const dk_rows_t half = dk_rows_take(&work, x.count, x.columns);
    for (int step = 0; step < MOST_STEIN_DOUBLINGS; step++) {
        const double left_size = dk_rows_tidy(l.value);
        const double right_size = dk_rows_tidy(r.value);
        const double size = left_size * right_size * (double)(x.count + x.columns);
        if (!isfinite(size)) {
            return false;
        }
        dk_rows_multiply(half, l.value, x);
        dk_rows_multiply_add(x, half, r.value);
        if (size <= NEGLIGIBLE_TERM) {
            return true;
        }
        if (left_size > LOPSIDED || right_size > LOPSIDED) {
            const double shift = sqrt(left_size) / sqrt(right_size);
            scale(l.value, 1 / shift);
            scale(r.value, shift);
        }
        square(&l);
        square(&r);
    }
    return false;
}

static double trace(dk_rows_t a)
{
    double sum = 0;
    for (size_t i = 0; i < a.count; i++) {
        sum += dk_row(a, i)[i];
    }
    return sum;
}

/* For any power p of an n x n matrix, |trace p| / n <= the radius of p <= n max |p(i, j)|. */
dk_radius_t dk_bound_radius(dk_rows_t a, double low, double high, double *work)
{
    const double n = (double)a.count;
    power_t power = first_power(a, &work);
    scale(power.value, 1 / high);
    double under_high = 1 - RADIUS_MARGIN;
    double under_low = low / high * (1 - RADIUS_MARGIN);
    double over_low = low / high * (1 + RADIUS_MARGIN);
    for (int step = 0; step < MOST_SQUARINGS; step++) {
        const double largest = dk_rows_tidy(power.value);
        if (largest > LARGEST_POWER) {
            break;
        }
        const double at_most = n * (largest + DK_VANISHED / TRACE_NOISE);
        if (at_most < under_low) {
            return DK_RADIUS_BELOW;
        }
        if (at_most < under_high &&
            fabs(trace(power.value)) > n * (over_low + TRACE_NOISE * at_most)) {
            return DK_RADIUS_BETWEEN;
        }
        square(&power);
        under_high *= under_high;
        under_low *= under_low;
        over_low *= over_low;
    }
    return DK_RADIUS_UNPROVEN;
}
