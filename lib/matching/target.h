/* The responses to be matched, and what answers to them in the model. */
#ifndef DK_MATCHING_TARGET_H
#define DK_MATCHING_TARGET_H

#include "base/options.h"
#include "base/result.h"
#include "model/model.h"

/* A sample is the target's own responses, or one of their draws. The target's come first. */
typedef struct dk_target {
    dk_axis_t axes[3]; /* the matched periods, variables and shocks, under the target's names */
    size_t size, samples;
    dk_selection_t variables, shocks; /* of the model */
    double *responses;                /* size x samples */
    double *deviations, *weights;     /* size */
    double scale;                     /* a factor in the weights that the reported distance lacks */

    dk_selection_t followed; /* one variable of the model, or none */
    size_t horizon;
    double *paths; /* of the followed variable: horizon x samples x shocks */
} dk_target_t;

/* Options: topic `match_responses`. */
dsge_status_t dk_target_read(dk_target_t *out, dk_pool_t *pool, const dsge_model_t *model,
                             const dsge_result_t *result, const dsge_options_t *options,
                             dsge_log_t *log);

#endif
