#include "model/formulas.h"

#include "base/options.h"
#include "model/compiler.h"
#include <string.h>

static bool is_structural(const dk_formula_t *formula)
{
    return formula->target.kind == DK_STRUCTURAL;
}

bool dk_formula_is_needed(const dk_definition_t *definition, const dk_formula_t *formula)
{
    return !is_structural(formula) || definition->compiled->needed[formula->target.first];
}

static void mark_feeding(const dk_definition_t *definition, bool *marks)
{
    const dk_formula_tape_t *formulas = &definition->compiled->formulas;
    for (size_t f = definition->formula_count; f-- > 0;) {
        const dk_formula_t *formula = &definition->formulas[f];
        marks[formulas->results[f]] |=
            dk_formula_is_needed(definition, formula) || marks[formula->target.first];
        dk_tape_mark_sources(&formulas->tape, formulas->starts[f], formulas->starts[f + 1], marks);
    }
}

void dk_compile_formulas(dk_compiler_t *compiler)
{
    dk_definition_t *definition = compiler->definition;
    dk_pool_t *pool = &definition->pool;
    dk_formula_tape_t *formulas = &compiler->compiled->formulas;
    formulas->results = DK_NEW(pool, dk_slot_t, definition->formula_count);
    formulas->starts = DK_NEW(pool, size_t, definition->formula_count + 1);
    formulas->of_parameter = DK_NEW(pool, size_t, definition->parameters.count);
    if (dk_compiler_failed(compiler)) {
        return;
    }
    for (size_t p = 0; p < definition->parameters.count; p++) {
        formulas->of_parameter[p] = DK_NONE;
    }
    dk_tape_builder_t builder = dk_tape_begin(compiler->graph, compiler->compiled->inputs);
    for (size_t f = 0; f < definition->formula_count; f++) {
        const dk_formula_t *formula = &definition->formulas[f];
        formulas->results[f] = dk_tape_emit(&builder, formula->value);
        formulas->starts[f + 1] = builder.length;
        if (is_structural(formula)) {
            formulas->of_parameter[formula->target.first] = f;
        }
    }
    formulas->tape = dk_tape_finish(&builder, pool);
    formulas->feeds = DK_NEW(pool, bool, formulas->tape.slots);
    if (!dk_compiler_failed(compiler)) {
        mark_feeding(definition, formulas->feeds);
    }
}

static dsge_status_t allocate(dsge_model_t *model, bool reevaluate, dsge_log_t *log)
{
    const dk_definition_t *definition = model->definition;
    if (model->overridden == NULL) {
        model->overridden = DK_NEW(&model->pool, bool, definition->formula_count);
    }
    if (reevaluate && model->formula_values == NULL) {
        model->formula_values = dk_tape_values(&definition->compiled->formulas.tape, &model->pool);
    }
    if (!reevaluate && model->stale_work == NULL) {
        model->stale_work = DK_NEW(&model->pool, size_t, definition->compiled->formulas.tape.slots);
    }
    if (model->pool.failed) {
        return DK_FAIL_MEMORY(log);
    }
    model->reevaluate = reevaluate;
    return DSGE_OK;
}

dsge_status_t dk_model_loaded(dsge_model_t *model, const dsge_options_t *options, dsge_log_t *log)
{
    const dk_definition_t *definition = model->definition;
    for (size_t f = 0; f < definition->formula_count; f++) {
        DK_TRY(dk_model_reserve(model, definition->formulas[f].target, log));
    }
    DK_TRY(allocate(model, dk_option_flag(options, "reevaluate", false), log));
    dk_formulas_refresh(model);
    return DSGE_OK;
}

dsge_status_t dk_formulas_copy(dsge_model_t *to, const dsge_model_t *from, dsge_log_t *log)
{
    if (from->overridden == NULL) {
        return DSGE_OK;
    }
    const dk_definition_t *definition = from->definition;
    DK_TRY(allocate(to, from->reevaluate, log));
    memcpy(to->overridden, from->overridden, definition->formula_count * sizeof(bool));
    if (from->reevaluate) {
        memcpy(to->formula_values, from->formula_values,
               definition->compiled->formulas.tape.slots * sizeof(double));
    }
    return DSGE_OK;
}

void dk_formulas_override(dsge_model_t *model, dk_parameter_t parameter)
{
    const dk_definition_t *definition = model->definition;
    if (model->overridden == NULL) {
        return;
    }
    if (parameter.kind == DK_STRUCTURAL) {
        const size_t f = definition->compiled->formulas.of_parameter[parameter.first];
        if (f != DK_NONE) {
            model->overridden[f] = true;
        }
        return;
    }
    for (size_t f = 0; f < definition->formula_count; f++) {
        model->overridden[f] |= dk_parameter_equal(definition->formulas[f].target, parameter);
    }
}

void dk_formulas_refresh(dsge_model_t *model)
{
    if (!model->reevaluate) {
        return;
    }
    const dk_definition_t *definition = model->definition;
    const dk_formula_tape_t *formulas = &definition->compiled->formulas;
    double *values = model->formula_values;
    memcpy(values, model->parameters, definition->parameters.count * sizeof *values);
    for (size_t f = 0; f < definition->formula_count; f++) {
        const dk_formula_t *formula = &definition->formulas[f];
        dk_tape_run(&formulas->tape, formulas->starts[f], formulas->starts[f + 1], values);
        if (!model->overridden[f]) {
            const double result = values[formulas->results[f]];
            dk_model_store(model, formula->target, formula->is_covariance, result);
            if (is_structural(formula)) {
                values[formula->target.first] = result;
            }
        }
    }
}
