/* Units spread from the shocks through the equations. A response alone would not do: it cannot tell
 * a small variable from the rounding errors of one that does not move. */
#include "analyze/units.h"

#include "analyze/dynamics.h"
#include <math.h>

/* Of the responses. A variable that moves only later gets its unit from the equations. */
enum {
    PERIODS = 40
};

/* A term below this share of an equation's largest says nothing of its variable's scale. */
#define SMALL_TERM 1e-5

#define LARGEST_EXPONENT 900.0

typedef struct search {
    const dsge_solution_t *solution;
    /* By variable. */
    double *units;     /* 0 until it is settled */
    double *responses; /* the largest */
    double *needed;    /* the least size at which it matches the terms of one of its equations */
} search_t;

static void measure_responses(const search_t *search, dk_paths_t *paths, const double *impulses)
{
    const size_t n = search->solution->structure->variables;
    for (int t = 0; t < PERIODS; t++) {
        dk_paths_step(paths, t == 0 ? impulses : NULL);
        for (size_t k = 0; k < paths->count; k++) {
            for (size_t i = 0; i < n; i++) {
                const double size = fabs(paths->values[i + k * n]);
                search->responses[i] = size > search->responses[i] ? size : search->responses[i];
            }
        }
    }
}

/* The largest term among entries `first` to `end` - 1, or 0 if none of them is settled yet. */
static double largest_term(const search_t *search, size_t first, size_t end)
{
    const dk_structure_t *structure = search->solution->structure;
    const dk_system_t *system = &search->solution->system;
    bool anchored = false;
    double largest = 0;
    for (size_t k = first; k < end; k++) {
        const size_t column = structure->entries[k].column;
        double settled = 0;
        double size = 0;
        if (structure->entries[k].timing != DK_EXOGENOUS) {
            settled = search->units[column];
            size = settled > 0 ? settled : search->responses[column];
        } else if (column < structure->shocks) {
            size = settled = sqrt(system->shock_covariance[column * (structure->shocks + 1)]);
        }
        anchored = anchored || (settled > 0 && system->coefficients[k] != 0);
        largest = fmax(largest, fabs(system->coefficients[k]) * size);
    }
    return anchored ? largest : 0;
}

static void find_needed_sizes(const search_t *search)
{
    const dk_structure_t *structure = search->solution->structure;
    const dk_entry_t *entries = structure->entries;
    for (size_t i = 0; i < structure->variables; i++) {
        search->needed[i] = INFINITY;
    }
    for (size_t first = 0, end = 0; first < structure->entry_count; first = end) {
        while (end < structure->entry_count && entries[end].equation == entries[first].equation) {
            end++;
        }
        const double largest = largest_term(search, first, end);
        for (size_t k = first; k < end && largest > 0; k++) {
            const double coefficient = fabs(search->solution->system.coefficients[k]);
            if (entries[k].timing != DK_EXOGENOUS && coefficient > 0) {
                double *needed = &search->needed[entries[k].column];
                *needed = fmin(*needed, largest / coefficient);
            }
        }
    }
}

static void settle(const search_t *search, size_t variable, double size)
{
    search->units[variable] =
        exp2(round(fmin(fmax(log2(size), -LARGEST_EXPONENT), LARGEST_EXPONENT)));
}

/* Settles every variable that matters in an equation, or else the one that comes nearest, so that
 * a coefficient which is a rounding residue is the last to be believed. Returns how many. */
static size_t settle_some(const search_t *search)
{
    size_t count = 0;
    size_t nearest = DK_NONE;
    double best = -INFINITY;
    find_needed_sizes(search);
    for (size_t i = 0; i < search->solution->structure->variables; i++) {
        if (search->units[i] > 0) {
            continue;
        }
        const double share =
            isinf(search->needed[i]) ? -1 : search->responses[i] / search->needed[i];
        if (share >= SMALL_TERM) {
            settle(search, i, search->responses[i]);
            count++;
        } else if (nearest == DK_NONE || share > best) {
            nearest = i;
            best = share;
        }
    }
    if (count > 0) {
        return count;
    }
    /* A part of the model that nothing settled touches may start from any unit. */
    const double own = search->responses[nearest] > 0 ? search->responses[nearest] : 1;
    settle(search, nearest, best >= 0 ? search->needed[nearest] : own);
    return 1;
}

dsge_status_t dk_response_units(const dsge_solution_t *solution, const double *impulses,
                                double *units, dsge_log_t *log)
{
    const size_t n = solution->structure->variables;
    dk_pool_t pool = {0};
    search_t search = {.solution = solution, .units = units};
    search.responses = DK_NEW(&pool, double, n);
    search.needed = DK_NEW(&pool, double, n);
    dk_paths_t paths = dk_paths_new(&pool, solution, solution->structure->shocks);
    if (pool.failed) {
        dk_pool_free(&pool);
        return DK_FAIL_MEMORY(log);
    }
    measure_responses(&search, &paths, impulses);
    for (size_t i = 0; i < n; i++) {
        units[i] = 0;
    }
    for (size_t settled = 0; settled < n;) {
        settled += settle_some(&search);
    }
    dk_pool_free(&pool);
    return DSGE_OK;
}
