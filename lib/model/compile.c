/* Checks a definition, and takes it through the steps that make it ready to evaluate. */
#include "model/compiler.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_NAMED = 10
};

static dsge_status_t outcome(const dk_compiler_t *compiler, dsge_log_t *log)
{
    if (compiler->graph->status == DK_GRAPH_TOO_LARGE) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT,
                       "%s: the equations are too large: the limits are %d coefficients, %d "
                       "distinct terms with the derivatives, and %d steps to compile them",
                       compiler->definition->source, DK_MAX_COEFFICIENTS, DK_MAX_NODES,
                       DK_MAX_VISITS);
    }
    return dk_compiler_failed(compiler) ? DK_FAIL_MEMORY(log) : DSGE_OK;
}

/* "equation 3 'budget' (file:line)" */
static const char *label_of(dk_pool_t *pool, const dk_equation_t *equation, size_t number)
{
    const char *tag = equation->tag == NULL ? "" : equation->tag;
    const char *before_tag = equation->tag == NULL ? "" : " '";
    const char *after_tag = equation->tag == NULL ? "" : "'";
    if (equation->place == NULL) {
        return dk_pool_format(pool, "equation %zu%s%s%s", number, before_tag, tag, after_tag);
    }
    const char *colon = strrchr(equation->place, ':');
    const bool has_column = colon != NULL && colon != strchr(equation->place, ':');
    const size_t length = has_column ? (size_t)(colon - equation->place) : strlen(equation->place);
    return dk_pool_format(pool, "equation %zu%s%s%s (%.*s)", number, before_tag, tag, after_tag,
                          (int)length, equation->place);
}

/* Marks, by slot of the inputs, the variables and shocks in the dynamic equations. */
static void mark_dated(dk_compiler_t *compiler, bool *is_used)
{
    const dk_inputs_t inputs = compiler->compiled->inputs;
    dk_walk_t *walk = &compiler->walk;
    dk_walk_restart(walk);
    for (size_t side = 0; side < 2 * compiler->definition->equation_count; side++) {
        const dk_prepared_t *equation = &compiler->equations[side / 2];
        const size_t count = equation->use == DK_STATIC_ONLY
                                 ? 0
                                 : dk_walk_from(walk, compiler->graph,
                                                side % 2 == 0 ? equation->left : equation->right,
                                                DK_INVARIANT | DK_KIND(DK_NODE_STEADY_STATE));
        for (size_t i = 0; i < count; i++) {
            const dk_expression_t *node = &compiler->graph->nodes[walk->order[i]];
            if (node->kind == DK_NODE_VARIABLE) {
                is_used[inputs.variables + node->symbol] = true;
            } else if (node->kind == DK_NODE_SHOCK) {
                is_used[inputs.shocks + node->symbol] = true;
            }
        }
    }
}

typedef struct unused {
    size_t count, first;
    const char *names;
} unused_t;

