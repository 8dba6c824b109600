/* estimation: the mode, the posterior, and what is computed from them. */
#include "run/state.h"

#include <math.h>

enum {
    USUAL_ITERATIONS = 20000,
    USUAL_CHAINS = 2,
    USUAL_SUB_DRAWS = 1200
};
#define USUAL_DROP 0.5
#define USUAL_BAND 0.9

static bool has_priors(const dsge_model_t *model)
{
    for (size_t i = 0; i < model->estimated_count; i++) {
        if (model->estimated[i].prior.shape != DK_PRIOR_NONE) {
            return true;
        }
    }
    return false;
}

static dsge_status_t make_objective(dk_runner_t *run)
{
    dk_run_step_t *step = &run->step;
    dsge_objective_free(step->objective);
    return dsge_objective_create(&step->objective, step->model, step->filter, step->options,
                                 run->log);
}

/* The priors' moments go first, so that they head the table by parameter. */
static dsge_status_t add_priors(dk_runner_t *run, dsge_result_t **result)
{
    const dsge_model_t *model = run->step.model;
    const dk_axis_t axis = dk_keyed("parameter", model->estimated_names, model->estimated_count);
    dsge_result_t *priors = NULL;
    dsge_status_t status = dsge_prior_summary(&priors, model, NULL, run->log);
    dsge_result_t *whole = dk_result_new();
    static const char *const leading[] = {"method", "complete"};
    for (size_t i = 0; i < DK_COUNT(leading); i++) {
        if (dsge_result_kind(*result, leading[i]) != DSGE_ENTRY_NONE) {
            dk_result_copy_entry(whole, leading[i], *result, leading[i]);
        }
    }
    double *means = dk_result_vector(whole, "prior_mean", axis);
    double *deviations = dk_result_vector(whole, "prior_sd", axis);
    for (size_t i = 0; i < axis.length && status == DSGE_OK && !dk_result_failed(whole); i++) {
        const dk_prior_spec_t *given = &model->estimated[i].prior;
        /* A uniform prior may be given by its ends alone. */
        const bool by_ends = given->shape == DK_PRIOR_UNIFORM && isfinite(given->p4 - given->p3);
        means[i] = by_ends ? (given->p3 + given->p4) / 2 : given->mean;
        deviations[i] = by_ends ? (given->p4 - given->p3) / sqrt(12) : given->sd;
    }
    if (status == DSGE_OK) {
        dk_run_copy_without(whole, *result, "method complete");
        dk_result_copy(dk_result_group(whole, "priors"), priors);
    }
    dsge_result_free(priors);
    dsge_result_free(*result);
    *result = NULL;
    return dk_result_finish(result, whole, status, run->log);
}

/* Makes a point one of those that `parameter_set` may name, and moves the model to it. */
static dsge_status_t adopt(dk_runner_t *run, const char *set, const dsge_result_t *result,
                           const char *entry)
{
    dk_result_copy_entry(run->estimates, set, result, entry);
    return dk_result_failed(run->estimates) ? DK_FAIL_MEMORY(run->log)
                                            : dk_run_apply_parameter_set(run, set);
}

static bool searches(const dk_runner_t *run)
{
    const char *optimiser = dk_run_option(run, "mode_compute");
    return optimiser == NULL || strcmp(optimiser, "0") != 0;
}

/* `*mode` is the caller's to free. */
static dsge_status_t find_mode(dk_runner_t *run, dsge_result_t **mode)
{
    const dk_run_step_t *step = &run->step;
    const bool is_bayesian = has_priors(step->model);
    double *hessian = NULL;
    bool moved_start = false;
    DK_TRY(dk_run_start_from_mode_file(run, &hessian));
    DK_TRY(dk_run_apply_params(run, &moved_start));
    DK_TRY(dk_run_set(run, "no_search", !searches(run)));
    DK_TRY(make_objective(run));
    DK_TRY((is_bayesian ? dsge_estimate_mode : dsge_estimate_ml)(mode, step->objective,
                                                                 step->options, run->log));
    if (hessian != NULL && !searches(run) && !moved_start) {
        DK_TRY(dk_run_adopt_hessian(run, *mode, hessian));
    }
    DK_TRY(is_bayesian ? add_priors(run, mode) : DSGE_OK);
    dsge_result_free(run->estimates);
    DK_TRY(dsge_result_create(&run->estimates, run->log));
    return adopt(run, is_bayesian ? "posterior_mode" : "mle_mode", *mode, "estimates");
}

