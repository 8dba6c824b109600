/* The moments of a sample. */
#ifndef DK_ANALYZE_DATA_MOMENTS_H
#define DK_ANALYZE_DATA_MOMENTS_H

#include "base/options.h"

/* Adds the moments of `series` (periods x variables), by the options of topic `data_moments`. */
dsge_status_t dk_report_sample_moments(dsge_result_t *result, dk_pool_t *pool, const double *series,
                                       size_t periods, const dk_selection_t *variables,
                                       const dsge_options_t *options, dsge_log_t *log);

#endif
