/* What the second derivatives at a maximum say about its precision. */
#ifndef DK_ESTIMATE_CURVATURE_H
#define DK_ESTIMATE_CURVATURE_H

#include "estimate/problem.h"
#include <dsgekit/options.h>

/* Matrices are dimension x dimension. */
typedef struct dk_curvature {
    double *gradient;
    double *hessian; /* NaN for a parameter that cannot be moved either way */
    int *at_bound;   /* -1 at the lower bound, 1 at the upper; -2 and 2 at the edge of the values */
    bool *unidentified; /* has a part in a direction along which the function does not fall */

    /* The inverse of minus the Hessian, with the parameters at a bound held there. NaN for those,
     * and for the unidentified ones. */
    double *covariance;

    /* Finite and positive definite whatever the Hessian; `covariance` if all is well. */
    double *proposal;

    /* The Laplace approximation: the logarithm of the integral of exp(function), less the value at
     * the point. NaN if a parameter is at a bound or unidentified. */
    double log_volume;

    /* What a Newton step from the point promises: next to nothing at a maximum. */
    double remaining_gain;
} dk_curvature_t;

/* Warns of parameters at a bound or not identified, by name. `spreads` are the widths to propose
 * where the function is flat, and may be NULL. `options` are for progress. Arrays are in `pool`. */
dsge_status_t dk_curvature_at(dk_curvature_t *out, dk_pool_t *pool, const dk_problem_t *problem,
                              const double *point, const double *spreads,
                              const dsge_options_t *options, dsge_log_t *log);

#endif
