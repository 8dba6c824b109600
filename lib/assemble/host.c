#include "assemble/host.h"

#include "assemble/matrices/forms.h"
#include <math.h>
#include <string.h>

/* About the cube root of the machine precision, and the least size that it is applied to. */
#define RELATIVE_STEP 0x1p-17
#define LEAST_SIZE 1e-3

dsge_status_t dk_host_fill(const dsge_model_t *model, double *inputs, dsge_log_t *log)
{
    const dk_definition_t *definition = model->definition;
    const size_t n = definition->variables.count;
    double *variables = inputs + definition->compiled->inputs.variables;
    memcpy(variables, model->steady_guess, n * sizeof *variables);
    if (model->steady_function != NULL) {
        const int code = model->steady_function(model->steady_user, inputs,
                                                definition->parameters.count, variables, n);
        if (code != 0) {
            return DK_FAIL(log, DSGE_NO_STEADY_STATE,
                           "no steady state: the host's function returned %d", code);
        }
    }
    return definition->matrix_form == NULL ? DSGE_OK : dk_matrix_form_fill(definition, inputs, log);
}

/* False if the host has no answer there that is finite wherever it matters. */
static bool fill_at(const dsge_model_t *model, size_t parameter, double value,
                    const double *adjoints, double *inputs)
{
    memcpy(inputs, model->parameters, model->definition->parameters.count * sizeof *inputs);
    inputs[parameter] = value;
    bool has_answer = dk_host_fill(model, inputs, NULL) == DSGE_OK;
    for (size_t slot = 0; slot < model->definition->compiled->inputs.shocks; slot++) {
        has_answer &= adjoints[slot] == 0 || isfinite(inputs[slot]);
    }
    return has_answer;
}

static double weighted_change(const double *adjoints, const double *to, const double *from,
                              size_t count)
{
    double sum = 0;
    for (size_t slot = 0; slot < count; slot++) {
        if (adjoints[slot] != 0 && to[slot] != from[slot]) {
            sum += adjoints[slot] * (to[slot] - from[slot]);
        }
    }
    return sum;
}

dsge_status_t dk_host_derivative(const dsge_model_t *model, size_t parameter,
                                 const double *adjoints, double *work, double *derivative,
                                 dsge_log_t *log)
{
    const size_t count = model->definition->compiled->inputs.shocks;
    double *above = work;
    double *below = work + count;
    const double value = model->parameters[parameter];
    const double step = (value + RELATIVE_STEP * fmax(fabs(value), LEAST_SIZE)) - value;
    const bool has_above = fill_at(model, parameter, value + step, adjoints, above);
    const bool has_below = fill_at(model, parameter, value - step, adjoints, below);
    if (has_above && has_below) {
        *derivative = weighted_change(adjoints, above, below, count) / (2 * step);
        return DSGE_OK;
    }
    /* At the edge of the host's domain, a one-sided formula of the same order. */
    const double inward = has_above ? step : -step;
    const double *near = has_above ? above : below;
    double *far = has_above ? below : above;
    double *here = work + 2 * count;
    if (has_above == has_below || !fill_at(model, parameter, value + 2 * inward, adjoints, far) ||
        !fill_at(model, parameter, value, adjoints, here)) {
        return DK_FAIL(log, DSGE_NOT_FINITE,
                       "there is no derivative with respect to '%s': the host's function has no "
                       "answer on either side of %g",
                       model->definition->parameters.items[parameter], value);
    }
    *derivative = (4 * weighted_change(adjoints, near, here, count) -
                   weighted_change(adjoints, far, here, count)) /
                  (2 * inward);
    return DSGE_OK;
}
