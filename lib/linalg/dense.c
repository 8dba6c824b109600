/* Operations that pass over a vector or matrix once. */
#include "linalg/dense.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* Independent partial results, which the compiler can keep in vector registers. */
enum {
    WAYS = 4
};

bool dk_all_finite(const double *values, size_t count)
{
    /* Adding one to an exponent of all ones carries into the sign bit. */
    const uint64_t exponent = UINT64_C(0x7FF) << 52;
    uint64_t carries = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, values + i, sizeof bits);
        carries |= (bits & exponent) + (UINT64_C(1) << 52);
    }
    return carries >> 63 == 0;
}

double dk_max_abs(const double *values, size_t count)
{
    double largest[WAYS] = {0};
    double sums[WAYS] = {0};
    size_t i = 0;
    for (; i + WAYS <= count; i += WAYS) {
        for (size_t way = 0; way < WAYS; way++) {
            const double size = fabs(values[i + way]);
            largest[way] = largest[way] > size ? largest[way] : size;
            sums[way] += size;
        }
    }
    for (; i < count; i++) {
        const double size = fabs(values[i]);
        largest[0] = largest[0] > size ? largest[0] : size;
        sums[0] += size;
    }
    for (size_t way = 1; way < WAYS; way++) {
        largest[0] = largest[0] > largest[way] ? largest[0] : largest[way];
        sums[0] += sums[way];
    }
    return isnan(sums[0]) ? sums[0] : largest[0];
}

double dk_dot(size_t n, const double *x, const double *y)
{
    double sums[WAYS] = {0};
    size_t i = 0;
    for (; i + WAYS <= n; i += WAYS) {
        for (size_t way = 0; way < WAYS; way++) {
            sums[way] += x[i + way] * y[i + way];
        }
    }
    for (; i < n; i++) {
        sums[0] += x[i] * y[i];
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

void dk_copy(size_t m, size_t n, const double *from, size_t ld_from, double *to, size_t ld_to)
{
    for (size_t j = 0; j < n && m > 0; j++) {
        memcpy(to + j * ld_to, from + j * ld_from, m * sizeof *to);
    }
}

void dk_transpose(size_t m, size_t n, const double *from, size_t ld_from, double *to, size_t ld_to)
{
    size_t j = 0;
    for (; j + WAYS <= n; j += WAYS) {
        for (size_t i = 0; i < m; i++) {
            for (size_t way = 0; way < WAYS; way++) {
                to[j + way + i * ld_to] = from[i + (j + way) * ld_from];
            }
        }
    }
    for (; j < n; j++) {
        for (size_t i = 0; i < m; i++) {
            to[j + i * ld_to] = from[i + j * ld_from];
        }
    }
}

void dk_set_identity(size_t n, double *a)
{
    for (size_t i = 0; i < n * n; i++) {
        a[i] = 0;
    }
    for (size_t i = 0; i < n; i++) {
        a[i + i * n] = 1;
    }
}

void dk_symmetrize(size_t n, double *a)
{
    for (size_t j = 0; j < n; j++) {
        for (size_t i = j + 1; i < n; i++) {
            a[i + j * n] = a[j + i * n] = 0.5 * a[i + j * n] + 0.5 * a[j + i * n];
        }
    }
}
