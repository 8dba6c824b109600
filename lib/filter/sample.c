/* The observations of a filter handle, and the part of them that is no deviation. */
#include "base/options.h"
#include "data/data.h"
#include "filter/filter.h"
#include <math.h>

const char *dk_filter_period_text(const dsge_filter_t *filter, size_t period,
                                  char text[DK_PERIOD_TEXT])
{
    char date[DK_DATE_TEXT];
    dk_date_format(dk_date_plus(filter->first_date, (long)period), date);
    if (filter->first_date.frequency != 0) {
        dk_format(text, DK_PERIOD_TEXT, "period %zu (%s)", period + 1, date);
    } else if (filter->first_obs > 1) {
        dk_format(text, DK_PERIOD_TEXT, "period %zu (row %s)", period + 1, date);
    } else {
        dk_format(text, DK_PERIOD_TEXT, "period %zu", period + 1);
    }
    return text;
}

/* `log` names the message log wherever there is one. */
static double logarithm(double value)
{
    return log(value);
}

/* Takes a value from the data's units to the model's, in the period after the last. */
static dsge_status_t store(dsge_filter_t *filter, size_t series, double value, dsge_log_t *log)
{
    const bool take_logarithm = filter->loglinear && !filter->logdata;
    if (isinf(value) || (take_logarithm && value <= 0)) {
        char when[DK_PERIOD_TEXT];
        return DK_FAIL(log, DSGE_ERROR_DATA, "%s is %g in %s%s",
                       filter->model->observable_names[series], value,
                       dk_filter_period_text(filter, filter->periods, when),
                       isinf(value) ? "; a missing value is NaN"
                                    : ", and loglinear takes its logarithm; set logdata if the "
                                      "data are logarithms already");
    }
    if (take_logarithm) {
        value = logarithm(value);
    }
    if (filter->removed_means != NULL) {
        value -= filter->removed_means[series];
    }
    filter->observations[series + filter->periods * filter->series] = value;
    return DSGE_OK;
}

static dsge_status_t reserve(dsge_filter_t *filter, size_t periods, dsge_log_t *log)
{
    return dk_grow(&filter->observations, &filter->observation_capacity, periods * filter->series,
                   sizeof(double))
               ? DSGE_OK
               : DK_FAIL_MEMORY(log);
}

dsge_status_t dk_filter_append(dsge_filter_t *filter, const double *observation, dsge_log_t *log)
{
    DK_TRY(reserve(filter, filter->periods + 1, log));
    for (size_t i = 0; i < filter->series; i++) {
        DK_TRY(store(filter, i, observation[i], log));
    }
    filter->periods++;
    return DSGE_OK;
}

static dsge_status_t find_columns(const dsge_filter_t *filter, const dsge_data_t *data,
                                  const double **columns, dsge_log_t *log)
{
    const char *const *names = filter->model->observable_names;
    for (size_t i = 0; i < filter->series; i++) {
        DK_TRY(dk_data_column(data, names[i], &columns[i], log));
        for (size_t j = 0; j < i && dsge_data_rows(data) > 0; j++) {
            if (columns[j] == columns[i]) {
                return DK_FAIL(log, DSGE_ERROR_DATA,
                               "%s: the observables '%s' and '%s' need a column each",
                               dk_data_source(data), names[j], names[i]);
            }
        }
    }
    return DSGE_OK;
}

