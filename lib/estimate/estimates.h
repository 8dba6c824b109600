/* Reading the estimates back from a result. */
#ifndef DK_ESTIMATE_ESTIMATES_H
#define DK_ESTIMATE_ESTIMATES_H

#include "model/model.h"

/* `values` stay the result's. */
typedef struct dk_estimates {
    size_t count;
    dk_parameter_t *parameters;
    const double *values;
} dk_estimates_t;

/* Matches the labels of `estimates` to the model's parameters. */
dsge_status_t dk_estimates_bind(dk_estimates_t *out, dk_pool_t *pool, const dsge_model_t *model,
                                const dsge_result_t *result, dsge_log_t *log);

/* Sets those parameters to `values`. */
dsge_status_t dk_estimates_apply(const dk_estimates_t *estimates, const double *values,
                                 dsge_model_t *model, dsge_log_t *log);

#endif
