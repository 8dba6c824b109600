/* The second-order model of a function at a point, in units of the parameters' scales. */
#ifndef DK_ESTIMATE_QUADRATIC_H
#define DK_ESTIMATE_QUADRATIC_H

#include "estimate/surface.h"

typedef struct dk_quadratic {
    double *gradient; /* in the parameters' own units */
    double *hessian;
    int *edge; /* by parameter, as dk_surface_edge gives it */

    /* The parameters that are not held, and the eigensystem of minus the Hessian in them: a
     * positive curvature is a fall. They ascend. */
    size_t free_count;
    size_t *free;
    double *curvatures, *directions;

    double *work;
} dk_quadratic_t;

/* Check the pool afterwards. */
dk_quadratic_t dk_quadratic_new(dk_pool_t *pool, size_t dimension);

/* Measures the scales and fits the model. It holds the parameters that are at an edge, and those at
 * a bound. False if there is no gradient at the point, or if the surface has stopped. */
bool dk_quadratic_fit(dk_quadratic_t *quadratic, dk_surface_t *surface, const double *point,
                      double value);

/* The Newton step in the parameters' own units, taking every curvature as a fall, and the gain that
 * it promises. `step` may be NULL. */
double dk_quadratic_step(const dk_quadratic_t *quadratic, const dk_surface_t *surface,
                         double *step);

#endif
