/* One parameter's prior, truncated by its bounds. */
#ifndef DK_ESTIMATE_PRIOR_H
#define DK_ESTIMATE_PRIOR_H

#include "base/random.h"
#include "base/result.h"
#include "estimate/tails.h"
#include "model/distribution.h"
#include "model/model.h"

typedef struct dk_prior {
    dk_distribution_t distribution;
    double lower, upper; /* the bounds, narrowed to the support */
    double log_constant; /* of the density before truncation */
    dk_tails_t at_lower, at_upper;
    double mass; /* between the bounds */
} dk_prior_t;

static inline dk_axis_t dk_estimated_axis(const dsge_model_t *model)
{
    return dk_keyed("parameter", model->estimated_names, model->estimated_count);
}

/* Fails unless the model has estimated parameters. */
dsge_status_t dk_require_estimated(const dsge_model_t *model, dsge_log_t *log);

/* An entry's bounds, narrowed to where a standard deviation or a correlation can lie. */
void dk_estimated_bounds(const dk_estimated_t *entry, double *lower, double *upper);

/* Fails, naming the place, if the entry has no prior or the bounds leave it no mass. */
dsge_status_t dk_prior_init(dk_prior_t *prior, const dk_estimated_t *entry, dsge_log_t *log);

/* The priors of all estimated parameters, of which there must be some. */
dsge_status_t dk_priors_create(dk_prior_t **out, dk_pool_t *pool, const dsge_model_t *model,
                               dsge_log_t *log);

/* Whether x is an end of the support that is not itself part of it. */
bool dk_prior_is_open_at(const dk_prior_t *prior, double x);

/* Minus infinity outside the bounds and at the open ends of the support, where the derivative
 * (which may be NULL) is 0. As in Dynare, it is not divided by `mass`. */
double dk_prior_log_density(const dk_prior_t *prior, double x, double *derivative);

/* These three are of the truncated distribution. A draw has a finite log density, and takes one
 * uniform number. */
double dk_prior_cdf(const dk_prior_t *prior, double x);
double dk_prior_quantile(const dk_prior_t *prior, double probability);
double dk_prior_draw(const dk_prior_t *prior, dk_random_t *random);

/* Half the distance between the 16% and 84% quantiles: a width that is always finite. */
double dk_prior_spread(const dk_prior_t *prior);

/* The same for independent priors together. `gradient` may be NULL. */
double dk_priors_log_density(const dk_prior_t *priors, size_t count, const double *point,
                             double *gradient);
void dk_priors_draw(const dk_prior_t *priors, size_t count, dk_random_t *random, double *point);

/* The logarithm of the integral of that density over the bounds; at most 0. */
double dk_priors_log_mass(const dk_prior_t *priors, size_t count);

#endif
