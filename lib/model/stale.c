/* Warnings of changes that will not have the effect that one expects. */
#include "model/formulas.h"

#include "model/compiled.h"
#include <string.h>

enum {
    MOST_NAMED = 12,
    NAME_SIZE = 100,
    LIST_SIZE = 3000
};

typedef struct name_list {
    char text[LIST_SIZE];
    size_t count;
} name_list_t;

static void add_name(name_list_t *list, const dk_definition_t *definition,
                     const dk_formula_t *formula)
{
    const size_t length = strlen(list->text);
    if (list->count < MOST_NAMED) {
        char name[NAME_SIZE];
        dk_parameter_format(name, sizeof name, definition, formula->target);
        dk_format(list->text + length, LIST_SIZE - length, "%s'%s' (%s)",
                  list->count > 0 ? ", " : "", name,
                  formula->place != NULL ? formula->place : definition->source);
    } else if (list->count == MOST_NAMED) {
        dk_format(list->text + length, LIST_SIZE - length, " and more");
    }
    list->count++;
}

static bool is_among(const dk_parameter_t *changed, size_t count, dk_parameter_t parameter)
{
    for (size_t i = 0; i < count; i++) {
        if (dk_parameter_equal(changed[i], parameter)) {
            return true;
        }
    }
    return false;
}

/* `causes` holds, by slot, one more than a changed parameter that the slot depends on, or 0. */
static void warn_of_formulas(const dsge_model_t *model, const dk_parameter_t *changed, size_t count,
                             size_t *causes, dsge_log_t *log)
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
        if (cause == 0 || model->overridden[f] || is_among(changed, count, formula->target)) {
            continue;
        }
        if (formula->target.kind == DK_STRUCTURAL) {
            causes[formula->target.first] = cause;
        }
        if (dk_formula_is_needed(definition, formula)) {
            add_name(&stale, definition, formula);
            first_cause = first_cause == 0 ? cause : first_cause;
            has_other_causes |= cause != first_cause;
        }
    }
    if (stale.count > 0) {
        dk_warn(log,
                "changing '%s'%s leaves stale what the file computed from %s: %s; the option "
                "'reevaluate' computes such values again",
                definition->parameters.items[first_cause - 1],
                has_other_causes ? " and other parameters" : "", has_other_causes ? "them" : "it",
                stale.text);
    }
}

void dk_formulas_warn_stale(const dsge_model_t *model, const dk_parameter_t *changed, size_t count,
                            size_t *work, dsge_log_t *log)
{
    const dk_definition_t *definition = model->definition;
    const dk_compiled_t *compiled = definition->compiled;
    if (log == NULL || model->overridden == NULL) {
        return;
    }
    bool feeds = false;
    for (size_t i = 0; i < count; i++) {
        const size_t p = changed[i].first;
        if (changed[i].kind != DK_STRUCTURAL) {
            continue;
        }
        if (compiled->in_equations[p] && !compiled->needed[p] && model->steady_function == NULL &&
            !(model->reevaluate && compiled->formulas.feeds[p])) {
            dk_warn(log, "changing '%s' has no effect, since steady_state_model sets it",
                    definition->parameters.items[p]);
        }
        if (compiled->formulas.feeds[p] && !model->reevaluate) {
            if (!feeds) {
                memset(work, 0, compiled->formulas.tape.slots * sizeof *work);
            }
            feeds = true;
            work[p] = p + 1;
        }
    }
    if (feeds) {
        warn_of_formulas(model, changed, count, work, log);
    }
}

static void end_check(dk_pool_t *pool, dsge_log_t *log)
{
    if (pool->failed) {
        dk_warn(log, "there was no memory to check whether other parameters are left stale");
    }
    dk_pool_free(pool);
}

/* Other threads may be reading the model, so its own workspace will not do. */
void dk_model_warn_stale(const dsge_model_t *model, const dk_parameter_t *changed, size_t count,
                         dsge_log_t *log)
{
    if (log == NULL || model->overridden == NULL) {
        return;
    }
    dk_pool_t pool = {0};
    size_t *work = DK_NEW(&pool, size_t, model->definition->compiled->formulas.tape.slots);
    if (work != NULL) {
        dk_formulas_warn_stale(model, changed, count, work, log);
    }
    end_check(&pool, log);
}

void dk_model_warn_stale_estimated(const dsge_model_t *model, dsge_log_t *log)
{
    dk_pool_t pool = {0};
    dk_parameter_t *changed =
        log == NULL ? NULL : DK_NEW(&pool, dk_parameter_t, model->estimated_count);
    if (changed != NULL) {
        for (size_t i = 0; i < model->estimated_count; i++) {
            changed[i] = model->estimated[i].parameter;
        }
        dk_model_warn_stale(model, changed, model->estimated_count, log);
    }
    end_check(&pool, log);
}
