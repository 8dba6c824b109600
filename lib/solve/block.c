#include "solve/block.h"

#include "linalg/powers.h"
#include <math.h>
#include <string.h>

#define ROUNDING 1e-12

size_t dk_block_work(const dk_solver_t *solver)
{
    const dk_block_t whole = solver->plan.whole;
    const size_t s = dk_padded(whole.states);
    const size_t f = dk_padded(whole.forwards);
    const size_t width = solver->rule.stride + DK_ROW_LANES;
    const size_t rule = whole.size * (dk_padded(whole.size) + f + width);
    return rule + 3 * f * width + f * f + s * s + dk_powers_work(f, s) + dk_powers_work(s, 0);
}

static bool is_own(const dk_block_t *block, const dk_term_t *term)
{
    return term->timing != DK_EXOGENOUS && term->position < block->first + block->size;
}

void dk_block_add_matrix(const dk_solver_t *solver, const dk_block_t *block, dk_rows_t x,
                         double *origin, ptrdiff_t down, ptrdiff_t across)
{
    const dk_plan_t *plan = &solver->plan;
    const double *values = solver->scaling.values;
    const size_t first = block->first;
    const size_t end = plan->row_starts[first + block->size];
    for (size_t t = plan->row_starts[first]; t < end; t++) {
        const dk_term_t *term = &plan->terms[t];
        if (term->timing == DK_CURRENT && is_own(block, term)) {
            origin[(ptrdiff_t)(term->row - first) * down +
                   (ptrdiff_t)(term->position - first) * across] += values[t];
        }
    }
    const size_t *states = plan->state_position + block->first_state;
    for (size_t i = 0; i < block->uses.count; i++) {
        const dk_link_t use = block->uses.at[i];
        const double value = values[use.term];
        double *row = origin + (ptrdiff_t)use.member * down;
        for (size_t k = 0; k < x.columns; k++) {
            row[(ptrdiff_t)(states[k] - first) * across] += value * dk_row(x, use.expectation)[k];
        }
    }
}

static void add_outer_term(const dk_solver_t *solver, const dk_term_t *term, double value,
                           size_t columns, double *row)
{
    if (term->timing == DK_EXOGENOUS) {
        row[1 + term->index] += value;
    } else if (term->timing == DK_LAG) {
        row[solver->state_column + term->index] += value;
    } else {
        const dk_rows_t known = term->timing == DK_LEAD ? solver->forward_rule : solver->rule;
        dk_row_add(columns, value, dk_row(known, term->index), row);
    }
}

static void add_right_sides(const dk_solver_t *solver, const dk_block_t *block,
                            const dk_block_rule_t *rule)
{
    const dk_plan_t *plan = &solver->plan;
    const size_t end = plan->row_starts[block->first + block->size];
    for (size_t t = plan->row_starts[block->first]; t < end; t++) {
        const dk_term_t *term = &plan->terms[t];
        const double value = -solver->scaling.values[t];
        const size_t i = term->row - block->first;
        if (!is_own(block, term)) {
            if (rule->outer.columns > 0) {
                add_outer_term(solver, term, value, rule->outer.columns, dk_row(rule->outer, i));
            }
        } else if (term->timing == DK_LAG) {
            dk_row(rule->own, i)[term->index - block->first_state] += value;
        }
    }
    for (size_t i = 0; i < block->uses.count; i++) {
        const dk_link_t use = block->uses.at[i];
        dk_row(rule->ahead, use.member)[use.expectation] -= solver->scaling.values[use.term];
    }
    for (size_t i = 0; i < block->size && rule->outer.columns > 0; i++) {
        dk_row(rule->outer, i)[0] += solver->probe[block->first + i];
    }
}

dk_block_rule_t dk_block_solve(const dk_solver_t *solver, const dk_block_t *block, dk_rows_t x,
                               bool with_outer, double **work)
{
    const size_t outer = with_outer ? solver->state_column + block->first_state : 0;
    const size_t own_at = dk_padded(block->size);
    const size_t ahead_at = own_at + dk_padded(block->states);
    const size_t outer_at = ahead_at + dk_padded(block->expectations);
    const dk_rows_t all = dk_rows_take_zero(work, block->size, outer_at + outer);
    dk_block_rule_t rule = {dk_some_columns(all, own_at, block->states),
                            dk_some_columns(all, ahead_at, block->expectations),
                            dk_some_columns(all, outer_at, outer), 0};
    dk_block_add_matrix(solver, block, x, all.at, (ptrdiff_t)all.stride, 1);
    add_right_sides(solver, block, &rule);
    rule.smallest_pivot = dk_rows_solve(all);
    return rule;
}

