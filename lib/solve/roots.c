#include "solve/roots.h"

#include "linalg/decompose.h"
#include "linalg/dense.h"
#include "solve/block.h"
#include <math.h>
#include <string.h>

#define LARGEST_FINITE_ROOT 1e12

dk_root_t dk_root_of(double real, double imaginary, double divisor)
{
    const double modulus = hypot(real, imaginary) / fabs(divisor);
    if (!(modulus <= LARGEST_FINITE_ROOT)) {
        return (dk_root_t){INFINITY, 0, INFINITY};
    }
    return (dk_root_t){real / divisor + 0.0, imaginary / divisor + 0.0, modulus};
}

/* By insertion, since qsort may allocate. Complex pairs stay together. */
void dk_sort_roots(dk_root_t *roots, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        const dk_root_t root = roots[i];
        size_t j = i;
        for (; j > 0 && roots[j - 1].modulus > root.modulus; j--) {
            roots[j] = roots[j - 1];
        }
        roots[j] = root;
    }
}

void dk_add_characteristic(const dk_solver_t *solver, const double weights[3], double *origin,
                           size_t down, size_t across)
{
    const dk_plan_t *plan = &solver->plan;
    for (size_t t = 0; t < plan->row_starts[plan->whole.size]; t++) {
        const dk_term_t *term = &plan->terms[t];
        if (term->timing != DK_EXOGENOUS) {
            origin[term->row * down + term->position * across] +=
                weights[term->timing] * solver->scaling.values[t];
        }
    }
}

/* Appends the roots of a square matrix, or their reciprocals. */
static dsge_status_t append_roots(dk_root_t **roots, dk_rows_t a, bool reciprocal, double *work,
                                  dsge_log_t *log)
{
    const size_t n = a.count;
    double *real = work + n * n;
    double *imaginary = real + n;
    dk_copy(n, n, a.at, a.stride, work, n);
    DK_TRY(dk_eigenvalues(n, work, real, imaginary, imaginary + n, log));
    for (size_t i = 0; i < n; i++) {
        const double squared = real[i] * real[i] + imaginary[i] * imaginary[i];
        *(*roots)++ = dk_root_of(real[i], imaginary[i], reciprocal ? squared : 1);
    }
    return DSGE_OK;
}

/* From the two factors whose radii the quick path bounded, so they bear out its count. */
static dsge_status_t roots_of_factors(const dk_solver_t *solver, dk_root_t *roots, dk_pool_t *pool,
                                      dsge_log_t *log)
{
    const dk_plan_t *plan = &solver->plan;
    const size_t n = plan->whole.size;
    double *start = DK_NEW(pool, double, dk_block_work(solver) + 2 * n + dk_decompose_work(n));
    if (start == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t b = 0; b < plan->block_count; b++) {
        const dk_block_t *block = &plan->blocks[b];
        double *work = start;
        dk_block_rule_t rule;
        DK_TRY(dk_block_solve_again(&rule, solver, block, &work, log));
        const dk_rows_t p = dk_state_rows(plan, block, rule.own, &work);
        const dk_rows_t f = dk_expectation_rows(solver, block, rule.ahead, &work);
        DK_TRY(append_roots(&roots, p, false, work, log));
        DK_TRY(append_roots(&roots, f, true, work, log));
        for (size_t k = block->expectations; k < block->forwards; k++) {
            *roots++ = dk_root_of(1, 0, 0);
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_solver_roots(const dk_solver_t *solver, dk_root_t *roots, dsge_log_t *log)
{
    const size_t count = solver->plan.whole.states + solver->plan.whole.forwards;
    if (solver->has_roots) {
        memcpy(roots, solver->roots, count * sizeof *roots);
        return DSGE_OK;
    }
    dk_pool_t pool = {0};
    const dsge_status_t status = roots_of_factors(solver, roots, &pool, log);
    dk_pool_free(&pool);
    dk_sort_roots(roots, status == DSGE_OK ? count : 0);
    return status;
}
