/* The workspace of the diffuse likelihood, shared by its forward and reverse passes. */
#ifndef DK_FILTER_GENERAL_DIFFUSE_WORK_H
#define DK_FILTER_GENERAL_DIFFUSE_WORK_H

#include "filter/general/diffuse.h"
#include "filter/general/plan.h"

/* The mean and finite covariance of the states, or derivatives with respect to those. */
typedef struct dk_moments {
    double *mean, *covariance;
    dk_flat_t flat;
} dk_moments_t;

/* The joint vector of a period holds all the series and then the new states. */
struct dk_diffuse {
    dk_pool_t pool;
    dk_state_space_t space;
    dk_unit_roots_t roots;
    dk_diffuse_plan_t plan;
    size_t joint;
    double *transition, *impact; /* of the joint vector */

    double *start_covariance;
    size_t periods;
    dk_moments_t now;
    double *scale;

    /* Of the latest period. Each observation, in the plan's order, has a column or an element. */
    double *shock_covariance;
    double *mean, *covariance;
    double *covariances; /* of the joint vector with it, just before it is used */
    double *gains;       /* the joint vector's, then those of the normalising loadings */
    double *surprises;
    double *work;

    struct dk_diffuse_reverse *reverse;
    dk_pool_t reverse_pool;
};

/* Sets `now` to the start of the latest run. */
void dk_diffuse_rewind(dk_diffuse_t *diffuse);

/* Moves `now` on by a period, and adds to `*loglik` unless that lies in the presample. */
dsge_status_t dk_diffuse_period(dk_diffuse_t *diffuse, const dsge_filter_t *filter,
                                const dsge_solution_t *solution, size_t period, double *loglik,
                                dsge_log_t *log);

#endif
