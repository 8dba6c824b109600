#include "data/layout.h"

#include <string.h>

#include "data/cell.h"
#include "data/stamp.h"

enum {
    MAX_COLUMNS = 1 << 16
};

typedef struct census {
    size_t numbers, dates, texts, filled;
} census_t;

static census_t take_census(const dk_grid_t *grid, size_t row)
{
    census_t census = {0};
    for (size_t column = 0; column < grid->rows[row].count; column++) {
        const char *cell = dk_grid_cell(grid, row, column);
        double value = 0;
        census.filled += *cell != '\0';
        if (dk_cell_is_missing(cell)) {
            continue;
        }
        if (dk_cell_number(cell, '.', &value) || dk_cell_number(cell, ',', &value)) {
            census.numbers++;
        } else if (dk_stamp_parse(cell).form != DK_STAMP_NONE) {
            census.dates++;
        } else {
            census.texts++;
        }
    }
    return census;
}

static bool could_be_header(census_t census)
{
    return census.texts > 0 && census.numbers + census.dates == 0;
}

/* The first row below a possible header that is mostly figures, or else has any. */
static size_t first_row_of_figures(const dk_grid_t *grid)
{
    size_t with_any = DK_NONE;
    bool below_header = false;
    for (size_t row = 0; row < grid->row_count; row++) {
        const census_t census = take_census(grid, row);
        if (below_header && census.numbers > 0 && census.numbers + census.dates > census.texts) {
            return row;
        }
        if (below_header && with_any == DK_NONE && census.numbers + census.dates > 0) {
            with_any = row;
        }
        below_header |= could_be_header(census);
    }
    return with_any;
}

/* Of the rows of text just above the figures, the lowest with the most names. That passes over
 * titles and group names; a row of units below it is then refused as text among the numbers. */
static size_t find_header(const dk_grid_t *grid, size_t figures)
{
    size_t header = DK_NONE;
    size_t most_names = 0;
    for (size_t row = figures; row-- > 0;) {
        const census_t census = take_census(grid, row);
        if (!could_be_header(census)) {
            if (header != DK_NONE) {
                break;
            }
        } else if (header == DK_NONE || (census.filled > most_names &&
                                         grid->rows[row].count == grid->rows[figures].count)) {
            header = row;
            most_names = census.filled;
        }
    }
    return header;
}

static size_t filled_width(const dk_grid_t *grid, size_t row)
{
    size_t width = grid->rows[row].count;
    while (width > 0 && *dk_grid_cell(grid, row, width - 1) == '\0') {
        width--;
    }
    return width;
}

/* R writes no name over its row labels, which are dates or count from 1. */
static bool has_unnamed_labels(const dk_layout_t *layout)
{
    const dk_grid_t *grid = &layout->grid;
    if (layout->row_count < 2 || filled_width(grid, layout->rows[0]) != layout->columns + 1) {
        return false;
    }
    const char *label = dk_layout_cell(layout, 0, 0);
    const bool counts = grid->separator != ',' && strcmp(label, "1") == 0 &&
                        strcmp(dk_layout_cell(layout, 1, 0), "2") == 0;
    return counts || (dk_stamp_parse(label).form > DK_STAMP_YEAR &&
                      !dk_is_date_name(dk_layout_name(layout, 0)));
}

/* The end of the table, before empty rows and notes such as "Source: ...". */
static size_t find_end(const dk_layout_t *layout)
{
    const dk_grid_t *grid = &layout->grid;
    size_t end = grid->row_count;
    for (; end > layout->header + 1; end--) {
        const census_t census = take_census(grid, end - 1);
        const bool is_note =
            layout->columns > 1 && census.texts == 1 && filled_width(grid, end - 1) == 1;
        if (census.filled > 0 && !is_note) {
            break;
        }
    }
    return end;
}

static dsge_status_t check_widths(const dk_layout_t *layout, dsge_log_t *log)
{
    const dk_grid_t *grid = &layout->grid;
    const size_t named = filled_width(grid, layout->header) + layout->name_shift;
    for (size_t i = 0; i < layout->row_count; i++) {
        const dk_grid_row_t *row = &grid->rows[layout->rows[i]];
        const size_t filled = filled_width(grid, layout->rows[i]);
        if (filled > layout->columns || (filled > 0 && row->count < named)) {
            return DK_FAIL(log, DSGE_ERROR_DATA,
                           "%s: row %zu has %zu cells, but the header in row %zu has %zu",
                           grid->source, row->line, row->count, grid->rows[layout->header].line,
                           named);
        }
    }
    return DSGE_OK;
}