dk_rows_t dk_state_rows(const dk_plan_t *plan, const dk_block_t *block, dk_rows_t part,
                        double **work)
{
    const dk_rows_t rows = dk_rows_take(work, block->states, part.columns);
    for (size_t k = 0; k < rows.count; k++) {
        dk_set_row(rows, k,
                   dk_row(part, plan->state_position[block->first_state + k] - block->first));
    }
    return rows;
}

dk_rows_t dk_expectation_rows(const dk_solver_t *solver, const dk_block_t *block, dk_rows_t part,
                              double **work)
{
    const dk_rows_t rows = dk_rows_take_zero(work, block->expectations, part.columns);
    for (size_t i = 0; i < block->parts.count; i++) {
        const dk_link_t link = block->parts.at[i];
        dk_row_add(part.columns, solver->scaling.values[link.term], dk_row(part, link.member),
                   dk_row(rows, link.expectation));
    }
    return rows;
}

dk_rows_t dk_block_residual(const dk_solver_t *solver, const dk_block_t *block, dk_rows_t part,
                            dk_rows_t x, double **work)
{
    const dk_rows_t residual = dk_expectation_rows(solver, block, part, work);
    dk_row_add(x.count * x.stride, -1, x.at, residual.at);
    return residual;
}

void dk_drop_rounding(dk_rows_t x)
{
    const double floor = ROUNDING * (1 + dk_rows_tidy(x));
    for (size_t i = 0; i < x.count * x.stride; i++) {
        x.at[i] = fabs(x.at[i]) < floor ? 0 : x.at[i];
    }
}

/* A change dx of the guess changes `own` by ahead dx p, where p is the states' rows of `own`. */
double dk_block_refine(const dk_solver_t *solver, const dk_block_t *block,
                       const dk_block_rule_t *rule, dk_rows_t x, double limit, double *work)
{
    const dk_rows_t step = dk_block_residual(solver, block, rule->own, x, &work);
    const dk_rows_t left = dk_expectation_rows(solver, block, rule->ahead, &work);
    const dk_rows_t right = dk_state_rows(&solver->plan, block, rule->own, &work);
    const double size = dk_stein(step, left, right, work) ? dk_rows_tidy(step) : INFINITY;
    if (size <= limit) {
        dk_row_add(x.count * x.stride, 1, step.at, x.at);
    }
    return size;
}

void dk_block_store(dk_solver_t *solver, const dk_block_t *block, const dk_block_rule_t *rule)
{
    const dk_plan_t *plan = &solver->plan;
    const size_t bytes = solver->rule.stride * sizeof(double);
    memset(dk_row(solver->rule, block->first), 0, block->size * bytes);
    for (size_t i = 0; i < block->size; i++) {
        double *row = dk_row(solver->rule, block->first + i);
        memcpy(row, dk_row(rule->outer, i), rule->outer.columns * sizeof *row);
        memcpy(row + rule->outer.columns, dk_row(rule->own, i), block->states * sizeof *row);
    }
    const size_t states = block->first_state + block->states;
    for (size_t k = block->first_state; k < states; k++) {
        memcpy(dk_row(solver->state_rule, k), dk_row(solver->rule, plan->state_position[k]), bytes);
    }
    const dk_rows_t on_states = dk_some_columns(solver->rule, solver->state_column, states);
    for (size_t k = block->first_forward; k < block->first_forward + block->forwards; k++) {
        dk_rows_multiply(dk_some_rows(solver->forward_rule, k, 1),
                         dk_some_rows(on_states, plan->forward_position[k], 1),
                         dk_some_rows(solver->state_rule, 0, states));
    }
}

dk_rows_t dk_stored_guess(const dk_solver_t *solver, const dk_block_t *block, double **work)
{
    double *spare = *work + block->expectations * dk_padded(block->states);
    const dk_rows_t rows = dk_some_rows(solver->rule, block->first, block->size);
    const dk_rows_t own =
        dk_some_columns(rows, solver->state_column + block->first_state, block->states);
    return dk_expectation_rows(solver, block, dk_rows_take_copy(&spare, own), work);
}

dsge_status_t dk_block_solve_again(dk_block_rule_t *rule, const dk_solver_t *solver,
                                   const dk_block_t *block, double **work, dsge_log_t *log)
{
    const dk_rows_t x = dk_stored_guess(solver, block, work);
    *rule = dk_block_solve(solver, block, x, false, work);
    if (rule->smallest_pivot == 0) {
        return DK_FAIL(log, DSGE_NOT_FINITE, "the response to news of future shocks overflows");
    }
    return DSGE_OK;
}
