/* The entries that a model's moments and a sample's have in common. */
#ifndef DK_ANALYZE_MOMENT_TABLE_H
#define DK_ANALYZE_MOMENT_TABLE_H

#include "base/options.h"
#include "base/result.h"

/* Fill in `mean` and the covariances; dk_moment_table_finish makes the rest of them. */
typedef struct dk_moment_table {
    size_t variables, lags;
    double *mean, *std, *variance;
    double *covariance, *correlation;
    double *own_lags;   /* lags x variables */
    double *cross_lags; /* lags x lagged variable x variable; NULL unless asked for */
} dk_moment_table_t;

/* Adds the entries, by the options `ar` and `cross_correlation`. False if the result has failed. */
bool dk_moment_table_add(dk_moment_table_t *table, dsge_result_t *result,
                         const dk_selection_t *variables, const dsge_options_t *options);

/* Turns the covariances into correlations. Blanks out the variables that are not `stationary`,
 * which may be NULL, and fails if another's variance has overflowed. */
dsge_status_t dk_moment_table_finish(dk_moment_table_t *table, const dk_selection_t *variables,
                                     const bool *stationary, dsge_log_t *log);

#endif
