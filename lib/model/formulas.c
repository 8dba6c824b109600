#include "model/formulas.h"

#include "base/options.h"
#include "model/compiler.h"
#include <string.h>

static bool is_structural(const dk_formula_t *formula)
{
    return formula->target.kind == DK_STRUCTURAL;
}

static bool is_needed(const dk_definition_t *definition, const dk_formula_t *formula)
{
    return !is_structural(formula) || definition->compiled->needed[formula->target.first];
}

static void mark_feeding(const dk_definition_t *definition, bool *marks)
{
    const dk_formula_tape_t *formulas = &definition->compiled->formulas;
    for (size_t f = definition->formula_count; f-- > 0;) {
        const dk_formula_t *formula = &definition->formulas[f];
        marks[formulas->results[f]] |=
            is_needed(definition, formula) || marks[formula->target.first];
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
    if (model->overridden == NULL || (reevaluate && model->formula_values == NULL)) {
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

/* Parameters at a fixed distance in memory, so that a list of entries will do as well. */
typedef struct changes {
    const char *first;
    size_t count, stride;
} changes_t;

static dk_parameter_t change(changes_t changes, size_t index)
{
    dk_parameter_t parameter;
    memcpy(&parameter, changes.first + index * changes.stride, sizeof parameter);
    return parameter;
}

static bool is_among(changes_t changes, dk_parameter_t parameter)
{
    for (size_t i = 0; i < changes.count; i++) {
        if (dk_parameter_equal(change(changes, i), parameter)) {
            return true;
        }
    }
    return false;
}

enum {
    MOST_NAMED = 12
};

typedef struct name_list {
    const char *text;
    size_t count;
} name_list_t;

static void add_name(name_list_t *list, dk_pool_t *pool, const dk_definition_t *definition,
                     const dk_formula_t *formula)
{
    const char *name = dk_parameter_name(pool, definition, formula->target);
    if (!pool->failed && list->count < MOST_NAMED) {
        list->text = dk_pool_format(pool, "%s%s'%s' (%s)", list->text, list->count > 0 ? ", " : "",
                                    name, formula->place != NULL ? formula->place : "the file");
    } else if (!pool->failed && list->count == MOST_NAMED) {
        list->text = dk_pool_format(pool, "%s and more", list->text);
    }
    list->count++;
}

/* `causes` holds, by slot, one more than a changed parameter that the slot depends on, or 0. */
static void warn_of_formulas(const dsge_model_t *model, changes_t changes, size_t *causes,
                             dk_pool_t *pool, dsge_log_t *log)
{
    const dk_definition_t *definition = model->definition;
    const dk_formula_tape_t *formulas = &definition->compiled->formulas;
    name_list_t stale = {"", 0};
    size_t first_cause = 0;
    bool has_other_causes = false;
    for (size_t f = 0; f < definition->formula_count; f++) {
        const dk_formula_t *formula = &definition->formulas[f];
        for (size_t i = formulas->starts[f]; i < formulas->starts[f + 1]; i++) {
            const dk_instruction_t *step = &formulas->tape.instructions[i];
            causes[step->out] = causes[causes[step->left] != 0 ? step->left : step->right];
        }
        const size_t cause = causes[formulas->results[f]];
        if (cause == 0 || model->overridden[f] || is_among(changes, formula->target)) {
            continue;
        }
        if (is_structural(formula)) {
            causes[formula->target.first] = cause;
        }
        if (is_needed(definition, formula)) {
            add_name(&stale, pool, definition, formula);
            first_cause = first_cause == 0 ? cause : first_cause;
            has_other_causes |= cause != first_cause;
        }
    }
    if (stale.count > 0 && !pool->failed) {
        dk_warn(log,
                "changing '%s'%s leaves stale what the file computed from %s: %s; the option "
                "'reevaluate' computes such values again",
                definition->parameters.items[first_cause - 1],
                has_other_causes ? " and other parameters" : "", has_other_causes ? "them" : "it",
                stale.text);
    }
}

static void warn_stale(const dsge_model_t *model, changes_t changes, dsge_log_t *log)
{
    const dk_definition_t *definition = model->definition;
    const dk_compiled_t *compiled = definition->compiled;
    if (log == NULL || model->overridden == NULL) {
        return;
    }
    dk_pool_t pool = {0};
    size_t *causes = NULL;
    for (size_t i = 0; i < changes.count; i++) {
        const size_t p = change(changes, i).first;
        if (change(changes, i).kind != DK_STRUCTURAL) {
            continue;
        }
        if (compiled->in_equations[p] && !compiled->needed[p] && model->steady_function == NULL) {
            dk_warn(log, "changing '%s' has no effect, since steady_state_model sets it",
                    definition->parameters.items[p]);
        }
        if (compiled->formulas.feeds[p] && !model->reevaluate) {
            causes = causes != NULL ? causes : DK_NEW(&pool, size_t, compiled->formulas.tape.slots);
            if (causes != NULL) {
                causes[p] = p + 1;
            }
        }
    }
    if (causes != NULL) {
        warn_of_formulas(model, changes, causes, &pool, log);
    }
    dk_pool_free(&pool);
}

void dk_model_warn_stale(const dsge_model_t *model, const dk_parameter_t *changed, size_t count,
                         dsge_log_t *log)
{
    warn_stale(model, (changes_t){(const char *)changed, count, sizeof *changed}, log);
}

void dk_model_warn_stale_estimated(const dsge_model_t *model, dsge_log_t *log)
{
    if (model->estimated_count > 0) {
        const char *first = (const char *)&model->estimated->parameter;
        warn_stale(model, (changes_t){first, model->estimated_count, sizeof(dk_estimated_t)}, log);
    }
}
