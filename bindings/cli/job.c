#include "job.h"

#include <math.h>
#include <string.h>

#include "input/input.h"

typedef dsge_status_t (*file_reader_fn)(dsge_data_t **out, data_request_t request);

static dsge_status_t keep_table(job_t *job, file_reader_fn read, data_request_t request,
                                const dsge_data_t **table)
{
    *table = NULL;
    if (request.path == NULL) {
        return DSGE_OK;
    }
    request.options = job->request->options;
    TRY(read(&job->tables[job->table_count], request));
    *table = job->tables[job->table_count++];
    return DSGE_OK;
}

dsge_status_t read_table(job_t *job, const char *path, const dsge_data_t **table)
{
    const char *sheet = path == job->request->subject ? flag_value(job->request, "sheet") : NULL;
    return keep_table(job, read_data_file, (data_request_t){.path = path, .sheet = sheet}, table);
}

const char *series_sheet(const job_t *job)
{
    const char *sheet = flag_value(job->request, "sheet");
    return sheet != NULL ? sheet
                         : dsge_options_get(dsge_model_file_options(job->model), "xls_sheet");
}

dsge_status_t read_series(job_t *job, const char *path, const dsge_data_t **data)
{
    TRY(need_model(job));
    const data_request_t request = {.path = path, .sheet = series_sheet(job), .model = job->model};
    return keep_table(job, read_data_file, request, data);
}

dsge_status_t read_points(job_t *job, const char *flag, const dsge_data_t **points)
{
    const char *path = flag_value(job->request, flag);
    TRY(keep_table(job, read_point_file, (data_request_t){.path = path}, points));
    size_t position = 0;
    for (const char *text = NULL;
         (text = next_flag_value(job->request, "set", &position)) != NULL;) {
        const char *name = NULL;
        double value = 0;
        TRY(parse_assignment(job, "set", text, &name, &value));
        for (size_t i = 0; i < dsge_data_columns(*points); i++) {
            if (strcmp(dsge_data_name(*points, i), name) == 0) {
                print_warning("--set %s has no effect, as each point of %s has its own %s", text,
                              path, name);
            }
        }
    }
    return DSGE_OK;
}

static dsge_status_t parse_number(const char *flag, const char *text, double *value)
{
    if (!dk_parse_number(text, strlen(text), value) || isnan(*value)) {
        return REFUSE_USAGE("--%s: '%s' is not a number", flag, text);
    }
    return DSGE_OK;
}

dsge_status_t parse_assignment(job_t *job, const char *flag, const char *text, const char **name,
                               double *value)
{
    const char *equals = strchr(text, '=');
    if (equals == NULL) {
        return REFUSE_USAGE("--%s takes NAME=VALUE, not '%s'", flag, text);
    }
    TRY(parse_number(flag, equals + 1, value));
    *name = dk_pool_text_n(&job->pool, text, (size_t)(equals - text));
    return *name == NULL ? REFUSE_MEMORY() : DSGE_OK;
}

dsge_status_t apply_assignments(job_t *job, dsge_model_t *model, const char *flag, setter_fn set)
{
    size_t position = 0;
    for (const char *text = NULL;
         (text = next_flag_value(job->request, flag, &position)) != NULL;) {
        const char *name = NULL;
        double value = 0;
        TRY(parse_assignment(job, flag, text, &name, &value));
        TRY(set(model, name, value, messages));
    }
    return DSGE_OK;
}

/* The fields of a flag's value, between `fewest` and `most` of them. */
static dsge_status_t split_value(job_t *job, const char *text, size_t fewest, size_t most,
                                 const char *form, const char ***fields, size_t *count)
{
    *fields = dk_split_list(&job->pool, text, count);
    if (*fields == NULL) {
        return REFUSE_MEMORY();
    }
    return *count < fewest || *count > most ? REFUSE_USAGE("write %s, not '%s'", form, text)
                                            : DSGE_OK;
}

