/* What the host's functions work out from the parameters. */
#ifndef DK_ASSEMBLE_HOST_H
#define DK_ASSEMBLE_HOST_H

#include "model/compiled.h"
#include "model/model.h"

static inline bool dk_has_host_function(const dsge_model_t *model)
{
    return model->steady_function != NULL || model->definition->matrix_form != NULL;
}

/* Given the parameters at the start of a tape's `inputs`, fills in the elements of matrices, and
 * the variables: with the host's steady state if it gives one, and otherwise with the guess. */
dsge_status_t dk_host_fill(const dsge_model_t *model, double *inputs, dsge_log_t *log);

/* The derivative of the sum of `adjoints` times those inputs, with respect to one parameter, by
 * finite differences. `work` holds three times the inputs. */
dsge_status_t dk_host_derivative(const dsge_model_t *model, size_t parameter,
                                 const double *adjoints, double *work, double *derivative,
                                 dsge_log_t *log);

#endif
