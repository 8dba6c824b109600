/* The model's counterparts of a target's responses. */
#ifndef DK_MATCHING_RESPONDER_H
#define DK_MATCHING_RESPONDER_H

#include "analyze/dynamics.h"
#include "matching/target.h"

/* Workspace for the first `samples` of the target's samples. It follows the solution through later
 * solves. */
typedef struct dk_responder {
    const dk_target_t *target;
    size_t samples;
    dk_paths_t single, paths;
    double *responses; /* the answer: target->size x samples */
    double *impulses, *forward, *announced, *surprise, *shocks;
} dk_responder_t;

/* Check the pool. */
dk_responder_t dk_responder_new(dk_pool_t *pool, const dk_target_t *target,
                                const dsge_solution_t *solution, size_t samples);

/* A followed variable's path is taken to end after `horizon` periods. */
dsge_status_t dk_respond(dk_responder_t *responder, size_t horizon, dsge_log_t *log);

#endif
