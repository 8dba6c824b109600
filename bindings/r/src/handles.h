/* The table of integer handles. Only R's own thread uses it. */
#ifndef DSGEKIT_R_HANDLES_H
#define DSGEKIT_R_HANDLES_H

#include <stdbool.h>
#include <stddef.h>

/* The values are the letters of call_table.h. */
typedef enum kind {
    KIND_NONE = 0,
    KIND_CALLBACK = 'c',
    KIND_DATA = 'd',
    KIND_FILTER = 'f',
    KIND_OBJECTIVE = 'j',
    KIND_MODEL = 'm',
    KIND_OPTIONS = 'o',
    KIND_RESULT = 'r',
    KIND_SOLUTION = 's',
    KIND_MATRICES = 'x'
} kind_t;

typedef struct slot {
    int handle;
    kind_t kind;
    void *object;
    bool busy; /* a call is using it, so a callback must not */
} slot_t;

const char *kind_name(kind_t kind);

/* Takes the object over. If there is no memory it frees the object and returns 0. */
int handle_add(kind_t kind, void *object);

/* NULL unless the handle is live. Valid until a handle is added or freed. */
slot_t *handle_find(int handle);

/* Frees the object of a live handle, and ignores any other. */
void handle_free(int handle);

size_t handle_count(void);

#endif
