#include "estimate/objective.h"

#include <math.h>
#include <stdlib.h>

#include "base/options.h"
#include "linalg/dense.h"

void dsge_objective_free(dsge_objective_t *objective)
{
    if (objective != NULL) {
        dsge_filter_free(objective->filter);
        dsge_solution_free(objective->solution);
        dsge_model_free(objective->trial);
        dsge_model_free(objective->model);
        dk_pool_free(&objective->pool);
        free(objective);
    }
}

/* The first estimated parameter that lacks a prior, or DK_NONE. */
static size_t first_without_prior(const dsge_model_t *model)
{
    for (size_t i = 0; i < model->estimated_count; i++) {
        if (model->estimated[i].prior.shape == DK_PRIOR_NONE) {
            return i;
        }
    }
    return DK_NONE;
}

static dsge_status_t set_up_parameters(dsge_objective_t *objective, dsge_log_t *log)
{
    const dsge_model_t *model = objective->model;
    const size_t n = objective->dimension = model->estimated_count;
    objective->lower = DK_NEW(&objective->pool, double, n);
    objective->upper = DK_NEW(&objective->pool, double, n);
    objective->prior_gradient = DK_NEW(&objective->pool, double, n);
    dk_prior_t *priors = DK_NEW(&objective->pool, dk_prior_t, n);
    if (objective->pool.failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t i = 0; i < n; i++) {
        dk_estimated_bounds(&model->estimated[i], &objective->lower[i], &objective->upper[i]);
        if (model->estimated[i].prior.shape != DK_PRIOR_NONE) {
            DK_TRY(dk_prior_init(&priors[i], &model->estimated[i], log));
            objective->lower[i] = priors[i].lower;
            objective->upper[i] = priors[i].upper;
        }
    }
    objective->priors = n > 0 && first_without_prior(model) == DK_NONE ? priors : NULL;
    return DSGE_OK;
}

static dsge_status_t set_up(dsge_objective_t *objective, const dsge_model_t *model,
                            const dsge_filter_t *filter, const dsge_options_t *options,
                            dsge_log_t *log)
{
    DK_TRY(dsge_model_clone(&objective->model, model, log));
    DK_TRY(dsge_model_clone(&objective->trial, model, log));
    DK_TRY(dsge_filter_clone(&objective->filter, filter, log));
    DK_TRY(dsge_solution_create(&objective->solution, objective->trial, options, log));
    return set_up_parameters(objective, log);
}

static dsge_status_t create(dsge_objective_t **out, const dsge_model_t *model,
                            const dsge_filter_t *filter, const dsge_options_t *options,
                            dsge_log_t *log)
{
    dsge_objective_t *objective = calloc(1, sizeof *objective);
    if (objective == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    const dsge_status_t status = set_up(objective, model, filter, options, log);
    if (status != DSGE_OK) {
        dsge_objective_free(objective);
        return status;
    }
    *out = objective;
    return DSGE_OK;
}

dsge_status_t dsge_objective_create(dsge_objective_t **out, const dsge_model_t *model,
                                    const dsge_filter_t *filter, const dsge_options_t *options,
                                    dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    DK_REQUIRE(log, filter);
    if (filter->model->definition != model->definition) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "the filter was made for another model");
    }
    if (dk_option_flag(options, "loglinear", filter->loglinear) != filter->loglinear) {
        return DK_FAIL(log, DSGE_ERROR_OPTION,
                       "the option loglinear differs from the one that the filter was made with");
    }
    dk_model_warn_stale_estimated(model, log);
    dsge_options_t *settings = NULL;
    DK_TRY(dk_filter_solve_options(&settings, filter, options, log));
    const dsge_status_t status = create(out, model, filter, settings, log);
    dsge_options_free(settings);
    return status;
}

dsge_status_t dsge_objective_clone(dsge_objective_t **out, const dsge_objective_t *objective,
                                   dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, objective);
    return create(out, objective->model, objective->filter, objective->solution->options, log);
}

