#include "input/input.h"

#include <string.h>
#include <sys/stat.h>

static const char *extension_of(const char *path)
{
    const char *point = strrchr(path, '.');
    return point == NULL || strchr(point, '/') != NULL ? "" : point;
}

bool is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

static dsge_status_t complete_path(const char **path, dk_pool_t *pool)
{
    static const char *const extensions[] = {".m", ".mat", ".xlsx", ".xls", ".csv"};
    const char *stem = *path;
    for (size_t i = 0; i < DK_COUNT(extensions); i++) {
        const char *candidate = dk_pool_format(pool, "%s%s", stem, extensions[i]);
        if (candidate == NULL) {
            return REFUSE_MEMORY();
        }
        if (is_file(candidate) && *path != stem) {
            return REFUSE(DSGE_ERROR_DATA,
                          "both '%s' and '%s' exist; give the one to read with its extension",
                          *path, candidate);
        }
        *path = is_file(candidate) ? candidate : *path;
    }
    return DSGE_OK;
}

static dsge_status_t read_by_extension(dsge_data_t **out, const data_request_t *request)
{
    const char *extension = extension_of(request->path);
    if (dk_equal_ignoring_case(extension, ".xlsx") || dk_equal_ignoring_case(extension, ".xlsm")) {
#ifdef HAVE_XLSX
        return read_xlsx(out, request);
#else
        return REFUSE(DSGE_ERROR_UNSUPPORTED,
                      "%s: this dsgekit was built without libzip and expat, which read workbooks; "
                      "save the sheet as CSV",
                      request->path);
#endif
    }
    if (dk_equal_ignoring_case(extension, ".mat")) {
#ifdef HAVE_MAT
        return read_mat(out, request);
#else
        return REFUSE(DSGE_ERROR_UNSUPPORTED,
                      "%s: this dsgekit was built without matio, which reads .mat files; save the "
                      "series as CSV",
                      request->path);
#endif
    }
    if (dk_equal_ignoring_case(extension, ".xls")) {
        return REFUSE(DSGE_ERROR_UNSUPPORTED,
                      "%s: the old .xls format is not read; save it as .xlsx or CSV",
                      request->path);
    }
    if (dk_equal_ignoring_case(extension, ".m")) {
        return read_script(out, request);
    }
    return dsge_data_read(out, request->path, request->options, messages);
}

static dsge_status_t read_completed(dsge_data_t **out, data_request_t request,
                                    dsge_status_t (*read)(dsge_data_t **, const data_request_t *))
{
    dk_pool_t pool = {0};
    dsge_status_t status = is_file(request.path) ? DSGE_OK : complete_path(&request.path, &pool);
    if (status == DSGE_OK) {
        status = read(out, &request);
    }
    dk_pool_free(&pool);
    return status;
}

dsge_status_t read_data_file(dsge_data_t **out, data_request_t request)
{
    return read_completed(out, request, read_by_extension);
}

static bool is_all_numbers(const dsge_data_t *table)
{
    dk_pool_t pool = {0};
    const size_t rows = dsge_data_rows(table);
    double *column = DK_NEW(&pool, double, rows);
    bool is_read = true;
    for (size_t i = 0; is_read && i < dsge_data_columns(table); i++) {
        is_read = dsge_data_get(table, dsge_data_name(table, i), column, rows, NULL) == DSGE_OK;
    }
    dk_pool_free(&pool);
    return is_read;
}

/* A decimal comma that is meant for the series would make 1125 of the 1.125 of --save-params. */
dsge_status_t read_point_file(dsge_data_t **out, data_request_t request)
{
    TRY(read_data_file(out, (data_request_t){.path = request.path}));
    if (dsge_options_get(request.options, "decimal") == NULL || is_all_numbers(*out)) {
        return DSGE_OK;
    }
    dsge_data_free(*out);
    *out = NULL;
    return read_data_file(out, (data_request_t){.path = request.path, .options = request.options});
}

static dsge_status_t read_mode(dsge_data_t **out, const data_request_t *request)
{
#ifdef HAVE_MAT
    if (dk_equal_ignoring_case(extension_of(request->path), ".mat")) {
        return read_mat_mode(out, request);
    }
#endif
    return read_point_file(out, *request);
}

dsge_status_t read_mode_file(dsge_data_t **out, data_request_t request)
{
    return read_completed(out, request, read_mode);
}
