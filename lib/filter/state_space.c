#include "filter/state_space.h"

#include "linalg/decompose.h"
#include "linalg/dense.h"
#include "linalg/lyapunov.h"
#include "linalg/powers.h"
#include <math.h>
#include <string.h>

enum {
    MOST_NAMED_STATES = 8
};

/* A smaller element of a unit root's direction is taken for a rounding error. */
#define ROUNDING_SHARE 1e-11

void dk_state_space_allocate(dk_state_space_t *space, const dk_structure_t *structure,
                             dk_pool_t *pool)
{
    const size_t n = structure->state_count;
    *space = (dk_state_space_t){
        .states = n,
        .series = structure->observables,
        .shocks = structure->shocks,
        .kept = DK_NEW(pool, size_t, n),
        .transition = dk_pool_matrix(pool, n, n),
        .impact = dk_pool_matrix(pool, n, structure->shocks),
        .loading = dk_pool_matrix(pool, structure->observables, n),
        .direct = dk_pool_matrix(pool, structure->observables, structure->shocks),
    };
    for (size_t i = 0; i < n && space->kept != NULL; i++) {
        space->kept[i] = i;
    }
}

static void split_column(const dk_state_space_t *space, const dsge_solution_t *solution,
                         const double *column, double *of_states, double *of_series)
{
    for (size_t i = 0; i < space->states; i++) {
        of_states[i] = column[solution->structure->states[space->kept[i]]];
    }
    for (size_t i = 0; i < space->series; i++) {
        of_series[i] = column[solution->model->observables[i]];
    }
}

void dk_state_space_fill(dk_state_space_t *space, const dsge_solution_t *solution)
{
    const size_t rows = solution->structure->variables;
    for (size_t j = 0; j < space->states; j++) {
        split_column(space, solution, solution->transition + space->kept[j] * rows,
                     space->transition + j * space->states, space->loading + j * space->series);
    }
    for (size_t j = 0; j < space->shocks; j++) {
        split_column(space, solution, solution->impact + j * rows,
                     space->impact + j * space->states, space->direct + j * space->series);
    }
    space->shock_covariance = solution->system.shock_covariance;
    space->noise_covariance = solution->system.noise_covariance;
}

static void join_column(const dk_state_space_t *space, const dsge_solution_t *solution,
                        double *column, const double *of_states, const double *of_series)
{
    for (size_t i = 0; i < space->states; i++) {
        column[solution->structure->states[space->kept[i]]] += of_states[i];
    }
    for (size_t i = 0; i < space->series; i++) {
        column[solution->model->observables[i]] += of_series[i];
    }
}

void dk_state_space_scatter(const dk_state_space_t *derivatives, const dsge_solution_t *solution,
                            dk_solution_adjoint_t *adjoint)
{
    const dk_state_space_t *d = derivatives;
    const size_t rows = solution->structure->variables;
    for (size_t j = 0; j < d->states; j++) {
        join_column(d, solution, adjoint->transition + d->kept[j] * rows,
                    d->transition + j * d->states, d->loading + j * d->series);
    }
    for (size_t j = 0; j < d->shocks; j++) {
        join_column(d, solution, adjoint->impact + j * rows, d->impact + j * d->states,
                    d->direct + j * d->series);
    }
}

size_t dk_stationary_work(size_t states, size_t shocks)
{
    return states * shocks + dk_lyapunov_work(states) + dk_decompose_work(states) +
           states * dk_padded(states) + dk_powers_work(states, states);
}

bool dk_is_surely_stable(const dk_state_space_t *space, double *work)
{
    const size_t n = space->states;
    const dk_rows_t transposed = dk_rows_take(&work, n, n);
    for (size_t j = 0; j < n; j++) {
        dk_set_row(transposed, j, space->transition + j * n);
    }
    const double bound = DK_LEAST_UNIT_ROOT;
    return n == 0 || dk_bound_radius(transposed, bound, bound, work) == DK_RADIUS_BELOW;
}

static dsge_status_t refuse_unit_roots(const dk_state_space_t *space,
                                       const dk_structure_t *structure, double *work,
                                       dsge_log_t *log)
{
    const size_t n = space->states;
    double *vectors = work + n * n;
    size_t roots = 0;
    memcpy(work, space->transition, n * n * sizeof *work);
    DK_TRY(dk_schur(n, work, vectors, DK_LEAST_UNIT_ROOT, &roots, work + 2 * n * n, log));
    if (roots == 0) {
        return DSGE_OK;
    }
    dk_log_error(log, "the stationary start does not exist: %zu unit root%s", roots,
                 roots == 1 ? " drives" : "s drive");
    size_t named = 0;
    for (size_t i = 0; i < n && named <= MOST_NAMED_STATES; i++) {
        bool is_driven = false;
        for (size_t j = 0; j < roots; j++) {
            is_driven |= fabs(vectors[i + j * n]) > ROUNDING_SHARE;
        }
        if (is_driven) {
            const char *name = structure->variable_names[structure->states[space->kept[i]]];
            dk_log_append(log, "%s %s", named > 0 ? "," : "",
                          named < MOST_NAMED_STATES ? name : "...");
            named++;
        }
    }
    dk_log_append(log, "; use lik_init=3 for the exact diffuse start");
    return DSGE_NONSTATIONARY;
}

dsge_status_t dk_stationary_covariance(const dk_state_space_t *space,
                                       const dsge_solution_t *solution, double *covariance,
                                       double *work, dsge_log_t *log)
{
    const size_t n = space->states;
    const size_t shocks = space->shocks;
    if (n == 0) {
        return DSGE_OK;
    }
    if (solution->has_unit_root && !dk_is_surely_stable(space, work)) {
        DK_TRY(refuse_unit_roots(space, solution->structure, work, log));
    }
    dk_gemm(DK_AS_IS, DK_AS_IS, n, shocks, shocks, 1, space->impact, n, space->shock_covariance,
            shocks, 0, work, n);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, n, n, shocks, 1, work, n, space->impact, n, 0, covariance, n);
    return dk_lyapunov(n, space->transition, covariance, work, log);
}
