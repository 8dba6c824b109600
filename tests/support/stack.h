/* The smallest stack on which the library is promised to work. */
#ifndef TESTS_SUPPORT_STACK_H
#define TESTS_SUPPORT_STACK_H

#include "support/check.h"

/* Runs `job`, which must not assert, on a thread with 512 KiB of stack. */
dsge_status_t on_small_stack(dsge_status_t (*job)(void *context), void *context);

#endif
