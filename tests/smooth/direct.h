/* Gaussian conditioning on all the observations at once, with no recursion. Under the diffuse start
 * it is generalised least squares for the unit roots. For small cases only. */
#ifndef TESTS_SMOOTH_DIRECT_H
#define TESTS_SMOOTH_DIRECT_H

#include "smooth/cases.h"

enum {
    DIRECT_PERIODS = 20,
    DIRECT_ROWS = 20
};

/* The rows of a period are its variables (with their baseline), its shocks and its noise. */
typedef struct direct {
    size_t shocks, noise; /* the first row of each */
    double mean[DIRECT_PERIODS][DIRECT_ROWS], variance[DIRECT_PERIODS][DIRECT_ROWS];
    double loglik;
} direct_t;

/* The first `periods` given the data of the first `seen`, which must pin down the unit roots.
 * Stable roots must be at most 0.9. Under the wide start the first period's shocks are left at
 * their prior. */
void condition_directly(direct_t *out, const problem_t *problem, size_t periods, size_t seen);

/* Compares one period of the entries `mean` and `std`, which is `row` in them, with the direct rows
 * from `first` in `period`. */
void assert_direct(const dsge_result_t *result, const char *mean, const char *std, size_t row,
                   const direct_t *direct, size_t period, size_t first);

#endif
