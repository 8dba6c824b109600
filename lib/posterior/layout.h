/* The body of a checkpoint. */
#ifndef DK_POSTERIOR_LAYOUT_H
#define DK_POSTERIOR_LAYOUT_H

#include "posterior/archive.h"
#include "posterior/run.h"

/* Writes or reads the start and the chains. Sizes come from the run, never from the file, and a
 * state that no run could be in fails the archive. */
void dk_archive_run(dk_archive_t *archive, dk_run_t *run);

#endif
