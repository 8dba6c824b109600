/* One chart in SVG: its frame, and the marks that go in it. */
#ifndef CLI_OUTPUT_SVG_H
#define CLI_OUTPUT_SVG_H

#include <stdio.h>

#include "output/array.h"

typedef struct range {
    double low, high;
} range_t;

/* Start a range from this, and widen it by each value. What is not finite is passed over. */
range_t empty_range(void);
void widen(range_t *range, double value);

/* Where charts go. The model, which may be NULL, gives their titles its long names. */
typedef struct canvas {
    FILE *file;
    const dsge_model_t *model;
} canvas_t;

typedef struct chart {
    FILE *file;
    const dsge_model_t *model;
    double width, height;
    range_t x, y;
} chart_t;

/* Draws the title and the axes. The x axis takes its labels from the first axis of `positions`,
 * counted from 0, or is numeric if that is NULL. */
void begin_chart(chart_t *chart, const char *title, const array_t *positions);
void end_chart(const chart_t *chart);

/* Where `x` is NULL the values stand at 0, 1, 2 and so on. Gaps break a line or a band. */
void draw_line(const chart_t *chart, const double *x, const double *y, size_t count,
               const char *colour, bool dashed);
void draw_band(const chart_t *chart, const double *lower, const double *upper, size_t count);
void draw_note(const chart_t *chart, double x, double y, const char *text);
void draw_box(const chart_t *chart, range_t x, range_t y, const char *colour);

/* Colours that stay apart for colour-blind readers, as far as the first eight. */
const char *colour_of(size_t index);

#endif
