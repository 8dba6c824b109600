#include "data/timeline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/options.h"
#include "data/cell.h"
#include "data/stamp.h"

/* The dates of a table on one reading of their form. */
typedef struct dates {
    const dk_layout_t *layout;
    size_t column;
    dk_stamp_t *stamps;
    dk_stamp_reading_t reading;
} dates_t;

/* In a column that is called a date, 1959.25 is the second quarter of 1959. */
static dk_stamp_t stamp_of(const char *cell, bool named_as_date)
{
    dk_stamp_t stamp = dk_stamp_parse(cell);
    double years = 0;
    if (stamp.form == DK_STAMP_NONE && named_as_date &&
        (dk_cell_number(cell, '.', &years) || dk_cell_number(cell, ',', &years)) && years >= 1000 &&
        years < 3000 && fabs(12 * years - round(12 * years)) < 0.05) {
        const int month = (int)round(12 * years);
        stamp = (dk_stamp_t){DK_STAMP_MONTH, month / 12, month % 12 + 1, 0};
    }
    if (stamp.form == DK_STAMP_YEAR && !named_as_date) {
        stamp.form = DK_STAMP_NONE;
    }
    return stamp;
}

static bool is_named_as_date(const dk_layout_t *layout, size_t column)
{
    const char *name = dk_layout_name(layout, column);
    return dk_is_date_name(name) || (column == 0 && *name == '\0');
}

/* Row numbers pass through the years, but do not start among them. */
static bool counts_rows(const dk_layout_t *layout, size_t column)
{
    const char *first = dk_layout_cell(layout, 0, column);
    return strcmp(first, "0") == 0 || strcmp(first, "1") == 0;
}

static bool holds_dates(const dk_layout_t *layout, size_t column)
{
    size_t dates = 0;
    size_t filled = 0;
    const bool named = is_named_as_date(layout, column);
    for (size_t row = 0; row < layout->row_count; row++) {
        const char *cell = dk_layout_cell(layout, row, column);
        const dk_stamp_t stamp = stamp_of(cell, named);
        filled += !dk_layout_row_is_empty(layout, row);
        dates += stamp.form != DK_STAMP_NONE;
    }
    return 2 * dates > filled && !counts_rows(layout, column);
}

/* A column that is called a date comes before others that hold dates, and "year" after both. */
static size_t find_date_column(const dk_layout_t *layout)
{
    size_t best = DK_NONE;
    int best_rank = 0;
    for (size_t column = 0; column < layout->columns; column++) {
        const char *name = dk_layout_name(layout, column);
        const int rank = dk_equal_ignoring_case(name, "year") ? 1 : 2 + dk_is_date_name(name);
        if (rank > best_rank && holds_dates(layout, column)) {
            best = column;
            best_rank = rank;
        }
    }
    return best;
}

static size_t column_named(const dk_layout_t *layout, const char *name)
{
    for (size_t column = 0; column < layout->columns; column++) {
        if (dk_equal_ignoring_case(dk_layout_name(layout, column), name)) {
            return column;
        }
    }
    return DK_NONE;
}

static void read_stamps(dates_t *dates, dk_timeline_t *timeline)
{
    const dk_layout_t *layout = dates->layout;
    const size_t months = column_named(layout, "month");
    if (column_named(layout, "year") == dates->column) {
        timeline->part_column = months != DK_NONE ? months : column_named(layout, "quarter");
    }
    for (size_t row = 0; row < layout->row_count; row++) {
        const char *cell = dk_layout_cell(layout, row, dates->column);
        char joined[64];
        if (timeline->part_column != DK_NONE) {
            const char *part = dk_layout_cell(layout, row, timeline->part_column);
            const char *letter = months != DK_NONE ? "M" : "Q";
            dk_format(joined, sizeof joined, "%s %s%s", cell, dk_is_digit(*part) ? letter : "",
                      part);
            cell = joined;
        }
        dates->stamps[row] = stamp_of(cell, is_named_as_date(layout, dates->column));
    }
}

static long month_of(const dates_t *dates, size_t row)
{
    return dk_stamp_month(dates->stamps[row], dates->reading);
}

/* How many rows follow the one before by `step` months, which may be negative. */
static size_t count_steps(const dates_t *dates, long step)
{
    size_t count = 0;
    for (size_t row = 1; row < dates->layout->row_count; row++) {
        const long before = month_of(dates, row - 1);
        const long now = month_of(dates, row);
        count += before >= 0 && now >= 0 && now - before == step;
    }
    return count;
}

