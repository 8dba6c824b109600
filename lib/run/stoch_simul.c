/* stoch_simul: the policy functions, moments, responses and a simulation. */
#include "run/state.h"

#include <math.h>

enum {
    USUAL_IRF = 40,
    USUAL_DROP = 100
};

static const char **name_terms(dk_runner_t *run)
{
    const dk_structure_t *structure = run->step.solution->structure;
    dk_pool_t *pool = &run->step.pool;
    const char **terms =
        DK_NEW(pool, const char *, 1 + structure->state_count + structure->exogenous);
    if (terms == NULL) {
        return NULL;
    }
    const char **next = terms;
    *next++ = "(constant)";
    for (size_t i = 0; i < structure->state_count; i++) {
        const char *name = structure->variable_names[structure->states[i]];
        size_t length = 0;
        const long lag = dk_run_state_lag(name, &length);
        *next++ = lag < 0 ? dk_pool_format(pool, "%s(-1)", name)
                          : dk_pool_format(pool, "%.*s(-%ld)", (int)length, name, lag + 1);
    }
    for (size_t i = 0; i < structure->exogenous; i++) {
        *next++ = i < structure->shocks
                      ? dsge_model_name(run->step.model, DSGE_SHOCKS, i)
                      : dsge_model_name(run->step.model, DSGE_DETERMINISTIC, i - structure->shocks);
    }
    return pool->failed ? NULL : terms;
}

static dsge_status_t add_policy(dk_runner_t *run)
{
    const dsge_solution_t *solution = run->step.solution;
    const dk_structure_t *structure = solution->structure;
    const size_t count = 1 + structure->state_count + structure->exogenous;
    dk_selection_t variables;
    DK_TRY(dk_option_select(&variables, &run->step.pool, run->step.options, "variables",
                            structure->variable_names, structure->declared, run->log));
    const char **terms = name_terms(run);
    double *next = terms == NULL
                       ? NULL
                       : dk_result_matrix(run->step.group, "policy", dk_keyed("term", terms, count),
                                          dk_keyed("variable", variables.names, variables.count));
    if (next == NULL) {
        return DK_FAIL_MEMORY(run->log);
    }
    for (size_t j = 0; j < variables.count; j++) {
        const size_t row = variables.indexes[j];
        *next++ = solution->system.steady_state[row];
        for (size_t i = 0; i < structure->state_count; i++) {
            *next++ = solution->transition[row + i * structure->variables];
        }
        for (size_t i = 0; i < structure->exogenous; i++) {
            *next++ = solution->impact[row + i * structure->variables];
        }
    }
    return DSGE_OK;
}

static void add_shock_covariance(dk_runner_t *run)
{
    const dk_names_t *names = &run->step.model->definition->shocks;
    const dk_axis_t shocks = dk_keyed("shock", names->items, names->count);
    double *values = dk_result_matrix(run->step.group, "shock_covariance", shocks, shocks);
    if (values != NULL && names->count > 0) {
        memcpy(values, run->step.solution->system.shock_covariance,
               names->count * names->count * sizeof *values);
    }
}

dsge_status_t dk_run_prepare_responses(dk_runner_t *run, bool *wanted)
{
    const dk_names_t *shocks = &run->step.model->definition->shocks;
    size_t periods = USUAL_IRF;
    DK_TRY(dk_run_count(run, "irf", dk_run_option(run, "irf"), &periods));
    periods = dk_option_size(run->given, "periods", periods);
    const char **moving = DK_NEW(&run->step.pool, const char *, shocks->count);
    if (moving == NULL) {
        return DK_FAIL_MEMORY(run->log);
    }
    size_t count = 0;
    for (size_t i = 0; i < shocks->count; i++) {
        moving[count] = shocks->items[i];
        count += run->step.model->shock_stderr[i] != 0;
    }
    const char *listed = dk_run_option(run, "irf_shocks");
    *wanted = periods > 0 && (count > 0 || listed != NULL);
    if (!*wanted) {
        return DSGE_OK;
    }
    DK_TRY(dk_run_set(run, "periods", (double)periods));
    DK_TRY(dk_run_option(run, "relative_irf") == NULL ? DSGE_OK
                                                      : dk_run_set(run, "shock_size", 100));
    return listed != NULL ? dk_run_offer_list(run, "shocks", listed)
                          : dk_run_offer_names(run, "shocks", moving, count);
}

static bool wants_moments(const dk_runner_t *run)
{
    return dk_run_option(run, "nomoments") == NULL &&
           dk_run_option(run, "bandpass_filter") == NULL &&
           dk_run_option(run, "one_sided_hp_filter") == NULL;
}

