/* Data files of every kind that the command reads. */
#ifndef CLI_INPUT_INPUT_H
#define CLI_INPUT_INPUT_H

#include "console.h"

typedef struct data_request {
    const char *path;
    const char *sheet;         /* of a workbook; NULL for its first */
    const dsge_model_t *model; /* whose observables are wanted, or NULL */
    const dsge_options_t *options;
} data_request_t;

/* Goes by the file's extension. A name without one is completed, as in Dynare. */
dsge_status_t read_data_file(dsge_data_t **out, data_request_t request);

/* A table of parameters. The option `decimal` counts only if it cannot be read without. */
dsge_status_t read_point_file(dsge_data_t **out, data_request_t request);

/* A mode as dsge_run_with_tables takes it, from Dynare's .mat file or from a table of one point. */
dsge_status_t read_mode_file(dsge_data_t **out, data_request_t request);

bool is_file(const char *path);

dsge_status_t read_mat_mode(dsge_data_t **out, const data_request_t *request);
dsge_status_t read_xlsx(dsge_data_t **out, const data_request_t *request);
dsge_status_t read_mat(dsge_data_t **out, const data_request_t *request);
dsge_status_t read_script(dsge_data_t **out, const data_request_t *request);

#endif
