/* What to try, in which order, and what to say when all of it fails. */
#include "assemble/steady/search.h"

#include "base/random.h"
#include <math.h>
#include <string.h>

/* Multiplications that one search may spend, which matters from some hundred variables up. */
#define MOST_WORK 3e10

/* How many times larger or smaller than its guess a variable may be before that is suspect. */
#define FAR 1e3
#define NEGLIGIBLE 1e-12

enum {
    STARTS = 12,
    MOST_NAMED = 8
};

dk_search_t *dk_search_new(const dk_definition_t *definition, double tolerance, dk_pool_t *pool)
{
    const dk_compiled_t *compiled = definition->compiled;
    const size_t n = definition->variables.count;
    dk_search_t *search = DK_NEW(pool, dk_search_t, 1);
    if (search == NULL) {
        return NULL;
    }
    search->definition = definition;
    search->system = compiled->static_system;
    search->tolerance = tolerance;
    search->at = dk_evaluation_new(&search->system->tape, compiled->inputs, pool);
    search->strict = dk_evaluation_strict(&search->at, pool);
    search->jacobian.rows = dk_pool_matrix(pool, n, n);
    search->jacobian.pivot_rows = DK_NEW(pool, size_t, n);
    search->jacobian.retired = DK_NEW(pool, size_t, n);
    search->normal_matrix = search->system->whole.is_linear ? NULL : dk_pool_matrix(pool, n, n);
    search->is_held = DK_NEW(pool, bool, n);
    search->is_ratio = DK_NEW(pool, bool, n);
    double **vectors[] = {&search->row_scales, &search->column_scales, &search->sizes,
                          &search->from,       &search->step,          &search->right_side,
                          &search->correction, &search->start,         &search->best,
                          &search->guess,      &search->first_failure};
    for (size_t i = 0; i < DK_COUNT(vectors); i++) {
        *vectors[i] = DK_NEW(pool, double, n);
    }
    if (pool->failed) {
        return NULL;
    }
    search->x = search->at.values + compiled->inputs.variables;
    return search;
}

/* A variable with no guess is at zero, where logarithms and quotients fail, so later starts give
 * it a value. The last ones also scatter the other guesses, but never change a sign. */
static double varied(double guess, size_t start, dk_random_t *random)
{
    static const double fills[] = {0, 1, 0.5, -1, 0.1};
    const size_t fill_count = DK_COUNT(fills);
    if (start < fill_count) {
        return guess == 0 ? fills[start] : guess;
    }
    const double spread = 0.25 * (double)(start - fill_count + 1);
    const double draw = spread * dk_random_normal(random);
    return guess != 0 ? guess * exp(draw) : start % 2 == 0 ? draw : 0.5 * exp(draw);
}

/* False if the start is one that has been tried. */
static bool move_to_start(dk_search_t *search, size_t start)
{
    dk_random_t random = dk_random_stream(0, start);
    bool is_new = start == 0;
    for (size_t j = 0; j < search->block->size; j++) {
        search->from[j] = varied(search->start[j], start, &random);
        is_new |= search->from[j] != search->start[j];
    }
    dk_block_move(search, search->from);
    return is_new;
}

static double largest_residual(const dk_search_t *search)
{
    double largest = 0;
    for (size_t i = 0; i < search->block->size; i++) {
        const dk_balance_t *balance = &search->system->balances[search->block->first + i];
        const double size = fabs(dk_residual(&search->at, balance));
        largest = isfinite(size) ? fmax(largest, size) : INFINITY;
    }
    return largest;
}

static bool is_singular(dk_search_t *search)
{
    return dk_block_factor(search) && search->jacobian.rank < search->block->size;
}

/* With a unit root there is an equation too many, which rounded parameters can leave slightly off.
 * The point must be one that the search did not run away to. */
static bool is_close_enough(dk_search_t *search)
{
    if (largest_residual(search) > search->tolerance || !is_singular(search)) {
        return false;
    }
    dk_block_get(search, search->from);
    for (size_t j = 0; j < search->block->size && !search->block->is_linear; j++) {
        if (fabs(search->from[j] - search->start[j]) > 0.1 * (1 + fabs(search->start[j]))) {
            return false;
        }
    }
    return true;
}

/* Among many solutions, picks the one whose free variables are at their guesses. Where an iteration
 * happens to end is no smooth function of the parameters. */
static void settle_free_variables(dk_search_t *search)
{
    const size_t n = search->block->size;
    if (search->block->is_linear || search->jacobian.least_pivot > 1e-4 || !is_singular(search)) {
        return;
    }
    dk_block_get(search, search->best);
    for (size_t j = 0; j < n; j++) {
        search->is_held[j] = search->jacobian.pivot_rows[j] == DK_NONE;
        search->from[j] = search->is_held[j] ? search->start[j] : search->best[j];
    }
    dk_block_move(search, search->from);
    const bool is_solved = dk_newton(search);
    memset(search->is_held, 0, n * sizeof *search->is_held);
    if (!is_solved) {
        dk_block_move(search, search->best);
    }
}

