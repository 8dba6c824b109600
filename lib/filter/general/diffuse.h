/* The likelihood of the periods in which unit roots are still diffuse, and its derivatives. */
#ifndef DK_FILTER_GENERAL_DIFFUSE_H
#define DK_FILTER_GENERAL_DIFFUSE_H

#include "filter/filter.h"

typedef struct dk_diffuse dk_diffuse_t;

/* A workspace for solutions of one structure. */
dsge_status_t dk_diffuse_create(dk_diffuse_t **out, const dk_structure_t *structure,
                                dsge_log_t *log);
void dk_diffuse_free(dk_diffuse_t *diffuse);

/* Where the ordinary filter takes over. The arrays are the workspace's, and the states are all
 * those of the structure, in its order. */
typedef struct dk_handover {
    size_t periods;           /* how many are done: 0 with no unit root, and possibly all */
    double loglik;            /* of those, the presample left out */
    const double *mean;       /* of the states in the last period done, less the steady state */
    const double *covariance; /* states x states */
    const double *scale;      /* by series, to go on with dk_forecast_factor */
    /* The period, from 1, in which a weak loading fixed a unit root, or 0. That leaves variances
     * so large that the series' own are lost in their rounding. */
    size_t weak_period;
} dk_handover_t;

/* Filters until the data to come can tell no more of the unit roots. Allocates nothing. */
dsge_status_t dk_diffuse_run(dk_diffuse_t *diffuse, const dsge_filter_t *filter,
                             const dsge_solution_t *solution, dk_handover_t *handover,
                             dsge_log_t *log);

/* After dk_diffuse_run, takes the derivatives of the later periods' log-likelihood with respect to
 * the mean and covariance that were handed over (every element counting on its own). Adds to
 * `adjoint` what follows from them and from the periods done, intercepts included. Allocates only
 * on the first call and after the sample has grown. */
dsge_status_t dk_diffuse_adjoint(dk_diffuse_t *diffuse, const dsge_filter_t *filter,
                                 const dsge_solution_t *solution, const double *mean_adjoint,
                                 const double *covariance_adjoint, dk_solution_adjoint_t *adjoint,
                                 dsge_log_t *log);

#endif
