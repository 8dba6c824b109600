#include "filter/singular.h"

#include "linalg/dense.h"
#include <math.h>
#include <string.h>

void dk_forecast_scale(const dk_state_space_t *space, const double *covariance, double *scale)
{
    memset(scale, 0, space->series * sizeof *scale);
    for (size_t j = 0; j < space->states; j++) {
        const double variance = fabs(covariance[j + j * space->states]);
        const double *loading = space->loading + j * space->series;
        for (size_t i = 0; i < space->series; i++) {
            scale[i] += loading[i] * loading[i] * variance;
        }
    }
}

/* Factors in place as far as the first series that the earlier ones determine, and returns it. */
static size_t factor_until_dependent(size_t count, const size_t *present, double *a,
                                     const double *scale)
{
    for (size_t j = 0; j < count; j++) {
        double *column = a + j * count;
        for (size_t k = 0; k < j; k++) {
            for (size_t i = j; i < count; i++) {
                column[i] -= a[i + k * count] * a[j + k * count];
            }
            column[k] = 0;
        }
        if (!(column[j] > DK_SINGULAR_SHARE * scale[present[j]])) {
            return j;
        }
        const double root = sqrt(column[j]);
        for (size_t i = j; i < count; i++) {
            column[i] /= root;
        }
    }
    return DK_NONE;
}

/* A series that all the others determine, by the diagonal of the inverse. Pivots can miss it. */
static size_t find_dependent(size_t count, const size_t *present, const double *factor,
                             const double *scale, double *work)
{
    memset(work, 0, count * count * sizeof *work);
    for (size_t j = 0; j < count; j++) {
        work[j + j * count] = sqrt(scale[present[j]]);
    }
    dk_lower_solve(DK_AS_IS, count, count, factor, count, work, count);
    for (size_t j = count; j-- > 0;) {
        if (!(dk_dot(count, work + j * count, work + j * count) * DK_SINGULAR_SHARE < 1)) {
            return j;
        }
    }
    return DK_NONE;
}

dsge_status_t dk_forecast_factor(const dsge_filter_t *filter, size_t period, size_t count,
                                 const size_t *present, double *forecast, double *scale,
                                 double *work, dsge_log_t *log)
{
    const char *const *names = filter->model->observable_names;
    char when[DK_PERIOD_TEXT];
    if (!dk_all_finite(forecast, count * count)) {
        return DK_FAIL(log, DSGE_NOT_FINITE, "the forecast covariance overflows in %s",
                       dk_filter_period_text(filter, period, when));
    }
    for (size_t i = 0; i < count; i++) {
        scale[present[i]] = fmax(scale[present[i]], forecast[i + i * count]);
    }
    size_t dependent = factor_until_dependent(count, present, forecast, scale);
    if (dependent == DK_NONE) {
        dependent = find_dependent(count, present, forecast, scale, work);
    }
    if (dependent == DK_NONE) {
        return DSGE_OK;
    }
    dk_log_error(log,
                 "the forecast covariance is singular in %s: %s is known without error from the "
                 "past%s. Add a shock or a measurement error, or leave a series out. Present are ",
                 dk_filter_period_text(filter, period, when), names[present[dependent]],
                 count > 1 ? " and the other series" : "");
    for (size_t i = 0; i < count; i++) {
        dk_log_append(log, "%s%s", i > 0 ? ", " : "", names[present[i]]);
    }
    return DSGE_SINGULAR_FORECAST;
}
