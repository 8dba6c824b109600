/* The steps of dk_assemble in reverse. */
#include "assemble/assembler.h"

#include "assemble/host.h"
#include <math.h>
#include <string.h>

static dsge_status_t allocate(dk_assembler_t *assembler, dsge_log_t *log)
{
    const dk_compiled_t *compiled = assembler->definition->compiled;
    const dk_tape_t *steady = compiled->closed_form != NULL ? &compiled->closed_form->tape
                                                            : &compiled->static_system->tape;
    const size_t work = dk_larger(dk_larger(steady->slots, compiled->formulas.tape.slots),
                                  4 * compiled->inputs.count);
    const size_t slots = compiled->dynamic.tape.slots;
    assembler->adjoints = DK_NEW(&assembler->pool, double, slots + work);
    if (assembler->adjoints == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    assembler->adjoint_work = assembler->adjoints + slots;
    return DSGE_OK;
}

static void undo_logarithms(const dk_dynamic_t *dynamic, const double *values, dk_system_t *adjoint)
{
    for (size_t v = 0; v < dynamic->variables; v++) {
        if (dynamic->is_loggable[v]) {
            adjoint->steady_state[v] /= values[dynamic->levels[v]];
        }
    }
    for (size_t k = 0; k < dynamic->entry_count; k++) {
        const size_t v = dynamic->entries[k].column;
        if (dynamic->entries[k].timing != DK_EXOGENOUS && dynamic->is_loggable[v]) {
            adjoint->steady_state[v] += adjoint->coefficients[k] * values[dynamic->coefficients[k]];
            adjoint->coefficients[k] *= values[dynamic->levels[v]];
        }
    }
}

static void through_dynamic(dk_assembler_t *assembler, dk_system_t *adjoint)
{
    const dk_dynamic_t *dynamic = &assembler->definition->compiled->dynamic;
    const double *values = assembler->steady.at.values;
    double *adjoints = assembler->adjoints;
    if (assembler->structure.loglinear) {
        undo_logarithms(dynamic, values, adjoint);
    }
    memset(adjoints, 0, dynamic->tape.slots * sizeof *adjoints);
    for (size_t k = 0; k < dynamic->entry_count; k++) {
        adjoints[dynamic->coefficients[k]] += adjoint->coefficients[k];
    }
    for (size_t v = 0; v < dynamic->variables; v++) {
        adjoints[dynamic->levels[v]] += adjoint->steady_state[v];
    }
    for (size_t i = 0; i < assembler->noise.size; i++) {
        adjoints[dynamic->slopes[assembler->noise.members[i]]] += adjoint->trend_slopes[i];
    }
    dk_tape_reverse(&dynamic->tape, 0, dynamic->tape.length, values, adjoints);
}

static void through_closed_form(dk_assembler_t *assembler)
{
    const dk_compiled_t *compiled = assembler->definition->compiled;
    const dk_closed_form_t *form = compiled->closed_form;
    double *work = assembler->adjoint_work;
    memset(work, 0, form->tape.slots * sizeof *work);
    for (size_t slot = 0; slot < compiled->inputs.shocks; slot++) {
        work[form->outputs[slot]] += assembler->adjoints[slot];
    }
    dk_tape_reverse(&form->tape, 0, form->tape.length, assembler->steady.closed_values, work);
    memcpy(assembler->adjoints, work, compiled->inputs.variables * sizeof *work);
}

static bool is_estimated(const dsge_model_t *model, dk_parameter_t parameter)
{
    return dk_model_estimated_index(model, parameter) != DK_NONE;
}

static dsge_status_t through_host(dk_assembler_t *assembler, const dsge_model_t *model,
                                  dsge_log_t *log)
{
    const dk_definition_t *definition = assembler->definition;
    const size_t count = definition->parameters.count;
    double *derivatives = assembler->adjoint_work;
    for (size_t p = 0; p < count; p++) {
        const bool follows = model->reevaluate && !isnan(model->parameters[p]) &&
                             definition->compiled->formulas.of_parameter[p] != DK_NONE;
        derivatives[p] = 0;
        if (follows || is_estimated(model, (dk_parameter_t){DK_STRUCTURAL, p, 0})) {
            DK_TRY(dk_host_derivative(model, p, assembler->adjoints, derivatives + count,
                                      &derivatives[p], log));
        }
    }
    memcpy(assembler->adjoints, derivatives, count * sizeof *derivatives);
    return DSGE_OK;
}

/* `structural` holds the adjoints of the declared parameters. */
static double derivative_of(const dk_assembler_t *assembler, const dsge_model_t *model,
                            const dk_system_t *adjoint, const double *structural,
                            dk_parameter_t parameter, bool is_covariance)
{
    switch (parameter.kind) {
    case DK_STRUCTURAL:
        return structural[parameter.first];
    case DK_SHOCK_STDERR:
    case DK_SHOCK_CORR:
        return dk_covariance_derivative(&assembler->shocks, model, adjoint->shock_covariance,
                                        parameter, is_covariance);
    default:
        return dk_covariance_derivative(&assembler->noise, model, adjoint->noise_covariance,
                                        parameter, is_covariance);
    }
}

static void through_formulas(dk_assembler_t *assembler, const dsge_model_t *model,
                             const dk_system_t *adjoint)
{
    const dk_definition_t *definition = assembler->definition;
    const dk_formula_tape_t *formulas = &definition->compiled->formulas;
    double *work = assembler->adjoint_work;
    memset(work, 0, formulas->tape.slots * sizeof *work);
    memcpy(work, assembler->adjoints, definition->parameters.count * sizeof *work);
    for (size_t f = definition->formula_count; f-- > 0;) {
        const dk_formula_t *formula = &definition->formulas[f];
        if (!model->overridden[f] && !is_estimated(model, formula->target)) {
            work[formulas->results[f]] += derivative_of(assembler, model, adjoint, work,
                                                        formula->target, formula->is_covariance);
        }
        dk_tape_reverse(&formulas->tape, formulas->starts[f], formulas->starts[f + 1],
                        model->formula_values, work);
    }
    memcpy(assembler->adjoints, work, definition->parameters.count * sizeof *work);
}

dsge_status_t dk_assemble_adjoint(dk_assembler_t *assembler, const dsge_model_t *model,
                                  dk_system_t *adjoint, double *gradient, dsge_log_t *log)
{
    if (assembler->adjoints == NULL) {
        DK_TRY(allocate(assembler, log));
    }
    through_dynamic(assembler, adjoint);
    if (model->steady_function == NULL && assembler->steady.search != NULL) {
        DK_TRY(dk_search_adjoint(assembler->steady.search, assembler->adjoints,
                                 assembler->adjoint_work, log));
    } else if (model->steady_function == NULL) {
        through_closed_form(assembler);
    }
    if (dk_has_host_function(model)) {
        DK_TRY(through_host(assembler, model, log));
    }
    if (model->reevaluate) {
        through_formulas(assembler, model, adjoint);
    }
    for (size_t i = 0; i < model->estimated_count; i++) {
        gradient[i] = derivative_of(assembler, model, adjoint, assembler->adjoints,
                                    model->estimated[i].parameter, false);
        if (!isfinite(gradient[i])) {
            return DK_FAIL(log, DSGE_NOT_FINITE, "the derivative with respect to '%s' is %g",
                           model->estimated[i].name, gradient[i]);
        }
    }
    return DSGE_OK;
}
