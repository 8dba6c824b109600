/* Inside a filter handle. */
#ifndef DK_FILTER_FILTER_H
#define DK_FILTER_FILTER_H

#include "data/calendar.h"
#include "solve/solution.h"
#include <dsgekit/filter.h>

typedef enum dk_start {
    DK_START_STATIONARY = 1, /* the first three are Dynare's lik_init */
    DK_START_WIDE = 2,       /* in the first period, states and observables have covariance 10 I */
    DK_START_DIFFUSE = 3,
    DK_START_GIVEN = 4
} dk_start_t;

#define DK_WIDE_VARIANCE 10.0

struct dsge_filter {
    dk_pool_t pool;
    dsge_model_t *model; /* a clone, for its names and observables */
    dk_assembler_t *assembler;
    const dk_structure_t *structure; /* the assembler's: the sizes of the model's solutions */

    size_t series, periods, presample;
    double *observations; /* series x periods, NaN where missing; grows with dk_grow */
    size_t observation_capacity;
    dk_date_t first_date;
    size_t first_obs; /* the first period's row in the data, from 1: trends count rows */
    bool logdata;     /* the data come as logarithms */
    bool loglinear;   /* the observations are logarithms, and the solution must be log-linear */
    double *removed_means; /* by series under `prefilter`, otherwise NULL */
    double *mean_periods;  /* likewise: the mean, from 0, of the periods behind each of those */

    double *shock_scales; /* shocks x scaled_periods, factors on standard deviations; then 1 */
    size_t scaled_periods, scale_capacity;

    dk_start_t start;
    double *start_mean, *start_covariance; /* of the states before the sample, if given */

    struct dk_likelihood *likelihood; /* the workspace of the tuned path */
    struct dk_online *online;         /* where dsge_filter_update stands, or NULL */
};

/* Fails unless the handle holds a solution of the filter's model, with the same observables. */
dsge_status_t dk_filter_require(const dsge_filter_t *filter, const dsge_solution_t *solution,
                                dsge_log_t *log);

/* New options for a solution that is to go with the filter: `options` on top of the model file's,
 * with the filter's loglinear. */
dsge_status_t dk_filter_solve_options(dsge_options_t **out, const dsge_filter_t *filter,
                                      const dsge_options_t *options, dsge_log_t *log);

/* By series, what `observations` in a period (from 0, and possibly past the sample) would be with
 * every deviation at zero: the steady state and the trend, as `prefilter` leaves them. */
void dk_filter_intercept(const dsge_filter_t *filter, const dsge_solution_t *solution,
                         size_t period, double *intercept);

/* Adds to `adjoint` what follows from `derivative`, by series, with respect to that intercept. */
void dk_filter_intercept_adjoint(const dsge_filter_t *filter, size_t period,
                                 const double *derivative, dk_solution_adjoint_t *adjoint);

/* By shock, the factors on the standard deviations in a period (from 0); NULL if all are 1. */
const double *dk_filter_scales(const dsge_filter_t *filter, size_t period);

/* The shocks' covariance in a period: `covariance` with that period's scales. This is its own
 * adjoint. `scaled` may be `covariance`. */
void dk_filter_scale_covariance(const dsge_filter_t *filter, size_t period,
                                const double *covariance, double *scaled);

/* Replaces the scales by those that `from`, a filter of the same model, has in the first `periods`.
 * For a filter that dsge_filter_update has not yet moved. */
dsge_status_t dk_filter_copy_scales(dsge_filter_t *filter, const dsge_filter_t *from,
                                    size_t periods, dsge_log_t *log);

/* Applies the option `scale_shocks`. */
dsge_status_t dk_filter_read_scales(dsge_filter_t *filter, const dsge_options_t *options,
                                    dsge_log_t *log);

/* Fills the sample from `data`, which may be NULL, as the options say. */
dsge_status_t dk_filter_read_sample(dsge_filter_t *filter, const dsge_data_t *data,
                                    const dsge_options_t *options, dsge_log_t *log);

enum {
    DK_PERIOD_TEXT = 96
};

/* Names a period (from 0) for a message, as "period 3 (1960Q1)". Returns `text`. */
const char *dk_filter_period_text(const dsge_filter_t *filter, size_t period,
                                  char text[DK_PERIOD_TEXT]);

/* Adds a period in the data's own units, taking logarithms and removing means as for the rest. */
dsge_status_t dk_filter_append(dsge_filter_t *filter, const double *observation, dsge_log_t *log);

#endif
