/* The layout of a data handle, shared by the files that make one. */
#ifndef DK_DATA_TABLE_H
#define DK_DATA_TABLE_H

#include "data/data.h"

struct dsge_data {
    dk_pool_t pool;
    const char *source;
    size_t rows, columns;
    const char **names;
    const char **faults; /* by column: why it cannot be used, or NULL */
    double *values;
    dk_date_t first_date;
    const char *const *dates;
};

/* A table of zeros whose names are yet to be set. NULL when memory runs out. */
dsge_data_t *dk_data_new(size_t rows, size_t columns, dk_date_t first_date, const char *source);

/* Hands the table to `*out`, or frees it if memory ran out on the way. */
dsge_status_t dk_data_finish(dsge_data_t **out, dsge_data_t *data, dsge_log_t *log);

#endif
