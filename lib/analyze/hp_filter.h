/* The filter of Hodrick and Prescott (1997), for a process and for a sample. */
#ifndef DK_ANALYZE_HP_FILTER_H
#define DK_ANALYZE_HP_FILTER_H

#include "analyze/process.h"

/* The cycle of an endless series contains this many differences. */
enum {
    DK_HP_DIFFERENCES = 4
};

/* Passes the shocks through a one-sided filter with the gain of the HP cycle. That shifts all
 * variables by the same phase, so their second moments are exactly those of the two-sided filter.
 * The filter's states come last. */
dsge_status_t dk_hp_filter_shocks(dk_process_t *process, dk_pool_t *pool, double lambda,
                                  dsge_log_t *log);

/* Replaces each column of `series` (periods x count) by its cycle. There are 3 periods or more. */
dsge_status_t dk_hp_filter_sample(double *series, size_t periods, size_t count, dk_pool_t *pool,
                                  double lambda, dsge_log_t *log);

#endif
