/* Memory runs out inside NLopt, LAPACK and the C library, which the linker's --wrap does not reach.
 * This program replaces the allocator of the whole process, as glibc allows. */
#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>

#include "safety/world.h"
#include "support/allocations.h"

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): glibc's names. */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void __libc_free(void *block);
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static size_t wrapped_before, foreign, doomed;
static long live;

/* The library's own allocations have been counted by the time they come here. */
static bool refuses(void)
{
    const bool is_own = wrapped_before != allocations_made();
    wrapped_before = allocations_made();
    if (is_own || ++foreign != doomed) {
        return false;
    }
    errno = ENOMEM;
    return true;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's are reserved. */
void *malloc(size_t size)
{
    return refuses() ? NULL : (live++, __libc_malloc(size));
}

void *calloc(size_t count, size_t size)
{
    return refuses() ? NULL : (live++, __libc_calloc(count, size));
}

void *realloc(void *block, size_t size)
{
    return refuses() ? NULL : (live += block == NULL, __libc_realloc(block, size));
}

void free(void *block)
{
    live -= block != NULL;
    __libc_free(block);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

/* Gives the posterior mean of rho. */
static dsge_status_t estimate(const dsge_options_t *options, double *rho)
{
    world_t world = {0};
    const dsge_status_t status = world_create(&world, options, test_log);
    *rho = status == DSGE_OK ? value_at(world.sample, "posterior_mean/rho") : 0;
    world_free(&world);
    dsge_log_clear(test_log);
    return status;
}

/* Some failures are survived, such as that of a file's buffer, and must then change nothing. */
TEST(any_allocation_of_a_dependency_may_fail)
{
    dsge_options_t *options = brief_options("schur_only=true");
    double wanted = 0;
    assert_ok(estimate(options, &wanted));
    size_t refusals = 0;
    for (size_t turn = 1; foreign >= doomed; turn++) {
        double got = 0;
        const long live_before = live;
        doomed = foreign + turn;
        const dsge_status_t status = estimate(options, &got);
        const bool is_clean = status == DSGE_OK ? got == wanted : status == DSGE_ERROR_MEMORY;
        if (!is_clean || live != live_before) {
            doomed = 0;
            fail_msg("allocation %zu failed, which gave %s and leaked %ld blocks", turn,
                     dsge_status_name(status), live - live_before);
        }
        refusals += status != DSGE_OK;
    }
    doomed = 0;
    assert_true(refusals >= 10);
    dsge_options_free(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(any_allocation_of_a_dependency_may_fail)};
    return RUN_TESTS(tests);
}
