#include "support/allocations.h"

#include <stdatomic.h>
#include <stdbool.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names. */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);
void __wrap_free(void *block);

static atomic_size_t made, doomed;
static atomic_long live;

static bool refuses(void)
{
    return ++made == doomed;
}

static void *counted(void *block)
{
    live += block != NULL;
    return block;
}

void *__wrap_malloc(size_t size)
{
    return refuses() ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size)
{
    return refuses() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size)
{
    if (block == NULL) {
        return __wrap_malloc(size);
    }
    return refuses() ? NULL : __real_realloc(block, size);
}

void __wrap_free(void *block)
{
    live -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

size_t allocations_made(void)
{
    return made;
}

long allocations_live(void)
{
    return live;
}

size_t fail_each_allocation(dsge_status_t (*job)(void *context), void *context)
{
    for (size_t turn = 1;; turn++) {
        dsge_log_clear(test_log);
        const long live_before = live;
        doomed = made + turn;
        const dsge_status_t status = job(context);
        const bool struck = made >= doomed;
        doomed = 0;
        if (!struck) {
            assert_ok(status);
            return turn - 1;
        }
        /* A warning that found no memory is reported in the log, and fails nothing. */
        const bool lost_a_warning = status == DSGE_OK && dsge_log_warning_count(test_log) > 0;
        if (status != DSGE_ERROR_MEMORY && !lost_a_warning) {
            fail_msg("allocation %zu failed, and the job gave %s: %s", turn,
                     dsge_status_name(status), dsge_log_error(test_log));
        }
        dsge_log_clear(test_log);
        if (live != live_before) {
            fail_msg("allocation %zu failed, and %ld blocks leaked", turn, live - live_before);
        }
    }
}
