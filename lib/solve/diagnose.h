/* Saying why a system has no unique solution. Each function returns the status for its case, and
 * does no work when the log is NULL. They spoil the solver's workspace. */
#ifndef DK_SOLVE_DIAGNOSE_H
#define DK_SOLVE_DIAGNOSE_H

#include "solve/solver.h"

size_t dk_diagnose_work(const dk_solver_t *solver);

dsge_status_t dk_explain_singular(const dk_solver_t *solver, dsge_log_t *log);

/* The count of unstable roots is not that of the forwards. */
dsge_status_t dk_explain_count(const dk_solver_t *solver, dsge_log_t *log);

/* `z` holds the ordered Schur vectors, and `work` is free room after them. */
dsge_status_t dk_explain_rank(const dk_solver_t *solver, const double *z, double *work,
                              dsge_log_t *log);

#endif
