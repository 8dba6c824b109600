/* From the graph to a tape. */
#include "model/tape.h"

#include <math.h>
#include <stdlib.h>

static dk_slot_t new_slots(dk_tape_builder_t *builder, size_t count)
{
    if (!dk_grow(&builder->initial, &builder->slot_capacity, builder->slots + count + 1,
                 sizeof *builder->initial)) {
        builder->graph->status = DK_GRAPH_NO_MEMORY;
        return 0;
    }
    builder->slots += count;
    return (dk_slot_t)(builder->slots - count);
}

dk_tape_builder_t dk_tape_begin(dk_graph_t *graph, dk_inputs_t inputs)
{
    dk_tape_builder_t builder = {.graph = graph, .inputs = inputs};
    new_slots(&builder, inputs.count);
    return builder;
}

static dk_slot_t emit_constant(dk_tape_builder_t *builder, double value)
{
    const dk_slot_t slot = new_slots(builder, 1);
    if (builder->graph->status == DK_GRAPH_OK) {
        builder->initial[slot] = value;
    }
    return slot;
}

static dk_slot_t emit_operation(dk_tape_builder_t *builder, const dk_expression_t *node)
{
    if (!dk_grow(&builder->instructions, &builder->instruction_capacity, builder->length + 1,
                 sizeof *builder->instructions)) {
        builder->graph->status = DK_GRAPH_NO_MEMORY;
        return 0;
    }
    const dk_node_t right = dk_operator_is_binary(node->op) ? node->right : node->left;
    const dk_slot_t out = new_slots(builder, 1);
    builder->instructions[builder->length++] = (dk_instruction_t){
        .op = (uint8_t)node->op,
        .right_is_constant = builder->graph->nodes[right].kind == DK_NODE_CONSTANT,
        .out = out,
        .left = builder->walk.visits[node->left].image,
        .right = builder->walk.visits[right].image,
    };
    return out;
}

static dk_slot_t emit_node(dk_tape_builder_t *builder, const dk_expression_t *node)
{
    switch (node->kind) {
    case DK_NODE_OPERATION:
        return emit_operation(builder, node);
    case DK_NODE_CONSTANT:
        return emit_constant(builder, node->value);
    case DK_NODE_PARAMETER:
        return node->symbol;
    case DK_NODE_VARIABLE:
        return (dk_slot_t)builder->inputs.variables + node->symbol;
    case DK_NODE_SHOCK:
        return (dk_slot_t)builder->inputs.shocks + node->symbol;
    case DK_NODE_DETERMINISTIC:
        return (dk_slot_t)builder->inputs.deterministic + node->symbol;
    default:
        return emit_constant(builder, NAN);
    }
}

dk_slot_t dk_tape_emit(dk_tape_builder_t *builder, dk_node_t node)
{
    dk_walk_t *walk = &builder->walk;
    const size_t count = dk_walk_from(walk, builder->graph, node, 0);
    for (size_t i = 0; i < count; i++) {
        const dk_node_t next = walk->order[i];
        walk->visits[next].image = emit_node(builder, &builder->graph->nodes[next]);
    }
    return builder->graph->status == DK_GRAPH_OK ? walk->visits[node].image : 0;
}

dk_tape_t dk_tape_finish(dk_tape_builder_t *builder, dk_pool_t *pool)
{
    const dk_tape_t tape = {
        .instructions = dk_pool_copy(pool, builder->instructions, builder->length,
                                     sizeof *builder->instructions),
        .length = builder->length,
        .initial = dk_pool_copy(pool, builder->initial, builder->slots, sizeof(double)),
        .slots = builder->slots,
    };
    free(builder->instructions);
    free(builder->initial);
    dk_walk_free(&builder->walk);
    return tape;
}
