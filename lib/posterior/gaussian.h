/* Running moments of points, and the normal distributions fitted to them. */
#ifndef DK_POSTERIOR_GAUSSIAN_H
#define DK_POSTERIOR_GAUSSIAN_H

#include "base/memory.h"
#include "base/random.h"

typedef struct dk_moments {
    size_t dimension, count;
    double *mean;
    double *scatter; /* the lower triangle of the sum of outer products about the mean */
    double *work;
} dk_moments_t;

dk_moments_t dk_moments_new(dk_pool_t *pool, size_t dimension);
void dk_moments_clear(dk_moments_t *moments);
void dk_moments_add(dk_moments_t *moments, const double *point);
void dk_moments_merge(dk_moments_t *moments, const dk_moments_t *other);

/* Both triangles. NaN with fewer than two points. */
void dk_moments_covariance(const dk_moments_t *moments, double *covariance);

typedef struct dk_gaussian {
    size_t dimension;
    double *mean;
    double *factor; /* lower triangular; the covariance is factor factor' */
} dk_gaussian_t;

dk_gaussian_t dk_gaussian_new(dk_pool_t *pool, size_t dimension);

/* Where the points span too few dimensions, their variances are raised until they span all. False
 * if one of their coordinates does not vary. */
bool dk_gaussian_fit(dk_gaussian_t *gaussian, const dk_moments_t *moments);

/* The squared Mahalanobis distance from the mean. `work` has one value a dimension, as below. */
double dk_gaussian_distance(const dk_gaussian_t *gaussian, const double *point, double *work);

/* The logarithm of the factor's determinant. */
double dk_gaussian_log_scale(const dk_gaussian_t *gaussian);

/* Adds scale * factor * z to `point` for a standard normal z, which is left in `work`. */
void dk_gaussian_perturb(const dk_gaussian_t *gaussian, double scale, dk_random_t *random,
                         double *point, double *work);

/* log(exp(a) + exp(b)), where either may be minus infinity. */
double dk_log_add(double a, double b);

#endif
