/* Conditional forecasts: the most likely shocks that meet the conditions (Waggoner and Zha 1999),
 * and bands in which the same shocks offset whatever else would break them. */
#include <dsgekit/forecast.h>

#include "base/statistics.h"
#include "forecast/fan.h"
#include "forecast/levers.h"
#include "linalg/dense.h"
#include <math.h>
#include <string.h>

typedef struct scenario {
    dk_report_t *report;
    dk_conditions_t conditions;
    dk_outlook_t outlook;
    dk_projection_t projection;
    dk_levers_t levers;
    dk_fan_t fan;
    size_t horizon, variables, rank;
    double *start;           /* rank x states: a factor of the states at the end of the sample */
    double *mean, *variance; /* variables x horizon, in deviations */
    double *path;            /* the same shape, as workspace */
    double *targets, *gaps;  /* by condition, in deviations */
    double *shocks, *states;
} scenario_t;

static dsge_status_t refuse(const scenario_t *scenario, const dk_condition_t *condition,
                            const char *reason)
{
    const dk_report_t *report = scenario->report;
    char when[DK_PERIOD_TEXT];
    return DK_FAIL(
        report->log, DSGE_INFEASIBLE,
        "the condition on %s at horizon %zu, in %s, cannot be met: %s",
        report->solution->structure->variable_names[condition->variable], condition->period + 1,
        dk_filter_period_text(report->filter, report->first + condition->period, when), reason);
}

static size_t cell_of(const scenario_t *scenario, const dk_condition_t *condition)
{
    return condition->variable + condition->period * scenario->variables;
}

static void put_path(const scenario_t *scenario, const double *path, double *values)
{
    for (size_t t = 0; t < scenario->horizon; t++) {
        dk_report_put(scenario->report, t, path + t * scenario->variables, values);
    }
}

/* The forecast without conditions. Its variance keeps only what the levers do not answer: the
 * shocks after the last condition, and the levels that are unknown. */
static dsge_status_t forecast_freely(scenario_t *scenario)
{
    dk_report_t *report = scenario->report;
    dk_spread_t *spread = &scenario->outlook.cursor.position.spread;
    const dk_belief_t *belief = &scenario->outlook.belief;
    const size_t m = scenario->variables;
    scenario->rank = spread->rank;
    scenario->start =
        dk_pool_copy(&report->pool, spread->factor,
                     spread->rank * report->solution->structure->state_count, sizeof(double));
    double *unconditional = dk_report_series(report, "unconditional", report->variable);
    DK_TRY(dk_report_ready(report));
    for (size_t t = 0; t < scenario->horizon; t++) {
        if (t <= scenario->conditions.periods) {
            spread->rank = 0;
        }
        DK_TRY(dk_outlook_next(&scenario->outlook, report));
        for (size_t i = 0; i < m; i++) {
            const bool is_kept = t >= scenario->conditions.periods || isinf(belief->std[i]);
            scenario->mean[i + t * m] = belief->outputs[i];
            scenario->variance[i + t * m] = is_kept ? belief->std[i] * belief->std[i] : 0;
        }
    }
    put_path(scenario, scenario->mean, unconditional);
    dk_report_add_baseline(report, report->solution, unconditional);
    return DSGE_OK;
}

static void add_to_mean(const scenario_t *scenario, const dk_impulses_t *impulses)
{
    dk_project(&scenario->projection, NULL, impulses, scenario->horizon, scenario->path);
    dk_axpy(scenario->variables * scenario->horizon, 1, scenario->path, scenario->mean);
}

static dk_impulses_t shock_impulses(const scenario_t *scenario, bool announced)
{
    return (dk_impulses_t){0, scenario->report->shock.length, scenario->conditions.periods,
                           scenario->shocks, announced};
}

static dsge_status_t find_gaps(const scenario_t *scenario)
{
    const dk_report_t *report = scenario->report;
    for (size_t i = 0; i < scenario->conditions.count; i++) {
        const dk_condition_t *condition = &scenario->conditions.items[i];
        if (isinf(scenario->variance[cell_of(scenario, condition)])) {
            return refuse(scenario, condition, "the data do not pin down its level");
        }
        scenario->targets[i] =
            condition->value - dk_report_baseline(report, report->solution, condition->variable,
                                                  report->first + condition->period);
        scenario->gaps[i] = scenario->targets[i] - scenario->mean[cell_of(scenario, condition)];
    }
    return DSGE_OK;
}

