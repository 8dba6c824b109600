#include "solve/solver.h"

#include "base/random.h"
#include "linalg/dense.h"
#include "solve/block.h"
#include "solve/diagnose.h"
#include "solve/doubling.h"
#include "solve/schur.h"
#include <math.h>
#include <string.h>

static dk_rows_t new_rows(dk_pool_t *pool, size_t count, size_t columns)
{
    const size_t stride = dk_padded(columns);
    return (dk_rows_t){dk_pool_matrix(pool, stride, count), count, columns, stride};
}

/* One workspace serves each stage in turn. Pages that are never touched cost nothing. */
static size_t work_needed(const dk_solver_t *solver)
{
    const size_t needs[] = {dk_doubling_work(solver), dk_schur_work(solver),
                            dk_diagnose_work(solver), dk_adjoint_work(solver)};
    size_t most = 0;
    for (size_t i = 0; i < DK_COUNT(needs); i++) {
        most = needs[i] > most ? needs[i] : most;
    }
    return most;
}

dk_solver_t *dk_solver_new(dk_pool_t *pool, const dk_structure_t *structure, double criterium,
                           bool schur_only)
{
    dk_solver_t *solver = DK_NEW(pool, dk_solver_t, 1);
    if (solver == NULL || !dk_plan_make(&solver->plan, pool, structure)) {
        return NULL;
    }
    const dk_block_t whole = solver->plan.whole;
    solver->structure = structure;
    solver->criterium = criterium;
    solver->schur_only = schur_only;
    dk_scaling_allocate(&solver->scaling, pool, &solver->plan);
    solver->state_column = dk_padded(1 + structure->exogenous);
    const size_t columns = solver->state_column + whole.states;
    solver->rule = new_rows(pool, whole.size, columns);
    solver->state_rule = new_rows(pool, whole.states, columns);
    solver->forward_rule = new_rows(pool, whole.forwards, columns);
    solver->probe = DK_NEW(pool, double, whole.size);
    solver->roots = DK_NEW(pool, dk_root_t, whole.states + whole.forwards);
    solver->integers = DK_NEW(pool, int, 2 * whole.size);
    solver->work = DK_NEW(pool, double, work_needed(solver));
    if (pool->failed) {
        return NULL;
    }
    dk_random_t random = dk_random_stream(0, 0);
    for (size_t p = 0; p < whole.size; p++) {
        const double draw = dk_random_uniform(&random);
        solver->probe[p] = draw < 0.5 ? draw - 1 : draw;
    }
    return solver;
}

static void unscale_column(const dk_solver_t *solver, size_t column, double factor, double *out)
{
    for (size_t p = 0; p < solver->rule.count; p++) {
        const double unit = solver->scaling.unit[p] * factor;
        /* Adding zero turns -0 into 0. */
        out[solver->plan.variable_at[p]] = dk_row(solver->rule, p)[column] * unit + 0.0;
    }
}

static dsge_status_t require_finite(const dk_structure_t *structure, const double *values,
                                    size_t columns, dsge_log_t *log)
{
    if (dk_all_finite(values, structure->variables * columns)) {
        return DSGE_OK;
    }
    size_t i = 0;
    while (isfinite(values[i])) {
        i++;
    }
    return DK_FAIL(log, DSGE_NOT_FINITE, "the solution for '%s' overflows",
                   structure->variable_names[i % structure->variables]);
}

static dsge_status_t scale(dk_solver_t *solver, const double *coefficients, dsge_log_t *log)
{
    const dk_structure_t *structure = solver->structure;
    for (size_t e = 0; e < structure->entry_count; e++) {
        if (!isfinite(coefficients[e])) {
            return DK_FAIL(log, DSGE_NOT_FINITE, "%s has a coefficient that is not finite",
                           structure->equation_labels[structure->entries[e].equation]);
        }
    }
    const size_t row = dk_scale(&solver->scaling, &solver->plan, coefficients);
    if (row != DK_NONE) {
        return DK_FAIL(log, DSGE_NOT_FINITE,
                       "the coefficients of %s are too large or too small to work with",
                       structure->equation_labels[solver->plan.equation_at[row]]);
    }
    return DSGE_OK;
}

dsge_status_t dk_solver_run(dk_solver_t *solver, const double *coefficients, double *transition,
                            double *impact, dsge_log_t *log)
{
    const dk_structure_t *structure = solver->structure;
    const size_t n = structure->variables;
    solver->has_roots = false;
    DK_TRY(scale(solver, coefficients, log));
    if (solver->schur_only || !dk_solve_by_doubling(solver)) {
        DK_TRY(dk_solve_by_schur(solver, log));
    }
    for (size_t k = 0; k < structure->state_count; k++) {
        const double unit = solver->scaling.unit[solver->plan.position_of[structure->states[k]]];
        unscale_column(solver, dk_rule_column(solver, k), 1 / unit, transition + k * n);
    }
    for (size_t k = 0; k < structure->exogenous; k++) {
        unscale_column(solver, 1 + k, 1, impact + k * n);
    }
    DK_TRY(require_finite(structure, transition, structure->state_count, log));
    return require_finite(structure, impact, structure->exogenous, log);
}

/* The product of `ahead` and the parts of the expectations. */
static void write_forward(const dk_solver_t *solver, dk_rows_t ahead, double *forward)
{
    const dk_plan_t *plan = &solver->plan;
    const double *unit = solver->scaling.unit;
    const size_t n = plan->whole.size;
    memset(forward, 0, n * n * sizeof *forward);
    for (size_t i = 0; i < plan->whole.parts.count; i++) {
        const dk_link_t part = plan->whole.parts.at[i];
        const double value = solver->scaling.values[part.term];
        double *column = forward + plan->variable_at[part.member] * n;
        for (size_t p = 0; p < n; p++) {
            column[plan->variable_at[p]] +=
                dk_row(ahead, p)[part.expectation] * value * (unit[p] / unit[part.member]);
        }
    }
}

dsge_status_t dk_solver_forward(const dk_solver_t *solver, double *forward, dsge_log_t *log)
{
    dk_pool_t pool = {0};
    double *work = DK_NEW(&pool, double, dk_block_work(solver));
    if (work == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    dk_block_rule_t rule;
    dsge_status_t status = dk_block_solve_again(&rule, solver, &solver->plan.whole, &work, log);
    if (status == DSGE_OK) {
        write_forward(solver, rule.ahead, forward);
        status = require_finite(solver->structure, forward, solver->plan.whole.size, log);
    }
    dk_pool_free(&pool);
    return status;
}
