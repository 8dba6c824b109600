/* With covariance L L', the variance of g(estimates) is the sum over the columns of L of the
 * squared derivative of g along each. That needs no Jacobian, and gives every step its scale. */
#include <dsgekit/estimate.h>

#include <dsgekit/analysis.h>
#include <math.h>

#include "base/options.h"
#include "base/result.h"
#include "estimate/estimates.h"
#include "estimate/name_list.h"
#include "linalg/dense.h"

/* In standard errors. */
#define STEP 1e-4

typedef dsge_status_t (*analysis_fn)(dsge_result_t **out, const dsge_solution_t *solution,
                                     const dsge_options_t *options, dsge_log_t *log);

typedef struct delta {
    dk_pool_t pool;
    analysis_fn analysis;
    const dsge_options_t *options;
    dsge_model_t *model;
    dsge_solution_t *solution;
    dk_estimates_t estimates;
    double *factor, *point;
    dsge_result_t *centre;
    double **variances; /* by entry of `centre`; NULL unless it is an array */
} delta_t;

/* The Cholesky factor of the covariance, in which a parameter with none counts as known. */
static dsge_status_t factor_covariance(delta_t *delta, const dsge_result_t *estimation,
                                       dsge_log_t *log)
{
    const size_t n = delta->estimates.count;
    const double *covariance = dsge_result_values(estimation, "covariance");
    if (dsge_result_size(estimation, "covariance") != n * n) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "the result has no covariance of its estimates");
    }
    delta->factor = dk_pool_matrix(&delta->pool, n, n);
    delta->point = DK_NEW(&delta->pool, double, n);
    if (delta->pool.failed) {
        return DK_FAIL_MEMORY(log);
    }
    dk_name_list_t held = {0};
    for (size_t j = 0; j < n; j++) {
        if (isnan(covariance[j + j * n])) {
            dk_name_list_add(&held, dsge_result_label(estimation, "estimates", 0, j));
            continue;
        }
        for (size_t i = 0; i < n; i++) {
            delta->factor[i + j * n] = isnan(covariance[i + i * n]) ? 0 : covariance[i + j * n];
        }
    }
    if (held.count == n) {
        return DK_FAIL(log, DSGE_INVALID_COVARIANCE, "none of the estimates has a standard error");
    }
    if (!dk_all_finite(delta->factor, n * n) || !dk_cholesky_semidefinite(n, delta->factor, n)) {
        return DK_FAIL(log, DSGE_INVALID_COVARIANCE,
                       "the covariance of the estimates is not positive semidefinite");
    }
    if (held.count > 0) {
        dk_warn(log, "the standard errors treat these as known, since they have none: %s",
                held.text);
    }
    return DSGE_OK;
}

/* The analysis at `distance` along a column of the factor. */
static dsge_status_t analyse(dsge_result_t **out, const delta_t *delta, size_t column,
                             double distance, dsge_log_t *log)
{
    const size_t n = delta->estimates.count;
    for (size_t i = 0; i < n; i++) {
        delta->point[i] = delta->estimates.values[i] + distance * delta->factor[i + column * n];
    }
    DK_TRY(dk_estimates_apply(&delta->estimates, delta->point, delta->model, log));
    DK_TRY(dsge_solve(delta->solution, delta->model, log));
    return delta->analysis(out, delta->solution, delta->options, log);
}

/* Adds the squares of the differences between two analyses, `distance` apart. */
static void add_squares(const delta_t *delta, const dsge_result_t *up, const dsge_result_t *down,
                        double distance)
{
    for (size_t e = 0; e < dsge_result_count(delta->centre); e++) {
        const char *name = dsge_result_name(delta->centre, e);
        const size_t size = dsge_result_size(delta->centre, name);
        const double *high = dsge_result_values(up, name);
        const double *low = dsge_result_values(down, name);
        const bool comparable =
            dsge_result_size(up, name) == size && dsge_result_size(down, name) == size;
        for (size_t k = 0; k < size; k++) {
            const double slope = comparable ? (high[k] - low[k]) / distance : NAN;
            delta->variances[e][k] += slope * slope;
        }
    }
}

