/* The discrete Lyapunov equation. */
#ifndef DK_LINALG_LYAPUNOV_H
#define DK_LINALG_LYAPUNOV_H

#include "base/log.h"

size_t dk_lyapunov_work(size_t n);

/* Solves x = a x a' + q (all n x n), given a symmetric q in `x`. `work` holds
 * dk_lyapunov_work(n) doubles.
 * DSGE_NONSTATIONARY if `a` has a root on or outside the unit circle. */
dsge_status_t dk_lyapunov(size_t n, const double *a, double *x, double *work, dsge_log_t *log);

#endif
