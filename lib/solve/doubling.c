/* Solves block by block. If x solves a block, with p the states' rows of `own` and f the
 * expectations' rows of `ahead`, then its roots are those of p and the reciprocals of those of f.
 * So bounds on the two radii prove the count of the Schur form, however x was found. */
#include "solve/doubling.h"

#include "base/random.h"
#include "linalg/dense.h"
#include "linalg/powers.h"
#include "solve/block.h"
#include <math.h>
#include <string.h>

enum {
    MOST_DOUBLINGS = 30,
    MOST_REFINEMENTS = 2,
    /* Doubling stops after about this many times the periods over which an error persists. */
    PERIODS_PER_PERSISTENCE = 16
};

/* With a smaller pivot, two methods may differ in the ninth digit. */
#define SMALLEST_PIVOT 1e-5

/* The same for the steps on the way, whose errors refinement removes. */
#define BREAKDOWN 1e-8

/* Far from where the Schur path finds a singular pencil or a rank failure. */
#define LARGEST_RESPONSE 1e7

#define CONVERGED 1e-15

/* The error that a rule may be estimated to have, relative to its size. */
#define ACCURACY 2e-11

size_t dk_doubling_work(const dk_solver_t *solver)
{
    const size_t f = dk_padded(solver->plan.whole.forwards);
    const size_t both = dk_padded(solver->plan.whole.states) + f;
    return dk_block_work(solver) + both * (2 * both + f) + f * (f + both);
}

/* Over any number of periods the block comes down to two relations,
 *     last states        = e (states before) + y (last expectations),
 *     prior expectations = x (states before) + f (last expectations),
 * held here as the matrix [e y; x f], with e padded. */
typedef struct span {
    dk_rows_t all, e, y, x, f;
} span_t;

static span_t span_of(dk_rows_t all, size_t states)
{
    const size_t expectations = all.count - states;
    const dk_rows_t left = dk_some_columns(all, 0, states);
    const dk_rows_t right = dk_some_columns(all, dk_padded(states), expectations);
    return (span_t){all, dk_some_rows(left, 0, states), dk_some_rows(right, 0, states),
                    dk_some_rows(left, states, expectations),
                    dk_some_rows(right, states, expectations)};
}

static void copy_rows(dk_rows_t to, dk_rows_t from)
{
    for (size_t i = 0; i < from.count; i++) {
        for (size_t j = 0; j < from.columns; j += DK_ROW_LANES) {
            memcpy(dk_row(to, i) + j, dk_row(from, i) + j, DK_ROW_LANES * sizeof *to.at);
        }
    }
}

static void clear_rows(dk_rows_t a)
{
    for (size_t j = 0; j < a.columns; j += DK_ROW_LANES) {
        for (size_t i = 0; i < a.count; i++) {
            memset(dk_row(a, i) + j, 0, DK_ROW_LANES * sizeof *a.at);
        }
    }
}

/* Joins two copies of the span end to end: the structure-preserving doubling of Chu, Fan, Lin and
 * Wang (2004). With [u v] = (1 - x y)^-1 [x e, f], it becomes [e e, y; x, 0] + [e y; f] [u v]. */
static bool double_span(const span_t *span, double *work)
{
    const size_t states = span->e.count;
    const size_t expectations = span->f.count;
    const size_t width = span->all.columns;
    const span_t products = span_of(dk_rows_take(&work, span->all.count, width), states);
    dk_rows_multiply(products.all, span->all, dk_some_rows(span->all, 0, states));

    /* The signs are all reversed, which leaves the subtraction to the diagonal. */
    const dk_rows_t joint = dk_rows_take(&work, expectations, dk_padded(expectations) + width);
    const dk_rows_t solved = dk_some_columns(joint, dk_padded(expectations), width);
    copy_rows(joint, products.f);
    copy_rows(solved, products.x);
    copy_rows(dk_some_columns(solved, dk_padded(states), expectations), span->f);
    for (size_t i = 0; i < expectations; i++) {
        dk_row(joint, i)[i] -= 1;
    }
    if (dk_rows_solve(joint) < BREAKDOWN) {
        return false;
    }
    copy_rows(products.f, span->f);
    copy_rows(span->e, products.e);
    clear_rows(span->f);
    dk_gemm(DK_AS_IS, DK_AS_IS, dk_padded(width), span->all.count, expectations, -1, solved.at,
            solved.stride, products.y.at, products.y.stride, 1, span->all.at, span->all.stride);
    return true;
}