/* Central if both sides have a solution, and otherwise to the side that has. */
static dsge_status_t add_direction(const delta_t *delta, size_t column, dsge_log_t *log)
{
    dsge_result_t *up = NULL;
    dsge_result_t *down = NULL;
    const dsge_status_t rising = analyse(&up, delta, column, STEP, NULL);
    dsge_status_t status = analyse(&down, delta, column, -STEP, up == NULL ? log : NULL);
    if (rising == DSGE_ERROR_MEMORY || status == DSGE_ERROR_MEMORY) {
        status = DK_FAIL_MEMORY(log);
    } else if (rising == DSGE_CANCELLED || status == DSGE_CANCELLED) {
        status = DK_FAIL(log, DSGE_CANCELLED, "cancelled");
    } else if (up == NULL && down == NULL) {
        dk_log_prefix(log, "beside the estimates: ");
    } else {
        add_squares(delta, up != NULL ? up : delta->centre, down != NULL ? down : delta->centre,
                    up != NULL && down != NULL ? 2 * STEP : STEP);
        status = DSGE_OK;
    }
    dsge_result_free(up);
    dsge_result_free(down);
    return status;
}

static dsge_status_t add_errors(delta_t *delta, dsge_result_t *result, dsge_log_t *log)
{
    const size_t n = delta->estimates.count;
    const size_t entries = dsge_result_count(delta->centre);
    dk_result_copy(result, delta->centre);
    dsge_result_t *errors = dk_result_group(result, "std_errors");
    delta->variances = DK_NEW(&delta->pool, double *, entries);
    for (size_t e = 0; delta->variances != NULL && e < entries; e++) {
        const char *name = dsge_result_name(delta->centre, e);
        if (dsge_result_kind(delta->centre, name) == DSGE_ENTRY_ARRAY) {
            dk_axis_t axes[DK_MAX_RANK];
            const size_t rank = dk_result_axes(delta->centre, name, axes);
            delta->variances[e] = dk_result_array(errors, name, rank, axes);
        }
    }
    if (delta->pool.failed || dk_result_failed(result)) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t column = 0; column < n; column++) {
        DK_TRY(dk_progress(delta->options, "delta method", (double)column, (double)n, log));
        if (delta->factor[column + column * n] > 0) {
            DK_TRY(add_direction(delta, column, log));
        }
    }
    for (size_t e = 0; e < entries; e++) {
        const char *name = dsge_result_name(delta->centre, e);
        const double *values = dsge_result_values(delta->centre, name);
        for (size_t k = 0; k < dsge_result_size(delta->centre, name); k++) {
            delta->variances[e][k] = isfinite(values[k]) ? sqrt(delta->variances[e][k]) : NAN;
        }
    }
    return DSGE_OK;
}

static dsge_status_t run(delta_t *delta, dsge_result_t *result, const dsge_model_t *model,
                         const dsge_result_t *estimation, dsge_log_t *log)
{
    static const char *const names[] = {"irf", "moments", "variance_decomposition"};
    const analysis_fn analyses[] = {dsge_irf, dsge_moments, dsge_variance_decomposition};
    size_t choice = 0;
    DK_TRY(dk_option_choice(delta->options, "analysis", names, DK_COUNT(names), &choice, log));
    delta->analysis = analyses[choice];
    DK_TRY(dk_estimates_bind(&delta->estimates, &delta->pool, model, estimation, log));
    DK_TRY(factor_covariance(delta, estimation, log));
    DK_TRY(dsge_model_clone(&delta->model, model, log));
    DK_TRY(dk_estimates_apply(&delta->estimates, delta->estimates.values, delta->model, log));
    DK_TRY(dsge_solution_create(&delta->solution, delta->model, delta->options, log));
    DK_TRY(analyse(&delta->centre, delta, 0, 0, log));
    return add_errors(delta, result, log);
}

dsge_status_t dsge_delta_method(dsge_result_t **out, const dsge_model_t *model,
                                const dsge_result_t *estimation, const dsge_options_t *options,
                                dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    DK_REQUIRE(log, estimation);
    delta_t delta = {.options = options};
    dsge_result_t *result = dk_result_new();
    const dsge_status_t status = run(&delta, result, model, estimation, log);
    dsge_result_free(delta.centre);
    dsge_solution_free(delta.solution);
    dsge_model_free(delta.model);
    dk_pool_free(&delta.pool);
    return dk_result_finish(out, result, status, log);
}
