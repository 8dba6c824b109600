#include "assemble/steady/steady.h"

#include "assemble/host.h"
#include "base/options.h"
#include <math.h>
#include <string.h>

/* Dynare's: the cube root of the machine precision. */
#define DEFAULT_TOLERANCE 6.0554544523933395e-6

/* The relative error that a closed form may owe to rounding. */
#define HARMLESS 1e-10

enum {
    MOST_NAMED = 10
};

void dk_steady_init(dk_steady_t *steady, const dk_definition_t *definition,
                    const dsge_options_t *options, dk_pool_t *pool)
{
    const dk_compiled_t *compiled = definition->compiled;
    const double tolerance =
        dk_option_number(definition->file_options, "steady_tolerance", DEFAULT_TOLERANCE);
    *steady = (dk_steady_t){
        .definition = definition,
        .at = dk_evaluation_new(&compiled->dynamic.tape, compiled->inputs, pool),
        .nocheck = dk_option_flag(options, "nocheck", definition->steady_nocheck),
        .tolerance = dk_option_number(options, "steady_tolerance", tolerance),
    };
    steady->strict = dk_evaluation_strict(&steady->at, pool);
    if (compiled->closed_form != NULL) {
        steady->closed_values = dk_tape_values(&compiled->closed_form->tape, pool);
    } else {
        steady->search = dk_search_new(definition, steady->tolerance, pool);
    }
}

static dsge_status_t require_values(const dk_definition_t *definition, const double *parameters,
                                    const bool *needed, dsge_log_t *log)
{
    size_t missing = 0;
    for (size_t p = 0; p < definition->parameters.count; p++) {
        if (needed[p] && isnan(parameters[p])) {
            const char *name = definition->parameters.items[p];
            if (missing++ == 0) {
                const char *user = definition->compiled->first_uses[p];
                dk_log_error(log, "%s uses the parameter '%s', which has no value",
                             user != NULL ? user : "the model", name);
            } else if (missing <= MOST_NAMED) {
                dk_log_append(log, "%s'%s'", missing == 2 ? "; nor has " : ", ", name);
            }
        }
    }
    if (missing > MOST_NAMED) {
        dk_log_append(log, " or any of %zu more", missing - MOST_NAMED);
    }
    return missing == 0 ? DSGE_OK : DSGE_ERROR_MODEL;
}

static bool uses_closed_form(const dk_steady_t *steady, const dsge_model_t *model)
{
    return steady->closed_values != NULL && model->steady_function == NULL;
}

static void apply_closed_form(dk_steady_t *steady)
{
    const dk_compiled_t *compiled = steady->definition->compiled;
    const dk_closed_form_t *form = compiled->closed_form;
    memcpy(steady->closed_values, steady->at.values, compiled->inputs.count * sizeof(double));
    dk_tape_run(&form->tape, 0, form->tape.length, steady->closed_values);
    for (size_t slot = 0; slot < compiled->inputs.shocks; slot++) {
        steady->at.values[slot] = steady->closed_values[form->outputs[slot]];
    }
}

/* A formula that now gives NaN means a bad point, not a bad model. */
static dsge_status_t check_formulas(const dsge_model_t *model, dsge_log_t *log)
{
    const dk_definition_t *definition = model->definition;
    for (size_t p = 0; p < definition->parameters.count; p++) {
        const size_t f = definition->compiled->formulas.of_parameter[p];
        if (isnan(model->parameters[p]) && f == DK_NONE &&
            definition->compiled->formulas.feeds[p]) {
            return DSGE_OK;
        }
    }
    for (size_t f = 0; f < definition->formula_count; f++) {
        const dk_formula_t *formula = &definition->formulas[f];
        const size_t p = formula->target.first;
        if (formula->target.kind == DK_STRUCTURAL && isnan(model->parameters[p]) &&
            definition->compiled->needed[p]) {
            return DK_FAIL(log, DSGE_NOT_FINITE, "%s: the value computed for '%s' is NaN",
                           formula->place != NULL ? formula->place : definition->source,
                           definition->parameters.items[p]);
        }
    }
    return DSGE_OK;
}

static dsge_status_t load_inputs(dk_steady_t *steady, const dsge_model_t *model, dsge_log_t *log)
{
    const dk_definition_t *definition = steady->definition;
    const dk_compiled_t *compiled = definition->compiled;
    const dk_inputs_t layout = compiled->inputs;
    double *inputs = steady->at.values;
    memcpy(inputs, model->parameters, definition->parameters.count * sizeof *inputs);
    memcpy(inputs + layout.shocks, model->exogenous_levels,
           (layout.count - layout.shocks) * sizeof *inputs);
    if (model->steady_function != NULL) {
        DK_TRY(dk_host_fill(model, inputs, log));
        return require_values(definition, inputs, compiled->in_equations, log);
    }
    const dsge_status_t status = require_values(definition, inputs, compiled->needed, log);
    if (status != DSGE_OK && model->reevaluate) {
        DK_TRY(check_formulas(model, log));
    }
    DK_TRY(status);
    DK_TRY(dk_host_fill(model, inputs, log));
    if (steady->closed_values != NULL) {
        apply_closed_form(steady);
    }
    return DSGE_OK;
}

