/* A solution and its roots as results. */
#include "solve/solution.h"

#include "base/result.h"
#include "linalg/dense.h"

static dsge_status_t add_roots(dsge_result_t *result, const dsge_solution_t *solution,
                               dk_pool_t *pool, dsge_log_t *log)
{
    const dk_solver_t *solver = solution->solver;
    const size_t forwards = solver->plan.whole.forwards;
    const bool singular = solution->outcome == DSGE_SINGULAR_PENCIL;
    const size_t count = singular ? 0 : solver->plan.whole.states + forwards;
    const char *const parts[] = {"modulus", "real", "imaginary"};
    dk_result_text(result, "determinacy",
                   solution->outcome == DSGE_OK ? "unique" : dsge_status_name(solution->outcome));
    dk_result_scalar(result, "forward_looking", (double)forwards);
    if (!singular) {
        dk_result_scalar(result, "unstable_roots",
                         (double)(solver->has_roots ? solver->unstable : forwards));
    }
    double *values = dk_result_matrix(result, "roots", dk_sequence("root", NULL, count),
                                      dk_keyed("part", parts, DK_COUNT(parts)));
    dk_root_t *roots = DK_NEW(pool, dk_root_t, count);
    if (values == NULL || roots == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(singular ? DSGE_OK : dk_solver_roots(solver, roots, log));
    for (size_t i = 0; i < count; i++) {
        values[i] = roots[i].modulus;
        values[i + count] = roots[i].real;
        values[i + 2 * count] = roots[i].imaginary;
    }
    return DSGE_OK;
}

dsge_status_t dsge_solution_roots(dsge_result_t **out, const dsge_solution_t *solution,
                                  dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, solution);
    if (solution->outcome < DSGE_INDETERMINATE || solution->outcome > DSGE_SINGULAR_PENCIL) {
        DK_TRY(dk_solution_require(solution, log));
    }
    dk_pool_t pool = {0};
    dsge_result_t *result = dk_result_new();
    const dsge_status_t status = add_roots(result, solution, &pool, log);
    dk_pool_free(&pool);
    return dk_result_finish(out, result, status, log);
}

/* Rows of a matrix with `height` of them: those listed, or the first ones. */
static void add_rows(dsge_result_t *result, const char *name, dk_axis_t rows, dk_axis_t columns,
                     const double *matrix, size_t height, const size_t *listed)
{
    double *values = dk_result_matrix(result, name, rows, columns);
    for (size_t j = 0; j < columns.length && values != NULL; j++) {
        for (size_t i = 0; i < rows.length; i++) {
            values[i + j * rows.length] = matrix[(listed == NULL ? i : listed[i]) + j * height];
        }
    }
}

static dsge_status_t add_rule(dsge_result_t *result, const dsge_solution_t *solution,
                              dk_pool_t *pool, dsge_log_t *log)
{
    const dk_structure_t *structure = solution->structure;
    const size_t n = structure->variables;
    const char **state_names = DK_NEW(pool, const char *, structure->state_count);
    const char **exogenous_names = DK_NEW(pool, const char *, structure->exogenous);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t k = 0; k < structure->state_count; k++) {
        state_names[k] = structure->variable_names[structure->states[k]];
    }
    for (size_t k = 0; k < structure->exogenous; k++) {
        exogenous_names[k] =
            k < structure->shocks
                ? dsge_model_name(solution->model, DSGE_SHOCKS, k)
                : dsge_model_name(solution->model, DSGE_DETERMINISTIC, k - structure->shocks);
    }
    const dk_axis_t variables =
        dk_keyed("variable", structure->variable_names, structure->declared);
    const dk_axis_t states = dk_keyed("state", state_names, structure->state_count);
    const dk_axis_t lagged = dk_keyed("lagged_state", state_names, structure->state_count);
    const dk_axis_t shocks = dk_keyed("shock", exogenous_names, structure->shocks);
    const dk_axis_t deterministic = dk_keyed("deterministic", exogenous_names + structure->shocks,
                                             structure->exogenous - structure->shocks);
    double *steady_state = dk_result_vector(result, "steady_state", variables);
    if (steady_state != NULL) {
        dk_copy(variables.length, 1, solution->system.steady_state, n, steady_state, n);
    }
    add_rows(result, "transition", variables, states, solution->transition, n, NULL);
    add_rows(result, "impact", variables, shocks, solution->impact, n, NULL);
    if (deterministic.length > 0) {
        add_rows(result, "deterministic_impact", variables, deterministic,
                 solution->impact + shocks.length * n, n, NULL);
    }
    add_rows(result, "state_transition", states, lagged, solution->transition, n,
             structure->states);
    add_rows(result, "state_impact", states, shocks, solution->impact, n, structure->states);
    add_rows(result, "shock_covariance", shocks, shocks, solution->system.shock_covariance,
             shocks.length, NULL);
    return DSGE_OK;
}

dsge_status_t dsge_solution_describe(dsge_result_t **out, const dsge_solution_t *solution,
                                     dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, solution);
    DK_TRY(dk_solution_require(solution, log));
    dk_pool_t pool = {0};
    dsge_result_t *result = dk_result_new();
    dsge_status_t status = add_roots(result, solution, &pool, log);
    if (status == DSGE_OK) {
        status = add_rule(result, solution, &pool, log);
    }
    dk_pool_free(&pool);
    return dk_result_finish(out, result, status, log);
}
