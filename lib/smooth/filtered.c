/* Predicted and updated values, over the sample or one new period at a time. */
#include <dsgekit/smooth.h>

#include "filter/general/online.h"
#include "smooth/belief.h"
#include "smooth/report.h"

typedef struct filtered {
    double *predicted, *predicted_std, *updated, *updated_std;
    double *innovations, *innovations_std, *loglik;
} filtered_t;

static void put_innovations(const dk_report_t *report, const dk_cursor_t *cursor,
                            const dk_belief_t *predicted, size_t row, const filtered_t *to)
{
    for (size_t i = 0; i < report->observable.length; i++) {
        const size_t variable = report->filter->model->observables[i];
        const size_t at = row + i * report->period.length;
        to->innovations[at] = cursor->deviations[i] - predicted->outputs[variable];
        to->innovations_std[at] = dk_belief_observed_std(predicted, i);
    }
}

/* Filters the report's periods. */
static dsge_status_t report_periods(dk_report_t *report, dk_cursor_t *cursor)
{
    const size_t periods = report->period.length;
    filtered_t to;
    to.predicted = dk_report_series(report, "predicted", report->variable);
    to.predicted_std = dk_report_series(report, "predicted_std", report->variable);
    to.updated = dk_report_series(report, "updated", report->variable);
    to.updated_std = dk_report_series(report, "updated_std", report->variable);
    to.innovations = dk_report_series(report, "innovations", report->observable);
    to.innovations_std = dk_report_series(report, "innovations_std", report->observable);
    to.loglik = dk_result_vector(report->result, "loglik_by_period", report->period);
    dk_belief_t belief;
    dk_belief_allocate(&belief, &cursor->kalman, true, &report->pool);
    DK_TRY(dk_report_ready(report));
    for (size_t t = 0; t < periods; t++) {
        DK_TRY(dk_progress(report->options, "filter", (double)t, (double)periods, report->log));
        DK_TRY(dk_cursor_next(cursor, report->log));
        to.loglik[t] = cursor->loglik;
        dk_belief_predict(&belief, &cursor->step, cursor->earlier_mean);
        dk_report_put(report, t, belief.outputs, to.predicted);
        dk_report_put(report, t, belief.std, to.predicted_std);
        put_innovations(report, cursor, &belief, t, &to);
        dk_belief_end_at(&belief, &cursor->step);
        dk_belief_update(&belief, &cursor->step, cursor->earlier_mean, cursor->known);
        dk_report_put(report, t, belief.outputs, to.updated);
        dk_report_put(report, t, belief.std, to.updated_std);
    }
    dk_report_add_baseline(report, report->solution, to.predicted);
    dk_report_add_baseline(report, report->solution, to.updated);
    dk_result_scalar(report->result, "loglik", cursor->position.loglik);
    DK_TRY(dk_report_check(report, to.updated, periods * report->variable.length));
    return dk_report_ready(report);
}

static dsge_status_t run(dk_report_t *report)
{
    dk_cursor_t cursor;
    DK_TRY(dk_report_sample(report, 1));
    DK_TRY(dk_cursor_start(&cursor, &report->pool, report->filter, report->solution, report->log));
    return report_periods(report, &cursor);
}

dsge_status_t dsge_filter_run(dsge_result_t **out, const dsge_filter_t *filter,
                              const dsge_solution_t *solution, const dsge_options_t *options,
                              dsge_log_t *log)
{
    return dk_report(out, __func__, filter, solution, options, run, log);
}

static dsge_status_t update(dk_report_t *report, dsge_filter_t *filter, const double *observation)
{
    dk_cursor_t cursor;
    DK_TRY(dk_cursor_to_end(&cursor, &report->pool, filter, report->solution, NULL, report->log));
    DK_TRY(dk_report_periods(report, filter->periods, 1, 1));
    DK_TRY(dk_filter_append(filter, observation, report->log));
    DK_TRY(report_periods(report, &cursor));
    return dk_online_keep(&filter->online, &cursor.position, report->solution, report->log);
}

dsge_status_t dsge_filter_update(dsge_result_t **out, dsge_filter_t *filter,
                                 const dsge_solution_t *solution, const double *observation,
                                 size_t length, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, filter);
    DK_REQUIRE(log, solution);
    DK_REQUIRE_BUFFER(log, observation, length, filter->series);
    const size_t periods = filter->periods;
    dk_report_t report;
    dsge_status_t status = dk_report_open(&report, filter, solution, NULL, log);
    if (status == DSGE_OK) {
        status = update(&report, filter, observation);
    }
    if (status != DSGE_OK) {
        filter->periods = periods;
    }
    return dk_report_close(out, &report, status);
}
