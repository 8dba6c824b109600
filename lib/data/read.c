/* From delimited text to a table of series. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/options.h"
#include "data/cell.h"
#include "data/table.h"
#include "data/timeline.h"

enum {
    MAX_FILE_BYTES = 64 << 20,
    /* Fewer cells than this with a mark that can only be decimal might be slips. */
    CONVINCING_CELLS = 3
};

/* The file's decimal mark, and whether it is known well enough to read 1.234 and 1,234. */
typedef struct notation {
    char mark;
    bool reads_point, reads_comma;
} notation_t;

static bool is_series(const dk_layout_t *layout, const dk_timeline_t *timeline, size_t column)
{
    return column != timeline->column && column != timeline->part_column &&
           *dk_layout_name(layout, column) != '\0';
}

static dsge_status_t find_notation(notation_t *notation, const dk_layout_t *layout,
                                   const dk_timeline_t *timeline, const dsge_options_t *options,
                                   dsge_log_t *log)
{
    static const char *const marks[] = {".", ","};
    size_t given = DK_NONE;
    DK_TRY(dk_option_choice(options, "decimal", marks, DK_COUNT(marks), &given, log));
    if (given != DK_NONE) {
        *notation = (notation_t){marks[given][0], true, true};
        return DSGE_OK;
    }
    size_t points = 0;
    size_t commas = 0;
    for (size_t column = 0; column < layout->columns; column++) {
        for (size_t row = 0; is_series(layout, timeline, column) && row < layout->row_count;
             row++) {
            double value = 0;
            const bool with_point =
                dk_cell_number(dk_layout_cell(layout, row, column), '.', &value);
            const bool with_comma =
                dk_cell_number(dk_layout_cell(layout, row, column), ',', &value);
            points += with_point && !with_comma;
            commas += with_comma && !with_point;
        }
    }
    if (commas > points) {
        *notation = (notation_t){',', points == 0 && commas >= CONVINCING_CELLS, true};
    } else {
        /* Semicolons are the separator of the countries that write 1.234 for a thousand and more.
         */
        *notation = (notation_t){'.', points > 0 || layout->grid.separator != ';',
                                 commas == 0 && points >= CONVINCING_CELLS};
    }
    return DSGE_OK;
}

/* Reads a cell. Returns what is wrong with it, or NULL. */
static const char *read_cell(const char *cell, notation_t notation, double *value)
{
    *value = NAN;
    if (dk_cell_is_missing(cell)) {
        return NULL;
    }
    double otherwise = 0;
    const bool reads_otherwise = dk_cell_number(cell, notation.mark == '.' ? ',' : '.', &otherwise);
    if (!dk_cell_number(cell, notation.mark, value)) {
        *value = NAN;
        if (reads_otherwise) {
            return "has another decimal mark than the rest of the file";
        }
        return dk_parse_number(cell, strlen(cell), &otherwise) ? "is not a finite number"
                                                               : "is text, not a number";
    }
    const bool settled = strchr(cell, '.') != NULL ? notation.reads_point : notation.reads_comma;
    if (reads_otherwise && otherwise != *value && !settled) {
        return "may have a decimal mark or a thousands separator; set the option decimal to '.' or "
               "','";
    }
    return NULL;
}

static void read_series(dsge_data_t *data, const dk_layout_t *layout, const dk_timeline_t *timeline,
                        notation_t notation)
{
    for (size_t column = 0, series = 0; column < layout->columns; column++) {
        if (!is_series(layout, timeline, column)) {
            continue;
        }
        data->names[series] = dk_pool_text(&data->pool, dk_layout_name(layout, column));
        for (size_t row = 0; row < data->rows && data->faults[series] == NULL; row++) {
            const char *cell = dk_layout_cell(layout, row, column);
            const size_t period = timeline->newest_first ? data->rows - 1 - row : row;
            const char *fault =
                read_cell(cell, notation, &data->values[series * data->rows + period]);
            if (fault != NULL) {
                char place[DK_PLACE_TEXT];
                data->faults[series] =
                    dk_pool_format(&data->pool, "%s: '%.60s' %s",
                                   dk_layout_place(layout, row, column, place), cell, fault);
            }
        }
        series++;
    }
}

/* Without dates, nothing else would show that the last row is no period. */
static dsge_status_t refuse_summary_row(const dk_layout_t *layout, dsge_log_t *log)
{
    static const char *const words[] = {"total", "totals", "sum", "mean", "average"};
    for (size_t column = 0; column < layout->columns; column++) {
        const char *cell = dk_layout_cell(layout, layout->row_count - 1, column);
        if (dk_is_one_of(cell, words, DK_COUNT(words))) {
            char place[DK_PLACE_TEXT];
            return DK_FAIL(log, DSGE_ERROR_DATA,
                           "%s: '%s' marks a summary row, which is no period; remove it",
                           dk_layout_place(layout, layout->row_count - 1, column, place), cell);
        }
    }
    return DSGE_OK;
}

static dsge_status_t read_table(dsge_data_t **out, dk_layout_t *layout,
                                const dsge_options_t *options, dsge_log_t *log)
{
    DK_TRY(refuse_summary_row(layout, log));
    dk_timeline_t timeline;
    DK_TRY(dk_timeline_find(&timeline, layout, options, log));
    notation_t notation;
    DK_TRY(find_notation(&notation, layout, &timeline, options, log));
    size_t series = 0;
    for (size_t column = 0; column < layout->columns; column++) {
        series += is_series(layout, &timeline, column);
    }
    dsge_data_t *data = dk_data_new(layout->row_count, series, timeline.first, layout->grid.source);
    if (data != NULL) {
        read_series(data, layout, &timeline, notation);
    }
    return dk_data_finish(out, data, log);
}

dsge_status_t dsge_data_parse(dsge_data_t **out, const char *bytes, size_t length,
                              const char *source, const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, bytes);
    source = source == NULL ? "data" : source;
    if (length > MAX_FILE_BYTES) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT, "%s: the text is over the limit of %d MiB", source,
                       MAX_FILE_BYTES >> 20);
    }
    dk_bytes_t text;
    DK_TRY(dk_decode_text(&text, bytes, length, log));
    dk_layout_t layout = {0};
    dsge_status_t status = strlen(text.bytes) < text.length
                               ? DK_FAIL(log, DSGE_ERROR_DATA,
                                         "%s: the file is binary, not delimited text (the dsgekit "
                                         "command reads .xlsx and .mat files)",
                                         source)
                               : dk_layout_find(&layout, text.bytes, source, log);
    if (status == DSGE_OK) {
        status = read_table(out, &layout, options, log);
    }
    dk_layout_free(&layout);
    free(text.bytes);
    return status;
}

dsge_status_t dsge_data_read(dsge_data_t **out, const char *path, const dsge_options_t *options,
                             dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, path);
    dk_bytes_t file;
    DK_TRY(dk_file_read(&file, path, MAX_FILE_BYTES, log));
    const dsge_status_t status = dsge_data_parse(out, file.bytes, file.length, path, options, log);
    free(file.bytes);
    return status;
}
