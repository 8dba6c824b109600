/* The option `quantiles`, and the axis that it gives a result. */
#ifndef DK_BASE_QUANTILES_H
#define DK_BASE_QUANTILES_H

#include "base/options.h"
#include "base/result.h"

typedef struct dk_quantiles {
    const double *probabilities;
    dk_axis_t axis;
} dk_quantiles_t;

/* By default 0.05, 0.16, 0.5, 0.84 and 0.95. The probabilities must rise. */
dsge_status_t dk_option_quantiles(dk_quantiles_t *out, dk_pool_t *pool,
                                  const dsge_options_t *options, dsge_log_t *log);

#endif