static dsge_status_t choose_estimated(job_t *job)
{
    size_t position = 0;
    for (const char *text = NULL;
         (text = next_flag_value(job->request, "free", &position)) != NULL;) {
        const char **fields = NULL;
        size_t count = 0;
        double bounds[2] = {NAN, NAN};
        TRY(split_value(job, text, 1, 3, "--free NAME or --free NAME,LOWER,UPPER", &fields,
                        &count));
        for (size_t i = 1; i < count; i++) {
            TRY(parse_number("free", fields[i], &bounds[i - 1]));
        }
        TRY(dsge_model_estimate_parameter(job->model, fields[0], NAN, bounds[0], bounds[1],
                                          messages));
    }
    return apply_assignments(job, job->model, "fix", dsge_model_fix_parameter);
}

static dsge_status_t choose_observables(job_t *job)
{
    const char *text = flag_value(job->request, "observables");
    if (text == NULL) {
        return DSGE_OK;
    }
    const char **names = NULL;
    size_t count = 0;
    TRY(split_value(job, text, 1, DK_NONE, "--observables NAME,NAME...", &names, &count));
    return dsge_model_set_observables(job->model, names, count, messages);
}

/* A value given on the command line is also where an estimation starts. */
static dsge_status_t set_value_and_start(dsge_model_t *model, const char *name, double value,
                                         dsge_log_t *log)
{
    TRY(dsge_model_set_parameter(model, name, value, log));
    dsge_model_t *probe = NULL;
    TRY(dsge_model_clone(&probe, model, log));
    /* The library knows every spelling of a name, such as corr(u,e) for corr(e,u). */
    const bool is_estimated =
        dsge_model_fix_parameter(probe, name, value, NULL) == DSGE_OK &&
        dsge_model_count(probe, DSGE_ESTIMATED) < dsge_model_count(model, DSGE_ESTIMATED);
    dsge_model_free(probe);
    return is_estimated ? dsge_model_estimate_parameter(model, name, value, NAN, NAN, log)
                        : DSGE_OK;
}

static dsge_status_t apply_point(job_t *job, setter_fn set)
{
    const char *path = flag_value(job->request, "params");
    const dsge_data_t *point = NULL;
    TRY(keep_table(job, read_point_file, (data_request_t){.path = path}, &point));
    if (point != NULL && dsge_data_rows(point) != 1) {
        return REFUSE(DSGE_ERROR_DATA, "%s has %zu points, but '%s' takes one", path,
                      dsge_data_rows(point), job->request->command->name);
    }
    for (size_t i = 0; i < dsge_data_columns(point); i++) {
        double value = 0;
        TRY(dsge_data_get(point, dsge_data_name(point, i), &value, 1, messages));
        TRY(set(job->model, dsge_data_name(point, i), value, messages));
    }
    return DSGE_OK;
}

static dsge_status_t load_model(job_t *job, bool with_point)
{
    const request_t *request = job->request;
    if (job->model != NULL) {
        return DSGE_OK;
    }
    TRY(dsge_model_load(&job->model, request->subject, request->options, messages));
    if (takes_topic(request->command, "filter")) {
        TRY(dsge_options_update(job->options, dsge_model_file_options(job->model), messages));
        TRY(dsge_options_update(job->options, request->options, messages));
    }
    TRY(choose_observables(job));
    TRY(choose_estimated(job));
    const setter_fn set = is_listed("estimate evaluate match", request->command->name)
                              ? set_value_and_start
                              : dsge_model_set_parameter;
    TRY(with_point ? apply_point(job, set) : DSGE_OK);
    TRY(apply_assignments(job, job->model, "set", set));
    print_warnings();
    return DSGE_OK;
}

dsge_status_t need_model(job_t *job)
{
    return load_model(job, true);
}

dsge_status_t need_model_without_params(job_t *job)
{
    return load_model(job, false);
}

