/* Named groups of shocks. */
#ifndef DK_SMOOTH_GROUPS_H
#define DK_SMOOTH_GROUPS_H

#include "base/names.h"

typedef struct dk_groups {
    size_t count;
    const char **names;
    size_t *of_shock;
} dk_groups_t;

/* Reads "supply: a, b demand: c", or NULL. A shock that is in no group makes one of its own. */
dsge_status_t dk_groups_read(dk_groups_t *groups, dk_pool_t *pool, const char *text,
                             const dk_names_t *shocks, dsge_log_t *log);

#endif
