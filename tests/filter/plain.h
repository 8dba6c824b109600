/* The likelihood as the textbooks have it, in extended precision: on the vector of all variables,
 * with none of the library's algebra. */
#ifndef TESTS_FILTER_PLAIN_H
#define TESTS_FILTER_PLAIN_H

#include "support/check.h"

/* By the Kalman filter, one observation at a time. */
double plain_loglik(const dsge_filter_t *filter, const dsge_solution_t *solution);

/* As the density of all observations stacked in one Gaussian vector. */
double stacked_loglik(const dsge_filter_t *filter, const dsge_solution_t *solution);

#endif
