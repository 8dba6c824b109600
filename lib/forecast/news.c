/* Why a forecast moved between two vintages of the data (Banbura and Modugno 2014).
 *
 * A forecast is linear in the data, so an observation's weight is the forecast from data that are
 * 1 there and 0 elsewhere. The change is taken in steps: the later filter's settings, withdrawn
 * observations, revised ones, and new ones. */
#include <dsgekit/forecast.h>

#include "forecast/fan.h"
#include "smooth/history.h"
#include <float.h>
#include <math.h>
#include <string.h>

/* `prefilter` keeps the data less their mean, so equal data can differ by this much. */
#define ROUNDING (4 * DBL_EPSILON)

enum {
    LONGEST_HORIZON = 1000
};

typedef enum change {
    UNCHANGED,
    RELEASED,
    REVISED /* or withdrawn */
} change_t;

typedef struct news {
    dk_report_t *report; /* of the later filter */
    const dsge_filter_t *before;
    size_t series, periods, cells;
    /* With the later filter's settings: the old data, those that are in both, and the new. */
    dk_history_t old, common, current;
    double *outputs;  /* smoothed, for all periods */
    double *expected; /* series x periods: what the common observations make of the others */
    double *unit;     /* series x periods, all 0 between uses */
} news_t;

static double removed_mean(const dsge_filter_t *filter, size_t series)
{
    return filter->removed_means == NULL ? 0 : filter->removed_means[series];
}

/* The observation at `at` in series x periods, with its mean; NaN if there is none. */
static double observed(const dsge_filter_t *filter, size_t at)
{
    const bool is_there = at < filter->series * filter->periods;
    return is_there ? filter->observations[at] + removed_mean(filter, at % filter->series) : NAN;
}

static change_t change_at(const news_t *news, size_t at)
{
    const double old = observed(news->before, at);
    const double now = observed(news->report->filter, at);
    if (isnan(old)) {
        return isnan(now) ? UNCHANGED : RELEASED;
    }
    const double size = fabs(old) + fabs(removed_mean(news->before, at % news->series));
    const bool is_exact =
        news->before->removed_means == NULL && news->report->filter->removed_means == NULL;
    return fabs(now - old) <= (is_exact ? 0 : ROUNDING * size) ? UNCHANGED : REVISED;
}

static double baseline_at(const news_t *news, size_t at)
{
    const dk_report_t *report = news->report;
    return dk_report_baseline(report, report->solution,
                              report->filter->model->observables[at % news->series],
                              at / news->series);
}

/* Fills `values` (period x variable) from the history's latest run. */
static void put_smoothed(const news_t *news, dk_history_t *history, double *values)
{
    const dk_report_t *report = news->report;
    dk_history_smooth(history, report->first, news->outputs);
    for (size_t t = 0; t < report->period.length; t++) {
        dk_report_put(report, t, news->outputs + t * history->belief.rows.count, values);
    }
}

static dsge_status_t record_histories(news_t *news)
{
    dk_report_t *report = news->report;
    DK_TRY(dk_history_open(&news->current, report, report->filter, news->periods));
    DK_TRY(dk_history_open(&news->common, report, report->filter, news->periods));
    DK_TRY(dk_history_open(&news->old, report, report->filter, news->periods));
    for (size_t at = 0; at < news->series * news->periods; at++) {
        const change_t change = change_at(news, at);
        if (change != UNCHANGED) {
            news->old.deviations[at] = observed(news->before, at) - baseline_at(news, at);
        }
        if (change == RELEASED) {
            news->common.deviations[at] = NAN;
        }
    }
    DK_TRY(dk_history_record(&news->current));
    DK_TRY(dk_history_record(&news->common));
    DK_TRY(dk_history_record(&news->old));
    dk_warn_of_unknown_levels(news->common.unknown, report->log);
    return DSGE_OK;
}

static dsge_status_t report_forecasts(news_t *news)
{
    dk_report_t *report = news->report;
    double *previous = dk_report_series(report, "previous", report->variable);
    double *current = dk_report_series(report, "current", report->variable);
    double *settings = dk_report_series(report, "settings", report->variable);
    dk_history_t own;
    DK_TRY(dk_history_open(&own, report, news->before, news->periods));
    DK_TRY(dk_history_record(&own));
    dk_report_t earlier = *report;
    earlier.filter = news->before;
    put_smoothed(news, &own, previous);
    dk_report_add_baseline(&earlier, report->solution, previous);
    put_smoothed(news, &news->current, current);
    dk_report_add_baseline(report, report->solution, current);
    put_smoothed(news, &news->old, settings);
    dk_report_add_baseline(report, report->solution, settings);
    for (size_t i = 0; i < news->cells; i++) {
        settings[i] -= previous[i];
    }
    DK_TRY(dk_report_check(report, current, news->cells));
    return dk_report_check(report, settings, news->cells);
}

