/* What one cell of a table holds. */
#ifndef DK_DATA_CELL_H
#define DK_DATA_CELL_H

#include <stdbool.h>

/* Empty, or a word for a missing value. */
bool dk_cell_is_missing(const char *cell);

/* Reads a finite number with the decimal `mark`, '.' or ','. The other mark, spaces and
 * apostrophes may group its thousands. */
bool dk_cell_number(const char *cell, char mark, double *value);

#endif
