/* An ordered set of names. */
#ifndef DK_BASE_NAMES_H
#define DK_BASE_NAMES_H

#include "base/log.h"

/* Start from {0}. */
typedef struct dk_names {
    const char **items;
    size_t count;
    size_t capacity;
    size_t *slots; /* open addressing: an index plus one, or 0 */
    size_t slot_count;
    dk_pool_t pool;
} dk_names_t;

/* The name's index, after adding a copy if it is new. DK_NONE when memory runs out. */
size_t dk_names_add(dk_names_t *names, const char *name, size_t length);

/* The name's index, or DK_NONE. */
size_t dk_names_find(const dk_names_t *names, const char *name, size_t length);

/* The same, failing with "unknown `what` 'name'" and the nearest name. */
dsge_status_t dk_names_require(const dk_names_t *names, const char *name, const char *what,
                               size_t *index, dsge_log_t *log);

void dk_names_free(dk_names_t *names);

#endif