/* Smooths the observations that are in both vintages, at their values in one of them. */
static dsge_status_t find_expected(news_t *news, const dk_history_t *vintage)
{
    dk_history_t *common = &news->common;
    const dk_outputs_t rows = common->belief.rows;
    DK_TRY(dk_history_replay(common, vintage->deviations, common->start));
    dk_history_smooth(common, 0, news->outputs);
    for (size_t t = 0; t < news->periods; t++) {
        const double *outputs = news->outputs + t * rows.count;
        for (size_t i = 0; i < news->series; i++) {
            news->expected[i + t * news->series] =
                outputs[news->before->model->observables[i]] + outputs[rows.noise + i];
        }
    }
    return DSGE_OK;
}

/* The entries for one kind of change. */
typedef struct ledger {
    dk_axis_t axis;
    size_t *places; /* in series x periods */
    double *impacts, *by_observable;
} ledger_t;

static dsge_status_t open_ledger(ledger_t *ledger, const news_t *news, change_t kind)
{
    dk_report_t *report = news->report;
    const size_t most = news->series * news->periods;
    const char **labels = DK_NEW(&report->pool, const char *, most);
    ledger->places = DK_NEW(&report->pool, size_t, most);
    DK_TRY(dk_report_ready(report));
    size_t count = 0;
    for (size_t at = 0; at < most; at++) {
        if (change_at(news, at) == kind) {
            char date[DK_DATE_TEXT];
            const dk_date_t first = report->filter->first_date;
            dk_date_format(dk_date_plus(first.frequency == 0 ? (dk_date_t){0, 1} : first,
                                        (long)(at / news->series)),
                           date);
            labels[count] = dk_pool_format(&report->pool, "%s %s",
                                           report->observable.labels[at % news->series], date);
            ledger->places[count++] = at;
        }
    }
    DK_TRY(dk_report_periods(report, report->first, report->period.length, count + news->series));
    const bool is_news = kind == RELEASED;
    ledger->axis = dk_keyed("observation", labels, count);
    ledger->impacts =
        dk_report_layers(report, is_news ? "news" : "revisions", report->variable, ledger->axis);
    ledger->by_observable =
        dk_report_layers(report, is_news ? "news_by_observable" : "revisions_by_observable",
                         report->variable, report->observable);
    return DSGE_OK;
}

/* Books an observation's weights in a history, times `amount`. `weights` may be NULL. */
static dsge_status_t book(const news_t *news, const ledger_t *ledger, size_t item,
                          dk_history_t *history, double amount, double *weights)
{
    const dk_report_t *report = news->report;
    const size_t at = ledger->places[item];
    double *impact = ledger->impacts + item * news->cells;
    double *total = ledger->by_observable + at % news->series * news->cells;
    DK_TRY(dk_progress(report->options, "news", (double)item, (double)ledger->axis.length,
                       report->log));
    news->unit[at] = 1;
    DK_TRY(dk_history_replay(history, news->unit, NULL));
    news->unit[at] = 0;
    put_smoothed(news, history, impact);
    if (weights != NULL) {
        memcpy(weights + item * news->cells, impact, news->cells * sizeof *impact);
    }
    for (size_t i = 0; i < news->cells; i++) {
        impact[i] *= amount;
        total[i] += impact[i];
    }
    return DSGE_OK;
}

static dsge_status_t report_news(news_t *news)
{
    dk_report_t *report = news->report;
    ledger_t ledger;
    DK_TRY(open_ledger(&ledger, news, RELEASED));
    double *weights = dk_report_layers(report, "weights", report->variable, ledger.axis);
    double *released = dk_result_vector(report->result, "released", ledger.axis);
    double *expected = dk_result_vector(report->result, "expected", ledger.axis);
    DK_TRY(dk_report_ready(report));
    DK_TRY(find_expected(news, &news->current));
    for (size_t i = 0; i < ledger.axis.length; i++) {
        const size_t at = ledger.places[i];
        released[i] = observed(report->filter, at);
        expected[i] = news->expected[at] + baseline_at(news, at);
        DK_TRY(book(news, &ledger, i, &news->current,
                    news->current.deviations[at] - news->expected[at], weights));
    }
    return DSGE_OK;
}

