#include "analyze/process.h"

#include "analyze/dynamics.h"
#include "analyze/units.h"
#include "linalg/dense.h"
#include <math.h>

/* In natural units, the solver's rounding stays below this. */
#define SOLVER_NOISE 1e-12

/* to (rows x columns) = the given rows of `from`, which has `height` rows. */
static double *gather_rows(dk_pool_t *pool, const double *from, size_t height, size_t columns,
                           const size_t *indexes, size_t rows)
{
    double *to = dk_pool_matrix(pool, rows, columns);
    for (size_t j = 0; j < columns && to != NULL; j++) {
        for (size_t i = 0; i < rows; i++) {
            to[i + j * rows] = from[indexes[i] + j * height];
        }
    }
    return to;
}

static void rescale_states(const dk_process_t *process, const double *state_units, double *a,
                           double *b, double *c)
{
    const size_t n = process->states;
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++) {
            a[i + j * n] = a[i + j * n] * state_units[j] / state_units[i];
        }
        for (size_t k = 0; k < process->shocks; k++) {
            b[j + k * n] /= state_units[j];
        }
        for (size_t i = 0; i < process->variables; i++) {
            c[i + j * process->variables] *= state_units[j];
        }
    }
}

dsge_status_t dk_process_of(dk_process_t *out, dk_pool_t *pool, const dsge_solution_t *solution,
                            const dk_selection_t *variables, dsge_log_t *log)
{
    const size_t *states = solution->structure->states;
    const size_t all = solution->structure->variables;
    const size_t n = solution->structure->state_count;
    const size_t m = solution->structure->shocks;
    double *units = DK_NEW(pool, double, all);
    double *impulses = dk_pool_matrix(pool, m, m);
    dk_paths_t impact = dk_paths_new(pool, solution, m);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(dk_shock_impulses(solution, impulses, log));
    DK_TRY(dk_response_units(solution, impulses, units, log));
    dk_paths_step(&impact, impulses);
    double *a = gather_rows(pool, solution->transition, all, n, states, n);
    double *b = gather_rows(pool, impact.values, all, m, states, n);
    double *c =
        gather_rows(pool, solution->transition, all, n, variables->indexes, variables->count);
    *out = (dk_process_t){
        .states = n, .shocks = m, .variables = variables->count, .a = a, .b = b, .c = c};
    out->d = gather_rows(pool, impact.values, all, m, variables->indexes, variables->count);
    out->units = gather_rows(pool, units, all, 1, variables->indexes, variables->count);
    const double *state_units = gather_rows(pool, units, all, 1, states, n);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    rescale_states(out, state_units, a, b, c);
    return DSGE_OK;
}

dk_process_t dk_process_for_shock(const dk_process_t *process, size_t shock)
{
    dk_process_t part = *process;
    part.shocks = 1;
    part.b += shock * process->states;
    part.d += shock * process->variables;
    return part;
}

double dk_process_noise(const dk_process_t *process, size_t variable)
{
    return SOLVER_NOISE * process->units[variable];
}

/* k (a - I) = v. */
dsge_status_t dk_process_sum_over_time(const dk_process_t *process, dk_pool_t *pool, size_t rows,
                                       double *v, dsge_log_t *log)
{
    const size_t n = process->states;
    double *shifted = dk_pool_copy(pool, process->a, n * n, sizeof(double));
    double *transposed = dk_pool_matrix(pool, n, rows);
    int *pivots = DK_NEW(pool, int, n);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t i = 0; i < n; i++) {
        shifted[i + i * n] -= 1;
    }
    if (!dk_lu_factor(n, shifted, n, pivots)) {
        return DK_FAIL(log, DSGE_NOT_FINITE, "the long-run responses are not finite");
    }
    dk_transpose(rows, n, v, rows, transposed, n);
    dk_lu_solve(DK_TRANSPOSED, n, rows, shifted, n, pivots, transposed, n);
    dk_transpose(n, rows, transposed, n, v, rows);
    return DSGE_OK;
}

static double sum_of_squares(const double *row, size_t length, size_t stride)
{
    double sum = 0;
    for (size_t j = 0; j < length; j++) {
        sum += row[j * stride] * row[j * stride];
    }
    return sum;
}

dsge_status_t dk_process_moments(dk_second_moments_t *out, dk_pool_t *pool,
                                 const dk_process_t *process, dsge_log_t *log)
{
    const size_t n = process->states;
    const size_t rows = process->variables;
    DK_TRY(dk_covariance_root(&out->root, pool, n, process->a, process->shocks, process->b, log));
    const size_t rank = out->root.rank;
    out->loadings = dk_pool_matrix(pool, rows, rank);
    out->variances = DK_NEW(pool, double, rows);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    dk_gemm(DK_AS_IS, DK_AS_IS, rows, rank, n, 1, process->c, rows, out->root.z, n, 0,
            out->loadings, rows);
    for (size_t i = 0; i < rows; i++) {
        const double variance = sum_of_squares(out->loadings + i, rank, rows) +
                                sum_of_squares(process->d + i, process->shocks, rows);
        out->variances[i] = sqrt(variance) <= dk_process_noise(process, i) ? 0 : variance;
    }
    return DSGE_OK;
}
