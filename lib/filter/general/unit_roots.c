#include "filter/general/unit_roots.h"

#include "filter/general/units.h"
#include "linalg/decompose.h"
#include "linalg/dense.h"
#include "linalg/lyapunov.h"
#include "linalg/powers.h"
#include <string.h>

enum {
    SQUARES = 6 /* of states x states in the workspace */
};

/* Beyond this, the Schur form's rounding errors would pass for loadings. */
#define LARGEST_COEFFICIENT 1e7

void dk_unit_roots_allocate(dk_unit_roots_t *roots, const dk_structure_t *structure,
                            dk_pool_t *pool)
{
    const size_t n = structure->state_count;
    const size_t work = SQUARES * n * dk_padded(n) + dk_powers_work(n, n) +
                        2 * n * structure->shocks + dk_lyapunov_work(n) + dk_decompose_work(n) +
                        dk_units_work(structure);
    *roots = (dk_unit_roots_t){
        .units = DK_NEW(pool, double, structure->variables),
        .from_schur = dk_pool_matrix(pool, n, n),
        .to_schur = dk_pool_matrix(pool, n, n),
        .transition = dk_pool_matrix(pool, n, n),
        .impact = dk_pool_matrix(pool, n, structure->shocks),
        .stable_covariance = dk_pool_matrix(pool, n, n),
        .work = DK_NEW(pool, double, work),
        .pivots = DK_NEW(pool, int, n),
    };
}

static dsge_status_t decompose(dk_unit_roots_t *roots, const dk_state_space_t *space,
                               const size_t *states, dsge_log_t *log)
{
    const size_t n = space->states;
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++) {
            roots->transition[i + j * n] =
                space->transition[i + j * n] * (roots->units[states[j]] / roots->units[states[i]]);
        }
    }
    if (!(dk_max_abs(roots->transition, n * n) <= LARGEST_COEFFICIENT)) {
        return DK_FAIL(
            log, DSGE_NOT_CONVERGED,
            "the solution is too ill-conditioned to tell its unit roots from the others: "
            "in natural units its transition has a coefficient of %g",
            dk_max_abs(roots->transition, n * n));
    }
    DK_TRY(dk_schur(n, roots->transition, roots->to_schur, DK_LEAST_UNIT_ROOT, &roots->count,
                    roots->work, log));
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++) {
            roots->from_schur[i + j * n] = roots->to_schur[i + j * n] * roots->units[states[i]];
            roots->to_schur[i + j * n] /= roots->units[states[i]];
        }
    }
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, n, space->shocks, n, 1, roots->to_schur, n, space->impact, n,
            0, roots->impact, n);
    return DSGE_OK;
}

dsge_status_t dk_unit_roots_find(dk_unit_roots_t *roots, const dk_state_space_t *space,
                                 const dsge_solution_t *solution, double *covariance,
                                 dsge_log_t *log)
{
    const size_t n = space->states;
    const size_t k = space->shocks;
    roots->count = 0;
    dk_natural_units(solution, roots->units, roots->work);
    if (n == 0) {
        return DSGE_OK;
    }
    DK_TRY(decompose(roots, space, solution->structure->states, log));
    const size_t d = roots->count;
    const size_t m = n - d;
    memset(covariance, 0, n * n * sizeof *covariance);
    if (m == 0) {
        return DSGE_OK;
    }
    double *work = roots->work;
    dk_gemm(DK_AS_IS, DK_AS_IS, m, k, k, 1, roots->impact + d, n, space->shock_covariance, k, 0,
            work, m);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, m, m, k, 1, work, m, roots->impact + d, n, 0,
            roots->stable_covariance, m);
    dk_copy(m, m, roots->transition + d + d * n, n, work, m);
    DK_TRY(dk_lyapunov(m, work, roots->stable_covariance, work + m * m, log));
    const double *stable = roots->from_schur + d * n;
    dk_gemm(DK_AS_IS, DK_AS_IS, n, m, m, 1, stable, n, roots->stable_covariance, m, 0, work, n);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, n, n, m, 1, work, n, stable, n, 0, covariance, n);
    dk_symmetrize(n, covariance);
    return DSGE_OK;
}

/* A copy that dk_stein can use, which takes the columns of `a` (m x n) for its rows. */
static dk_rows_t columns_as_rows(double **work, size_t m, size_t n, double *a)
{
    return dk_rows_take_copy(work, (dk_rows_t){a, n, m, m});
}

