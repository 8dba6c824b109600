/** @file Settings by name, and the progress callback. */
#ifndef DSGEKIT_OPTIONS_H
#define DSGEKIT_OPTIONS_H

#include <dsgekit/result.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Settings for any number of calls. Each call reads the options of its own topics and takes NULL
 * for the defaults. Any number of threads may read one at once. */
typedef struct dsge_options dsge_options_t;

/** Hears how far a long call has come: `done` of `total`, which is 0 when unknown. It runs on the
 * thread that made the call. A nonzero return cancels the call. */
typedef int (*dsge_progress_fn)(void *user, const char *stage, double done, double total);

/** Makes a handle with nothing set. */
DSGE_API dsge_status_t dsge_options_create(dsge_options_t **out, dsge_log_t *log);

/** Makes an independent copy. */
DSGE_API dsge_status_t dsge_options_clone(dsge_options_t **out, const dsge_options_t *options,
                                          dsge_log_t *log);

/** Releases the handle. */
DSGE_API void dsge_options_free(dsge_options_t *options);

/** Sets an option of any kind from text: "40", "true", "y, pi", "0.05 0.95". An unknown name, or
 * a value of the wrong kind or out of range, gives DSGE_ERROR_OPTION and changes nothing. */
DSGE_API dsge_status_t dsge_options_set_text(dsge_options_t *options, const char *name,
                                             const char *value, dsge_log_t *log);

/** Sets an option from a number. Flags take 0 or 1. */
DSGE_API dsge_status_t dsge_options_set_number(dsge_options_t *options, const char *name,
                                               double value, dsge_log_t *log);

/** Sets an option that takes several numbers. */
DSGE_API dsge_status_t dsge_options_set_numbers(dsge_options_t *options, const char *name,
                                                const double *values, size_t length,
                                                dsge_log_t *log);

/** Sets the progress callback, or removes it if `progress` is NULL. */
DSGE_API dsge_status_t dsge_options_set_progress(dsge_options_t *options, dsge_progress_fn progress,
                                                 void *user, dsge_log_t *log);

/** Copies into `options` all that is set in `other`. */
DSGE_API dsge_status_t dsge_options_update(dsge_options_t *options, const dsge_options_t *other,
                                           dsge_log_t *log);

/** An option's value as text, or NULL if it is not set. Valid until it is set again. */
DSGE_API const char *dsge_options_get(const dsge_options_t *options, const char *name);

/** Lists every option: a group for each topic, in it a group for each option, and in that the
 * texts `kind` (flag, integer, number, numbers, text or names) and `help`. */
DSGE_API dsge_status_t dsge_options_describe(dsge_result_t **out, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
