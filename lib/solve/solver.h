/* The solver of a linear system, apart from any model. */
#ifndef DK_SOLVE_SOLVER_H
#define DK_SOLVE_SOLVER_H

#include "linalg/rows.h"
#include "solve/scaling.h"

/* Roots this far outside the unit circle count as unit roots, as in Dynare. */
#define DK_UNIT_ROOT_MARGIN 1e-6

/* So do roots from this modulus up. Model files write 0.999999, and if the bound were that number,
 * rounding would put each copy of such a root on either side of it. */
#define DK_LEAST_UNIT_ROOT 0.99999905

typedef struct dk_root {
    double real, imaginary, modulus;
} dk_root_t;

typedef struct dk_solver {
    const dk_structure_t *structure;
    double criterium; /* roots of smaller modulus are stable */
    bool schur_only;
    dk_plan_t plan;
    dk_scaling_t scaling;

    /* The scaled solution, a row for each position. Column 0 is the response to a made-up shock in
     * every equation, whose size shows how near to singular they are; the shocks follow, and from
     * column `state_column` the lagged states. */
    dk_rows_t rule;
    dk_rows_t state_rule;   /* its rows for the states */
    dk_rows_t forward_rule; /* the same for the forwards' expected next values */
    size_t state_column;
    double *probe; /* the made-up shock's loadings */
    bool has_unit_root;

    /* Set if the Schur form judged the latest system and found its roots. */
    bool has_roots;
    dk_root_t *roots; /* states + forwards, by rising modulus */
    size_t unstable;

    int *integers; /* two for each variable */
    double *work;
} dk_solver_t;

/* In `pool`. NULL when memory runs out. The structure must outlive the solver. */
dk_solver_t *dk_solver_new(dk_pool_t *pool, const dk_structure_t *structure, double criterium,
                           bool schur_only);

/* Fills `transition` and `impact`, as in a solution handle. Allocates nothing. */
dsge_status_t dk_solver_run(dk_solver_t *solver, const double *coefficients, double *transition,
                            double *impact, dsge_log_t *log);

/* After a run that succeeded: as dk_solution_forward. */
dsge_status_t dk_solver_forward(const dk_solver_t *solver, double *forward, dsge_log_t *log);

/* After a run that succeeded or set has_roots: the states + forwards roots, by rising modulus. */
dsge_status_t dk_solver_roots(const dk_solver_t *solver, dk_root_t *roots, dsge_log_t *log);

/* After a run that succeeded: adds to the derivatives with respect to the coefficients what comes
 * through those with respect to the transition and the impact. Allocates nothing. */
dsge_status_t dk_solver_adjoint(dk_solver_t *solver, const double *transition, const double *impact,
                                double *coefficients, dsge_log_t *log);
size_t dk_adjoint_work(const dk_solver_t *solver);

/* The column of the rule for state k of the structure. */
static inline size_t dk_rule_column(const dk_solver_t *solver, size_t k)
{
    const dk_plan_t *plan = &solver->plan;
    return solver->state_column + plan->state_at[plan->position_of[solver->structure->states[k]]];
}

#endif