/* Far enough out a residual is lost among the other terms, or fades as exp(x) does, though the
 * steps go on as long as ever. */
static bool has_run_away(dk_search_t *search)
{
    const size_t n = search->block->is_linear ? 0 : search->block->size;
    bool has_moved = false;
    dk_block_get(search, search->from);
    for (size_t j = 0; j < n; j++) {
        has_moved |= fabs(search->from[j] - search->start[j]) > 1;
    }
    const bool has_step = has_moved && isfinite(dk_newton_aim(search));
    for (size_t j = 0; j < n && has_moved; j++) {
        const double size = fabs(search->from[j]);
        if (has_step && search->jacobian.pivot_rows[j] != DK_NONE
                ? FAR * fabs(search->step[j]) > 1 + size
                : size > FAR * (1 + fabs(search->start[j]))) {
            return true;
        }
    }
    return false;
}

/* Rounds to zero what has all but vanished, unless it is really tiny. If the equations have no
 * derivative there, the search has shrunk the economy to nothing, and only rounding made that look
 * like a solution. */
static bool has_collapsed(dk_search_t *search)
{
    double *found = search->correction;
    bool has_vanished = false;
    dk_block_get(search, found);
    for (size_t j = 0; j < search->block->size; j++) {
        const bool vanishes =
            fabs(found[j]) < NEGLIGIBLE &&
            (search->start[j] == 0 || FAR * fabs(found[j]) < fabs(search->start[j]));
        search->from[j] = vanishes ? 0 : found[j];
        has_vanished |= vanishes;
    }
    if (!has_vanished || search->block->is_linear) {
        return false;
    }
    const bool holds_strictly = dk_block_strict_error(search) <= DK_SOLVED;
    dk_block_move(search, search->from);
    const double error = dk_block_strict_error(search);
    const bool is_regular = isfinite(error) && dk_block_linearize(search);
    if (error > DK_SOLVED) {
        dk_block_move(search, found);
        return !is_regular && !holds_strictly;
    }
    return !is_regular;
}

/* From each start comes Newton's method alone, which is the quickest from a good guess; and then
 * the same after Levenberg and Marquardt's, in each of these views. */
static const dk_view_t views[] = {{false, false}, {true, true}, {false, true}, {true, false}};
#define METHODS (1 + DK_COUNT(views))

static bool solves(dk_search_t *search, size_t method)
{
    search->jacobian.least_pivot = method == 0;
    if (method > 0) {
        dk_levenberg_marquardt(search, views[method - 1]);
    }
    return dk_newton(search) && !has_run_away(search) && !has_collapsed(search);
}

/* On failure the variables are at the best point met. */
static bool try_all_ways(dk_search_t *search)
{
    const size_t attempts = search->block->is_linear ? 1 : STARTS * METHODS;
    double least = largest_residual(search);
    dk_block_get(search, search->start);
    dk_block_get(search, search->best);
    for (size_t attempt = 0; attempt < attempts; attempt++) {
        if (attempt > 0 && !move_to_start(search, attempt / METHODS)) {
            continue;
        }
        if (solves(search, attempt % METHODS)) {
            settle_free_variables(search);
            return true;
        }
        if (attempt == 0 && is_close_enough(search)) {
            return true;
        }
        if (largest_residual(search) < least && largest_residual(search) > 0) {
            least = largest_residual(search);
            dk_block_get(search, search->best);
        }
    }
    dk_block_move(search, search->best);
    return false;
}

static bool solve_block(dk_search_t *search, const dk_static_block_t *block)
{
    search->block = block;
    dk_block_move(search, NULL);
    if (largest_residual(search) != 0 && !try_all_ways(search)) {
        return false;
    }
    /* Later blocks share expressions with this one's derivatives. */
    dk_tape_run(search->at.tape, block->residuals_end, block->end, search->at.values);
    return true;
}

/* Returns the first block that fails, or NULL. */
static const dk_static_block_t *solve_in_order(dk_search_t *search)
{
    search->measured = search->strict_measured = 0;
    for (size_t b = 0; b < search->system->block_count; b++) {
        if (!solve_block(search, &search->system->blocks[b])) {
            return &search->system->blocks[b];
        }
    }
    return NULL;
}

/* A block may fail through no fault of its own: an earlier one left a variable free, or took a
 * root that leads nowhere, such as a capital stock of zero. */
