/* Reading tables that may have no gaps. */
#ifndef DK_ANALYZE_COLUMNS_H
#define DK_ANALYZE_COLUMNS_H

#include "data/data.h"

/* The names stay the table's. Check the pool. */
const char **dk_column_names(dk_pool_t *pool, const dsge_data_t *data);

/* Copies `count` rows from `first`. Fails, naming the period, at a missing value. */
dsge_status_t dk_copy_whole_column(double *to, const dsge_data_t *data, const char *name,
                                   size_t first, size_t count, dsge_log_t *log);

#endif
