/* Doubling (Smith 1968): step k adds the terms 2^k to 2^(k+1) - 1 of the sum of a^j q a'^j. */
#include "linalg/lyapunov.h"

#include "linalg/dense.h"
#include <math.h>
#include <string.h>

/* Enough for a root of modulus 1 - 1e-11. Nearer the circle, rounding decides whether powers decay.
 */
enum {
    MOST_DOUBLINGS = 42
};

/* What is left of the sum is of the order of the square of this. */
#define NEGLIGIBLE_POWER 1e-8

/* Smaller elements of a power become zero, so that products never reach the slow subnormals. */
#define VANISHED 1e-100

size_t dk_lyapunov_work(size_t n)
{
    return 2 * n * n + 3 * n;
}

static void flush_vanished(size_t count, double *values)
{
    for (size_t i = 0; i < count; i++) {
        values[i] = fabs(values[i]) < VANISHED ? 0 : values[i];
    }
}

/* Small as it stands, which proves stability, and small in the units that x gives each row. */
static bool is_negligible(size_t n, const double *power, const double *x, double *work)
{
    double *units = work;
    double *plain = work + n;
    double *scaled = work + 2 * n;
    for (size_t i = 0; i < n; i++) {
        if (!(fabs(power[i + i * n]) <= NEGLIGIBLE_POWER)) {
            return false;
        }
    }
    for (size_t i = 0; i < n; i++) {
        units[i] = sqrt(fabs(x[i + i * n]));
        plain[i] = scaled[i] = 0;
    }
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++) {
            plain[i] += fabs(power[i + j * n]);
            scaled[i] += fabs(power[i + j * n]) * units[j];
        }
    }
    for (size_t i = 0; i < n; i++) {
        if (!(plain[i] <= NEGLIGIBLE_POWER && scaled[i] <= NEGLIGIBLE_POWER * units[i])) {
            return false;
        }
    }
    return true;
}

dsge_status_t dk_lyapunov(size_t n, const double *a, double *x, double *work, dsge_log_t *log)
{
    if (!dk_all_finite(a, n * n) || !dk_all_finite(x, n * n)) {
        return DK_FAIL(log, DSGE_NOT_FINITE, "a Lyapunov equation holds NaN or infinity");
    }
    if (n == 0) {
        return DSGE_OK;
    }
    double *power = work;
    double *product = work + n * n;
    memcpy(power, a, n * n * sizeof *a);
    for (int step = 0; step < MOST_DOUBLINGS && dk_all_finite(power, n * n); step++) {
        flush_vanished(n * n, power);
        const bool overflowed = !dk_all_finite(x, n * n);
        if (overflowed && dk_max_abs(power, n * n) <= NEGLIGIBLE_POWER) {
            return DK_FAIL(log, DSGE_NOT_FINITE, "the unconditional covariance overflows");
        }
        if (!overflowed) {
            if (is_negligible(n, power, x, work + 2 * n * n)) {
                dk_symmetrize(n, x);
                return DSGE_OK;
            }
            dk_gemm(DK_AS_IS, DK_AS_IS, n, n, n, 1, power, n, x, n, 0, product, n);
            dk_gemm(DK_AS_IS, DK_TRANSPOSED, n, n, n, 1, product, n, power, n, 1, x, n);
        }
        dk_gemm(DK_AS_IS, DK_AS_IS, n, n, n, 1, power, n, power, n, 0, product, n);
        double *squared = product;
        product = power;
        power = squared;
    }
    return DK_FAIL(
        log, DSGE_NONSTATIONARY,
        "there is no unconditional covariance: a root lies on or outside the unit circle");
}
