/* Maximum likelihood and the posterior mode, before they become results. */
#ifndef DK_ESTIMATE_FIT_H
#define DK_ESTIMATE_FIT_H

#include "estimate/curvature.h"
#include "estimate/maximize.h"
#include "estimate/objective.h"

typedef enum dk_criterion {
    DK_LIKELIHOOD,
    DK_POSTERIOR
} dk_criterion_t;

typedef struct dk_fit {
    dk_optimum_t optimum;     /* the estimates are optimum.best.point */
    dk_curvature_t curvature; /* with curvature.proposal for samplers */
    dk_density_t density;     /* at the estimates; the log prior is 0 for DK_LIKELIHOOD */
} dk_fit_t;

/* Options: the rows of SEARCH and `from_current`. Arrays are in `pool`. */
dsge_status_t dk_fit(dk_fit_t *out, dk_pool_t *pool, const dsge_objective_t *objective,
                     dk_criterion_t criterion, const dsge_options_t *options, dsge_log_t *log);

#endif
