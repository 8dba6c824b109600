/* Allocation: many blocks with one check and one release. */
#ifndef DK_BASE_MEMORY_H
#define DK_BASE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

/* Start from {0}. A failed allocation returns NULL and sets `failed`, which stays set. */
typedef struct dk_pool {
    struct dk_pool_block *blocks;
    bool failed;
} dk_pool_t;

/* Zeroed, and not NULL for a count of 0. From 64 bytes up it is aligned to 64. */
void *dk_pool_alloc(dk_pool_t *pool, size_t count, size_t size);
double *dk_pool_matrix(dk_pool_t *pool, size_t rows, size_t columns);
void *dk_pool_copy(dk_pool_t *pool, const void *items, size_t count, size_t size);
char *dk_pool_text(dk_pool_t *pool, const char *text);
char *dk_pool_text_n(dk_pool_t *pool, const char *text, size_t length);
void dk_pool_free(dk_pool_t *pool);

#define DK_NEW(pool, type, count) ((type *)dk_pool_alloc((pool), (count), sizeof(type)))

/* Makes room for `needed` items in a malloc'd array, given the address of its pointer. New items
 * are zero. On failure the array is as it was. Release it with free. */
bool dk_grow(void *items_address, size_t *capacity, size_t needed, size_t size);

#define DK_COUNT(array) (sizeof(array) / sizeof((array)[0]))

static inline size_t dk_smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t dk_larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* The index that stands for "none". */
#define DK_NONE ((size_t)-1)

#endif
