/* The minimal state: one that no observable depends on, however indirectly, is left out. */
#include "filter/tuned/workspace.h"

#include "filter/general/plan.h"
#include <math.h>
#include <string.h>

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

/* Those that depend on few come first, which gathers the zeros of exogenous processes. */
static void insert_by_sources(dk_likelihood_t *likelihood, const dsge_solution_t *solution,
                              size_t state)
{
    const dk_structure_t *structure = solution->structure;
    const double *row = solution->transition + structure->states[state];
    size_t *kept = likelihood->space.kept;
    size_t sources = 0;
    for (size_t j = 0; j < structure->state_count; j++) {
        sources += row[j * structure->variables] != 0;
    }
    likelihood->sources[state] = sources;
    size_t place = likelihood->space.states++;
    for (; place > 0 && likelihood->sources[kept[place - 1]] > sources; place--) {
        kept[place] = kept[place - 1];
    }
    kept[place] = state;
}

void dk_choose_states(dk_likelihood_t *likelihood, const dsge_solution_t *solution, bool all)
{
    const dk_structure_t *structure = solution->structure;
    dk_state_space_t *space = &likelihood->space;
    memset(likelihood->is_kept, 0, structure->state_count * sizeof *likelihood->is_kept);
    space->states = 0;
    for (size_t i = 0; i < space->series && !all; i++) {
        keep_sources(likelihood, solution, solution->model->observables[i]);
    }
    for (size_t i = 0; i < space->states; i++) {
        keep_sources(likelihood, solution, structure->states[space->kept[i]]);
    }
    space->states = 0;
    for (size_t j = 0; j < structure->state_count; j++) {
        if (all) {
            space->kept[space->states++] = j;
        } else if (likelihood->is_kept[j]) {
            insert_by_sources(likelihood, solution, j);
        }
    }
    dk_state_space_fill(space, solution);
}

bool dk_sees_unit_roots(const dk_likelihood_t *likelihood, const dsge_solution_t *solution)
{
    const dk_state_space_t *space = &likelihood->space;
    const dk_unit_roots_t *roots = &likelihood->roots;
    for (size_t i = 0; i < space->series; i++) {
        for (size_t k = 0; k < roots->count; k++) {
            double size = roots->units[solution->model->observables[i]];
            double loading = 0;
            for (size_t j = 0; j < space->states; j++) {
                const double weight = space->loading[i + j * space->series];
                size = fmax(size, fabs(weight) * roots->units[solution->structure->states[j]]);
                loading += weight * roots->from_schur[j + k * space->states];
            }
            if (fabs(loading) > DK_DIFFUSE_LOADING * size) {
                return true;
            }
        }
    }
    return false;
}
