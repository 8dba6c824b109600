#include "base/quantiles.h"

dsge_status_t dk_option_quantiles(dk_quantiles_t *out, dk_pool_t *pool,
                                  const dsge_options_t *options, dsge_log_t *log)
{
    static const double usual[] = {0.05, 0.16, 0.5, 0.84, 0.95};
    size_t count = 0;
    out->probabilities = dk_option_numbers(options, "quantiles", &count);
    if (out->probabilities == NULL) {
        out->probabilities = usual;
        count = DK_COUNT(usual);
    }
    const char **labels = DK_NEW(pool, const char *, count);
    for (size_t i = 0; labels != NULL && i < count; i++) {
        if (i > 0 && !(out->probabilities[i] > out->probabilities[i - 1])) {
            return DK_FAIL(log, DSGE_ERROR_OPTION,
                           "option 'quantiles' must rise, but %g follows %g", out->probabilities[i],
                           out->probabilities[i - 1]);
        }
        labels[i] = dk_pool_format(pool, "%.10g", out->probabilities[i]);
    }
    out->axis = dk_keyed("quantile", labels, count);
    return pool->failed ? DK_FAIL_MEMORY(log) : DSGE_OK;
}
