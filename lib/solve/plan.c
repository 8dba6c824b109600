#include "solve/plan.h"

#include "linalg/blocks.h"
#include "solve/expectations.h"

/* What the calls of one doubling step cost besides their arithmetic, in multiply-adds. */
#define STEP_OVERHEAD 500.0

/* The pattern of the variables, with all timings taken together. */
static bool find_blocks(dk_blocks_t *blocks, dk_pool_t *scratch, const dk_structure_t *structure)
{
    size_t *starts = DK_NEW(scratch, size_t, structure->variables + 1);
    size_t *columns = DK_NEW(scratch, size_t, structure->entry_count);
    if (scratch->failed) {
        return false;
    }
    size_t count = 0;
    for (size_t row = 0, e = 0; row < structure->variables; row++) {
        for (; e < structure->entry_count && structure->entries[e].equation == row; e++) {
            if (structure->entries[e].timing != DK_EXOGENOUS) {
                columns[count++] = structure->entries[e].column;
            }
        }
        starts[row + 1] = count;
    }
    return dk_find_blocks(blocks, scratch, &(dk_pattern_t){structure->variables, starts, columns});
}

static void number_variables(dk_plan_t *plan, const dk_structure_t *structure,
                             const dk_blocks_t *blocks)
{
    const size_t n = structure->variables;
    for (size_t p = 0; p < n; p++) {
        plan->equation_at[p] = blocks->rows[n - 1 - p];
        plan->variable_at[p] = blocks->columns[n - 1 - p];
        plan->position_of[plan->variable_at[p]] = p;
        plan->state_at[p] = plan->forward_at[p] = DK_NONE;
    }
    for (size_t k = 0; k < structure->state_count; k++) {
        plan->state_at[plan->position_of[structure->states[k]]] = 0;
    }
    for (size_t e = 0; e < structure->entry_count; e++) {
        if (structure->entries[e].timing == DK_LEAD) {
            plan->forward_at[plan->position_of[structure->entries[e].column]] = 0;
        }
    }
    dk_block_t *whole = &plan->whole;
    for (size_t p = n; p-- > 0;) {
        if (plan->state_at[p] != DK_NONE) {
            plan->state_position[whole->states] = p;
            plan->state_at[p] = whole->states++;
        }
    }
    for (size_t p = 0; p < n; p++) {
        if (plan->forward_at[p] != DK_NONE) {
            plan->forward_position[whole->forwards] = p;
            plan->forward_at[p] = whole->forwards++;
        }
    }
    whole->size = n;
    whole->looks_ahead = whole->forwards > 0;
}

static dk_term_t term_of(const dk_plan_t *plan, const dk_entry_t *entries, size_t e, size_t row)
{
    dk_term_t term = {e, (uint32_t)row, 0, entries[e].column, entries[e].timing};
    if (term.timing != DK_EXOGENOUS) {
        const size_t p = plan->position_of[entries[e].column];
        term.position = (uint32_t)p;
        term.index = (uint32_t)(term.timing == DK_LAG    ? plan->state_at[p]
                                : term.timing == DK_LEAD ? plan->forward_at[p]
                                                         : p);
    }
    return term;
}

/* `starts` is zeroed room for one more than the equations. */
static void list_terms(dk_plan_t *plan, const dk_structure_t *structure, size_t *starts)
{
    for (size_t e = 0; e < structure->entry_count; e++) {
        starts[structure->entries[e].equation + 1]++;
    }
    for (size_t i = 0; i < structure->variables; i++) {
        starts[i + 1] += starts[i];
    }
    size_t count = 0;
    for (size_t row = 0; row < structure->variables; row++) {
        const size_t equation = plan->equation_at[row];
        for (size_t e = starts[equation]; e < starts[equation + 1]; e++) {
            plan->terms[count++] = term_of(plan, structure->entries, e, row);
        }
        plan->row_starts[row + 1] = count;
    }
}

