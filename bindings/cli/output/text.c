#include <string.h>

#include "output/output.h"
#include "output/sheet.h"

enum {
    PAGE_WIDTH = 100,
    GAP = 2,
    MOST_BRIEF_ROWS = 16,
    SPREAD_ROWS = 10
};

typedef struct page {
    FILE *file;
    bool is_begun, after_value;
} page_t;

static void start_block(page_t *page, bool is_value)
{
    if (page->is_begun && !(is_value && page->after_value)) {
        fputc('\n', page->file);
    }
    page->is_begun = true;
    page->after_value = is_value;
}

static int width_of(const char *text)
{
    int width = 0;
    for (; *text != '\0'; text++) {
        width += ((unsigned char)*text & 0xC0) != 0x80;
    }
    return width;
}

static int wider(int width, const char *text)
{
    return width_of(text) > width ? width_of(text) : width;
}

static void print_heading(void *context, const char *title, int depth)
{
    page_t *page = context;
    start_block(page, false);
    fprintf(page->file, "%s\n", title);
    for (int i = width_of(title); i > 0; i--) {
        fputc(depth == 0 ? '=' : '-', page->file);
    }
    fputc('\n', page->file);
}

static void print_value(void *context, const char *title, const char *text)
{
    page_t *page = context;
    start_block(page, true);
    fprintf(page->file, "%s: %s\n", title, text);
}

static bool is_thinned(const sheet_t *sheet)
{
    return sheet->is_brief && sheet->rows > MOST_BRIEF_ROWS && axis_is(&sheet->array, 0, "period");
}

/* Responses and forecasts keep their first periods; a history is shown at even steps. */
static bool is_shown(const sheet_t *sheet, size_t row)
{
    const size_t step = (sheet->rows + SPREAD_ROWS - 1) / SPREAD_ROWS;
    const bool looks_ahead = strcmp(sheet->array.name, "irf") == 0 ||
                             dsge_result_values(sheet->array.result, "quantiles") != NULL;
    return !is_thinned(sheet) || row < (looks_ahead ? 4 : 1) || (row + 1) % step == 0 ||
           row + 1 == sheet->rows;
}

static int column_width(const sheet_t *sheet, size_t column)
{
    char text[TITLE_TEXT];
    int width = width_of(sheet_heading(sheet, column, text));
    for (size_t row = 0; row < sheet->rows; row++) {
        width = wider(width, sheet_cell(sheet, row, column, text));
    }
    return width + GAP;
}

/* Prints as many columns from `first` as fit, and returns how many. */
static size_t print_columns(FILE *file, const sheet_t *sheet, size_t first, int label_width)
{
    int widths[PAGE_WIDTH];
    size_t count = 0;
    for (int used = label_width; first + count < sheet->columns; count++) {
        widths[count] = column_width(sheet, first + count);
        used += widths[count];
        if (count > 0 && used > PAGE_WIDTH) {
            break;
        }
    }
    char text[TITLE_TEXT];
    for (size_t line = 0; line <= sheet->rows; line++) {
        if (line > 0 && !is_shown(sheet, line - 1)) {
            continue;
        }
        const char *label = line == 0 ? sheet_corner(sheet) : sheet_label(sheet, line - 1, text);
        fprintf(file, "%s%*s", label, label_width - width_of(label), "");
        for (size_t i = 0; i < count; i++) {
            const char *cell = line == 0 ? sheet_heading(sheet, first + i, text)
                                         : sheet_cell(sheet, line - 1, first + i, text);
            fprintf(file, "%*s%s", widths[i] - width_of(cell), "", cell);
        }
        fputc('\n', file);
    }
    return count;
}

static void print_sheet(void *context, const sheet_t *sheet)
{
    page_t *page = context;
    char text[TITLE_TEXT];
    int label_width = width_of(sheet_corner(sheet));
    for (size_t row = 0; row < sheet->rows; row++) {
        label_width = wider(label_width, sheet_label(sheet, row, text));
    }
    for (size_t first = 0; first < sheet->columns;) {
        start_block(page, false);
        fprintf(page->file, "%s%s\n", sheet->title,
                first > 0           ? " (continued)"
                : is_thinned(sheet) ? " (selected periods)"
                                    : "");
        first += print_columns(page->file, sheet, first, label_width);
    }
}

void write_tables(FILE *file, const dsge_result_t *result)
{
    page_t page = {.file = file};
    present(&(reader_t){&page, print_heading, print_value, NULL, print_sheet, true, false}, result,
            0);
}
