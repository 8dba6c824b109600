/* calib_smoother, shock_decomposition, forecast and conditional_forecast. */
#include "run/state.h"

enum {
    FORECAST_PERIODS = 5,
    CONDITIONAL_PERIODS = 40
};
#define FORECAST_BAND 0.9
#define CONDITIONAL_BAND 0.8

/* `set` is a value of parameter_set, or NULL for the latest estimates. */
static const char *set_or_latest(const dk_runner_t *run, const char *set)
{
    return set != NULL ? set : dk_run_latest_set(run);
}

static dsge_status_t solve_at(dk_runner_t *run, const char *set)
{
    DK_TRY(dk_run_apply_parameter_set(run, set));
    if (strcmp(set, "calibration") != 0) {
        bool moved_start = false;
        dk_result_text(run->step.group, "parameter_set", set);
        DK_TRY(dk_run_apply_params(run, &moved_start));
        /* As in Dynare, later commands go on from these values. */
        DK_TRY(dk_reader_adopt_estimates(run->reader, run->step.model, run->log));
    }
    return dk_run_solve(run);
}

dsge_status_t dk_run_smooth(dk_runner_t *run, const char *name)
{
    DK_TRY(dk_run_set(run, "no_std", dk_run_option(run, "smoothed_state_uncertainty") == NULL));
    return dk_run_infer(run, name, dsge_smooth);
}

dsge_status_t dk_run_calib_smoother(dk_runner_t *run)
{
    DK_TRY(dk_run_filter_data(run));
    DK_TRY(solve_at(run, dk_run_option(run, "parameter_set")));
    DK_TRY(dk_run_smooth(run, NULL));
    return dk_run_option(run, "filtered_vars") == NULL
               ? DSGE_OK
               : dk_run_infer(run, "filter", dsge_filter_run);
}

dsge_status_t dk_run_shock_decomposition(dk_runner_t *run)
{
    const char *name = dk_run_own_option(run, "use_shock_groups");
    if (name != NULL) {
        name = name[0] == '\0' ? "default" : name;
        const char *groups = dk_run_text_of(&run->shock_groups, name);
        if (groups == NULL) {
            return DK_FAIL(run->log, DSGE_ERROR_MODEL,
                           "use_shock_groups: no shock_groups block before it is named '%s'", name);
        }
        DK_TRY(dk_run_offer(run, "groups", groups[0] == '\0' ? NULL : groups));
    }
    DK_TRY(dk_run_filter_data(run));
    DK_TRY(solve_at(run, set_or_latest(run, dk_run_option(run, "parameter_set"))));
    return dk_run_infer(run, NULL, dsge_shock_decomposition);
}

/* Solves, and makes a filter with no data, whose states are known to stand where histval puts them.
 * It has no observables, since their trends count periods from the start of a sample. */
static dsge_status_t start_from_history(dk_runner_t *run)
{
    dk_run_step_t *step = &run->step;
    DK_TRY(dsge_model_set_observables(step->model, NULL, 0, run->log));
    DK_TRY(dk_run_solve(run));
    const dk_structure_t *structure = step->solution->structure;
    const size_t n = structure->state_count;
    double *states = NULL;
    const double *certain = dk_pool_matrix(&step->pool, n, n);
    DK_TRY(certain == NULL ? DK_FAIL_MEMORY(run->log) : dk_run_initial_states(run, &states));
    dsge_options_t *options = NULL;
    DK_TRY(dsge_options_create(&options, run->log));
    dsge_status_t status =
        dsge_options_set_number(options, "loglinear", structure->loglinear, run->log);
    if (status == DSGE_OK) {
        status = dsge_filter_create(&step->filter, step->model, NULL, options, run->log);
    }
    dsge_options_free(options);
    DK_TRY(status);
    return dsge_filter_set_start(step->filter, states, n, certain, n * n, run->log);
}

static dsge_status_t prepare_fan(dk_runner_t *run, size_t periods, double band)
{
    DK_TRY(dk_run_count(run, "periods", dk_run_own_option(run, "periods"), &periods));
    DK_TRY(dk_run_set(run, "periods", (double)dk_option_size(run->given, "periods", periods)));
    return dk_run_set_band(run, "conf_sig", dk_run_own_option(run, "conf_sig"), band);
}

