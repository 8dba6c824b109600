/** @file Results: named arrays with labelled axes. */
#ifndef DSGEKIT_RESULT_H
#define DSGEKIT_RESULT_H

#include <dsgekit/log.h>

#ifdef __cplusplus
extern "C" {
#endif

/** An ordered list of named entries. It owns its contents and outlives the handles it came from.
 * Pointers into it are valid until it is freed. Any number of threads may read one at once.
 * Later releases may add entries, so look them up by name. */
typedef struct dsge_result dsge_result_t;

/** What an entry holds. */
typedef enum dsge_entry_kind {
    DSGE_ENTRY_NONE = 0,  /**< there is no such entry */
    DSGE_ENTRY_ARRAY = 1, /**< doubles, the first axis varying fastest; a scalar has no axes */
    DSGE_ENTRY_TEXT = 2,  /**< one UTF-8 string */
    DSGE_ENTRY_GROUP = 3  /**< a result within the result */
} dsge_entry_kind_t;

/** Releases a result. */
DSGE_API void dsge_result_free(dsge_result_t *result);

/** The number of entries. */
DSGE_API size_t dsge_result_count(const dsge_result_t *result);

/** The name of an entry, or NULL past the end. */
DSGE_API const char *dsge_result_name(const dsge_result_t *result, size_t index);

/** What the entry `name` holds. */
DSGE_API dsge_entry_kind_t dsge_result_kind(const dsge_result_t *result, const char *name);

/** A text entry, or NULL if there is none of that name. */
DSGE_API const char *dsge_result_text(const dsge_result_t *result, const char *name);

/** A group, which stays its parent's, or NULL if there is none of that name. */
DSGE_API const dsge_result_t *dsge_result_group(const dsge_result_t *result, const char *name);

/** An array's values, or NULL if there is none of that name. */
DSGE_API const double *dsge_result_values(const dsge_result_t *result, const char *name);

/** The number of values in an array, or 0 if there is none of that name. */
DSGE_API size_t dsge_result_size(const dsge_result_t *result, const char *name);

/** The number of axes of an array. */
DSGE_API size_t dsge_result_rank(const dsge_result_t *result, const char *name);

/** The length of an axis, or 0 if there is no such axis. */
DSGE_API size_t dsge_result_axis_length(const dsge_result_t *result, const char *name, size_t axis);

/** What an axis runs over, such as "period" or "variable", or NULL if there is no such axis. */
DSGE_API const char *dsge_result_axis_name(const dsge_result_t *result, const char *name,
                                           size_t axis);

/** 1 if an axis is looked up by label, as variables are; 0 if it is a sequence, as periods are. */
DSGE_API int dsge_result_axis_is_keyed(const dsge_result_t *result, const char *name, size_t axis);

/** The label of a position on an axis. NULL past the end, and on a sequence without labels. */
DSGE_API const char *dsge_result_label(const dsge_result_t *result, const char *name, size_t axis,
                                       size_t position);

/** Copies the part of an array that `path` selects. The path is the array's name and then labels,
 * from the last axis towards the first, joined by slashes: "irf/eps_a/y" is a response over time
 * and "estimates/rho" one number. A sequence without labels is counted from 1. The names of
 * groups may come first. `length` must be the number of values selected. */
DSGE_API dsge_status_t dsge_result_get(const dsge_result_t *result, const char *path,
                                       double *values, size_t length, dsge_log_t *log);

/** Makes an empty result, for a host that gathers results or restores one that it stored. */
DSGE_API dsge_status_t dsge_result_create(dsge_result_t **out, dsge_log_t *log);

/** Adds a copy of an array with `rank` axes (at most 4) of the given lengths. */
DSGE_API dsge_status_t dsge_result_add_array(dsge_result_t *result, const char *name,
                                             const size_t *shape, size_t rank, const double *values,
                                             size_t length, dsge_log_t *log);

/** Names an axis and gives it a label for each position, or none if `count` is 0. An axis that
 * is `keyed` needs labels. */
DSGE_API dsge_status_t dsge_result_set_axis(dsge_result_t *result, const char *name, size_t axis,
                                            const char *axis_name, int keyed,
                                            const char *const *labels, size_t count,
                                            dsge_log_t *log);

/** Adds a copy of a text. */
DSGE_API dsge_status_t dsge_result_add_text(dsge_result_t *result, const char *name,
                                            const char *text, dsge_log_t *log);

/** Adds a copy of `other` as the group `name`, or of each of its entries if `name` is NULL. */
DSGE_API dsge_status_t dsge_result_add_result(dsge_result_t *result, const char *name,
                                              const dsge_result_t *other, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