static dsge_status_t check_conditions(const scenario_t *scenario, const dk_shortest_t *system)
{
    for (size_t i = 0; i < scenario->conditions.count; i++) {
        const dk_condition_t *condition = &scenario->conditions.items[i];
        const double miss = scenario->targets[i] - scenario->mean[cell_of(scenario, condition)];
        const double size = fabs(condition->value) + fabs(scenario->targets[i]) +
                            fabs(scenario->gaps[i]) + scenario->levers.sizes[condition->variable];
        const bool may_miss = condition->tolerance > 0 && system->is_independent[i];
        if (!isfinite(miss) || (!may_miss && fabs(miss) > DK_NEGLIGIBLE_EFFECT * size)) {
            return refuse(scenario, condition,
                          system->is_independent[i]
                              ? "the shocks that it needs are too large to compute with"
                              : "the shocks allowed do not move it then, or not without breaking "
                                "the conditions before it");
        }
    }
    return DSGE_OK;
}

/* Abramowitz and Stegun, 26.4.4 and 26.4.5. */
static double chi_square_tail(double value, size_t degrees)
{
    const double half = value / 2;
    if (degrees == 0 || half == 0) {
        return 1;
    }
    double tail = degrees % 2 == 1 ? erfc(sqrt(half)) : 0;
    for (size_t twice = degrees % 2; twice < degrees; twice += 2) {
        const double power = (double)twice / 2;
        tail += exp(power * log(half) - half - dk_log_gamma(power + 1));
    }
    return fmin(tail, 1);
}

static dsge_status_t report_shocks(const scenario_t *scenario, double chi_square, size_t degrees)
{
    dk_report_t *report = scenario->report;
    const size_t k = report->shock.length;
    double *shocks = dk_report_series(report, "shocks", report->shock);
    double *standardized = dk_report_series(report, "standardized_shocks", report->shock);
    dk_result_scalar(report->result, "chi_square", chi_square);
    dk_result_scalar(report->result, "degrees_of_freedom", (double)degrees);
    dk_result_scalar(report->result, "p_value", chi_square_tail(chi_square, degrees));
    DK_TRY(dk_report_ready(report));
    if (!isfinite(chi_square)) {
        return DK_FAIL(report->log, DSGE_NOT_FINITE,
                       "the shocks that the conditions need overflow");
    }
    for (size_t t = 0; t < scenario->conditions.periods; t++) {
        for (size_t i = 0; i < k; i++) {
            const double shock = scenario->shocks[i + t * k];
            const double std = sqrt(report->solution->system.shock_covariance[i + i * k]) *
                               dk_forecast_shock_scale(report->filter, t, i);
            shocks[t + i * scenario->horizon] = shock;
            standardized[t + i * scenario->horizon] = std > 0 ? shock / std : 0;
        }
    }
    return DSGE_OK;
}

static dsge_status_t meet_conditions(const scenario_t *scenario, const dk_shortest_t *system,
                                     bool announced)
{
    DK_TRY(find_gaps(scenario));
    const double chi_square =
        dk_levers_pull(&scenario->levers, system, scenario->gaps, scenario->shocks);
    const dk_impulses_t impulses = shock_impulses(scenario, announced);
    add_to_mean(scenario, &impulses);
    DK_TRY(check_conditions(scenario, system));
    return report_shocks(scenario, chi_square, system->rank);
}

/* Sets the earlier states, the shocks and the gaps to one standard deviation of a source of
 * uncertainty: of the states, of a period's shocks, or of a condition's miss. */
static void set_source(const scenario_t *scenario, size_t source)
{
    const dk_kalman_t *kalman = &scenario->outlook.cursor.kalman;
    const dk_conditions_t *conditions = &scenario->conditions;
    const size_t k = kalman->space.shocks;
    const size_t first_miss = scenario->rank + kalman->shock_rank * conditions->periods;
    memset(scenario->shocks, 0, k * conditions->periods * sizeof(double));
    memset(scenario->gaps, 0, conditions->count * sizeof(double));
    for (size_t i = 0; i < kalman->space.states; i++) {
        scenario->states[i] =
            source < scenario->rank ? scenario->start[source + i * scenario->rank] : 0;
    }
    if (source >= first_miss) {
        scenario->gaps[source - first_miss] = conditions->items[source - first_miss].tolerance;
    } else if (source >= scenario->rank) {
        const size_t t = (source - scenario->rank) / kalman->shock_rank;
        const double *factor =
            kalman->shock_factor + (source - scenario->rank) % kalman->shock_rank;
        for (size_t i = 0; i < k; i++) {
            scenario->shocks[i + t * k] =
                factor[i * kalman->shock_rank] * dk_forecast_shock_scale(kalman->filter, t, i);
        }
    }
}

