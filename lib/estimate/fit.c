#include "estimate/fit.h"

#include <dsgekit/estimate.h>
#include <math.h>
#include <string.h>

#include "estimate/report.h"

/* The search keeps this share of the way to the mean from an open end of a prior's support. */
#define OPEN_END_MARGIN 1e-8

/* A series' mean is out of place beyond this many of its standard deviations. */
#define MEAN_GAP 3.0

typedef struct fitting {
    dk_objectives_t workers;
    dk_criterion_t criterion;
    double *lower, *upper, *start, *spreads;
} fitting_t;

static dsge_status_t density_at(const fitting_t *fitting, size_t worker, const double *point,
                                dk_density_t *density, double *gradient, dsge_log_t *log)
{
    dsge_objective_t *objective = fitting->workers.items[worker];
    if (fitting->criterion == DK_POSTERIOR) {
        return dk_objective_posterior(objective, point, density, gradient, log);
    }
    density->logprior = 0;
    return dk_objective_loglik(objective, point, &density->loglik, gradient, log);
}

static dsge_status_t evaluate(void *context, size_t worker, const double *point, double *value,
                              double *gradient, dsge_log_t *log)
{
    dk_density_t density;
    const dsge_status_t status = density_at(context, worker, point, &density, gradient, log);
    *value = density.loglik + density.logprior;
    return status;
}

static void draw_from_prior(const void *context, dk_random_t *random, double *point)
{
    const dsge_objective_t *objective = ((const fitting_t *)context)->workers.items[0];
    dk_priors_draw(objective->priors, objective->dimension, random, point);
}

static double closed_end(const dk_prior_t *prior, double end, double other_end)
{
    if (isinf(end) || !dk_prior_is_open_at(prior, end)) {
        return end;
    }
    const double reach = fmin(fabs(prior->distribution.mean - end), fabs(other_end - end));
    return nextafter(end + copysign(OPEN_END_MARGIN * reach, other_end - end), other_end);
}

static dsge_status_t prepare(fitting_t *fitting, dk_pool_t *pool, const dsge_objective_t *objective,
                             const dsge_options_t *options, dsge_log_t *log)
{
    const dsge_model_t *model = objective->model;
    const size_t n = objective->dimension;
    fitting->lower = dk_pool_copy(pool, objective->lower, n, sizeof(double));
    fitting->upper = dk_pool_copy(pool, objective->upper, n, sizeof(double));
    fitting->start = DK_NEW(pool, double, n);
    fitting->spreads = DK_NEW(pool, double, n);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    const bool from_current = dk_option_flag(options, "from_current", false);
    for (size_t i = 0; i < n; i++) {
        const dk_estimated_t *entry = &model->estimated[i];
        double x = from_current ? dk_model_get(model, entry->parameter) : entry->initial;
        if (fitting->criterion == DK_POSTERIOR) {
            const dk_prior_t *prior = &objective->priors[i];
            fitting->lower[i] = closed_end(prior, prior->lower, prior->upper);
            fitting->upper[i] = closed_end(prior, prior->upper, prior->lower);
            fitting->spreads[i] = dk_prior_spread(prior);
            if (x > prior->lower && x < prior->upper) {
                x = fmin(fmax(x, fitting->lower[i]), fitting->upper[i]);
            } else if (isfinite(x) && dk_prior_is_open_at(prior, x)) {
                return DK_FAIL(log, DSGE_ERROR_MODEL,
                               DK_ENTRY_FORMAT "%s starts at %g, where its prior has no density",
                               DK_ENTRY_PLACE(entry), entry->name, x);
            }
        }
        fitting->start[i] = x;
    }
    return dk_objectives_create(&fitting->workers, objective, dk_search_workers(options), log);
}

/* Data in the wrong units or with a trend push persistence to its bound, which is all that the
 * user would otherwise see. */
static dsge_status_t check_means(const dsge_objective_t *objective, dk_pool_t *pool,
                                 dsge_log_t *log)
{
    const dsge_filter_t *filter = objective->filter;
    const size_t p = filter->series;
    double *intercept = DK_NEW(pool, double, p);
    struct gap {
        double count, mean, squares;
    } *gaps = DK_NEW(pool, struct gap, p);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t t = 0; t < filter->periods && !objective->solution->has_unit_root; t++) {
        dk_filter_intercept(filter, objective->solution, t, intercept);
        for (size_t i = 0; i < p; i++) {
            const double surprise = filter->observations[i + t * p] - intercept[i] - gaps[i].mean;
            if (!isnan(surprise)) {
                gaps[i].count++;
                gaps[i].mean += surprise / gaps[i].count;
                gaps[i].squares += surprise * surprise * (1 - 1 / gaps[i].count);
            }
        }
    }
    for (size_t i = 0; i < p; i++) {
        const double sd = sqrt(gaps[i].squares / gaps[i].count);
        if (gaps[i].count >= 8 && fabs(gaps[i].mean) > MEAN_GAP * sd) {
            dk_warn(log,
                    "the mean of the series %s is %.4g %s the model's, against a standard "
                    "deviation of %.3g: check its units, and whether it needs a constant, a trend "
                    "or prefilter",
                    objective->model->observable_names[i], fabs(gaps[i].mean),
                    gaps[i].mean > 0 ? "above" : "below", sd);
        }
    }
    return DSGE_OK;
}

