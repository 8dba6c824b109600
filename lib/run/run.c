#include <dsgekit/run.h>

#include "base/log.h"

dsge_status_t dsge_run_with_tables(dsge_result_t **out, const char *path, const char *const *names,
                                   const dsge_data_t *const *tables, size_t count,
                                   const dsge_options_t *options, dsge_log_t *log)
{
    (void)path, (void)names, (void)tables, (void)count, (void)options;
    DK_REQUIRE_OUT(log, out);
    return DK_FAIL(log, DSGE_ERROR_UNSUPPORTED, "commands are not carried out yet");
}

dsge_status_t dsge_run(dsge_result_t **out, const char *path, const dsge_options_t *options,
                       dsge_log_t *log)
{
    return dsge_run_with_tables(out, path, NULL, NULL, 0, options, log);
}

dsge_status_t dsge_run_files(dsge_result_t **out, const char *path, const dsge_options_t *options,
                             dsge_log_t *log)
{
    return dsge_run(out, path, options, log);
}
