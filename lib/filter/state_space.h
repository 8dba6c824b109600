/* A solution as the filters see it. */
#ifndef DK_FILTER_STATE_SPACE_H
#define DK_FILTER_STATE_SPACE_H

#include "solve/solution.h"

/* In deviations from the steady state,
 *     s(t) = transition s(t-1) + impact e(t)
 *     y(t) = intercept(t) + loading s(t-1) + direct e(t) + noise(t).
 * Every matrix is packed to the current number of states. */
typedef struct dk_state_space {
    size_t states, series, shocks;
    size_t *kept;                   /* by state, its column in the solution's transition */
    double *transition;             /* states x states */
    double *impact;                 /* states x shocks */
    double *loading;                /* series x states */
    double *direct;                 /* series x shocks */
    const double *shock_covariance; /* the solution's own */
    const double *noise_covariance;
} dk_state_space_t;

/* Makes room for all the structure's states, and keeps them all, in their order. */
void dk_state_space_allocate(dk_state_space_t *space, const dk_structure_t *structure,
                             dk_pool_t *pool);

/* Copies the rows and columns of the `kept` states from a solution. */
void dk_state_space_fill(dk_state_space_t *space, const dsge_solution_t *solution);

/* The adjoint of that: adds the four matrices of `derivatives`, which has the same `kept` states,
 * to those of the solution's adjoint. The two covariances are left to the caller. */
void dk_state_space_scatter(const dk_state_space_t *derivatives, const dsge_solution_t *solution,
                            dk_solution_adjoint_t *adjoint);

/* The unconditional covariance of the states (states x states), at unscaled shocks. Gives
 * DSGE_NONSTATIONARY, naming states, for a root of modulus DK_LEAST_UNIT_ROOT or more.
 * `work` holds dk_stationary_work doubles. */
size_t dk_stationary_work(size_t states, size_t shocks);
dsge_status_t dk_stationary_covariance(const dk_state_space_t *space,
                                       const dsge_solution_t *solution, double *covariance,
                                       double *work, dsge_log_t *log);

/* True if a quick test, in the same `work`, proves that there is no such root. */
bool dk_is_surely_stable(const dk_state_space_t *space, double *work);

#endif
