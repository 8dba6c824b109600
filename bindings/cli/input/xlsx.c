/* A worksheet (ECMA-376) is turned into delimited text, row for row, so that the library finds its
 * header and dates as in any other file. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "input/input.h"
#include "input/package.h"

enum {
    MAX_COLUMNS = 16384,
    MAX_ROWS = 1 << 20,
    MAX_CELLS = 1 << 24,
    MAX_TEXT = 64 << 20,
    FORMAT_IDS = 1024,
    CELL_TEXT = 1024
};

typedef struct cell {
    size_t row, column;
    const char *text;
} cell_t;

typedef struct workbook {
    const data_request_t *request;
    dk_pool_t pool;
    const char *sheet_id, *sheet_part;
    bool counts_from_1904;

    bool format_is_date[FORMAT_IDS];
    bool in_cell_styles;
    bool *style_is_date;
    size_t style_count, style_capacity;

    const char **strings;
    size_t string_count, string_capacity;

    cell_t *cells;
    size_t cell_count, cell_capacity, columns;

    /* The string or cell being read. */
    char text[CELL_TEXT];
    bool in_phonetics, is_shared, is_number, is_date, has_formula;
    size_t row, column;
} workbook_t;

static bool is(const char *text, const char *other)
{
    return strcmp(text, other) == 0;
}

static size_t number_in(const char **attributes, const char *name)
{
    return strtoul(attribute(attributes, name), NULL, 10);
}

static dsge_status_t open_in_workbook(void *context, const char *element, const char **attributes)
{
    workbook_t *book = context;
    const char *wanted = book->request->sheet;
    if (is(element, "workbookPr")) {
        const char *flag = attribute(attributes, "date1904");
        book->counts_from_1904 = is(flag, "1") || is(flag, "true");
    } else if (is(element, "sheet") && book->sheet_id == NULL &&
               (wanted == NULL || dk_equal_ignoring_case(wanted, attribute(attributes, "name")))) {
        book->sheet_id = dk_pool_text(&book->pool, attribute(attributes, "id"));
    } else if (is(element, "Relationship") && book->sheet_id != NULL &&
               is(attribute(attributes, "Id"), book->sheet_id)) {
        const char *target = attribute(attributes, "Target");
        book->sheet_part = *target == '/' ? dk_pool_text(&book->pool, target + 1)
                                          : dk_pool_format(&book->pool, "xl/%s", target);
    }
    return DSGE_OK;
}

/* A date format shows a year outside quotes and brackets. */
static bool shows_year(const char *code)
{
    for (; *code != '\0'; code++) {
        const char *end = *code == '"'   ? strchr(code + 1, '"')
                          : *code == '[' ? strchr(code, ']')
                                         : NULL;
        code = end != NULL ? end : code;
        if (dk_lower(code[0]) == 'y' && dk_lower(code[1]) == 'y') {
            return true;
        }
    }
    return false;
}

static dsge_status_t open_in_styles(void *context, const char *element, const char **attributes)
{
    workbook_t *book = context;
    const size_t format = number_in(attributes, "numFmtId") % FORMAT_IDS;
    if (is(element, "numFmt")) {
        book->format_is_date[format] = shows_year(attribute(attributes, "formatCode"));
    } else if (is(element, "cellXfs") || is(element, "cellStyleXfs")) {
        book->in_cell_styles = is(element, "cellXfs");
    } else if (is(element, "xf") && book->in_cell_styles) {
        if (!dk_grow(&book->style_is_date, &book->style_capacity, book->style_count + 1,
                     sizeof(bool))) {
            return REFUSE_MEMORY();
        }
        const bool built_in_date = (format >= 14 && format <= 17) || format == 22;
        book->style_is_date[book->style_count++] = built_in_date || book->format_is_date[format];
    }
    return DSGE_OK;
}

