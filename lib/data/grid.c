#include "data/grid.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_ROWS = 1 << 22
};

typedef struct cutter {
    dk_grid_t *grid;
    const char *from;
    char *to;
    size_t line;
} cutter_t;

static bool ends_line(char c)
{
    return c == '\n' || c == '\r' || c == '\0';
}

static bool separates(const cutter_t *cutter, char c)
{
    return c == cutter->grid->separator || (cutter->grid->separator == ' ' && c == '\t');
}

/* The bytes of padding at `at`: a space, a no-break space, or a tab that is no separator. */
static size_t padding(const cutter_t *cutter, const char *at)
{
    if (at[0] == '\xC2' && at[1] == '\xA0') {
        return 2;
    }
    return at[0] == ' ' || (at[0] == '\t' && cutter->grid->separator != '\t');
}

static void skip_padding(cutter_t *cutter)
{
    while (padding(cutter, cutter->from) > 0) {
        cutter->from += padding(cutter, cutter->from);
    }
}

static dsge_status_t copy_quoted(cutter_t *cutter, dsge_log_t *log)
{
    const size_t opened = cutter->line;
    cutter->from++;
    skip_padding(cutter);
    for (; cutter->from[0] != '"' || cutter->from[1] == '"'; cutter->from++) {
        if (*cutter->from == '\0') {
            return DK_FAIL(log, DSGE_ERROR_DATA, "%s: row %zu: a quotation mark is never closed",
                           cutter->grid->source, opened);
        }
        cutter->line +=
            cutter->from[0] == '\n' || (cutter->from[0] == '\r' && cutter->from[1] != '\n');
        cutter->from += *cutter->from == '"';
        *cutter->to++ = *cutter->from;
    }
    cutter->from++;
    return DSGE_OK;
}

/* The length of a start that is one cell although a separator may stand in it. */
static size_t unbroken_start(const char *at)
{
    if (strncmp(at, "corr(", 5) == 0) {
        const size_t length = 5 + strcspn(at + 5, "()\r\n");
        return at[length] == ')' ? length : 0;
    }
    const bool is_quarter = dk_lower(at[0]) == 'q' && at[1] >= '1' && at[1] <= '4' &&
                            at[2] == ' ' && strspn(at + 3, "0123456789") == 4;
    return is_quarter ? 7 : 0;
}

static dsge_status_t cut_cell(cutter_t *cutter, dsge_log_t *log)
{
    dk_grid_t *grid = cutter->grid;
    if (grid->cell_count == DK_MAX_CELLS) {
        return dk_refuse_cells(grid->source, log);
    }
    if (!dk_grow(&grid->cells, &grid->cell_capacity, grid->cell_count + 1, sizeof *grid->cells)) {
        return DK_FAIL_MEMORY(log);
    }
    char *cell = cutter->to;
    grid->cells[grid->cell_count++] = cell;
    skip_padding(cutter);
    if (*cutter->from == '"') {
        DK_TRY(copy_quoted(cutter, log));
    }
    for (size_t kept = unbroken_start(cutter->from); kept > 0; kept--) {
        *cutter->to++ = *cutter->from++;
    }
    while (!ends_line(*cutter->from) && !separates(cutter, *cutter->from)) {
        *cutter->to++ = *cutter->from++;
    }
    for (bool trimmed = true; trimmed;) {
        const bool no_break = cutter->to - cell >= 2 && padding(cutter, cutter->to - 2) == 2;
        trimmed = no_break || (cutter->to > cell && dk_is_space(cutter->to[-1]));
        cutter->to -= trimmed + no_break;
    }
    *cutter->to++ = '\0';
    return DSGE_OK;
}

/* Steps over the separator after a cell. False at the end of the line. */
static bool another_cell_follows(cutter_t *cutter)
{
    if (cutter->grid->separator == ' ') {
        skip_padding(cutter);
        return !ends_line(*cutter->from);
    }
    const bool follows = !ends_line(*cutter->from);
    cutter->from += follows;
    return follows;
}

dsge_status_t dk_grid_cut(dk_grid_t *grid, const char *text, char separator, const char *source,
                          dsge_log_t *log)
{
    *grid =
        (dk_grid_t){.source = source, .separator = separator, .text = calloc(strlen(text) + 1, 1)};
    if (grid->text == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    for (cutter_t cutter = {grid, text, grid->text, 1}; *cutter.from != '\0'; cutter.line++) {
        if (grid->row_count == MAX_ROWS) {
            return DK_FAIL(log, DSGE_ERROR_LIMIT, "%s: the table is over the limit of %d rows",
                           source, MAX_ROWS);
        }
        if (!dk_grow(&grid->rows, &grid->row_capacity, grid->row_count + 1, sizeof *grid->rows)) {
            return DK_FAIL_MEMORY(log);
        }
        dk_grid_row_t *row = &grid->rows[grid->row_count++];
        *row = (dk_grid_row_t){cutter.line, grid->cell_count, 0};
        do {
            DK_TRY(cut_cell(&cutter, log));
            row->count++;
        } while (another_cell_follows(&cutter));
        cutter.from += *cutter.from == '\r';
        cutter.from += *cutter.from == '\n';
    }
    return DSGE_OK;
}

void dk_grid_free(dk_grid_t *grid)
{
    free(grid->text);
    free(grid->cells);
    free(grid->rows);
    *grid = (dk_grid_t){0};
}
