/* The roots of a system: the z at which lag / z + current + lead z is singular. */
#ifndef DK_SOLVE_ROOTS_H
#define DK_SOLVE_ROOTS_H

#include "solve/solver.h"

/* An arbitrary z. */
#define DK_TEST_POINT (-0.9713067)

/* (real + imaginary i) / divisor, or infinity if rounding cannot tell it from that. */
dk_root_t dk_root_of(double real, double imaginary, double divisor);

void dk_sort_roots(dk_root_t *roots, size_t count);

/* Adds element (i, j) of the scaled lag, current and lead, times the three weights, to
 * origin[i * down + j * across]. */
void dk_add_characteristic(const dk_solver_t *solver, const double weights[3], double *origin,
                           size_t down, size_t across);

#endif
