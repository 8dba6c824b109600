/* From a solution to the stacked system and the place where its recursion begins. */
#include "filter/singular.h"
#include "filter/tuned/square_root.h"
#include "filter/tuned/workspace.h"

#include <string.h>

enum {
    FEWEST_SKIPPED = 48
};

dk_sizes_t dk_sizes_of(size_t states, size_t series)
{
    return (dk_sizes_t){states, series, dk_padded(series) + states};
}

dk_stack_t dk_take_stack(dk_arena_t *arena, dk_sizes_t sizes)
{
    dk_stack_t stack;
    stack.dynamics = dk_take(arena, sizes.rows, sizes.states);
    stack.disturbance = dk_take(arena, sizes.rows, sizes.rows);
    stack.intercept = dk_take(arena, sizes.series, 2);
    stack.mean = dk_take(arena, sizes.states, 1);
    stack.covariance = dk_take(arena, sizes.states, sizes.states);
    return stack;
}

static bool is_zero(const double *values, size_t count)
{
    size_t i = 0;
    while (i < count && values[i] == 0) {
        i++;
    }
    return i == count;
}

/* The shocks that have a variance and an effect, and the series with a measurement error. */
static size_t count_sources(const dk_state_space_t *space)
{
    size_t sources = 0;
    for (size_t j = 0; j < space->shocks; j++) {
        sources += space->shock_covariance[j + j * space->shocks] != 0 &&
                   !(is_zero(space->direct + j * space->series, space->series) &&
                     is_zero(space->impact + j * space->states, space->states));
    }
    for (size_t i = 0; i < space->series; i++) {
        sources += space->noise_covariance[i + i * space->series] != 0;
    }
    return sources;
}

static void load_exposure(dk_pass_t *pass)
{
    const dk_view_t dynamics = pass->stack.dynamics;
    const dk_view_t squares =
        dk_take(&(dk_arena_t){pass->scratch, 0}, dynamics.rows, dynamics.columns);
    for (size_t k = 0; k < dynamics.stride * dynamics.columns; k++) {
        squares.at[k] = dynamics.at[k] * dynamics.at[k];
    }
    const dk_view_t direct = dk_series_rows(pass->sizes, squares);
    pass->exposure.columns = dynamics.columns;
    dk_assign(pass->exposure, direct);
    dk_ab(pass->exposure, 1, direct, dk_state_rows(pass->sizes, squares), 1);
}

/* The split that skips the most zeros, if they repay two more calls of the kernel. */
static void find_narrow_rows(dk_pass_t *pass, const dk_state_space_t *space)
{
    const size_t n = space->states;
    size_t most = FEWEST_SKIPPED;
    size_t reach = 1;
    pass->narrow = 0;
    for (size_t rows = 1; rows < n; rows++) {
        for (size_t j = reach; j < n; j++) {
            reach = space->transition[rows - 1 + j * n] != 0 ? j + 1 : reach;
        }
        if (rows % DK_LANES == 0 && rows * (n - reach) > most) {
            most = rows * (n - reach);
            pass->narrow = rows;
            pass->reach = reach;
        }
    }
}

static void load_stack(dsge_filter_t *filter, const dsge_solution_t *solution)
{
    dk_likelihood_t *likelihood = filter->likelihood;
    const dk_state_space_t *space = &likelihood->space;
    const dk_sizes_t sizes = dk_sizes_of(space->states, space->series);
    dk_stack_t *stack = &likelihood->pass.stack;
    *stack = dk_take_stack(&(dk_arena_t){likelihood->stack_memory, 0}, sizes);
    likelihood->pass.sizes = sizes;
    likelihood->impact.rows = likelihood->weighted.rows = sizes.rows;
    likelihood->reveals_shocks = count_sources(space) == space->series;
    dk_unpack(dk_series_rows(sizes, stack->dynamics), space->loading);
    dk_unpack(dk_state_rows(sizes, stack->dynamics), space->transition);
    dk_unpack(dk_series_rows(sizes, likelihood->impact), space->direct);
    dk_unpack(dk_state_rows(sizes, likelihood->impact), space->impact);
    load_exposure(&likelihood->pass);
    find_narrow_rows(&likelihood->pass, space);
    dk_filter_intercept(filter, solution, 0, stack->intercept.at);
    dk_unpack(dk_view_columns(stack->intercept, 1, 1), solution->system.trend_slopes);
}

/* The kept part of a mean and a covariance of all `count` states. */
static void gather(dk_likelihood_t *likelihood, size_t count, const double *mean,
                   const double *covariance)
{
    const size_t n = likelihood->space.states;
    const size_t *kept = likelihood->space.kept;
    for (size_t j = 0; j < n; j++) {
        likelihood->origin.mean[j] = mean[kept[j]];
        for (size_t i = 0; i < n; i++) {
            likelihood->origin.covariance[i + j * n] = covariance[kept[i] + kept[j] * count];
        }
    }
}

/* Unit roots that cancel in the observables may start anywhere, so they start at zero. */
static dsge_status_t start_stationary(dk_likelihood_t *likelihood, const dsge_solution_t *solution,
                                      dsge_log_t *log)
{
    dk_origin_t *origin = &likelihood->origin;
    const dk_state_space_t *space = &likelihood->space;
    if (solution->has_unit_root && !dk_is_surely_stable(space, likelihood->pass.scratch)) {
        dk_choose_states(likelihood, solution, true);
        DK_TRY(dk_unit_roots_find(&likelihood->roots, space, solution, origin->covariance, log));
        origin->hides_roots = !dk_sees_unit_roots(likelihood, solution);
        if (origin->hides_roots) {
            return DSGE_OK;
        }
    }
    return dk_stationary_covariance(space, solution, origin->covariance, likelihood->pass.scratch,
                                    log);
}

