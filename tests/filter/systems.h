/* Seeded random models with samples drawn from them. */
#ifndef TESTS_FILTER_SYSTEMS_H
#define TESTS_FILTER_SYSTEMS_H

#include "support/handles.h"
#include <stdbool.h>

typedef enum gaps {
    NO_GAPS,
    RAGGED_EDGE,
    A_FEW_GAPS, /* with long complete stretches between them */
    MANY_GAPS,  /* with empty periods, the first among them */
    GAP_PATTERNS
} gaps_t;

/* What is zero has the default in brackets. */
typedef struct design {
    uint64_t seed;
    size_t states, series, shocks, periods;
    size_t exogenous; /* how many states depend on their own lag alone */
    size_t noisy;     /* how many series have a measurement error */
    double root;      /* the largest [0.9] */
    double feedback;  /* the size of the shocks' effect on the states [0.3] */
    double closeness; /* how little the last series differs from the first [unrelated] */
    double unit;      /* of shocks and data [1] */
    gaps_t gaps;
    bool scaled; /* some shocks are, in some periods */
    bool given_start;
    const char *settings; /* of the filter [none] */
} design_t;

typedef struct system {
    dsge_model_t *model;
    dsge_solution_t *solution;
    dsge_filter_t *filter;
} system_t;

/* The states are s0..., the series y0..., the shocks e0.... Each matrix and the means and trends
 * have an estimated parameter that moves them in a random direction; so do the covariances. */
system_t random_system(design_t design);

/* Takes over the model and frees the data. */
system_t system_of(dsge_model_t *model, dsge_data_t *data, const char *settings);
void free_system(system_t system);

/* Draws from a model's solution, starting at the steady state, with the gaps asked for. */
dsge_data_t *draw_sample(const dsge_model_t *model, size_t periods, gaps_t gaps, uint64_t seed);

void set_parameter(dsge_model_t *model, const char *name, double value);

/* Solves first. */
double loglik_of(system_t system);

/* Each derivative agrees with central differences, relative to its own size plus the inverse of the
 * parameter's. */
void assert_gradient(system_t system, double tolerance);

#endif
