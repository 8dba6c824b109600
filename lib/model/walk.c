/* Walks through the graph, on a stack of their own. */
#include "model/graph.h"

#include <stdlib.h>

void dk_walk_restart(dk_walk_t *walk)
{
    walk->stamp++;
}

void dk_walk_free(dk_walk_t *walk)
{
    free(walk->visits);
    free(walk->order);
    free(walk->stack);
    *walk = (dk_walk_t){0};
}

static bool make_room(dk_walk_t *walk, size_t nodes)
{
    return dk_grow(&walk->visits, &walk->visit_capacity, nodes, sizeof *walk->visits) &&
           dk_grow(&walk->order, &walk->order_capacity, nodes, sizeof *walk->order) &&
           dk_grow(&walk->stack, &walk->stack_capacity, nodes, sizeof *walk->stack);
}

/* True the first time only. */
static bool meet(dk_walk_t *walk, dk_node_t node)
{
    const bool is_new = walk->visits[node].stamp != walk->stamp + 1;
    walk->visits[node].stamp = walk->stamp + 1;
    return is_new;
}

static size_t operand_count(const dk_expression_t *node, unsigned closed)
{
    if ((closed & (DK_KIND(node->kind) | (node->varies ? 0 : DK_INVARIANT))) != 0) {
        return 0;
    }
    if (node->kind == DK_NODE_OPERATION) {
        return dk_operator_is_binary(node->op) ? 2 : 1;
    }
    return node->kind == DK_NODE_STEADY_STATE || node->kind == DK_NODE_EXPECTATION;
}

size_t dk_walk_from(dk_walk_t *walk, dk_graph_t *graph, dk_node_t root, unsigned closed)
{
    if (graph->status == DK_GRAPH_OK && !make_room(walk, graph->count)) {
        graph->status = DK_GRAPH_NO_MEMORY;
    }
    if (graph->status != DK_GRAPH_OK || !meet(walk, root)) {
        return 0;
    }
    size_t count = 0;
    size_t depth = 0;
    walk->stack[depth++] = root;
    while (depth > 0) {
        const dk_expression_t *node = &graph->nodes[walk->stack[depth - 1]];
        const size_t operands = operand_count(node, closed);
        if (operands >= 1 && meet(walk, node->left)) {
            walk->stack[depth++] = node->left;
        } else if (operands == 2 && meet(walk, node->right)) {
            walk->stack[depth++] = node->right;
        } else {
            walk->order[count++] = walk->stack[--depth];
        }
    }
    graph->visits += count;
    if (graph->visits > DK_MAX_VISITS) {
        graph->status = DK_GRAPH_TOO_LARGE;
        return 0;
    }
    return count;
}

dk_node_t dk_graph_rewrite(dk_graph_t *graph, dk_walk_t *walk, dk_node_t root, unsigned closed,
                           dk_rewrite_fn replace, void *context)
{
    const size_t count = dk_walk_from(walk, graph, root, closed);
    for (size_t i = 0; i < count; i++) {
        dk_node_t image = walk->order[i];
        dk_expression_t node = graph->nodes[image];
        const size_t operands = operand_count(&node, closed);
        if (operands >= 1) {
            node.left = walk->visits[node.left].image;
        }
        if (operands == 2) {
            image = dk_graph_binary(graph, node.op, node.left, walk->visits[node.right].image);
        } else if (node.kind == DK_NODE_OPERATION) {
            image = operands == 1 ? dk_graph_unary(graph, node.op, node.left) : image;
        } else if (node.kind != DK_NODE_CONSTANT) {
            image = replace(context, graph, node);
        }
        walk->visits[walk->order[i]].image = image;
    }
    return graph->status == DK_GRAPH_OK ? walk->visits[root].image : DK_ZERO;
}