static dk_block_t block_after(const dk_plan_t *plan, dk_block_t before, size_t size)
{
    dk_block_t block = {.first = before.first - size,
                        .size = size,
                        .first_state = before.first_state + before.states};
    for (size_t p = block.first; p < before.first; p++) {
        block.states += plan->state_at[p] != DK_NONE;
        block.forwards += plan->forward_at[p] != DK_NONE;
    }
    block.first_forward = before.first_forward - block.forwards;
    for (size_t t = plan->row_starts[block.first]; t < plan->row_starts[before.first]; t++) {
        const dk_term_t *term = &plan->terms[t];
        block.looks_ahead |= term->timing == DK_LEAD && term->position < before.first;
    }
    return block;
}

/* Of one step of the doubling for its own states, and one for the states before it. */
static double step_cost(dk_block_t block)
{
    const double s = (double)block.states;
    const double f = (double)block.forwards;
    const double u = (double)block.first_state;
    return (s > 0 ? (s + f) * (s + f) * (s + f) + 2 * STEP_OVERHEAD : 0) +
           (u > 0 ? (u + f) * (u * u + f * f) + STEP_OVERHEAD : 0);
}

static dk_block_t joined(dk_block_t earlier, dk_block_t later)
{
    earlier.size = earlier.first + earlier.size - later.first;
    earlier.first = later.first;
    earlier.states = later.first_state + later.states - earlier.first_state;
    earlier.forwards = earlier.first_forward + earlier.forwards - later.first_forward;
    earlier.first_forward = later.first_forward;
    return earlier;
}

/* Each block that looks ahead takes powers of the transition of all states before it. Where that
 * costs more, it is joined to the last such block, with all that lies between them. */
static void list_blocks(dk_plan_t *plan, const dk_blocks_t *found)
{
    dk_block_t block = {.first = plan->whole.size, .first_forward = plan->whole.forwards};
    size_t last = DK_NONE;
    for (size_t b = 0; b < found->count; b++) {
        block = block_after(plan, block, found->starts[b + 1] - found->starts[b]);
        if (block.looks_ahead && last != DK_NONE) {
            const dk_block_t both = joined(plan->blocks[last], block);
            if (step_cost(both) < step_cost(plan->blocks[last]) + step_cost(block)) {
                block = both;
                plan->block_count = last;
            }
        }
        last = block.looks_ahead ? plan->block_count : last;
        plan->blocks[plan->block_count++] = block;
    }
}

bool dk_plan_make(dk_plan_t *plan, dk_pool_t *pool, const dk_structure_t *structure)
{
    const size_t n = structure->variables;
    *plan = (dk_plan_t){.blocks = DK_NEW(pool, dk_block_t, n)};
    plan->terms = DK_NEW(pool, dk_term_t, structure->entry_count);
    size_t **const arrays[] = {&plan->row_starts,     &plan->equation_at,     &plan->variable_at,
                               &plan->state_at,       &plan->forward_at,      &plan->position_of,
                               &plan->state_position, &plan->forward_position};
    for (size_t i = 0; i < DK_COUNT(arrays); i++) {
        *arrays[i] = DK_NEW(pool, size_t, n + 1);
    }
    dk_pool_t scratch = {0};
    dk_blocks_t found = {0};
    size_t *numbers = DK_NEW(&scratch, size_t, 4 * n + 1);
    const bool made = !pool->failed && find_blocks(&found, &scratch, structure);
    if (made) {
        number_variables(plan, structure, &found);
        list_terms(plan, structure, numbers);
        list_blocks(plan, &found);
        dk_find_expectations(&plan->whole, plan, pool, numbers);
    }
    for (size_t b = 0; b < plan->block_count; b++) {
        if (plan->blocks[b].looks_ahead) {
            dk_find_expectations(&plan->blocks[b], plan, pool, numbers);
        }
    }
    dk_pool_free(&scratch);
    return made && !pool->failed;
}
