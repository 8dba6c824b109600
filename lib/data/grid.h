/* Delimited text, cut into cells. */
#ifndef DK_DATA_GRID_H
#define DK_DATA_GRID_H

#include "base/log.h"

enum {
    DK_MAX_CELLS = 1 << 24
};

static inline dsge_status_t dk_refuse_cells(const char *source, dsge_log_t *log)
{
    return DK_FAIL(log, DSGE_ERROR_LIMIT, "%s: the table is over the limit of %d cells", source,
                   DK_MAX_CELLS);
}

typedef struct dk_grid_row {
    size_t line; /* in the file, from 1 */
    size_t first, count;
} dk_grid_row_t;

/* Cells are unquoted and trimmed. Every line is a row, a blank one with one empty cell. */
typedef struct dk_grid {
    const char *source;
    char separator; /* ' ' stands for any run of blanks */
    char *text;
    const char **cells;
    size_t cell_count, cell_capacity;
    dk_grid_row_t *rows;
    size_t row_count, row_capacity;
} dk_grid_t;

/* `text` is UTF-8. Free the grid whether or not this succeeds. */
dsge_status_t dk_grid_cut(dk_grid_t *grid, const char *text, char separator, const char *source,
                          dsge_log_t *log);
void dk_grid_free(dk_grid_t *grid);

/* "" past the end of the row. */
static inline const char *dk_grid_cell(const dk_grid_t *grid, size_t row, size_t column)
{
    return column < grid->rows[row].count ? grid->cells[grid->rows[row].first + column] : "";
}

#endif
