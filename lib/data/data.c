#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/options.h"
#include "data/stamp.h"
#include "data/table.h"

enum {
    NAMES_LISTED = 12
};

dsge_data_t *dk_data_new(size_t rows, size_t columns, dk_date_t first_date, const char *source)
{
    dsge_data_t *data = calloc(1, sizeof *data);
    if (data == NULL) {
        return NULL;
    }
    data->rows = rows;
    data->columns = columns;
    data->first_date = first_date;
    data->source = dk_pool_text(&data->pool, source);
    data->names = DK_NEW(&data->pool, const char *, columns);
    data->faults = DK_NEW(&data->pool, const char *, columns);
    data->values = dk_pool_matrix(&data->pool, rows, columns);
    data->dates = dk_date_labels(&data->pool, first_date, rows);
    if (data->pool.failed) {
        dsge_data_free(data);
        return NULL;
    }
    return data;
}

dsge_status_t dk_data_finish(dsge_data_t **out, dsge_data_t *data, dsge_log_t *log)
{
    if (data == NULL || data->pool.failed) {
        dsge_data_free(data);
        return DK_FAIL_MEMORY(log);
    }
    *out = data;
    return DSGE_OK;
}

void dsge_data_free(dsge_data_t *data)
{
    if (data != NULL) {
        dk_pool_free(&data->pool);
        free(data);
    }
}

static dsge_status_t parse_first_date(const char *text, dk_date_t *date, dsge_log_t *log)
{
    *date = (dk_date_t){0, 1};
    if (text == NULL || *text == '\0') {
        return DSGE_OK;
    }
    const dk_stamp_t stamp = dk_stamp_parse(text);
    const long month = dk_stamp_month(stamp, (dk_stamp_reading_t){0});
    const int frequency = stamp.form == DK_STAMP_YEAR ? 1 : stamp.form == DK_STAMP_QUARTER ? 4 : 12;
    if (month < 0 || stamp.form > DK_STAMP_MONTH || stamp.other != 0) {
        return DK_FAIL(
            log, DSGE_ERROR_ARGUMENT,
            "the first date is '%s'; write it as 1959Q3, 1959M7 or 1959, which shows the frequency",
            text);
    }
    *date = (dk_date_t){frequency, month / (12 / frequency)};
    return DSGE_OK;
}

static void fill_column(dsge_data_t *data, size_t column, const char *name, const double *values)
{
    data->names[column] = dk_pool_text(&data->pool, name);
    for (size_t row = 0; row < data->rows; row++) {
        const double value = values[column * data->rows + row];
        data->values[column * data->rows + row] = value;
        if (isinf(value) && data->faults[column] == NULL) {
            data->faults[column] =
                dk_pool_format(&data->pool, "%s: row %zu, column %zu (%s): the value is infinite",
                               data->source, row + 1, column + 1, name);
        }
    }
}

dsge_status_t dsge_data_create(dsge_data_t **out, const double *values, size_t length,
                               const char *const *names, size_t columns, const char *first_date,
                               dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, names);
    if (columns == 0 || length % columns != 0) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "%zu values do not make %zu columns of equal length", length, columns);
    }
    if (length > 0) {
        DK_REQUIRE(log, values);
    }
    for (size_t i = 0; i < columns; i++) {
        DK_REQUIRE(log, names[i]);
    }
    dk_date_t date;
    DK_TRY(parse_first_date(first_date, &date, log));
    dsge_data_t *data = dk_data_new(length / columns, columns, date, "data");
    for (size_t i = 0; data != NULL && i < columns; i++) {
        fill_column(data, i, names[i], values);
    }
    return dk_data_finish(out, data, log);
}

dsge_status_t dsge_data_clone(dsge_data_t **out, const dsge_data_t *data, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, data);
    dsge_data_t *copy = dk_data_new(data->rows, data->columns, data->first_date, data->source);
    for (size_t i = 0; copy != NULL && i < data->columns; i++) {
        copy->faults[i] =
            data->faults[i] == NULL ? NULL : dk_pool_text(&copy->pool, data->faults[i]);
        fill_column(copy, i, data->names[i], data->values);
    }
    return dk_data_finish(out, copy, log);
}

