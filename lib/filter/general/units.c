/* Curtis and Reid (1972): the logarithms of the equations' and the variables' factors minimise a
 * weighted sum of the squared logarithms of the scaled coefficients.
 *
 * A derivative that is zero in theory often comes out as 1e-16, and would drag the units far off.
 * So a coefficient that is small for both its equation and its variable gives way wherever others
 * tie the two together. Where it is the only tie, its weight makes no difference. */
#include "filter/general/units.h"

#include "linalg/dense.h"
#include <math.h>
#include <string.h>

enum {
    VECTORS = 4,
    SWEEPS = 4 /* conjugate gradients need one in exact arithmetic */
};

#define SMALL_COEFFICIENT 1e-5
#define SMALL_WEIGHT 1e-3

/* A still smaller coefficient is rounding error, unless its term matters as the shocks move it. */
#define ROUNDED_COEFFICIENT 1e-13
#define TERM_THAT_MATTERS 1e-8

/* The units only set thresholds, so a few digits do. */
#define SQUARED_RESIDUAL 1e-10
#define LARGEST_LOG_UNIT 300.0

size_t dk_units_work(const dk_structure_t *structure)
{
    return 2 * structure->variables * VECTORS + structure->entry_count;
}

/* How far one impulse, in which all shocks take part, moves each variable. */
static void find_movements(const dsge_solution_t *solution, double *movements, double *work)
{
    const dk_structure_t *structure = solution->structure;
    const size_t m = structure->variables;
    double *states = work + m;
    memset(work, 0, m * sizeof *work);
    memset(movements, 0, m * sizeof *movements);
    for (size_t j = 0; j < structure->shocks; j++) {
        /* The shares are unequal, so that the effects do not cancel. */
        const double variance = solution->system.shock_covariance[j + j * structure->shocks];
        dk_axpy(m, sqrt(variance * (1 + 1 / (double)(j + 2))), solution->impact + j * m, work);
    }
    for (size_t t = 0; t <= structure->state_count; t++) {
        for (size_t i = 0; i < m; i++) {
            movements[i] = fmax(movements[i], fabs(work[i]));
        }
        for (size_t i = 0; i < structure->state_count; i++) {
            states[i] = work[structure->states[i]];
        }
        dk_gemv(DK_AS_IS, m, structure->state_count, 1, solution->transition, m, states, 0, work);
    }
}

static double size_of(const dsge_solution_t *solution, size_t entry)
{
    const bool is_exogenous = solution->structure->entries[entry].timing == DK_EXOGENOUS;
    return is_exogenous ? 0 : fabs(solution->system.coefficients[entry]);
}

/* Each coefficient against the largest of its equation or of its variable, whichever is smaller.
 * Returns whether any might be rounding error. */
static bool find_shares(const dsge_solution_t *solution, double *shares, double *work)
{
    const dk_structure_t *structure = solution->structure;
    double *of_variable = work;
    double *of_equation = work + structure->variables;
    bool is_doubtful = false;
    memset(work, 0, 2 * structure->variables * sizeof *work);
    for (size_t i = 0; i < structure->entry_count; i++) {
        const dk_entry_t entry = structure->entries[i];
        shares[i] = size_of(solution, i);
        if (shares[i] > 0) {
            of_variable[entry.column] = fmax(of_variable[entry.column], shares[i]);
            of_equation[entry.equation] = fmax(of_equation[entry.equation], shares[i]);
        }
    }
    for (size_t i = 0; i < structure->entry_count; i++) {
        const dk_entry_t entry = structure->entries[i];
        if (shares[i] > 0) {
            shares[i] /= fmin(of_variable[entry.column], of_equation[entry.equation]);
            is_doubtful = is_doubtful || shares[i] < ROUNDED_COEFFICIENT;
        }
    }
    return is_doubtful;
}

static void drop_rounding_errors(const dsge_solution_t *solution, double *shares, double *work)
{
    const dk_structure_t *structure = solution->structure;
    double *movements = work;
    double *largest_terms = work + structure->variables;
    find_movements(solution, movements, largest_terms);
    memset(largest_terms, 0, structure->variables * sizeof *largest_terms);
    for (size_t i = 0; i < structure->entry_count; i++) {
        const dk_entry_t entry = structure->entries[i];
        if (shares[i] > 0) {
            largest_terms[entry.equation] =
                fmax(largest_terms[entry.equation], size_of(solution, i) * movements[entry.column]);
        }
    }
    for (size_t i = 0; i < structure->entry_count; i++) {
        const dk_entry_t entry = structure->entries[i];
        if (shares[i] > 0 && shares[i] < ROUNDED_COEFFICIENT &&
            !(size_of(solution, i) * movements[entry.column] >
              TERM_THAT_MATTERS * largest_terms[entry.equation])) {
            shares[i] = 0;
        }
    }
}

/* The normal equations' matrix times x or, for a NULL x, their right side. The variables come
 * first and the equations after them. */
static void normal_equations(const dsge_solution_t *solution, const double *shares, const double *x,
                             double *y)
{
    const dk_structure_t *structure = solution->structure;
    memset(y, 0, 2 * structure->variables * sizeof *y);
    for (size_t i = 0; i < structure->entry_count; i++) {
        if (shares[i] > 0) {
            const size_t variable = structure->entries[i].column;
            const size_t equation = structure->variables + structure->entries[i].equation;
            const double weight = shares[i] < SMALL_COEFFICIENT ? SMALL_WEIGHT : 1;
            const double term = x == NULL ? -log(size_of(solution, i)) : x[variable] + x[equation];
            y[variable] += weight * term;
            y[equation] += weight * term;
        }
    }
}

void dk_natural_units(const dsge_solution_t *solution, double *units, double *work)
{
    const size_t n = 2 * solution->structure->variables;
    double *logs = work;
    double *residual = work + n;
    double *direction = work + 2 * n;
    double *image = work + 3 * n;
    double *shares = work + VECTORS * n;
    if (find_shares(solution, shares, work)) {
        drop_rounding_errors(solution, shares, work);
    }
    memset(logs, 0, n * sizeof *logs);
    normal_equations(solution, shares, NULL, residual);
    memcpy(direction, residual, n * sizeof *direction);
    double square = dk_dot(n, residual, residual);
    for (size_t step = 0; step < SWEEPS * n && square > SQUARED_RESIDUAL; step++) {
        normal_equations(solution, shares, direction, image);
        const double length = square / dk_dot(n, direction, image);
        dk_axpy(n, length, direction, logs);
        dk_axpy(n, -length, image, residual);
        const double previous = square;
        square = dk_dot(n, residual, residual);
        for (size_t i = 0; i < n; i++) {
            direction[i] = residual[i] + square / previous * direction[i];
        }
    }
    for (size_t i = 0; i < solution->structure->variables; i++) {
        units[i] = exp(fmax(-LARGEST_LOG_UNIT, fmin(logs[i], LARGEST_LOG_UNIT)));
    }
}
