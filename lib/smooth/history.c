#include "smooth/history.h"

#include "filter/general/regular.h"
#include "linalg/dense.h"
#include <math.h>
#include <string.h>

/* 8 GiB. */
#define MOST_RECORDED ((double)((size_t)1 << 30))

dsge_status_t dk_history_open(dk_history_t *history, dk_report_t *report,
                              const dsge_filter_t *filter, size_t periods)
{
    dk_pool_t *pool = &report->pool;
    const size_t n = report->solution->structure->state_count;
    const double width = (double)(n + filter->series + report->shock.length);
    if (2 * width * width * (double)periods > MOST_RECORDED) {
        return DK_FAIL(
            report->log, DSGE_ERROR_LIMIT,
            "to smooth %zu periods of %zu states is over the limit of %.0f stored values", periods,
            n, MOST_RECORDED);
    }
    *history = (dk_history_t){
        .report = report,
        .periods = periods,
        .deviations = dk_pool_matrix(pool, filter->series, periods),
        .steps = DK_NEW(pool, dk_step_t, periods),
        .start = DK_NEW(pool, double, n),
        .means = dk_pool_matrix(pool, n, periods + 1),
        .known = dk_pool_matrix(pool, filter->series, periods),
    };
    DK_TRY(dk_kalman_prepare(&history->kalman, pool, filter, report->solution, report->log));
    dk_belief_allocate(&history->belief, &history->kalman, false, pool);
    DK_TRY(dk_report_ready(report));
    for (size_t t = 0; t < periods; t++) {
        dk_kalman_deviations(&history->kalman, t, history->deviations + t * filter->series);
    }
    return DSGE_OK;
}

dsge_status_t dk_history_record(dk_history_t *history)
{
    dk_report_t *report = history->report;
    dk_kalman_t *kalman = &history->kalman;
    const size_t p = kalman->space.series;
    dk_spread_t spread;
    dk_spread_allocate(&spread, kalman->space.states, p, &report->pool);
    DK_TRY(dk_report_ready(report));
    DK_TRY(dk_kalman_start(kalman, history->start, &spread, report->log));
    for (size_t t = 0; t < history->periods; t++) {
        DK_TRY(dk_progress(report->options, "filter", (double)t, (double)history->periods,
                           report->log));
        dk_step_allocate(&history->steps[t], kalman, t, spread.flat.count, &report->pool);
        DK_TRY(dk_report_ready(report));
        DK_TRY(dk_step_spread(kalman, &history->steps[t], t, history->deviations + t * p, &spread,
                              report->log));
    }
    history->unknown = spread.flat.count;
    return dk_history_replay(history, history->deviations, history->start);
}

void dk_warn_of_unknown_levels(size_t unknown, dsge_log_t *log)
{
    if (unknown > 0) {
        dk_warn(log,
                "the data say nothing of %zu unit root%s; the variables that %s have an arbitrary "
                "level and an infinite standard error",
                unknown, unknown == 1 ? "" : "s", unknown == 1 ? "it drives" : "they drive");
    }
}

dsge_status_t dk_history_of_sample(dk_history_t *history, dk_report_t *report)
{
    DK_TRY(dk_history_open(history, report, report->filter, report->filter->periods));
    DK_TRY(dk_history_record(history));
    dk_warn_of_unknown_levels(history->unknown, report->log);
    return DSGE_OK;
}

dsge_status_t dk_history_replay(dk_history_t *history, const double *deviations,
                                const double *start)
{
    const dk_kalman_t *kalman = &history->kalman;
    const size_t n = kalman->space.states;
    const size_t p = kalman->space.series;
    for (size_t i = 0; i < n; i++) {
        history->means[i] = start == NULL ? 0 : start[i];
    }
    for (size_t t = 0; t < history->periods; t++) {
        double *mean = history->means + (t + 1) * n;
        memcpy(mean, mean - n, n * sizeof *mean);
        const double loglik = dk_step_mean(kalman, &history->steps[t], deviations + t * p, mean,
                                           history->known + t * p);
        if (!isfinite(loglik) || !dk_all_finite(mean, n)) {
            return dk_fail_overflow(kalman->filter, t, history->report->log);
        }
    }
    return DSGE_OK;
}

void dk_history_back_to(const dk_history_t *history, size_t period, dk_belief_t *belief)
{
    const dk_state_space_t *space = &history->kalman.space;
    const dk_step_t *step = &history->steps[period];
    if (period + 1 == history->periods) {
        dk_belief_end_at(belief, step);
    } else {
        dk_belief_carry_back(belief, step + 1);
    }
    dk_belief_update(belief, step, history->means + period * space->states,
                     history->known + period * space->series);
}

void dk_history_smooth(dk_history_t *history, size_t first, double *outputs)
{
    const size_t count = history->belief.rows.count;
    for (size_t t = history->periods; t-- > first;) {
        dk_history_back_to(history, t, &history->belief);
        memcpy(outputs + (t - first) * count, history->belief.outputs, count * sizeof *outputs);
    }
}
