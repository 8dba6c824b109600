#include "data/calendar.h"

#include <math.h>
#include <string.h>

#include "data/stamp.h"

void dk_date_format(dk_date_t date, char text[DK_DATE_TEXT])
{
    if (date.frequency <= 1) {
        /* A year has four digits, so that it reads back. A row number is no year. */
        dk_format(text, DK_DATE_TEXT, "%0*ld", date.frequency == 1 ? 4 : 1, date.serial);
        return;
    }
    const long part = (date.serial % date.frequency + date.frequency) % date.frequency;
    dk_format(text, DK_DATE_TEXT, "%04ld%c%ld", (date.serial - part) / date.frequency,
              date.frequency == 4 ? 'Q' : 'M', part + 1);
}

const char *const *dk_date_labels(dk_pool_t *pool, dk_date_t first, size_t count)
{
    if (first.frequency == 0) {
        return NULL;
    }
    const char **labels = DK_NEW(pool, const char *, count);
    char *texts = dk_pool_alloc(pool, count, DK_DATE_TEXT);
    if (labels == NULL || texts == NULL) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        dk_date_format(dk_date_plus(first, (long)i), texts + i * DK_DATE_TEXT);
        labels[i] = texts + i * DK_DATE_TEXT;
    }
    return labels;
}

dsge_status_t dk_date_offset(dk_date_t first, const char *text, const char *what, long *offset,
                             dsge_log_t *log)
{
    const dk_stamp_t stamp = dk_stamp_parse(text);
    double number = 0;
    if (dk_parse_number(text, strlen(text), &number) &&
        !(stamp.form == DK_STAMP_YEAR && first.frequency == 1)) {
        if (!(number >= 1 && number <= 1e9) || number != floor(number)) {
            return DK_FAIL(log, DSGE_ERROR_OPTION,
                           "%s is %s, but periods are counted in whole numbers from 1", what, text);
        }
        *offset = (long)number - 1;
        return DSGE_OK;
    }
    if (stamp.form != DK_STAMP_NONE && first.frequency == 0) {
        return DK_FAIL(log, DSGE_ERROR_OPTION, "%s is the date %s, but the data have no dates",
                       what, text);
    }
    /* 7/1/1959 and 1/7/1959 are both taken as the first day of a month. */
    const bool day_first = stamp.part > 12 || (stamp.part == 1 && stamp.other <= 12);
    const bool ambiguous = stamp.form == DK_STAMP_YEAR_LAST && stamp.part != stamp.other &&
                           stamp.part > 1 && stamp.other > 1 && stamp.part <= 12 &&
                           stamp.other <= 12;
    /* Quarterly data are labelled 1959-04 by their months as well as by their quarters. */
    const bool may_be_month = stamp.form == DK_STAMP_PART && strchr(text, ':') == NULL;
    const bool unfit = (stamp.form == DK_STAMP_QUARTER && first.frequency != 4) ||
                       (may_be_month && first.frequency == 4 && stamp.part > 1) ||
                       (stamp.form == DK_STAMP_YEAR && first.frequency != 1);
    const long month = dk_stamp_month(stamp, (dk_stamp_reading_t){first.frequency == 4, day_first});
    if (month < 0 || ambiguous || unfit) {
        char example[DK_DATE_TEXT];
        dk_date_format(first, example);
        return DK_FAIL(log, DSGE_ERROR_OPTION,
                       "%s is '%s'; write a number from 1, or a period such as %s", what, text,
                       example);
    }
    *offset = month / (12 / first.frequency) - first.serial;
    return DSGE_OK;
}
