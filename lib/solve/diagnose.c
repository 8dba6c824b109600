#include "solve/diagnose.h"

#include "linalg/decompose.h"
#include "linalg/dense.h"
#include "solve/roots.h"
#include "solve/schur.h"
#include <math.h>
#include <string.h>

enum {
    /* Roots shown on the side of the unit circle that has too many, and on the other. */
    SUSPECT_ROOTS = 4,
    OTHER_ROOTS = 1,
    NAMES_FOR_A_ROOT = 3,
    NAMES_FOR_A_NULL_SPACE = 12
};

/* Of the largest weight: below these a name is left out. */
#define MINOR_PART 0.15
#define ROUNDING_PART 1e-6

/* Inverse iteration is shifted this far from a root, relatively, to keep its matrix regular. */
#define SHIFT 1e-7

/* Smaller roots are zero but for rounding. */
#define ZERO_ROOT 1e-7

/* Smaller singular values of the states' part of the Schur vectors count as zero. */
#define RANK_GAP 1e-8

size_t dk_diagnose_work(const dk_solver_t *solver)
{
    const size_t n = solver->plan.whole.size;
    return 4 * n * n + 6 * n + dk_decompose_work(n);
}

typedef struct naming {
    const char *const *names;
    const size_t *index; /* of the name for each weight */
    const char *quote;
} naming_t;

static naming_t variables_of(const dk_solver_t *solver)
{
    return (naming_t){solver->structure->variable_names, solver->plan.variable_at, "'"};
}

static naming_t equations_of(const dk_solver_t *solver)
{
    return (naming_t){solver->structure->equation_labels, solver->plan.equation_at, ""};
}

/* Appends the names of the heaviest weights, which it spoils. Those of like weight keep the order
 * of the model. */
static void append_heaviest(naming_t naming, double *weights, size_t count, size_t most,
                            double least_part, dsge_log_t *log)
{
    const double least = least_part * dk_max_abs(weights, count);
    for (size_t shown = 0;; shown++) {
        const double heaviest = dk_max_abs(weights, count);
        if (!(heaviest > least)) {
            return;
        }
        if (shown == most) {
            dk_log_append(log, " and others");
            return;
        }
        size_t best = DK_NONE;
        for (size_t i = 0; i < count; i++) {
            if (weights[i] >= (1 - ROUNDING_PART) * heaviest &&
                (best == DK_NONE || naming.index[i] < naming.index[best])) {
                best = i;
            }
        }
        dk_log_append(log, "%s%s%s%s", shown == 0 ? "" : ", ", naming.quote,
                      naming.names[naming.index[best]], naming.quote);
        weights[best] = 0;
    }
}

/* The length of each row of the singular vectors with values up to `zero`, and of the last one.
 * Element i of vector k is vectors[i * down + k * across]. */
static void null_space_weights(size_t n, const double *values, double zero, const double *vectors,
                               size_t down, size_t across, double *weights)
{
    memset(weights, 0, n * sizeof *weights);
    for (size_t k = n; k-- > 0 && (k == n - 1 || values[k] <= zero);) {
        for (size_t i = 0; i < n; i++) {
            weights[i] = hypot(weights[i], vectors[i * down + k * across]);
        }
    }
}

dsge_status_t dk_explain_singular(const dk_solver_t *solver, dsge_log_t *log)
{
    if (log == NULL) {
        return DSGE_SINGULAR_PENCIL;
    }
    dk_log_error(log, "the model is singular: its equations do not determine all its variables");
    const size_t n = solver->plan.whole.size;
    double *a = memset(solver->work, 0, n * n * sizeof *a);
    double *u = a + n * n;
    double *vt = u + n * n;
    double *values = vt + n * n;
    double *weights = values + n;
    dk_add_characteristic(solver, (const double[]){1 / DK_TEST_POINT, 1, DK_TEST_POINT}, a, 1, n);
    if (dk_svd(n, n, a, values, u, vt, weights, NULL) == DSGE_OK) {
        dk_log_append(log, "\n  these equations are linearly dependent, or say nothing: ");
        null_space_weights(n, values, 1 / DK_SINGULAR_RESPONSE, u, 1, n, weights);
        append_heaviest(equations_of(solver), weights, n, NAMES_FOR_A_NULL_SPACE, ROUNDING_PART,
                        log);
        dk_log_append(log, "\n  these variables are left undetermined: ");
        null_space_weights(n, values, 1 / DK_SINGULAR_RESPONSE, vt, n, 1, weights);
        append_heaviest(variables_of(solver), weights, n, NAMES_FOR_A_NULL_SPACE, ROUNDING_PART,
                        log);
    }
    return DSGE_SINGULAR_PENCIL;
}

