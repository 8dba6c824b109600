/* From a model's parameters to its steady state, with the dynamic tape evaluated there. */
#ifndef DK_ASSEMBLE_STEADY_STEADY_H
#define DK_ASSEMBLE_STEADY_STEADY_H

#include "assemble/steady/search.h"
#include "model/model.h"

typedef struct dk_steady {
    const dk_definition_t *definition;
    dk_evaluation_t at, strict; /* of the dynamic tape */
    double *closed_values;
    dk_search_t *search;
    bool nocheck, has_warned;
    double tolerance;
} dk_steady_t;

/* Options: topic `steady`. A failure shows in the pool. */
void dk_steady_init(dk_steady_t *steady, const dk_definition_t *definition,
                    const dsge_options_t *options, dk_pool_t *pool);

/* Evaluates at the host's steady state, the closed form or else the guess, right or wrong. */
dsge_status_t dk_steady_propose(dk_steady_t *steady, const dsge_model_t *model, dsge_log_t *log);

/* Evaluates at a steady state that has been verified. */
dsge_status_t dk_steady_find(dk_steady_t *steady, const dsge_model_t *model, dsge_log_t *log);

/* Fails, naming the equation and the variable, if that coefficient is not finite. */
dsge_status_t dk_require_finite_coefficient(const dk_definition_t *definition, size_t entry,
                                            double value, dsge_log_t *log);

#endif
