#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    CACHE_LINE = 64
};

struct dk_pool_block {
    union {
        struct dk_pool_block *next;
        max_align_t alignment;
    };
};

void *dk_pool_alloc(dk_pool_t *pool, size_t count, size_t size)
{
    if (size != 0 && count > (size_t)PTRDIFF_MAX / 2 / size) {
        pool->failed = true;
        return NULL;
    }
    const size_t bytes = count * size;
    const size_t slack = bytes >= CACHE_LINE ? CACHE_LINE : 0;
    struct dk_pool_block *block = calloc(1, sizeof *block + slack + bytes);
    if (block == NULL) {
        pool->failed = true;
        return NULL;
    }
    block->next = pool->blocks;
    pool->blocks = block;
    char *start = (char *)(block + 1);
    return slack == 0 ? start : start + (CACHE_LINE - (uintptr_t)start % CACHE_LINE);
}

double *dk_pool_matrix(dk_pool_t *pool, size_t rows, size_t columns)
{
    const bool overflows = columns != 0 && rows > SIZE_MAX / columns;
    return DK_NEW(pool, double, overflows ? SIZE_MAX : rows *columns);
}

void *dk_pool_copy(dk_pool_t *pool, const void *items, size_t count, size_t size)
{
    void *copy = dk_pool_alloc(pool, count, size);
    if (copy != NULL && count != 0) {
        memcpy(copy, items, count * size);
    }
    return copy;
}

char *dk_pool_text_n(dk_pool_t *pool, const char *text, size_t length)
{
    char *copy = DK_NEW(pool, char, length + 1);
    if (copy != NULL && length != 0) {
        memcpy(copy, text, length);
    }
    return copy;
}

char *dk_pool_text(dk_pool_t *pool, const char *text)
{
    return dk_pool_text_n(pool, text, strlen(text));
}

void dk_pool_free(dk_pool_t *pool)
{
    /* The pool may itself lie in one of its blocks. */
    struct dk_pool_block *block = pool->blocks;
    *pool = (dk_pool_t){0};
    while (block != NULL) {
        struct dk_pool_block *next = block->next;
        free(block);
        block = next;
    }
}

bool dk_grow(void *items_address, size_t *capacity, size_t needed, size_t size)
{
    if (needed <= *capacity) {
        return true;
    }
    if (needed > (size_t)PTRDIFF_MAX / 2 / size) {
        return false;
    }
    const size_t larger = needed > 2 * *capacity ? needed : 2 * *capacity;
    char *items = NULL;
    memcpy(&items, items_address, sizeof items);
    items = realloc(items, larger * size);
    if (items == NULL) {
        return false;
    }
    memset(items + *capacity * size, 0, (larger - *capacity) * size);
    memcpy(items_address, &items, sizeof items);
    *capacity = larger;
    return true;
}
