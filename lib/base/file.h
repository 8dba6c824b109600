/* Reading files, and decoding their text. */
#ifndef DK_BASE_FILE_H
#define DK_BASE_FILE_H

#include "base/log.h"

/* Bytes with a NUL after them. Release `bytes` with free. */
typedef struct dk_bytes {
    char *bytes;
    size_t length;
} dk_bytes_t;

/* Fails with "cannot `action` 'path'" and the meaning of the errno value `error`. */
dsge_status_t dk_fail_file(dsge_log_t *log, const char *action, const char *path, int error);

/* Reads a whole file of at most `limit` bytes. */
dsge_status_t dk_file_read(dk_bytes_t *out, const char *path, size_t limit, dsge_log_t *log);

/* Gives valid UTF-8 with no byte order mark, from UTF-8, UTF-16 or else Windows-1252. Line ends
 * and NUL characters stay as they are. */
dsge_status_t dk_decode_text(dk_bytes_t *out, const char *bytes, size_t length, dsge_log_t *log);

/* Puts '?' for each byte that is not UTF-8: a host's names and paths may be in any encoding. */
void dk_mend_utf8(char *text);

#endif
