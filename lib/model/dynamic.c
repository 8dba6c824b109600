/* The linear system: auxiliary variables, where the coefficients stand, and their tape. */
#include "model/compiler.h"

#include <stdlib.h>

static bool is_full(const dk_compiler_t *compiler)
{
    return compiler->column_count > DK_MAX_VARIABLES || dk_compiler_failed(compiler);
}

/* Gives column 0 when there is no room, which the caller finds out from is_full. */
static size_t add_column(dk_compiler_t *compiler, dk_column_t column)
{
    if (is_full(compiler) ||
        !dk_compiler_grow(compiler, &compiler->columns, &compiler->column_capacity,
                          compiler->column_count + 1, sizeof *compiler->columns)) {
        return 0;
    }
    compiler->columns[compiler->column_count] = column;
    return compiler->column_count++;
}

static size_t add_column_equal_to(dk_compiler_t *compiler, dk_column_t column, dk_node_t meaning)
{
    column.left = dk_graph_symbol(compiler->graph, DK_NODE_VARIABLE, compiler->column_count, 0);
    column.right = meaning;
    return add_column(compiler, column);
}

/* A variable that is known k periods ahead is the k-th lag of the decision on it. */
static void add_decision(dk_compiler_t *compiler, size_t variable, int ahead)
{
    const dk_column_t from = compiler->columns[variable];
    dk_column_t added = {.left = from.level, .level = from.level, .root = variable, .shift = ahead};
    added.right =
        dk_graph_symbol(compiler->graph, DK_NODE_VARIABLE, compiler->column_count, -ahead);
    added.name = dk_pool_format(&compiler->definition->pool, "%s(%+d)", from.name, ahead);
    const size_t decision = add_column(compiler, added);
    compiler->columns[variable].decision = decision;
}

/* The column that is `column` one period on (`step` 1) or back (-1). */
static size_t neighbour(dk_compiler_t *compiler, size_t column, int step)
{
    const dk_column_t from = compiler->columns[column];
    size_t next = step < 0 ? from.next_lag : from.next_lead;
    if (next != 0) {
        return next;
    }
    dk_column_t added = {.level = from.level, .root = from.root, .shift = from.shift + step};

    added.name = dk_pool_format(&compiler->definition->pool, "%s(%+d)",
                                compiler->columns[from.root].name, added.shift);
    next = add_column_equal_to(compiler, added,
                               dk_graph_symbol(compiler->graph, DK_NODE_VARIABLE, column, step));
    *(step < 0 ? &compiler->columns[column].next_lag : &compiler->columns[column].next_lead) = next;
    return next;
}

static const char *source_name(dk_compiler_t *compiler, dk_expression_t source)
{
    dk_definition_t *definition = compiler->definition;
    if (source.kind == DK_NODE_SHOCK) {
        return definition->shocks.items[source.symbol];
    }
    if (source.kind == DK_NODE_DETERMINISTIC) {
        return definition->deterministic.items[source.symbol];
    }
    size_t earlier = 0;
    for (size_t c = definition->variables.count; c < compiler->column_count; c++) {
        earlier += compiler->graph->nodes[compiler->columns[c].source].kind == DK_NODE_EXPECTATION;
    }
    return dk_pool_format(&definition->pool, "EXPECTATION%zu", earlier + 1);
}

/* The auxiliary variable of which a dated shock or an expectation is a lead or lag. For
 * EXPECTATION(-k)(x) it equals x(+k), so that its k-th lag is what was expected of today. */
static size_t column_standing_for(dk_compiler_t *compiler, dk_node_t leaf)
{
    dk_graph_t *graph = compiler->graph;
    const dk_expression_t node = graph->nodes[leaf];
    const bool is_expectation = node.kind == DK_NODE_EXPECTATION;
    const dk_node_t source =
        is_expectation ? leaf : dk_graph_symbol(graph, node.kind, node.symbol, 0);
    for (size_t c = compiler->definition->variables.count; c < compiler->column_count; c++) {
        if (compiler->columns[c].source == source) {
            return c;
        }
    }
    dk_column_t added = {.source = source, .root = compiler->column_count};

    added.level = dk_at_steady_state(compiler, source);
    added.name = source_name(compiler, node);
    return add_column_equal_to(
        compiler, added, is_expectation ? dk_graph_shift(graph, node.left, -node.shift) : source);
}

