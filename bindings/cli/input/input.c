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

dsge_status_t read_data_file(dsge_data_t **out, data_request_t request)
{
    dk_pool_t pool = {0};
    dsge_status_t status = is_file(request.path) ? DSGE_OK : complete_path(&request.path, &pool);
    if (status == DSGE_OK) {
        status = read_by_extension(out, &request);
    }
    dk_pool_free(&pool);
    return status;
}

dsge_status_t read_mode_file(dsge_data_t **out, data_request_t request)
{
#ifdef HAVE_MAT
    if (dk_equal_ignoring_case(extension_of(request.path), ".mat")) {
        return read_mat_mode(out, &request);
    }
#endif
    return read_by_extension(out, &request);
}
