#include <errno.h>
#include <string.h>

#include "output/output.h"

static dsge_status_t refuse_output(const char *path)
{
    return REFUSE(DSGE_ERROR_FILE, "cannot write '%s': %s", path, strerror(errno));
}

dsge_status_t open_output(FILE **file, const char *path)
{
    *file = fopen(path, "w");
    return *file == NULL ? refuse_output(path) : DSGE_OK;
}

dsge_status_t close_output(FILE *file, const char *path)
{
    const bool failed_earlier = ferror(file) != 0;
    return fclose(file) != 0 || failed_earlier ? refuse_output(path) : DSGE_OK;
}
