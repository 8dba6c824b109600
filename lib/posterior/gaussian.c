#include "posterior/gaussian.h"

#include <math.h>
#include <string.h>

#include "linalg/dense.h"

dk_moments_t dk_moments_new(dk_pool_t *pool, size_t dimension)
{
    return (dk_moments_t){
        .dimension = dimension,
        .mean = DK_NEW(pool, double, dimension),
        .scatter = dk_pool_matrix(pool, dimension, dimension),
        .work = DK_NEW(pool, double, dimension),
    };
}

void dk_moments_clear(dk_moments_t *moments)
{
    const size_t n = moments->dimension;
    moments->count = 0;
    memset(moments->mean, 0, n * sizeof(double));
    memset(moments->scatter, 0, n * n * sizeof(double));
}

/* Takes in `count` copies of a point (Chan, Golub and LeVeque's pairwise update). */
static void add_copies(dk_moments_t *moments, const double *point, size_t count)
{
    const size_t n = moments->dimension;
    const double share = (double)count / (double)(moments->count + count);
    const double weight = share * (double)moments->count;
    double *restrict gap = moments->work;
    for (size_t i = 0; i < n; i++) {
        gap[i] = point[i] - moments->mean[i];
        moments->mean[i] += share * gap[i];
    }
    for (size_t j = 0; j < n; j++) {
        double *restrict column = moments->scatter + j * n;
        const double factor = weight * gap[j];
        for (size_t i = j; i < n; i++) {
            column[i] += factor * gap[i];
        }
    }
    moments->count += count;
}

void dk_moments_add(dk_moments_t *moments, const double *point)
{
    add_copies(moments, point, 1);
}

void dk_moments_merge(dk_moments_t *moments, const dk_moments_t *other)
{
    if (other->count > 0) {
        add_copies(moments, other->mean, other->count);
        for (size_t i = 0; i < moments->dimension * moments->dimension; i++) {
            moments->scatter[i] += other->scatter[i];
        }
    }
}

void dk_moments_covariance(const dk_moments_t *moments, double *covariance)
{
    const size_t n = moments->dimension;
    const double divisor = moments->count > 1 ? (double)(moments->count - 1) : NAN;
    for (size_t j = 0; j < n; j++) {
        for (size_t i = j; i < n; i++) {
            covariance[i + j * n] = covariance[j + i * n] = moments->scatter[i + j * n] / divisor;
        }
    }
}

dk_gaussian_t dk_gaussian_new(dk_pool_t *pool, size_t dimension)
{
    return (dk_gaussian_t){dimension, DK_NEW(pool, double, dimension),
                           dk_pool_matrix(pool, dimension, dimension)};
}

bool dk_gaussian_fit(dk_gaussian_t *gaussian, const dk_moments_t *moments)
{
    static const double inflations[] = {0, 1e-9, 1e-6, 1e-3, 1};
    const size_t n = gaussian->dimension;
    memcpy(gaussian->mean, moments->mean, n * sizeof(double));
    const size_t first = moments->count > n ? 0 : DK_COUNT(inflations) - 1;
    for (size_t attempt = first; attempt < DK_COUNT(inflations); attempt++) {
        dk_moments_covariance(moments, gaussian->factor);
        for (size_t i = 0; i < n; i++) {
            gaussian->factor[i + i * n] *= 1 + inflations[attempt];
        }
        if (dk_cholesky(n, gaussian->factor, n)) {
            return true;
        }
    }
    return false;
}

double dk_gaussian_distance(const dk_gaussian_t *gaussian, const double *point, double *work)
{
    const size_t n = gaussian->dimension;
    for (size_t i = 0; i < n; i++) {
        work[i] = point[i] - gaussian->mean[i];
    }
    dk_lower_solve(DK_AS_IS, n, 1, gaussian->factor, n, work, n);
    return dk_dot(n, work, work);
}

double dk_gaussian_log_scale(const dk_gaussian_t *gaussian)
{
    double sum = 0;
    for (size_t i = 0; i < gaussian->dimension; i++) {
        sum += log(gaussian->factor[i + i * gaussian->dimension]);
    }
    return sum;
}

void dk_gaussian_perturb(const dk_gaussian_t *gaussian, double scale, dk_random_t *random,
                         double *point, double *work)
{
    const size_t n = gaussian->dimension;
    for (size_t i = 0; i < n; i++) {
        work[i] = dk_random_normal(random);
    }
    dk_gemv(DK_AS_IS, n, n, scale, gaussian->factor, n, work, 1, point);
}

double dk_log_add(double a, double b)
{
    const double larger = a > b ? a : b;
    return larger == -INFINITY ? larger : larger + log1p(exp(-fabs(a - b)));
}