static dsge_status_t lay_out(dk_layout_t *layout, const char *text, char separator,
                             const char *source, dsge_log_t *log)
{
    dk_layout_free(layout);
    const dk_grid_t *grid = &layout->grid;
    DK_TRY(dk_grid_cut(&layout->grid, text, separator, source, log));
    const size_t figures = first_row_of_figures(grid);
    if (figures == DK_NONE) {
        return DK_FAIL(log, DSGE_ERROR_DATA, "%s: %s", source,
                       grid->row_count == 0
                           ? "the file is empty"
                           : "found no row of numbers below a header that names the series");
    }
    layout->header = find_header(grid, figures);
    layout->columns = grid->rows[layout->header].count;
    if (layout->columns > MAX_COLUMNS) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT, "%s: the table is over the limit of %d columns",
                       source, MAX_COLUMNS);
    }
    layout->rows = DK_NEW(&layout->pool, size_t, grid->row_count);
    if (layout->rows == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    const size_t end = find_end(layout);
    for (size_t row = layout->header + 1; row < end; row++) {
        /* With one column, a blank line is also how a missing value is saved. */
        if (filled_width(grid, row) > 0 || grid->rows[row].count > 1 || layout->columns == 1) {
            layout->rows[layout->row_count++] = row;
        }
    }
    /* Empty rows have few cells, so the limit on cells does not bound the table. */
    if (layout->row_count > DK_MAX_CELLS / layout->columns) {
        return dk_refuse_cells(source, log);
    }
    layout->name_shift = has_unnamed_labels(layout);
    layout->columns += layout->name_shift;
    return check_widths(layout, log);
}

static bool is_on_most_lines(const char *text, char separator)
{
    size_t lines = 0;
    size_t with = 0;
    while (*text != '\0') {
        const size_t length = strcspn(text, "\r\n");
        lines += length > strspn(text, " ");
        with += memchr(text, separator, length) != NULL;
        text += length + (text[length] != '\0');
    }
    return 2 * with > lines;
}

static bool is_cut_apart(const dk_layout_t *layout, char likeliest)
{
    const char *name = dk_layout_name(layout, 0);
    if (layout->columns == 1) {
        /* Any text makes one column, so that counts only if no separator is left in its name. */
        return layout->grid.separator == ' ' && strchr(name, likeliest) == NULL;
    }
    /* Tabs after commas or semicolons are padding. */
    return layout->grid.separator != '\t' || *name == '\0' ||
           strchr(",;", name[strlen(name) - 1]) == NULL;
}

static void warn_of_notes(const dk_layout_t *layout, dsge_log_t *log)
{
    const dk_grid_t *grid = &layout->grid;
    for (size_t row = find_end(layout); row < grid->row_count; row++) {
        if (filled_width(grid, row) > 0) {
            dk_warn(log, "%s: row %zu, '%.60s', is taken as a note below the table", grid->source,
                    grid->rows[row].line, dk_grid_cell(grid, row, 0));
            return;
        }
    }
}

dsge_status_t dk_layout_find(dk_layout_t *layout, const char *text, const char *source,
                             dsge_log_t *log)
{
    /* Commas come after tabs and semicolons, between which they may be decimal marks. */
    static const char separators[] = {'\t', ';', ',', ' '};
    *layout = (dk_layout_t){0};
    char likeliest = ' ';
    for (size_t i = 0; i < sizeof separators; i++) {
        const char separator = separators[i];
        if (separator != ' ' && strchr(text, separator) == NULL) {
            continue;
        }
        if (likeliest == ' ' && is_on_most_lines(text, separator)) {
            likeliest = separator;
        }
        const dsge_status_t status = lay_out(layout, text, separator, source, NULL);
        if (status == DSGE_OK && is_cut_apart(layout, likeliest)) {
            warn_of_notes(layout, log);
            return DSGE_OK;
        }
        if (status == DSGE_ERROR_MEMORY) {
            return DK_FAIL_MEMORY(log);
        }
    }
    return lay_out(layout, text, likeliest, source, log);
}

void dk_layout_free(dk_layout_t *layout)
{
    dk_grid_free(&layout->grid);
    dk_pool_free(&layout->pool);
    *layout = (dk_layout_t){0};
}

bool dk_layout_row_is_empty(const dk_layout_t *layout, size_t row)
{
    return filled_width(&layout->grid, layout->rows[row]) == 0;
}

void dk_layout_drop_empty_rows(dk_layout_t *layout)
{
    size_t kept = 0;
    for (size_t row = 0; row < layout->row_count; row++) {
        if (!dk_layout_row_is_empty(layout, row)) {
            layout->rows[kept++] = layout->rows[row];
        }
    }
    layout->row_count = kept;
}

const char *dk_layout_place(const dk_layout_t *layout, size_t row, size_t column,
                            char text[DK_PLACE_TEXT])
{
    dk_format(text, DK_PLACE_TEXT, "%.380s: row %zu, column %zu (%.60s)", layout->grid.source,
              dk_layout_line(layout, row), column + 1, dk_layout_name(layout, column));
    return text;
}