/* The host has asked for a sampler, and the file gives it nothing to do. */
static void warn_of_idle_sampler(const dk_runner_t *run)
{
    if (dk_option_size(run->given, "draws", dk_option_is_set(run->given, "method")) > 0) {
        dk_warn(run->log, "%s: nothing is sampled, since %s", run->step.command->place,
                has_priors(run->step.model) ? "mh_replic is 0; the option draws takes its place"
                                            : "there are no priors");
    }
}

/* `*iterations` is 0 if there is to be no sampling. */
static dsge_status_t prepare_sampler(dk_runner_t *run, size_t *iterations)
{
    size_t chains = USUAL_CHAINS;
    double drop = USUAL_DROP;
    *iterations = USUAL_ITERATIONS;
    DK_TRY(dk_run_count(run, "mh_replic", dk_run_option(run, "mh_replic"), iterations));
    DK_TRY(dk_run_count(run, "mh_nblocks", dk_run_option(run, "mh_nblocks"), &chains));
    DK_TRY(dk_run_share(run, "mh_drop", dk_run_option(run, "mh_drop"), &drop));
    *iterations =
        has_priors(run->step.model) ? dk_option_size(run->given, "draws", *iterations) : 0;
    if (*iterations == 0) {
        warn_of_idle_sampler(run);
        return DSGE_OK;
    }
    DK_TRY(dk_run_set(run, "chains", (double)dk_option_size(run->given, "chains", chains)));
    DK_TRY(dk_run_offer(run, "hpd_level", dk_run_option(run, "mh_conf_sig")));
    DK_TRY(dk_run_offer(run, "method", "rwmh"));
    DK_TRY(dk_run_set(run, "from_current", true));
    DK_TRY(dk_run_set(run, "no_search", true));
    if (strcmp(dk_option_text(run->step.options, "method", ""), "rwmh") != 0) {
        return DSGE_OK;
    }
    const size_t dropped = (size_t)(drop * (double)*iterations);
    DK_TRY(dk_run_set(run, "warmup", (double)dropped));
    return dk_run_set(run, "draws", (double)(*iterations - dropped));
}

/* Leaves thinned draws in the step's table. `*posterior` is the caller's to free. */
static dsge_status_t sample(dk_runner_t *run, dsge_result_t **posterior)
{
    dk_run_step_t *step = &run->step;
    size_t iterations = 0;
    size_t points = USUAL_SUB_DRAWS;
    DK_TRY(prepare_sampler(run, &iterations));
    if (iterations == 0) {
        return DSGE_OK;
    }
    DK_TRY(dk_run_count(run, "posterior_max_subsample_draws",
                        dk_run_option(run, "posterior_max_subsample_draws"), &points));
    DK_TRY(dk_run_count(run, "sub_draws", dk_run_option(run, "sub_draws"), &points));
    DK_TRY(dk_run_set(run, "max_points", (double)points));
    DK_TRY(make_objective(run));
    DK_TRY(dsge_sample(posterior, step->objective, step->options, run->log));
    DK_TRY(add_priors(run, posterior));
    DK_TRY(adopt(run, "posterior_median", *posterior, "posterior_median"));
    DK_TRY(adopt(run, "posterior_mean", *posterior, "posterior_mean"));
    return dsge_posterior_points(&step->table, *posterior, step->options, run->log);
}

static bool has_draws(const dk_runner_t *run)
{
    return run->step.table != NULL;
}

static dsge_status_t add_bands(dk_runner_t *run, const char *name, const char *analysis)
{
    const dk_run_step_t *step = &run->step;
    dsge_result_t *part = NULL;
    DK_TRY(dsge_options_set_text(step->options, "analysis", analysis, run->log));
    return dk_run_keep(run, name, &part, "",
                       dsge_posterior_bands(&part, step->model, step->filter, step->table,
                                            step->options, run->log));
}

