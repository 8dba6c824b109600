/* Linear systems for the solver alone, built backwards from a solution that is therefore known. */
#ifndef TESTS_SOLVE_SYSTEMS_H
#define TESTS_SOLVE_SYSTEMS_H

#include "solve/solver.h"
#include "support/check.h"

enum {
    TEST_SHOCKS = 3
};

typedef struct recipe {
    uint64_t seed;
    size_t blocks, largest_block;
    /* The largest root of the transition and the smallest of the others, 0.8 and 1.25 if left 0.
     * They go to the block of that number, which is given states and forwards to hold them. */
    double top_root, bottom_root;
    size_t top_block, bottom_block;
    double decades;    /* units of equations and variables range over this many, either way */
    double dependence; /* if not 0, two equations differ by only this much */
} recipe_t;

typedef struct test_system {
    dk_pool_t pool;
    dk_structure_t structure;
    double *coefficients;
    double *units;
    size_t forwards;
    /* The solution that it was built from. */
    double *transition, *impact, *forward;
} test_system_t;

typedef struct answer {
    dk_solver_t *solver;
    dsge_status_t status;
    double *transition, *impact;
} answer_t;

/* Free its pool afterwards. */
test_system_t make_system(recipe_t recipe);

/* One with few and arbitrary coefficients, and so with any verdict and no known solution. */
test_system_t make_sparse_system(uint64_t seed);

answer_t solve_system(test_system_t *system, bool schur_only);

/* Relative to the largest element, once the units are taken out. */
void assert_same_rule(const test_system_t *system, const answer_t *got, const double *transition,
                      const double *impact, double tolerance);

#endif
