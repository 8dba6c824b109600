/* A date as it is written, before its neighbours show what it means. */
#ifndef DK_DATA_STAMP_H
#define DK_DATA_STAMP_H

#include <stdbool.h>

typedef enum dk_stamp_form {
    DK_STAMP_NONE,
    DK_STAMP_YEAR,     /* 1959 */
    DK_STAMP_QUARTER,  /* 1959Q3 */
    DK_STAMP_MONTH,    /* 1959M7, Jul 1959, 1959-07-01 */
    DK_STAMP_PART,     /* 1959:3, a quarter or a month */
    DK_STAMP_YEAR_LAST /* 7/1/1959, month first or day first */
} dk_stamp_form_t;

/* `part` is the quarter or month, or the first of two that may be a month; `other` the second. */
typedef struct dk_stamp {
    dk_stamp_form_t form;
    int year, part, other;
} dk_stamp_t;

dk_stamp_t dk_stamp_parse(const char *text);

/* How to take the two forms that can be read in two ways. */
typedef struct dk_stamp_reading {
    bool parts_are_quarters, day_first;
} dk_stamp_reading_t;

/* Months from the start of year 0 to the stamp, or -1 if it is no date on that reading. */
long dk_stamp_month(dk_stamp_t stamp, dk_stamp_reading_t reading);

/* Whether a header says that its column holds dates. */
bool dk_is_date_name(const char *name);

#endif