static dsge_status_t copy_window(dsge_filter_t *filter, const dsge_data_t *data,
                                 const dsge_options_t *options, dsge_log_t *log)
{
    const double **columns = DK_NEW(&filter->pool, const double *, filter->series);
    if (columns == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    size_t first = 0;
    size_t count = 0;
    DK_TRY(find_columns(filter, data, columns, log));
    DK_TRY(dk_data_window(data, options, &first, &count, log));
    DK_TRY(reserve(filter, count, log));
    filter->first_obs = first + 1;
    filter->first_date = dk_date_plus(dk_data_first_date(data), (long)first);
    for (; filter->periods < count; filter->periods++) {
        for (size_t i = 0; i < filter->series; i++) {
            DK_TRY(store(filter, i, columns[i][first + filter->periods], log));
        }
    }
    return DSGE_OK;
}

static size_t count_values(const dsge_filter_t *filter, size_t series, size_t first)
{
    size_t count = 0;
    for (size_t t = first; t < filter->periods; t++) {
        count += !isnan(filter->observations[series + t * filter->series]);
    }
    return count;
}

/* A series' trend must lose its mean over the same periods as the series does. */
static void find_means(const dsge_filter_t *filter, size_t series)
{
    const double count = (double)count_values(filter, series, 0);
    double values = 0;
    double periods = 0;
    for (size_t t = 0; t < filter->periods; t++) {
        const double value = filter->observations[series + t * filter->series];
        if (!isnan(value)) {
            values += value;
            periods += (double)t;
        }
    }
    filter->removed_means[series] = count > 0 ? values / count : NAN;
    filter->mean_periods[series] = count > 0 ? periods / count : NAN;
}

static dsge_status_t remove_means(dsge_filter_t *filter, dsge_log_t *log)
{
    filter->removed_means = DK_NEW(&filter->pool, double, filter->series);
    filter->mean_periods = DK_NEW(&filter->pool, double, filter->series);
    if (filter->pool.failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t i = 0; i < filter->series; i++) {
        find_means(filter, i);
        if (!isfinite(filter->removed_means[i])) {
            return DK_FAIL(log, DSGE_ERROR_DATA,
                           "prefilter needs the mean of %s, which has none in the sample",
                           filter->model->observable_names[i]);
        }
        for (size_t t = 0; t < filter->periods; t++) {
            filter->observations[i + t * filter->series] -= filter->removed_means[i];
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_filter_read_sample(dsge_filter_t *filter, const dsge_data_t *data,
                                    const dsge_options_t *options, dsge_log_t *log)
{
    if (data != NULL) {
        DK_TRY(copy_window(filter, data, options, log));
    } else {
        const dk_date_t undated = {0, 1};
        long offset = 0;
        DK_TRY(dk_date_offset(undated, dk_option_text(options, "first_obs", "1"), "first_obs",
                              &offset, log));
        filter->first_obs = (size_t)offset + 1;
        filter->first_date = dk_date_plus(undated, offset);
    }
    filter->presample = dk_option_size(options, "presample", 0);
    if (filter->periods > 0 && filter->presample >= filter->periods) {
        return DK_FAIL(log, DSGE_ERROR_DATA,
                       "presample is %zu, which leaves none of the sample's %zu periods",
                       filter->presample, filter->periods);
    }
    if (dk_option_flag(options, "prefilter", false)) {
        DK_TRY(remove_means(filter, log));
    }
    for (size_t i = 0; i < filter->series && filter->periods > 0; i++) {
        if (count_values(filter, i, filter->presample) == 0) {
            dk_warn(log, "%s has no value %s", filter->model->observable_names[i],
                    count_values(filter, i, 0) == 0 ? "in the sample" : "after the presample");
        }
    }
    return DSGE_OK;
}

/* What a series' slope is multiplied by in a period. */
static double trend_time(const dsge_filter_t *filter, size_t series, size_t period)
{
    return filter->mean_periods == NULL ? (double)(filter->first_obs + period)
                                        : (double)period - filter->mean_periods[series];
}

void dk_filter_intercept(const dsge_filter_t *filter, const dsge_solution_t *solution,
                         size_t period, double *intercept)
{
    for (size_t i = 0; i < filter->series; i++) {
        const double level = solution->system.steady_state[filter->model->observables[i]];
        intercept[i] = (filter->removed_means == NULL ? level : 0) +
                       solution->system.trend_slopes[i] * trend_time(filter, i, period);
    }
}

void dk_filter_intercept_adjoint(const dsge_filter_t *filter, size_t period,
                                 const double *derivative, dk_solution_adjoint_t *adjoint)
{
    for (size_t i = 0; i < filter->series; i++) {
        if (filter->removed_means == NULL) {
            adjoint->system.steady_state[filter->model->observables[i]] += derivative[i];
        }
        adjoint->system.trend_slopes[i] += derivative[i] * trend_time(filter, i, period);
    }
}
