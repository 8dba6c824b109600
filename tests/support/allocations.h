/* Counts the library's allocations, and fails them on demand, through the linker's --wrap. */
#ifndef TESTS_SUPPORT_ALLOCATIONS_H
#define TESTS_SUPPORT_ALLOCATIONS_H

#include "support/check.h"

/* Calls of malloc, calloc and realloc so far. */
size_t allocations_made(void);

/* Blocks not yet freed. Only differences mean anything. */
long allocations_live(void);

/* Runs `job` once for each allocation in it, with that one failing. Each run must free all that it
 * made, and give DSGE_ERROR_MEMORY. Returns the number of allocations. */
size_t fail_each_allocation(dsge_status_t (*job)(void *context), void *context);

#endif
