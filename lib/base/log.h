/* Raising errors and warnings. */
#ifndef DK_BASE_LOG_H
#define DK_BASE_LOG_H

#include "base/text.h"
#include <dsgekit/log.h>

/* These do nothing on a NULL log. Numbers print as in the C locale. Errors never allocate. */
void dk_log_error(dsge_log_t *log, const char *format, ...) DK_PRINTF(2, 3);
void dk_log_append(dsge_log_t *log, const char *format, ...) DK_PRINTF(2, 3);
void dk_log_prefix(dsge_log_t *log, const char *format, ...) DK_PRINTF(2, 3);
void dk_warn(dsge_log_t *log, const char *format, ...) DK_PRINTF(2, 3);

/* Appends "; did you mean 'x'?" to the error if one of `names` is close to `name`. */
void dk_log_suggest(dsge_log_t *log, const char *name, const char *const *names, size_t count);

/* Macros, so that the compiler and the analyser see which status comes back. */
#define DK_FAIL(log, status, ...) (dk_log_error((log), __VA_ARGS__), (status))
#define DK_FAIL_MEMORY(log) DK_FAIL((log), DSGE_ERROR_MEMORY, "out of memory")

#define DK_TRY(call)                           \
    do {                                       \
        const dsge_status_t dk_tried = (call); \
        if (dk_tried != DSGE_OK) {             \
            return dk_tried;                   \
        }                                      \
    } while (0)

/* Opens a public function: refuses a null argument by name. */
#define DK_REQUIRE(log, pointer)                                                              \
    do {                                                                                      \
        if ((pointer) == NULL) {                                                              \
            return DK_FAIL((log), DSGE_ERROR_ARGUMENT, "%s: %s is null", __func__, #pointer); \
        }                                                                                     \
    } while (0)

/* The same for a handle to be returned, which is cleared first. */
#define DK_REQUIRE_OUT(log, out) \
    do {                         \
        DK_REQUIRE(log, out);    \
        *(out) = NULL;           \
    } while (0)

/* Refuses a caller's buffer that is null or not of the length `needed`. */
#define DK_REQUIRE_BUFFER(log, buffer, length, needed)                                         \
    do {                                                                                       \
        if ((length) != (needed)) {                                                            \
            return DK_FAIL((log), DSGE_ERROR_ARGUMENT, "%s: %s has length %zu, but needs %zu", \
                           __func__, #buffer, (size_t)(length), (size_t)(needed));             \
        }                                                                                      \
        if ((length) > 0) {                                                                    \
            DK_REQUIRE(log, buffer);                                                           \
        }                                                                                      \
    } while (0)

#endif
