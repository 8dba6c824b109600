/* The map between a bounded parameter and the whole real line: a logit between two bounds, a
 * logarithm beside one, and the identity without any. */
#ifndef DK_ESTIMATE_TRANSFORM_H
#define DK_ESTIMATE_TRANSFORM_H

/* A point x(u). A log density f(x) becomes f + log_jacobian in u, and its derivative becomes
 * f' * slope + log_jacobian_slope. */
typedef struct dk_bounded {
    double value;
    double slope;        /* dx/du, which is never negative */
    double log_jacobian; /* its logarithm */
    double log_jacobian_slope;
} dk_bounded_t;

dk_bounded_t dk_to_bounded(double unbounded, double lower, double upper);

/* Infinite at a bound. */
double dk_to_unbounded(double value, double lower, double upper);

#endif