static size_t column_of(const char *reference)
{
    size_t column = 0;
    for (; dk_is_letter(*reference) && column <= MAX_COLUMNS; reference++) {
        column = 26 * column + (size_t)(dk_lower(*reference) - 'a' + 1);
    }
    return column;
}

static dsge_status_t open_in_cells(void *context, const char *element, const char **attributes)
{
    workbook_t *book = context;
    book->in_phonetics |= is(element, "rPh");
    book->has_formula |= is(element, "f");
    if (is(element, "si") || is(element, "c")) {
        book->text[0] = '\0';
        book->has_formula = false;
    }
    if (is(element, "row")) {
        book->row = number_in(attributes, "r") > 0 ? number_in(attributes, "r") : book->row + 1;
        book->column = 0;
    } else if (is(element, "c")) {
        const char *type = attribute(attributes, "t");
        const size_t style = number_in(attributes, "s");
        const size_t column = column_of(attribute(attributes, "r"));
        book->column = column > 0 ? column : book->column + 1;
        book->is_shared = is(type, "s");
        book->is_number = is(type, "") || is(type, "n");
        book->is_date = style < book->style_count && book->style_is_date[style];
    }
    return DSGE_OK;
}

/* Excel counts days from the last of 1899, with a 29 February 1900 that never was. */
static void write_date(workbook_t *book, double serial)
{
    const time_t seconds = (time_t)(floor(serial) - (book->counts_from_1904       ? 24107
                                                     : serial < 60 && serial >= 1 ? 25568
                                                                                  : 25569)) *
                           86400;
    struct tm date;
    if (gmtime_r(&seconds, &date) != NULL) {
        strftime(book->text, sizeof book->text, "%Y-%m-%d", &date);
    }
}

static dsge_status_t add_cell(workbook_t *book)
{
    const char *path = book->request->path;
    double number = 0;
    if (book->is_number && dk_parse_number(book->text, strlen(book->text), &number)) {
        if (book->is_date && fabs(number) < 1e6) {
            write_date(book, number);
        } else if (strpbrk(book->text, "eE") == NULL && strchr(book->text, '.') != NULL) {
            /* With an exponent, 1.234 cannot be taken for a thousand and more. */
            dk_format(book->text, sizeof book->text, "%.17e", number);
        }
    } else if (book->has_formula && book->is_number) {
        dk_format(book->text, sizeof book->text, "a formula with no saved value");
    }
    if (book->text[0] == '\0') {
        return DSGE_OK;
    }
    const size_t string = book->is_shared ? strtoul(book->text, NULL, 10) : 0;
    const cell_t *last = book->cell_count == 0 ? &(cell_t){0} : &book->cells[book->cell_count - 1];
    const bool in_order =
        book->row > last->row || (book->row == last->row && book->column > last->column);
    if (!in_order || book->row == 0 || (book->is_shared && string >= book->string_count)) {
        return REFUSE(DSGE_ERROR_DATA, "%s: row %zu, column %zu is damaged", path, book->row,
                      book->column);
    }
    book->columns = book->column > book->columns ? book->column : book->columns;
    if (book->row > MAX_ROWS || book->row * book->columns > MAX_CELLS) {
        return REFUSE(DSGE_ERROR_LIMIT, "%s: the sheet is over the limit of %d cells", path,
                      MAX_CELLS);
    }
    const cell_t cell = {book->row, book->column,
                         book->is_shared ? book->strings[string]
                                         : dk_pool_text(&book->pool, book->text)};
    if (cell.text == NULL ||
        !dk_grow(&book->cells, &book->cell_capacity, book->cell_count + 1, sizeof cell)) {
        return REFUSE_MEMORY();
    }
    book->cells[book->cell_count++] = cell;
    return DSGE_OK;
}

