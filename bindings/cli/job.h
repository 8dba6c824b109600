/* The handles that a command needs, made from the request when it asks for them. */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "request.h"

enum {
    MOST_TABLES = 8
};

typedef struct job {
    const request_t *request;
    dk_pool_t pool;
    dsge_options_t *options; /* the request's, over the file's where the command uses data */
    dsge_model_t *model;
    dsge_solution_t *solution;
    dsge_filter_t *filter;
    dsge_objective_t *objective;
    dsge_data_t *tables[MOST_TABLES];
    size_t table_count;
    dsge_result_t *result; /* shown even after a failure */
} job_t;

/* These two differ in whether --params is applied, as one point, or left to the command. */
dsge_status_t need_model(job_t *job);
dsge_status_t need_model_without_params(job_t *job);

dsge_status_t need_solution(job_t *job);
dsge_status_t need_data(job_t *job, const dsge_data_t **data);
dsge_status_t need_filter(job_t *job);
dsge_status_t need_objective(job_t *job);

/* A filter for `data`, which may be NULL, set up as the request says. */
dsge_status_t make_filter(job_t *job, dsge_filter_t **filter, const dsge_data_t *data);

/* The table in a file, which the job keeps. NULL if `path` is. */
dsge_status_t read_table(job_t *job, const char *path, const dsge_data_t **table);

/* Likewise a vintage of the model's series. */
dsge_status_t read_series(job_t *job, const char *path, const dsge_data_t **data);

/* Likewise the parameter points in the file of `flag`, which apply after --set. */
dsge_status_t read_points(job_t *job, const char *flag, const dsge_data_t **points);

/* The sheet that holds the series: that of --sheet, or of the model file, or NULL. */
const char *series_sheet(const job_t *job);

/* Splits the `text` NAME=VALUE that was given with `flag`. */
dsge_status_t parse_assignment(job_t *job, const char *flag, const char *text, const char **name,
                               double *value);

/* Applies each NAME=VALUE given with `flag`. */
typedef dsge_status_t (*setter_fn)(dsge_model_t *model, const char *name, double value,
                                   dsge_log_t *log);
dsge_status_t apply_assignments(job_t *job, dsge_model_t *model, const char *flag, setter_fn set);

/* Adds `*part` to the job's result as a group, and frees it, if `status` is DSGE_OK. */
dsge_status_t add_group(job_t *job, const char *name, dsge_result_t **part, dsge_status_t status);

void free_job(job_t *job);

#endif
