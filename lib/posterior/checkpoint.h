/* Saving and restoring a run, in the format of docs/checkpoints.md. */
#ifndef DK_POSTERIOR_CHECKPOINT_H
#define DK_POSTERIOR_CHECKPOINT_H

#include <stdio.h>

#include "posterior/run.h"

/* Replaces the file in one step, or leaves it as it was. */
dsge_status_t dk_checkpoint_save(dk_run_t *run, dsge_log_t *log);

/* Restores a run that dk_run_create made, if its checkpoint exists. */
dsge_status_t dk_checkpoint_load(dk_run_t *run, bool *found, dsge_log_t *log);

/* The same from a stream that can be rewound. `path` is for messages. */
dsge_status_t dk_checkpoint_read(dk_run_t *run, FILE *file, const char *path, dsge_log_t *log);

#endif
