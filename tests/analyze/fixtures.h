/* What the tests of the analyses share. */
#ifndef TESTS_ANALYZE_FIXTURES_H
#define TESTS_ANALYZE_FIXTURES_H

#include "support/allocations.h"
#include "support/handles.h"

typedef dsge_status_t (*analysis_fn)(dsge_result_t **out, const dsge_solution_t *solution,
                                     const dsge_options_t *options, dsge_log_t *log);

/* x is an AR(1) with root 0.9 and shocks of size 2; y adds white noise of size 3 and a mean of 5.
 */
extern const char noisy_ar1[];

/* g is an AR(1) with root 0.5, p its sum over time and q the sum of p. w adds white noise to p, so
 * that spread = w - p is stationary. s has a root of -1. All shocks have size 1. */
extern const char integrated[];

/* Solves the model, and runs the analysis with `settings` as for options_from. */
dsge_status_t try_analysis(dsge_result_t **out, analysis_fn analysis, const char *model,
                           const char *settings);
dsge_result_t *analysis_of(analysis_fn analysis, const char *model, const char *settings);

void expect_refusal(analysis_fn analysis, const char *model, const char *settings,
                    dsge_status_t status, const char *part);

/* Null arguments, a handle with no solution, a request to stop, and each allocation failing. */
void expect_robustness(analysis_fn analysis, const char *model, const char *settings);

int always_cancel(void *user, const char *stage, double done, double total);

/* The autocovariance at `lag` of the HP cycle of a series whose `differences`-th difference is an
 * AR(1) in unit shocks, by integrating its spectrum. */
double hp_autocovariance(double lambda, int differences, double root, int lag);

#endif