dsge_status_t dk_steady_propose(dk_steady_t *steady, const dsge_model_t *model, dsge_log_t *log)
{
    DK_TRY(load_inputs(steady, model, log));
    dk_tape_run(steady->at.tape, 0, steady->at.tape->length, steady->at.values);
    return DSGE_OK;
}

dsge_status_t dk_require_finite_coefficient(const dk_definition_t *definition, size_t entry,
                                            double value, dsge_log_t *log)
{
    if (isfinite(value)) {
        return DSGE_OK;
    }
    static const char *const dates[] = {
        [DK_LAG] = "(-1)", [DK_CURRENT] = "", [DK_LEAD] = "(+1)", [DK_EXOGENOUS] = ""};
    const dk_dynamic_t *dynamic = &definition->compiled->dynamic;
    const dk_entry_t at = dynamic->entries[entry];
    const size_t shocks = definition->shocks.count;
    const char *name = at.timing != DK_EXOGENOUS ? dynamic->variable_names[at.column]
                       : at.column < shocks      ? definition->shocks.items[at.column]
                                            : definition->deterministic.items[at.column - shocks];
    return DK_FAIL(log, DSGE_NOT_FINITE, "the derivative of %s with respect to '%s%s' is %s",
                   dynamic->equation_labels[at.equation], name, dates[at.timing],
                   isnan(value) ? "NaN" : "infinite");
}

/* A coefficient that the parameters alone make NaN spoils the steady state too, and is the cause.
 */
static dsge_status_t check_fixed_coefficients(const dk_steady_t *steady, dsge_log_t *log)
{
    const dk_dynamic_t *dynamic = &steady->definition->compiled->dynamic;
    for (size_t k = 0; k < dynamic->entry_count; k++) {
        if (!dynamic->varies[k]) {
            DK_TRY(dk_require_finite_coefficient(steady->definition, k,
                                                 steady->at.values[dynamic->coefficients[k]], log));
        }
    }
    return DSGE_OK;
}

static dsge_status_t explain_assignment(const dk_steady_t *steady, dsge_log_t *log)
{
    const dk_definition_t *definition = steady->definition;
    for (size_t i = 0; i < definition->steady_assignment_count; i++) {
        const double value =
            steady->closed_values[definition->compiled->closed_form->assignments[i]];
        if (isfinite(value)) {
            continue;
        }
        const dk_assignment_t *assignment = &definition->steady_assignments[i];
        const dk_expression_t *target = &definition->graph.nodes[assignment->target];
        dk_log_error(log, "%s: no steady state: steady_state_model gives %s", assignment->place,
                     isnan(value) ? "NaN" : "an infinite value");
        if (target->kind == DK_NODE_VARIABLE || target->kind == DK_NODE_PARAMETER) {
            const dk_names_t *names =
                target->kind == DK_NODE_VARIABLE ? &definition->variables : &definition->parameters;
            dk_log_append(log, " for '%s'", names->items[target->symbol]);
        }
        break;
    }
    return DSGE_NO_STEADY_STATE;
}

static dsge_status_t check_given_values(const dk_steady_t *steady, const dsge_model_t *model,
                                        dsge_log_t *log)
{
    const dk_definition_t *definition = steady->definition;
    const dk_compiled_t *compiled = definition->compiled;
    for (size_t slot = 0; slot < compiled->inputs.shocks; slot++) {
        const double value = steady->at.values[slot];
        if (isfinite(value) || !compiled->in_equations[slot]) {
            continue;
        }
        if (uses_closed_form(steady, model) && compiled->closed_form->outputs[slot] != slot) {
            dk_log_error(log, "no steady state: steady_state_model gives %g", value);
            return explain_assignment(steady, log);
        }
        if (slot >= compiled->inputs.variables) {
            return DK_FAIL(log, DSGE_NO_STEADY_STATE, "no steady state: the value of '%s' is %g",
                           definition->variables.items[slot - compiled->inputs.variables], value);
        }
    }
    return DSGE_OK;
}

/* Most steady states pass this, and need no error bounds. */
static bool holds_plainly(const dk_evaluation_t *at, const dk_balance_t *balances, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double residual = fabs(dk_residual(at, &balances[i]));
        if (!(residual <= HARMLESS * fabs(at->values[balances[i].left])) || isinf(residual)) {
            return false;
        }
    }
    return true;
}

/* Works out the spreads. Noise around zero explains no residual above HARMLESS, so if DK_LEAST_SIZE
 * excuses one, some variable is really tiny. */
