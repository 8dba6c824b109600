/* One block of equations, or the whole system as one block, given its expectations. With the guess
 * expectations(t) = x states(t) + rest, it becomes a set of linear equations in the variables of
 * period t, whose matrix is m = current + uses x. */
#ifndef DK_SOLVE_BLOCK_H
#define DK_SOLVE_BLOCK_H

#include "solve/solver.h"

/* The block's variables in terms of its own lagged states, of the rest of its expectations,
 * and of the rule's columns before its states. `own` and `ahead` lie side by side. */
typedef struct dk_block_rule {
    dk_rows_t own, ahead, outer;
    double smallest_pivot; /* of m; at 0 there is no rule */
} dk_block_rule_t;

/* Doubles of work for a guess, a rule and then any one of the functions below. */
size_t dk_block_work(const dk_solver_t *solver);

/* Adds m(i, j) to origin[i * down + j * across]. */
void dk_block_add_matrix(const dk_solver_t *solver, const dk_block_t *block, dk_rows_t x,
                         double *origin, ptrdiff_t down, ptrdiff_t across);

/* The rule takes its room from `*work`. `outer` needs the blocks before this one to be stored. */
dk_block_rule_t dk_block_solve(const dk_solver_t *solver, const dk_block_t *block, dk_rows_t x,
                               bool with_outer, double **work);

/* A copy of the rows of a part of a block's rule that belong to its states. */
dk_rows_t dk_state_rows(const dk_plan_t *plan, const dk_block_t *block, dk_rows_t part,
                        double **work);

/* The combinations of its rows that make up the expectations. Its padding must be zero. */
dk_rows_t dk_expectation_rows(const dk_solver_t *solver, const dk_block_t *block, dk_rows_t part,
                              double **work);

/* Those less x. For `own`, this is zero just if the guess solves the block. */
dk_rows_t dk_block_residual(const dk_solver_t *solver, const dk_block_t *block, dk_rows_t part,
                            dk_rows_t x, double **work);

/* Zeroes what may be rounding in an x that was found with no regard to blocks. Refinement then
 * restores the elements that are only small, and leaves the true zeros exact. */
void dk_drop_rounding(dk_rows_t x);

/* Improves x, from which `rule` came, by a step of Newton's method no larger than `limit`. Returns
 * the size of the step, and leaves x alone if that is larger. */
double dk_block_refine(const dk_solver_t *solver, const dk_block_t *block,
                       const dk_block_rule_t *rule, dk_rows_t x, double limit, double *work);

/* Writes the block's rows of the solver's three rules. */
void dk_block_store(dk_solver_t *solver, const dk_block_t *block, const dk_block_rule_t *rule);

/* The x of the stored solution. For the while it needs room for `own` too. */
dk_rows_t dk_stored_guess(const dk_solver_t *solver, const dk_block_t *block, double **work);

/* `own` and `ahead` at the stored solution. */
dsge_status_t dk_block_solve_again(dk_block_rule_t *rule, const dk_solver_t *solver,
                                   const dk_block_t *block, double **work, dsge_log_t *log);

#endif
