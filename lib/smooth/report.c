#include "smooth/report.h"

#include <math.h>

dsge_status_t dk_report_open(dk_report_t *report, const dsge_filter_t *filter,
                             const dsge_solution_t *solution, const dsge_options_t *options,
                             dsge_log_t *log)
{
    *report = (dk_report_t){
        .result = dk_result_new(),
        .filter = filter,
        .solution = solution,
        .options = options,
        .log = log,
    };
    const dk_definition_t *definition = filter->model->definition;
    DK_TRY(dk_option_select(&report->chosen, &report->pool, options, "variables",
                            definition->variables.items, definition->variables.count, log));
    report->variable = dk_keyed("variable", report->chosen.names, report->chosen.count);
    report->shock = dk_keyed("shock", definition->shocks.items, definition->shocks.count);
    report->observable = dk_keyed("observable", filter->model->observable_names, filter->series);
    report->intercept = DK_NEW(&report->pool, double, filter->series);
    return dk_report_ready(report);
}

dsge_status_t dk_report_close(dsge_result_t **out, dk_report_t *report, dsge_status_t status)
{
    dk_pool_free(&report->pool);
    return dk_result_finish(out, report->result, status, report->log);
}

dsge_status_t dk_report(dsge_result_t **out, const char *caller, const dsge_filter_t *filter,
                        const dsge_solution_t *solution, const dsge_options_t *options,
                        dsge_status_t (*fill)(dk_report_t *), dsge_log_t *log)
{
    if (out != NULL) {
        *out = NULL;
    }
    if (out == NULL || filter == NULL || solution == NULL) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "%s: %s is null", caller,
                       out == NULL ? "out" : (filter == NULL ? "filter" : "solution"));
    }
    DK_TRY(dk_filter_require(filter, solution, log));
    dk_report_t report;
    const dsge_status_t status = dk_report_open(&report, filter, solution, options, log);
    return dk_report_close(out, &report, status == DSGE_OK ? fill(&report) : status);
}

dsge_status_t dk_report_periods(dk_report_t *report, size_t first, size_t count, size_t depth)
{
    const double width = fmax((double)report->variable.length, (double)report->shock.length);
    if ((double)count * width * (double)depth > DK_MOST_REPORTED) {
        return DK_FAIL(report->log, DSGE_ERROR_LIMIT,
                       "an array of %zu periods, %.0f variables and %zu layers is over the limit "
                       "of %.0f values; ask for fewer",
                       count, width, depth, DK_MOST_REPORTED);
    }
    const dk_date_t date = dk_date_plus(report->filter->first_date, (long)first);
    report->first = first;
    report->period = dk_sequence("period", dk_date_labels(&report->pool, date, count), count);
    return dk_report_ready(report);
}

dsge_status_t dk_report_sample(dk_report_t *report, size_t depth)
{
    if (report->filter->periods == 0) {
        return DK_FAIL(report->log, DSGE_ERROR_DATA, "the sample is empty: the filter has no data");
    }
    return dk_report_periods(report, 0, report->filter->periods, depth);
}

dsge_status_t dk_report_ready(const dk_report_t *report)
{
    if (report->pool.failed || dk_result_failed(report->result)) {
        return DK_FAIL_MEMORY(report->log);
    }
    return DSGE_OK;
}

double *dk_report_series(dk_report_t *report, const char *name, dk_axis_t axis)
{
    return dk_result_matrix(report->result, name, report->period, axis);
}

double *dk_report_layers(dk_report_t *report, const char *name, dk_axis_t axis, dk_axis_t layers)
{
    const dk_axis_t axes[] = {report->period, axis, layers};
    return dk_result_array(report->result, name, DK_COUNT(axes), axes);
}

double dk_report_baseline(const dk_report_t *report, const dsge_solution_t *solution,
                          size_t variable, size_t period)
{
    const dsge_filter_t *filter = report->filter;
    const size_t i = dk_model_observable_index(filter->model, variable);
    if (i == DK_NONE) {
        return solution->system.steady_state[variable];
    }
    dk_filter_intercept(filter, solution, period, report->intercept);
    return report->intercept[i] + (filter->removed_means == NULL ? 0 : filter->removed_means[i]);
}

void dk_report_add_baseline(const dk_report_t *report, const dsge_solution_t *solution,
                            double *values)
{
    for (size_t j = 0; j < report->chosen.count; j++) {
        for (size_t t = 0; t < report->period.length; t++) {
            values[t + j * report->period.length] +=
                dk_report_baseline(report, solution, report->chosen.indexes[j], report->first + t);
        }
    }
}

void dk_report_put(const dk_report_t *report, size_t row, const double *variables, double *values)
{
    for (size_t j = 0; j < report->chosen.count; j++) {
        values[row + j * report->period.length] = variables[report->chosen.indexes[j]];
    }
}

void dk_report_put_all(const dk_report_t *report, size_t row, size_t count, const double *vector,
                       double *values)
{
    for (size_t j = 0; j < count; j++) {
        values[row + j * report->period.length] = vector[j];
    }
}

dsge_status_t dk_report_check(const dk_report_t *report, const double *values, size_t count)
{
    const size_t periods = report->period.length;
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            char when[DK_PERIOD_TEXT];
            return DK_FAIL(
                report->log, DSGE_NOT_FINITE, "%s overflows in %s",
                report->chosen.names[i / periods % report->chosen.count],
                dk_filter_period_text(report->filter, report->first + i % periods, when));
        }
    }
    return DSGE_OK;
}
