/* The static equations in block-triangular order, on a tape with one stretch a block. */
#include "model/compiler.h"

dk_balance_t dk_emit_balance(dk_compiler_t *compiler, dk_tape_builder_t *builder, dk_node_t left,
                             dk_node_t right, const char *label)
{
    dk_balance_t balance = {.label = label};
    left = dk_at_steady_state(compiler, left);
    right = dk_at_steady_state(compiler, right);
    /* x = x says nothing of x, and must not put it on the tape before its block. */
    balance.left = dk_tape_emit(builder, left == right ? DK_ZERO : left);
    balance.right = dk_tape_emit(builder, left == right ? DK_ZERO : right);
    return balance;
}

/* The static equations in the file's order. Their terms are the compiler's. */
typedef struct rows {
    const dk_prepared_t **equations;
    size_t *starts;
    size_t *variables; /* by term */
    dk_blocks_t order;
} rows_t;

static void add_terms(dk_compiler_t *compiler, dk_node_t left, dk_node_t right,
                      dk_derivative_kind_t kind)
{
    const size_t first = compiler->term_count;
    dk_differentiate(compiler, left, right, kind);
    size_t kept = first;
    for (size_t k = first; k < compiler->term_count; k++) {
        dk_term_t term = compiler->terms[k];
        term.slope = kind == DK_OF_STATIC ? term.slope : DK_ZERO;
        if (compiler->graph->nodes[term.leaf].kind == DK_NODE_VARIABLE) {
            compiler->terms[kept++] = term;
        }
    }
    compiler->term_count = kept;
}

/* An equation such as x = x(-1) loses all its variables at the steady state. With slopes of zero
 * in their place it is still paired with x, so that x is the variable which keeps its guess. */
static void differentiate(dk_compiler_t *compiler, const dk_prepared_t *equation)
{
    const size_t first = compiler->term_count;
    const dk_node_t left = dk_at_steady_state(compiler, equation->left);
    if (left != dk_at_steady_state(compiler, equation->right)) {
        add_terms(compiler, equation->left, DK_ZERO, DK_OF_STATIC);
        add_terms(compiler, DK_ZERO, equation->right, DK_OF_STATIC);
    }
    if (compiler->term_count == first) {
        add_terms(compiler, equation->left, equation->right, DK_OF_DYNAMIC);
    }
}

static void find_rows(dk_compiler_t *compiler, rows_t *rows)
{
    const size_t n = compiler->definition->variables.count;
    rows->equations = DK_NEW(&compiler->scratch, const dk_prepared_t *, n);
    rows->starts = DK_NEW(&compiler->scratch, size_t, n + 1);
    compiler->term_count = 0;
    for (size_t i = 0, row = 0; row < n && !dk_compiler_failed(compiler); i++) {
        if (compiler->equations[i].use != DK_DYNAMIC_ONLY) {
            rows->equations[row] = &compiler->equations[i];
            differentiate(compiler, rows->equations[row]);
            rows->starts[++row] = compiler->term_count;
        }
    }
    rows->variables = DK_NEW(&compiler->scratch, size_t, compiler->term_count);
    if (dk_compiler_failed(compiler)) {
        return;
    }
    for (size_t k = 0; k < compiler->term_count; k++) {
        rows->variables[k] = compiler->graph->nodes[compiler->terms[k].leaf].symbol;
    }
    dk_find_blocks(&rows->order, &compiler->scratch,
                   &(dk_pattern_t){n, rows->starts, rows->variables});
}

static void place_terms(dk_static_t *system, const rows_t *rows, size_t n, size_t *positions)
{
    for (size_t p = 0; p < n; p++) {
        system->variables[p] = rows->order.columns[p];
        positions[rows->order.columns[p]] = p;
    }
    size_t placed = 0;
    for (size_t p = 0; p < n; p++) {
        const size_t row = rows->order.rows[p];
        for (size_t k = rows->starts[row]; k < rows->starts[row + 1]; k++) {
            system->terms[placed++].position = (uint32_t)positions[rows->variables[k]];
        }
        system->term_starts[p + 1] = placed;
    }
}

/* Emits the block's derivatives in its own variables, and says whether they are all constant. */
static bool emit_slopes(dk_compiler_t *compiler, dk_tape_builder_t *builder, const rows_t *rows,
                        const dk_static_block_t *block)
{
    const dk_static_t *system = compiler->compiled->static_system;
    bool is_linear = true;
    for (size_t p = block->first; p < block->first + block->size; p++) {
        const dk_term_t *term = &compiler->terms[rows->starts[rows->order.rows[p]]];
        for (size_t k = system->term_starts[p]; k < system->term_starts[p + 1]; k++, term++) {
            if (system->terms[k].position >= block->first) {
                system->terms[k].slope = dk_tape_emit(builder, term->slope);
                system->terms[k].is_of_right = term->is_of_right;
                is_linear &= !compiler->graph->nodes[term->slope].varies;
            }
        }
    }
    return is_linear;
}

static void emit(dk_compiler_t *compiler, const rows_t *rows)
{
    dk_static_t *system = compiler->compiled->static_system;
    dk_tape_builder_t builder = dk_tape_begin(compiler->graph, compiler->compiled->inputs);
    for (size_t b = 0; b < system->block_count; b++) {
        dk_static_block_t *block = &system->blocks[b];
        block->first = rows->order.starts[b];
        block->size = rows->order.starts[b + 1] - block->first;
        block->begin = builder.length;
        for (size_t p = block->first; p < block->first + block->size; p++) {
            const dk_prepared_t *equation = rows->equations[rows->order.rows[p]];
            system->balances[p] = dk_emit_balance(compiler, &builder, equation->left,
                                                  equation->right, equation->label);
            system->block_firsts[p] = block->first;
        }
        block->residuals_end = builder.length;
        block->is_linear = emit_slopes(compiler, &builder, rows, block);
        block->end = builder.length;
    }
    system->whole.size = compiler->definition->variables.count;
    system->whole.residuals_end = builder.length;
    system->whole.is_linear = emit_slopes(compiler, &builder, rows, &system->whole);
    system->whole.end = builder.length;
    system->tape = dk_tape_finish(&builder, &compiler->definition->pool);
}

void dk_compile_static(dk_compiler_t *compiler)
{
    dk_pool_t *pool = &compiler->definition->pool;
    const size_t n = compiler->definition->variables.count;
    rows_t rows = {0};
    find_rows(compiler, &rows);
    size_t *positions = DK_NEW(&compiler->scratch, size_t, n);
    dk_static_t *system = DK_NEW(pool, dk_static_t, 1);
    if (dk_compiler_failed(compiler)) {
        return;
    }
    compiler->compiled->static_system = system;
    system->block_count = rows.order.count;
    system->blocks = DK_NEW(pool, dk_static_block_t, system->block_count);
    system->balances = DK_NEW(pool, dk_balance_t, n);
    system->variables = DK_NEW(pool, size_t, n);
    system->block_firsts = DK_NEW(pool, size_t, n);
    system->term_starts = DK_NEW(pool, size_t, n + 1);
    system->terms = DK_NEW(pool, dk_static_term_t, compiler->term_count);
    if (!pool->failed) {
        place_terms(system, &rows, n, positions);
        emit(compiler, &rows);
    }
}
