#include "linalg/powers.h"

#include <math.h>

enum {
    MOST_STEIN_DOUBLINGS = 52,
    MOST_SQUARINGS = 31,
    /* After these many squarings, and every few more, a large power is tried for low rank. */
    FIRST_DEFLATION = 7,
    DEFLATION_INTERVAL = 2,
    LARGE_POWER = 32,
    ROWS_PER_RANK = 6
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

/* Relative to the largest element: what is left below this once a rank is taken out is rounding. */
#define RANK_NOISE 1e-14

/* A matrix, and room for its square. */
typedef struct power {
    dk_rows_t value, spare;
} power_t;

size_t dk_powers_work(size_t left, size_t right)
{
    return 3 * left * dk_padded(left) + (2 * right + left) * dk_padded(right);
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

/* The largest magnitude, and where it is. */
static double find_largest(dk_rows_t a, size_t *row, size_t *column)
{
    double largest = 0;
    for (size_t i = 0; i < a.count; i++) {
        const double size = dk_rows_tidy(dk_some_rows(a, i, 1));
        *row = size > largest ? i : *row;
        largest = size > largest ? size : largest;
    }
    *column = 0;
    while (*column + 1 < a.columns && fabs(dk_row(a, *row)[*column]) < largest) {
        ++*column;
    }
    return largest;
}

/* In a high power only the few roots near the largest are left. If elimination with complete
 * pivoting writes it as a product l r of low rank, then the small r l has the same roots but 0. */
static void deflate(power_t *power, double noise, double *work)
{
    const size_t n = power->value.count;
    double *room = power->spare.at;
    const dk_rows_t rest = dk_rows_take_copy(&room, power->value);
    const dk_rows_t l = dk_rows_take_zero(&work, n, n / ROWS_PER_RANK);
    const dk_rows_t r = dk_rows_take_zero(&work, l.columns, n);
    size_t rank = 0;
    size_t row = 0;
    size_t column = 0;
    for (; find_largest(rest, &row, &column) > noise; rank++) {
        if (rank == r.count) {
            return;
        }
        dk_row_add(n, 1 / dk_row(rest, row)[column], dk_row(rest, row), dk_row(r, rank));
        for (size_t i = 0; i < n; i++) {
            dk_row(l, i)[rank] = dk_row(rest, i)[column];
            dk_row_add(n, -dk_row(l, i)[rank], dk_row(r, rank), dk_row(rest, i));
        }
    }
    /* A power that has vanished keeps its size, since an empty one would pass every bound. */
    if (rank > 0) {
        power->value = (dk_rows_t){power->value.at, rank, rank, dk_padded(rank)};
        power->spare = (dk_rows_t){power->spare.at, rank, rank, dk_padded(rank)};
        dk_rows_multiply(power->value, r, l);
    }
}

/* For any power p of an n x n matrix, |trace p| / n <= the radius of p <= n max |p(i, j)|. */
dk_radius_t dk_bound_radius(dk_rows_t a, double low, double high, double *work)
{

    power_t power = first_power(a, &work);
    scale(power.value, 1 / high);
    double under_high = 1 - RADIUS_MARGIN;
    double under_low = low / high * (1 - RADIUS_MARGIN);
    double over_low = low / high * (1 + RADIUS_MARGIN);
    for (int step = 0; step < MOST_SQUARINGS; step++) {
        const double n = (double)power.value.count;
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
        if (step >= FIRST_DEFLATION && (step - FIRST_DEFLATION) % DEFLATION_INTERVAL == 0 &&
            n >= LARGE_POWER && RANK_NOISE * largest < TRACE_NOISE * under_low) {
            deflate(&power, RANK_NOISE * largest, work);
        }
        square(&power);
        under_high *= under_high;
        under_low *= under_low;
        over_low *= over_low;
    }
    return DK_RADIUS_UNPROVEN;
}
