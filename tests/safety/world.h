/* One handle of every kind, from a whole estimation of a small model. */
#ifndef TESTS_SAFETY_WORLD_H
#define TESTS_SAFETY_WORLD_H

#include "support/check.h"

#define WORLD_MODEL SOURCE_ROOT "/tests/safety/economy.mod"
#define WORLD_DATA SOURCE_ROOT "/tests/safety/economy.csv"

enum {
    WORLD_PERIODS = 12
};

/* Start from {0}. */
typedef struct world {
    const dsge_options_t *options; /* borrowed */
    dsge_model_t *model;
    dsge_data_t *data, *points, *path, *shocks;
    dsge_matrices_t *matrices;

    dsge_solution_t *solution;
    dsge_filter_t *filter, *earlier;
    dsge_objective_t *objective;
    dsge_result_t *fit, *mode, *sample, *smoothed, *var, *evaluation;
} world_t;

/* Options that keep every call short, with `more` as for options_from on top. */
dsge_options_t *brief_options(const char *more);

/* Neither step asserts, so any thread may take them. Each stops at its first failure. The first
 * makes the handles down to `matrices`, and the second the rest from those. */
dsge_status_t world_load(world_t *world, const dsge_options_t *options, dsge_log_t *log);
dsge_status_t world_estimate(world_t *world, dsge_log_t *log);
dsge_status_t world_create(world_t *world, const dsge_options_t *options, dsge_log_t *log);
void world_free(world_t *world);

/* s = rho s(-1) + e, in DSGE_FORM_STATE_SPACE. */
dsge_status_t autoregression_matrices(dsge_matrices_t **out, dsge_log_t *log);

#endif
