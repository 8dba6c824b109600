/* History run again from its smoothed shocks: decompositions and counterfactuals. */
#include <dsgekit/smooth.h>

#include "analyze/dynamics.h"
#include "linalg/dense.h"
#include "smooth/groups.h"
#include "smooth/history.h"
#include <string.h>

typedef struct replay {
    dk_report_t *report;
    dk_outputs_t rows;
    double *smoothed; /* outputs x periods */
    double *shocks;   /* shocks x periods: those to run */
    double *first;    /* by variable: the first period before its shocks */
    double *states;
    dk_paths_t path;
} replay_t;

/* Smooths, and reports the smoothed variables as `name`. */
static dsge_status_t open_replay(replay_t *replay, dk_report_t *report, const char *name,
                                 double **smoothed)
{
    const dk_structure_t *structure = report->solution->structure;
    const size_t periods = report->period.length;
    dk_history_t history;
    DK_TRY(dk_history_of_sample(&history, report));
    *replay = (replay_t){
        .report = report,
        .rows = history.belief.rows,
        .smoothed = dk_pool_matrix(&report->pool, history.belief.rows.count, periods),
        .shocks = dk_pool_matrix(&report->pool, structure->shocks, periods),
        .first = DK_NEW(&report->pool, double, structure->variables),
        .path = dk_paths_new(&report->pool, report->solution, 1),
        .states = DK_NEW(&report->pool, double, structure->state_count),
    };
    *smoothed = dk_report_series(report, name, report->variable);
    DK_TRY(dk_report_ready(report));
    dk_history_smooth(&history, 0, replay->smoothed);
    for (size_t t = 0; t < periods; t++) {
        dk_report_put(report, t, replay->smoothed + t * replay->rows.count, *smoothed);
    }
    dk_report_add_baseline(report, report->solution, *smoothed);
    return dk_report_check(report, *smoothed, periods * report->variable.length);
}

/* What the past leaves to the first period under a solution. The earlier states keep their smoothed
 * levels. The wide start has none, and leaves what the first period's shocks do not explain. */
static void set_first_period(const replay_t *replay, const dsge_solution_t *under)
{
    const dsge_solution_t *solution = replay->report->solution;
    const dk_structure_t *structure = solution->structure;
    const size_t m = structure->variables;
    for (size_t i = 0; i < structure->state_count; i++) {
        const size_t variable = structure->states[i];
        replay->states[i] =
            replay->smoothed[replay->rows.earlier_states + i] +
            (solution->system.steady_state[variable] - under->system.steady_state[variable]);
    }
    dk_gemv(DK_AS_IS, m, structure->state_count, 1, under->transition, m, replay->states, 0,
            replay->first);
    if (replay->report->filter->start == DK_START_WIDE) {
        dk_axpy(m, 1, replay->smoothed, replay->first);
        dk_gemv(DK_AS_IS, m, structure->shocks, -1, solution->impact, m,
                replay->smoothed + replay->rows.shocks, 1, replay->first);
    }
}

/* Fills `values` (period x variable) with the deviations that follow from `first` and `shocks`. */
static void run(const replay_t *replay, const dsge_solution_t *under, double *values)
{
    const dk_structure_t *structure = under->structure;
    const size_t m = structure->variables;
    dk_paths_t path = replay->path;
    path.solution = under;
    memcpy(path.values, replay->first, m * sizeof *path.values);
    dk_gemv(DK_AS_IS, m, structure->shocks, 1, under->impact, m, replay->shocks, 1, path.values);
    for (size_t t = 0; t < replay->report->period.length; t++) {
        if (t > 0) {
            dk_paths_step(&path, replay->shocks + t * structure->shocks);
        }
        dk_report_put(replay->report, t, path.values, values);
    }
}

static void keep_group(const replay_t *replay, const dk_groups_t *groups, size_t group)
{
    const size_t k = replay->report->shock.length;
    for (size_t t = 0; t < replay->report->period.length; t++) {
        const double *smoothed = replay->smoothed + replay->rows.shocks + t * replay->rows.count;
        for (size_t i = 0; i < k; i++) {
            replay->shocks[i + t * k] = groups->of_shock[i] == group ? smoothed[i] : 0;
        }
    }
}

static dsge_status_t decompose(dk_report_t *report)
{
    const dsge_solution_t *solution = report->solution;
    dk_groups_t groups;
    DK_TRY(dk_groups_read(&groups, &report->pool, dk_option_text(report->options, "groups", NULL),
                          &solution->model->definition->shocks, report->log));
    DK_TRY(dk_report_sample(report, groups.count));
    const size_t size = report->period.length * report->variable.length;
    double *contributions = dk_report_layers(report, "contributions", report->variable,
                                             dk_keyed("shock", groups.names, groups.count));
    double *initial = dk_report_series(report, "initial", report->variable);
    double *baseline = dk_report_series(report, "baseline", report->variable);
    double *smoothed = NULL;
    replay_t replay;
    DK_TRY(open_replay(&replay, report, "variables", &smoothed));
    for (size_t group = 0; group < groups.count; group++) {
        DK_TRY(dk_progress(report->options, "decompose", (double)group, (double)groups.count,
                           report->log));
        keep_group(&replay, &groups, group);
        run(&replay, solution, contributions + group * size);
    }
    keep_group(&replay, &groups, DK_NONE);
    set_first_period(&replay, solution);
    run(&replay, solution, initial);
    dk_report_add_baseline(report, solution, baseline);
    return dk_report_check(report, contributions, size * groups.count);
}

