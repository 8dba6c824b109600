/** @file Error messages and warnings. */
#ifndef DSGEKIT_LOG_H
#define DSGEKIT_LOG_H

#include <dsgekit/status.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Receives what calls have to say. Every fallible call takes one as its last argument, or NULL
 * to discard the text. A log serves one thread at a time. */
typedef struct dsge_log dsge_log_t;

/** Makes an empty log. */
DSGE_API dsge_status_t dsge_log_create(dsge_log_t **out);

/** Releases a log. */
DSGE_API void dsge_log_free(dsge_log_t *log);

/** The message of the latest call that failed, or "". Valid until the log is next used. */
DSGE_API const char *dsge_log_error(const dsge_log_t *log);

/** The number of warnings since the log was cleared. A repeated warning is kept once, and after
 * 200 a last one says that more were left out. */
DSGE_API size_t dsge_log_warning_count(const dsge_log_t *log);

/** A warning, or NULL past the end. Valid until the log is cleared. */
DSGE_API const char *dsge_log_warning(const dsge_log_t *log, size_t index);

/** Forgets the error and the warnings. */
DSGE_API void dsge_log_clear(dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
