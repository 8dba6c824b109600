/* steady_state_model, with each assignment written into the later ones. No slot is then written
 * twice, so the tape runs backwards like any other. */
#include "model/compiler.h"

#include <math.h>

/* The latest value of each name. */
typedef struct scope {
    dk_node_t *parameters, *variables, *temporaries;
} scope_t;

static dk_node_t *binding(const scope_t *scope, const dk_expression_t *node)
{
    switch (node->kind) {
    case DK_NODE_PARAMETER:
        return &scope->parameters[node->symbol];
    case DK_NODE_VARIABLE:
        return &scope->variables[node->symbol];
    case DK_NODE_TEMPORARY:
        return &scope->temporaries[node->symbol];
    default:
        return NULL;
    }
}

static dk_node_t latest(void *context, dk_graph_t *graph, dk_expression_t node)
{
    const dk_node_t *bound = binding(context, &node);
    return bound != NULL ? *bound : dk_graph_leaf(graph, node);
}

static void open_scope(dk_compiler_t *compiler, const scope_t *scope)
{
    const dk_definition_t *definition = compiler->definition;
    for (size_t p = 0; p < compiler->compiled->inputs.variables; p++) {
        scope->parameters[p] = dk_graph_symbol(compiler->graph, DK_NODE_PARAMETER, p, 0);
    }
    for (size_t v = 0; v < definition->variables.count; v++) {
        scope->variables[v] = dk_graph_symbol(compiler->graph, DK_NODE_VARIABLE, v, 0);
    }
    for (size_t t = 0; t < definition->temporary_count; t++) {
        scope->temporaries[t] = dk_graph_constant(compiler->graph, NAN);
    }
}

void dk_compile_closed_form(dk_compiler_t *compiler)
{
    dk_definition_t *definition = compiler->definition;
    const dk_inputs_t inputs = compiler->compiled->inputs;
    dk_closed_form_t *form = DK_NEW(&definition->pool, dk_closed_form_t, 1);
    dk_slot_t *outputs = DK_NEW(&definition->pool, dk_slot_t, inputs.shocks);
    dk_slot_t *values = DK_NEW(&definition->pool, dk_slot_t, definition->steady_assignment_count);
    dk_node_t *nodes =
        DK_NEW(&compiler->scratch, dk_node_t, inputs.shocks + definition->temporary_count);
    if (dk_compiler_failed(compiler)) {
        return;
    }
    scope_t scope = {nodes, nodes + inputs.variables, nodes + inputs.shocks};
    open_scope(compiler, &scope);
    dk_tape_builder_t builder = dk_tape_begin(compiler->graph, inputs);
    for (size_t i = 0; i < definition->steady_assignment_count; i++) {
        const dk_assignment_t *assignment = &definition->steady_assignments[i];
        dk_node_t value = dk_at_steady_state(compiler, assignment->value);
        dk_walk_restart(&compiler->walk);
        value = dk_graph_rewrite(compiler->graph, &compiler->walk, value, 0, latest, &scope);
        dk_node_t *bound = binding(&scope, &compiler->graph->nodes[assignment->target]);
        if (bound != NULL) {
            *bound = value;
        }
        values[i] = dk_tape_emit(&builder, value);
    }
    for (size_t slot = 0; slot < inputs.shocks; slot++) {
        outputs[slot] = dk_tape_emit(&builder, nodes[slot]);
    }
    *form = (dk_closed_form_t){dk_tape_finish(&builder, &definition->pool), outputs, values};
    compiler->compiled->closed_form = form;
}
