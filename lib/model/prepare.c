/* Predetermined variables and trends: rewriting the equations in stationary variables. */
#include "model/compiler.h"

/* Any level will do that is neither neutral nor special. */
#define OTHER_TREND_LEVEL 1.375

typedef struct preparer {
    const dk_definition_t *definition;
    dk_node_t *deflators; /* by variable, in trends and stationary variables */
    int base;             /* the date at which the trends have a fixed level */
    bool is_moved;        /* that level is OTHER_TREND_LEVEL */
    bool met_trend;
} preparer_t;

static dk_node_t retimed(void *context, dk_graph_t *graph, dk_expression_t node)
{
    const dk_variable_t *details = ((const preparer_t *)context)->definition->variable_details;
    if (node.kind == DK_NODE_VARIABLE && details != NULL && details[node.symbol].predetermined) {
        node.shift--;
    }
    return dk_graph_leaf(graph, node);
}

/* A trending variable is its stationary part, which keeps the name, with its deflator. */
static dk_node_t inflated(void *context, dk_graph_t *graph, dk_expression_t node)
{
    const preparer_t *preparer = context;
    const dk_variable_t *details = preparer->definition->variable_details;
    const dk_node_t stationary = dk_graph_leaf(graph, node);
    if (node.kind != DK_NODE_VARIABLE || details == NULL ||
        details[node.symbol].deflation == DK_NOT_DEFLATED) {
        return stationary;
    }
    return dk_graph_binary(
        graph, details[node.symbol].deflation == DK_DEFLATED ? DK_MULTIPLY : DK_ADD, stationary,
        dk_graph_shift(graph, preparer->deflators[node.symbol], node.shift));
}

/* A trend at any date is its level at the base date and the growth in between. */
static dk_node_t grown(void *context, dk_graph_t *graph, dk_expression_t node)
{
    preparer_t *preparer = context;
    if (node.kind != DK_NODE_TREND) {
        return dk_graph_leaf(graph, node);
    }
    preparer->met_trend = true;
    const dk_trend_t *trend = &preparer->definition->trends[node.symbol];
    const double neutral = trend->logarithmic ? 0 : 1;
    dk_node_t level = dk_graph_constant(graph, preparer->is_moved ? OTHER_TREND_LEVEL : neutral);
    for (int t = preparer->base + 1; t <= node.shift && graph->status == DK_GRAPH_OK; t++) {
        level = dk_graph_binary(graph, trend->logarithmic ? DK_ADD : DK_MULTIPLY, level,
                                dk_graph_shift(graph, trend->growth, t));
    }
    for (int t = preparer->base; t > node.shift && graph->status == DK_GRAPH_OK; t--) {
        level = dk_graph_binary(graph, trend->logarithmic ? DK_SUBTRACT : DK_DIVIDE, level,
                                dk_graph_shift(graph, trend->growth, t));
    }
    return level;
}

static dk_node_t rewrite(dk_compiler_t *compiler, dk_node_t node, dk_rewrite_fn replace,
                         preparer_t *preparer)
{
    dk_walk_restart(&compiler->walk);
    return dk_graph_rewrite(compiler->graph, &compiler->walk, node, DK_INVARIANT, replace,
                            preparer);
}

/* The first variable in an expression that has a deflator which is not yet worked out. */
static size_t waits_for(dk_compiler_t *compiler, dk_node_t node, const bool *is_ready)
{
    dk_walk_restart(&compiler->walk);
    const size_t count = dk_walk_from(&compiler->walk, compiler->graph, node, DK_INVARIANT);
    for (size_t i = 0; i < count; i++) {
        const dk_expression_t *leaf = &compiler->graph->nodes[compiler->walk.order[i]];
        if (leaf->kind == DK_NODE_VARIABLE && !is_ready[leaf->symbol]) {
            return leaf->symbol;
        }
    }
    return DK_NONE;
}

