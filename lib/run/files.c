/* The files that commands name, and the tables with which a host stands in for them. */
#include "run/state.h"

#include "base/file.h"
#include <errno.h>
#include <sys/stat.h>

typedef struct named_file {
    const char *path, *sheet;
    const char *name; /* by which the host knows it; NULL if there is no file */
} named_file_t;

static dsge_status_t name_file(dk_runner_t *run, const char *role, named_file_t *file)
{
    dk_pool_t *pool = &run->step.pool;
    const bool is_data = strcmp(role, "datafile") == 0;
    const char *written = is_data ? dk_run_option(run, role) : dk_run_own_option(run, role);
    *file = (named_file_t){0};
    if (written == NULL) {
        return DSGE_OK;
    }
    file->path = dk_reader_path(run->reader, pool, written,
                                is_data ? ".m .mat .xls .xlsx .csv " : ".mat .csv ");
    file->sheet = is_data ? dk_run_option(run, "xls_sheet") : NULL;
    file->name = file->path == NULL || file->sheet == NULL
                     ? file->path
                     : dk_pool_format(pool, "%s[%s]", file->path, file->sheet);
    return file->name == NULL ? DK_FAIL_MEMORY(run->log) : DSGE_OK;
}

static const dsge_data_t *given_table(const dk_runner_t *run, const char *name)
{
    for (size_t i = run->table_count; name != NULL && i-- > 0;) {
        if (strcmp(run->table_names[i], name) == 0) {
            return run->tables[i];
        }
    }
    return NULL;
}

static dsge_status_t read_file(dk_runner_t *run, const char *path)
{
    static const char *const others[] = {".m", ".mat", ".xls", ".xlsx", ".xlsm"};
    const char *extension = strrchr(path, '.');
    struct stat facts;
    if (stat(path, &facts) != 0) {
        return dk_fail_file(run->log, "open", path, errno);
    }
    if (extension != NULL && dk_is_one_of(extension, others, DK_COUNT(others))) {
        return DK_FAIL(run->log, DSGE_ERROR_UNSUPPORTED,
                       "the library reads only delimited text, and was given no table in place of "
                       "'%s'",
                       path);
    }
    dsge_data_free(run->step.table);
    return dsge_data_read(&run->step.table, path, run->given, run->log);
}

dsge_status_t dk_run_table(dk_runner_t *run, const char *role, const dsge_data_t **table)
{
    named_file_t file;
    DK_TRY(name_file(run, role, &file));
    *table = given_table(run, role) != NULL ? given_table(run, role) : given_table(run, file.name);
    if (*table == NULL && file.name != NULL) {
        DK_TRY(read_file(run, file.path));
        *table = run->step.table;
    }
    return DSGE_OK;
}

static dsge_status_t list_file(dk_runner_t *run, const char *role)
{
    named_file_t file;
    DK_TRY(name_file(run, role, &file));
    if (file.name == NULL || dsge_result_kind(run->result, file.name) != DSGE_ENTRY_NONE) {
        return DSGE_OK;
    }
    dsge_result_t *group = dk_result_group(run->result, file.name);
    dk_result_text(group, "path", file.path);
    dk_result_text(group, "role", role);
    if (file.sheet != NULL) {
        dk_result_text(group, "sheet", file.sheet);
    }
    return dk_result_failed(run->result) ? DK_FAIL_MEMORY(run->log) : DSGE_OK;
}

dsge_status_t dk_run_list_files(dk_runner_t *run)
{
    if (dk_run_is_listed("estimation calib_smoother shock_decomposition",
                         run->step.command->name)) {
        DK_TRY(list_file(run, "datafile"));
    }
    return dk_run_is(run, "estimation") ? list_file(run, "mode_file") : DSGE_OK;
}
