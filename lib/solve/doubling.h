/* The quick way to a solution, for systems that are well inside the region of determinacy. */
#ifndef DK_SOLVE_DOUBLING_H
#define DK_SOLVE_DOUBLING_H

#include "solve/solver.h"

size_t dk_doubling_work(const dk_solver_t *solver);

/* True if it stored the rule and has_unit_root, having shown that the Schur form would find the
 * same. False says nothing about the system. */
bool dk_solve_by_doubling(dk_solver_t *solver);

#endif
