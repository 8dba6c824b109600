#include "filter/general/online.h"

#include "base/options.h"
#include "filter/general/regular.h"
#include "linalg/dense.h"
#include <math.h>
#include <string.h>

enum {
    PARTS = 6
};

struct dk_online {
    dk_pool_t pool;
    size_t states, series;
    dk_position_t position;
    size_t length;
    double *solution; /* its parts, end to end */
};

typedef struct part {
    const double *values;
    size_t length;
} part_t;

/* All of a solution that a filter reads. Returns their total length. */
static size_t list_parts(const dsge_solution_t *solution, part_t parts[PARTS])
{
    const dk_structure_t *sizes = solution->structure;
    const dk_system_t *system = &solution->system;
    parts[0] = (part_t){solution->transition, sizes->variables * sizes->state_count};
    parts[1] = (part_t){solution->impact, sizes->variables * sizes->shocks};
    parts[2] = (part_t){system->steady_state, sizes->variables};
    parts[3] = (part_t){system->shock_covariance, sizes->shocks * sizes->shocks};
    parts[4] = (part_t){system->noise_covariance, sizes->observables * sizes->observables};
    parts[5] = (part_t){system->trend_slopes, sizes->observables};
    size_t length = 0;
    for (size_t i = 0; i < PARTS; i++) {
        length += parts[i].length;
    }
    return length;
}

static void allocate_position(dk_position_t *position, size_t states, size_t series,
                              dk_pool_t *pool)
{
    *position = (dk_position_t){.mean = DK_NEW(pool, double, states)};
    dk_spread_allocate(&position->spread, states, series, pool);
}

static void copy_position(dk_position_t *to, const dk_position_t *from, const dk_online_t *sizes)
{
    to->periods = from->periods;
    to->loglik = from->loglik;
    memcpy(to->mean, from->mean, sizes->states * sizeof *to->mean);
    dk_spread_copy(&to->spread, &from->spread, sizes->states, sizes->series);
}

static dsge_status_t create(dk_online_t **out, size_t states, size_t series, size_t length,
                            dsge_log_t *log)
{
    dk_online_t parts = {.states = states, .series = series, .length = length};
    dk_online_t *online = DK_NEW(&parts.pool, dk_online_t, 1);
    parts.solution = DK_NEW(&parts.pool, double, length);
    allocate_position(&parts.position, states, series, &parts.pool);
    if (parts.pool.failed) {
        dk_pool_free(&parts.pool);
        return DK_FAIL_MEMORY(log);
    }
    *online = parts;
    *out = online;
    return DSGE_OK;
}

void dk_online_free(dk_online_t *online)
{
    if (online != NULL) {
        dk_pool_free(&online->pool);
    }
}

dsge_status_t dk_online_clone(dk_online_t **out, const dk_online_t *online, dsge_log_t *log)
{
    *out = NULL;
    if (online == NULL) {
        return DSGE_OK;
    }
    DK_TRY(create(out, online->states, online->series, online->length, log));
    copy_position(&(*out)->position, &online->position, online);
    memcpy((*out)->solution, online->solution, online->length * sizeof *online->solution);
    return DSGE_OK;
}

dsge_status_t dk_online_keep(dk_online_t **online, const dk_position_t *position,
                             const dsge_solution_t *solution, dsge_log_t *log)
{
    part_t parts[PARTS];
    const size_t length = list_parts(solution, parts);
    if (*online == NULL) {
        DK_TRY(create(online, solution->structure->state_count, solution->structure->observables,
                      length, log));
    }
    copy_position(&(*online)->position, position, *online);
    double *kept = (*online)->solution;
    for (size_t i = 0; i < PARTS; kept += parts[i++].length) {
        memcpy(kept, parts[i].values, parts[i].length * sizeof *kept);
    }
    return DSGE_OK;
}

static bool holds_for(const dk_online_t *online, const dsge_solution_t *solution)
{
    part_t parts[PARTS];
    list_parts(solution, parts);
    const double *kept = online->solution;
    for (size_t i = 0; i < PARTS; i++) {
        for (size_t j = 0; j < parts[i].length; j++) {
            if (*kept++ != parts[i].values[j]) {
                return false;
            }
        }
    }
    return true;
}