/* What nobody foresees can be offset only by `surprises`, also under an announced path. */
static dsge_status_t add_variance(const scenario_t *scenario, const dk_shortest_t *surprises)
{
    const dk_report_t *report = scenario->report;
    const dk_conditions_t *conditions = &scenario->conditions;
    const dk_impulses_t impulses = shock_impulses(scenario, false);
    const size_t sources = scenario->rank + conditions->count +
                           scenario->outlook.cursor.kalman.shock_rank * conditions->periods;
    for (size_t source = 0; source < sources; source++) {
        DK_TRY(dk_progress(report->options, "bands", (double)source, (double)sources, report->log));
        set_source(scenario, source);
        dk_project(&scenario->projection, scenario->states, &impulses, conditions->periods,
                   scenario->path);
        for (size_t i = 0; i < conditions->count; i++) {
            scenario->gaps[i] -= scenario->path[cell_of(scenario, &conditions->items[i])];
        }
        dk_levers_pull(&scenario->levers, surprises, scenario->gaps, scenario->shocks);
        dk_project(&scenario->projection, scenario->states, &impulses, scenario->horizon,
                   scenario->path);
        for (size_t i = 0; i < scenario->variables * scenario->horizon; i++) {
            scenario->variance[i] += scenario->path[i] * scenario->path[i];
        }
    }
    return DSGE_OK;
}

static dsge_status_t open_scenario(scenario_t *scenario, bool announced)
{
    dk_report_t *report = scenario->report;
    dk_pool_t *pool = &report->pool;
    const dk_conditions_t *conditions = &scenario->conditions;
    const size_t horizon = scenario->horizon;
    const size_t m = scenario->variables = report->solution->structure->variables;
    if (report->filter->periods == 0 && report->filter->start == DK_START_WIDE) {
        return DK_FAIL(report->log, DSGE_ERROR_UNSUPPORTED,
                       "with no data, lik_init=2 gives no states for conditions to start from");
    }
    if ((double)m * (double)horizon > DK_MOST_REPORTED) {
        return DK_FAIL(report->log, DSGE_ERROR_LIMIT,
                       "%zu periods of %zu variables are over the limit of %.0f values", horizon, m,
                       DK_MOST_REPORTED);
    }
    DK_TRY(dk_fan_open(&scenario->fan, report, horizon));
    scenario->mean = dk_pool_matrix(pool, m, horizon);
    scenario->variance = dk_pool_matrix(pool, m, horizon);
    scenario->path = dk_pool_matrix(pool, m, horizon);
    scenario->targets = DK_NEW(pool, double, conditions->count);
    scenario->gaps = DK_NEW(pool, double, conditions->count);
    scenario->shocks = dk_pool_matrix(pool, report->shock.length, conditions->periods);
    scenario->states = DK_NEW(pool, double, report->solution->structure->state_count);
    DK_TRY(dk_outlook_open(&scenario->outlook, report));
    DK_TRY(dk_projection_open(&scenario->projection, pool, report->solution,
                              announced || conditions->path_periods > 0, report->log));
    return dk_levers_open(&scenario->levers, report, &scenario->outlook.cursor.kalman,
                          &scenario->projection, conditions);
}

static dsge_status_t report_fan(const scenario_t *scenario)
{
    const dk_report_t *report = scenario->report;
    const dk_fan_t *fan = &scenario->fan;
    put_path(scenario, scenario->mean, fan->mean);
    put_path(scenario, scenario->variance, fan->std);
    dk_report_add_baseline(report, report->solution, fan->mean);
    for (size_t i = 0; i < fan->cells; i++) {
        fan->std[i] = sqrt(fan->std[i]);
    }
    dk_fan_normal_quantiles(fan);
    return dk_report_check(report, fan->mean, fan->cells);
}

static dsge_status_t forecast(dk_report_t *report, const dsge_data_t *conditions,
                              const dsge_data_t *tolerances)
{
    const dk_structure_t *structure = report->solution->structure;
    const bool announced = dk_option_flag(report->options, "announced", false);
    scenario_t scenario = {.report = report};
    DK_TRY(dk_conditions_read(&scenario.conditions, report, conditions, tolerances));
    DK_TRY(dk_conditions_horizon(&scenario.horizon, report, conditions));
    DK_TRY(open_scenario(&scenario, announced));
    DK_TRY(forecast_freely(&scenario));
    const dk_impulses_t deterministic = {
        structure->shocks, structure->exogenous - structure->shocks,
        scenario.conditions.path_periods, scenario.conditions.paths, true};
    add_to_mean(&scenario, &deterministic);
    dk_shortest_t system;
    DK_TRY(dk_levers_system(&scenario.levers, report, announced, &system));
    DK_TRY(meet_conditions(&scenario, &system, announced));
    if (announced) {
        DK_TRY(dk_levers_system(&scenario.levers, report, false, &system));
    }
    DK_TRY(add_variance(&scenario, &system));
    return report_fan(&scenario);
}

dsge_status_t dsge_conditional_forecast(dsge_result_t **out, const dsge_filter_t *filter,
                                        const dsge_solution_t *solution,
                                        const dsge_data_t *conditions,
                                        const dsge_data_t *tolerances,
                                        const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, conditions);
    DK_TRY(dk_filter_require(filter, solution, log));
    dk_report_t report;
    const dsge_status_t status = dk_report_open(&report, filter, solution, options, log);
    return dk_report_close(out, &report,
                           status == DSGE_OK ? forecast(&report, conditions, tolerances) : status);
}