static bool recover(dk_search_t *search, const dk_static_block_t *failed)
{
    const dk_static_t *system = search->system;
    if (failed->first == 0) {
        return false;
    }
    for (size_t p = failed->first; p < failed->first + failed->size; p++) {
        search->x[system->variables[p]] = search->guess[system->variables[p]];
    }
    if (solve_block(search, &system->whole)) {
        return true;
    }
    for (size_t v = 0; v < system->whole.size; v++) {
        search->x[v] = search->guess[v] == 0 ? 1 : search->guess[v];
    }
    return !system->whole.is_linear && solve_in_order(search) == NULL;
}

static void append_free_variables(const dk_search_t *search, dsge_log_t *log)
{
    size_t named = 0;
    for (size_t j = 0; j < search->block->size && named < MOST_NAMED; j++) {
        if (search->jacobian.pivot_rows[j] == DK_NONE) {
            const size_t variable = search->system->variables[search->block->first + j];
            dk_log_append(log, "%s'%s'", named++ == 0 ? "" : ", ",
                          search->definition->variables.items[variable]);
        }
    }
}

/* The values of the variables in the block's first equation with that relative error. */
static void append_values(const dk_search_t *search, double error, dsge_log_t *log)
{
    const dk_static_t *system = search->system;
    size_t p = search->block->first;
    while (dk_relative_error(&search->at, &system->balances[p]) < error) {
        p++;
    }
    size_t named = 0;
    for (size_t k = system->term_starts[p]; k < system->term_starts[p + 1]; k++) {
        size_t first = system->term_starts[p];
        while (system->terms[first].position != system->terms[k].position) {
            first++;
        }
        if (first == k && named < MOST_NAMED) {
            const size_t variable = system->variables[system->terms[k].position];
            dk_log_append(log, "%s%s = %g", named++ == 0 ? " (" : ", ",
                          search->definition->variables.items[variable], search->x[variable]);
        }
    }
    dk_log_append(log, "%s", named > 0 ? ")" : "");
}

/* Any local minimum of the residuals is singular; a unit root is so at other points too. */
static bool has_free_variable(dk_search_t *search)
{
    dk_block_get(search, search->best);
    for (size_t j = 0; j < search->block->size; j++) {
        search->from[j] = 1.01 * search->best[j] + 0.01;
    }
    dk_block_move(search, search->from);
    const bool is_singular_nearby = is_singular(search);
    dk_block_move(search, search->best);
    return is_singular_nearby && is_singular(search);
}

static dsge_status_t explain(dk_search_t *search, const dk_static_block_t *block, dsge_log_t *log)
{
    search->block = block;
    search->measured = search->strict_measured = 0;
    dk_tape_run(search->at.tape, 0, block->end, search->at.values);
    const double error = dk_block_error(search);
    if (!isfinite(error)) {
        dk_log_error(log, "no steady state was found: the equations cannot be evaluated at the "
                          "starting values");
        append_values(search, error, log);
        dk_log_append(log, "; give others in initval");
    } else if (!block->is_linear && largest_residual(search) <= search->tolerance) {
        dk_log_error(log, "no steady state was found: the residuals only fade as terms vanish or "
                          "variables run off");
        append_values(search, error, log);
    } else if (has_free_variable(search)) {
        dk_log_error(log,
                     "no steady state %s: the static equations do not hold, and do not depend "
                     "on the level of ",
                     block->is_linear ? "exists" : "was found");
        append_free_variables(search, log);
        dk_log_append(log, "; if that is a unit root with drift, write the model in growth rates "
                           "or declare the trend with trend_var");
    } else {
        dk_log_error(log, "no steady state was found; check the equations and the parameters, or "
                          "give better starting values in initval");
    }
    dk_append_worst(log, &search->at, search->system->balances + block->first, block->size,
                    error > DK_SOLVED ? DK_SOLVED : 0);
    return DSGE_NO_STEADY_STATE;
}

dsge_status_t dk_search_run(dk_search_t *search, double *inputs, double fill, dsge_log_t *log)
{
    const dk_inputs_t layout = search->definition->compiled->inputs;
    const size_t bytes = search->system->whole.size * sizeof(double);
    memcpy(search->at.values, inputs, layout.count * sizeof(double));
    for (size_t v = 0; v < search->system->whole.size; v++) {
        search->guess[v] = search->x[v] = search->x[v] == 0 ? fill : search->x[v];
    }
    search->work_left = MOST_WORK;
    const dk_static_block_t *failed = solve_in_order(search);
    if (failed != NULL) {
        memcpy(search->first_failure, search->x, bytes);
        search->work_left = MOST_WORK;
        if (!recover(search, failed)) {
            memcpy(search->x, search->first_failure, bytes);
            return explain(search, failed, log);
        }
    }
    memcpy(inputs + layout.variables, search->x, bytes);
    return DSGE_OK;
}