static unused_t find_unused(dk_pool_t *pool, const dk_names_t *names, const bool *is_used)
{
    unused_t unused = {0, 0, ""};
    for (size_t i = 0; i < names->count && !pool->failed; i++) {
        if (is_used[i]) {
            continue;
        }
        if (unused.count == 0) {
            unused.first = i;
            unused.names = dk_pool_format(pool, "'%s'", names->items[i]);
        } else if (unused.count < MOST_NAMED) {
            unused.names = dk_pool_format(pool, "%s, '%s'", unused.names, names->items[i]);
        } else if (unused.count == MOST_NAMED) {
            unused.names = dk_pool_format(pool, "%s and more", unused.names);
        }
        unused.count++;
    }
    return unused;
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static dsge_status_t check_counts(const dk_definition_t *definition, unused_t unused,
                                  dsge_log_t *log)
{
    const size_t n = definition->variables.count;
    size_t uses[3] = {0};
    const char *place = NULL;
    for (size_t i = 0; i < definition->equation_count; i++) {
        uses[definition->equations[i].use]++;
        place = place == NULL ? definition->equations[i].place : place;
    }
    place = place == NULL ? definition->source : place;
    if (uses[DK_STATIC_ONLY] != uses[DK_DYNAMIC_ONLY]) {
        return DK_FAIL(log, DSGE_ERROR_MODEL,
                       "%s: the model has %zu equation%s marked static and %zu marked dynamic, but "
                       "they come in pairs",
                       place, uses[DK_STATIC_ONLY], plural(uses[DK_STATIC_ONLY]),
                       uses[DK_DYNAMIC_ONLY]);
    }
    const size_t equations = uses[DK_ALWAYS] + uses[DK_DYNAMIC_ONLY];
    if (equations != n) {
        return DK_FAIL(log, DSGE_ERROR_MODEL,
                       "%s: too %s equations: the model has %zu equation%s for %zu variable%s%s%s",
                       place, equations < n ? "few" : "many", equations, plural(equations), n,
                       plural(n), unused.count > 0 ? "; no equation holds " : "", unused.names);
    }
    if (n == 0) {
        return DK_FAIL(log, DSGE_ERROR_MODEL, "%s: the model has no variables and no equations",
                       place);
    }
    if (unused.count > 0) {
        return DK_FAIL(log, DSGE_ERROR_MODEL, "%s: no equation holds the variable%s %s",
                       dk_variable_place(definition, unused.first), plural(unused.count),
                       unused.names);
    }
    return DSGE_OK;
}

static dsge_status_t check_linear(const dk_compiler_t *compiler, dsge_log_t *log)
{
    const dk_definition_t *definition = compiler->definition;
    const dk_expression_t *nodes = compiler->graph->nodes;
    for (size_t i = 0; definition->declared_linear && i < definition->equation_count; i++) {
        const dk_prepared_t *equation = &compiler->equations[i];
        if (nodes[equation->left].degree > 1 || nodes[equation->right].degree > 1) {
            const char *place = definition->equations[i].place;
            return DK_FAIL(log, DSGE_ERROR_MODEL,
                           "%s: the model is declared linear, but %s is not linear in the "
                           "variables and shocks",
                           place != NULL ? place : definition->source, equation->label);
        }
    }
    return DSGE_OK;
}

static dsge_status_t check(dk_compiler_t *compiler, dsge_log_t *log)
{
    const dk_definition_t *definition = compiler->definition;
    const dk_inputs_t inputs = compiler->compiled->inputs;
    dk_pool_t *scratch = &compiler->scratch;
    bool *is_used = DK_NEW(scratch, bool, inputs.count);
    DK_TRY(outcome(compiler, log));
    mark_dated(compiler, is_used);
    const unused_t variables =
        find_unused(scratch, &definition->variables, is_used + inputs.variables);
    const unused_t shocks = find_unused(scratch, &definition->shocks, is_used + inputs.shocks);
    DK_TRY(outcome(compiler, log));
    DK_TRY(check_counts(definition, variables, log));
    if (shocks.count > 0) {
        dk_warn(log, "%s: no equation holds the shock%s %s", definition->source,
                plural(shocks.count), shocks.names);
    }
    return check_linear(compiler, log);
}

/* Finds the inputs of the equations, and those that the closed form needs to give them. */
static void mark_needed(dk_compiler_t *compiler)
{
    dk_compiled_t *compiled = compiler->compiled;
    const dk_dynamic_t *dynamic = &compiled->dynamic;
    const dk_closed_form_t *form = compiled->closed_form;
    dk_pool_t *pool = &compiler->definition->pool;
    bool *used = DK_NEW(&compiler->scratch, bool, dynamic->tape.slots);
    bool *sources = DK_NEW(&compiler->scratch, bool, form == NULL ? 0 : form->tape.slots);
    if (dk_compiler_failed(compiler)) {
        return;
    }
    for (size_t i = 0; i < dynamic->balance_count; i++) {
        used[dynamic->balances[i].left] = used[dynamic->balances[i].right] = true;
    }
    for (size_t k = 0; k < dynamic->entry_count; k++) {
        used[dynamic->coefficients[k]] = true;
    }
    for (size_t v = 0; v < compiler->definition->variables.count; v++) {
        used[dynamic->levels[v]] = used[dynamic->slopes[v]] = true;
    }
    for (size_t p = 0; p < compiler->definition->parameters.count; p++) {
        used[p] |= compiler->definition->matrix_form != NULL;
    }
    dk_tape_mark_sources(&dynamic->tape, 0, dynamic->tape.length, used);
    compiled->in_equations = dk_pool_copy(pool, used, compiled->inputs.count, sizeof *used);
    compiled->needed = compiled->in_equations;
    if (form != NULL) {
        for (size_t slot = 0; slot < compiled->inputs.shocks; slot++) {
            sources[form->outputs[slot]] |= used[slot];
        }
        dk_tape_mark_sources(&form->tape, 0, form->tape.length, sources);
        compiled->needed = dk_pool_copy(pool, sources, compiled->inputs.count, sizeof *sources);
    }
}

static void note_uses(dk_compiler_t *compiler, dk_node_t node, const char *place)
{
    const size_t count = dk_walk_from(&compiler->walk, compiler->graph, node, 0);
    for (size_t i = 0; i < count; i++) {
        const dk_expression_t *met = &compiler->graph->nodes[compiler->walk.order[i]];
        if (met->kind == DK_NODE_PARAMETER &&
            met->symbol < compiler->definition->parameters.count) {
            compiler->compiled->first_uses[met->symbol] = place;
        }
    }
}

static void find_first_uses(dk_compiler_t *compiler)
{
    dk_definition_t *definition = compiler->definition;
    compiler->compiled->first_uses =
        DK_NEW(&definition->pool, const char *, definition->parameters.count);
    if (dk_compiler_failed(compiler)) {
        return;
    }
    dk_walk_restart(&compiler->walk);
    for (size_t i = 0; i < definition->equation_count; i++) {
        note_uses(compiler, compiler->equations[i].left, compiler->equations[i].label);
        note_uses(compiler, compiler->equations[i].right, compiler->equations[i].label);
    }
    for (size_t i = 0; i < definition->steady_assignment_count; i++) {
        note_uses(compiler, definition->steady_assignments[i].value,
                  definition->steady_assignments[i].place);
    }
}

static dk_inputs_t inputs_of(const dk_definition_t *definition)
{
    dk_inputs_t inputs = {.variables = definition->parameters.count + definition->element_count};
    inputs.shocks = inputs.variables + definition->variables.count;
    inputs.deterministic = inputs.shocks + definition->shocks.count;
    inputs.count = inputs.deterministic + definition->deterministic.count;
    return inputs;
}

static dsge_status_t compile(dk_compiler_t *compiler, dsge_log_t *log)
{
    dk_definition_t *definition = compiler->definition;
    compiler->compiled = definition->compiled = DK_NEW(&definition->pool, dk_compiled_t, 1);
    compiler->equations = DK_NEW(&compiler->scratch, dk_prepared_t, definition->equation_count);
    DK_TRY(outcome(compiler, log));
    compiler->compiled->inputs = inputs_of(definition);
    for (size_t i = 0; i < definition->equation_count; i++) {
        compiler->equations[i].use = definition->equations[i].use;
        compiler->equations[i].label =
            label_of(&definition->pool, &definition->equations[i], i + 1);
    }
    DK_TRY(dk_prepare_equations(compiler, log));
    DK_TRY(check(compiler, log));
    DK_TRY(dk_compile_dynamic(compiler, log));
    if (definition->steady_assignment_count > 0) {
        dk_compile_closed_form(compiler);
    } else {
        dk_compile_static(compiler);
    }
    mark_needed(compiler);
    find_first_uses(compiler);
    dk_compile_formulas(compiler);
    return outcome(compiler, log);
}

dsge_status_t dk_definition_compile(dk_definition_t *definition, dsge_log_t *log)
{
    dk_compiler_t compiler = {.definition = definition, .graph = &definition->graph};
    const dsge_status_t status = compile(&compiler, log);
    dk_walk_free(&compiler.steady);
    dk_walk_free(&compiler.walk);
    free(compiler.columns);
    free(compiler.terms);
    dk_pool_free(&compiler.scratch);
    return status;
}
