/* A model's text after macro expansion, and the way back to the files that it came from. */
#ifndef DK_LANGUAGE_SOURCE_H
#define DK_LANGUAGE_SOURCE_H

#include "base/log.h"
#include <stdint.h>

/* Valid UTF-8 with LF line ends. */
typedef struct dk_source_file {
    const char *name;
    char *text;
    size_t length;
    uint32_t *line_starts;
    size_t line_count;
} dk_source_file_t;

/* A byte of a file, as reached through one chain of @#include. */
typedef struct dk_position {
    size_t inclusion, at;
} dk_position_t;

typedef struct dk_inclusion {
    size_t file;
    dk_position_t from; /* its `inclusion` is DK_NONE for a file that nothing included */
} dk_inclusion_t;

/* The expanded text from `offset` on was copied from this position, or stands for the @{} there. */
typedef struct dk_origin {
    uint32_t offset, inclusion, at;
    bool substituted;
} dk_origin_t;

/* Start from {0}. Inclusion 0 is the model file. */
typedef struct dk_source {
    dk_pool_t pool;
    char *text;
    size_t length, capacity;
    dk_source_file_t *files;
    size_t file_count, file_capacity, file_bytes;
    dk_inclusion_t *inclusions;
    size_t inclusion_count, inclusion_capacity;
    dk_origin_t *origins;
    size_t origin_count, origin_capacity;
} dk_source_t;

void dk_source_free(dk_source_t *source);

/* Decodes the bytes and appends them to `files`. */
dsge_status_t dk_source_add_file(dk_source_t *source, const char *name, const char *bytes,
                                 size_t length, dsge_log_t *log);
dsge_status_t dk_source_add_inclusion(dk_source_t *source, size_t file, dk_position_t from,
                                      dsge_log_t *log);
dsge_status_t dk_source_append(dk_source_t *source, const char *text, size_t length,
                               dk_position_t origin, bool substituted, dsge_log_t *log);

/* "file:line:column". */
typedef struct dk_place {
    char text[512];
} dk_place_t;

dk_place_t dk_position_place(const dk_source_t *source, dk_position_t position);
dk_place_t dk_source_place(const dk_source_t *source, size_t offset);

/* These put the place before the log's error, and the source line with a caret after it. */
void dk_position_locate(const dk_source_t *source, dk_position_t position, dsge_log_t *log);
void dk_source_locate(const dk_source_t *source, size_t offset, dsge_log_t *log);

/* The length of a path's folder, with its last slash. */
size_t dk_folder_length(const char *path);

#endif
