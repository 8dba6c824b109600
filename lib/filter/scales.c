/* Shocks whose standard deviations are scaled in chosen periods. */
#include "base/options.h"
#include "filter/filter.h"
#include "filter/general/online.h"
#include <math.h>
#include <string.h>

/* Scales may be set ahead of the sample, for observations that are still to come. */
enum {
    MOST_PERIODS_AHEAD = 10000
};

const double *dk_filter_scales(const dsge_filter_t *filter, size_t period)
{
    if (period >= filter->scaled_periods) {
        return NULL;
    }
    const size_t shocks = filter->structure->shocks;
    const double *scales = filter->shock_scales + period * shocks;
    for (size_t j = 0; j < shocks; j++) {
        if (scales[j] != 1) {
            return scales;
        }
    }
    return NULL;
}

void dk_filter_scale_covariance(const dsge_filter_t *filter, size_t period,
                                const double *covariance, double *scaled)
{
    const size_t shocks = filter->structure->shocks;
    const double *scales = dk_filter_scales(filter, period);
    for (size_t j = 0; j < shocks; j++) {
        for (size_t i = 0; i < shocks; i++) {
            scaled[i + j * shocks] =
                covariance[i + j * shocks] * (scales == NULL ? 1 : scales[i] * scales[j]);
        }
    }
}

static dsge_status_t find_periods(const dsge_filter_t *filter, const char *first, const char *last,
                                  size_t *from, size_t *end, dsge_log_t *log)
{
    long first_offset = 0;
    long last_offset = 0;
    char start[DK_PERIOD_TEXT];
    DK_TRY(
        dk_date_offset(filter->first_date, first, "the first scaled period", &first_offset, log));
    DK_TRY(dk_date_offset(filter->first_date, last, "the last scaled period", &last_offset, log));
    if (first_offset < 0) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "the first scaled period is %s, but the sample starts with %s", first,
                       dk_filter_period_text(filter, 0, start));
    }
    if (last_offset < first_offset) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "the last scaled period, %s, comes before the first, %s", last, first);
    }
    *from = (size_t)first_offset;
    *end = (size_t)last_offset + 1;
    if (*end > filter->periods + MOST_PERIODS_AHEAD) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT,
                       "the last scaled period, %s, is more than %d past the sample", last,
                       MOST_PERIODS_AHEAD);
    }
    if (filter->periods > 0 && *from >= filter->periods) {
        dk_warn(log, "the scaled periods %s to %s come after the sample, which ends with %s", first,
                last, dk_filter_period_text(filter, filter->periods - 1, start));
    }
    return DSGE_OK;
}

dsge_status_t dsge_filter_scale_shock(dsge_filter_t *filter, const char *shock, const char *first,
                                      const char *last, double scale, dsge_log_t *log)
{
    DK_REQUIRE(log, filter);
    DK_REQUIRE(log, first);
    DK_REQUIRE(log, last);
    if (!(scale >= 0 && isfinite(scale * scale))) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "a shock's scale is %g, but must be 0 or more, with a finite square", scale);
    }
    const size_t shocks = filter->structure->shocks;
    size_t chosen = DK_NONE;
    size_t from = 0;
    size_t end = 0;
    if (shock != NULL) {
        DK_TRY(dk_names_require(&filter->model->definition->shocks, shock, "shock", &chosen, log));
    }
    DK_TRY(find_periods(filter, first, last, &from, &end, log));
    if (!dk_grow(&filter->shock_scales, &filter->scale_capacity, end * shocks + 1, sizeof scale)) {
        return DK_FAIL_MEMORY(log);
    }
    for (; filter->scaled_periods < end; filter->scaled_periods++) {
        for (size_t j = 0; j < shocks; j++) {
            filter->shock_scales[j + filter->scaled_periods * shocks] = 1;
        }
    }
    for (size_t t = from; t < end; t++) {
        for (size_t j = 0; j < shocks; j++) {
            filter->shock_scales[j + t * shocks] *= shock == NULL || j == chosen ? scale : 1;
        }
    }
    if (from < filter->periods) {
        dk_online_free(filter->online);
        filter->online = NULL;
    }
    return DSGE_OK;
}

dsge_status_t dk_filter_copy_scales(dsge_filter_t *filter, const dsge_filter_t *from,
                                    size_t periods, dsge_log_t *log)
{
    const size_t kept = dk_smaller(periods, from->scaled_periods);
    const size_t count = kept * from->structure->shocks;
    if (!dk_grow(&filter->shock_scales, &filter->scale_capacity, count + 1, sizeof(double))) {
        return DK_FAIL_MEMORY(log);
    }
    if (count > 0) {
        memcpy(filter->shock_scales, from->shock_scales, count * sizeof(double));
    }
    filter->scaled_periods = kept;
    return DSGE_OK;
}

/* Ends `text` at `mark`, and returns what follows it; NULL if there is no such mark. */
static char *cut_at(char *text, const char *mark)
{
    char *at = strstr(text, mark);
    if (at == NULL) {
        return NULL;
    }
    *at = '\0';
    return at + strlen(mark);
}

static dsge_status_t apply_item(dsge_filter_t *filter, char *item, dsge_log_t *log)
{
    const char *factor = cut_at(item, "=");
    double scale = 0;
    if (factor == NULL || !dk_parse_number(factor, strlen(factor), &scale)) {
        return DK_FAIL(log, DSGE_ERROR_OPTION, "write [SHOCK@]FIRST[..LAST]=FACTOR");
    }
    char *periods = cut_at(item, "@");
    char *first = periods == NULL ? item : periods;
    const char *last = cut_at(first, "..");
    const dsge_status_t status = dsge_filter_scale_shock(
        filter, periods == NULL ? NULL : item, first, last == NULL ? first : last, scale, log);
    return status == DSGE_ERROR_ARGUMENT ? DSGE_ERROR_OPTION : status;
}

dsge_status_t dk_filter_read_scales(dsge_filter_t *filter, const dsge_options_t *options,
                                    dsge_log_t *log)
{
    size_t count = 0;
    const char *const *items = dk_option_names(options, "scale_shocks", &count);
    for (size_t i = 0; i < count; i++) {
        char *item = dk_pool_text(&filter->pool, items[i]);
        const dsge_status_t status =
            item == NULL ? DK_FAIL_MEMORY(log) : apply_item(filter, item, log);
        if (status != DSGE_OK) {
            dk_log_prefix(log, "scale_shocks '%s': ", items[i]);
            return status;
        }
    }
    return DSGE_OK;
}
