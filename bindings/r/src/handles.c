#include "handles.h"

#include <Rinternals.h>
#include <dsgekit/dsgekit.h>
#include <stdint.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static slot_t *slots;
static size_t count, capacity;

const char *kind_name(kind_t kind)
{
    static const char *const names[] = {
        [KIND_CALLBACK] = "callback", [KIND_DATA] = "data",         [KIND_FILTER] = "filter",
        [KIND_MODEL] = "model",       [KIND_OPTIONS] = "options",   [KIND_RESULT] = "result",
        [KIND_SOLUTION] = "solution", [KIND_MATRICES] = "matrices", [KIND_OBJECTIVE] = "objective"};
    return names[kind];
}

static void free_object(kind_t kind, void *object)
{
    switch (kind) {
    case KIND_CALLBACK:
        R_ReleaseObject(object);
        break;
    case KIND_DATA:
        dsge_data_free(object);
        break;
    case KIND_FILTER:
        dsge_filter_free(object);
        break;
    case KIND_OBJECTIVE:
        dsge_objective_free(object);
        break;
    case KIND_MODEL:
        dsge_model_free(object);
        break;
    case KIND_OPTIONS:
        dsge_options_free(object);
        break;
    case KIND_RESULT:
        dsge_result_free(object);
        break;
    case KIND_SOLUTION:
        dsge_solution_free(object);
        break;
    case KIND_MATRICES:
        dsge_matrices_free(object);
        break;
    case KIND_NONE:
        break;
    }
}

/* An odd stride visits all 31-bit numbers before one returns. Each process, a forked one too,
 * starts at its own place, so a number from elsewhere is all but sure to mean nothing here. */
static int next_handle(void)
{
    static pid_t process;
    static uint32_t position;
    if (process != getpid()) {
        process = getpid();
        struct timespec now = {0};
        (void)clock_gettime(CLOCK_REALTIME, &now);
        const uint64_t seed = ((uint64_t)now.tv_sec << 30U) ^ (uint64_t)now.tv_nsec;
        position = (uint32_t)(((seed ^ ((uint64_t)process << 40U)) * 0x9E3779B97F4A7C15U) >> 32U);
    }
    do {
        position = (position + 0x4F1BBCDDU) & 0x7FFFFFFFU;
    } while (position == 0 || handle_find((int)position) != NULL);
    return (int)position;
}

int handle_add(kind_t kind, void *object)
{
    if (count == capacity) {
        const size_t larger = 2 * capacity + 16;
        slot_t *moved = realloc(slots, larger * sizeof *slots);
        if (moved == NULL) {
            free_object(kind, object);
            return 0;
        }
        slots = moved;
        capacity = larger;
    }
    const int handle = next_handle();
    slots[count++] = (slot_t){.handle = handle, .kind = kind, .object = object};
    return handle;
}

slot_t *handle_find(int handle)
{
    for (size_t i = count; i-- > 0;) {
        if (slots[i].handle == handle) {
            return &slots[i];
        }
    }
    return NULL;
}

void handle_free(int handle)
{
    slot_t *slot = handle_find(handle);
    if (slot != NULL) {
        const slot_t freed = *slot;
        *slot = slots[--count];
        free_object(freed.kind, freed.object);
    }
}

size_t handle_count(void)
{
    return count;
}
