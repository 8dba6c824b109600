/* The dates of a table's rows. */
#ifndef DK_DATA_TIMELINE_H
#define DK_DATA_TIMELINE_H

#include <dsgekit/options.h>

#include "data/calendar.h"
#include "data/layout.h"

typedef struct dk_timeline {
    size_t column;      /* DK_NONE if the table is undated */
    size_t part_column; /* quarters or months beside a column of years, or DK_NONE */
    dk_date_t first;    /* of the oldest row */
    bool newest_first;
} dk_timeline_t;

/* Finds the dates and checks that they are regular. Drops a dated table's empty rows. */
dsge_status_t dk_timeline_find(dk_timeline_t *timeline, dk_layout_t *layout,
                               const dsge_options_t *options, dsge_log_t *log);

#endif
