/* Where the table lies in a file: its separator, header and rows. */
#ifndef DK_DATA_LAYOUT_H
#define DK_DATA_LAYOUT_H

#include "data/grid.h"

typedef struct dk_layout {
    dk_pool_t pool;
    dk_grid_t grid;
    size_t header;     /* a row of the grid */
    size_t name_shift; /* 1 where the header has no cell over a first column of row labels */
    size_t columns;
    size_t *rows; /* of the grid: those below the header that are not blank */
    size_t row_count;
} dk_layout_t;

/* Free the layout whether or not this succeeds. */
dsge_status_t dk_layout_find(dk_layout_t *layout, const char *text, const char *source,
                             dsge_log_t *log);
void dk_layout_free(dk_layout_t *layout);

static inline const char *dk_layout_name(const dk_layout_t *layout, size_t column)
{
    return column < layout->name_shift
               ? ""
               : dk_grid_cell(&layout->grid, layout->header, column - layout->name_shift);
}

static inline const char *dk_layout_cell(const dk_layout_t *layout, size_t row, size_t column)
{
    return dk_grid_cell(&layout->grid, layout->rows[row], column);
}

static inline size_t dk_layout_line(const dk_layout_t *layout, size_t row)
{
    return layout->grid.rows[layout->rows[row]].line;
}

/* Drops the rows of bare separators. */
void dk_layout_drop_empty_rows(dk_layout_t *layout);

/* Whether a row has nothing in any cell. */
bool dk_layout_row_is_empty(const dk_layout_t *layout, size_t row);

/* Starts a message: "data.csv: row 7, column 3 (gdp)". */
enum {
    DK_PLACE_TEXT = 512
};
const char *dk_layout_place(const dk_layout_t *layout, size_t row, size_t column,
                            char text[DK_PLACE_TEXT]);

#endif