/* Adds to the guess x what it lacks. Returns the periods spanned, or 0 on failure. */
static double iterate(const dk_solver_t *solver, const dk_block_t *block, dk_rows_t x, double *work)
{
    const dk_block_rule_t start = dk_block_solve(solver, block, x, false, &work);
    if (start.smallest_pivot < BREAKDOWN) {
        return 0;
    }
    const size_t width = dk_padded(block->states) + block->expectations;
    const dk_rows_t both = dk_some_columns(start.own, 0, width);
    dk_rows_t all = dk_state_rows(&solver->plan, block, both, &work);
    all.count += dk_expectation_rows(solver, block, both, &work).count;
    const span_t span = span_of(all, block->states);
    for (size_t i = 0; i < x.count; i++) {
        dk_row_add(x.columns, -1, dk_row(x, i), dk_row(span.x, i));
    }
    for (int step = 0; step < MOST_DOUBLINGS; step++) {
        const double rest = dk_rows_tidy(span.e) * dk_rows_tidy(span.f) * (double)all.count;
        if (rest <= CONVERGED) {
            for (size_t i = 0; i < x.count; i++) {
                dk_row_add(x.columns, 1, dk_row(span.x, i), dk_row(x, i));
            }
            return (double)(1L << step);
        }
        if (!isfinite(rest) || !double_span(&span, work)) {
            break;
        }
    }
    return 0;
}

static double at_least_one(double size)
{
    return size > 1 ? size : 1;
}

/* Finds the block's rule from the guess in x, as if the states before it were expected to be 0. */
static bool find_rule(const dk_solver_t *solver, const dk_block_t *block, dk_rows_t x,
                      dk_block_rule_t *rule, double **work)
{
    const bool shifted = x.at[0] != 0;
    const double periods = iterate(solver, block, x, *work);
    const double size = at_least_one(dk_rows_tidy(x));
    if (periods == 0 || size > LARGEST_RESPONSE) {
        return false;
    }
    if (shifted) {
        dk_drop_rounding(x);
    }
    const double persistence = at_least_one(periods / PERIODS_PER_PERSISTENCE);
    double *const start = *work;
    double step = INFINITY;
    for (int refinements = 0;; refinements++) {
        *work = start;
        *rule = dk_block_solve(solver, block, x, true, work);
        if (rule->smallest_pivot < SMALLEST_PIVOT) {
            return false;
        }
        double *spare = *work;
        const double residual =
            dk_rows_tidy(dk_block_residual(solver, block, rule->own, x, &spare));
        const double error = residual * (step <= ACCURACY * size ? 1 : persistence);
        if (error <= ACCURACY * size && (refinements > 0 || !shifted)) {
            return true;
        }
        if (refinements == MOST_REFINEMENTS) {
            return false;
        }
        step = dk_block_refine(solver, block, rule, x, size, *work);
    }
}

/* Doubling from zero needs `current` to be invertible, and the same of each span. From an arbitrary
 * guess these hold but for chance. */
static bool find_rule_twice(const dk_solver_t *solver, const dk_block_t *block, dk_rows_t x,
                            dk_block_rule_t *rule, double **work)
{
    double *const start = *work;
    if (find_rule(solver, block, x, rule, work)) {
        return true;
    }
    dk_random_t random = dk_random_stream(0, 1);
    const double spread = 1 / sqrt((double)x.columns);
    for (size_t i = 0; i < x.count; i++) {
        for (size_t j = 0; j < x.stride; j++) {
            dk_row(x, i)[j] = j < x.columns ? spread * (2 * dk_random_uniform(&random) - 1) : 0;
        }
    }
    *work = start;
    return find_rule(solver, block, x, rule, work);
}

