/* The shortest x with a' x = b, where some equations may follow from those before them. */
#ifndef DK_FORECAST_SHORTEST_H
#define DK_FORECAST_SHORTEST_H

#include "base/memory.h"

typedef struct dk_shortest {
    size_t unknowns, equations, rank;
    double *a; /* unknowns x equations, for the caller to fill */
    bool *is_independent;
    double *weights;
} dk_shortest_t;

void dk_shortest_allocate(dk_shortest_t *system, size_t unknowns, size_t equations,
                          dk_pool_t *pool);

/* Takes the next equation, of which `done` came before. It is left out if it adds no more than
 * `negligible` to those. */
void dk_shortest_add(dk_shortest_t *system, size_t done, double negligible);

/* Meets the independent equations. */
void dk_shortest_solve(const dk_shortest_t *system, const double *b, double *x);

#endif
