#include "filter/likelihood.h"

#include "filter/tuned/square_root.h"
#include "filter/tuned/workspace.h"
#include <math.h>

#define LONGEST_TAPE ((size_t)1 << 23)

static void allocate(dk_likelihood_t *likelihood, const dk_structure_t *structure)
{
    dk_pool_t *pool = &likelihood->pool;
    const size_t n = structure->state_count;
    const size_t series = structure->observables;
    const size_t shocks = structure->shocks;
    const dk_sizes_t sizes = dk_sizes_of(n, series);
    dk_arena_t stack = {0};
    dk_take_stack(&stack, sizes);
    dk_state_space_allocate(&likelihood->space, structure, pool);
    dk_unit_roots_allocate(&likelihood->roots, structure, pool);
    likelihood->is_kept = DK_NEW(pool, bool, n);
    likelihood->sources = DK_NEW(pool, size_t, n);
    likelihood->origin.mean = DK_NEW(pool, double, n);
    likelihood->origin.covariance = dk_pool_matrix(pool, n, n);
    likelihood->origin.scale = DK_NEW(pool, double, series);
    likelihood->stack_memory = DK_NEW(pool, double, stack.used);
    likelihood->impact = dk_new_view(pool, sizes.rows, shocks);
    likelihood->shocks = dk_new_view(pool, shocks, shocks);
    likelihood->weighted = dk_new_view(pool, sizes.rows, shocks);
    likelihood->pass.scale = DK_NEW(pool, double, series);
    likelihood->pass.exposure = dk_new_view(pool, series, n);
    likelihood->pass.root = dk_square_root_new(pool, sizes, shocks);
    const size_t setting_up = dk_larger(dk_stationary_work(n, shocks), shocks * shocks);
    likelihood->pass.scratch =
        DK_NEW(pool, double, dk_larger(dk_most_scratch(sizes, false), setting_up));
}

dsge_status_t dk_likelihood_create(dk_likelihood_t **out, const dsge_filter_t *filter,
                                   dsge_log_t *log)
{
    dk_pool_t pool = {0};
    dk_likelihood_t *likelihood = DK_NEW(&pool, dk_likelihood_t, 1);
    if (likelihood == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    likelihood->pool = pool;
    likelihood->allowed = DK_ALL_SHORTCUTS;
    likelihood->longest_tape = LONGEST_TAPE;
    likelihood->pass.filter = filter;
    allocate(likelihood, filter->structure);
    if (filter->start == DK_START_DIFFUSE) {
        dk_cursor_allocate(&likelihood->cursor, &likelihood->pool, filter, true);
    }
    dsge_status_t status = likelihood->pool.failed ? DK_FAIL_MEMORY(log) : DSGE_OK;
    if (status == DSGE_OK && filter->start == DK_START_DIFFUSE) {
        status = dk_diffuse_create(&likelihood->diffuse, filter->structure, log);
    }
    if (status != DSGE_OK) {
        dk_likelihood_free(likelihood);
        return status;
    }
    *out = likelihood;
    return DSGE_OK;
}

void dk_likelihood_free(dk_likelihood_t *likelihood)
{
    if (likelihood == NULL) {
        return;
    }
    if (likelihood->diffuse != NULL) {
        dk_diffuse_free(likelihood->diffuse);
    }
    dk_reverse_free(likelihood->reverse);
    dk_pool_free(&likelihood->pool);
}

dsge_status_t dk_likelihood_start(dsge_filter_t *filter, const dsge_solution_t *solution,
                                  dsge_log_t *log)
{
    return dk_set_origin(filter, solution, false, log);
}

dsge_status_t dk_likelihood_recurse(dsge_filter_t *filter, double *loglik, dsge_log_t *log)
{
    return dk_run_stretches(filter->likelihood, NULL, loglik, log);
}

void dk_likelihood_allow(dsge_filter_t *filter, unsigned shortcuts)
{
    filter->likelihood->allowed = shortcuts;
}

void dk_likelihood_shorten_tape(dsge_filter_t *filter)
{
    filter->likelihood->longest_tape = 0;
}

unsigned dk_likelihood_shortcuts(const dsge_filter_t *filter)
{
    return filter->likelihood->used;
}

size_t dk_likelihood_states(const dsge_filter_t *filter)
{
    return filter->likelihood->space.states;
}

dsge_status_t dsge_filter_loglik(dsge_filter_t *filter, const dsge_solution_t *solution,
                                 double *loglik, dsge_log_t *log)
{
    DK_REQUIRE(log, loglik);
    *loglik = NAN;
    DK_TRY(dk_filter_require(filter, solution, log));
    DK_TRY(dk_likelihood_start(filter, solution, log));
    if (filter->likelihood->origin.weak_period > 0) {
        return dk_cursor_loglik(&filter->likelihood->cursor, solution, loglik, log);
    }
    return dk_likelihood_recurse(filter, loglik, log);
}