/* lag + current z + lead z^2 near a root. A complex matrix a + b i is written [a -b; b a]. */
static void write_near_root(const dk_solver_t *solver, dk_root_t root, size_t order, double *matrix)
{
    const size_t n = solver->plan.whole.size;
    const double x = root.real * (1 + SHIFT);
    const double y = root.imaginary;
    const double real[] = {1, x, x * x - y * y};
    memset(matrix, 0, order * order * sizeof *matrix);
    dk_add_characteristic(solver, real, matrix, 1, order);
    if (order > n) {
        dk_add_characteristic(solver, real, matrix + n + n * order, 1, order);
        dk_add_characteristic(solver, (const double[]){0, y, 2 * x * y}, matrix + n, 1, order);
        dk_add_characteristic(solver, (const double[]){0, -y, -2 * x * y}, matrix + n * order, 1,
                              order);
    }
}

/* The moduli of a null vector, on the right or on the left, by inverse iteration. */
static void null_vector(const dk_solver_t *solver, dk_transpose_t side, size_t order,
                        const double *lu, double *vector)
{
    const size_t n = solver->plan.whole.size;
    for (size_t i = 0; i < 2 * n; i++) {
        vector[i] = i < n ? solver->probe[i] : 0;
    }
    dk_lu_solve(side, order, 1, lu, order, solver->integers, vector, order);
    for (size_t i = 0; i < n; i++) {
        vector[i] = hypot(vector[i], vector[n + i]);
    }
}

/* A root loads on the leads and lags whose coefficients move it most. That is the product of a
 * coefficient with the root's left and right null vectors, which does not depend on units and
 * leaves out variables that merely follow. */
static void append_loadings(const dk_solver_t *solver, dk_root_t root, dsge_log_t *log)
{
    const dk_plan_t *plan = &solver->plan;
    const size_t n = plan->whole.size;
    const size_t order = root.imaginary == 0 ? n : 2 * n;
    double *left = solver->work;
    double *right = left + 2 * n;
    double *by_variable = memset(right + 2 * n, 0, 2 * n * sizeof *right);
    double *by_equation = by_variable + n;
    double *lu = by_equation + n;
    write_near_root(solver, root, order, lu);
    if (!dk_lu_factor(order, lu, order, solver->integers)) {
        return;
    }
    null_vector(solver, DK_TRANSPOSED, order, lu, left);
    null_vector(solver, DK_AS_IS, order, lu, right);
    for (size_t t = 0; t < plan->row_starts[n]; t++) {
        const dk_term_t *term = &plan->terms[t];
        if (term->timing == DK_LAG || term->timing == DK_LEAD) {
            const double power = term->timing == DK_LEAD ? root.modulus : 1 / root.modulus;
            const double part =
                fabs(solver->scaling.values[t]) * power * left[term->row] * right[term->position];
            by_variable[term->position] += part;
            by_equation[term->row] += part;
        }
    }
    if (dk_all_finite(by_variable, n) && dk_max_abs(by_variable, n) > 0) {
        dk_log_append(log, " loads on ");
        append_heaviest(variables_of(solver), by_variable, n, NAMES_FOR_A_ROOT, MINOR_PART, log);
        dk_log_append(log, " in ");
        append_heaviest(equations_of(solver), by_equation, n, NAMES_FOR_A_ROOT, MINOR_PART, log);
    }
}