dsge_status_t dk_objectives_create(dk_objectives_t *out, const dsge_objective_t *objective,
                                   size_t count, dsge_log_t *log)
{
    *out = (dk_objectives_t){.items = calloc(count + 1, sizeof(dsge_objective_t *))};
    if (out->items == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    for (; out->count < count; out->count++) {
        DK_TRY(dsge_objective_clone(&out->items[out->count], objective, log));
    }
    return DSGE_OK;
}

void dk_objectives_free(dk_objectives_t *objectives)
{
    for (size_t i = 0; i < objectives->count; i++) {
        dsge_objective_free(objectives->items[i]);
    }
    free(objectives->items);
    *objectives = (dk_objectives_t){0};
}

dsge_status_t dk_objective_require_parameters(const dsge_objective_t *objective, dsge_log_t *log)
{
    return dk_require_estimated(objective->model, log);
}

dsge_status_t dk_objective_require_priors(const dsge_objective_t *objective, dsge_log_t *log)
{
    DK_TRY(dk_objective_require_parameters(objective, log));
    if (objective->priors == NULL) {
        const dk_estimated_t *entry =
            &objective->model->estimated[first_without_prior(objective->model)];
        return DK_FAIL(log, DSGE_ERROR_MODEL,
                       DK_ENTRY_FORMAT "%s has no prior, and every estimated parameter needs one",
                       DK_ENTRY_PLACE(entry), entry->name);
    }
    return DSGE_OK;
}

void dk_objective_warn_if_empty(const dsge_objective_t *objective, dsge_log_t *log)
{
    if (dsge_filter_periods(objective->filter) == 0) {
        dk_warn(log, "the sample is empty, so the posterior is the prior");
    }
}

dsge_status_t dk_objective_solve(dsge_objective_t *objective, const double *point, dsge_log_t *log)
{
    dsge_model_t *model = objective->trial;
    for (size_t i = 0; i < model->estimated_count; i++) {
        if (!isfinite(point[i])) {
            return DK_FAIL(log, DSGE_NOT_FINITE, "the value of %s is %g", model->estimated[i].name,
                           point[i]);
        }
    }
    DK_TRY(dsge_model_set_values(model, DSGE_ESTIMATED, point, model->estimated_count, log));
    return dsge_solve(objective->solution, model, log);
}

dsge_status_t dk_objective_filter(dsge_objective_t *objective, double *value, double *gradient,
                                  dsge_log_t *log)
{
    const size_t n = objective->dimension;
    if (gradient == NULL || n == 0) {
        DK_TRY(dsge_filter_loglik(objective->filter, objective->solution, value, log));
    } else {
        DK_TRY(
            dsge_filter_gradient(objective->filter, objective->solution, value, gradient, n, log));
    }
    if (!isfinite(*value) || (gradient != NULL && !dk_all_finite(gradient, n))) {
        return DK_FAIL(log, DSGE_NOT_FINITE, "the log-likelihood or its gradient is not finite");
    }
    return DSGE_OK;
}

static void clear_gradient(double *gradient, size_t count)
{
    for (size_t i = 0; gradient != NULL && i < count; i++) {
        gradient[i] = 0;
    }
}

dsge_status_t dk_objective_loglik(dsge_objective_t *objective, const double *point, double *value,
                                  double *gradient, dsge_log_t *log)
{
    dsge_status_t status = dk_objective_solve(objective, point, log);
    if (status == DSGE_OK) {
        status = dk_objective_filter(objective, value, gradient, log);
    }
    if (status != DSGE_OK) {
        *value = -INFINITY;
        clear_gradient(gradient, objective->dimension);
    }
    return status;
}

dsge_status_t dk_objective_posterior(dsge_objective_t *objective, const double *point,
                                     dk_density_t *density, double *gradient, dsge_log_t *log)
{
    const size_t n = objective->dimension;
    *density = (dk_density_t){-INFINITY, 0};
    for (size_t i = 0; i < n; i++) {
        density->logprior +=
            dk_prior_log_density(&objective->priors[i], point[i], &objective->prior_gradient[i]);
        if (!isfinite(density->logprior) || !isfinite(objective->prior_gradient[i])) {
            density->logprior = -INFINITY;
            clear_gradient(gradient, n);
            return DK_FAIL(log, DSGE_INFEASIBLE, "the prior density of %s is zero at %g",
                           objective->model->estimated[i].name, point[i]);
        }
    }
    DK_TRY(dk_objective_loglik(objective, point, &density->loglik, gradient, log));
    for (size_t i = 0; gradient != NULL && i < n; i++) {
        gradient[i] += objective->prior_gradient[i];
    }
    return DSGE_OK;
}

/* What the three public evaluations ask of their arguments. */
static dsge_status_t check_evaluation(const dsge_objective_t *objective, const double *point,
                                      size_t length, double *value, double *gradient,
                                      size_t gradient_length, const char *caller, dsge_log_t *log)
{
    if (objective == NULL || value == NULL || (point == NULL && length > 0)) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "%s: %s is null", caller,
                       objective == NULL ? "objective"
                       : value == NULL   ? "value"
                                         : "point");
    }
    const size_t n = objective->dimension;
    if (length != n || (gradient != NULL && gradient_length != n)) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "%s: %s has length %zu, but needs %zu", caller,
                       length != n ? "point" : "gradient", length != n ? length : gradient_length,
                       n);
    }
    for (size_t i = 0; i < n; i++) {
        if (isnan(point[i])) {
            *value = -INFINITY;
            clear_gradient(gradient, n);
            return DK_FAIL(log, DSGE_NOT_FINITE, "the value of %s is NaN",
                           objective->model->estimated[i].name);
        }
    }
    return DSGE_OK;
}

dsge_status_t dsge_objective_loglik(dsge_objective_t *objective, const double *point, size_t length,
                                    double *value, double *gradient, size_t gradient_length,
                                    dsge_log_t *log)
{
    DK_TRY(check_evaluation(objective, point, length, value, gradient, gradient_length, __func__,
                            log));
    return dk_objective_loglik(objective, point, value, gradient, log);
}

dsge_status_t dsge_objective_logprior(dsge_objective_t *objective, const double *point,
                                      size_t length, double *value, double *gradient,
                                      size_t gradient_length, dsge_log_t *log)
{
    DK_TRY(check_evaluation(objective, point, length, value, gradient, gradient_length, __func__,
                            log));
    DK_TRY(dk_objective_require_priors(objective, log));
    *value = dk_priors_log_density(objective->priors, length, point, gradient);
    if (isinf(*value)) {
        clear_gradient(gradient, length);
    }
    return DSGE_OK;
}

dsge_status_t dsge_objective_logposterior(dsge_objective_t *objective, const double *point,
                                          size_t length, double *value, double *gradient,
                                          size_t gradient_length, dsge_log_t *log)
{
    DK_TRY(check_evaluation(objective, point, length, value, gradient, gradient_length, __func__,
                            log));
    DK_TRY(dsge_objective_logprior(objective, point, length, value, gradient, length, log));
    if (isinf(*value)) {
        return DSGE_OK;
    }
    dk_density_t density;
    const dsge_status_t status = dk_objective_posterior(objective, point, &density, gradient, log);
    *value = density.loglik + density.logprior;
    return status;
}
