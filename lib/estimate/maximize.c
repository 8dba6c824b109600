#include "estimate/maximize.h"

#include <math.h>
#include <string.h>

#include "base/parallel.h"
#include "estimate/climb.h"
#include "estimate/transform.h"

enum {
    /* Random points tried for one start before it is given up. */
    MAX_START_DRAWS = 1000,
    EVALUATIONS_EACH = 2000
};

typedef struct search {
    const dk_problem_t *problem;
    const double *start;
    const dsge_options_t *options;
    dk_surface_t *surfaces; /* by worker */
    dk_optimum_t *optimum;
    atomic_bool stop;
    atomic_size_t finished;
} search_t;

static size_t count_searches(const dsge_options_t *options)
{
    const bool single =
        dk_option_is_set(options, "start_index") || dk_option_flag(options, "no_search", false);
    return single ? 1 : dk_option_size(options, "starts", 1);
}

size_t dk_search_workers(const dsge_options_t *options)
{
    const size_t threads = dk_option_threads(options);
    return threads < count_searches(options) ? threads : count_searches(options);
}

/* A standard normal step on the scale of logits or logarithms, or of the value's own size. */
static double scatter(double x, double lower, double upper, dk_random_t *random)
{
    const double normal = dk_random_normal(random);
    if (!isfinite(lower) && !isfinite(upper)) {
        return x + normal * (x != 0 ? fabs(x) : 1);
    }
    if (!(lower < upper)) {
        return lower;
    }
    double u = dk_to_unbounded(x, lower, upper);
    u = isfinite(u) ? u : copysign(2, u);
    return fmin(fmax(dk_to_bounded(u + normal, lower, upper).value, lower), upper);
}

/* Fills `point` and returns its value. It depends on the seed and the index alone. */
static double choose_start(const search_t *search, dk_surface_t *surface, size_t index,
                           double *point)
{
    const dk_problem_t *problem = search->problem;
    if (index == 1) {
        memcpy(point, search->start, problem->dimension * sizeof *point);
        return dk_surface_value(surface, point, NULL);
    }
    dk_random_t random = dk_random_stream(dk_option_seed(search->options), index);
    double value = -INFINITY;
    for (int draw = 0; draw < MAX_START_DRAWS && !isfinite(value); draw++) {
        if (problem->draw != NULL) {
            problem->draw(problem->context, &random, point);
        }
        for (size_t i = 0; i < problem->dimension; i++) {
            point[i] = problem->draw != NULL ? dk_surface_clamp(surface, i, point[i])
                                             : scatter(search->start[i], problem->lower[i],
                                                       problem->upper[i], &random);
        }
        value = dk_surface_value(surface, point, NULL);
    }
    return value;
}

static dsge_status_t search_from_start(void *context, size_t task, size_t worker, dsge_log_t *log)
{
    search_t *search = context;
    dk_summit_t *summit = &search->optimum->summits[task];
    dk_surface_t *surface = &search->surfaces[worker];
    const size_t n = surface->dimension;
    surface->log = log;
    surface->evaluations = 0;
    surface->done = (double)search->finished;
    dk_position_t position = {
        .point = summit->point,
        .value = choose_start(search, surface, summit->start, summit->point),
        .tolerance = dk_option_number(search->options, "search_tolerance", 1e-7),
        .max_evaluations = dk_option_size(search->options, "max_evaluations", EVALUATIONS_EACH * n),
    };
    if (!isfinite(position.value)) {
        position.value = NAN;
        for (size_t i = 0; i < n; i++) {
            summit->point[i] = NAN;
        }
    } else if (!dk_option_flag(search->options, "no_search", false)) {
        summit->converged = dk_climb(surface, &position);
    }
    summit->value = position.value;
    summit->evaluations = surface->evaluations;
    search->finished++;
    if (surface->failure != DSGE_OK) {
        search->stop = true;
    }
    return surface->failure;
}