static dsge_status_t start_diffuse(dsge_filter_t *filter, const dsge_solution_t *solution,
                                   dsge_log_t *log)
{
    dk_likelihood_t *likelihood = filter->likelihood;
    dk_handover_t handover;
    DK_TRY(dk_diffuse_run(likelihood->diffuse, filter, solution, &handover, log));
    gather(likelihood, filter->structure->state_count, handover.mean, handover.covariance);
    memcpy(likelihood->origin.scale, handover.scale, filter->series * sizeof *handover.scale);
    likelihood->origin.period = handover.periods;
    likelihood->origin.weak_period = handover.weak_period;
    likelihood->origin.loglik = handover.loglik;
    return DSGE_OK;
}

dsge_status_t dk_set_origin(dsge_filter_t *filter, const dsge_solution_t *solution,
                            bool for_gradient, dsge_log_t *log)
{
    dk_likelihood_t *likelihood = filter->likelihood;
    dk_origin_t *origin = &likelihood->origin;
    const dk_state_space_t *space = &likelihood->space;
    const bool nothing_diffuse = filter->start == DK_START_DIFFUSE && !solution->has_unit_root;
    origin->kind = nothing_diffuse ? DK_START_STATIONARY : filter->start;
    origin->period = origin->weak_period = 0;
    origin->loglik = 0;
    origin->hides_roots = false;
    dk_choose_states(likelihood, solution, for_gradient);
    memset(origin->mean, 0, filter->structure->state_count * sizeof *origin->mean);
    switch (origin->kind) {
    case DK_START_STATIONARY:
        DK_TRY(start_stationary(likelihood, solution, log));
        break;
    case DK_START_WIDE:
        memset(origin->covariance, 0, space->states * space->states * sizeof *origin->covariance);
        break;
    case DK_START_DIFFUSE:
        load_stack(filter, solution);
        return start_diffuse(filter, solution, log);
    case DK_START_GIVEN:
        gather(likelihood, filter->structure->state_count, filter->start_mean,
               filter->start_covariance);
        for (size_t j = 0; j < space->states; j++) {
            origin->mean[j] -=
                solution->system.steady_state[filter->structure->states[space->kept[j]]];
        }
        break;
    }
    load_stack(filter, solution);
    dk_forecast_scale(space, origin->covariance, origin->scale);
    return DSGE_OK;
}

bool dk_is_wide(const dk_likelihood_t *likelihood, size_t period)
{
    return period == 0 && likelihood->origin.kind == DK_START_WIDE;
}

bool dk_same_disturbance(const dk_likelihood_t *likelihood, size_t one, size_t other)
{
    if (dk_is_wide(likelihood, one) || dk_is_wide(likelihood, other)) {
        return one == other;
    }
    const double *first = dk_filter_scales(likelihood->pass.filter, one);
    const double *second = dk_filter_scales(likelihood->pass.filter, other);
    if (first == NULL || second == NULL) {
        return first == second;
    }
    size_t j = 0;
    while (j < likelihood->space.shocks && first[j] == second[j]) {
        j++;
    }
    return j == likelihood->space.shocks;
}

/* lik_init=2 is a first period that starts from x = 0 and P = 0, with this G. An observable that
 * is a state is one variable, although the stack has it twice. */
static void load_wide(const dk_likelihood_t *likelihood)
{
    const dk_pass_t *pass = &likelihood->pass;
    const dk_view_t all = pass->stack.disturbance;
    const size_t first_state = pass->sizes.rows - pass->sizes.states;
    dk_clear(all);
    for (size_t i = 0; i < pass->sizes.series; i++) {
        *dk_at(all, i, i) = DK_WIDE_VARIANCE;
    }
    for (size_t j = 0; j < pass->sizes.states; j++) {
        const size_t variable = pass->filter->structure->states[likelihood->space.kept[j]];
        *dk_at(all, first_state + j, first_state + j) = DK_WIDE_VARIANCE;
        for (size_t i = 0; i < pass->sizes.series; i++) {
            if (pass->filter->model->observables[i] == variable) {
                *dk_at(all, first_state + j, i) = *dk_at(all, i, first_state + j) =
                    DK_WIDE_VARIANCE;
            }
        }
    }
}

void dk_load_disturbance(dk_likelihood_t *likelihood, const dk_stretch_t *stretch)
{
    const size_t period = stretch->first;
    if (likelihood->loaded != DK_NONE &&
        dk_same_disturbance(likelihood, likelihood->loaded, period)) {
        return;
    }
    const dk_pass_t *pass = &likelihood->pass;
    const dk_view_t all = pass->stack.disturbance;
    const size_t series = pass->sizes.series;
    likelihood->loaded = period;
    if (dk_is_wide(likelihood, period)) {
        load_wide(likelihood);
    } else {
        dk_filter_scale_covariance(pass->filter, period, likelihood->space.shock_covariance,
                                   pass->scratch);
        dk_unpack(likelihood->shocks, pass->scratch);
        dk_ab(likelihood->weighted, 1, likelihood->impact, likelihood->shocks, 0);
        dk_lower_product(all, 1, likelihood->weighted, DK_TRANSPOSED, likelihood->impact, 0);
        dk_mirror(all);
    }
    if (stretch->method == &dk_square_root) {
        const bool wide = dk_is_wide(likelihood, period);
        dk_root_disturbance(pass, wide ? NULL : &likelihood->impact,
                            wide ? all : likelihood->shocks, likelihood->space.noise_covariance);
    }
    for (size_t j = 0; j < series; j++) {
        for (size_t i = 0; i < series; i++) {
            *dk_at(all, i, j) += likelihood->space.noise_covariance[i + j * series];
        }
    }
}
