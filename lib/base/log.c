#include "base/log.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"

enum {
    MESSAGE_SIZE = 4096,
    MAX_WARNINGS = 200
};

struct dsge_log {
    char error[MESSAGE_SIZE];
    char *warnings[MAX_WARNINGS];
    size_t warning_count;
    bool left_out;
};

dsge_status_t dsge_log_create(dsge_log_t **out)
{
    if (out == NULL) {
        return DSGE_ERROR_ARGUMENT;
    }
    *out = calloc(1, sizeof **out);
    return *out == NULL ? DSGE_ERROR_MEMORY : DSGE_OK;
}

void dsge_log_clear(dsge_log_t *log)
{
    if (log == NULL) {
        return;
    }
    while (log->warning_count > 0) {
        free(log->warnings[--log->warning_count]);
    }
    log->left_out = false;
    log->error[0] = '\0';
}

void dsge_log_free(dsge_log_t *log)
{
    dsge_log_clear(log);
    free(log);
}

const char *dsge_log_error(const dsge_log_t *log)
{
    return log == NULL ? "" : log->error;
}

size_t dsge_log_warning_count(const dsge_log_t *log)
{
    return log == NULL ? 0 : log->warning_count + log->left_out;
}

const char *dsge_log_warning(const dsge_log_t *log, size_t index)
{
    if (index >= dsge_log_warning_count(log)) {
        return NULL;
    }
    return index < log->warning_count ? log->warnings[index] : "more warnings were left out";
}

/* Ends a message that filled its buffer with dots, and not within a UTF-8 character. */
static void mark_cut(char *message)
{
    size_t end = MESSAGE_SIZE - sizeof "...";
    while (end > 0 && ((unsigned char)message[end] & 0xC0) == 0x80) {
        end--;
    }
    memcpy(message + end, "...", sizeof "...");
}

/* Arguments may point into the log, so the text is first written elsewhere. */
DK_PRINTF(3, 0)
static void compose(char *message, const char *before, const char *format, va_list arguments,
                    const char *after)
{
    char middle[MESSAGE_SIZE];
    char whole[MESSAGE_SIZE];
    const size_t length = dk_vformat(middle, sizeof middle, format, arguments);
    if (dk_format(whole, sizeof whole, "%s%s%s", before, middle, after) >= sizeof whole ||
        length >= sizeof middle) {
        mark_cut(whole);
    }
    /* A quotation may have been cut within a character. */
    dk_mend_utf8(whole);
    memcpy(message, whole, strlen(whole) + 1);
}

void dk_log_error(dsge_log_t *log, const char *format, ...)
{
    if (log != NULL) {
        va_list arguments;
        va_start(arguments, format);
        compose(log->error, "", format, arguments, "");
        va_end(arguments);
    }
}

void dk_log_append(dsge_log_t *log, const char *format, ...)
{
    if (log != NULL) {
        va_list arguments;
        va_start(arguments, format);
        compose(log->error, log->error, format, arguments, "");
        va_end(arguments);
    }
}

void dk_log_prefix(dsge_log_t *log, const char *format, ...)
{
    if (log != NULL) {
        va_list arguments;
        va_start(arguments, format);
        compose(log->error, "", format, arguments, log->error);
        va_end(arguments);
    }
}

void dk_log_suggest(dsge_log_t *log, const char *name, const char *const *names, size_t count)
{
    const char *nearest = log == NULL ? NULL : dk_nearest_name(name, names, count);
    if (nearest != NULL) {
        dk_log_append(log, "; did you mean '%s'?", nearest);
    }
}

void dk_warn(dsge_log_t *log, const char *format, ...)
{
    if (log == NULL) {
        return;
    }
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    compose(message, "", format, arguments, "");
    va_end(arguments);
    for (size_t i = 0; i < log->warning_count; i++) {
        if (strcmp(log->warnings[i], message) == 0) {
            return;
        }
    }
    const size_t size = strlen(message) + 1;
    char *copy = log->warning_count < MAX_WARNINGS ? malloc(size) : NULL;
    if (copy == NULL) {
        log->left_out = true;
        return;
    }
    log->warnings[log->warning_count++] = memcpy(copy, message, size);
}