static dsge_status_t check_request(const dk_problem_t *problem, const double *start,
                                   const dsge_options_t *options, dsge_log_t *log)
{
    const size_t index = dk_option_size(options, "start_index", 1);
    const size_t starts = dk_option_size(options, "starts", index);
    if (index > starts) {
        return DK_FAIL(log, DSGE_ERROR_OPTION, "start_index is %zu, but there are %zu starts",
                       index, starts);
    }
    if (starts > 1 && dk_option_flag(options, "no_search", false)) {
        return DK_FAIL(log, DSGE_ERROR_OPTION, "no_search cannot go with more than one start");
    }
    if (problem->dimension > DK_MAX_SEARCHED) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT, "%zu parameters are estimated, and the limit is %d",
                       problem->dimension, DK_MAX_SEARCHED);
    }
    for (size_t i = 0; i < problem->dimension; i++) {
        if (!isfinite(start[i])) {
            return DK_FAIL(log, DSGE_ERROR_MODEL, "%s has no finite starting value",
                           problem->names[i]);
        }
        if (!(start[i] >= problem->lower[i] && start[i] <= problem->upper[i])) {
            return DK_FAIL(log, DSGE_ERROR_MODEL,
                           "%s starts at %g, outside its bounds of %g and %g", problem->names[i],
                           start[i], problem->lower[i], problem->upper[i]);
        }
    }
    return DSGE_OK;
}

/* Why the function has no value at the starting values. */
static dsge_status_t fail_at_start(const search_t *search, dsge_log_t *log)
{
    const dk_problem_t *problem = search->problem;
    double value = NAN;
    dsge_status_t status = problem->evaluate(problem->context, 0, search->start, &value, NULL, log);
    if (status == DSGE_OK) {
        status = DK_FAIL(log, DSGE_NOT_FINITE, "the objective is not finite");
    }
    dk_log_prefix(log, "at the starting values: ");
    return status;
}

static dsge_status_t choose_best(const search_t *search, dsge_log_t *log)
{
    dk_optimum_t *optimum = search->optimum;
    const dk_summit_t *first = &optimum->summits[0];
    optimum->best = *first;
    for (size_t k = 1; k < optimum->summit_count; k++) {
        if (optimum->summits[k].value > optimum->best.value || isnan(optimum->best.value)) {
            optimum->best = optimum->summits[k];
        }
    }
    if (isnan(optimum->best.value)) {
        return first->start == 1 ? fail_at_start(search, log)
                                 : DK_FAIL(log, DSGE_INFEASIBLE,
                                           "none of %d random points for start %zu has a solution",
                                           MAX_START_DRAWS, first->start);
    }
    if (isnan(first->value)) {
        dk_warn(log, "there is no solution at the starting values, so only the random starts ran");
    }
    if (!optimum->best.converged && !dk_option_flag(search->options, "no_search", false)) {
        dk_warn(log,
                "the search did not converge: it ended after %zu evaluations at a point that may "
                "not be a maximum; try more starts, or a higher max_evaluations",
                optimum->best.evaluations);
    }
    return DSGE_OK;
}

dsge_status_t dk_maximize(dk_optimum_t *out, dk_pool_t *pool, const dk_problem_t *problem,
                          const double *start, const dsge_options_t *options, dsge_log_t *log)
{
    DK_TRY(check_request(problem, start, options, log));
    const size_t count = count_searches(options);
    const size_t wanted = dk_search_workers(options);
    const size_t workers = wanted < problem->workers ? wanted : problem->workers;
    *out = (dk_optimum_t){.summits = DK_NEW(pool, dk_summit_t, count), .summit_count = count};
    search_t search = {.problem = problem, .start = start, .options = options, .optimum = out};
    search.surfaces = DK_NEW(pool, dk_surface_t, workers);
    for (size_t k = 0; !pool->failed && k < count; k++) {
        out->summits[k].start = dk_option_size(options, "start_index", k + 1);
        out->summits[k].point = DK_NEW(pool, double, problem->dimension);
    }
    for (size_t w = 0; !pool->failed && w < workers; w++) {
        dk_surface_t *surface = &search.surfaces[w];
        *surface = dk_surface_of(pool, problem, w, NULL);
        surface->options = options;
        surface->stage = "search";
        surface->total = count > 1 ? (double)count : 0;
        surface->stop = &search.stop;
    }
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(dk_parallel_for(count, workers, search_from_start, &search, options,
                           count > 1 ? "search" : NULL, log));
    return choose_best(&search, log);
}
