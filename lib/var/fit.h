/* A vector autoregression: y(t) = constant + A1 y(t-1) + ... + Ap y(t-p) + u(t). */
#ifndef DK_VAR_FIT_H
#define DK_VAR_FIT_H

#include "base/log.h"

/* Samples are series x periods. */
typedef struct dk_var {
    size_t series, lags;
    bool has_constant;
    const char *const *names;

    size_t observations;
    double *coefficients; /* series x (series * lags): A1, then A2 and so on */
    double *constant;
    double *residuals; /* series x observations */
    double *covariance;
    double *factor; /* the covariance's lower Cholesky factor */

    double *regressors, *targets, *means, *scales, *work;
} dk_var_t;

/* Fills in the arrays of a VAR whose first four members are set, for up to `periods` periods. */
dsge_status_t dk_var_allocate(dk_var_t *var, dk_pool_t *pool, size_t periods, dsge_log_t *log);

/* The fewest periods, lags included, that leave the residuals a regular covariance. */
size_t dk_var_fewest_periods(const dk_var_t *var);

/* Allocates nothing. */
dsge_status_t dk_var_fit(dk_var_t *var, const double *sample, size_t periods, dsge_log_t *log);

/* Adds A1 y(t-1) + ... to y(t), which is at `now` in a sample with `history` periods before it. */
void dk_var_add_lags(const dk_var_t *var, double *now, size_t history);

/* Fills `path` (series x periods) with the responses to one orthogonal shock. */
void dk_var_respond(const dk_var_t *var, size_t shock, size_t periods, double *path);

#endif
