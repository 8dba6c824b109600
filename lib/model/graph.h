/* Expressions as one shared graph, in which equal subexpressions are one node. */
#ifndef DK_MODEL_GRAPH_H
#define DK_MODEL_GRAPH_H

#include "base/memory.h"
#include "language/operator.h"
#include <stdint.h>

/* An index into the graph. Operands come before their node, so no walk needs recursion. */
typedef uint32_t dk_node_t;

/* The constants 0 and 1 are always the first two nodes. */
enum {
    DK_ZERO = 0,
    DK_ONE = 1
};

typedef enum dk_node_kind {
    DK_NODE_CONSTANT,
    DK_NODE_PARAMETER,
    DK_NODE_VARIABLE,      /* at t + shift */
    DK_NODE_SHOCK,         /* at t + shift */
    DK_NODE_DETERMINISTIC, /* varexo_det, at t + shift */
    DK_NODE_TREND,         /* trend_var or log_trend_var, at t + shift */
    DK_NODE_TEMPORARY,     /* an undeclared name in steady_state_model */
    DK_NODE_OPERATION,
    DK_NODE_STEADY_STATE, /* of `left` */
    DK_NODE_EXPECTATION   /* of `left`, given what is known at t + shift */
} dk_node_kind_t;

typedef struct dk_expression {
    dk_node_kind_t kind;
    dk_operator_t op;
    dk_node_t left, right;
    uint32_t symbol;
    int32_t shift;
    double value;
} dk_expression_t;

/* Once memory or the limit on nodes runs out, `status` says so and every call gives DK_ZERO. */
typedef struct dk_graph {
    dk_expression_t *nodes;
    size_t count, capacity;
    dk_node_t *slots;
    size_t slot_count;
    enum {
        DK_GRAPH_OK,
        DK_GRAPH_NO_MEMORY,
        DK_GRAPH_TOO_LARGE
    } status;
} dk_graph_t;

void dk_graph_init(dk_graph_t *graph);
void dk_graph_free(dk_graph_t *graph);

dk_node_t dk_graph_constant(dk_graph_t *graph, double value);
dk_node_t dk_graph_symbol(dk_graph_t *graph, dk_node_kind_t kind, size_t symbol, int shift);

/* These fold constants and drop neutral operands, so that 0*x is 0. */
dk_node_t dk_graph_unary(dk_graph_t *graph, dk_operator_t op, dk_node_t operand);
dk_node_t dk_graph_binary(dk_graph_t *graph, dk_operator_t op, dk_node_t left, dk_node_t right);
dk_node_t dk_graph_steady_state(dk_graph_t *graph, dk_node_t operand);
dk_node_t dk_graph_expectation(dk_graph_t *graph, int shift, dk_node_t operand);

/* The expression with every date moved by `shift`. */
dk_node_t dk_graph_shift(dk_graph_t *graph, dk_node_t node, int shift);

#endif
