#include "estimate/spectrum.h"

#include <math.h>
#include <string.h>

#include "base/statistics.h"
#include "linalg/dense.h"

/* The means matter by period only through a linear trend, so a few hundred tell all. */
enum {
    FEWEST_PERIODS = 40,
    MOST_PERIODS = 400
};

dk_spectrum_t dk_spectrum_new(dk_pool_t *pool, const dsge_filter_t *filter,
                              const dsge_solution_t *solution)
{
    const size_t states = 2 * solution->structure->state_count;
    const size_t shocks = 2 * solution->structure->shocks;
    const size_t order = 2 * filter->series;
    const size_t periods =
        (size_t)fmin(fmax((double)filter->periods, FEWEST_PERIODS), MOST_PERIODS);
    return (dk_spectrum_t){
        .order = order,
        .periods = periods,
        .size = DK_FREQUENCIES * order * order + filter->series * periods,
        .pencil = dk_pool_matrix(pool, states, states),
        .response = dk_pool_matrix(pool, states, shocks),
        .loading = dk_pool_matrix(pool, order, states),
        .transfer = dk_pool_matrix(pool, order, shocks),
        .weighted = dk_pool_matrix(pool, order, shocks),
        .pivots = DK_NEW(pool, int, states),
    };
}

/* Writes (real + i imaginary) times the chosen rows of one of the solution's matrices. */
static void embed(double *to, const double *matrix, size_t height, const size_t *rows, size_t m,
                  size_t n, double real, double imaginary)
{
    for (size_t j = 0; j < n; j++) {
        double *left = &to[j * 2 * m];
        double *right = &to[(j + n) * 2 * m];
        for (size_t i = 0; i < m; i++) {
            const double x = matrix[rows[i] + j * height];
            left[i] = right[i + m] = real * x;
            left[i + m] = imaginary * x;
            right[i] = -imaginary * x;
        }
    }
}

/* With z = exp(-i frequency), the observables answer the shocks by
 * impact + z transition (I - z transition[states])^-1 impact[states]. */
static bool find_transfer(const dk_spectrum_t *spectrum, const dsge_solution_t *solution,
                          double frequency)
{
    const dk_structure_t *structure = solution->structure;
    const size_t *observed = solution->model->observables;
    const size_t height = structure->variables;
    const size_t m = structure->state_count;
    const size_t k = structure->shocks;
    const size_t p = spectrum->order / 2;
    embed(spectrum->transfer, solution->impact, height, observed, p, k, 1, 0);
    if (m == 0 || k == 0) {
        return true;
    }
    const double real = cos(frequency);
    const double imaginary = -sin(frequency);
    embed(spectrum->loading, solution->transition, height, observed, p, m, real, imaginary);
    embed(spectrum->response, solution->impact, height, structure->states, m, k, 1, 0);
    embed(spectrum->pencil, solution->transition, height, structure->states, m, m, -real,
          -imaginary);
    for (size_t i = 0; i < 2 * m; i++) {
        spectrum->pencil[i + i * 2 * m] += 1;
    }
    if (!dk_lu_factor(2 * m, spectrum->pencil, 2 * m, spectrum->pivots)) {
        return false;
    }
    dk_lu_solve(DK_AS_IS, 2 * m, 2 * k, spectrum->pencil, 2 * m, spectrum->pivots,
                spectrum->response, 2 * m);
    dk_gemm(DK_AS_IS, DK_AS_IS, 2 * p, 2 * k, 2 * m, 1, spectrum->loading, 2 * p,
            spectrum->response, 2 * m, 1, spectrum->transfer, 2 * p);
    return true;
}

/* transfer * shock covariance * transfer' + noise covariance. */
static void find_density(const dk_spectrum_t *spectrum, const dsge_solution_t *solution,
                         double *density)
{
    const size_t order = spectrum->order;
    const size_t p = order / 2;
    const size_t k = solution->structure->shocks;
    memset(density, 0, order * order * sizeof *density);
    for (size_t half = 0; half < 2; half++) {
        dk_copy(p, p, solution->system.noise_covariance, p, &density[half * p * (order + 1)],
                order);
        dk_gemm(DK_AS_IS, DK_AS_IS, order, k, k, 1, &spectrum->transfer[half * k * order], order,
                solution->system.shock_covariance, k, 0, &spectrum->weighted[half * k * order],
                order);
    }
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, order, order, 2 * k, 1, spectrum->weighted, order,
            spectrum->transfer, order, 1, density, order);
}

dsge_status_t dk_spectrum_of(const dk_spectrum_t *spectrum, const dsge_filter_t *filter,
                             const dsge_solution_t *solution, double *values, dsge_log_t *log)
{
    DK_TRY(dk_filter_require(filter, solution, log));
    const size_t block = spectrum->order * spectrum->order;
    for (size_t f = 0; f < DK_FREQUENCIES; f++) {
        const double frequency = DK_PI * ((double)f + 0.5) / DK_FREQUENCIES;
        if (!find_transfer(spectrum, solution, frequency)) {
            return DK_FAIL(log, DSGE_NONSTATIONARY, "the model has a unit root at frequency %g",
                           frequency);
        }
        find_density(spectrum, solution, &values[f * block]);
    }
    for (size_t t = 0; t < spectrum->periods; t++) {
        dk_filter_intercept(filter, solution, t,
                            &values[DK_FREQUENCIES * block + t * filter->series]);
    }
    if (!dk_all_finite(values, spectrum->size)) {
        return DK_FAIL(log, DSGE_NOT_FINITE, "the spectrum of the observables is not finite");
    }
    return DSGE_OK;
}