dsge_status_t dsge_shock_decomposition(dsge_result_t **out, const dsge_filter_t *filter,
                                       const dsge_solution_t *solution,
                                       const dsge_options_t *options, dsge_log_t *log)
{
    return dk_report(out, __func__, filter, solution, options, decompose, log);
}

static dsge_status_t read_period(const dk_report_t *report, const char *option, size_t *period)
{
    const char *text = dk_option_text(report->options, option, NULL);
    long offset = 0;
    if (text == NULL) {
        return DSGE_OK;
    }
    DK_TRY(dk_date_offset(report->filter->first_date, text, option, &offset, report->log));
    if (offset < 0 || (size_t)offset >= report->filter->periods) {
        return DK_FAIL(report->log, DSGE_ERROR_OPTION,
                       "%s is %s, which lies outside the sample of %zu periods", option, text,
                       report->filter->periods);
    }
    *period = (size_t)offset;
    return DSGE_OK;
}

static dsge_status_t switch_off(const replay_t *replay)
{
    dk_report_t *report = replay->report;
    const size_t k = report->shock.length;
    size_t first = 0;
    size_t last = report->period.length - 1;
    dk_selection_t off = {0};
    DK_TRY(read_period(report, "first_period", &first));
    DK_TRY(read_period(report, "last_period", &last));
    if (first > last) {
        return DK_FAIL(report->log, DSGE_ERROR_OPTION, "first_period comes after last_period");
    }
    if (dk_option_is_set(report->options, "shocks_off")) {
        DK_TRY(dk_option_select(&off, &report->pool, report->options, "shocks_off",
                                report->shock.labels, k, report->log));
    }
    dk_copy(k, report->period.length, replay->smoothed + replay->rows.shocks, replay->rows.count,
            replay->shocks, k);
    for (size_t t = first; t <= last; t++) {
        for (size_t i = 0; i < off.count; i++) {
            replay->shocks[off.indexes[i] + t * k] = 0;
        }
    }
    return DSGE_OK;
}

static void warn_of_other_variances(const dk_report_t *report, const dsge_solution_t *under)
{
    const size_t k = report->shock.length;
    for (size_t i = 0; i < k; i++) {
        if (under->system.shock_covariance[i + i * k] !=
            report->solution->system.shock_covariance[i + i * k]) {
            dk_warn(
                report->log,
                "the other standard deviation of %s changes nothing: the shocks are replayed as "
                "they were smoothed; to switch one off, use shocks_off",
                report->shock.labels[i]);
        }
    }
}

/* Under `prefilter` an observable's mean stands in for its steady state, and must move with it. */
static void move_removed_means(const dk_report_t *report, const dsge_solution_t *under,
                               double *values)
{
    const size_t periods = report->period.length;
    for (size_t j = 0; j < report->chosen.count && report->filter->removed_means != NULL; j++) {
        const size_t variable = report->chosen.indexes[j];
        if (dk_model_observable_index(report->filter->model, variable) != DK_NONE) {
            for (size_t t = 0; t < periods; t++) {
                values[t + j * periods] += under->system.steady_state[variable] -
                                           report->solution->system.steady_state[variable];
            }
        }
    }
}

static dsge_status_t counterfactual(dk_report_t *report, const dsge_solution_t *under)
{
    DK_TRY(dk_filter_require(report->filter, under, report->log));
    DK_TRY(dk_report_sample(report, 1));
    warn_of_other_variances(report, under);
    const size_t periods = report->period.length;
    const size_t size = periods * report->variable.length;
    double *variables = dk_report_series(report, "variables", report->variable);
    double *shocks = dk_report_series(report, "shocks", report->shock);
    double *difference = dk_report_series(report, "difference", report->variable);
    double *actual = NULL;
    replay_t replay;
    DK_TRY(open_replay(&replay, report, "actual", &actual));
    DK_TRY(switch_off(&replay));
    set_first_period(&replay, under);
    run(&replay, under, variables);
    dk_report_add_baseline(report, under, variables);
    move_removed_means(report, under, variables);
    dk_transpose(report->shock.length, periods, replay.shocks, report->shock.length, shocks,
                 periods);
    for (size_t i = 0; i < size; i++) {
        difference[i] = variables[i] - actual[i];
    }
    return dk_report_check(report, difference, size);
}

dsge_status_t dsge_counterfactual(dsge_result_t **out, const dsge_filter_t *filter,
                                  const dsge_solution_t *solution, const dsge_solution_t *other,
                                  const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, filter);
    DK_TRY(dk_filter_require(filter, solution, log));
    dk_report_t report;
    dsge_status_t status = dk_report_open(&report, filter, solution, options, log);
    if (status == DSGE_OK) {
        status = counterfactual(&report, other == NULL ? solution : other);
    }
    return dk_report_close(out, &report, status);
}
