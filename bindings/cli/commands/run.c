/* The model file's own commands. */
#include <string.h>

#include "commands/commands.h"
#include "input/input.h"

/* What the library is given in place of files, and for --set and --params. */
typedef struct supplies {
    const char **names;
    dsge_data_t **tables;
    size_t count;
} supplies_t;

static dsge_status_t supply(supplies_t *supplies, const char *name, dsge_status_t status)
{
    if (status == DSGE_OK) {
        supplies->names[supplies->count++] = name;
    }
    return status;
}

static dsge_status_t supply_params(job_t *job, supplies_t *supplies)
{
    const char *path = flag_value(job->request, "params");
    if (path != NULL) {
        TRY(supply(supplies, "params",
                   read_point_file(&supplies->tables[supplies->count],
                                   (data_request_t){path, NULL, NULL, job->options})));
    }
    size_t position = 0;
    for (const char *text = NULL;
         (text = next_flag_value(job->request, "set", &position)) != NULL;) {
        const char *name = NULL;
        double value = 0;
        TRY(parse_assignment(job, "set", text, &name, &value));
        TRY(supply(supplies, "params",
                   dsge_data_create(&supplies->tables[supplies->count], &value, 1, &name, 1, NULL,
                                    messages)));
    }
    return DSGE_OK;
}

/* The model tells a reader which series matter, and the report sums it up. Its faults are for the
 * run to report, at the command that meets them. */
static void load_quietly(job_t *job, const supplies_t *supplies)
{
    (void)dsge_model_load(&job->model, job->request->subject, job->options, NULL);
    for (size_t i = 0; i < supplies->count && job->model != NULL; i++) {
        for (size_t j = 0; j < dsge_data_columns(supplies->tables[i]); j++) {
            const char *name = dsge_data_name(supplies->tables[i], j);
            double value = 0;
            if (dsge_data_get(supplies->tables[i], name, &value, 1, NULL) == DSGE_OK) {
                (void)dsge_model_set_parameter(job->model, name, value, NULL);
            }
        }
    }
}

static dsge_status_t supply_file(job_t *job, supplies_t *supplies, const char *name,
                                 const char *role, const char *path, const char *sheet)
{
    dsge_data_t **table = &supplies->tables[supplies->count];
    const char *chosen = flag_value(job->request, "sheet");
    const data_request_t request = {path, chosen != NULL ? chosen : sheet, job->model,
                                    job->options};
    return supply(supplies, name,
                  strcmp(role, "datafile") == 0 ? read_data_file(table, request)
                                                : read_mode_file(table, request));
}

/* A file that cannot be read leaves the commands before it to be carried out. */
static dsge_status_t supply_named_files(job_t *job, supplies_t *supplies,
                                        const dsge_result_t *files)
{
    dsge_status_t status = DSGE_OK;
    for (size_t i = 0; i < dsge_result_count(files) && status == DSGE_OK; i++) {
        const char *name = dsge_result_name(files, i);
        const dsge_result_t *file = dsge_result_group(files, name);
        const char *role = dsge_result_text(file, "role");
        const char *path = dsge_result_text(file, "path");
        const char *flag = strcmp(role, "datafile") == 0 ? "data" : "mode-file";
        if (flag_value(job->request, flag) == NULL && is_file(path)) {
            status = supply_file(job, supplies, name, role, path, dsge_result_text(file, "sheet"));
        }
    }
    return status;
}

static dsge_status_t run_with(job_t *job, supplies_t *supplies, const dsge_result_t *files)
{
    const char *data = flag_value(job->request, "data");
    const char *mode = flag_value(job->request, "mode-file");
    TRY(supply_params(job, supplies));
    load_quietly(job, supplies);
    TRY(data == NULL ? DSGE_OK
                     : supply_file(job, supplies, "datafile", "datafile", data, series_sheet(job)));
    TRY(mode == NULL ? DSGE_OK : supply_file(job, supplies, "mode_file", "mode_file", mode, NULL));
    const dsge_status_t unread = supply_named_files(job, supplies, files);
    if (unread != DSGE_OK) {
        print_library_error();
    }
    const dsge_status_t status = dsge_run_with_tables(
        &job->result, job->request->subject, supplies->names,
        (const dsge_data_t *const *)supplies->tables, supplies->count, job->options, messages);
    return unread != DSGE_OK ? unread : status;
}

dsge_status_t command_run(job_t *job)
{
    dsge_result_t *files = NULL;
    TRY(dsge_run_files(&files, job->request->subject, job->options, messages));
    const size_t most = dsge_result_count(files) + job->request->given_count;
    supplies_t supplies = {DK_NEW(&job->pool, const char *, most),
                           DK_NEW(&job->pool, dsge_data_t *, most), 0};
    const dsge_status_t status =
        job->pool.failed ? REFUSE_MEMORY() : run_with(job, &supplies, files);
    for (size_t i = 0; i < supplies.count; i++) {
        dsge_data_free(supplies.tables[i]);
    }
    dsge_result_free(files);
    return status;
}
