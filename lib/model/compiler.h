/* The steps of dk_definition_compile. Running out of memory shows in a pool or in the graph. */
#ifndef DK_MODEL_COMPILER_H
#define DK_MODEL_COMPILER_H

#include "model/compiled.h"

/* An equation in stationary variables with the usual timing. */
typedef struct dk_prepared {
    dk_node_t left, right;
    bool has_trend;
    dk_node_t moved_left, moved_right; /* if so, the same at another level of the trends */
    dk_equation_use_t use;
    const char *label;
} dk_prepared_t;

/* The derivative with respect to a dated variable, shock or expectation, at the steady state. */
typedef struct dk_term {
    dk_node_t leaf, slope;
    bool is_of_right; /* in the static equations, whose sides are differentiated apart */
} dk_term_t;

/* A variable of the linear system. */
typedef struct dk_column {
    dk_node_t left, right; /* the equation that comes with an auxiliary variable */
    dk_node_t source;      /* the shock or expectation that it stands for, or DK_ZERO */
    dk_node_t level;
    size_t root; /* the column of which it is a lead or lag, `shift` periods away */
    int shift;
    size_t next_lag, next_lead; /* 0 for none */
    size_t decision;            /* of a variable that is known ahead, or 0 */
    const char *name;
} dk_column_t;

typedef struct dk_compiler {
    dk_definition_t *definition;
    dk_graph_t *graph;
    dk_compiled_t *compiled;
    dk_pool_t scratch;
    dk_prepared_t *equations;

    dk_column_t *columns;
    size_t column_count, column_capacity;

    dk_walk_t steady; /* remembers each node's steady state throughout */
    dk_walk_t walk;
    dk_term_t *terms;
    size_t term_count, term_capacity;
} dk_compiler_t;

static inline bool dk_compiler_failed(const dk_compiler_t *compiler)
{
    return compiler->graph->status != DK_GRAPH_OK || compiler->scratch.failed ||
           compiler->definition->pool.failed;
}

/* dk_grow, noting a failure. */
static inline bool dk_compiler_grow(dk_compiler_t *compiler, void *items_address, size_t *capacity,
                                    size_t needed, size_t size)
{
    compiler->scratch.failed |= !dk_grow(items_address, capacity, needed, size);
    return !compiler->scratch.failed;
}

/* Fills in the sides of `equations`. */
dsge_status_t dk_prepare_equations(dk_compiler_t *compiler, dsge_log_t *log);

/* The expression with all dates, expectations and STEADY_STATE operators removed. */
dk_node_t dk_at_steady_state(dk_compiler_t *compiler, dk_node_t node);

typedef enum dk_derivative_kind {
    DK_OF_DYNAMIC, /* STEADY_STATE() is a constant, and an expectation is a leaf */
    DK_OF_STATIC   /* neither is, and what drops out at the steady state has no term */
} dk_derivative_kind_t;

/* Appends to `terms` one for each leaf of left - right, even if its slope is zero. */
void dk_differentiate(dk_compiler_t *compiler, dk_node_t left, dk_node_t right,
                      dk_derivative_kind_t kind);

dk_balance_t dk_emit_balance(dk_compiler_t *compiler, dk_tape_builder_t *builder, dk_node_t left,
                             dk_node_t right, const char *label);

dsge_status_t dk_compile_dynamic(dk_compiler_t *compiler, dsge_log_t *log);
void dk_compile_static(dk_compiler_t *compiler);
void dk_compile_closed_form(dk_compiler_t *compiler);
void dk_compile_formulas(dk_compiler_t *compiler);

#endif
