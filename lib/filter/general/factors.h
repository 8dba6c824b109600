/* Square roots of covariance matrices. A factor has a row for each independent source of variance
 * and a column for each variable, so that the covariance is factor' factor. */
#ifndef DK_FILTER_GENERAL_FACTORS_H
#define DK_FILTER_GENERAL_FACTORS_H

#include <stddef.h>

/* The Euclidean length, safe from overflow and underflow. */
double dk_length(size_t n, const double *x);

/* Makes the Householder reflection that takes x to a multiple of the first axis. The multiple
 * replaces x[0] and the reflection's direction the rest. Returns its weight. */
double dk_reflection(size_t n, double *x);
void dk_reflect(size_t n, const double *reflection, double weight, double *x);

/* Factors a semidefinite `covariance` (n x n), which it spoils. Returns the number of rows of
 * `factor`, which needs room for n x n. `sizes` are those of the terms that each variance was
 * summed from, or NULL for the variances themselves. `work` holds n. */
size_t dk_factor_covariance(size_t n, double *covariance, const double *sizes, double *factor,
                            double *work);

/* Repacks a factor (rows x columns) to one with no more rows than columns, and returns them. */
size_t dk_compress_factor(size_t rows, size_t columns, double *factor);

/* Replaces the columns of a (m x n) by the orthonormal ones of a * change, where `change` (n x n)
 * is upper triangular. Returns the logarithm of the volume that they spanned. */
double dk_orthonormalize(size_t m, size_t n, double *a, double *change);

#endif
