/* The likelihood and the prior at a table of points. */
#include <math.h>

#include "base/options.h"
#include "base/parallel.h"
#include "base/result.h"
#include "estimate/objective.h"

enum {
    /* Further points with no likelihood are only counted. */
    MAX_EXPLAINED = 10
};

typedef struct batch {
    dk_points_t points;
    dk_objectives_t workers;
    double **scratch; /* by worker: a point and a gradient */
    double *loglik, *logprior, *loglik_gradient, *logprior_gradient, *status;
} batch_t;

/* Stores one point's row of a (point, parameter) array that may not be wanted. */
static void store_gradient(double *table, size_t rows, size_t row, const double *gradient,
                           size_t count, bool exists)
{
    for (size_t i = 0; table != NULL && i < count; i++) {
        table[row + i * rows] = exists ? gradient[i] : NAN;
    }
}

static void warn_outside_prior(const dsge_objective_t *objective, size_t parameter, double value,
                               dsge_log_t *log)
{
    double slope = 0;
    if (isinf(dk_prior_log_density(&objective->priors[parameter], value, &slope))) {
        dk_warn(log, "the log prior is not finite: %s is %g, and its prior runs from %g to %g",
                objective->model->estimated[parameter].name, value, objective->lower[parameter],
                objective->upper[parameter]);
    }
}

static dsge_status_t evaluate_row(const batch_t *batch, size_t row, size_t worker, dsge_log_t *log)
{
    dsge_objective_t *objective = batch->workers.items[worker];
    const size_t n = objective->dimension;
    const size_t rows = batch->points.count;
    double *point = batch->scratch[worker];
    double *gradient = point + n;
    dsge_status_t status = dk_points_apply(&batch->points, row, objective->trial, log);
    if (batch->logprior != NULL) {
        for (size_t i = 0; i < n; i++) {
            point[i] = dk_model_get(objective->trial, objective->trial->estimated[i].parameter);
        }
        const double logprior =
            status == DSGE_OK ? dk_priors_log_density(objective->priors, n, point, gradient) : NAN;
        batch->logprior[row] = logprior;
        for (size_t i = 0; i < n && isinf(logprior); i++) {
            warn_outside_prior(objective, i, point[i], log);
        }
        store_gradient(batch->logprior_gradient, rows, row, gradient, n, isfinite(logprior));
    }
    if (status == DSGE_OK) {
        status = dsge_solve(objective->solution, objective->trial, log);
    }
    double loglik = NAN;
    if (status == DSGE_OK) {
        status = dk_objective_filter(objective, &loglik,
                                     batch->loglik_gradient != NULL ? gradient : NULL, log);
    }
    batch->loglik[row] = status == DSGE_OK ? loglik : NAN;
    batch->status[row] = status;
    store_gradient(batch->loglik_gradient, rows, row, gradient, n, status == DSGE_OK);
    return status;
}

static dsge_status_t evaluate_task(void *context, size_t row, size_t worker, dsge_log_t *log)
{
    const batch_t *batch = context;
    if (batch->points.count == 1) {
        return evaluate_row(batch, row, worker, log);
    }
    /* A point with no answer must not leave an error in the log of a call that succeeds. */
    const dsge_status_t status = evaluate_row(batch, row, worker, NULL);
    if (status == DSGE_OK || dsge_status_is_numerical(status)) {
        return DSGE_OK;
    }
    if (status == DSGE_ERROR_MEMORY) {
        return DK_FAIL_MEMORY(log);
    }
    (void)evaluate_row(batch, row, worker, log);
    dk_log_prefix(log, "point %zu: ", row + 1);
    return status;
}

/* Evaluates the failed points again for their messages, which so come in order. */
static dsge_status_t explain_failures(const batch_t *batch, dsge_log_t *log)
{
    dsge_log_t *reason = NULL;
    if (dsge_log_create(&reason) != DSGE_OK) {
        return DK_FAIL_MEMORY(log);
    }
    size_t failures = 0;
    for (size_t row = 0; row < batch->points.count; row++) {
        if (batch->status[row] != DSGE_OK && ++failures <= MAX_EXPLAINED) {
            (void)evaluate_row(batch, row, 0, reason);
            dk_warn(log, "point %zu has no likelihood: %s", row + 1, dsge_log_error(reason));
        }
    }
    if (failures > MAX_EXPLAINED) {
        dk_warn(log, "in all, %zu of the %zu points have no likelihood", failures,
                batch->points.count);
    }
    dsge_log_free(reason);
    return DSGE_OK;
}

static void add_entries(batch_t *batch, dsge_result_t *result, const dsge_objective_t *objective,
                        bool with_gradient)
{
    const dk_axis_t points = dk_sequence("point", NULL, batch->points.count);
    const dk_axis_t parameters = dk_estimated_axis(objective->model);
    batch->loglik = dk_result_vector(result, "loglik", points);
    if (objective->priors != NULL) {
        batch->logprior = dk_result_vector(result, "logprior", points);
    }
    if (with_gradient) {
        batch->loglik_gradient = dk_result_matrix(result, "loglik_gradient", points, parameters);
    }
    if (with_gradient && objective->priors != NULL) {
        batch->logprior_gradient =
            dk_result_matrix(result, "logprior_gradient", points, parameters);
    }
    batch->status = dk_result_vector(result, "status", points);
}

static dsge_status_t run(batch_t *batch, dk_pool_t *pool, dsge_result_t *result,
                         const dsge_objective_t *objective, const dsge_data_t *points,
                         const dsge_options_t *options, dsge_log_t *log)
{
    const bool with_gradient = dk_option_flag(options, "gradient", false);
    if (with_gradient) {
        DK_TRY(dk_objective_require_parameters(objective, log));
    }
    if (points != NULL) {
        DK_TRY(dk_points_bind(&batch->points, pool, objective->model, points, log));
    }
    const size_t count = batch->points.count;
    if (count == 0) {
        return DK_FAIL(log, DSGE_ERROR_DATA, "the table of points has no rows");
    }
    const size_t threads = dk_smaller(dk_option_threads(options), count);
    DK_TRY(dk_objectives_create(&batch->workers, objective, threads, log));
    batch->scratch = DK_NEW(pool, double *, threads);
    for (size_t i = 0; batch->scratch != NULL && i < threads; i++) {
        batch->scratch[i] = dk_pool_matrix(pool, objective->dimension, 2);
    }
    add_entries(batch, result, objective, with_gradient);
    if (pool->failed || dk_result_failed(result)) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(dk_parallel_for(count, threads, evaluate_task, batch, options, "likelihood", log));
    return explain_failures(batch, log);
}

dsge_status_t dsge_objective_batch(dsge_result_t **out, const dsge_objective_t *objective,
                                   const dsge_data_t *points, const dsge_options_t *options,
                                   dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, objective);
    dk_pool_t pool = {0};
    batch_t batch = {.points = {.count = 1}};
    dsge_result_t *result = dk_result_new();
    const dsge_status_t status = run(&batch, &pool, result, objective, points, options, log);
    dk_objectives_free(&batch.workers);
    dk_pool_free(&pool);
    return dk_result_finish(out, result, status, log);
}
