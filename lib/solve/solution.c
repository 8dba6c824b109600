/* The solution handle. */
#include "solve/solution.h"

#include "base/options.h"
#include <string.h>

/* The outcome of a handle that has not been solved. */
#define UNSOLVED DSGE_ERROR_ARGUMENT

static dsge_status_t set_up(dsge_solution_t *solution, const dsge_model_t *model,
                            const dsge_options_t *options, dsge_log_t *log)
{
    DK_TRY(dsge_model_clone(&solution->model, model, log));
    DK_TRY(dk_options_overlay(&solution->options, options, NULL, log));
    DK_TRY(dk_assembler_create(&solution->assembler, solution->model, solution->options, log));
    const dk_structure_t *structure = dk_assembler_structure(solution->assembler);
    dk_pool_t *pool = &solution->pool;
    solution->structure = structure;
    dk_system_allocate(&solution->system, structure, pool);
    solution->transition = dk_pool_matrix(pool, structure->variables, structure->state_count);
    solution->impact = dk_pool_matrix(pool, structure->variables, structure->exogenous);
    const double files_criterium =
        dk_option_number(dsge_model_file_options(model), "qz_criterium", 1 + DK_UNIT_ROOT_MARGIN);
    solution->solver =
        dk_solver_new(pool, structure, dk_option_number(options, "qz_criterium", files_criterium),
                      dk_option_flag(options, "schur_only", false));
    return solution->solver == NULL ? DK_FAIL_MEMORY(log) : DSGE_OK;
}

dsge_status_t dsge_solution_create(dsge_solution_t **out, const dsge_model_t *model,
                                   const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    dk_pool_t pool = {0};
    dsge_solution_t *solution = DK_NEW(&pool, dsge_solution_t, 1);
    if (solution == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    solution->pool = pool;
    solution->outcome = UNSOLVED;
    const dsge_status_t status = set_up(solution, model, options, log);
    if (status != DSGE_OK) {
        dsge_solution_free(solution);
        return status;
    }
    *out = solution;
    return DSGE_OK;
}

/* Solving again also brings the assembler to the state that derivatives start from. */
dsge_status_t dsge_solution_clone(dsge_solution_t **out, const dsge_solution_t *solution,
                                  dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, solution);
    DK_TRY(dsge_solution_create(out, solution->model, solution->options, log));
    if (solution->reached_solver) {
        (void)dsge_solve(*out, (*out)->model, NULL);
    } else {
        (*out)->outcome = solution->outcome;
    }
    return DSGE_OK;
}

void dsge_solution_free(dsge_solution_t *solution)
{
    if (solution != NULL) {
        dk_assembler_free(solution->assembler);
        dsge_options_free(solution->options);
        dsge_model_free(solution->model);
        dk_pool_free(&solution->pool);
    }
}

static dsge_status_t solve(dsge_solution_t *solution, const dsge_model_t *model, dsge_log_t *log)
{
    if (model == NULL) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "dsge_solve: model is null");
    }
    DK_TRY(dk_model_copy_values(solution->model, model, log));
    DK_TRY(dk_assemble(solution->assembler, solution->model, &solution->system, log));
    solution->reached_solver = true;
    return dk_solver_run(solution->solver, solution->system.coefficients, solution->transition,
                         solution->impact, log);
}

dsge_status_t dsge_solve(dsge_solution_t *solution, const dsge_model_t *model, dsge_log_t *log)
{
    DK_REQUIRE(log, solution);
    solution->reached_solver = false;
    solution->outcome = solve(solution, model, log);
    solution->has_unit_root = solution->outcome == DSGE_OK && solution->solver->has_unit_root;
    return solution->outcome;
}

dsge_status_t dk_solution_require(const dsge_solution_t *solution, dsge_log_t *log)
{
    if (solution == NULL) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "solution is null");
    }
    if (solution->outcome == UNSOLVED) {
        return DK_FAIL(log, UNSOLVED, "there is no solution: call dsge_solve first");
    }
    if (solution->outcome != DSGE_OK) {
        return DK_FAIL(log, solution->outcome, "there is no solution: the latest solve gave '%s'",
                       dsge_status_name(solution->outcome));
    }
    return DSGE_OK;
}

dsge_status_t dk_solution_forward(const dsge_solution_t *solution, double *forward, dsge_log_t *log)
{
    DK_TRY(dk_solution_require(solution, log));
    return dk_solver_forward(solution->solver, forward, log);
}

dsge_status_t dk_solution_begin_adjoint(dsge_solution_t *solution, dk_solution_adjoint_t **adjoint,
                                        dsge_log_t *log)
{
    DK_TRY(dk_solution_require(solution, log));
    const dk_structure_t *structure = solution->structure;
    const size_t n = structure->variables;
    if (solution->adjoint == NULL) {
        dk_pool_t *pool = &solution->pool;
        dk_solution_adjoint_t made = {.transition = dk_pool_matrix(pool, n, structure->state_count),
                                      .impact = dk_pool_matrix(pool, n, structure->exogenous)};
        dk_system_allocate(&made.system, structure, pool);
        solution->adjoint = pool->failed ? NULL : dk_pool_copy(pool, &made, 1, sizeof made);
        pool->failed = false; /* a later call may have better luck */
    }
    if (solution->adjoint == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    *adjoint = solution->adjoint;
    memset((*adjoint)->transition, 0, n * structure->state_count * sizeof(double));
    memset((*adjoint)->impact, 0, n * structure->exogenous * sizeof(double));
    dk_system_clear(&(*adjoint)->system, structure);
    return DSGE_OK;
}

dsge_status_t dk_solution_end_adjoint(dsge_solution_t *solution, double *gradient, dsge_log_t *log)
{
    dk_solution_adjoint_t *adjoint = solution->adjoint;
    DK_TRY(dk_solver_adjoint(solution->solver, adjoint->transition, adjoint->impact,
                             adjoint->system.coefficients, log));
    return dk_assemble_adjoint(solution->assembler, solution->model, &adjoint->system, gradient,
                               log);
}
