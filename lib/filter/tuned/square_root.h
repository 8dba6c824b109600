/* The Riccati recursion on factors, for where P itself would lose too many digits. A factor has a
 * row for each independent source of variance, as in filter/general/factors.h. */
#ifndef DK_FILTER_TUNED_SQUARE_ROOT_H
#define DK_FILTER_TUNED_SQUARE_ROOT_H

#include "filter/tuned/update.h"

typedef struct dk_square_root {
    size_t rank, sources;
    double *of_states;      /* of P: rank x states */
    double *of_disturbance; /* of G: sources x the stack's rows */
    double *array, *work;
    size_t *present; /* the series, listed */
} dk_square_root_t;

dk_square_root_t *dk_square_root_new(dk_pool_t *pool, dk_sizes_t sizes, size_t shocks);

/* Factors the pass's P. */
void dk_root_covariance(const dk_pass_t *pass);

/* Factors G = impact shocks impact' plus the series' `noise`. If `impact` is NULL, `shocks` has the
 * size of G and stands for the first term. */
void dk_root_disturbance(const dk_pass_t *pass, const dk_view_t *impact, dk_view_t shocks,
                         const double *noise);

/* Finds the whitener and the gain, and moves P and its factor on. */
dsge_status_t dk_root_update(dk_pass_t *pass, size_t period, const dk_observer_t *observer,
                             const dk_update_t *update, dsge_log_t *log);

#endif
