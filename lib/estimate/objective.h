/* Inside an objective handle. */
#ifndef DK_ESTIMATE_OBJECTIVE_H
#define DK_ESTIMATE_OBJECTIVE_H

#include "estimate/prior.h"
#include "filter/filter.h"
#include <dsgekit/objective.h>

struct dsge_objective {
    dk_pool_t pool;
    dsge_model_t *model; /* a clone, which keeps the values that it was made with */
    dsge_model_t *trial; /* another, at the latest point */
    dsge_solution_t *solution;
    dsge_filter_t *filter;

    size_t dimension;
    double *lower, *upper;  /* the bounds, narrowed to the priors' support */
    dk_prior_t *priors;     /* by estimated parameter, or NULL unless all have one */
    double *prior_gradient; /* workspace */
};

/* Fail, with the reason, unless there are estimated parameters; and unless all have priors. */
dsge_status_t dk_objective_require_parameters(const dsge_objective_t *objective, dsge_log_t *log);
dsge_status_t dk_objective_require_priors(const dsge_objective_t *objective, dsge_log_t *log);

/* A filter may start empty on purpose, so making one gives no warning. */
void dk_objective_warn_if_empty(const dsge_objective_t *objective, dsge_log_t *log);

/* The log-likelihood of the latest solution; `gradient` may be NULL. */
dsge_status_t dk_objective_filter(dsge_objective_t *objective, double *value, double *gradient,
                                  dsge_log_t *log);

/* Solves at `point`, leaving the answer in `solution`. */
dsge_status_t dk_objective_solve(dsge_objective_t *objective, const double *point, dsge_log_t *log);

/* The log-likelihood, whatever the bounds; `gradient` may be NULL. A point that the model refuses,
 * or at which anything is not finite, gives a status for which dsge_status_is_numerical holds, and
 * minus infinity. Pass a NULL log in a loop: it saves writing messages. */
dsge_status_t dk_objective_loglik(dsge_objective_t *objective, const double *point, double *value,
                                  double *gradient, dsge_log_t *log);

typedef struct dk_density {
    double loglik, logprior;
} dk_density_t;

/* Both terms of the log posterior, and the gradient of their sum unless that is NULL. The same
 * statuses as above. Where the prior is zero the model is not solved, both terms are minus
 * infinity, and the status is DSGE_INFEASIBLE. */
dsge_status_t dk_objective_posterior(dsge_objective_t *objective, const double *point,
                                     dk_density_t *density, double *gradient, dsge_log_t *log);

/* One clone for each worker of dk_parallel_for. */
typedef struct dk_objectives {
    size_t count;
    dsge_objective_t **items;
} dk_objectives_t;

dsge_status_t dk_objectives_create(dk_objectives_t *out, const dsge_objective_t *objective,
                                   size_t count, dsge_log_t *log);

/* Also after a failed dk_objectives_create. */
void dk_objectives_free(dk_objectives_t *objectives);

#endif
