/* One local search, to a point that passes a second-order test. */
#ifndef DK_ESTIMATE_CLIMB_H
#define DK_ESTIMATE_CLIMB_H

#include "estimate/ascent.h"

/* Moves `position`, which has a value, to a local maximum. False if it stalls, runs out of
 * evaluations or fails; a failure goes to the surface. */
bool dk_climb(dk_surface_t *surface, dk_position_t *position);

#endif
