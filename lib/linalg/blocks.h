/* The block-triangular form of a sparse square pattern. */
#ifndef DK_LINALG_BLOCKS_H
#define DK_LINALG_BLOCKS_H

#include "base/memory.h"

/* Row i has entries in columns[starts[i]] to columns[starts[i + 1] - 1]. Repeats do no harm. */
typedef struct dk_pattern {
    size_t size;
    const size_t *starts;
    const size_t *columns;
} dk_pattern_t;

/* Position p pairs rows[p] with columns[p], and block b holds positions starts[b] to
 * starts[b + 1] - 1. The rows of a block have entries only in the columns of that block and of
 * earlier ones, so the blocks can be solved in order. */
typedef struct dk_blocks {
    size_t count;
    size_t *starts;
    size_t *rows, *columns;
    /* The size of a maximum matching. If it is below the pattern's, the matrix is singular whatever
     * its values, and the rows and columns left over are paired in order, with no entry there. */
    size_t matched;
} dk_blocks_t;

/* Finds the finest such form. The arrays come from `pool`. False when memory runs out, which also
 * marks the pool as failed. */
bool dk_find_blocks(dk_blocks_t *out, dk_pool_t *pool, const dk_pattern_t *pattern);

#endif
