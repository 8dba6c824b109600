#include <dsgekit/smooth.h>

#include "smooth/history.h"

typedef struct smoothed {
    double *variables, *shocks, *noise;
} smoothed_t;

static void put(const dk_report_t *report, size_t period, dk_outputs_t rows, const double *outputs,
                const smoothed_t *to)
{
    dk_report_put(report, period, outputs + rows.variables, to->variables);
    dk_report_put_all(report, period, report->shock.length, outputs + rows.shocks, to->shocks);
    dk_report_put_all(report, period, report->observable.length, outputs + rows.noise, to->noise);
}

static dsge_status_t smooth(dk_report_t *report)
{
    const bool with_std = !dk_option_flag(report->options, "no_std", false);
    DK_TRY(dk_report_sample(report, 1));
    const size_t periods = report->period.length;
    smoothed_t means = {0};
    smoothed_t std = {0};
    means.variables = dk_report_series(report, "variables", report->variable);
    means.shocks = dk_report_series(report, "shocks", report->shock);
    means.noise = dk_report_series(report, "measurement_errors", report->observable);
    if (with_std) {
        std.variables = dk_report_series(report, "variables_std", report->variable);
        std.shocks = dk_report_series(report, "shocks_std", report->shock);
        std.noise = dk_report_series(report, "measurement_errors_std", report->observable);
    }
    dk_history_t history;
    dk_belief_t belief;
    DK_TRY(dk_history_of_sample(&history, report));
    dk_belief_allocate(&belief, &history.kalman, with_std, &report->pool);
    DK_TRY(dk_report_ready(report));
    for (size_t t = periods; t-- > 0;) {
        DK_TRY(dk_progress(report->options, "smooth", (double)(periods - 1 - t), (double)periods,
                           report->log));
        dk_history_back_to(&history, t, &belief);
        put(report, t, belief.rows, belief.outputs, &means);
        if (with_std) {
            put(report, t, belief.rows, belief.std, &std);
        }
    }
    dk_report_add_baseline(report, report->solution, means.variables);
    return dk_report_check(report, means.variables, periods * report->variable.length);
}

dsge_status_t dsge_smooth(dsge_result_t **out, const dsge_filter_t *filter,
                          const dsge_solution_t *solution, const dsge_options_t *options,
                          dsge_log_t *log)
{
    return dk_report(out, __func__, filter, solution, options, smooth, log);
}