static const dk_evaluation_t *measure(const dk_steady_t *steady)
{
    const dk_dynamic_t *dynamic = &steady->definition->compiled->dynamic;
    const dk_evaluation_t *at = &steady->at;
    bool has_strict_spreads = false;
    dk_tape_spread(at->tape, 0, dynamic->balances_end, at->values, at->spreads);
    for (size_t i = 0; i < dynamic->balance_count; i++) {
        const dk_balance_t *balance = &dynamic->balances[i];
        if (fabs(dk_residual(at, balance)) <= HARMLESS ||
            dk_relative_error(at, balance) > HARMLESS) {
            continue;
        }
        if (!has_strict_spreads) {
            dk_tape_spread(at->tape, 0, dynamic->balances_end, at->values, steady->strict.spreads);
            has_strict_spreads = true;
        }
        if (dk_relative_error(&steady->strict, balance) > HARMLESS) {
            return &steady->strict;
        }
    }
    return at;
}

static dsge_status_t refuse(const dk_steady_t *steady, const dk_evaluation_t *at,
                            const dsge_model_t *model, size_t first_bad, dsge_log_t *log)
{
    const dk_dynamic_t *dynamic = &steady->definition->compiled->dynamic;
    const size_t statics = steady->definition->variables.count;
    size_t begin = 0;
    size_t end = statics;
    if (first_bad >= dynamic->first_trend_balance) {
        begin = dynamic->first_trend_balance;
        end = dynamic->balance_count;
        dk_log_error(log, "there is no balanced growth path: the steady state does not hold at "
                          "another level of the trends, so check the deflators in");
    } else if (first_bad >= statics) {
        begin = statics;
        end = dynamic->first_trend_balance;
        dk_log_error(log, "the steady state does not satisfy the equations marked dynamic");
    } else {
        dk_log_error(log, "the steady state from %s does not satisfy the static equations",
                     model->steady_function != NULL  ? "the host's function"
                     : steady->closed_values != NULL ? "steady_state_model"
                                                     : "the search");
    }
    dk_append_worst(log, at, dynamic->balances + begin, end - begin, HARMLESS);
    return DSGE_NO_STEADY_STATE;
}

static dsge_status_t verify(dk_steady_t *steady, const dsge_model_t *model, dsge_log_t *log)
{
    const dk_dynamic_t *dynamic = &steady->definition->compiled->dynamic;
    if (holds_plainly(&steady->at, dynamic->balances, dynamic->balance_count)) {
        return DSGE_OK;
    }
    const dk_evaluation_t *at = measure(steady);
    const dk_balance_t *worst = NULL;
    double largest = 0;
    for (size_t i = 0; i < dynamic->balance_count; i++) {
        const dk_balance_t *balance = &dynamic->balances[i];
        const double size = fabs(dk_residual(at, balance));
        if (dk_relative_error(at, balance) <= HARMLESS) {
            continue;
        }
        if (!(size <= steady->tolerance) && !steady->nocheck) {
            return refuse(steady, at, model, i, log);
        }
        if (!(size <= largest) && !isnan(largest)) {
            worst = balance;
            largest = size;
        }
    }
    if (worst != NULL && log != NULL && !steady->has_warned) {
        steady->has_warned = true;
        dk_warn(log, "the steady state is used although %s is off by %.3g, %s", worst->label,
                dk_residual(at, worst),
                largest <= steady->tolerance ? "which is within steady_tolerance"
                                             : "since nocheck is set");
    }
    return DSGE_OK;
}

static dsge_status_t search_from(dk_steady_t *steady, const dsge_model_t *model, double fill,
                                 dsge_log_t *log)
{
    const dk_inputs_t layout = steady->definition->compiled->inputs;
    double *values = steady->at.values;
    memcpy(values + layout.variables, model->steady_guess,
           (layout.shocks - layout.variables) * sizeof *values);
    const dsge_status_t status = dk_search_run(steady->search, values, fill, log);
    dk_tape_run(steady->at.tape, 0, steady->at.tape->length, values);
    return status;
}

static bool is_differentiable(const dk_steady_t *steady)
{
    const dk_dynamic_t *dynamic = &steady->definition->compiled->dynamic;
    for (size_t k = 0; k < dynamic->entry_count; k++) {
        if (dynamic->varies[k] && !isfinite(steady->at.values[dynamic->coefficients[k]])) {
            return false;
        }
    }
    return true;
}

/* An economy with nothing in it solves many models, and is where a search with no guess starts. */
static dsge_status_t search(dk_steady_t *steady, const dsge_model_t *model, dsge_log_t *log)
{
    DK_TRY(search_from(steady, model, 0, log));
    if (is_differentiable(steady) ||
        (search_from(steady, model, 1, NULL) == DSGE_OK && is_differentiable(steady))) {
        return DSGE_OK;
    }
    return search_from(steady, model, 0, log);
}

dsge_status_t dk_steady_find(dk_steady_t *steady, const dsge_model_t *model, dsge_log_t *log)
{
    DK_TRY(load_inputs(steady, model, log));
    DK_TRY(check_given_values(steady, model, log));
    dsge_status_t status = DSGE_OK;
    if (steady->search != NULL && model->steady_function == NULL) {
        status = search(steady, model, log);
    } else {
        dk_tape_run(steady->at.tape, 0, steady->at.tape->length, steady->at.values);
    }
    if (status == DSGE_OK) {
        status = verify(steady, model, log);
    }
    if (status != DSGE_OK) {
        DK_TRY(check_fixed_coefficients(steady, log));
    }
    return status;
}
