#include <string.h>

#include "output/charts.h"
#include "output/html.h"
#include "output/output.h"
#include "output/sheet.h"

enum {
    MOST_CELLS_UNFOLDED = 400
};

static const char style[] =
    "body{font:15px/1.45 system-ui,sans-serif;color:#1d2733;max-width:1120px;margin:2em "
    "auto;padding:0 1.5em}"
    "h1{font-size:1.7em;margin-bottom:.1em}h2{font-size:1.3em;margin-top:2em;border-bottom:2px "
    "solid #1f5c99}"
    "h3{font-size:1.1em;margin-top:1.6em}h4,summary{font-size:1em;font-weight:600;margin:1.2em 0 "
    ".3em}"
    "summary{cursor:pointer;color:#1f5c99;margin:.5em 0;font-weight:400}p{margin:.25em "
    "0}.note{color:#5d6b7a}"
    ".values{margin:.7em 0}.values span{display:inline-block;margin-right:2em;white-space:pre-wrap}"
    "section{display:inline-block;vertical-align:top;max-width:100%;margin-right:2.5em}thead "
    "th{white-space:normal;vertical-align:bottom}"
    ".warning{border-left:4px solid #d98e04;background:#fdf6e7;padding:.4em "
    ".8em;white-space:pre-wrap}"
    ".sheet{overflow-x:auto}table{border-collapse:collapse;font-size:.9em;font-variant-numeric:"
    "tabular-nums}"
    "th,td{padding:.15em .7em;text-align:right;white-space:nowrap}th:first-child{text-align:left}"
    "thead th{border-bottom:1px solid #8795a4}tbody th{font-weight:500}tbody "
    "tr:nth-child(even){background:#f2f5f8}"
    ".charts{display:flex;flex-wrap:wrap;gap:6px}svg{max-width:100%;height:auto}"
    "svg text{font:11px system-ui,sans-serif;fill:#5d6b7a}svg "
    ".title{font-size:13px;font-weight:600;fill:#1d2733}"
    "tspan{font-size:11px;font-weight:400;fill:#5d6b7a}svg "
    ".mark{fill:#1d2733;font-size:12px;paint-order:stroke;stroke:#fff;stroke-width:3px}"
    ".key{display:inline-block;width:.85em;height:.85em;margin:0 .3em 0 1em;vertical-align:-.1em}";

void write_escaped(FILE *file, const char *text)
{
    for (; *text != '\0'; text++) {
        if (strchr("<>&\"'", *text) != NULL) {
            fprintf(file, "&#%d;", *text);
        } else {
            fputc(*text, file);
        }
    }
}

static void write_element(FILE *file, const char *tag, const char *text)
{
    fprintf(file, "<%s>", tag);
    write_escaped(file, text);
    fprintf(file, "</%.*s>", (int)strcspn(tag, " "), tag);
}

/* Single values share a paragraph, and tables that a chart has shown share a fold. */
typedef enum run_of {
    NOTHING,
    VALUES,
    FOLDED_SHEETS
} run_of_t;

typedef struct page {
    canvas_t canvas;
    run_of_t open;
} page_t;

static FILE *begin_run(page_t *page, run_of_t kind)
{
    static const char *const starts[] = {"", "<p class=values>", "<details>"};
    static const char *const ends[] = {"", "</p>\n", "</details>\n"};
    if (kind != page->open) {
        fputs(ends[page->open], page->canvas.file);
        fputs(starts[kind], page->canvas.file);
    }
    page->open = kind;
    return page->canvas.file;
}

static void write_heading(void *page, const char *title, int depth)
{
    FILE *file = begin_run(page, NOTHING);
    write_element(file, depth == 0 ? "h2" : "h3", title);
    fputc('\n', file);
}

static void write_value(void *page, const char *title, const char *text)
{
    FILE *file = begin_run(page, VALUES);
    fputs("<span>", file);
    write_escaped(file, title);
    fputs(": ", file);
    write_element(file, "b", text);
    fputs("</span>\n", file);
}

