#include "model/graph.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_SLOT_COUNT = 1024
};

static uint64_t bits_of(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static size_t hash(const dk_expression_t *node)
{
    const uint64_t words[] = {
        (uint64_t)node->kind << 32 | (uint64_t)node->op, (uint64_t)node->left << 32 | node->right,
        (uint64_t)node->symbol << 32 | (uint32_t)node->shift, bits_of(node->value)};
    uint64_t mixed = 0;
    for (size_t i = 0; i < DK_COUNT(words); i++) {
        mixed = (mixed ^ words[i]) * 0x9E3779B97F4A7C15U;
        mixed ^= mixed >> 32;
    }
    return (size_t)((mixed * 0x9E3779B97F4A7C15U) >> 32);
}

static bool same(const dk_expression_t *a, const dk_expression_t *b)
{
    return a->kind == b->kind && a->op == b->op && a->left == b->left && a->right == b->right &&
           a->symbol == b->symbol && a->shift == b->shift && bits_of(a->value) == bits_of(b->value);
}

/* The slot that holds the node's index plus one, or the empty slot where it belongs. */
static dk_node_t *slot_of(const dk_graph_t *graph, const dk_expression_t *node)
{
    const size_t mask = graph->slot_count - 1;
    size_t at = hash(node) & mask;
    while (graph->slots[at] != 0 && !same(&graph->nodes[graph->slots[at] - 1], node)) {
        at = (at + 1) & mask;
    }
    return &graph->slots[at];
}

static bool make_room(dk_graph_t *graph)
{
    if (!dk_grow(&graph->nodes, &graph->capacity, graph->count + 1, sizeof *graph->nodes)) {
        return false;
    }
    if (2 * graph->count < graph->slot_count) {
        return true;
    }
    const size_t slot_count = graph->slot_count == 0 ? FIRST_SLOT_COUNT : 2 * graph->slot_count;
    dk_node_t *slots = calloc(slot_count, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    free(graph->slots);
    graph->slots = slots;
    graph->slot_count = slot_count;
    for (size_t i = 0; i < graph->count; i++) {
        *slot_of(graph, &graph->nodes[i]) = (dk_node_t)i + 1;
    }
    return true;
}

static bool is_dated(dk_node_kind_t kind)
{
    return kind != DK_NODE_PARAMETER && kind != DK_NODE_TEMPORARY && kind != DK_NODE_STEADY_STATE;
}

static bool is_linear(dk_operator_t op, unsigned left, unsigned right)
{
    switch (op) {
    case DK_NEGATE:
    case DK_ADD:
    case DK_SUBTRACT:
        return true;
    case DK_MULTIPLY:
        return left == 0 || right == 0;
    case DK_DIVIDE:
        return right == 0;
    default:
        return left == 0 && right == 0;
    }
}

static void classify(const dk_graph_t *graph, dk_expression_t *node)
{
    if (node->kind == DK_NODE_OPERATION) {
        const dk_expression_t *left = &graph->nodes[node->left];
        const dk_expression_t *right = &graph->nodes[node->right];
        const uint8_t higher = left->degree > right->degree ? left->degree : right->degree;
        node->varies = left->varies || right->varies;
        node->degree = is_linear(node->op, left->degree, right->degree) ? higher : 2;
    } else if (node->kind == DK_NODE_EXPECTATION) {
        node->varies = true;
        node->degree = graph->nodes[node->left].degree;
    } else {
        node->varies = node->kind != DK_NODE_CONSTANT && node->kind != DK_NODE_PARAMETER;
        node->degree = node->varies && is_dated(node->kind);
    }
}

static dk_node_t intern(dk_graph_t *graph, dk_expression_t node)
{
    if (graph->status != DK_GRAPH_OK) {
        return DK_ZERO;
    }
    if (graph->count >= DK_MAX_NODES || node.shift > DK_MAX_SHIFT || node.shift < -DK_MAX_SHIFT) {
        graph->status = DK_GRAPH_TOO_LARGE;
        return DK_ZERO;
    }
    if (!make_room(graph)) {
        graph->status = DK_GRAPH_NO_MEMORY;
        return DK_ZERO;
    }
    dk_node_t *slot = slot_of(graph, &node);
    if (*slot == 0) {
        classify(graph, &node);
        graph->nodes[graph->count++] = node;
        *slot = (dk_node_t)graph->count;
    }
    return *slot - 1;
}

void dk_graph_init(dk_graph_t *graph)
{
    *graph = (dk_graph_t){0};
    dk_graph_constant(graph, 0);
    dk_graph_constant(graph, 1);
}

void dk_graph_free(dk_graph_t *graph)
{
    free(graph->nodes);
    free(graph->slots);
    dk_walk_free(&graph->shifting);
    *graph = (dk_graph_t){0};
}

dk_node_t dk_graph_constant(dk_graph_t *graph, double value)
{
    /* There is one zero, whatever its sign. */
    return intern(graph,
                  (dk_expression_t){.kind = DK_NODE_CONSTANT, .value = value == 0 ? 0 : value});
}

dk_node_t dk_graph_symbol(dk_graph_t *graph, dk_node_kind_t kind, size_t symbol, int shift)
{
    return intern(graph, (dk_expression_t){.kind = kind,
                                           .symbol = (uint32_t)symbol,
                                           .shift = is_dated(kind) ? shift : 0});
}

static bool is_constant(const dk_graph_t *graph, dk_node_t node)
{
    return graph->nodes[node].kind == DK_NODE_CONSTANT;
}

static bool is_minus_one(const dk_graph_t *graph, dk_node_t node)
{
    return is_constant(graph, node) && graph->nodes[node].value == -1;
}

static bool is_negation(const dk_graph_t *graph, dk_node_t node)
{
    return graph->nodes[node].kind == DK_NODE_OPERATION && graph->nodes[node].op == DK_NEGATE;
}

static dk_node_t operation(dk_graph_t *graph, dk_operator_t op, dk_node_t left, dk_node_t right)
{
    return intern(graph, (dk_expression_t){
                             .kind = DK_NODE_OPERATION, .op = op, .left = left, .right = right});
}

dk_node_t dk_graph_unary(dk_graph_t *graph, dk_operator_t op, dk_node_t operand)
{
    if (graph->status != DK_GRAPH_OK) {
        return DK_ZERO;
    }
    if (is_constant(graph, operand)) {
        return dk_graph_constant(graph, dk_operator_apply(op, graph->nodes[operand].value, 0));
    }
    if (op == DK_NEGATE && is_negation(graph, operand)) {
        return graph->nodes[operand].left;
    }
    return operation(graph, op, operand, DK_ZERO);
}

/* With the operands in order, a + b and b + a are one node, and a 0 or 1 comes first. */
static dk_node_t commutative(dk_graph_t *graph, dk_operator_t op, dk_node_t left, dk_node_t right)
{
    const dk_node_t first = left < right ? left : right;
    const dk_node_t second = left < right ? right : left;
    if (op == DK_ADD) {
        return first == DK_ZERO ? second : operation(graph, op, first, second);
    }
    if (first == DK_ZERO || first == DK_ONE) {
        return first == DK_ZERO ? DK_ZERO : second;
    }
    if (is_minus_one(graph, first) || is_minus_one(graph, second)) {
        return dk_graph_unary(graph, DK_NEGATE, is_minus_one(graph, first) ? second : first);
    }
    return operation(graph, op, first, second);
}

/* As in Dynare, x - x is 0 and x/x is 1, which spares many a static equation a 0/0. */
dk_node_t dk_graph_binary(dk_graph_t *graph, dk_operator_t op, dk_node_t left, dk_node_t right)
{
    if (graph->status != DK_GRAPH_OK) {
        return DK_ZERO;
    }
    if (is_constant(graph, left) && is_constant(graph, right)) {
        return dk_graph_constant(
            graph, dk_operator_apply(op, graph->nodes[left].value, graph->nodes[right].value));
    }
    switch (op) {
    case DK_ADD:
    case DK_MULTIPLY:
        return commutative(graph, op, left, right);
    case DK_SUBTRACT:
        if (right == DK_ZERO || left == right) {
            return right == DK_ZERO ? left : DK_ZERO;
        }
        if (left == DK_ZERO) {
            return dk_graph_unary(graph, DK_NEGATE, right);
        }
        break;
    case DK_DIVIDE:
        if (right == DK_ONE || left == DK_ZERO) {
            return left;
        }
        if (left == right) {
            return DK_ONE;
        }
        break;
    case DK_POWER:
        if (right == DK_ONE || left == DK_ONE) {
            return left;
        }
        if (right == DK_ZERO) {
            return DK_ONE;
        }
        break;
    default:
        break;
    }
    return operation(graph, op, left, right);
}

dk_node_t dk_graph_leaf(dk_graph_t *graph, dk_expression_t node)
{
    const bool wraps = node.kind == DK_NODE_STEADY_STATE || node.kind == DK_NODE_EXPECTATION;
    if (wraps && graph->status == DK_GRAPH_OK && !graph->nodes[node.left].varies) {
        return node.left;
    }
    return intern(graph, node);
}

dk_node_t dk_graph_steady_state(dk_graph_t *graph, dk_node_t operand)
{
    return dk_graph_leaf(graph, (dk_expression_t){.kind = DK_NODE_STEADY_STATE, .left = operand});
}

dk_node_t dk_graph_expectation(dk_graph_t *graph, int shift, dk_node_t operand)
{
    return dk_graph_leaf(
        graph, (dk_expression_t){.kind = DK_NODE_EXPECTATION, .left = operand, .shift = shift});
}

static dk_node_t shifted(void *context, dk_graph_t *graph, dk_expression_t node)
{
    if (is_dated(node.kind)) {
        node.shift += *(const int *)context;
    }
    return dk_graph_leaf(graph, node);
}

dk_node_t dk_graph_shift(dk_graph_t *graph, dk_node_t node, int shift)
{
    if (shift == 0) {
        return node;
    }
    if (shift > DK_MAX_SHIFT || shift < -DK_MAX_SHIFT) {
        shift = 2 * DK_MAX_SHIFT + 1; /* too far from any date, and no overflow */
    }
    dk_walk_restart(&graph->shifting);
    return dk_graph_rewrite(graph, &graph->shifting, node,
                            DK_KIND(DK_NODE_STEADY_STATE) | DK_INVARIANT, shifted, &shift);
}
