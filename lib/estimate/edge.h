/* Climbing along the edge of the region in which the function has values. */
#ifndef DK_ESTIMATE_EDGE_H
#define DK_ESTIMATE_EDGE_H

#include "estimate/ascent.h"

/* From a point at which parameter `pivot` is stopped on `side` (see dk_surface_edge), climbs in
 * the other parameters while the pivot follows the edge. */
void dk_follow_edge(dk_surface_t *surface, dk_position_t *position, size_t pivot, int side);

#endif