/* As in Dynare, x(-3) is the lag of a chain of two auxiliary variables, which all equations share.
 */
static dk_entry_t entry_for(dk_compiler_t *compiler, dk_node_t leaf, size_t equation)
{
    dk_expression_t node = compiler->graph->nodes[leaf];
    if (node.shift == 0 && (node.kind == DK_NODE_SHOCK || node.kind == DK_NODE_DETERMINISTIC)) {
        const size_t before = node.kind == DK_NODE_SHOCK ? 0 : compiler->definition->shocks.count;
        return (dk_entry_t){(uint32_t)equation, (uint32_t)before + node.symbol, DK_EXOGENOUS};
    }
    size_t column =
        node.kind == DK_NODE_VARIABLE ? node.symbol : column_standing_for(compiler, leaf);
    if (node.shift > 0 && compiler->columns[column].decision != 0) {
        column = compiler->columns[column].decision;
        node.shift -= compiler->columns[column].shift;
    }
    if (node.shift == 0) {
        return (dk_entry_t){(uint32_t)equation, (uint32_t)column, DK_CURRENT};
    }
    for (int far = abs(node.shift); far > 1 && !is_full(compiler); far--) {
        column = neighbour(compiler, column, node.shift < 0 ? -1 : 1);
    }
    return (dk_entry_t){(uint32_t)equation, (uint32_t)column, node.shift < 0 ? DK_LAG : DK_LEAD};
}

/* One entry for each of the compiler's terms. */
typedef struct entries {
    dk_entry_t *items;
    size_t capacity;
} entries_t;

static void add_equation(dk_compiler_t *compiler, entries_t *entries, size_t equation,
                         dk_node_t left, dk_node_t right)
{
    const size_t first = compiler->term_count;
    dk_differentiate(compiler, left, right, DK_OF_DYNAMIC);
    dk_compiler_grow(compiler, &entries->items, &entries->capacity, compiler->term_count,
                     sizeof *entries->items);
    for (size_t k = first; k < compiler->term_count && !is_full(compiler); k++) {
        entries->items[k] = entry_for(compiler, compiler->terms[k].leaf, equation);
    }
}

static void add_equations(dk_compiler_t *compiler, entries_t *entries)
{
    const dk_definition_t *definition = compiler->definition;
    for (size_t v = 0; v < definition->variables.count; v++) {
        const dk_node_t level = dk_graph_symbol(compiler->graph, DK_NODE_VARIABLE, v, 0);
        add_column(
            compiler,
            (dk_column_t){.level = level, .root = v, .name = definition->variables.items[v]});
    }
    const dk_variable_t *details = definition->variable_details;
    for (size_t v = 0; v < definition->variables.count && details != NULL && !is_full(compiler);
         v++) {
        if (details[v].known_ahead > 0) {
            add_decision(compiler, v, details[v].known_ahead);
        }
    }
    compiler->term_count = 0;
    size_t row = 0;
    for (size_t i = 0; i < definition->equation_count && !is_full(compiler); i++) {
        const dk_prepared_t *equation = &compiler->equations[i];
        if (equation->use != DK_STATIC_ONLY) {
            add_equation(compiler, entries, row++, equation->left, equation->right);
        }
    }
    for (; row < compiler->column_count && !is_full(compiler); row++) {
        add_equation(compiler, entries, row, compiler->columns[row].left,
                     compiler->columns[row].right);
    }
}

static void allocate(dk_compiler_t *compiler, const entries_t *entries)
{
    dk_dynamic_t *dynamic = &compiler->compiled->dynamic;
    dk_pool_t *pool = &compiler->definition->pool;
    const size_t n = compiler->column_count;
    dynamic->variables = n;
    dynamic->entry_count = compiler->term_count;
    dynamic->variable_names = DK_NEW(pool, const char *, n);
    dynamic->equation_labels = DK_NEW(pool, const char *, n);
    dynamic->levels = DK_NEW(pool, dk_slot_t, n);
    dynamic->is_loggable = DK_NEW(pool, bool, n);
    dynamic->slopes = DK_NEW(pool, dk_slot_t, compiler->definition->variables.count);
    dynamic->states = DK_NEW(pool, size_t, n);
    dynamic->entries = dk_pool_copy(pool, entries->items, dynamic->entry_count, sizeof(dk_entry_t));
    dynamic->coefficients = DK_NEW(pool, dk_slot_t, dynamic->entry_count);
    dynamic->varies = DK_NEW(pool, bool, dynamic->entry_count);
    dynamic->balances = DK_NEW(pool, dk_balance_t, 2 * compiler->definition->equation_count);
}

