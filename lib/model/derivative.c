/* Symbolic differentiation in reverse: one sweep an equation, however many variables it has. */
#include "model/compiler.h"

#include "base/statistics.h"
#include <math.h>

static dk_node_t undated(void *context, dk_graph_t *graph, dk_expression_t node)
{
    const dk_compiler_t *compiler = context;
    if (node.kind == DK_NODE_STEADY_STATE || node.kind == DK_NODE_EXPECTATION) {
        return node.left;
    }
    if (node.kind == DK_NODE_VARIABLE && node.symbol >= compiler->definition->variables.count) {
        return compiler->columns[node.symbol].level;
    }
    return dk_graph_symbol(graph, node.kind, node.symbol, 0);
}

dk_node_t dk_at_steady_state(dk_compiler_t *compiler, dk_node_t node)
{
    return dk_graph_rewrite(compiler->graph, &compiler->steady, node, DK_INVARIANT, undated,
                            compiler);
}

static dk_node_t times(dk_graph_t *g, dk_node_t a, dk_node_t b)
{
    return dk_graph_binary(g, DK_MULTIPLY, a, b);
}

static dk_node_t scaled(dk_graph_t *g, double factor, dk_node_t a)
{
    return times(g, dk_graph_constant(g, factor), a);
}

static dk_node_t inverse(dk_graph_t *g, dk_node_t a)
{
    return dk_graph_binary(g, DK_DIVIDE, DK_ONE, a);
}

/* constant + factor a^2 */
static dk_node_t quadratic(dk_graph_t *g, double constant, double factor, dk_node_t a)
{
    const dk_node_t square = scaled(g, factor, times(g, a, a));
    return dk_graph_binary(g, DK_ADD, dk_graph_constant(g, constant), square);
}

static dk_node_t inverse_root(dk_graph_t *g, dk_node_t a)
{
    return inverse(g, dk_graph_unary(g, DK_SQRT, a));
}

/* The derivative of a function of one operand, whose value at `a` is `value`. */
static dk_node_t slope(dk_graph_t *g, dk_operator_t op, dk_node_t a, dk_node_t value)
{
    switch (op) {
    case DK_NEGATE:
        return dk_graph_constant(g, -1);
    case DK_EXP:
        return value;
    case DK_LOG:
        return inverse(g, a);
    case DK_LOG10:
        return inverse(g, scaled(g, log(10), a));
    case DK_SQRT:
        return inverse(g, scaled(g, 2, value));
    case DK_CBRT:
        return inverse(g, quadratic(g, 0, 3, value));
    case DK_ABS:
        return dk_graph_unary(g, DK_SIGN, a);
    case DK_SIN:
        return dk_graph_unary(g, DK_COS, a);
    case DK_COS:
        return scaled(g, -1, dk_graph_unary(g, DK_SIN, a));
    case DK_TAN:
        return quadratic(g, 1, 1, value);
    case DK_ASIN:
    case DK_ACOS:
        return scaled(g, op == DK_ASIN ? 1 : -1, inverse_root(g, quadratic(g, 1, -1, a)));
    case DK_ATAN:
        return inverse(g, quadratic(g, 1, 1, a));
    case DK_SINH:
        return dk_graph_unary(g, DK_COSH, a);
    case DK_COSH:
        return dk_graph_unary(g, DK_SINH, a);
    case DK_TANH:
        return quadratic(g, 1, -1, value);
    case DK_ASINH:
    case DK_ACOSH:
        return inverse_root(g, quadratic(g, op == DK_ASINH ? 1 : -1, 1, a));
    case DK_ATANH:
        return inverse(g, quadratic(g, 1, -1, a));
    case DK_ERF:
    case DK_ERFC:
        return scaled(g, (op == DK_ERF ? 2 : -2) / sqrt(DK_PI),
                      dk_graph_unary(g, DK_EXP, quadratic(g, 0, -1, a)));
    case DK_NORMCDF:
        return dk_graph_unary(g, DK_NORMPDF, a);
    case DK_NORMPDF:
        return scaled(g, -1, times(g, a, value));
    default:
        return DK_ZERO;
    }
}

/* An operation at the steady state. */
typedef struct operation {
    dk_operator_t op;
    dk_node_t a, b, value;
} operation_t;

/* At a tie, min and max follow their second operand, as in Dynare. */
static dk_node_t picks_left(dk_graph_t *g, operation_t at)
{
    return dk_graph_binary(g, at.op == DK_MIN ? DK_LESS : DK_GREATER, at.a, at.b);
}

