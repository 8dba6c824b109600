/* The solution by the generalized Schur form, which is the judge of determinacy. */
#ifndef DK_SOLVE_SCHUR_H
#define DK_SOLVE_SCHUR_H

#include "solve/solver.h"

/* A scaled system is singular if a disturbance of size 1 moves its variables by more than this. */
#define DK_SINGULAR_RESPONSE 1e11

size_t dk_schur_work(const dk_solver_t *solver);

/* Stores the roots, and the rule and has_unit_root if there is a unique solution. */
dsge_status_t dk_solve_by_schur(dk_solver_t *solver, dsge_log_t *log);

#endif
