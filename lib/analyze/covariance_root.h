/* A square root of the solution of a Lyapunov equation. */
#ifndef DK_ANALYZE_COVARIANCE_ROOT_H
#define DK_ANALYZE_COVARIANCE_ROOT_H

#include "base/log.h"

/* z (states x rank). */
typedef struct dk_covariance_root {
    double *z;
    size_t rank;
} dk_covariance_root_t;

/* Finds z such that x = z z' solves x = a x a' + b b', for a stable `a` (n x n) whose states are
 * of about one size, and b (n x m). Where large states cancel in a variable, its standard deviation
 * keeps twice as many digits from z as it would from x. */
dsge_status_t dk_covariance_root(dk_covariance_root_t *out, dk_pool_t *pool, size_t n,
                                 const double *a, size_t m, const double *b, dsge_log_t *log);

#endif
