/* The minimal state: one that no observable depends on, however indirectly, is left out. */
#include "filter/tuned/workspace.h"

/* Lists the states, not yet kept, whose lags enter a variable's row of the solution. */
static void keep_sources(dk_likelihood_t *likelihood, const dsge_solution_t *solution,
                         size_t variable)
{
    const dk_structure_t *structure = solution->structure;
    dk_state_space_t *space = &likelihood->space;
    for (size_t j = 0; j < structure->state_count && space->states < structure->state_count; j++) {
        if (!likelihood->is_kept[j] &&
            solution->transition[variable + j * structure->variables] != 0) {
            likelihood->is_kept[j] = true;
            space->kept[space->states++] = j;
        }
    }
}

/* Adds all that the observables and the states marked in `is_kept` depend on. */
static void close_kept(dk_likelihood_t *likelihood, const dsge_solution_t *solution)
{
    const dk_structure_t *structure = solution->structure;
    dk_state_space_t *space = &likelihood->space;
    space->states = 0;
    for (size_t j = 0; j < structure->state_count; j++) {
        if (likelihood->is_kept[j]) {
            space->kept[space->states++] = j;
        }
    }
    for (size_t i = 0; i < space->series; i++) {
        keep_sources(likelihood, solution, solution->model->observables[i]);
    }
    for (size_t i = 0; i < space->states; i++) {
        keep_sources(likelihood, solution, structure->states[space->kept[i]]);
    }
    for (size_t j = 0, listed = 0; j < structure->state_count; j++) {
        if (likelihood->is_kept[j]) {
            space->kept[listed++] = j;
        }
    }
    dk_state_space_fill(space, solution);
}

/* A coefficient that is zero here need not have a zero derivative, so the gradient leaves out only
 * what it must: under the stationary start, the states that have no unconditional variance. */
dsge_status_t dk_choose_states(dk_likelihood_t *likelihood, const dsge_solution_t *solution,
                               bool for_gradient, dsge_log_t *log)
{
    const size_t count = solution->structure->state_count;
    for (size_t j = 0; j < count; j++) {
        likelihood->is_kept[j] = for_gradient;
    }
    close_kept(likelihood, solution);
    if (for_gradient && likelihood->origin.kind == DK_START_STATIONARY && solution->has_unit_root) {
        size_t roots = 0;
        DK_TRY(dk_find_unit_roots(&likelihood->space, &roots, likelihood->pass.scratch, log));
        for (size_t j = 0; j < count; j++) {
            likelihood->is_kept[j] = likelihood->pass.scratch[j] == 0;
        }
        close_kept(likelihood, solution);
    }
    return DSGE_OK;
}
