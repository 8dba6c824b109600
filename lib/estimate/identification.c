/* Whittle's information matrix: with S the spectrum and m the mean of the observables,
 * I(i, j) = mean over frequencies of tr(S^-1 S_i S^-1 S_j) / 2, plus m_i' S(0)^-1 m_j.
 * It is formed as J'J from whitened derivatives, so their errors enter its null space squared. */
#include <dsgekit/estimate.h>

#include <math.h>
#include <string.h>

#include "base/options.h"
#include "estimate/name_list.h"
#include "estimate/objective.h"
#include "estimate/spectrum.h"
#include "linalg/decompose.h"
#include "linalg/dense.h"

/* The relative change in the spectrum that a step aims at, and one that is only rounding. */
#define WANTED_CHANGE 1e-5
#define NO_CHANGE 1e-10

/* A parameter has a part in the null space if its squared loadings on it sum to more. */
#define LEAST_PART 1e-8

typedef struct survey {
    dk_pool_t pool;
    dsge_objective_t *objective;
    dk_spectrum_t spectrum;
    double *point;
    double *centre;   /* the spectrum at the point */
    double *factors;  /* the Cholesky factors of its matrices */
    double *other;    /* a second neighbour's */
    double *block;    /* workspace for one matrix */
    double *jacobian; /* spectrum.size x parameters */
} survey_t;

static dsge_status_t spectrum_at(const survey_t *survey, double *values, dsge_log_t *log)
{
    dsge_objective_t *objective = survey->objective;
    DK_TRY(dk_objective_solve(objective, survey->point, log));
    return dk_spectrum_of(&survey->spectrum, objective->filter, objective->solution, values, log);
}

static dsge_status_t factor_centre(const survey_t *survey, dsge_log_t *log)
{
    const size_t order = survey->spectrum.order;
    DK_TRY(spectrum_at(survey, survey->centre, log));
    memcpy(survey->factors, survey->centre, survey->spectrum.size * sizeof(double));
    for (size_t f = 0; f < DK_FREQUENCIES; f++) {
        const double *matrix = &survey->centre[f * order * order];
        double *factor = &survey->factors[f * order * order];
        bool regular = dk_cholesky(order, factor, order);
        for (size_t d = 0; regular && d < order * order; d += order + 1) {
            regular = factor[d] * factor[d] > 1e-12 * matrix[d];
        }
        if (!regular) {
            return DK_FAIL(log, DSGE_SINGULAR_FORECAST,
                           "the observables have a singular spectrum, and so no likelihood: the "
                           "model needs more shocks or measurement errors, or fewer observables");
        }
    }
    return DSGE_OK;
}

/* Turns a neighbour's spectrum into its difference from the centre's, in the centre's units. */
static void whiten(const survey_t *survey, double *values)
{
    const size_t order = survey->spectrum.order;
    const size_t p = order / 2;
    dk_axpy(survey->spectrum.size, -1, survey->centre, values);
    for (size_t f = 0; f < DK_FREQUENCIES; f++) {
        const double *factor = &survey->factors[f * order * order];
        double *change = &values[f * order * order];
        dk_lower_solve(DK_AS_IS, order, order, factor, order, change, order);
        dk_transpose(order, order, change, order, survey->block, order);
        dk_lower_solve(DK_AS_IS, order, order, factor, order, survey->block, order);
        dk_copy(order, order, survey->block, order, change, order);
    }
    /* The real part at the lowest frequency stands for the long-run covariance. */
    dk_lower_solve(DK_AS_IS, p, survey->spectrum.periods, survey->factors, order,
                   &values[DK_FREQUENCIES * order * order], p);
}

static bool change_at(const survey_t *survey, size_t i, double step, double *change)
{
    const double x = survey->point[i];
    survey->point[i] = x + step;
    const bool exists = spectrum_at(survey, change, NULL) == DSGE_OK;
    survey->point[i] = x;
    if (exists) {
        whiten(survey, change);
    }
    return exists;
}

/* A signed step that changes the spectrum by about WANTED_CHANGE, with that change left in
 * `change`; or 0 if there is no solution on either side. */
static double choose_step(const survey_t *survey, size_t i, double *change)
{
    const double size = fabs(survey->point[i]);
    double longest = 1e-3 * fmax(size, 1);
    double step = 1e-5 * (size > 0 ? size : 1);
    for (int attempts_left = 8; attempts_left-- > 0;) {
        step = (size + step) - size;
        const bool up = change_at(survey, i, step, change);
        if (!up && !change_at(survey, i, -step, change)) {
            longest = step /= 100;
            continue;
        }
        const double ratio = WANTED_CHANGE / dk_max_abs(change, survey->spectrum.size);
        const double better = fmin(step * fmin(fmax(ratio, 1e-3), 1e3), longest);
        if (attempts_left == 0 || (better < 10 * step && better > step / 10)) {
            return up ? step : -step;
        }
        step = better;
    }
    return 0;
}

/* Column i of J, by central differences or else to one side with the same order. */
static dsge_status_t differentiate(const survey_t *survey, size_t i, dsge_log_t *log)
{
    const dk_spectrum_t *spectrum = &survey->spectrum;
    double *column = &survey->jacobian[i * spectrum->size];
    const double step = choose_step(survey, i, column);
    const bool central = step != 0 && change_at(survey, i, -step, survey->other);
    if (!central && (step == 0 || !change_at(survey, i, 2 * step, survey->other))) {
        return DK_FAIL(log, DSGE_INFEASIBLE, "the model has no solution on either side of %s = %g",
                       survey->objective->model->estimated_names[i], survey->point[i]);
    }
    for (size_t k = 0; k < spectrum->size; k++) {
        column[k] = ((central ? 1 : 4) * column[k] - survey->other[k]) / 2;
    }
    const double per_step = dk_max_abs(column, spectrum->size) > NO_CHANGE ? 1 / step : 0;
    /* The real form of a complex matrix has twice its trace. */
    const size_t spectral = DK_FREQUENCIES * spectrum->order * spectrum->order;
    for (size_t k = 0; k < spectrum->size; k++) {
        column[k] *=
            per_step / sqrt(k < spectral ? 4.0 * DK_FREQUENCIES : (double)spectrum->periods);
    }
    return DSGE_OK;
}

