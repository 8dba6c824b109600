#include <dsgekit/forecast.h>

#include "forecast/fan.h"

static dsge_status_t forecast(dk_report_t *report)
{
    dk_fan_t fan;
    DK_TRY(
        dk_fan_open(&fan, report, dk_option_size(report->options, "periods", DK_DEFAULT_HORIZON)));
    double *observed_std = dk_report_series(report, "observables_std", report->observable);
    DK_TRY(dk_forecast_moments(report, fan.mean, fan.std, observed_std));
    dk_fan_normal_quantiles(&fan);
    return DSGE_OK;
}

dsge_status_t dsge_forecast(dsge_result_t **out, const dsge_filter_t *filter,
                            const dsge_solution_t *solution, const dsge_options_t *options,
                            dsge_log_t *log)
{
    return dk_report(out, __func__, filter, solution, options, forecast, log);
}