void dk_cursor_allocate(dk_cursor_t *cursor, dk_pool_t *pool, const dsge_filter_t *filter,
                        bool has_unit_root)
{
    const size_t n = filter->structure->state_count;
    dk_kalman_allocate(&cursor->kalman, pool, filter, has_unit_root);
    allocate_position(&cursor->position, n, filter->series, pool);
    dk_step_allocate(&cursor->step, &cursor->kalman, 0, has_unit_root ? n : 0, pool);
    cursor->deviations = DK_NEW(pool, double, filter->series);
    cursor->known = DK_NEW(pool, double, filter->series);
    cursor->earlier_mean = DK_NEW(pool, double, n);
}

static dsge_status_t open_cursor(dk_cursor_t *cursor, dk_pool_t *pool, const dsge_filter_t *filter,
                                 const dsge_solution_t *solution, dsge_log_t *log)
{
    DK_TRY(dk_filter_require(filter, solution, log));
    dk_cursor_allocate(cursor, pool, filter, solution->has_unit_root);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    dk_kalman_load(&cursor->kalman, solution);
    return DSGE_OK;
}

dsge_status_t dk_cursor_loglik(dk_cursor_t *cursor, const dsge_solution_t *solution, double *loglik,
                               dsge_log_t *log)
{
    dk_position_t *position = &cursor->position;
    position->periods = 0;
    position->loglik = 0;
    dk_kalman_load(&cursor->kalman, solution);
    DK_TRY(dk_kalman_start(&cursor->kalman, position->mean, &position->spread, log));
    while (position->periods < cursor->kalman.filter->periods) {
        DK_TRY(dk_cursor_next(cursor, log));
    }
    *loglik = position->loglik;
    return DSGE_OK;
}

dsge_status_t dk_cursor_start(dk_cursor_t *cursor, dk_pool_t *pool, const dsge_filter_t *filter,
                              const dsge_solution_t *solution, dsge_log_t *log)
{
    DK_TRY(open_cursor(cursor, pool, filter, solution, log));
    return dk_kalman_start(&cursor->kalman, cursor->position.mean, &cursor->position.spread, log);
}

dsge_status_t dk_cursor_to_end(dk_cursor_t *cursor, dk_pool_t *pool, const dsge_filter_t *filter,
                               const dsge_solution_t *solution, const dsge_options_t *options,
                               dsge_log_t *log)
{
    DK_TRY(open_cursor(cursor, pool, filter, solution, log));
    if (filter->online != NULL && holds_for(filter->online, solution)) {
        copy_position(&cursor->position, &filter->online->position, filter->online);
    } else {
        DK_TRY(
            dk_kalman_start(&cursor->kalman, cursor->position.mean, &cursor->position.spread, log));
    }
    while (cursor->position.periods < filter->periods) {
        DK_TRY(dk_progress(options, "filter", (double)cursor->position.periods,
                           (double)filter->periods, log));
        DK_TRY(dk_cursor_next(cursor, log));
    }
    return DSGE_OK;
}

dsge_status_t dk_cursor_next(dk_cursor_t *cursor, dsge_log_t *log)
{
    dk_kalman_t *kalman = &cursor->kalman;
    dk_position_t *position = &cursor->position;
    const size_t n = kalman->space.states;
    const size_t period = position->periods;
    dk_kalman_deviations(kalman, period, cursor->deviations);
    DK_TRY(
        dk_step_spread(kalman, &cursor->step, period, cursor->deviations, &position->spread, log));
    memcpy(cursor->earlier_mean, position->mean, n * sizeof *position->mean);
    const double loglik =
        dk_step_mean(kalman, &cursor->step, cursor->deviations, position->mean, cursor->known);
    if (!isfinite(position->loglik + loglik) || !dk_all_finite(position->mean, n)) {
        return dk_fail_overflow(kalman->filter, period, log);
    }
    cursor->loglik = period < kalman->filter->presample ? 0 : loglik;
    position->loglik += cursor->loglik;
    position->periods++;
    return DSGE_OK;
}