static dsge_status_t follow_paths(dk_runner_t *run, const char *without)
{
    const dk_run_step_t *step = &run->step;
    dsge_result_t *part = NULL;
    return dk_run_keep(run, NULL, &part, without,
                       dsge_conditional_forecast(&part, step->filter, step->solution, step->table,
                                                 NULL, step->options, run->log));
}

dsge_status_t dk_run_forecast(dk_runner_t *run)
{
    DK_TRY(prepare_fan(run, FORECAST_PERIODS, FORECAST_BAND));
    DK_TRY(start_from_history(run));
    DK_TRY(dk_run_tabulate_paths(run, NULL));
    if (run->step.table == NULL) {
        return dk_run_infer(run, NULL, dsge_forecast);
    }
    return follow_paths(
        run, "unconditional shocks standardized_shocks chi_square degrees_of_freedom p_value");
}

static bool is_conditioned(const dk_runner_t *run, long period)
{
    for (size_t i = 0; i < run->conditions.count; i++) {
        if (run->conditions.items[i].first <= period && period <= run->conditions.items[i].last) {
            return true;
        }
    }
    return false;
}

/* The filter's warning of periods past the sample does not apply here, so it gets no log. */
static dsge_status_t silence(dk_runner_t *run, const char *shock, size_t first, size_t last)
{
    const size_t sample = dsge_filter_periods(run->step.filter);
    size_t index = 0;
    char from[32];
    char to[32];
    if (dk_names_require(&run->step.model->definition->shocks, shock, "shock", &index, run->log) !=
        DSGE_OK) {
        return DSGE_ERROR_MODEL;
    }
    dk_format(from, sizeof from, "%zu", sample + first);
    dk_format(to, sizeof to, "%zu", sample + last);
    const dsge_status_t status =
        dsge_filter_scale_shock(run->step.filter, shock, from, to, 0, NULL);
    if (status == DSGE_OK || status == DSGE_ERROR_MEMORY) {
        return status == DSGE_OK ? DSGE_OK : DK_FAIL_MEMORY(run->log);
    }
    return DK_FAIL(run->log, DSGE_ERROR_LIMIT, "%zu periods are more than it can forecast", last);
}

/* As in Dynare, the controlled shocks are zero in periods that have no condition. */
static dsge_status_t silence_controlled_shocks(dk_runner_t *run)
{
    const dk_run_step_t *step = &run->step;
    const size_t periods = dk_option_size(step->options, "periods", 0);
    size_t count = 0;
    const char *const *shocks = dk_option_names(step->options, "shocks", &count);
    for (size_t first = 1, end = 1; first <= periods; first = ++end) {
        while (end <= periods && !is_conditioned(run, (long)end)) {
            end++;
        }
        for (size_t i = 0; i < count && end > first; i++) {
            DK_TRY(silence(run, shocks[i], first, end - 1));
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_run_conditional_forecast(dk_runner_t *run)
{
    const char *controlled = dk_run_own_option(run, "controlled_varexo");
    if (controlled == NULL || run->conditions.count == 0) {
        return DK_FAIL(run->log, DSGE_ERROR_MODEL, "it needs %s",
                       controlled == NULL ? "the option controlled_varexo"
                                          : "a conditional_forecast_paths block before it");
    }
    DK_TRY(dk_run_offer_list(run, "shocks", controlled));
    DK_TRY(dk_run_set(run, "concurrent", true));
    DK_TRY(prepare_fan(run, CONDITIONAL_PERIODS, CONDITIONAL_BAND));
    const char *set = set_or_latest(run, dk_run_own_option(run, "parameter_set"));
    if (strcmp(set, "calibration") == 0) {
        DK_TRY(start_from_history(run));
    } else {
        DK_TRY(solve_at(run, set));
        DK_TRY(dk_run_filter_data(run));
    }
    if (run->paths.count > 0 && dsge_model_count(run->step.model, DSGE_DETERMINISTIC) > 0) {
        dk_warn(
            run->log,
            "%s: conditional_forecast follows the paths of varexo_det, which Dynare's leaves out",
            run->step.command->place);
    }
    DK_TRY(dk_run_tabulate_paths(run, &run->conditions));
    DK_TRY(silence_controlled_shocks(run));
    return follow_paths(run, "");
}