/* Each direction in the parameters' own units, with its largest element 1. */
static void fill_null_space(double *null_space, const double *vectors, const double *units,
                            size_t n, size_t nullity)
{
    for (size_t d = 0; d < nullity; d++) {
        double *direction = &null_space[d * n];
        double largest = 0;
        for (size_t i = 0; i < n; i++) {
            const double loading = vectors[i + d * n];
            direction[i] = loading * loading > LEAST_PART / (double)n ? loading * units[i] : 0;
            largest = fabs(direction[i]) > fabs(largest) ? direction[i] : largest;
        }
        for (size_t i = 0; i < n; i++) {
            direction[i] = direction[i] != 0 ? direction[i] / largest : 0;
        }
    }
}

static void name_unidentified(double *identified, const double *vectors, dk_axis_t parameters,
                              size_t nullity, dsge_log_t *log)
{
    const size_t n = parameters.length;
    dk_name_list_t names = {0};
    for (size_t i = 0; i < n; i++) {
        double part = 0;
        for (size_t d = 0; d < nullity; d++) {
            part += vectors[i + d * n] * vectors[i + d * n];
        }
        identified[i] = part <= LEAST_PART;
        if (part > LEAST_PART) {
            dk_name_list_add(&names, parameters.labels[i]);
        }
    }
    if (nullity > 0) {
        dk_warn(log, "the information matrix has rank %zu of %zu; these are not identified: %s",
                n - nullity, n, names.text);
    }
}

static dsge_status_t report(survey_t *survey, dsge_result_t *result, double tolerance,
                            dsge_log_t *log)
{
    const dk_axis_t parameters = dk_estimated_axis(survey->objective->model);
    const size_t n = parameters.length;
    const size_t size = survey->spectrum.size;
    double *identified = dk_result_vector(result, "identified", parameters);
    double *information = dk_result_matrix(result, "information", parameters, parameters);
    double *values = dk_result_vector(result, "eigenvalues", dk_sequence("direction", NULL, n));
    double *vectors = dk_pool_matrix(&survey->pool, n, n);
    double *units = DK_NEW(&survey->pool, double, n);
    double *work = DK_NEW(&survey->pool, double, dk_decompose_work(n));
    if (survey->pool.failed || dk_result_failed(result)) {
        return DK_FAIL_MEMORY(log);
    }
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, n, n, size, 1, survey->jacobian, size, survey->jacobian, size,
            0, information, n);
    dk_symmetrize(n, information);
    for (size_t j = 0; j < n; j++) {
        units[j] = information[j + j * n] > 0 ? 1 / sqrt(information[j + j * n]) : 1;
        for (size_t i = 0; i <= j; i++) {
            vectors[i + j * n] = vectors[j + i * n] = information[i + j * n] * units[i] * units[j];
        }
    }
    DK_TRY(dk_symmetric_eigen(n, vectors, values, work, log));
    size_t nullity = 0;
    while (nullity < n && values[nullity] < tolerance) {
        nullity++;
    }
    dk_result_scalar(result, "rank", (double)(n - nullity));
    double *null_space =
        dk_result_matrix(result, "null_space", parameters, dk_sequence("direction", NULL, nullity));
    if (null_space != NULL) {
        fill_null_space(null_space, vectors, units, n, nullity);
    }
    name_unidentified(identified, vectors, parameters, nullity, log);
    return DSGE_OK;
}

static dsge_status_t run(survey_t *survey, dsge_result_t *result, const dsge_options_t *options,
                         dsge_log_t *log)
{
    const dsge_objective_t *objective = survey->objective;
    const size_t n = objective->dimension;
    dk_pool_t *pool = &survey->pool;
    survey->spectrum = dk_spectrum_new(pool, objective->filter, objective->solution);
    survey->point = DK_NEW(pool, double, n);
    survey->centre = DK_NEW(pool, double, survey->spectrum.size);
    survey->factors = DK_NEW(pool, double, survey->spectrum.size);
    survey->other = DK_NEW(pool, double, survey->spectrum.size);
    survey->block = dk_pool_matrix(pool, survey->spectrum.order, survey->spectrum.order);
    survey->jacobian = dk_pool_matrix(pool, survey->spectrum.size, n);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(dsge_model_get_values(objective->model, DSGE_ESTIMATED, survey->point, n, log));
    DK_TRY(factor_centre(survey, log));
    for (size_t i = 0; i < n; i++) {
        DK_TRY(dk_progress(options, "identification", (double)i, (double)n, log));
        DK_TRY(differentiate(survey, i, log));
    }
    return report(survey, result, dk_option_number(options, "rank_tolerance", 1e-11), log);
}

dsge_status_t dsge_identification(dsge_result_t **out, const dsge_objective_t *objective,
                                  const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, objective);
    DK_TRY(dk_objective_require_parameters(objective, log));
    survey_t survey = {0};
    DK_TRY(dsge_objective_clone(&survey.objective, objective, log));
    dsge_result_t *result = dk_result_new();
    const dsge_status_t status = run(&survey, result, options, log);
    dsge_objective_free(survey.objective);
    dk_pool_free(&survey.pool);
    return dk_result_finish(out, result, status, log);
}
