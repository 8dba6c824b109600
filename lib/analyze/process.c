#include "analyze/process.h"

#include "analyze/dynamics.h"
#include "analyze/units.h"
#include "linalg/dense.h"
#include "linalg/lyapunov.h"
#include <math.h>

/* In natural units, the solver's rounding stays below this. */
#define SOLVER_NOISE 1e-12

/* A variance is a sum of products, so its root is lost below this share of the terms' roots. */
#define CANCELLATION 5e-8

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
    double *sizes = DK_NEW(pool, double, m);
    double *impulses = dk_pool_matrix(pool, m, m);
    dk_paths_t impact = dk_paths_new(pool, solution, m);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(dk_natural_units(solution, units, log));
    DK_TRY(dk_shock_impulses(solution, impulses, log));
    dk_paths_step(&impact, impulses);
    for (size_t k = 0; k < m; k++) {
        for (size_t i = 0; i < all; i++) {
            sizes[k] = fmax(sizes[k], fabs(impact.values[i + k * all]) / units[i]);
        }
    }
    double *a = gather_rows(pool, solution->transition, all, n, states, n);
    double *b = gather_rows(pool, impact.values, all, m, states, n);
    double *c =
        gather_rows(pool, solution->transition, all, n, variables->indexes, variables->count);
    *out = (dk_process_t){n, m, variables->count, 0, a, b, c, .shock_sizes = sizes};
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
    part.shock_sizes += shock;
    return part;
}

double dk_process_noise(const dk_process_t *process, size_t variable, size_t shock)
{
    return SOLVER_NOISE * process->units[variable] * process->shock_sizes[shock];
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

static double variance_of(const dk_process_t *process, const dk_second_moments_t *moments, size_t i)
{
    const size_t n = process->states;
    const size_t rows = process->variables;
    double variance = 0;
    double rounding = 0;
    for (size_t j = 0; j < n; j++) {
        const double loading = process->c[i + j * rows];
        if (loading != 0) {
            variance += moments->mixed[i + j * rows] * loading;
            rounding += sqrt(fabs(moments->states[j + j * n])) *
                        (CANCELLATION * fabs(loading) + SOLVER_NOISE * process->units[i]);
        }
    }
    for (size_t k = 0; k < process->shocks; k++) {
        const double impact = process->d[i + k * rows];
        if (impact != 0) {
            variance += impact * impact;
            rounding += dk_process_noise(process, i, k);
        }
    }
    return isfinite(variance) && sqrt(fmax(variance, 0)) <= rounding ? 0 : variance;
}

dsge_status_t dk_process_moments(dk_second_moments_t *out, dk_pool_t *pool,
                                 const dk_process_t *process, dsge_log_t *log)
{
    const size_t n = process->states;
    const size_t rows = process->variables;
    out->states = dk_pool_matrix(pool, n, n);
    out->mixed = dk_pool_matrix(pool, rows, n);
    out->variances = DK_NEW(pool, double, rows);
    double *work = DK_NEW(pool, double, dk_lyapunov_work(n));
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, n, n, process->shocks, 1, process->b, n, process->b, n, 0,
            out->states, n);
    DK_TRY(dk_lyapunov(n, process->a, out->states, work, log));
    dk_gemm(DK_AS_IS, DK_AS_IS, rows, n, n, 1, process->c, rows, out->states, n, 0, out->mixed,
            rows);
    for (size_t i = 0; i < rows; i++) {
        out->variances[i] = variance_of(process, out, i);
    }
    return DSGE_OK;
}
