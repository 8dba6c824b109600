/* Regular dates. */
#ifndef DK_DATA_CALENDAR_H
#define DK_DATA_CALENDAR_H

#include "base/log.h"

/* `frequency` is 1, 4 or 12 periods a year, or 0 for undated periods. `serial` counts periods
 * from the start of year 0. */
typedef struct dk_date {
    int frequency;
    long serial;
} dk_date_t;

enum {
    DK_DATE_TEXT = 32
};

static inline dk_date_t dk_date_plus(dk_date_t date, long periods)
{
    return (dk_date_t){date.frequency, date.serial + periods};
}

/* "1959Q3", "1959M7" or "1959"; for an undated period, its serial. */
void dk_date_format(dk_date_t date, char text[DK_DATE_TEXT]);

/* Labels for `count` periods from `first`. NULL if they are undated, or if the pool fails. */
const char *const *dk_date_labels(dk_pool_t *pool, dk_date_t first, size_t count);

/* Where a period lies from `first`: `text` is a date in any form that the data reader takes, or a
 * number that counts from 1. The offset is not checked against any sample. `what` names the
 * setting in messages. */
dsge_status_t dk_date_offset(dk_date_t first, const char *text, const char *what, long *offset,
                             dsge_log_t *log);

#endif
