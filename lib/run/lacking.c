/* Naming the options and commands that dsgekit does not have. */
#include "run/state.h"

/* These choose Dynare's algorithms, tolerances and pictures, or matter only above first order. */
static const char harmless[] =
    "aim_solver colormap diffuse_kalman_tol dr dr_cycle_reduction_tol dr_display_tol "
    "dr_logarithmic_reduction_maxiter dr_logarithmic_reduction_tol "
    "filtered_theoretical_moments_grid "
    "graph graph_format homotopy_force_continue homotopy_mode homotopy_steps hp_ngrid "
    "irf_plot_threshold k_order_solver kalman_algo linear markowitz maxit nodisplay nograph "
    "non_zero "
    "pruning qz_zero_threshold replic smoother_redux solve_algo sylvester "
    "sylvester_fixed_point_tol tex tolf tolx nocheck print noprint qz_criterium";

#define DATA_OPTIONS                                                                    \
    "datafile xls_sheet first_obs nobs presample prefilter loglinear logdata lik_init " \
    "diffuse_filter parameter_set "

static const char *heeded_by(const char *command)
{
    static const char *const lists[][2] = {
        {"stoch_simul", "ar conditional_variance_decomposition contemporaneous_correlation drop "
                        "hp_filter irf irf_shocks loglinear nocorr nodecomposition nofunctions "
                        "nomoments order periods relative_irf"},
        {"calib_smoother", DATA_OPTIONS "filtered_vars smoothed_state_uncertainty"},
        {"shock_decomposition", DATA_OPTIONS "use_shock_groups"},
        {"forecast", "periods conf_sig"},
        {"conditional_forecast", "periods conf_sig parameter_set controlled_varexo"},
    };
    for (size_t i = 0; i < DK_COUNT(lists); i++) {
        if (strcmp(command, lists[i][0]) == 0) {
            return lists[i][1];
        }
    }
    return "";
}

/* The reader has named those options of `estimation` that bear on the likelihood. */
static bool is_lacking(const dk_runner_t *run, const dk_command_option_t *option)
{
    const char *name = option->name;
    if (dk_run_is(run, "estimation")) {
        return dk_run_is_listed(
            "consider_all_endogenous_and_auxiliary filter_covariance filter_decomposition "
            "filter_step_ahead load_mh_file load_results_after_load_mh mh_recover mode_check "
            "mh_initialize_from_previous_mcmc mh_posterior_mode_estimation "
            "posterior_sampling_method raftery_lewis_diagnostics",
            name);
    }
    if (dk_run_is_listed("simul_replic init_state", name)) {
        return strcmp(option->value, strcmp(name, "init_state") == 0 ? "0" : "1") != 0;
    }
    return name[0] != '\0' && !dk_run_is_listed(harmless, name) &&
           !dk_run_is_listed(heeded_by(run->step.command->name), name);
}

static void warn_of_order(const dk_runner_t *run)
{
    const char *order = dk_run_option(run, "order");
    if ((dk_run_is(run, "stoch_simul") || dk_run_is(run, "estimation")) &&
        !run->step.model->definition->declared_linear &&
        (order == NULL || strcmp(order, "1") != 0)) {
        dk_warn(run->log, "%s: order=%s%s is not supported: the results are first-order",
                run->step.command->place, order == NULL ? "2" : order,
                order == NULL ? ", Dynare's default," : "");
    }
}

void dk_run_warn_of_options(const dk_runner_t *run)
{
    const dk_command_t *command = run->step.command;
    warn_of_order(run);
    for (size_t i = 0; i < command->option_count; i++) {
        const char *name = command->options[i].name;
        if (is_lacking(run, &command->options[i])) {
            dk_warn(run->log, "%s: the option %s of %s is not supported, so %s", command->place,
                    name, command->name,
                    dk_run_is_listed("bandpass_filter one_sided_hp_filter", name)
                        ? "no moments are given"
                        : "it is passed over and the results may differ from Dynare's");
        }
    }
}

dsge_status_t dk_run_pass_over(const dk_runner_t *run)
{
    const dk_command_t *command = run->step.command;
    if (dk_run_is_listed("periods set_dynare_seed", command->name)) {
        return DSGE_OK;
    }
    /* What follows these would start from values that they set. */
    if (dk_run_is_listed("osr method_of_moments smoother2histval", command->name)) {
        return DK_FAIL(run->log, DSGE_ERROR_UNSUPPORTED, "%s: the command %s is not supported",
                       command->place, command->name);
    }
    const char *hint = strncmp(command->name, "plot_", strlen("plot_")) == 0
                           ? "; the report has charts of what was computed"
                       : dk_run_is(run, "identification")
                           ? "; dsgekit has its own check, which is called identify"
                           : "";
    dk_warn(run->log, "%s: the command %s is not supported and is passed over%s", command->place,
            command->name, hint);
    return DSGE_OK;
}
