/* Means, intervals and diagnostics of draws. */
#ifndef DK_POSTERIOR_SUMMARY_H
#define DK_POSTERIOR_SUMMARY_H

#include "posterior/draws.h"

#define DK_DEFAULT_HPD_LEVEL 0.9

/* Adds the entries of dsge_summarize_draws, and gives its warnings. */
dsge_status_t dk_summarize(dsge_result_t *result, const dk_draws_t *draws, double hpd_level,
                           size_t threads, dsge_log_t *log);

#endif
