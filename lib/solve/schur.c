/* Klein (2000), on the pencil in w(t) = (states(t-1), forwards(t)) that is left when the static
 * variables are eliminated. */
#include "solve/schur.h"

#include "linalg/decompose.h"
#include "linalg/dense.h"
#include "linalg/qz.h"
#include "solve/block.h"
#include "solve/diagnose.h"
#include "solve/roots.h"
#include <math.h>
#include <string.h>

enum {
    REFINEMENTS = 2
};

/* The rank condition fails if a scaled forward responds to a scaled state by more than this. */
#define LARGEST_RESPONSE 1e9

/* A larger step of Newton's method, relative to the solution, may be heading for another one. */
#define LARGEST_STEP 1e-4

/* Smaller elements of the scaled pencil could only stall LAPACK. Refinement restores their effect.
 */
#define NEGLIGIBLE 1e-30

size_t dk_schur_work(const dk_solver_t *solver)
{
    const dk_block_t whole = solver->plan.whole;
    const size_t order = dk_padded(whole.states + whole.forwards);
    const size_t pencil = 3 * order * (order + 1) + dk_decompose_work(order);
    const size_t equations = whole.size * dk_padded(whole.size + 2 * order + DK_ROW_LANES);
    const size_t guess = whole.forwards * dk_padded(whole.states);
    const size_t rest = equations > dk_diagnose_work(solver) ? equations : dk_diagnose_work(solver);
    const size_t form = guess + pencil + rest;
    const size_t refinement = guess + dk_block_work(solver);
    return form > refinement ? form : refinement;
}

static bool is_singular_at(const dk_solver_t *solver, double z, double *work)
{
    const size_t n = solver->plan.whole.size;
    const dk_rows_t system = dk_rows_take_zero(&work, n, dk_padded(n) + 1);
    dk_add_characteristic(solver, (const double[]){1 / z, 1, z}, system.at, system.stride, 1);
    for (size_t p = 0; p < n; p++) {
        dk_row(system, p)[dk_padded(n)] = solver->probe[p];
    }
    return dk_rows_solve(system) == 0 ||
           dk_rows_tidy(dk_some_columns(system, dk_padded(n), 1)) > DK_SINGULAR_RESPONSE;
}

/* The Schur form of a singular pencil need not show a root 0/0, so this is tested apart: at two
 * points that no model has as its roots, near the unit circle so that long lags do not grow. */
static bool is_singular(const dk_solver_t *solver)
{
    return is_singular_at(solver, DK_TEST_POINT, solver->work) &&
           is_singular_at(solver, 1 / DK_TEST_POINT, solver->work);
}

/* The equations as b w(t+1) - a w(t) + (static variables) = 0, in the columns (static, b, a). */
static dk_rows_t write_equations(const dk_solver_t *solver, size_t order, size_t *statics,
                                 double *work)
{
    const dk_plan_t *plan = &solver->plan;
    const dk_block_t whole = plan->whole;
    int *static_at = solver->integers;
    *statics = 0;
    for (size_t p = 0; p < whole.size; p++) {
        static_at[p] = (int)*statics;
        *statics += plan->state_at[p] == DK_NONE && plan->forward_at[p] == DK_NONE;
    }
    const dk_rows_t rows = dk_rows_take_zero(&work, whole.size, *statics + 2 * order);
    for (size_t t = 0; t < plan->row_starts[whole.size]; t++) {
        const dk_term_t *term = &plan->terms[t];
        const double value = solver->scaling.values[t];
        double *b = dk_row(rows, term->row) + *statics;
        double *a = b + order;
        if (term->timing == DK_LAG) {
            a[term->index] -= value;
        } else if (term->timing == DK_LEAD) {
            b[whole.states + term->index] += value;
        } else if (term->timing == DK_EXOGENOUS) {
            continue;
        } else if (plan->state_at[term->position] != DK_NONE) {
            b[plan->state_at[term->position]] += value;
        } else if (plan->forward_at[term->position] != DK_NONE) {
            a[whole.states + plan->forward_at[term->position]] -= value;
        } else {
            dk_row(rows, term->row)[static_at[term->position]] += value;
        }
    }
    return rows;
}

static void write_pencil(const dk_solver_t *solver, const dk_qz_t *qz, double *work)
{
    const dk_plan_t *plan = &solver->plan;
    const size_t order = qz->n;
    size_t statics = 0;
    const dk_rows_t equations = write_equations(solver, order, &statics, work);
    (void)dk_rows_eliminate(equations, statics);
    memset(qz->a, 0, order * order * sizeof *qz->a);
    memset(qz->b, 0, order * order * sizeof *qz->b);
    size_t row = 0;
    for (; statics + row < equations.count; row++) {
        const double *from = dk_row(equations, statics + row) + statics;
        for (size_t j = 0; j < order; j++) {
            qz->b[row + j * order] = fabs(from[j]) < NEGLIGIBLE ? 0 : from[j];
            qz->a[row + j * order] = fabs(from[order + j]) < NEGLIGIBLE ? 0 : from[order + j];
        }
    }
    /* A variable that is both a state and a forward stands in w twice. */
    for (size_t p = 0; p < equations.count; p++) {
        if (plan->state_at[p] != DK_NONE && plan->forward_at[p] != DK_NONE) {
            qz->b[row + plan->state_at[p] * order] = 1;
            qz->a[row + (plan->whole.states + plan->forward_at[p]) * order] = 1;
            row++;
        }
    }
}

