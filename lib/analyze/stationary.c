#include "analyze/stationary.h"

#include "analyze/hp_filter.h"
#include "linalg/decompose.h"
#include "linalg/dense.h"
#include <math.h>

/* In natural units, a loading on a unit root below this is rounding. */
#define NEGLIGIBLE_LOADING 1e-9

/* How much larger than its first difference a near random walk may be, in natural units. */
#define SHORTFALL_ALLOWANCE 10

static dsge_status_t to_schur_basis(dk_process_t *process, dk_pool_t *pool, dsge_log_t *log)
{
    const size_t n = process->states;
    const size_t rows = process->variables;
    double *a = dk_pool_copy(pool, process->a, n * n, sizeof(double));
    double *b = dk_pool_matrix(pool, n, process->shocks);
    double *c = dk_pool_matrix(pool, rows, n);
    double *basis = dk_pool_matrix(pool, n, n);
    double *work = DK_NEW(pool, double, dk_decompose_work(n));
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(dk_schur(n, a, basis, DK_LEAST_UNIT_ROOT, &process->unit_roots, work, log));
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, n, process->shocks, n, 1, basis, n, process->b, n, 0, b, n);
    dk_gemm(DK_AS_IS, DK_AS_IS, rows, n, n, 1, process->c, rows, basis, n, 0, c, rows);
    process->a = a;
    process->b = b;
    process->c = c;
    return DSGE_OK;
}

/* Takes the variables' loadings on the unit roots to those of their first differences. */
static void difference_loadings(const dk_process_t *process, double *loadings, double *work)
{
    const size_t rows = process->variables;
    const size_t roots = process->unit_roots;
    dk_copy(rows, roots, loadings, rows, work, rows);
    dk_gemm(DK_AS_IS, DK_AS_IS, rows, roots, roots, 1, work, rows, process->a, process->states, -1,
            loadings, rows);
}

/* The modulus of the root at `j` of a real Schur form. */
static double modulus_at(const double *t, size_t n, size_t j)
{
    const size_t first = j > 0 && t[j + (j - 1) * n] != 0 ? j - 1 : j;
    const double *block = t + first + first * n;
    if (first + 1 == n || block[1] == 0) {
        return fabs(block[0]);
    }
    return sqrt(fabs(block[0] * block[n + 1] - block[1] * block[n]));
}

/* Files often write a random walk with a root such as 0.9999999. Its first difference then loads on
 * it by as much as the root falls short of 1, and must count as stationary all the same. */
static bool is_free_of_roots(const dk_process_t *process, const double *loadings, size_t i)
{
    double shortfall = 0;
    for (size_t j = 0; j < process->unit_roots; j++) {
        shortfall = fmax(shortfall, 1 - modulus_at(process->a, process->states, j));
        const double negligible = NEGLIGIBLE_LOADING + SHORTFALL_ALLOWANCE * shortfall;
        if (!(fabs(loadings[i + j * process->variables]) <= negligible * process->units[i])) {
            return false;
        }
    }
    return true;
}

dsge_status_t dk_separate_unit_roots(dk_process_t *process, const bool **stationary,
                                     dk_pool_t *pool, const dsge_solution_t *solution,
                                     double lambda, dsge_log_t *log)
{
    if (solution->has_unit_root) {
        DK_TRY(to_schur_basis(process, pool, log));
    }
    const size_t size = process->variables * process->unit_roots;
    double *loadings = dk_pool_copy(pool, process->c, size, sizeof(double));
    double *work = DK_NEW(pool, double, size);
    bool *verdicts = DK_NEW(pool, bool, process->variables);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (int order = 0; order < DK_HP_DIFFERENCES && lambda > 0; order++) {
        difference_loadings(process, loadings, work);
    }
    for (size_t i = 0; i < process->variables; i++) {
        verdicts[i] = is_free_of_roots(process, loadings, i);
    }
    *stationary = verdicts;
    return DSGE_OK;
}

/* Once the shocks are filtered, the unit-root states z are functions of the others. They obey
 * (1 - L) z = N L z + v, where N is their block of `a` less I, so z is the sum over j of
 * N^j L^j v / (1 - L)^(j+1); and a stationary variable sees no power of N from the fourth on. */
static dsge_status_t fold_in_unit_roots(const dk_process_t *whole, const dk_process_t *stable,
                                        double *c, dk_pool_t *pool, dsge_log_t *log)
{
    const size_t rows = whole->variables;
    const size_t roots = whole->unit_roots;
    double *loadings = dk_pool_copy(pool, whole->c, rows * roots, sizeof(double));
    double *work = dk_pool_matrix(pool, rows, roots);
    double *sums = dk_pool_matrix(pool, roots, stable->states);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    dk_copy(roots, stable->states, whole->a + roots * whole->states, whole->states, sums, roots);
    for (int order = 0; order < DK_HP_DIFFERENCES; order++) {
        DK_TRY(dk_process_sum_over_time(stable, pool, roots, sums, log));
        dk_gemm(DK_AS_IS, DK_AS_IS, rows, stable->states, roots, 1, loadings, rows, sums, roots, 1,
                c, rows);
        difference_loadings(whole, loadings, work);
    }
    return DSGE_OK;
}

dsge_status_t dk_make_stable(dk_process_t *process, dk_pool_t *pool, double lambda, dsge_log_t *log)
{
    if (lambda > 0) {
        DK_TRY(dk_hp_filter_shocks(process, pool, lambda, log));
    }
    const dk_process_t whole = *process;
    const size_t roots = whole.unit_roots;
    if (roots == 0) {
        return DSGE_OK;
    }
    const size_t n = whole.states - roots;
    double *a = dk_pool_matrix(pool, n, n);
    double *b = dk_pool_matrix(pool, n, whole.shocks);
    double *c =
        dk_pool_copy(pool, whole.c + roots * whole.variables, whole.variables * n, sizeof(double));
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t j = 0; j < n; j++) {
        dk_copy(n, 1, whole.a + roots + (roots + j) * whole.states, n, a + j * n, n);
    }
    for (size_t k = 0; k < whole.shocks; k++) {
        dk_copy(n, 1, whole.b + roots + k * whole.states, n, b + k * n, n);
    }
    process->states = n;
    process->unit_roots = 0;
    process->a = a;
    process->b = b;
    process->c = c;
    return lambda > 0 ? fold_in_unit_roots(&whole, process, c, pool, log) : DSGE_OK;
}
