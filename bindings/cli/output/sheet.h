/* A result as people read it: headings, single values and tables, in order. */
#ifndef CLI_OUTPUT_SHEET_H
#define CLI_OUTPUT_SHEET_H

#include "output/array.h"

enum {
    TITLE_TEXT = 256
};

/* One page of an array; or vectors over the same axis, side by side from the entry `first` on. */
typedef struct sheet {
    char title[TITLE_TEXT];
    array_t array;
    size_t page, first;
    size_t rows, columns;
    size_t row_axis,
        column_axis; /* other than 0 and 1, `page` is a position on the axis left over */
    bool is_brief;   /* it is one of many from a model file's commands */
    int *decimals;   /* by column, from choose_decimals */
    double noise;
} sheet_t;

/* cells.c. Lines each column's numbers up, if `decimals` has room for that. */
void choose_decimals(sheet_t *sheet, int *decimals);
const char *sheet_corner(const sheet_t *sheet);
const char *sheet_label(const sheet_t *sheet, size_t row, char text[TITLE_TEXT]);
const char *sheet_heading(const sheet_t *sheet, size_t column, char text[LABEL_TEXT]);
const char *sheet_cell(const sheet_t *sheet, size_t row, size_t column, char text[LABEL_TEXT]);
const char *number_text(double value, int digits, char text[LABEL_TEXT]);

/* Whoever shows a result. `array` hears of each array before its sheets, and may be NULL. */
typedef struct reader {
    void *context;
    void (*heading)(void *context, const char *title, int depth);
    void (*value)(void *context, const char *title, const char *text);
    void (*array)(void *context, const array_t *array);
    void (*sheet)(void *context, const sheet_t *sheet);
    bool is_terminal; /* which heeds noprint, and has no room for bands */
    bool is_brief;    /* set within the group of a model file's command */
} reader_t;

void present(const reader_t *reader, const dsge_result_t *result, int depth);

/* "Impulse responses" for "irf". */
const char *title_of(const char *name, char text[TITLE_TEXT]);

/* The same with the labels of one page: "Impulse responses, shock e". */
const char *page_title(const array_t *array, size_t page, char text[TITLE_TEXT]);

#endif
