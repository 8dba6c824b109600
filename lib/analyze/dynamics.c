#include "analyze/dynamics.h"

#include "base/result.h"
#include "linalg/dense.h"
#include <float.h>
#include <math.h>
#include <string.h>

enum {
    STEPS_A_REPORT = 1024
};

dsge_status_t dk_analyze(dsge_result_t **out, dk_analysis_fn analysis,
                         const dsge_solution_t *solution, const dsge_options_t *options,
                         dsge_log_t *log)
{
    DK_TRY(dk_solution_require(solution, log));
    dk_pool_t pool = {0};
    dsge_result_t *result = dk_result_new();
    const dsge_status_t status = analysis(result, &pool, solution, options, log);
    dk_pool_free(&pool);
    return dk_result_finish(out, result, status, log);
}

dsge_status_t dk_select_variables(dk_selection_t *out, dk_pool_t *pool,
                                  const dsge_solution_t *solution, const dsge_options_t *options,
                                  dsge_log_t *log)
{
    const dk_structure_t *structure = solution->structure;
    return dk_option_select(out, pool, options, "variables", structure->variable_names,
                            structure->declared, log);
}

dsge_status_t dk_select_shocks(dk_selection_t *out, dk_pool_t *pool,
                               const dsge_solution_t *solution, const dsge_options_t *options,
                               dsge_log_t *log)
{
    const dk_names_t *shocks = &solution->model->definition->shocks;
    return dk_option_select(out, pool, options, "shocks", shocks->items, shocks->count, log);
}

dsge_status_t dk_shock_impulses(const dsge_solution_t *solution, double *impulses, dsge_log_t *log)
{
    const size_t shocks = solution->structure->shocks;
    dk_copy(shocks, shocks, solution->system.shock_covariance, shocks, impulses, shocks);
    if (!dk_cholesky_semidefinite(shocks, impulses, shocks)) {
        return DK_FAIL(log, DSGE_INVALID_COVARIANCE,
                       "the covariance of the shocks is not positive semidefinite");
    }
    return DSGE_OK;
}

dk_paths_t dk_paths_new(dk_pool_t *pool, const dsge_solution_t *solution, size_t count)
{
    dk_paths_t paths = {.solution = solution, .count = count};
    paths.values = dk_pool_matrix(pool, solution->structure->variables, count);
    paths.states = dk_pool_matrix(pool, solution->structure->state_count, count);
    return paths;
}

void dk_paths_reset(dk_paths_t *paths)
{
    memset(paths->values, 0, paths->solution->structure->variables * paths->count * sizeof(double));
}

void dk_paths_step(dk_paths_t *paths, const double *shocks)
{
    const dsge_solution_t *solution = paths->solution;
    const dk_structure_t *structure = solution->structure;
    const size_t variables = structure->variables;
    const size_t states = structure->state_count;
    for (size_t path = 0; path < paths->count; path++) {
        for (size_t i = 0; i < states; i++) {
            /* A path that has died out would otherwise linger among the slow subnormals. */
            const double value = paths->values[structure->states[i] + path * variables];
            paths->states[i + path * states] = fabs(value) < DBL_MIN / DBL_EPSILON ? 0 : value;
        }
    }
    dk_gemm(DK_AS_IS, DK_AS_IS, variables, paths->count, states, 1, solution->transition, variables,
            paths->states, states, 0, paths->values, variables);
    if (shocks != NULL) {
        dk_gemm(DK_AS_IS, DK_AS_IS, variables, paths->count, structure->shocks, 1, solution->impact,
                variables, shocks, structure->shocks, 1, paths->values, variables);
    }
}

dsge_status_t dk_responses(dk_paths_t *paths, const double *impulses,
                           const dk_selection_t *variables, size_t periods, double *responses,
                           const dsge_options_t *options, dsge_log_t *log)
{
    const size_t rows = paths->solution->structure->variables;
    dk_paths_reset(paths);
    for (size_t t = 0; t < periods; t++) {
        DK_TRY(dk_progress_seldom(options, "responses", t, periods, log));
        dk_paths_step(paths, t == 0 ? impulses : NULL);
        for (size_t path = 0; path < paths->count; path++) {
            for (size_t i = 0; i < variables->count; i++) {
                responses[t + periods * (i + variables->count * path)] =
                    paths->values[variables->indexes[i] + path * rows];
            }
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_progress_seldom(const dsge_options_t *options, const char *stage, size_t done,
                                 size_t total, dsge_log_t *log)
{
    if (done == 0 || done % STEPS_A_REPORT != 0) {
        return DSGE_OK;
    }
    return dk_progress(options, stage, (double)done, (double)total, log);
}

dsge_status_t dk_refuse_overflow(const double *values, size_t length,
                                 const dk_selection_t *variables, size_t copies, const char *what,
                                 dsge_log_t *log)
{
    for (size_t copy = 0; copy < copies; copy++) {
        for (size_t i = 0; i < variables->count; i++) {
            if (!dk_all_finite(values + length * (i + variables->count * copy), length)) {
                return DK_FAIL(log, DSGE_NOT_FINITE, "%s of '%s' overflows", what,
                               variables->names[i]);
            }
        }
    }
    return DSGE_OK;
}
