#include "language/macro/include.h"

#include "base/file.h"
#include "base/options.h"
#include "language/quota.h"
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Too large for the stack of a recursive caller. */
typedef struct paths {
    char root[PATH_MAX], tried[PATH_MAX], real[PATH_MAX];
} paths_t;

void dk_includer_free(dk_includer_t *includer)
{
    dk_names_free(&includer->folders);
    dk_names_free(&includer->read);
}

/* Files written on Windows separate folders with backslashes. Leaves room for a slash. */
static bool join(char path[PATH_MAX], const char *beside, const char *name, size_t length)
{
    const size_t folder = length > 0 && name[0] == '/' ? 0 : dk_folder_length(beside);
    if (length >= PATH_MAX || folder + length + 2 > PATH_MAX) {
        return false;
    }
    memcpy(path, beside, folder);
    for (size_t i = 0; i < length; i++) {
        path[folder + i] = (char)(name[i] == '\\' ? '/' : name[i]);
    }
    path[folder + length] = '\0';
    return true;
}

dsge_status_t dk_includer_add_folder(dk_includer_t *includer, const char *beside,
                                     const char *folder, size_t length, dsge_log_t *log)
{
    char path[PATH_MAX];
    if (!join(path, beside, folder, length) || includer->folders.count >= DK_MAX_INCLUDE_FOLDERS) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT,
                       "over the limit of %d folders to include from, of %d characters each",
                       DK_MAX_INCLUDE_FOLDERS, PATH_MAX - 2);
    }
    size_t used = strlen(path);
    if (used > 0) {
        path[used++] = '/';
    }
    return dk_names_add(&includer->folders, path, used) == DK_NONE ? DK_FAIL_MEMORY(log) : DSGE_OK;
}

static bool lies_within(const char *path, const char *root)
{
    const size_t length = strlen(root);
    return length <= 1 || (strncmp(path, root, length) == 0 && path[length] == '/');
}

/* Links and .. are resolved before the test. A device or a pipe could block for ever. */
static bool is_allowed_file(paths_t *paths)
{
    struct stat facts;
    return realpath(paths->tried, paths->real) != NULL && lies_within(paths->real, paths->root) &&
           stat(paths->real, &facts) == 0 && S_ISREG(facts.st_mode);
}

static dsge_status_t find(const dk_includer_t *includer, const dk_source_t *source, size_t from,
                          const char *name, size_t length, paths_t *paths, dsge_log_t *log)
{
    const char *root = dk_option_text(includer->options, "include_root", NULL);
    if (root != NULL && realpath(root, paths->root) == NULL) {
        return dk_fail_file(log, "find the include_root", root, errno);
    }
    /* Dynare runs in the model's folder, so that comes first. */
    for (size_t i = 0; i < includer->folders.count + 2; i++) {
        const char *beside = i == 0                         ? source->files[0].name
                             : i <= includer->folders.count ? includer->folders.items[i - 1]
                                                            : source->files[from].name;
        if (join(paths->tried, beside, name, length) && is_allowed_file(paths)) {
            return DSGE_OK;
        }
    }
    /* The same words whether or not a file outside the root exists. */
    return DK_FAIL(log, DSGE_ERROR_FILE, "cannot find the file '%.*s' to include%s%s", (int)length,
                   name, root == NULL ? "" : " within the include_root ", root == NULL ? "" : root);
}

static dsge_status_t read_once(dk_includer_t *includer, dk_source_t *source, const paths_t *paths,
                               size_t *file, dsge_log_t *log)
{
    if (includer->read.count == 0) {
        includer->first_file = source->file_count;
    }
    const size_t index = dk_names_add(&includer->read, paths->real, strlen(paths->real));
    if (index == DK_NONE) {
        return DK_FAIL_MEMORY(log);
    }
    *file = includer->first_file + index;
    if (*file < source->file_count) {
        return DSGE_OK;
    }
    dk_bytes_t bytes;
    DK_TRY(dk_file_read(&bytes, paths->real, DK_MAX_TEXT_BYTES, log));
    const dsge_status_t status =
        dk_source_add_file(source, paths->tried, bytes.bytes, bytes.length, log);
    free(bytes.bytes);
    return status;
}

dsge_status_t dk_includer_read(dk_includer_t *includer, dk_source_t *source, size_t from,
                               const char *name, size_t length, size_t *file, dsge_log_t *log)
{
    if (dk_option_flag(includer->options, "forbid_include", false)) {
        return DK_FAIL(log, DSGE_ERROR_FILE, "@#include is not allowed: forbid_include is set");
    }
    paths_t *paths = calloc(1, sizeof *paths);
    if (paths == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    dsge_status_t status = find(includer, source, from, name, length, paths, log);
    if (status == DSGE_OK) {
        status = read_once(includer, source, paths, file, log);
    }
    free(paths);
    return status;
}