/* A deflator may hold variables that have deflators of their own, so those go first. */
static dsge_status_t resolve_deflators(dk_compiler_t *compiler, preparer_t *preparer,
                                       dsge_log_t *log)
{
    const dk_definition_t *definition = compiler->definition;
    const dk_variable_t *details = definition->variable_details;
    const size_t n = details == NULL ? 0 : definition->variables.count;
    bool *is_ready = DK_NEW(&compiler->scratch, bool, n);
    size_t *stack = DK_NEW(&compiler->scratch, size_t, n);
    preparer->deflators = DK_NEW(&compiler->scratch, dk_node_t, n);
    if (compiler->scratch.failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t v = 0; v < n; v++) {
        is_ready[v] = details[v].deflation == DK_NOT_DEFLATED;
    }
    for (size_t v = 0; v < n; v++) {
        stack[0] = v;
        for (size_t depth = !is_ready[v]; depth > 0;) {
            const size_t top = stack[depth - 1];
            const size_t needed = waits_for(compiler, details[top].deflator, is_ready);
            if (needed == DK_NONE) {
                preparer->deflators[top] =
                    rewrite(compiler, details[top].deflator, inflated, preparer);
                is_ready[top] = true;
                depth--;
            } else if (depth == n) {
                return DK_FAIL(log, DSGE_ERROR_MODEL, "%s: the deflator of '%s' depends on itself",
                               dk_variable_place(definition, top),
                               definition->variables.items[top]);
            } else {
                stack[depth++] = needed;
            }
        }
    }
    return DSGE_OK;
}

/* Dividing an equation by a trend is harmless only if every expectation in it knows that trend. */
static int earliest_information(dk_compiler_t *compiler, dk_node_t node, int date)
{
    dk_walk_restart(&compiler->walk);
    const size_t count = dk_walk_from(&compiler->walk, compiler->graph, node, DK_INVARIANT);
    for (size_t i = 0; i < count; i++) {
        const dk_expression_t *met = &compiler->graph->nodes[compiler->walk.order[i]];
        if (met->kind == DK_NODE_EXPECTATION && met->shift < date) {
            date = met->shift;
        }
    }
    return date;
}

static void detrend(dk_compiler_t *compiler, preparer_t *preparer, dk_prepared_t *equation)
{
    const dk_node_t left = rewrite(compiler, equation->left, inflated, preparer);
    const dk_node_t right = rewrite(compiler, equation->right, inflated, preparer);
    preparer->base = earliest_information(compiler, left, earliest_information(compiler, right, 0));
    preparer->met_trend = false;
    preparer->is_moved = false;
    equation->left = rewrite(compiler, left, grown, preparer);
    equation->right = rewrite(compiler, right, grown, preparer);
    equation->has_trend = preparer->met_trend;
    preparer->is_moved = true;
    equation->moved_left = rewrite(compiler, left, grown, preparer);
    equation->moved_right = rewrite(compiler, right, grown, preparer);
}

dsge_status_t dk_prepare_equations(dk_compiler_t *compiler, dsge_log_t *log)
{
    const dk_definition_t *definition = compiler->definition;
    preparer_t preparer = {.definition = definition};
    DK_TRY(resolve_deflators(compiler, &preparer, log));
    bool has_trends = definition->trend_count > 0;
    bool has_predetermined = false;
    for (size_t v = 0; definition->variable_details != NULL && v < definition->variables.count;
         v++) {
        has_trends |= definition->variable_details[v].deflation != DK_NOT_DEFLATED;
        has_predetermined |= definition->variable_details[v].predetermined;
    }
    for (size_t i = 0; i < definition->equation_count; i++) {
        dk_prepared_t *equation = &compiler->equations[i];
        equation->left = definition->equations[i].left;
        equation->right = definition->equations[i].right;
        if (has_predetermined) {
            equation->left = rewrite(compiler, equation->left, retimed, &preparer);
            equation->right = rewrite(compiler, equation->right, retimed, &preparer);
        }
        if (has_trends) {
            detrend(compiler, &preparer, equation);
        }
    }
    return DSGE_OK;
}