static dsge_status_t decompose_by_draws(dk_runner_t *run, const char *name)
{
    return add_bands(run, name, "variance_decomposition");
}

static dsge_status_t add_responses(dk_runner_t *run)
{
    bool wanted = false;
    DK_TRY(dk_run_prepare_responses(run, &wanted));
    if (!wanted) {
        return DSGE_OK;
    }
    return has_draws(run) ? add_bands(run, "responses", "irf")
                          : dk_run_analyze(run, "responses", dsge_irf);
}

static dsge_status_t add_moments(dk_runner_t *run)
{
    if (has_draws(run)) {
        dk_warn(run->log,
                "%s: moments_varendo gives the moments at the posterior mean; only the variance "
                "decomposition is taken over the draws",
                run->step.command->place);
    }
    DK_TRY(dk_run_moments(run));
    return dk_run_decompose_variance(run, has_draws(run) ? decompose_by_draws
                                                         : dk_run_decompose_at_point);
}

static dsge_status_t add_forecast(dk_runner_t *run, size_t periods)
{
    const dk_run_step_t *step = &run->step;
    dsge_result_t *part = NULL;
    DK_TRY(dk_run_set(run, "periods", (double)dk_option_size(run->given, "periods", periods)));
    if (!has_draws(run)) {
        DK_TRY(dk_run_set_band(run, "conf_sig", dk_run_option(run, "conf_sig"), USUAL_BAND));
        return dk_run_infer(run, "forecast", dsge_forecast);
    }
    return dk_run_keep(run, "forecast", &part, "",
                       dsge_forecast_draws(&part, step->filter, step->model, step->table,
                                           step->options, run->log));
}

static dsge_status_t use_estimates(dk_runner_t *run)
{
    const dsge_model_t *model = run->step.model;
    const bool smooths = dk_run_option(run, "smoother") != NULL || model->estimated_count == 0;
    const bool filters = dk_run_option(run, "filtered_vars") != NULL;
    const bool responds = dk_run_option(run, "bayesian_irf") != NULL;
    const bool has_moments = dk_run_option(run, "moments_varendo") != NULL;
    size_t horizon = 0;
    DK_TRY(dk_run_count(run, "forecast", dk_run_option(run, "forecast"), &horizon));
    if (!smooths && !filters && !responds && !has_moments && horizon == 0) {
        return DSGE_OK;
    }
    if (dk_run_own_option(run, "consider_only_observed") != NULL) {
        DK_TRY(
            dk_run_offer_names(run, "variables", model->observable_names, model->observable_count));
    }
    DK_TRY(dk_run_set_band(run, "mh_conf_sig", dk_run_option(run, "mh_conf_sig"), USUAL_BAND));
    DK_TRY(dk_run_solve(run));
    if (smooths) {
        DK_TRY(has_draws(run) ? add_bands(run, "smoother", "smooth")
                              : dk_run_smooth(run, "smoother"));
    }
    DK_TRY(filters ? dk_run_infer(run, "filter", dsge_filter_run) : DSGE_OK);
    DK_TRY(responds ? add_responses(run) : DSGE_OK);
    DK_TRY(has_moments ? add_moments(run) : DSGE_OK);
    return horizon > 0 ? add_forecast(run, horizon) : DSGE_OK;
}

static void drop_table(dk_runner_t *run)
{
    dsge_data_free(run->step.table);
    run->step.table = NULL;
}

dsge_status_t dk_run_estimation(dk_runner_t *run)
{
    dsge_result_t *part = NULL;
    DK_TRY(dk_run_filter_data(run));
    if (run->step.model->estimated_count > 0) {
        DK_TRY(dk_run_keep(run, "mode", &part, searches(run) ? "" : "converged",
                           find_mode(run, &part)));
    }
    drop_table(run);
    DK_TRY(dk_run_keep(run, "posterior", &part, "", sample(run, &part)));
    DK_TRY(dk_reader_adopt_estimates(run->reader, run->step.model, run->log));
    return use_estimates(run);
}
