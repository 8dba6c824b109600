/* The No-U-Turn sampler's transition. */
#ifndef DK_POSTERIOR_NUTS_H
#define DK_POSTERIOR_NUTS_H

#include "posterior/run.h"

typedef enum dk_ending {
    DK_NOT_ENDED,
    DK_TURNED,
    DK_DIVERGED,
    DK_HIT_BOUNDARY, /* a point with no likelihood */
    DK_HIT_MAX_DEPTH
} dk_ending_t;

/* What one iteration of a Markov chain did. */
typedef struct dk_transition {
    double acceptance;
    size_t evaluations;
    dk_ending_t ending;
} dk_transition_t;

struct dk_trajectory *dk_trajectory_new(dk_pool_t *pool, size_t dimension, size_t max_depth);

/* Moves the chain's position, unless it fails. */
dsge_status_t dk_nuts_transition(dk_worker_t *worker, dk_chain_t *chain,
                                 dk_transition_t *transition, dsge_log_t *log);

#endif
