/* Inside a table of series. */
#ifndef DK_DATA_DATA_H
#define DK_DATA_DATA_H

#include "data/calendar.h"
#include <dsgekit/data.h>

/* The date of the first row. An undated table has frequency 0 and serial 1. */
dk_date_t dk_data_first_date(const dsge_data_t *data);

/* The file's name, or "data", for messages. */
const char *dk_data_source(const dsge_data_t *data);

/* Borrows a column, whose values are finite or NaN. Fails, naming the place, if it is missing,
 * ambiguous or holds text. */
dsge_status_t dk_data_column(const dsge_data_t *data, const char *name, const double **values,
                             dsge_log_t *log);

/* The rows that the options `first_obs` and `nobs` select. */
dsge_status_t dk_data_window(const dsge_data_t *data, const dsge_options_t *options, size_t *first,
                             size_t *count, dsge_log_t *log);

#endif
