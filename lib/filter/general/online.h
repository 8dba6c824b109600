/* What a filter handle keeps between calls of dsge_filter_update. */
#ifndef DK_FILTER_GENERAL_ONLINE_H
#define DK_FILTER_GENERAL_ONLINE_H

#include "filter/filter.h"

typedef struct dk_online dk_online_t;

/* Both take NULL, whose clone is NULL. Whatever changes the start, or a shock's scale in a period
 * of the sample, must free the handle's `online` and set it to NULL. */
void dk_online_free(dk_online_t *online);
dsge_status_t dk_online_clone(dk_online_t **out, const dk_online_t *online, dsge_log_t *log);

#endif
