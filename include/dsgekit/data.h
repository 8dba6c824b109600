/** @file Tables of named, optionally dated series. */
#ifndef DSGEKIT_DATA_H
#define DSGEKIT_DATA_H

#include <dsgekit/options.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A table with one period a row, oldest first, and NaN for a missing value. It also carries
 * parameter points, one a row. It never changes, so any number of threads may read one at once. */
typedef struct dsge_data dsge_data_t;

/** Copies a column-major table of `length` = rows * `columns` values. `first_date` dates the
 * first row, as in "1959Q3", "1959M7" or "1959", and may be NULL. */
DSGE_API dsge_status_t dsge_data_create(dsge_data_t **out, const double *values, size_t length,
                                        const char *const *names, size_t columns,
                                        const char *first_date, dsge_log_t *log);

/** Reads delimited text from a file. A column with text in it is an error only once it is used.
 * Options: topic `data`. */
DSGE_API dsge_status_t dsge_data_read(dsge_data_t **out, const char *path,
                                      const dsge_options_t *options, dsge_log_t *log);

/** As dsge_data_read, from `length` bytes. `source` stands for the file's name in messages. */
DSGE_API dsge_status_t dsge_data_parse(dsge_data_t **out, const char *bytes, size_t length,
                                       const char *source, const dsge_options_t *options,
                                       dsge_log_t *log);

/** Makes an independent copy. */
DSGE_API dsge_status_t dsge_data_clone(dsge_data_t **out, const dsge_data_t *data, dsge_log_t *log);

/** Releases the table. */
DSGE_API void dsge_data_free(dsge_data_t *data);

/** The number of rows. */
DSGE_API size_t dsge_data_rows(const dsge_data_t *data);

/** The number of columns, apart from the dates. */
DSGE_API size_t dsge_data_columns(const dsge_data_t *data);

/** A column's name, or NULL past the end. Valid as long as the table. */
DSGE_API const char *dsge_data_name(const dsge_data_t *data, size_t column);

/** A row's date, such as "1959Q3". NULL past the end, and if the table has no dates. Valid as
 * long as the table. */
DSGE_API const char *dsge_data_date(const dsge_data_t *data, size_t row);

/** Copies a column; `length` must be the number of rows. The name may differ in letter case if
 * only one column fits. */
DSGE_API dsge_status_t dsge_data_get(const dsge_data_t *data, const char *name, double *values,
                                     size_t length, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