static dsge_status_t close_in_cells(void *context, const char *element, const char *text)
{
    workbook_t *book = context;
    book->in_phonetics &= !is(element, "rPh");
    if (is(element, "v") || (is(element, "t") && !book->in_phonetics)) {
        const size_t used = strlen(book->text);
        dk_format(book->text + used, sizeof book->text - used, "%s", text);
    } else if (is(element, "si")) {
        const char *copy = dk_pool_text(&book->pool, book->text);
        if (copy == NULL ||
            !dk_grow(&book->strings, &book->string_capacity, book->string_count + 1, sizeof copy)) {
            return REFUSE_MEMORY();
        }
        book->strings[book->string_count++] = copy;
    } else if (is(element, "c")) {
        return add_cell(book);
    }
    return DSGE_OK;
}

static void write_rows(FILE *file, const workbook_t *book)
{
    const cell_t *cell = book->cells;
    const cell_t *end = cell + book->cell_count;
    for (size_t row = 1; cell < end && ftell(file) <= MAX_TEXT; row++) {
        for (size_t column = 1; column <= book->columns; column++) {
            fputs(column == 1 ? "\"" : "\t\"", file);
            if (cell < end && cell->row == row && cell->column == column) {
                for (const char *at = (cell++)->text; *at != '\0'; at++) {
                    fputs(*at == '"' ? "\"" : "", file);
                    fputc(dk_is_space(*at) ? ' ' : *at, file);
                }
            }
            fputc('"', file);
        }
        fputc('\n', file);
    }
}

static dsge_status_t read_cells(workbook_t *book, zip_t *package)
{
    const char *path = book->request->path;
    TRY(read_part(package, path, "xl/workbook.xml", (xml_reader_t){book, open_in_workbook, NULL}));
    TRY(read_part(package, path, "xl/_rels/workbook.xml.rels",
                  (xml_reader_t){book, open_in_workbook, NULL}));
    if (book->sheet_part == NULL) {
        return REFUSE(DSGE_ERROR_DATA, "%s: there is no sheet %s", path,
                      book->request->sheet == NULL ? "in the file" : book->request->sheet);
    }
    TRY(read_part(package, path, "xl/styles.xml", (xml_reader_t){book, open_in_styles, NULL}));
    TRY(read_part(package, path, "xl/sharedStrings.xml",
                  (xml_reader_t){book, open_in_cells, close_in_cells}));
    TRY(read_part(package, path, book->sheet_part,
                  (xml_reader_t){book, open_in_cells, close_in_cells}));
    return book->cell_count == 0
               ? REFUSE(DSGE_ERROR_DATA, "%s: the sheet is empty; name another with --sheet", path)
               : DSGE_OK;
}

static dsge_status_t parse_cells(dsge_data_t **out, const workbook_t *book)
{
    char *text = NULL;
    size_t length = 0;
    FILE *file = open_memstream(&text, &length);
    if (file == NULL) {
        return REFUSE_MEMORY();
    }
    write_rows(file, book);
    const bool failed = ferror(file) != 0;
    const dsge_status_t status = fclose(file) != 0 || failed
                                     ? REFUSE_MEMORY()
                                     : dsge_data_parse(out, text, length, book->request->path,
                                                       book->request->options, messages);
    free(text);
    return status;
}

dsge_status_t read_xlsx(dsge_data_t **out, const data_request_t *request)
{
    int code = 0;
    zip_t *package = zip_open(request->path, ZIP_RDONLY, &code);
    if (package == NULL) {
        return REFUSE(DSGE_ERROR_FILE, "cannot open '%s': %s", request->path,
                      code == ZIP_ER_NOENT ? "there is no such file"
                                           : "it is not an .xlsx workbook, or has a password");
    }
    workbook_t book = {.request = request};
    dsge_status_t status = read_cells(&book, package);
    zip_discard(package);
    if (status == DSGE_OK) {
        status = parse_cells(out, &book);
    }
    free(book.style_is_date);
    free(book.strings);
    free(book.cells);
    dk_pool_free(&book.pool);
    return status;
}
