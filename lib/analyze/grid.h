/* A grid of parameter points. */
#ifndef DK_ANALYZE_GRID_H
#define DK_ANALYZE_GRID_H

#include "base/log.h"
#include <dsgekit/data.h>

enum {
    DK_MOST_GRID_POINTS = 10000000
};

/* Makes a table of every combination of the `ranges`, each NAME=FIRST:STEP:LAST or NAME=VALUE. The
 * first varies fastest. */
dsge_status_t dk_grid_points(dsge_data_t **out, const char *const *ranges, size_t count,
                             dsge_log_t *log);

#endif