/* With T11 the unit roots' block and T22 the stable one, solves y T11' - T22' y = x in place. */
static dsge_status_t solve_sylvester(const dk_unit_roots_t *roots, size_t n, double *x,
                                     double *work, dsge_log_t *log)
{
    const size_t d = roots->count;
    const size_t m = n - d;
    double *inverse = work;
    double *spare = work + n * n;
    work += 2 * n * n;
    dk_copy(d, d, roots->transition, n, spare, d);
    dk_set_identity(d, inverse);
    if (dk_lu_factor(d, spare, d, roots->pivots)) {
        dk_lu_solve(DK_TRANSPOSED, d, d, spare, d, roots->pivots, inverse, d);
        dk_gemm(DK_AS_IS, DK_AS_IS, m, d, d, 1, x, m, inverse, d, 0, spare, m);
        const dk_rows_t solution = columns_as_rows(&work, m, d, spare);
        const dk_rows_t left = columns_as_rows(&work, d, d, inverse);
        dk_transpose(m, m, roots->transition + d + d * n, n, spare, m);
        const dk_rows_t right = columns_as_rows(&work, m, m, spare);
        if (dk_stein(solution, left, right, work)) {
            dk_copy(m, d, solution.at, solution.stride, x, m);
            return DSGE_OK;
        }
    }
    return DK_FAIL(log, DSGE_NOT_CONVERGED,
                   "the diffuse start has no derivative: the unit roots are not separate from the "
                   "stable ones");
}

/* Fills the derivatives of the stable rows of the transition (m x n) and impact (m x shocks) that
 * come through the stable block's Lyapunov equation. */
static dsge_status_t reverse_covariance(const dk_unit_roots_t *roots, const dk_state_space_t *space,
                                        const dk_unit_roots_adjoint_t *adjoint, double *transition,
                                        double *impact, double *work, dsge_log_t *log)
{
    const size_t n = space->states;
    const size_t k = space->shocks;
    const size_t d = roots->count;
    const size_t m = n - d;
    const double *stable = roots->from_schur + d * n;
    double *weights = work;
    double *product = work + n * n;
    dk_gemm(DK_AS_IS, DK_AS_IS, n, m, n, 1, adjoint->covariance, n, stable, n, 0, product, n);
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, m, m, n, 1, stable, n, product, n, 0, weights, m);
    dk_symmetrize(m, weights);
    dk_transpose(m, m, roots->transition + d + d * n, n, product, m);
    DK_TRY(dk_lyapunov(m, product, weights, product + n * n, log));
    dk_gemm(DK_AS_IS, DK_AS_IS, m, m, m, 1, roots->transition + d + d * n, n,
            roots->stable_covariance, m, 0, product, m);
    dk_gemm(DK_AS_IS, DK_AS_IS, m, m, m, 2, weights, m, product, m, 0, transition + d * m, m);
    dk_gemm(DK_AS_IS, DK_AS_IS, m, k, m, 1, weights, m, roots->impact + d, n, 0, product, m);
    dk_gemm(DK_AS_IS, DK_AS_IS, m, k, k, 2, product, m, space->shock_covariance, k, 0, impact, m);
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, k, k, m, 1, roots->impact + d, n, product, m, 1,
            adjoint->shock_covariance, k);
    return DSGE_OK;
}

/* In fixed Schur coordinates, a change in the transition's lower left block tilts the unit roots'
 * span to (I, X), where X T11 - T22 X is that change. The stable coordinates then follow
 * T22 - X T12 and B2 - X B1. */
dsge_status_t dk_unit_roots_reverse(const dk_unit_roots_t *roots, const dk_state_space_t *space,
                                    const dk_unit_roots_adjoint_t *adjoint, dsge_log_t *log)
{
    const size_t n = space->states;
    const size_t k = space->shocks;
    const size_t d = roots->count;
    const size_t m = n - d;
    if (m == 0) {
        return DSGE_OK;
    }
    double *transition = roots->work;
    double *impact = transition + n * n;
    double *work = impact + n * k;
    DK_TRY(reverse_covariance(roots, space, adjoint, transition, impact, work, log));
    if (d > 0) {
        double *tilt = transition;
        dk_gemm(DK_TRANSPOSED, DK_TRANSPOSED, m, d, n, 1, roots->from_schur + d * n, n,
                adjoint->basis, d, 0, tilt, m);
        dk_gemm(DK_AS_IS, DK_TRANSPOSED, m, d, m, -1, transition + d * m, m,
                roots->transition + d * n, n, 1, tilt, m);
        dk_gemm(DK_AS_IS, DK_TRANSPOSED, m, d, k, -1, impact, m, roots->impact, n, 1, tilt, m);
        DK_TRY(solve_sylvester(roots, n, tilt, work, log));
    }
    const double *stable = roots->to_schur + d * n;
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, m, n, n, 1, transition, m, roots->from_schur, n, 0, work, m);
    dk_gemm(DK_AS_IS, DK_AS_IS, n, n, m, 1, stable, n, work, m, 1, adjoint->transition, n);
    dk_gemm(DK_AS_IS, DK_AS_IS, n, k, m, 1, stable, n, impact, m, 1, adjoint->impact, n);
    return DSGE_OK;
}
