/* What the `estimation` command says of the data and the likelihood. */
#include "read/state.h"

#include <string.h>
#include <sys/stat.h>

/* The share of each prior that Dynare may cut off with no visible effect on the posterior. */
#define NEGLIGIBLE_TAIL 1e-6

/* Those that pass on under their own names. */
static const char carried[] = "first_obs nobs presample lik_init prefilter loglinear logdata "
                              "qz_criterium xls_sheet ";

/* Those that steer the search, the sampler, the output or a tolerance, and leave the likelihood. */
static const char neutral[] =
    "aim_solver analytic_derivation analytic_derivation_mode ar bayesian_irf "
    "conditional_variance_decomposition conf_sig consider_all_endogenous "
    "consider_all_endogenous_and_auxiliary consider_only_observed contemporaneous_correlation "
    "cova_compute diffuse_kalman_tol dirname dr dr_cycle_reduction_tol "
    "dr_logarithmic_reduction_maxiter dr_logarithmic_reduction_tol fast_kalman_filter "
    "filter_covariance filter_decomposition filter_step_ahead filtered_vars forecast "
    "geweke_interval graph graph_format huge_number irf irf_plot_threshold irf_shocks kalman_algo "
    "kalman_tol keep_kalman_algo_if_singularity_is_detected lik_algo load_mh_file "
    "load_results_after_load_mh lyapunov lyapunov_doubling_tol lyapunov_fixed_point_tol "
    "mcmc_jumping_covariance mh_conf_sig mh_drop mh_init_scale mh_init_scale_factor "
    "mh_initialize_from_previous_mcmc mh_initialize_from_previous_mcmc_directory "
    "mh_initialize_from_previous_mcmc_prior mh_initialize_from_previous_mcmc_record mh_jscale "
    "mh_mode mh_nblocks mh_posterior_mode_estimation mh_recover mh_replic mh_tune_guess "
    "mh_tune_jscale mode_check mode_check_neighbourhood_size mode_check_number_of_points "
    "mode_check_symmetric_plots mode_compute mode_file moments_varendo additional_optimizer_steps "
    "no_init_estimation_check_first_obs no_posterior_kernel_density nodecomposition nodiagnostic "
    "nodisplay nograph noprint optim plot_priors posterior_graph posterior_max_subsample_draws "
    "posterior_nograph posterior_sampler_options posterior_sampling_method print "
    "qz_zero_threshold raftery_lewis_diagnostics raftery_lewis_qrs relative_irf "
    "rescale_prediction_error_covariance selected_variables_only silent_optimizer "
    "smoothed_state_uncertainty smoother smoother_redux solve_algo sub_draws sylvester "
    "sylvester_fixed_point_tol taper_steps tex use_penalized_objective_for_hessian "
    "use_univariate_filters_if_singularity_is_detected constant ";

const char *dk_reader_path(const dk_reader_t *reader, dk_pool_t *pool, const char *name,
                           const char *extensions)
{
    const char *model = reader->source.files[0].name;
    const int folder = name[0] == '/' ? 0 : (int)dk_folder_length(model);
    const bool has_extension = strchr(name + dk_folder_length(name), '.') != NULL;
    for (; !has_extension && *extensions != '\0'; extensions = strchr(extensions, ' ') + 1) {
        const char *path = dk_pool_format(pool, "%.*s%s%.*s", folder, model, name,
                                          (int)strcspn(extensions, " "), extensions);
        struct stat facts;
        if (path == NULL || stat(path, &facts) == 0) {
            return path;
        }
    }
    return dk_pool_format(pool, "%.*s%s", folder, model, name);
}

/* Whether the value is as good as what we do anyway. */
static bool is_our_way(const char *name, const char *value)
{
    double number = 0;
    return dk_parse_number(value, strlen(value), &number) &&
           ((strcmp(name, "order") == 0 && number == 1) ||
            (strcmp(name, "prior_trunc") == 0 && number <= NEGLIGIBLE_TAIL));
}

static dsge_status_t set_option(dk_reader_t *reader, const dk_setting_t *option,
                                dsge_options_t *options, dk_pool_t *pool)
{
    const char *name = dk_lower_case(reader, pool, option->name);
    const char *value = dk_pool_format(pool, "%.*s", DK_TEXT(reader, option->value));
    if (pool->failed) {
        return DK_FAIL_MEMORY(reader->log);
    }
    const bool is_diffuse = strcmp(name, "diffuse_filter") == 0;
    if (is_diffuse) {
        name = "lik_init";
        value = "3";
    } else if (strcmp(name, "datafile") == 0) {
        value = dk_reader_path(reader, pool, value, ".m .mat .xls .xlsx .csv ");
    } else if (dk_span_among_any_case(reader->source.text, option->name, neutral) ||
               is_our_way(name, value)) {
        return DSGE_OK;
    }
    dsge_status_t status = value == NULL ? DSGE_ERROR_MEMORY : DSGE_ERROR_OPTION;
    if (value != NULL && value[0] != '[' &&
        (is_diffuse || strcmp(name, "datafile") == 0 ||
         dk_span_among_any_case(reader->source.text, option->name, carried))) {
        status = dsge_options_set_text(options, name, value[0] == '\0' ? "true" : value, NULL);
    }
    if (status == DSGE_ERROR_OPTION) {
        const size_t at = option->name.length > 0 ? option->name.at : option->value.at;
        const size_t end = dk_span_end(option->value.length > 0 ? option->value : option->name);
        DK_WARN_AT(reader, at,
                   "the estimation option %s is not supported and is passed over, so the "
                   "results may differ from Dynare's",
                   dk_quote(reader, dk_span(at, end)).text);
    }
    return status == DSGE_ERROR_MEMORY ? DK_FAIL_MEMORY(reader->log) : DSGE_OK;
}

dsge_status_t dk_inherit_loglinear(dk_reader_t *reader, const dk_state_t *setup,
                                   dsge_options_t *options)
{
    if (!dk_has_option(reader, setup->first_estimation->options, "loglinear")) {
        DK_WARN_AT(reader, setup->first_estimation->span.at,
                   "as in Dynare, the option loglinear at %s stays in force for this estimation",
                   DK_PLACE(reader, setup->earlier_loglinear->span.at));
    }
    return dsge_options_set_text(options, "loglinear", "true", reader->log);
}

dsge_status_t dk_define_file_options(dk_reader_t *reader, const dk_statement_t *estimation,
                                     dsge_options_t *options)
{
    const bool is_diffuse = dk_has_option(reader, estimation->options, "diffuse_filter");
    DK_EACH_SETTING (option, reader, estimation->options) {
        if (is_diffuse && dk_word_is(reader, option->name, "lik_init")) {
            continue;
        }
        dk_pool_t pool = {0};
        const dsge_status_t status = set_option(reader, option, options, &pool);
        dk_pool_free(&pool);
        DK_TRY(status);
    }
    return DSGE_OK;
}
