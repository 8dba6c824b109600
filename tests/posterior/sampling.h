/* What the samplers' tests share. */
#ifndef TESTS_POSTERIOR_SAMPLING_H
#define TESTS_POSTERIOR_SAMPLING_H

#include "densities.h"
#include "support/handles.h"

#define FIXTURE(name) SOURCE_ROOT "/tests/posterior/fixtures/" name

/* A short run of each sampler, as settings for options_from. */
enum {
    SAMPLERS = 3
};
extern const char *const short_runs[SAMPLERS];

/* options_from with printf's formatting. */
dsge_options_t *options_with(const char *format, ...) DK_PRINTF(1, 2);

/* These two take over `options`. The second fails the test unless the run succeeds. */
dsge_status_t try_sample(dsge_result_t **out, const density_t *density, dsge_options_t *options);
dsge_result_t *sample_of(const density_t *density, dsge_options_t *options);

/* Has `options` cancel at the callback's call number `*calls_left`. */
dsge_options_t *cancelling(dsge_options_t *options, size_t *calls_left);

/* Every entry, axis, label and bit. */
void assert_same_result(const dsge_result_t *got, const dsge_result_t *wanted);

/* Of a density in two parameters, by the midpoint rule. */
typedef struct quadrature {
    double log_evidence, mean[2], sd[2];
} quadrature_t;
quadrature_t integrate(double (*log_density)(const double *point), const double lower[2],
                       const double upper[2]);

/* Means, standard deviations and marginal densities, to four of their own standard errors, which
 * must be small. */
void assert_agrees(const dsge_result_t *sample, const quadrature_t *exact);

#endif
