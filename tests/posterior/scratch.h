/* A folder for one test's checkpoint. */
#ifndef TESTS_POSTERIOR_SCRATCH_H
#define TESTS_POSTERIOR_SCRATCH_H

#include "base/file.h"

typedef struct scratch {
    char folder[256];
    char path[288];
} scratch_t;

/* No file is at `path` yet. */
scratch_t scratch_create(void);

/* Fails the test if anything but that file is left. */
void scratch_remove(const scratch_t *scratch);

dk_bytes_t bytes_of(const char *path);
void write_bytes(const char *path, const char *bytes, size_t length);

#endif
