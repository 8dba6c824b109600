/* Inside a solution handle. */
#ifndef DK_SOLVE_SOLUTION_H
#define DK_SOLVE_SOLUTION_H

#include "solve/solver.h"
#include <dsgekit/solution.h>

/* In deviations from the steady state, y(t) = transition y(t-1)[states] + impact e(t). */
struct dsge_solution {
    dk_pool_t pool;
    dsge_model_t *model; /* a clone, with the values of the latest solve */
    dsge_options_t *options;
    dk_assembler_t *assembler;
    const dk_structure_t *structure;
    dk_system_t system;

    dsge_status_t outcome; /* of the latest solve */
    double *transition;    /* variables x states */
    double *impact;        /* variables x exogenous */
    bool has_unit_root;

    bool reached_solver; /* the latest solve assembled its system */
    dk_solver_t *solver;
    struct dk_solution_adjoint *adjoint; /* made on first use */
};

/* Fails, with the outcome of the latest solve, unless the handle holds a solution. */
dsge_status_t dk_solution_require(const dsge_solution_t *solution, dsge_log_t *log);

/* Fills `forward` (variables x variables). With shocks that are known in advance,
 * y(t) = transition y(t-1)[states] + z(t), where z(t) = impact e(t) + forward z(t+1). */
dsge_status_t dk_solution_forward(const dsge_solution_t *solution, double *forward,
                                  dsge_log_t *log);

/* Derivatives of one number with respect to each part of a solution. */
typedef struct dk_solution_adjoint {
    double *transition;
    double *impact;
    dk_system_t system;
} dk_solution_adjoint_t;

/* Lends zeroed derivatives for the caller to add to. Only the first call allocates. */
dsge_status_t dk_solution_begin_adjoint(dsge_solution_t *solution, dk_solution_adjoint_t **adjoint,
                                        dsge_log_t *log);

/* Takes them back through the solver and the assembler to the estimated parameters. */
dsge_status_t dk_solution_end_adjoint(dsge_solution_t *solution, double *gradient, dsge_log_t *log);

#endif