static void write_charts(void *context, const array_t *array)
{
    page_t *page = context;
    if (has_charts(array)) {
        begin_run(page, NOTHING);
        draw_charts(page->canvas, array);
    }
}

/* The names of arrays may break into words, so that a wide table fits. */
static void write_column_heading(FILE *file, const sheet_t *sheet, size_t column)
{
    char text[TITLE_TEXT];
    char words[TITLE_TEXT];
    const char *heading = sheet_heading(sheet, column, text);
    write_element(file, "th", sheet->array.rank == 1 ? title_of(heading, words) : heading);
}

static void write_sheet(void *context, const sheet_t *sheet)
{
    page_t *page = context;
    char text[TITLE_TEXT];
    const bool is_folded =
        axis_is(&sheet->array, 0, "period") ||
        axis_is(&sheet->array, sheet->array.rank - 1, "quantile") ||
        (sheet->array.rank > 1 && sheet->rows * sheet->columns > MOST_CELLS_UNFOLDED);
    const bool opens_fold = is_folded && page->open != FOLDED_SHEETS;
    FILE *file = begin_run(page, is_folded ? FOLDED_SHEETS : NOTHING);
    if (opens_fold) {
        write_element(file, "summary",
                      has_charts(&sheet->array) ? "Show the numbers" : sheet->title);
    }
    fputs("<section>", file);
    write_element(file, "h4", sheet->title);
    fputs("<div class=sheet><table><thead><tr>", file);
    write_element(file, "th", sheet_corner(sheet));
    for (size_t column = 0; column < sheet->columns; column++) {
        write_column_heading(file, sheet, column);
    }
    fputs("<tbody>", file);
    for (size_t row = 0; row < sheet->rows; row++) {
        fputs("\n<tr>", file);
        write_element(file, "th", sheet_label(sheet, row, text));
        for (size_t column = 0; column < sheet->columns; column++) {
            fprintf(file, "<td>%s", sheet_cell(sheet, row, column, text));
        }
    }
    fputs("</table></div></section>\n", file);
}

static void write_page(page_t *page, const char *title, const dsge_result_t *summary,
                       const dsge_result_t *result)
{
    FILE *file = page->canvas.file;
    const reader_t reader = {page,        write_heading, write_value, write_charts,
                             write_sheet, false,         false};
    fputs("<!doctype html>\n<html lang=en><meta charset=utf-8>"
          "<meta name=viewport content=\"width=device-width,initial-scale=1\">\n",
          file);
    write_element(file, "title", title);
    fprintf(file, "\n<style>%s</style>\n", style);
    write_element(file, "h1", title);
    fprintf(file, "<p class=note>First-order results from dsgekit %s</p>\n", dsge_version());
    if (*remarks() != '\0') {
        write_element(file, "p class=warning", remarks());
    }
    for (size_t i = 0; i < dsge_log_warning_count(messages); i++) {
        write_element(file, "p class=warning", dsge_log_warning(messages, i));
    }
    present(&reader, result, 0);
    if (summary != NULL) {
        write_heading(page, "The model", 0);
        present(&reader, summary, 1);
    }
    fputs("</html>\n", begin_run(page, NOTHING));
}

dsge_status_t write_report(const char *path, const char *title, const dsge_model_t *model,
                           const dsge_result_t *result)
{
    page_t page = {.canvas.model = model};
    dsge_result_t *summary = NULL;
    /* A model that is too incomplete to sum up must not cost the report. */
    (void)dsge_model_describe(&summary, model, NULL);
    dsge_status_t status = open_output(&page.canvas.file, path);
    if (status == DSGE_OK) {
        write_page(&page, title, summary, result);
        status = close_output(page.canvas.file, path);
    }
    dsge_result_free(summary);
    return status;
}
