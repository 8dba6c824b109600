/* Minimum-distance estimation from a target's impulse responses. */
#include <dsgekit/matching.h>
#include <math.h>

#include "estimate/report.h"
#include "linalg/dense.h"
#include "matching/responder.h"
#include "matching/spread.h"

/* A followed path is too short if losing its last quarter moves the responses by this share. */
static const double truncation_share = 1e-3;

typedef struct matching {
    dk_pool_t pool;
    dk_target_t target;
    dk_objectives_t workers;
    dk_responder_t *responders;
} matching_t;

static double weighted_squares(const dk_target_t *target, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < target->size; i++) {
        const double difference = a[i] - (b == NULL ? 0 : b[i]);
        sum += target->weights[i] * difference * difference;
    }
    return sum;
}

static dsge_status_t evaluate(void *context, size_t worker, const double *point, double *value,
                              double *gradient, dsge_log_t *log)
{
    (void)gradient;
    const matching_t *job = context;
    dk_responder_t *responder = &job->responders[worker];
    *value = -INFINITY;
    DK_TRY(dk_objective_solve(job->workers.items[worker], point, log));
    DK_TRY(dk_respond(responder, job->target.horizon, log));
    *value = -weighted_squares(&job->target, responder->responses, job->target.responses) / 2;
    return isfinite(*value)
               ? DSGE_OK
               : DK_FAIL(log, DSGE_NOT_FINITE, "the distance between the responses overflows");
}

/* An objective over an empty sample serves to solve the model at each point. */
static dsge_status_t make_workers(matching_t *job, const dsge_model_t *model,
                                  const dsge_options_t *options, dsge_log_t *log)
{
    dsge_filter_t *filter = NULL;
    dsge_objective_t *objective = NULL;
    DK_TRY(dsge_filter_create(&filter, model, NULL, options, log));
    dsge_status_t status = dsge_objective_create(&objective, model, filter, options, log);
    if (status == DSGE_OK) {
        status = dk_objectives_create(&job->workers, objective, dk_search_workers(options), log);
    }
    dsge_objective_free(objective);
    dsge_filter_free(filter);
    DK_TRY(status);
    job->responders = DK_NEW(&job->pool, dk_responder_t, job->workers.count);
    for (size_t i = 0; !job->pool.failed && i < job->workers.count; i++) {
        job->responders[i] =
            dk_responder_new(&job->pool, &job->target, job->workers.items[i]->solution, 1);
    }
    return job->pool.failed ? DK_FAIL_MEMORY(log)
                            : dk_objective_require_parameters(job->workers.items[0], log);
}

static dsge_status_t report_responses(dsge_result_t *result, matching_t *job, const double *point,
                                      dsge_log_t *log)
{
    const dk_target_t *target = &job->target;
    double value = 0;
    double matched = 0;
    DK_TRY(evaluate(job, 0, point, &value, NULL, log));
    for (size_t i = 0; i < target->size; i++) {
        matched += target->weights[i] > 0;
    }
    dk_result_scalar(result, "distance", -2 * value / target->scale);
    dk_result_scalar(result, "matched", matched);
    const char *const names[] = {"irf", "target", "target_std"};
    const double *const arrays[] = {job->responders[0].responses, target->responses,
                                    target->deviations};
    for (size_t i = 0; i < DK_COUNT(names); i++) {
        double *values = dk_result_array(result, names[i], 3, target->axes);
        if (values == NULL) {
            return DK_FAIL_MEMORY(log);
        }
        dk_copy(target->size, 1, arrays[i], target->size, values, target->size);
    }
    const double *whole = dsge_result_values(result, "irf");
    DK_TRY(dk_respond(&job->responders[0], target->horizon - target->horizon / 4, log));
    const double share = sqrt(weighted_squares(target, job->responders[0].responses, whole) /
                              weighted_squares(target, whole, NULL));
    if (share > truncation_share) {
        dk_warn(
            log,
            "the path that '%s' follows ends after %zu periods, and its last quarter still moves "
            "the responses by %.2g%%; give the target more periods, and set matched_periods",
            target->followed.names[0], target->horizon, 100 * share);
    }
    return DSGE_OK;
}

static dsge_status_t match(dsge_result_t *result, matching_t *job, const dsge_options_t *options,
                           dsge_log_t *log)
{
    dsge_objective_t *objective = job->workers.items[0];
    const dsge_model_t *model = objective->model;
    const size_t n = objective->dimension;
    const dk_problem_t problem = {
        n,   model->estimated_names, objective->lower, objective->upper, evaluate, false, NULL,
        job, job->workers.count};
    double *start = DK_NEW(&job->pool, double, n);
    double *covariance = dk_pool_matrix(&job->pool, n, n);
    if (job->pool.failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t i = 0; i < n; i++) {
        const dk_estimated_t *entry = &model->estimated[i];
        start[i] = dk_option_flag(options, "from_current", false)
                       ? dk_model_get(model, entry->parameter)
                       : entry->initial;
    }
    dk_optimum_t optimum;
    dk_curvature_t curvature;
    DK_TRY(dk_maximize(&optimum, &job->pool, &problem, start, options, log));
    DK_TRY(
        dk_curvature_at(&curvature, &job->pool, &problem, optimum.best.point, NULL, options, log));
    if (job->target.samples > 2) {
        DK_TRY(dk_matching_covariance(covariance, &job->pool, objective, &job->target,
                                      optimum.best.point, &curvature, log));
    } else {
        dk_warn(log, "the target has no 'irf_draws' (a VAR gives them with keep_draws), so there "
                     "are no standard errors");
        dk_copy(1, n * n, &(double){NAN}, 0, covariance, 1);
    }
    const dk_axis_t parameters = dk_keyed("parameter", model->estimated_names, n);
    dk_result_text(result, "method", "matching");
    dk_report_estimates(result, parameters, optimum.best.point, covariance, curvature.at_bound);
    dk_report_search(result, parameters, &optimum);
    return report_responses(result, job, optimum.best.point, log);
}

dsge_status_t dsge_match_responses(dsge_result_t **out, const dsge_model_t *model,
                                   const dsge_result_t *target, const dsge_options_t *options,
                                   dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    DK_REQUIRE(log, target);
    matching_t job = {0};
    dsge_result_t *result = dk_result_new();
    dsge_status_t status = dk_target_read(&job.target, &job.pool, model, target, options, log);
    if (status == DSGE_OK) {
        status = make_workers(&job, model, options, log);
    }
    if (status == DSGE_OK) {
        status = match(result, &job, options, log);
    }
    dk_objectives_free(&job.workers);
    dk_pool_free(&job.pool);
    return dk_result_finish(out, result, status, log);
}
