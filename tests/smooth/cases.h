/* A model with its solution and filter, and the checks that the smoothers and forecasts share. */
#ifndef TESTS_SMOOTH_CASES_H
#define TESTS_SMOOTH_CASES_H

#include "support/handles.h"

#define FIXTURE(name) SOURCE_ROOT "/tests/smooth/fixtures/" name
#define TREND_CYCLE FIXTURE("trend_cycle.mod"), FIXTURE("trend_cycle.csv")
#define POLICY FIXTURE("policy.mod"), FIXTURE("policy.csv")
#define STATIONARY "rho_mu=0.9; rho_g=0.7"

/* For the four states of trend_cycle.mod. The covariance is singular. */
#define GIVEN_START               \
    "start_mean=1 0.2 -0.5 0.3; " \
    "start_covariance=4 1 0 0  1 0.25 0 0  0 0 2 0.5  0 0 0.5 1"

typedef struct problem {
    dsge_model_t *model;
    dsge_solution_t *solution;
    dsge_filter_t *filter;
} problem_t;

/* `data` may be NULL. `parameters` and the filter's `settings` are as in "a=1; b=2". */
problem_t problem_of(const char *model, const char *data, const char *parameters,
                     const char *settings);
void problem_free(problem_t *problem);

/* Sets parameters and solves again. */
void problem_set(const problem_t *problem, const char *parameters);
double problem_loglik(const problem_t *problem);

typedef dsge_status_t (*analysis_fn)(dsge_result_t **out, const dsge_filter_t *filter,
                                     const dsge_solution_t *solution, const dsge_options_t *options,
                                     dsge_log_t *log);

/* The second frees the result, for a call that is to fail. */
dsge_result_t *analyse(analysis_fn analysis, const problem_t *problem, const char *settings);
dsge_status_t attempt(analysis_fn analysis, const problem_t *problem, const char *settings);

/* On policy.mod: null pointers, handles that do not fit, an unknown variable, a cancellation and
 * each failed allocation give their statuses. */
void assert_refuses_bad_calls(analysis_fn analysis);

/* An entry that must exist; and its values over the periods for a label of its second axis. */
const double *entry(const dsge_result_t *result, const char *name);
const double *series(const dsge_result_t *result, const char *name, const char *label);

/* Compares each column of a fixture whose name is a path into the result, with dots for slashes.
 * Empty cells are skipped, and columns of standard errors hold their squares. Returns how many
 * values were compared. */
size_t assert_matches_fixture(const dsge_result_t *result, const char *path, double tolerance);

#endif