/* The step in months that the form of the dates implies, or 0. */
static long implied_step(const dates_t *dates)
{
    bool all_years = true;
    for (size_t row = 0; row < dates->layout->row_count; row++) {
        all_years &=
            dates->stamps[row].form == DK_STAMP_YEAR || dates->stamps[row].form == DK_STAMP_NONE;
    }
    const dk_stamp_t first = dates->stamps[0];
    if (first.form == DK_STAMP_QUARTER ||
        (first.form == DK_STAMP_PART && dates->reading.parts_are_quarters)) {
        return 3;
    }
    const bool month_without_day = first.form == DK_STAMP_MONTH && first.other == 0;
    return all_years ? 12 : month_without_day && dates->layout->row_count == 1;
}

/* The commonest step between rows, of those allowed: `given` months, or any if that is 0. */
static long likeliest_step(const dates_t *dates, long given, size_t *support)
{
    static const long steps[] = {1, -1, 3, -3, 12, -12};
    long best = given != 0 ? given : implied_step(dates);
    const long allowed = best;
    *support = 0;
    for (size_t i = 0; i < DK_COUNT(steps); i++) {
        const size_t count =
            allowed == 0 || labs(steps[i]) == allowed ? count_steps(dates, steps[i]) : 0;
        if (count > *support) {
            *support = count;
            best = steps[i];
        }
    }
    return best;
}

/* 1959:3 is a quarter unless a part is above 4. 1959-03 is a month within one year, or if
 * every year has only that part. */
static bool parts_are_quarters(const dates_t *dates, long given)
{
    const size_t rows = dates->layout->row_count;
    bool all_fit = true;
    bool parts_vary = false;
    for (size_t row = 0; row < rows; row++) {
        all_fit &= dates->stamps[row].part <= 4;
        parts_vary |= dates->stamps[row].part != dates->stamps[0].part;
    }
    const bool spans_years = dates->stamps[0].year != dates->stamps[rows - 1].year;
    const bool has_colon = strchr(dk_layout_cell(dates->layout, 0, dates->column), ':') != NULL;
    return all_fit && (given == 0 ? (spans_years && parts_vary) || has_colon : given == 3);
}

static dsge_status_t choose_date_order(dates_t *dates, const dsge_options_t *options, long given,
                                       dsge_log_t *log)
{
    static const char *const orders[] = {"mdy", "dmy"};
    size_t order = DK_NONE;
    DK_TRY(dk_option_choice(options, "date_order", orders, DK_COUNT(orders), &order, log));
    if (order == DK_NONE && dates->stamps[0].form == DK_STAMP_YEAR_LAST) {
        size_t support[2];
        long first[2];
        for (size_t i = 0; i < 2; i++) {
            dates->reading.day_first = i == 1;
            const long step = labs(likeliest_step(dates, given, &support[i]));
            first[i] = step == 0 || month_of(dates, 0) < 0 ? -1 : month_of(dates, 0) / step;
        }
        if (support[0] == support[1] && first[0] >= 0 && first[1] >= 0 && first[0] != first[1]) {
            char place[DK_PLACE_TEXT];
            return DK_FAIL(log, DSGE_ERROR_DATA,
                           "%s: '%s' may have the month or the day first; set the option "
                           "date_order to mdy or dmy",
                           dk_layout_place(dates->layout, 0, dates->column, place),
                           dk_layout_cell(dates->layout, 0, dates->column));
        }
        order = support[1] > support[0] || (support[1] == support[0] && dates->stamps[0].part > 12);
    }
    dates->reading.day_first = order == 1;
    return DSGE_OK;
}

static dsge_status_t check_regular(const dates_t *dates, long step, dsge_log_t *log)
{
    const dk_layout_t *layout = dates->layout;
    char place[DK_PLACE_TEXT];
    for (size_t row = 0; row < layout->row_count; row++) {
        if (month_of(dates, row) < 0) {
            return DK_FAIL(log, DSGE_ERROR_DATA, "%s: '%.60s' is not a date",
                           dk_layout_place(layout, row, dates->column, place),
                           dk_layout_cell(layout, row, dates->column));
        }
    }
    if (step == 0) {
        return DK_FAIL(log, DSGE_ERROR_DATA,
                       "%s: the dates do not show whether the data are annual, quarterly or "
                       "monthly; set the option frequency",
                       dk_layout_place(layout, 0, dates->column, place));
    }
    const long months = labs(step);
    for (size_t row = 1; row < layout->row_count; row++) {
        const dk_date_t before = {(int)(12 / months), month_of(dates, row - 1) / months};
        const long moved = (month_of(dates, row) / months - before.serial) * (step / months);
        if (moved != 1) {
            char due[DK_DATE_TEXT];
            dk_date_format(dk_date_plus(before, step / months), due);
            const char *cause = moved == 0  ? "repeats the period above it"
                                : moved > 1 ? "skips a period"
                                            : "is out of order";
            return DK_FAIL(log, DSGE_ERROR_DATA, "%s: the date %s %s; %s was due",
                           dk_layout_place(layout, row, dates->column, place),
                           dk_layout_cell(layout, row, dates->column), cause, due);
        }
    }
    return DSGE_OK;
}