/* To withdraw an observation undoes the news that it was, given the others. */
static dsge_status_t report_revisions(news_t *news)
{
    dk_report_t *report = news->report;
    ledger_t ledger;
    DK_TRY(open_ledger(&ledger, news, REVISED));
    double *from = dk_result_vector(report->result, "revised_from", ledger.axis);
    double *to = dk_result_vector(report->result, "revised_to", ledger.axis);
    DK_TRY(dk_report_ready(report));
    DK_TRY(find_expected(news, &news->old));
    for (size_t i = 0; i < ledger.axis.length; i++) {
        const size_t at = ledger.places[i];
        from[i] = observed(news->before, at);
        to[i] = observed(report->filter, at);
        const bool is_withdrawn = isnan(to[i]);
        const double now = is_withdrawn ? news->expected[at] : news->current.deviations[at];
        DK_TRY(book(news, &ledger, i, is_withdrawn ? &news->old : &news->common,
                    now - news->old.deviations[at], NULL));
    }
    return DSGE_OK;
}

static dsge_status_t choose_periods(news_t *news)
{
    dk_report_t *report = news->report;
    const size_t later = report->filter->periods;
    const size_t end = news->before->periods > later ? news->before->periods : later;
    const char *text = dk_option_text(report->options, "first_period", NULL);
    const size_t horizon = dk_option_size(report->options, "periods", DK_DEFAULT_HORIZON);
    if (horizon > LONGEST_HORIZON) {
        return DK_FAIL(report->log, DSGE_ERROR_LIMIT,
                       "option 'periods' is %zu, and the limit for news is %d", horizon,
                       LONGEST_HORIZON);
    }
    news->periods = end + horizon;
    long first = (long)(news->before->periods < later ? news->before->periods : later);
    for (size_t at = (size_t)first * news->series; at-- > 0;) {
        first = change_at(news, at) == RELEASED ? (long)(at / news->series) : first;
    }
    if (text != NULL) {
        DK_TRY(
            dk_date_offset(report->filter->first_date, text, "first_period", &first, report->log));
    }
    if (first < 0 || (size_t)first >= news->periods) {
        return DK_FAIL(report->log, DSGE_ERROR_OPTION,
                       "first_period is %s, which lies outside the sample and the forecast", text);
    }
    /* Undated periods have no labels that would tell. */
    dk_result_scalar(report->result, "first_period", (double)first + 1);
    return dk_report_periods(report, (size_t)first, news->periods - (size_t)first, 1);
}

static dsge_status_t explain(dk_report_t *report, const dsge_filter_t *before)
{
    const dk_date_t old = before->first_date;
    const dk_date_t now = report->filter->first_date;
    if (old.frequency != now.frequency || old.serial != now.serial) {
        char dates[2][DK_DATE_TEXT];
        dk_date_format(old, dates[0]);
        dk_date_format(now, dates[1]);
        return DK_FAIL(report->log, DSGE_ERROR_DATA,
                       "the two vintages must begin in the same period, not in %s and %s", dates[0],
                       dates[1]);
    }
    news_t news = {.report = report, .before = before, .series = before->series};
    DK_TRY(choose_periods(&news));
    DK_TRY(record_histories(&news));
    news.cells = report->period.length * report->variable.length;
    news.outputs = dk_pool_matrix(&report->pool, news.old.belief.rows.count, news.periods);
    news.expected = dk_pool_matrix(&report->pool, news.series, news.periods);
    news.unit = dk_pool_matrix(&report->pool, news.series, news.periods);
    DK_TRY(report_forecasts(&news));
    DK_TRY(report_news(&news));
    return report_revisions(&news);
}

dsge_status_t dsge_news(dsge_result_t **out, const dsge_filter_t *before,
                        const dsge_filter_t *after, const dsge_solution_t *solution,
                        const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, before);
    DK_REQUIRE(log, after);
    DK_TRY(dk_filter_require(before, solution, log));
    DK_TRY(dk_filter_require(after, solution, log));
    dk_report_t report;
    const dsge_status_t status = dk_report_open(&report, after, solution, options, log);
    return dk_report_close(out, &report, status == DSGE_OK ? explain(&report, before) : status);
}