static dsge_status_t prepare_moments(dk_runner_t *run)
{
    DK_TRY(dk_run_offer(run, "ar", dk_run_option(run, "ar")));
    DK_TRY(dk_run_offer(run, "hp_filter", dk_run_option(run, "hp_filter")));
    const double lambda = dk_option_number(run->step.options, "hp_filter", 0);
    if (lambda > 0) {
        dk_result_scalar(run->step.group, "hp_filter", lambda);
    }
    return DSGE_OK;
}

static dsge_status_t keep_moments(dk_runner_t *run, dsge_result_t **moments, dsge_status_t status)
{
    return dk_run_keep(run, "moments", moments,
                       dk_run_option(run, "nocorr") == NULL ? "" : "correlation covariance",
                       status);
}

dsge_status_t dk_run_moments(dk_runner_t *run)
{
    dsge_result_t *part = NULL;
    DK_TRY(prepare_moments(run));
    return keep_moments(run, &part,
                        dsge_moments(&part, run->step.solution, run->step.options, run->log));
}

dsge_status_t dk_run_decompose_at_point(dk_runner_t *run, const char *name)
{
    return dk_run_analyze(run, name, dsge_variance_decomposition);
}

dsge_status_t dk_run_decompose_variance(dk_runner_t *run, dk_run_part_fn decompose)
{
    const char *horizons = dk_run_option(run, "conditional_variance_decomposition");
    if (dk_run_option(run, "nodecomposition") != NULL ||
        dsge_model_count(run->step.model, DSGE_SHOCKS) == 0) {
        return DSGE_OK;
    }
    DK_TRY(dk_run_set(run, "horizons", INFINITY));
    DK_TRY(decompose(run, "variance_decomposition"));
    if (horizons == NULL) {
        return DSGE_OK;
    }
    DK_TRY(dk_run_set(run, "hp_filter", 0));
    DK_TRY(dk_run_set_horizons(run, horizons));
    return decompose(run, "conditional_variance_decomposition");
}

/* `*simulation` is the caller's to free. */
static dsge_status_t simulate(dk_runner_t *run, size_t periods, dsge_result_t **simulation)
{
    const dk_run_step_t *step = &run->step;
    size_t drop = USUAL_DROP;
    double *states = NULL;
    DK_TRY(dk_run_count(run, "drop", dk_run_option(run, "drop"), &drop));
    if (periods <= drop) {
        return DK_FAIL(run->log, DSGE_ERROR_MODEL, "periods=%zu leaves nothing after drop=%zu",
                       periods, drop);
    }
    DK_TRY(dk_run_set(run, "periods", (double)(periods - drop)));
    DK_TRY(dk_run_set(run, "drop", (double)drop));
    DK_TRY(dk_run_set(run, "moments", wants_moments(run)));
    DK_TRY(wants_moments(run) ? prepare_moments(run) : DSGE_OK);
    DK_TRY(dk_run_initial_states(run, &states));
    if (step->solution->structure->state_count > 0) {
        DK_TRY(dsge_options_set_numbers(step->options, "initial_state", states,
                                        step->solution->structure->state_count, run->log));
    }
    return dsge_simulate(simulation, step->solution, NULL, step->options, run->log);
}

static dsge_status_t add_simulation(dk_runner_t *run, size_t periods)
{
    dsge_result_t *simulation = NULL;
    dsge_status_t status = simulate(run, periods, &simulation);
    if (dsge_result_group(simulation, "moments") != NULL) {
        dsge_result_t *sample = dk_result_new();
        dsge_result_t *moments = NULL;
        dk_result_text(sample, "source", "the simulated sample");
        dk_result_copy(sample, dsge_result_group(simulation, "moments"));
        status = keep_moments(run, &moments, dk_result_finish(&moments, sample, status, run->log));
    }
    return dk_run_keep(run, "simulation", &simulation, "moments", status);
}

dsge_status_t dk_run_stoch_simul(dk_runner_t *run)
{
    size_t periods = 0;
    DK_TRY(dk_run_count(run, "periods", dk_run_option(run, "periods"), &periods));
    DK_TRY(dk_run_solve(run));
    add_shock_covariance(run);
    DK_TRY(dk_run_option(run, "nofunctions") == NULL ? add_policy(run) : DSGE_OK);
    if (periods > 0) {
        DK_TRY(add_simulation(run, periods));
    } else if (wants_moments(run)) {
        DK_TRY(dk_run_moments(run));
    }
    if (wants_moments(run)) {
        DK_TRY(dk_run_decompose_variance(run, dk_run_decompose_at_point));
    }
    bool wants_responses = false;
    DK_TRY(dk_run_prepare_responses(run, &wants_responses));
    return wants_responses ? dk_run_analyze(run, "responses", dsge_irf) : DSGE_OK;
}
