/* A Gaussian prior with covariance P meets data with information S and score s. The posterior
 * covariance is V = (I + P S)^-1 P. It is kept as a factor: V itself is small where S is large,
 * and would hold those directions to too few digits. P and S may both be singular. */
#ifndef DK_FILTER_TUNED_REGRESSION_H
#define DK_FILTER_TUNED_REGRESSION_H

#include "filter/tuned/view.h"

typedef struct dk_regression {
    dk_view_t root;  /* V = root root' + rest */
    dk_view_t rest;  /* the part of P on which the data have no bearing */
    dk_view_t shift; /* V s */

    /* Where the posterior is carried on by a matrix Q: Q root, and Q rest. */
    dk_view_t carried_root, carried_rest;
} dk_regression_t;

/* A backward pass needs the record as the forward functions leave it. */
dk_regression_t dk_take_regression(dk_arena_t *arena, size_t n);

/* In doubles, for any function below. */
size_t dk_regression_work(size_t n);

/* Finds V, and returns log det (I + P S); or NaN if rounding errors would grow too much. */
double dk_regress(const dk_regression_t *r, dk_view_t prior, dk_view_t information, double *work);

/* Finds the shift, and returns what it leaves of a sum of `squares`; or NaN likewise. */
double dk_explain(const dk_regression_t *r, dk_view_t information, const double *score,
                  double squares, double *work);

/* With `power` = Q', adds Q V s to `mean` and sets `covariance` to Q V Q'. */
void dk_carry_posterior(const dk_regression_t *r, dk_view_t power, dk_view_t mean,
                        dk_view_t covariance, double *work);

/* What goes into a regression; or the derivatives with respect to that. */
typedef struct dk_regressors {
    dk_view_t prior, information, score, power;
} dk_regressors_t;

/* Sets the derivatives of (s'V s - log det (I + P S)) / 2. If the posterior was carried on,
 * `mean_bar` and `bar->prior` come in as the derivatives of where it went; otherwise `mean_bar` is
 * NULL and the power's is left alone. */
void dk_regress_backward(const dk_regression_t *r, const dk_regressors_t *values,
                         const dk_view_t *mean_bar, const dk_regressors_t *bar, double *work);

#endif