size_t dsge_data_rows(const dsge_data_t *data)
{
    return data == NULL ? 0 : data->rows;
}

size_t dsge_data_columns(const dsge_data_t *data)
{
    return data == NULL ? 0 : data->columns;
}

const char *dsge_data_name(const dsge_data_t *data, size_t column)
{
    return column < dsge_data_columns(data) ? data->names[column] : NULL;
}

const char *dsge_data_date(const dsge_data_t *data, size_t row)
{
    return row < dsge_data_rows(data) && data->dates != NULL ? data->dates[row] : NULL;
}

dk_date_t dk_data_first_date(const dsge_data_t *data)
{
    return data->first_date;
}

const char *dk_data_source(const dsge_data_t *data)
{
    return data->source;
}

static dsge_status_t refuse_missing_column(const dsge_data_t *data, const char *name,
                                           dsge_log_t *log)
{
    dk_log_error(log, "%s: there is no column '%s' among", data->source, name);
    for (size_t i = 0; i < data->columns && i <= NAMES_LISTED; i++) {
        dk_log_append(log, "%s %.60s", i == 0 ? "" : ",",
                      i == NAMES_LISTED ? "..." : data->names[i]);
    }
    dk_log_suggest(log, name, data->names, data->columns);
    return DSGE_ERROR_DATA;
}

dsge_status_t dk_data_column(const dsge_data_t *data, const char *name, const double **values,
                             dsge_log_t *log)
{
    size_t found = DK_NONE;
    for (int exact = 1; exact >= 0 && found == DK_NONE; exact--) {
        for (size_t i = 0; i < data->columns; i++) {
            if (exact ? strcmp(name, data->names[i]) != 0
                      : !dk_equal_ignoring_case(name, data->names[i])) {
                continue;
            }
            if (found != DK_NONE) {
                return DK_FAIL(
                    log, DSGE_ERROR_DATA,
                    "%s: the header has both '%s' and '%s', so the column of '%s' is ambiguous",
                    data->source, data->names[found], data->names[i], name);
            }
            found = i;
        }
    }
    if (found == DK_NONE) {
        return refuse_missing_column(data, name, log);
    }
    if (data->faults[found] != NULL) {
        return DK_FAIL(log, DSGE_ERROR_DATA, "%s", data->faults[found]);
    }
    *values = data->values + found * data->rows;
    return DSGE_OK;
}

dsge_status_t dsge_data_get(const dsge_data_t *data, const char *name, double *values,
                            size_t length, dsge_log_t *log)
{
    DK_REQUIRE(log, data);
    DK_REQUIRE(log, name);
    DK_REQUIRE_BUFFER(log, values, length, data->rows);
    const double *column = NULL;
    DK_TRY(dk_data_column(data, name, &column, log));
    if (length > 0) {
        memcpy(values, column, length * sizeof *values);
    }
    return DSGE_OK;
}

dsge_status_t dk_data_window(const dsge_data_t *data, const dsge_options_t *options, size_t *first,
                             size_t *count, dsge_log_t *log)
{
    const char *first_obs = dk_option_text(options, "first_obs", "1");
    long offset = 0;
    DK_TRY(dk_date_offset(data->first_date, first_obs, "first_obs", &offset, log));
    char from[DK_DATE_TEXT];
    char to[DK_DATE_TEXT];
    dk_date_format(data->first_date, from);
    dk_date_format(dk_date_plus(data->first_date, (long)data->rows - 1), to);
    if (offset < 0 || (offset > 0 && (size_t)offset >= data->rows)) {
        return DK_FAIL(log, DSGE_ERROR_DATA,
                       "%s: first_obs is %s, but the %zu rows run from %s to %s", data->source,
                       first_obs, data->rows, from, to);
    }
    *first = (size_t)offset;
    *count = dk_option_size(options, "nobs", data->rows - *first);
    if (*count > data->rows - *first) {
        return DK_FAIL(log, DSGE_ERROR_DATA,
                       "%s: nobs is %zu, but there are %zu rows from %s to %s", data->source,
                       *count, data->rows - *first, first_obs, to);
    }
    return DSGE_OK;
}
