/* Reverse-mode derivatives of the rule t = [h g], whose states' rows are s = [. p]. It solves
 *     r(t) = lead g s + current t + [loading lag] = 0,
 * and a change dt changes r by m dt + lead dg s. So the multipliers z of r solve
 *     m' z + [0, lead' z s'] = (the derivative with respect to t),
 * and with lead = uses parts this is one Stein equation for v = -uses' z s'. Its two radii are
 * those of the stable roots and of the reciprocals of the unstable ones: unit roots do no harm. */
#include "solve/solver.h"

#include "linalg/dense.h"
#include "linalg/powers.h"
#include "solve/block.h"

size_t dk_adjoint_work(const dk_solver_t *solver)
{
    const dk_block_t whole = solver->plan.whole;
    const size_t s = dk_padded(whole.states);
    const size_t sides = solver->rule.stride + dk_padded(whole.expectations);
    return whole.size * (dk_padded(whole.size) + sides) + whole.expectations * (2 * s + sides) +
           solver->rule.columns * s + dk_powers_work(whole.expectations, whole.states);
}

/* The transposed system runs from the last position back, so that it too never mixes blocks. */
static double *row_at(dk_rows_t a, size_t position)
{
    return dk_row(a, a.count - 1 - position);
}

static void set_scaled_column(const dk_solver_t *solver, const double *from, double factor,
                              dk_rows_t to, size_t column)
{
    for (size_t p = 0; p < to.count; p++) {
        row_at(to, p)[column] =
            from[solver->plan.variable_at[p]] * (solver->scaling.unit[p] * factor);
    }
}

/* Sets `sides` to m'^-1 [the derivatives, the parts of the expectations]. */
static bool solve_transposed(const dk_solver_t *solver, const double *transition,
                             const double *impact, dk_rows_t *sides, double **work)
{
    const dk_structure_t *structure = solver->structure;
    const dk_plan_t *plan = &solver->plan;
    const size_t n = plan->whole.size;
    const size_t width = solver->rule.stride + plan->whole.expectations;
    const dk_rows_t x = dk_stored_guess(solver, &plan->whole, work);
    const dk_rows_t all = dk_rows_take_zero(work, n, dk_padded(n) + width);
    *sides = dk_some_columns(all, dk_padded(n), width);
    dk_block_add_matrix(solver, &plan->whole, x, row_at(all, 0) + n - 1, -1,
                        -(ptrdiff_t)all.stride);
    for (size_t k = 0; k < structure->exogenous; k++) {
        set_scaled_column(solver, impact + k * n, 1, *sides, 1 + k);
    }
    for (size_t k = 0; k < structure->state_count; k++) {
        const double unit = solver->scaling.unit[plan->position_of[structure->states[k]]];
        set_scaled_column(solver, transition + k * n, 1 / unit, *sides, dk_rule_column(solver, k));
    }
    for (size_t i = 0; i < plan->whole.parts.count; i++) {
        const dk_link_t part = plan->whole.parts.at[i];
        row_at(*sides, part.member)[solver->rule.stride + part.expectation] =
            solver->scaling.values[part.term];
    }
    return dk_rows_solve(all) > 0;
}

/* Turns the first part of `sides` into z. */
static bool add_feedback(const dk_solver_t *solver, dk_rows_t sides, double *work)
{
    const dk_block_t whole = solver->plan.whole;
    const dk_rows_t led = dk_rows_take_zero(&work, whole.expectations, sides.columns);
    for (size_t i = 0; i < whole.uses.count; i++) {
        const dk_link_t use = whole.uses.at[i];
        dk_row_add(sides.columns, -solver->scaling.values[use.term], row_at(sides, use.member),
                   dk_row(led, use.expectation));
    }
    const dk_rows_t s = solver->state_rule;
    const dk_rows_t transposed = dk_rows_take_zero(&work, s.columns, s.count);
    dk_transpose(s.columns, s.count, s.at, s.stride, transposed.at, transposed.stride);
    const dk_rows_t v = dk_rows_take(&work, whole.expectations, whole.states);
    dk_rows_multiply(v, led, transposed);
    if (!dk_stein(v, dk_some_columns(led, s.stride, whole.expectations),
                  dk_some_rows(transposed, solver->state_column, whole.states), work)) {
        return false;
    }
    dk_rows_multiply_add(dk_some_columns(sides, solver->state_column, whole.states),
                         dk_some_columns(sides, s.stride, whole.expectations), v);
    return true;
}

/* The derivative of r with respect to a term's coefficient, times that equation's multipliers. */
static double term_product(const dk_solver_t *solver, const dk_term_t *term, const double *z)
{
    if (term->timing == DK_EXOGENOUS) {
        return z[1 + term->index];
    }
    if (term->timing == DK_LAG) {
        return z[solver->state_column + term->index];
    }
    const dk_rows_t rule = term->timing == DK_LEAD ? solver->forward_rule : solver->rule;
    return dk_dot(rule.stride, z, dk_row(rule, term->index));
}

dsge_status_t dk_solver_adjoint(dk_solver_t *solver, const double *transition, const double *impact,
                                double *coefficients, dsge_log_t *log)
{
    const dk_plan_t *plan = &solver->plan;
    double *work = solver->work;
    dk_rows_t sides = {0};
    if (plan->whole.size > 0 && (!solve_transposed(solver, transition, impact, &sides, &work) ||
                                 !add_feedback(solver, sides, work))) {
        return DK_FAIL(log, DSGE_NOT_CONVERGED,
                       "the solution has no derivative: a stable and an unstable root coincide");
    }
    for (size_t t = 0; t < plan->row_starts[plan->whole.size]; t++) {
        const dk_term_t *term = &plan->terms[t];
        coefficients[term->entry] -= term_product(solver, term, row_at(sides, term->row)) *
                                     dk_term_scale(&solver->scaling, term);
    }
    if (!dk_all_finite(coefficients, solver->structure->entry_count)) {
        return DK_FAIL(log, DSGE_NOT_FINITE, "a derivative of the solution is not finite");
    }
    return DSGE_OK;
}
