/* Curtis and Reid (1972): the logarithms of the equations' and the variables' factors minimise the
 * sum of the squared logarithms of the scaled coefficients. */
#include "filter/general/units.h"

#include "linalg/dense.h"
#include <math.h>
#include <string.h>

enum {
    VECTORS = 4,
    SWEEPS = 4 /* conjugate gradients need one in exact arithmetic */
};

/* The units only set thresholds, so a few digits do. */
#define SQUARED_RESIDUAL 1e-8
#define LARGEST_LOG_UNIT 300.0

size_t dk_units_work(const dk_structure_t *structure)
{
    return 2 * structure->variables * VECTORS;
}

static bool counts(const dsge_solution_t *solution, size_t entry)
{
    return solution->structure->entries[entry].timing != DK_EXOGENOUS &&
           solution->system.coefficients[entry] != 0;
}

/* The normal equations' matrix times x or, for a NULL x, their right side. The variables come
 * first and the equations after them. */
static void normal_equations(const dsge_solution_t *solution, const double *x, double *y)
{
    const dk_structure_t *structure = solution->structure;
    memset(y, 0, 2 * structure->variables * sizeof *y);
    for (size_t i = 0; i < structure->entry_count; i++) {
        if (counts(solution, i)) {
            const size_t variable = structure->entries[i].column;
            const size_t equation = structure->variables + structure->entries[i].equation;
            const double term = x == NULL ? -log(fabs(solution->system.coefficients[i]))
                                          : x[variable] + x[equation];
            y[variable] += term;
            y[equation] += term;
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
    memset(logs, 0, n * sizeof *logs);
    normal_equations(solution, NULL, residual);
    memcpy(direction, residual, n * sizeof *direction);
    double square = dk_dot(n, residual, residual);
    for (size_t step = 0; step < SWEEPS * n && square > SQUARED_RESIDUAL; step++) {
        normal_equations(solution, direction, image);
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
