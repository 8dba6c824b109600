/* Inside an objective handle. */
#ifndef DK_ESTIMATE_OBJECTIVE_H
#define DK_ESTIMATE_OBJECTIVE_H

#include "filter/filter.h"
#include <dsgekit/objective.h>

struct dsge_objective {
    dk_pool_t pool;
    dsge_model_t *model; /* a clone, which keeps the values that it was made with */
    dsge_model_t *trial; /* another, at the latest point */
    dsge_solution_t *solution;
    dsge_filter_t *filter;

    size_t dimension;
    double *lower, *upper;   /* the bounds, narrowed to the priors' support */
    struct dk_prior *priors; /* by estimated parameter, or NULL if there are none */
};

#endif
