/** @file Vector autoregressions. */
#ifndef DSGEKIT_VAR_H
#define DSGEKIT_VAR_H

#include <dsgekit/data.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Fits a VAR by least squares, with recursively identified responses `irf` and their bands. */
DSGE_API dsge_status_t dsge_var(dsge_result_t **out, const dsge_data_t *data,
                                const dsge_options_t *options, dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
