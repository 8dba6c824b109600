#include "analyze/columns.h"

#include <math.h>

const char **dk_column_names(dk_pool_t *pool, const dsge_data_t *data)
{
    const char **names = DK_NEW(pool, const char *, dsge_data_columns(data));
    for (size_t i = 0; i < dsge_data_columns(data) && names != NULL; i++) {
        names[i] = dsge_data_name(data, i);
    }
    return names;
}

dsge_status_t dk_copy_whole_column(double *to, const dsge_data_t *data, const char *name,
                                   size_t first, size_t count, dsge_log_t *log)
{
    const double *values = NULL;
    DK_TRY(dk_data_column(data, name, &values, log));
    for (size_t t = 0; t < count; t++) {
        to[t] = values[first + t];
        if (isnan(to[t])) {
            char date[DK_DATE_TEXT];
            dk_date_format(dk_date_plus(dk_data_first_date(data), (long)(first + t)), date);
            return DK_FAIL(log, DSGE_ERROR_DATA, "%s: '%s' has no value in period %s",
                           dk_data_source(data), name, date);
        }
    }
    return DSGE_OK;
}
