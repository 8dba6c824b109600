/* The density that the samplers see. */
#ifndef DK_POSTERIOR_TARGET_H
#define DK_POSTERIOR_TARGET_H

#include "estimate/objective.h"

/* The posterior mode, in the parameters' own units. */
typedef struct dk_mode {
    const double *point;
    const double *covariance; /* positive definite */
    double laplace;           /* the log marginal density, or NaN */
} dk_mode_t;

/* Hashes of what a run depends on, which docs/checkpoints.md defines. */
typedef enum dk_fingerprint {
    DK_OF_PARAMETERS,
    DK_OF_DATA,
    DK_OF_SEARCH,
    DK_FINGERPRINTS
} dk_fingerprint_t;

typedef struct dk_target {
    size_t dimension;
    const char *const *names;
    const dk_prior_t *priors;
    uint64_t fingerprints[DK_FINGERPRINTS];

    /* The log posterior, and its gradient unless that is NULL. `worker` picks a workspace. A
     * numerical status means that the density is zero. */
    dsge_status_t (*evaluate)(void *context, size_t worker, const double *point, double *value,
                              double *gradient, dsge_log_t *log);

    /* The arrays are in `pool`. */
    dsge_status_t (*find_mode)(void *context, dk_mode_t *mode, dk_pool_t *pool,
                               const dsge_options_t *options, dsge_log_t *log);
    void *context;
} dk_target_t;

/* All of dsge_sample, for any target that has a workspace for each thread in `options`. */
dsge_status_t dk_sample_target(dsge_result_t **out, const dk_target_t *target,
                               const dsge_options_t *options, dsge_log_t *log);

#endif