static dsge_status_t search(dk_fit_t *out, dk_pool_t *pool, fitting_t *fitting,
                            const dsge_options_t *options, dsge_log_t *log)
{
    const dsge_objective_t *objective = fitting->workers.items[0];
    const dk_problem_t problem = {
        .dimension = objective->dimension,
        .names = objective->model->estimated_names,
        .lower = fitting->lower,
        .upper = fitting->upper,
        .evaluate = evaluate,
        .has_gradient = true,
        .draw = objective->priors != NULL ? draw_from_prior : NULL,
        .context = fitting,
        .workers = fitting->workers.count,
    };
    DK_TRY(dk_maximize(&out->optimum, pool, &problem, fitting->start, options, log));
    const double *point = out->optimum.best.point;
    DK_TRY(density_at(fitting, 0, point, &out->density, NULL, log));
    DK_TRY(check_means(objective, pool, log));
    DK_TRY(dk_curvature_at(&out->curvature, pool, &problem, point, fitting->spreads, options, log));
    if (dk_option_flag(options, "no_search", false) && out->curvature.remaining_gain > 0.1) {
        dk_warn(log, "the given values are not a maximum: a search would gain about %.2g",
                out->curvature.remaining_gain);
    }
    return DSGE_OK;
}

/* Those that enter the likelihood. */
static size_t count_observations(const dsge_filter_t *filter)
{
    size_t count = 0;
    for (size_t k = filter->presample * filter->series; k < filter->periods * filter->series; k++) {
        count += !isnan(filter->observations[k]);
    }
    return count;
}

dsge_status_t dk_fit(dk_fit_t *out, dk_pool_t *pool, const dsge_objective_t *objective,
                     dk_criterion_t criterion, const dsge_options_t *options, dsge_log_t *log)
{
    DK_TRY(criterion == DK_POSTERIOR ? dk_objective_require_priors(objective, log)
                                     : dk_objective_require_parameters(objective, log));
    if (criterion == DK_LIKELIHOOD && count_observations(objective->filter) == 0) {
        return DK_FAIL(log, DSGE_ERROR_DATA, "the sample has no observations");
    }
    dk_objective_warn_if_empty(objective, log);
    fitting_t fitting = {.criterion = criterion};
    dsge_status_t status = prepare(&fitting, pool, objective, options, log);
    if (status == DSGE_OK) {
        status = search(out, pool, &fitting, options, log);
    }
    dk_objectives_free(&fitting.workers);
    return status;
}

static void report_matrix(dsge_result_t *result, const char *name, dk_axis_t axis,
                          const double *matrix)
{
    double *values = dk_result_matrix(result, name, axis, axis);
    if (values != NULL) {
        memcpy(values, matrix, axis.length * axis.length * sizeof *values);
    }
}

static void report_fit(dsge_result_t *result, const dk_fit_t *fit,
                       const dsge_objective_t *objective, dk_criterion_t criterion)
{
    static const char *const methods[] = {"laplace"};
    const dk_axis_t parameters = dk_estimated_axis(objective->model);
    const dk_curvature_t *curvature = &fit->curvature;
    const dsge_filter_t *filter = objective->filter;
    dk_result_text(result, "method", criterion == DK_POSTERIOR ? "mode" : "ml");
    dk_report_estimates(result, parameters, fit->optimum.best.point, curvature->covariance,
                        curvature->at_bound);
    dk_result_scalar(result, "loglik", fit->density.loglik);
    if (criterion == DK_POSTERIOR) {
        dk_result_scalar(result, "logprior", fit->density.logprior);
        dk_result_scalar(result, "logposterior", fit->optimum.best.value);
        double *marginal =
            dk_result_vector(result, "log_marginal_density", dk_keyed("method", methods, 1));
        if (marginal != NULL) {
            *marginal = fit->optimum.best.value + curvature->log_volume;
        }
        report_matrix(result, "proposal_covariance", parameters, curvature->proposal);
    }
    report_matrix(result, "hessian", parameters, curvature->hessian);
    dk_result_scalar(result, "periods", (double)filter->periods - (double)filter->presample);
    dk_result_scalar(result, "observations", (double)count_observations(filter));
    dk_report_search(result, parameters, &fit->optimum);
}

static dsge_status_t estimate(dsge_result_t **out, const dsge_objective_t *objective,
                              dk_criterion_t criterion, const dsge_options_t *options,
                              dsge_log_t *log)
{
    dk_pool_t pool = {0};
    dk_fit_t fit;
    dsge_result_t *result = NULL;
    const dsge_status_t status = dk_fit(&fit, &pool, objective, criterion, options, log);
    if (status == DSGE_OK) {
        result = dk_result_new();
        report_fit(result, &fit, objective, criterion);
    }
    dk_pool_free(&pool);
    return dk_result_finish(out, result, status, log);
}

dsge_status_t dsge_estimate_ml(dsge_result_t **out, const dsge_objective_t *objective,
                               const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, objective);
    return estimate(out, objective, DK_LIKELIHOOD, options, log);
}

dsge_status_t dsge_estimate_mode(dsge_result_t **out, const dsge_objective_t *objective,
                                 const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, objective);
    return estimate(out, objective, DK_POSTERIOR, options, log);
}
