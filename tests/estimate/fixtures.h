/* An autoregression and samples of it, for which the answers have closed forms. */
#ifndef TESTS_ESTIMATE_FIXTURES_H
#define TESTS_ESTIMATE_FIXTURES_H

#include "support/handles.h"

enum {
    SAMPLE = 120
};

/* y = mu + x, with x = rho x(-1) + e, rho 0.5, mu 0 and a standard deviation of 1. */
#define AUTOREGRESSION                                           \
    "var y x; varexo e; parameters rho mu; rho = 0.5; mu = 0;\n" \
    "model(linear); x = rho*x(-1) + e; y = mu + x; end;\n"       \
    "shocks; var e; stderr 1; end; varobs y;\n"
#define ESTIMATING(lines) "estimated_params;\n" lines "\nend;\n"

/* The same shocks each time. */
void simulate_autoregression(double y[SAMPLE], double rho, double mu, double sd);

/* The exact log-likelihood. */
double autoregression_loglik(const double y[SAMPLE], double rho, double mu, double sd);

/* For a model whose one observable is y. `settings` go to the filter and the objective. */
dsge_objective_t *objective_for(const dsge_model_t *model, const double y[SAMPLE],
                                const char *settings);
dsge_objective_t *objective_from(const char *text, const double y[SAMPLE], const char *settings);

/* For any model and table, which stay the caller's. */
dsge_objective_t *objective_on(const dsge_model_t *model, const dsge_data_t *data,
                               const char *settings);

typedef dsge_status_t (*estimator_fn)(dsge_result_t **out, const dsge_objective_t *objective,
                                      const dsge_options_t *options, dsge_log_t *log);

/* The result of a call that must succeed. Frees the objective. */
dsge_result_t *result_of(estimator_fn estimator, dsge_objective_t *objective, const char *settings);

#endif
