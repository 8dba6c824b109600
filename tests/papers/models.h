/* What the tests of the papers share. */
#ifndef TESTS_PAPERS_MODELS_H
#define TESTS_PAPERS_MODELS_H

#include "support/handles.h"

/* A catalog model with `settings` such as "beta=0.9 rho=0" applied. */
dsge_model_t *catalog_model(const char *name, const char *settings);

typedef struct nk {
    double beta, sigma, phi_pi, phi_y;
    double psi_ya, kappa;
    double rotemberg_psi;
} nk_t;

/* Murakami (2024), (45), (52), (53), and (75) as corrected. */
nk_t nk_coefficients(const dsge_model_t *model);

enum {
    RESPONSE_PERIODS = 40
};

/* The result of dsge_irf. */
dsge_result_t *responses_of(const dsge_model_t *model);

void read_response(const dsge_result_t *responses, const char *shock, const char *variable,
                   double path[RESPONSE_PERIODS]);

/* The two agree for each of `variables`, such as "y pi", and each shock of the first. */
void expect_same_responses(const dsge_model_t *first, const dsge_model_t *second,
                           const char *variables, double tolerance);

#endif