/* Going outward from the criterium. A complex pair is shown once, and so are the roots at zero and
 * at infinity. */
static void append_roots(const dk_solver_t *solver, bool stable, size_t most, dsge_log_t *log)
{
    const dk_block_t whole = solver->plan.whole;
    const size_t stable_count = whole.states + whole.forwards - solver->unstable;
    const size_t count = stable ? stable_count : solver->unstable;
    for (size_t i = 0; i < count && most > 0; i++) {
        const dk_root_t root = solver->roots[stable ? stable_count - 1 - i : stable_count + i];
        if (root.imaginary < 0) {
            continue;
        }
        most--;
        if (root.modulus < ZERO_ROOT || isinf(root.modulus)) {
            dk_log_append(log, "\n  %zu %s at %s", count - i, count - i == 1 ? "root" : "roots",
                          stable ? "zero" : "infinity");
            return;
        }
        dk_log_append(log, "\n  the %s ", stable ? "stable" : "unstable");
        if (root.imaginary == 0) {
            dk_log_append(log, "root %.8g", root.real);
        } else {
            dk_log_append(log, "pair %.6g +- %.6gi of modulus %.8g", root.real, root.imaginary,
                          root.modulus);
        }
        append_loadings(solver, root, log);
    }
}

static void append_counts(const dk_solver_t *solver, dsge_log_t *log)
{
    const size_t forwards = solver->plan.whole.forwards;
    dk_log_append(log, "%zu unstable root%s for %zu forward-looking variable%s", solver->unstable,
                  solver->unstable == 1 ? "" : "s", forwards, forwards == 1 ? "" : "s");
}

static void append_nearest_roots(const dk_solver_t *solver, bool too_many_stable, dsge_log_t *log)
{
    dk_log_append(log, ". Nearest the unit circle:");
    append_roots(solver, too_many_stable, SUSPECT_ROOTS, log);
    append_roots(solver, !too_many_stable, OTHER_ROOTS, log);
}

dsge_status_t dk_explain_count(const dk_solver_t *solver, dsge_log_t *log)
{
    const bool indeterminate = solver->unstable < solver->plan.whole.forwards;
    if (log != NULL) {
        dk_log_error(log, "%s: the Blanchard-Kahn conditions fail, with ",
                     indeterminate ? "the model is indeterminate"
                                   : "the model has no stable solution");
        append_counts(solver, log);
        append_nearest_roots(solver, indeterminate, log);
    }
    return indeterminate ? DSGE_INDETERMINATE : DSGE_NO_STABLE_SOLUTION;
}

dsge_status_t dk_explain_rank(const dk_solver_t *solver, const double *z, double *work,
                              dsge_log_t *log)
{
    if (log == NULL) {
        return DSGE_RANK_FAILURE;
    }
    const dk_plan_t *plan = &solver->plan;
    const size_t n = plan->whole.size;
    const size_t states = plan->whole.states;
    dk_log_error(log, "the Blanchard-Kahn rank condition fails: the count fits, with ");
    append_counts(solver, log);
    double *u = work + states * states;
    double *values = u + states * states;
    double *by_state = values + states;
    double *by_position = by_state + states;
    dk_copy(states, states, z, states + plan->whole.forwards, work, states);
    if (dk_svd(states, states, work, values, u, NULL, by_position, NULL) == DSGE_OK) {
        null_space_weights(states, values, RANK_GAP, u, 1, states, by_state);
        for (size_t p = 0; p < n; p++) {
            by_position[p] = plan->state_at[p] == DK_NONE ? 0 : by_state[plan->state_at[p]];
        }
        dk_log_append(log, ", but no jump of a forward-looking variable can offset the explosive "
                           "path from the predetermined ");
        append_heaviest(variables_of(solver), by_position, n, NAMES_FOR_A_NULL_SPACE, MINOR_PART,
                        log);
    }
    append_nearest_roots(solver, false, log);
    return DSGE_RANK_FAILURE;
}
