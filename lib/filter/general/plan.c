#include "filter/general/plan.h"

#include "base/statistics.h"
#include "filter/general/factors.h"
#include "linalg/dense.h"
#include <math.h>
#include <string.h>

void dk_flat_start(dk_flat_t *flat, const dk_unit_roots_t *roots, const dk_state_space_t *space)
{
    const size_t n = space->states;
    const size_t d = roots->count;
    flat->count = flat->roots = d;
    flat->quiet = 0;
    dk_transpose(n, d, roots->from_schur, n, flat->basis, d);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, d, n, n, 1, flat->basis, d, space->transition, n, 0,
            flat->basis + d * n, d);
}

void dk_flat_copy(dk_flat_t *to, const dk_flat_t *from, size_t states)
{
    to->count = from->count;
    to->roots = from->roots;
    to->quiet = from->quiet;
    memcpy(to->basis, from->basis, from->count * 2 * states * sizeof *to->basis);
}

void dk_plan_allocate(dk_diffuse_plan_t *plan, const dk_structure_t *structure, dk_pool_t *pool)
{
    const size_t n = structure->state_count;
    *plan = (dk_diffuse_plan_t){
        .order = DK_NEW(pool, size_t, structure->observables),
        .loadings = dk_pool_matrix(pool, n, structure->observables + 2 * n),
        .turn = dk_pool_matrix(pool, n, n),
        .work = dk_pool_matrix(pool, n, 2 * n),
    };
}

/* Makes the directions orthonormal in natural units, so that a long gap does not fold those of a
 * repeated root together, and finds the period's loadings on them. */
static void load(dk_diffuse_plan_t *plan, const dk_unit_roots_t *roots,
                 const dk_state_space_t *space, const size_t *states, const dk_flat_t *flat)
{
    const size_t n = space->states;
    const size_t p = space->series;
    const size_t d = flat->count;
    double *basis = plan->work;
    double *change = plan->work + n * d;
    for (size_t j = 0; j < d; j++) {
        for (size_t i = 0; i < n; i++) {
            basis[i + j * n] = flat->basis[j + i * d] / roots->units[states[i]];
        }
    }
    dk_orthonormalize(n, d, basis, change);
    dk_transpose(d, d, change, d, plan->turn, d);
    dk_gemm(DK_AS_IS, DK_AS_IS, d, n, d, 1, plan->turn, d, flat->basis, d, 0, basis, d);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, d, p, n, 1, basis, d, space->loading, p, 0, plan->loadings, d);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, d, n, n, 1, basis, d, space->transition, n, 0,
            plan->loadings + d * p, d);
    dk_gemm(DK_AS_IS, DK_AS_IS, d, n, d, 1, plan->turn, d, flat->basis + d * n, d, 0,
            plan->loadings + d * (p + n), d);
}

/* How strongly a series loads on the directions that are still free, in natural units. */
static double strength(const dk_diffuse_plan_t *plan, const dk_unit_roots_t *roots,
                       const dk_state_space_t *space, const dsge_solution_t *solution,
                       size_t series)
{
    double size = roots->units[solution->model->observables[series]];
    for (size_t j = 0; j < space->states; j++) {
        size = fmax(size, fabs(space->loading[series + j * space->series]) *
                              roots->units[solution->structure->states[j]]);
    }
    const double *free_part = plan->loadings + series * plan->directions + plan->resolving;
    return dk_length(plan->directions - plan->resolving, free_part) / size;
}

/* Turns the free directions so that the series at `position` loads on the first of them alone. */
static void resolve(dk_diffuse_plan_t *plan, const dk_state_space_t *space, size_t position)
{
    const size_t d = plan->directions;
    const size_t first = plan->resolving;
    const size_t series = plan->order[position];
    plan->order[position] = plan->order[first];
    plan->order[first] = series;
    double *pivot = plan->loadings + first + series * d;
    const double weight = dk_reflection(d - first, pivot);
    for (size_t i = 0; i < space->series + 2 * space->states; i++) {
        if (i != series) {
            dk_reflect(d - first, pivot, weight, plan->loadings + first + i * d);
        }
    }
    for (size_t i = 0; i < d; i++) {
        dk_reflect(d - first, pivot, weight, plan->turn + first + i * d);
    }
    memset(pivot + 1, 0, (d - first - 1) * sizeof *pivot);
    plan->loglik -= DK_LOG_TWO_PI / 2 + log(fabs(*pivot));
    plan->resolving++;
}

/* The strongest series goes first, which keeps the gains small. */
static void choose_series(dk_diffuse_plan_t *plan, const dk_unit_roots_t *roots,
                          const dk_state_space_t *space, const dsge_solution_t *solution)
{
    while (plan->resolving < plan->directions) {
        size_t best = DK_NONE;
        double strongest = DK_DIFFUSE_LOADING;
        for (size_t i = plan->resolving; i < plan->present; i++) {
            const double candidate = strength(plan, roots, space, solution, plan->order[i]);
            if (candidate > strongest) {
                strongest = candidate;
                best = i;
            }
        }
        if (best == DK_NONE) {
            return;
        }
        resolve(plan, space, best);
        plan->weakest = fmin(plan->weakest, strongest);
    }
}

double dk_plan_volume(const dk_diffuse_plan_t *plan, const dk_state_space_t *space, size_t first,
                      double weight, double *adjoint)
{
    const size_t n = space->states;
    const size_t d = plan->directions;
    const size_t count = d - first;
    const size_t offset = first + d * (space->series + n);
    double *basis = plan->work;
    double *change = plan->work + n * count;
    dk_transpose(count, n, plan->loadings + offset, d, basis, n);
    const double log_volume = dk_orthonormalize(n, count, basis, change);
    if (adjoint != NULL) {
        dk_gemm(DK_AS_IS, DK_TRANSPOSED, count, n, count, weight, change, count, basis, n, 1,
                adjoint + offset, d);
    }
    return log_volume;
}

void dk_plan_period(dk_diffuse_plan_t *plan, const dk_unit_roots_t *roots,
                    const dk_state_space_t *space, const dsge_solution_t *solution,
                    const double *observation, dk_flat_t *flat)
{
    const size_t d = flat->count;
    plan->directions = d;
    plan->present = plan->resolving = 0;
    plan->loglik = 0;
    plan->weakest = INFINITY;
    for (size_t i = 0; i < space->series; i++) {
        if (!isnan(observation[i])) {
            plan->order[plan->present++] = i;
        }
    }
    if (d == 0) {
        return;
    }
    load(plan, roots, space, solution->structure->states, flat);
    if (!dk_flat_is_settled(flat)) {
        choose_series(plan, roots, space, solution);
        flat->quiet++;
        for (size_t i = 0; i < space->series; i++) {
            if (strength(plan, roots, space, solution, i) > DK_DIFFUSE_LOADING) {
                flat->quiet = 0;
            }
        }
    }
    if (plan->resolving > 0) {
        plan->loglik += dk_plan_volume(plan, space, 0, 0, NULL) -
                        dk_plan_volume(plan, space, plan->resolving, 0, NULL);
    }
    flat->count = d - plan->resolving;
    dk_copy(flat->count, 2 * space->states, plan->loadings + plan->resolving + d * space->series, d,
            flat->basis, flat->count);
}
