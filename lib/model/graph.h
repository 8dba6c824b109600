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

    /* The graph works these out. */
    bool varies;    /* it holds more than constants and parameters */
    uint8_t degree; /* in what is dated: 0, 1, or 2 for all that is not linear */
} dk_expression_t;

enum {
    DK_MAX_NODES = 1 << 22,
    DK_MAX_VISITS =
        1 << 24, /* in all walks: equations that share a long local each go through it */
    DK_MAX_SHIFT = 1000000
};

/* The state of a walk through a graph. Start from {0}. */
typedef struct dk_walk {
    struct dk_visit {
        uint32_t stamp;
        dk_node_t image; /* the walker's own */
    } * visits;          /* by node */
    dk_node_t *order, *stack;
    size_t visit_capacity, order_capacity, stack_capacity;
    uint32_t stamp;
} dk_walk_t;

/* Once memory or a limit runs out, `status` says so and every call gives DK_ZERO. */
typedef struct dk_graph {
    dk_expression_t *nodes;
    size_t count, capacity;
    dk_node_t *slots;
    size_t slot_count;
    dk_walk_t shifting;
    size_t visits;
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

/* A set of kinds of node. */
#define DK_KIND(kind) (1U << (kind))

/* In such a set: the operations on constants and parameters alone. */
#define DK_INVARIANT (1U << 31)

/* Lists in `walk->order` the nodes under `root` that the walk has not yet met, operands first, and
 * returns their number. It does not look inside nodes of the `closed` kinds. */
size_t dk_walk_from(dk_walk_t *walk, dk_graph_t *graph, dk_node_t root, unsigned closed);

/* Forgets the nodes met. */
void dk_walk_restart(dk_walk_t *walk);
void dk_walk_free(dk_walk_t *walk);

/* What takes the place of a node that is no constant and no operation. Unless its kind is closed,
 * its operand has been rewritten already. */
typedef dk_node_t (*dk_rewrite_fn)(void *context, dk_graph_t *graph, dk_expression_t node);

/* Rebuilds an expression. What the walk has met before keeps the image that it was given then. */
dk_node_t dk_graph_rewrite(dk_graph_t *graph, dk_walk_t *walk, dk_node_t root, unsigned closed,
                           dk_rewrite_fn replace, void *context);

/* The node for an expression that is no constant and no operation. */
dk_node_t dk_graph_leaf(dk_graph_t *graph, dk_expression_t node);

#endif
