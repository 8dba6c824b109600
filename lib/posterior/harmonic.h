/* The marginal density of the data, by the modified harmonic mean. */
#ifndef DK_POSTERIOR_HARMONIC_H
#define DK_POSTERIOR_HARMONIC_H

#include "posterior/record.h"
#include "posterior/run.h"

/* Fills in each chain's DK_HARMONIC_MEAN and DK_HARMONIC_ERROR, or leaves them if its draws are
 * too few. It goes by chain since it needs the model, which a merge does not have. */
dsge_status_t dk_harmonic_means(dk_record_t *record, dk_run_t *run, dsge_log_t *log);

#endif