static bool certify(dk_solver_t *solver, const dk_block_t *block, const dk_block_rule_t *rule,
                    double *work)
{
    const double high = solver->criterium;
    if (block->looks_ahead) {
        const dk_rows_t f = dk_expectation_rows(solver, block, rule->ahead, &work);
        if (dk_bound_radius(f, 1 / high, 1 / high, work) != DK_RADIUS_BELOW) {
            return false;
        }
    }
    if (block->states == 0) {
        return true;
    }
    /* One unit root settles the matter. */
    const bool settled = solver->has_unit_root || high < DK_LEAST_UNIT_ROOT;
    const dk_rows_t p = dk_state_rows(&solver->plan, block, rule->own, &work);
    const dk_radius_t radius = dk_bound_radius(p, settled ? high : DK_LEAST_UNIT_ROOT, high, work);
    solver->has_unit_root |= radius == DK_RADIUS_BETWEEN;
    return radius != DK_RADIUS_UNPROVEN;
}

/* The expectations' response w to the states before the block solves w = (that so far) + f w p,
 * where p is now the transition of those states. */
static bool add_anticipation(const dk_solver_t *solver, const dk_block_t *block,
                             const dk_block_rule_t *rule, double *work)
{
    const dk_rows_t before = dk_some_rows(solver->state_rule, 0, block->first_state);
    const dk_rows_t on_states = dk_some_columns(rule->outer, solver->state_column, before.count);
    const dk_rows_t w = dk_expectation_rows(solver, block, on_states, &work);
    const dk_rows_t f = dk_expectation_rows(solver, block, rule->ahead, &work);
    if (!dk_stein(w, f, dk_some_columns(before, solver->state_column, before.count), work)) {
        return false;
    }
    const dk_rows_t expected = dk_rows_take(&work, w.count, rule->outer.columns);
    dk_rows_multiply(expected, w, before);
    dk_rows_multiply_add(rule->outer, rule->ahead, expected);
    const double residual = dk_rows_tidy(dk_block_residual(solver, block, on_states, w, &work));
    return residual <= ACCURACY * dk_rows_tidy(w) && isfinite(residual);
}

static bool solve_block(dk_solver_t *solver, const dk_block_t *block)
{
    double *work = solver->work;
    const dk_rows_t x = dk_rows_take_zero(&work, block->expectations, block->states);
    dk_block_rule_t rule;
    if (block->looks_ahead && block->states > 0) {
        if (!find_rule_twice(solver, block, x, &rule, &work)) {
            return false;
        }
    } else {
        rule = dk_block_solve(solver, block, x, true, &work);
    }
    if (rule.smallest_pivot < SMALLEST_PIVOT || !certify(solver, block, &rule, work)) {
        return false;
    }
    if (block->looks_ahead && block->first_state > 0 &&
        !add_anticipation(solver, block, &rule, work)) {
        return false;
    }
    dk_block_store(solver, block, &rule);
    return true;
}

bool dk_solve_by_doubling(dk_solver_t *solver)
{
    const dk_plan_t *plan = &solver->plan;
    solver->has_unit_root = false;
    for (size_t b = 0; b < plan->block_count; b++) {
        if (!solve_block(solver, &plan->blocks[b])) {
            return false;
        }
    }
    for (size_t p = 0; p < plan->whole.size; p++) {
        if (!(fabs(dk_row(solver->rule, p)[0]) <= LARGEST_RESPONSE)) {
            return false;
        }
    }
    return dk_rows_tidy(dk_some_columns(solver->rule, solver->state_column, plan->whole.states)) <=
           LARGEST_RESPONSE;
}
