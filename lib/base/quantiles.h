/* The option `quantiles`, and the axis that it gives a result. */
#ifndef DK_BASE_QUANTILES_H
#define DK_BASE_QUANTILES_H

#include "base/options.h"
#include "base/result.h"

typedef struct dk_quantiles {
    const double *probabilities;
    dk_axis_t axis;
} dk_quantiles_t;

/* What an unset option stands for. */
typedef enum dk_usual_quantiles {
    DK_FAN_QUANTILES, /* 0.05, 0.16, 0.5, 0.84 and 0.95 */
    DK_TAIL_QUANTILES /* 0.05 and 0.95 */
} dk_usual_quantiles_t;

/* Refuses a probability that is given twice. `options` must outlive `out`. */
dsge_status_t dk_option_quantiles(dk_quantiles_t *out, dk_pool_t *pool,
                                  const dsge_options_t *options, dk_usual_quantiles_t usual,
                                  dsge_log_t *log);

#endif