/* The one count, from which the verdict, the ordering and the report all follow. */
static void count_roots(dk_solver_t *solver, const dk_qz_t *qz, int *stable)
{
    solver->unstable = 0;
    solver->has_unit_root = false;
    for (size_t i = 0; i < qz->n; i++) {
        dk_root_t *root = &solver->roots[i];
        if (qz->imaginary[i] < 0 && i > 0) {
            *root = (dk_root_t){root[-1].real, 0 - root[-1].imaginary, root[-1].modulus};
        } else {
            *root = dk_root_of(qz->real[i], qz->imaginary[i], qz->divisor[i]);
        }
        stable[i] = root->modulus < solver->criterium;
        solver->unstable += !stable[i];
        solver->has_unit_root |= stable[i] && root->modulus >= DK_LEAST_UNIT_ROOT;
    }
    dk_sort_roots(solver->roots, qz->n);
    solver->has_roots = true;
}

/* The stable paths are spanned by the first columns (z1, z2) of z, so x = z2 z1^-1. */
static bool read_guess(const dk_qz_t *qz, dk_rows_t x, double *work)
{
    const size_t states = x.columns;
    const dk_rows_t system = dk_rows_take_zero(&work, states, dk_padded(states) + x.count);
    const dk_rows_t solved = dk_some_columns(system, dk_padded(states), x.count);
    dk_copy(states, states, qz->z, qz->n, system.at, system.stride);
    dk_copy(x.count, states, qz->z + states, qz->n, solved.at, solved.stride);
    if (dk_rows_solve(system) == 0) {
        return false;
    }
    dk_transpose(x.count, states, solved.at, solved.stride, x.at, x.stride);
    return dk_rows_tidy(x) <= LARGEST_RESPONSE;
}

static dsge_status_t find_guess(dk_solver_t *solver, dk_rows_t x, double *work, dsge_log_t *log)
{
    const size_t order = x.count + x.columns;
    dk_qz_t qz = {.n = order};
    double **const matrices[] = {&qz.a, &qz.b, &qz.z};
    double **const vectors[] = {&qz.real, &qz.imaginary, &qz.divisor};
    for (size_t i = 0; i < DK_COUNT(matrices); i++) {
        *matrices[i] = dk_rows_take(&work, order, order).at;
        *vectors[i] = dk_rows_take(&work, 1, order).at;
    }
    qz.work = work;
    write_pencil(solver, &qz, work);
    DK_TRY(dk_qz(&qz, log));
    count_roots(solver, &qz, solver->integers);
    if (solver->unstable != x.count) {
        return dk_explain_count(solver, log);
    }
    DK_TRY(dk_qz_reorder(&qz, solver->integers, log));
    return read_guess(&qz, x, work) ? DSGE_OK : dk_explain_rank(solver, qz.z, work, log);
}

dsge_status_t dk_solve_by_schur(dk_solver_t *solver, dsge_log_t *log)
{
    const dk_block_t *whole = &solver->plan.whole;
    if (is_singular(solver)) {
        return dk_explain_singular(solver, log);
    }
    double *work = solver->work;
    const dk_rows_t forwards = dk_rows_take_zero(&work, whole->forwards, whole->states);
    DK_TRY(find_guess(solver, forwards, work, log));

    /* The Schur form's error is small beside the largest element. Newton's method makes it small
     * beside each, whatever the units of variables that depend on one another only one way. */
    dk_drop_rounding(forwards);
    const dk_rows_t x = dk_rows_take_zero(&work, whole->expectations, whole->states);
    for (size_t i = 0; i < whole->parts.count; i++) {
        const dk_link_t part = whole->parts.at[i];
        dk_row_add(x.columns, solver->scaling.values[part.term],
                   dk_row(forwards, solver->plan.forward_at[part.member]),
                   dk_row(x, part.expectation));
    }
    const double limit = LARGEST_STEP * (1 + dk_rows_tidy(x));
    for (int refinements = 0;; refinements++) {
        double *rest = work;
        const dk_block_rule_t rule = dk_block_solve(solver, whole, x, true, &rest);
        if (rule.smallest_pivot == 0) {
            return dk_explain_singular(solver, log);
        }
        if (refinements == REFINEMENTS || x.count == 0 || x.columns == 0 ||
            dk_block_refine(solver, whole, &rule, x, limit, rest) > limit) {
            dk_block_store(solver, whole, &rule);
            return DSGE_OK;
        }
    }
}