static dk_node_t to_left(dk_graph_t *g, operation_t at, dk_node_t adjoint)
{
    switch (at.op) {
    case DK_ADD:
    case DK_SUBTRACT:
        return adjoint;
    case DK_MULTIPLY:
        return times(g, adjoint, at.b);
    case DK_DIVIDE:
        return dk_graph_binary(g, DK_DIVIDE, adjoint, at.b);
    case DK_POWER: {
        const dk_node_t lower = dk_graph_binary(g, DK_SUBTRACT, at.b, DK_ONE);
        return times(g, adjoint, times(g, at.b, dk_graph_binary(g, DK_POWER, at.a, lower)));
    }
    case DK_MIN:
    case DK_MAX:
        return times(g, adjoint, picks_left(g, at));
    default:
        return times(g, adjoint, slope(g, at.op, at.a, at.value));
    }
}

static dk_node_t to_right(dk_graph_t *g, operation_t at, dk_node_t adjoint)
{
    switch (at.op) {
    case DK_ADD:
        return adjoint;
    case DK_SUBTRACT:
        return dk_graph_unary(g, DK_NEGATE, adjoint);
    case DK_MULTIPLY:
        return times(g, adjoint, at.a);
    case DK_DIVIDE:
        return scaled(g, -1, times(g, dk_graph_binary(g, DK_DIVIDE, adjoint, at.b), at.value));
    case DK_POWER:
        return times(g, adjoint, times(g, at.value, dk_graph_unary(g, DK_LOG, at.a)));
    case DK_MIN:
    case DK_MAX:
        return times(g, adjoint, dk_graph_binary(g, DK_SUBTRACT, DK_ONE, picks_left(g, at)));
    default:
        return DK_ZERO;
    }
}

/* During a sweep a node's image is its adjoint, or this if nothing has reached it. */
#define UNREACHED UINT32_MAX

static bool counts(dk_compiler_t *compiler, dk_node_t node, dk_derivative_kind_t kind)
{
    if (kind == DK_OF_DYNAMIC) {
        return compiler->graph->nodes[node].degree > 0;
    }
    const dk_node_t level = dk_at_steady_state(compiler, node);
    return compiler->graph->nodes[level].varies;
}

static void add_adjoint(dk_compiler_t *compiler, dk_node_t node, dk_node_t amount)
{
    dk_node_t *adjoint = &compiler->walk.visits[node].image;
    *adjoint =
        *adjoint == UNREACHED ? amount : dk_graph_binary(compiler->graph, DK_ADD, *adjoint, amount);
}

static void pass_back(dk_compiler_t *compiler, dk_node_t index, dk_node_t adjoint,
                      dk_derivative_kind_t kind)
{
    const dk_expression_t node = compiler->graph->nodes[index];
    operation_t at = {.op = node.op, .value = dk_at_steady_state(compiler, index)};
    at.a = dk_at_steady_state(compiler, node.left);
    at.b = dk_at_steady_state(compiler, node.right);
    if (counts(compiler, node.left, kind)) {
        add_adjoint(compiler, node.left, to_left(compiler->graph, at, adjoint));
    }
    if (dk_operator_is_binary(node.op) && counts(compiler, node.right, kind)) {
        add_adjoint(compiler, node.right, to_right(compiler->graph, at, adjoint));
    }
}

void dk_differentiate(dk_compiler_t *compiler, dk_node_t left, dk_node_t right,
                      dk_derivative_kind_t kind)
{
    dk_graph_t *graph = compiler->graph;
    dk_walk_t *walk = &compiler->walk;
    const unsigned wrappers = DK_KIND(DK_NODE_STEADY_STATE) | DK_KIND(DK_NODE_EXPECTATION);
    const unsigned closed = DK_INVARIANT | (kind == DK_OF_DYNAMIC ? wrappers : 0);
    const dk_node_t root = dk_graph_binary(graph, DK_SUBTRACT, left, right);
    dk_walk_restart(walk);
    const size_t count = dk_walk_from(walk, graph, root, closed);
    if (count == 0 || !counts(compiler, root, kind)) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        walk->visits[walk->order[i]].image = walk->order[i] == root ? DK_ONE : UNREACHED;
    }
    for (size_t i = count; i-- > 0 && !dk_compiler_failed(compiler);) {
        const dk_node_t node = walk->order[i];
        const dk_node_t adjoint = walk->visits[node].image;
        if (adjoint == UNREACHED) {
            continue;
        }
        if (graph->nodes[node].kind == DK_NODE_OPERATION) {
            pass_back(compiler, node, adjoint, kind);
        } else if ((DK_KIND(graph->nodes[node].kind) & wrappers & ~closed) != 0) {
            add_adjoint(compiler, graph->nodes[node].left, adjoint);
        } else if (compiler->term_count == DK_MAX_COEFFICIENTS) {
            graph->status = DK_GRAPH_TOO_LARGE;
        } else if (dk_compiler_grow(compiler, &compiler->terms, &compiler->term_capacity,
                                    compiler->term_count + 1, sizeof *compiler->terms)) {
            compiler->terms[compiler->term_count++] = (dk_term_t){node, adjoint, left == DK_ZERO};
        }
    }
}