/* Large numbers that only fall may be years or days, newest first. */
static bool counts_down(const dk_layout_t *layout)
{
    double above = INFINITY;
    size_t values = 0;
    for (size_t row = 0; row < layout->row_count; row++) {
        const char *cell = dk_layout_cell(layout, row, 0);
        double value = 0;
        if (*cell == '\0') {
            continue;
        }
        if (!(dk_cell_number(cell, '.', &value) || dk_cell_number(cell, ',', &value)) ||
            value < 1000 || value > above) {
            return false;
        }
        values += value < above;
        above = value;
    }
    return values >= 3;
}

/* Whether a first column, whatever its name, may hold dates such as 1-Jul-59 or 19590701. */
static bool may_start_with_dates(const dk_layout_t *layout)
{
    const char *cell = dk_layout_cell(layout, 0, 0);
    size_t digits = 0;
    for (const char *c = cell; *c != '\0'; c++) {
        digits += dk_is_digit(*c);
    }
    double value = 0;
    const bool is_number = dk_cell_number(cell, '.', &value) || dk_cell_number(cell, ',', &value);
    return layout->columns > 1 && (is_number ? counts_down(layout) : digits >= 2);
}

static void warn_of_undated_rows(const dk_layout_t *layout, dsge_log_t *log)
{
    char place[DK_PLACE_TEXT];
    for (size_t row = 0; row < layout->row_count; row++) {
        if (dk_layout_row_is_empty(layout, row)) {
            dk_warn(log,
                    "%s: row %zu is empty and there are no dates, so it is taken as a period with "
                    "every value missing",
                    layout->grid.source, dk_layout_line(layout, row));
        }
    }
    for (size_t column = 0; column < layout->columns; column++) {
        const bool is_named = dk_is_date_name(dk_layout_name(layout, column));
        if (is_named ? !counts_rows(layout, column) : column == 0 && may_start_with_dates(layout)) {
            dk_warn(log, "%s: '%.60s' %s, so the rows are taken as undated, oldest first",
                    dk_layout_place(layout, 0, column, place), dk_layout_cell(layout, 0, column),
                    is_named ? "is not a form of date that is understood"
                             : "may be a date, but is not read as one in this form or column");
        }
    }
}

dsge_status_t dk_timeline_find(dk_timeline_t *timeline, dk_layout_t *layout,
                               const dsge_options_t *options, dsge_log_t *log)
{
    static const char *const frequencies[] = {"annual", "quarterly", "monthly"};
    static const long steps[] = {12, 3, 1, 0};
    size_t frequency = DK_COUNT(frequencies);
    DK_TRY(dk_option_choice(options, "frequency", frequencies, DK_COUNT(frequencies), &frequency,
                            log));
    *timeline = (dk_timeline_t){find_date_column(layout), DK_NONE, {0, 1}, false};
    if (timeline->column == DK_NONE) {
        warn_of_undated_rows(layout, log);
        return DSGE_OK;
    }
    dk_layout_drop_empty_rows(layout);
    dates_t dates = {
        layout, timeline->column, DK_NEW(&layout->pool, dk_stamp_t, layout->row_count), {0}};
    if (dates.stamps == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    read_stamps(&dates, timeline);
    dates.reading.parts_are_quarters = parts_are_quarters(&dates, steps[frequency]);
    DK_TRY(choose_date_order(&dates, options, steps[frequency], log));
    size_t support = 0;
    const long step = likeliest_step(&dates, steps[frequency], &support);
    DK_TRY(check_regular(&dates, step, log));
    timeline->newest_first = step < 0;
    timeline->first =
        (dk_date_t){(int)(12 / labs(step)),
                    month_of(&dates, step < 0 ? layout->row_count - 1 : 0) / labs(step)};
    return DSGE_OK;
}
