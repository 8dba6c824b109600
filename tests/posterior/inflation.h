/* A small model whose likelihood has a closed form: under a Taylor rule with coefficient phi and a
 * policy shock with persistence rho, inflation is an AR(1) with innovations e / (phi - rho). With
 * phi below 1 it is indeterminate. */
#ifndef TESTS_POSTERIOR_INFLATION_H
#define TESTS_POSTERIOR_INFLATION_H

#include "support/handles.h"

#define INFLATION_SHOCK_SD 0.5
#define INFLATION_PRIORS                        \
    "phi, 1.5, 0.5, 1.6, normal_pdf, 1.2, 0.4;" \
    "rho, 0.5, 0.01, 0.99, beta_pdf, 0.5, 0.223606797749979;" /* beta(2, 2) */

enum {
    INFLATION_PERIODS = 16
};
extern const double inflation_series[INFLATION_PERIODS];

/* `estimated` is the inside of estimated_params. */
dsge_model_t *inflation_model(const char *estimated);

dsge_filter_t *inflation_filter(const dsge_model_t *model, const double *series,
                                const char *settings);

/* Takes over `model`. `settings` are the filter's. */
dsge_objective_t *inflation_objective(dsge_model_t *model, const double *series,
                                      const char *settings);

#endif
