/* A solution as a linear process in unit shocks, from which second moments follow:
 *   x(t) = a x(t-1) + b u(t),   y(t) = c x(t-1) + d u(t). */
#ifndef DK_ANALYZE_PROCESS_H
#define DK_ANALYZE_PROCESS_H

#include "analyze/covariance_root.h"
#include "base/options.h"
#include "solve/solution.h"

/* x is in natural units, and y holds the selected variables in their own. Each function leaves the
 * arrays that it was given as they are, so a copy of the struct is a process of its own. */
typedef struct dk_process {
    size_t states, shocks, variables;
    size_t unit_roots; /* the first states, on which the others do not depend */
    const double *a, *b, *c, *d;
    const double *units; /* by variable */
} dk_process_t;

/* With the impulses of dk_shock_impulses as its shocks, and no unit roots set apart yet. */
dsge_status_t dk_process_of(dk_process_t *out, dk_pool_t *pool, const dsge_solution_t *solution,
                            const dk_selection_t *variables, dsge_log_t *log);

/* The part that one shock drives. */
dk_process_t dk_process_for_shock(const dk_process_t *process, size_t shock);

/* The size below which a variable's movement is the solver's rounding. */
double dk_process_noise(const dk_process_t *process, size_t variable);

/* Replaces v (rows x states) by the k for which k x(t) is the sum over time of v x(t-1) + w u(t),
 * if that series has no permanent effect, which is when w = k b. The process is stable. */
dsge_status_t dk_process_sum_over_time(const dk_process_t *process, dk_pool_t *pool, size_t rows,
                                       double *v, dsge_log_t *log);

typedef struct dk_second_moments {
    dk_covariance_root_t root; /* of the covariance of x */
    double *loadings;          /* c times that, variables x rank */
    double *variances;         /* of y; zero where nothing but rounding is left */
} dk_second_moments_t;

/* The process is stable. */
dsge_status_t dk_process_moments(dk_second_moments_t *out, dk_pool_t *pool,
                                 const dk_process_t *process, dsge_log_t *log);

#endif
