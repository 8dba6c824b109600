/* One block of equations, or the whole system as one block, given what its forwards are expected to
 * do. With the guess E forwards(t+1) = x states(t) + rest, it becomes a set of linear equations in
 * the variables of period t, whose matrix is m = current + lead x. */
#ifndef DK_SOLVE_BLOCK_H
#define DK_SOLVE_BLOCK_H

#include "solve/solver.h"

/* The block's variables in terms of its own lagged states, of the rest of its expected forwards,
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

/* Copies of the rows of a part of a block's rule that belong to its states, or to its forwards. */
dk_rows_t dk_state_rows(const dk_plan_t *plan, const dk_block_t *block, dk_rows_t part,
                        double **work);
dk_rows_t dk_forward_rows(const dk_plan_t *plan, const dk_block_t *block, dk_rows_t part,
                          double **work);

/* The forwards' rows of `part` less x. For `own`, it is zero just if the guess solves the block. */
dk_rows_t dk_block_residual(const dk_plan_t *plan, const dk_block_t *block, dk_rows_t part,
                            dk_rows_t x, double **work);

/* Zeroes what may be rounding in an x that was found with no regard to blocks. Refinement then
 * restores the elements that are only small, and leaves the true zeros exact. */
void dk_drop_rounding(dk_rows_t x);

/* Improves x, from which `rule` came, by a step of Newton's method no larger than `limit`. Returns
 * the size of the step, and leaves x alone if that is larger. */
double dk_block_refine(const dk_plan_t *plan, const dk_block_t *block, const dk_block_rule_t *rule,
                       dk_rows_t x, double limit, double *work);

/* Writes the block's rows of the solver's three rules. */
void dk_block_store(dk_solver_t *solver, const dk_block_t *block, const dk_block_rule_t *rule);

/* The x of the stored solution. */
dk_rows_t dk_stored_guess(const dk_solver_t *solver, double **work);

/* `own` and `ahead` of the whole system at the stored solution, in `pool`. */
dsge_status_t dk_solve_whole_again(dk_block_rule_t *rule, const dk_solver_t *solver,
                                   dk_pool_t *pool, dsge_log_t *log);

#endif
