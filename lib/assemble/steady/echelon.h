/* Gaussian elimination that carries on past dependent columns.
 *
 * The columns are taken in a fixed order, from the last to the first. Which of them count as
 * dependent then never hangs on a tie between pivots, so it stays the same as parameters move. On a
 * block lower triangular matrix that order also keeps the work within the blocks. */
#ifndef DK_ASSEMBLE_STEADY_ECHELON_H
#define DK_ASSEMBLE_STEADY_ECHELON_H

#include "base/memory.h"

/* In a matrix scaled so that its terms are at most 1, a smaller pivot is rounding noise. */
#define DK_LEAST_PIVOT 1e-11

typedef struct dk_echelon {
    size_t size;
    double *rows;       /* size x size, row after row; then its factors */
    size_t *pivot_rows; /* by column; DK_NONE for a dependent one */
    size_t *retired;    /* by row: one more than the column that it is the pivot of, or 0 */
    size_t rank;
    double least_pivot;
} dk_echelon_t;

void dk_echelon_factor(dk_echelon_t *echelon);

/* Solves the pivot rows of A x = b, with x zero in the dependent columns. Spoils `b`. */
void dk_echelon_solve(const dk_echelon_t *echelon, double *b, double *x);

/* The transpose of that map. */
void dk_echelon_solve_transposed(const dk_echelon_t *echelon, double *b, double *x);

#endif
