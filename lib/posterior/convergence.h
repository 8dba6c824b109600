/* R-hat and effective sample sizes of one parameter (Vehtari, Gelman, Simpson, Carpenter and
 * Buerkner 2021). */
#ifndef DK_POSTERIOR_CONVERGENCE_H
#define DK_POSTERIOR_CONVERGENCE_H

#include "posterior/autocovariance.h"
#include "posterior/draws.h"

/* One thread's workspace. Each chain is split in two halves, without its middle draw if odd. */
typedef struct dk_diagnosis {
    size_t total, half, halves;
    struct dk_ranked *ranked, *spare;
    double *sorted; /* all draws of the latest parameter */
    double *split, *series, *means;
    double *scores; /* by twice the rank from 0, since ties share ranks */
    dk_fourier_t fourier;
} dk_diagnosis_t;

typedef struct dk_convergence {
    double rhat, ess_bulk, ess_tail, ess_mean;
} dk_convergence_t;

dk_diagnosis_t dk_diagnosis_new(dk_pool_t *pool, const dk_draws_t *draws);

/* NaN for what needs more draws, or ones that vary. */
dk_convergence_t dk_diagnose(dk_diagnosis_t *diagnosis, const dk_draws_t *draws, size_t parameter);

#endif
