/* Which charts go with which arrays. */
#ifndef CLI_OUTPUT_CHARTS_H
#define CLI_OUTPUT_CHARTS_H

#include "output/svg.h"

/* Draws an array, with its neighbours in the result, if it is of a kind that has a chart. */
bool has_charts(const array_t *array);
void draw_charts(canvas_t canvas, const array_t *array);

/* Lines over time, one chart a column, with any bands that the result has for them. */
void draw_paths(canvas_t canvas, const array_t *paths);

/* Stacked bars of the parts along `part_axis`, one chart for each position on the other axis. */
void draw_stacks(canvas_t canvas, const array_t *parts, size_t part_axis);

/* `priors` is from dsge_prior_summary. `posterior` is draws or point estimates, or NULL. */
void draw_densities(canvas_t canvas, const dsge_result_t *priors, const array_t *posterior);

/* A row of `count` charts under a heading. Gives how many of them to draw, and their size. */
size_t begin_gallery(chart_t *chart, const char *title, size_t count, bool is_long);

/* The size of a chart that has its row to itself. */
chart_t widened(chart_t chart);

void add_key(FILE *file, const char *colour, const char *label);
void end_gallery(FILE *file);

#define REFERENCE_COLOUR "#444c55"

#endif