dsge_status_t need_solution(job_t *job)
{
    TRY(need_model(job));
    if (job->solution != NULL) {
        return DSGE_OK;
    }
    TRY(dsge_solution_create(&job->solution, job->model, job->options, messages));
    return dsge_solve(job->solution, job->model, messages);
}

dsge_status_t need_data(job_t *job, const dsge_data_t **data)
{
    TRY(need_model(job));
    const char *path = flag_value(job->request, "data");
    path = path != NULL ? path : dsge_options_get(dsge_model_file_options(job->model), "datafile");
    if (path == NULL) {
        return REFUSE_USAGE("'%s' needs data, and the model names no data file; give --data FILE",
                            job->request->command->name);
    }
    return read_series(job, path, data);
}

/* Each state's column holds its mean and then its covariances, in the order of the columns. */
static dsge_status_t start_from(job_t *job, dsge_filter_t *filter, const dsge_data_t *table,
                                const dsge_result_t *solved)
{
    const size_t states = dsge_result_axis_length(solved, "transition", 1);
    if (dsge_data_columns(table) != states || dsge_data_rows(table) != states + 1) {
        return REFUSE(DSGE_ERROR_DATA,
                      "--start needs a column for each of the %zu states, and %zu rows: the mean, "
                      "then the covariance matrix",
                      states, states + 1);
    }
    double *column = DK_NEW(&job->pool, double, states + 1);
    double *mean = DK_NEW(&job->pool, double, states);
    double *covariance = dk_pool_matrix(&job->pool, states, states);
    if (job->pool.failed) {
        return REFUSE_MEMORY();
    }
    for (size_t j = 0; j < states; j++) {
        const char *state = dsge_result_label(solved, "transition", 1, j);
        if (strcmp(state, dsge_data_name(table, j)) != 0) {
            return REFUSE(DSGE_ERROR_DATA, "--start: column %zu is '%s', but state %zu is '%s'",
                          j + 1, dsge_data_name(table, j), j + 1, state);
        }
        TRY(dsge_data_get(table, state, column, states + 1, messages));
        mean[j] = column[0];
        memcpy(covariance + j * states, column + 1, states * sizeof *column);
    }
    return dsge_filter_set_start(filter, mean, states, covariance, states * states, messages);
}

dsge_status_t make_filter(job_t *job, dsge_filter_t **filter, const dsge_data_t *data)
{
    TRY(dsge_filter_create(filter, job->model, data, job->options, messages));
    const dsge_data_t *start = NULL;
    TRY(read_table(job, flag_value(job->request, "start"), &start));
    if (start == NULL) {
        return DSGE_OK;
    }
    dsge_result_t *solved = NULL;
    TRY(need_solution(job));
    TRY(dsge_solution_describe(&solved, job->solution, messages));
    const dsge_status_t status = start_from(job, *filter, start, solved);
    dsge_result_free(solved);
    return status;
}

dsge_status_t need_filter(job_t *job)
{
    const dsge_data_t *data = NULL;
    if (job->filter != NULL) {
        return DSGE_OK;
    }
    TRY(need_data(job, &data));
    return make_filter(job, &job->filter, data);
}

dsge_status_t need_objective(job_t *job)
{
    TRY(need_filter(job));
    return dsge_objective_create(&job->objective, job->model, job->filter, job->options, messages);
}

dsge_status_t add_group(job_t *job, const char *name, dsge_result_t **part, dsge_status_t status)
{
    if (status == DSGE_OK) {
        status = dsge_result_add_result(job->result, name, *part, messages);
    }
    dsge_result_free(*part);
    *part = NULL;
    return status;
}

void free_job(job_t *job)
{
    dsge_result_free(job->result);
    for (size_t i = 0; i < job->table_count; i++) {
        dsge_data_free(job->tables[i]);
    }
    dsge_objective_free(job->objective);
    dsge_filter_free(job->filter);
    dsge_solution_free(job->solution);
    dsge_model_free(job->model);
    dsge_options_free(job->options);
    dk_pool_free(&job->pool);
}
