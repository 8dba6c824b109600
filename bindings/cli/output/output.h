/* The ways of writing a result. Each serves every analysis. */
#ifndef CLI_OUTPUT_OUTPUT_H
#define CLI_OUTPUT_OUTPUT_H

#include <stdio.h>

#include "console.h"

/* A sampler's draws run to millions of numbers, and are written only on request. */
void write_json(FILE *file, const dsge_result_t *result, bool with_draws);
void write_tables(FILE *file, const dsge_result_t *result);
dsge_status_t write_csv_files(const char *folder, const dsge_result_t *result);

/* A table of parameter points, as the data reader takes it. */
dsge_status_t write_points(const char *path, const dsge_data_t *points);

/* `model` may be NULL. */
dsge_status_t write_report(const char *path, const char *title, const dsge_model_t *model,
                           const dsge_result_t *result);

/* These two report their own failures. */
dsge_status_t open_output(FILE **file, const char *path);
dsge_status_t close_output(FILE *file, const char *path);

#endif