static void describe(dk_compiler_t *compiler)
{
    dk_definition_t *definition = compiler->definition;
    dk_dynamic_t *dynamic = &compiler->compiled->dynamic;
    size_t row = 0;
    for (size_t i = 0; i < definition->equation_count; i++) {
        if (compiler->equations[i].use != DK_STATIC_ONLY) {
            dynamic->equation_labels[row++] = compiler->equations[i].label;
        }
    }
    for (; row < dynamic->variables; row++) {
        dynamic->equation_labels[row] =
            dk_pool_format(&definition->pool, "the definition of %s", compiler->columns[row].name);
    }
    /* The list of states first serves as their marks, which it never overtakes. */
    for (size_t k = 0; k < dynamic->entry_count; k++) {
        if (dynamic->entries[k].timing == DK_LAG) {
            dynamic->states[dynamic->entries[k].column] = 1;
        }
    }
    for (size_t c = 0; c < dynamic->variables; c++) {
        dynamic->variable_names[c] = compiler->columns[c].name;
        dynamic->is_loggable[c] = compiler->columns[c].root < definition->variables.count;
        if (dynamic->states[c] != 0) {
            dynamic->states[dynamic->state_count++] = c;
        }
    }
}

static void emit_balances(dk_compiler_t *compiler, dk_tape_builder_t *builder)
{
    dk_dynamic_t *dynamic = &compiler->compiled->dynamic;
    const dk_prepared_t *first = compiler->equations;
    const dk_prepared_t *end = first + compiler->definition->equation_count;
    for (int dynamic_only = 0; dynamic_only <= 1; dynamic_only++) {
        for (const dk_prepared_t *equation = first; equation < end; equation++) {
            if ((equation->use == DK_DYNAMIC_ONLY) == dynamic_only) {
                dynamic->balances[dynamic->balance_count++] = dk_emit_balance(
                    compiler, builder, equation->left, equation->right, equation->label);
            }
        }
    }
    dynamic->first_trend_balance = dynamic->balance_count;
    for (const dk_prepared_t *equation = first; equation < end; equation++) {
        if (equation->has_trend && equation->use != DK_STATIC_ONLY) {
            dynamic->balances[dynamic->balance_count++] = dk_emit_balance(
                compiler, builder, equation->moved_left, equation->moved_right, equation->label);
        }
    }
    dynamic->balances_end = builder->length;
}

static void emit(dk_compiler_t *compiler)
{
    dk_definition_t *definition = compiler->definition;
    dk_dynamic_t *dynamic = &compiler->compiled->dynamic;
    dk_tape_builder_t builder = dk_tape_begin(compiler->graph, compiler->compiled->inputs);
    emit_balances(compiler, &builder);
    for (size_t k = 0; k < dynamic->entry_count; k++) {
        dynamic->coefficients[k] = dk_tape_emit(&builder, compiler->terms[k].slope);
        dynamic->varies[k] = compiler->graph->nodes[compiler->terms[k].slope].varies;
    }
    for (size_t c = 0; c < dynamic->variables; c++) {
        dynamic->levels[c] = dk_tape_emit(&builder, compiler->columns[c].level);
    }
    const dk_variable_t *details = definition->variable_details;
    for (size_t v = 0; v < definition->variables.count; v++) {
        const dk_node_t slope = details == NULL ? DK_ZERO : details[v].observation_trend;
        dynamic->slopes[v] = dk_tape_emit(&builder, dk_at_steady_state(compiler, slope));
    }
    dynamic->tape = dk_tape_finish(&builder, &definition->pool);
}

dsge_status_t dk_compile_dynamic(dk_compiler_t *compiler, dsge_log_t *log)
{
    entries_t entries = {0};
    add_equations(compiler, &entries);
    if (!is_full(compiler)) {
        allocate(compiler, &entries);
    }
    free(entries.items);
    if (compiler->column_count > DK_MAX_VARIABLES) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT,
                       "%s: with those that its leads and lags need, the model has more than %d "
                       "variables",
                       compiler->definition->source, DK_MAX_VARIABLES);
    }
    if (!dk_compiler_failed(compiler)) {
        describe(compiler);
        emit(compiler);
    }
    return DSGE_OK;
}
