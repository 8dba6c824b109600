#include "forecast/fan.h"

#include "base/quantiles.h"
#include "base/statistics.h"
#include "smooth/history.h"
#include <math.h>

static dsge_status_t read_probabilities(dk_fan_t *fan, dk_report_t *report, dk_axis_t *axis)
{
    dk_quantiles_t wanted;
    DK_TRY(dk_option_quantiles(&wanted, &report->pool, report->options, DK_FAN_QUANTILES,
                               report->log));
    fan->probabilities = wanted.probabilities;
    fan->count = wanted.axis.length;
    *axis = wanted.axis;
    for (size_t i = 0; i < fan->count; i++) {
        const double probability = fan->probabilities[i];
        if (!(probability > 0 && probability < 1)) {
            return DK_FAIL(report->log, DSGE_ERROR_OPTION,
                           "option 'quantiles': a forecast has no finite quantile at %g",
                           probability);
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_fan_open(dk_fan_t *fan, dk_report_t *report, size_t horizon)
{
    dk_axis_t quantile;
    DK_TRY(read_probabilities(fan, report, &quantile));
    DK_TRY(dk_report_periods(report, report->filter->periods, horizon, fan->count + 1));
    fan->cells = horizon * report->variable.length;
    fan->mean = dk_report_series(report, "mean", report->variable);
    fan->std = dk_report_series(report, "std", report->variable);
    fan->quantiles = dk_report_layers(report, "quantiles", report->variable, quantile);
    return dk_report_ready(report);
}

void dk_fan_normal_quantiles(const dk_fan_t *fan)
{
    for (size_t j = 0; j < fan->count; j++) {
        const double z = dk_normal_quantile(fan->probabilities[j]);
        for (size_t i = 0; i < fan->cells; i++) {
            fan->quantiles[i + j * fan->cells] =
                fan->mean[i] + (fan->probabilities[j] == 0.5 ? 0 : z * fan->std[i]);
        }
    }
}

dsge_status_t dk_outlook_open(dk_outlook_t *outlook, dk_report_t *report)
{
    DK_TRY(dk_cursor_to_end(&outlook->cursor, &report->pool, report->filter, report->solution,
                            report->options, report->log));
    dk_warn_of_unknown_levels(outlook->cursor.position.spread.flat.count, report->log);
    dk_belief_allocate(&outlook->belief, &outlook->cursor.kalman, true, &report->pool);
    return dk_report_ready(report);
}

dsge_status_t dk_outlook_next(dk_outlook_t *outlook, const dk_report_t *report)
{
    dk_cursor_t *cursor = &outlook->cursor;
    DK_TRY(dk_progress(report->options, "forecast",
                       (double)(cursor->position.periods - report->first),
                       (double)report->period.length, report->log));
    DK_TRY(dk_cursor_next(cursor, report->log));
    dk_belief_predict(&outlook->belief, &cursor->step, cursor->earlier_mean);
    return DSGE_OK;
}

dsge_status_t dk_forecast_moments(dk_report_t *report, double *mean, double *std,
                                  double *observed_std)
{
    const size_t horizon = report->period.length;
    dk_outlook_t outlook;
    DK_TRY(dk_outlook_open(&outlook, report));
    for (size_t t = 0; t < horizon; t++) {
        DK_TRY(dk_outlook_next(&outlook, report));
        dk_report_put(report, t, outlook.belief.outputs, mean);
        dk_report_put(report, t, outlook.belief.std, std);
        for (size_t i = 0; i < report->observable.length && observed_std != NULL; i++) {
            observed_std[t + i * horizon] = dk_belief_observed_std(&outlook.belief, i);
        }
    }
    dk_report_add_baseline(report, report->solution, mean);
    return dk_report_check(report, mean, horizon * report->variable.length);
}
