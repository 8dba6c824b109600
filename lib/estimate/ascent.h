/* Quasi-Newton ascent within bounds, by NLopt's SLSQP in units of the parameters' scales. */
#ifndef DK_ESTIMATE_ASCENT_H
#define DK_ESTIMATE_ASCENT_H

#include "estimate/surface.h"

/* The best point that a search has seen, and when it is to stop. */
typedef struct dk_position {
    double *point;
    double value;
    double tolerance;
    size_t max_evaluations; /* of the surface, in all */
} dk_position_t;

/* The function to climb. It may move `point` before it evaluates there. */
typedef double (*dk_height_fn)(void *context, double *point, double *gradient);

/* Moves `position` uphill on `height`, leaving the parameter `held` (or DK_NONE) to it. A failure
 * goes to the surface. */
void dk_ascend(dk_surface_t *surface, dk_position_t *position, dk_height_fn height, void *context,
               size_t held);

/* Whether the search must end. */
bool dk_is_spent(const dk_surface_t *surface, const dk_position_t *position);

#endif
