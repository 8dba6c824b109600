#include "filter/general/regular.h"

#include "filter/singular.h"

dsge_status_t dk_check_regular(const dsge_filter_t *filter, size_t period,
                               const dk_diffuse_plan_t *plan, double *forecast, double *scale,
                               dsge_log_t *log)
{
    const size_t count = plan->present - plan->resolving;
    if (count == 0) {
        return DSGE_OK;
    }
    const dsge_status_t status =
        dk_forecast_factor(filter, period, count, plan->order + plan->resolving, forecast, scale,
                           forecast + count * count, log);
    for (size_t i = 0; i < plan->resolving && status == DSGE_SINGULAR_FORECAST; i++) {
        dk_log_append(log, ", %s", filter->model->observable_names[plan->order[i]]);
    }
    return status;
}

dsge_status_t dk_fail_overflow(const dsge_filter_t *filter, size_t period, dsge_log_t *log)
{
    char when[DK_PERIOD_TEXT];
    return DK_FAIL(log, DSGE_NOT_FINITE, "the filter overflows in %s",
                   dk_filter_period_text(filter, period, when));
}
