/* Posteriors in closed form, for the samplers' tests and the fuzzer. */
#ifndef TESTS_POSTERIOR_DENSITIES_H
#define TESTS_POSTERIOR_DENSITIES_H

#include "posterior/target.h"

enum {
    MAX_DIMENSION = 12
};

typedef struct density {
    dk_target_t target;
    dk_prior_t priors[MAX_DIMENSION];
    double mode[MAX_DIMENSION];
    double covariance[MAX_DIMENSION * MAX_DIMENSION];

    /* Minus infinity where there is no solution. */
    double (*loglik)(const double *point, double *gradient);
} density_t;

/* Two parameters. Bounds cut off part of both priors, and beyond a + b = WALL there is no solution.
 * The mode is on a bound. */
#define WALL 1.6
void walled_density(density_t *density);

/* A normal posterior in MAX_DIMENSION parameters, with neighbours correlated by 0.9 and scales from
 * 1e-5 to 1e6. The covariance given for its mode ignores the correlation. */
#define NORMAL_LOG_EVIDENCE (-25.0)
void normal_density(density_t *density);
double normal_scale(size_t parameter); /* both the mean and the standard deviation */

/* Narrow modes at a = 1, which is the one that is given, and at a = -1 with a third of the mass. */
void bimodal_density(density_t *density);

/* Neal's funnel, in whose neck no one step size will do. */
void funnel_density(density_t *density);

#endif
