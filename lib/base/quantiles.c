#include "base/quantiles.h"

#include <string.h>

/* The labels are the axis's keys. */
static dsge_status_t refuse_repeats(const char *const *labels, size_t count, dsge_log_t *log)
{
    dk_names_t seen = {0};
    dsge_status_t status = DSGE_OK;
    for (size_t i = 0; i < count && status == DSGE_OK; i++) {
        const size_t index = dk_names_add(&seen, labels[i], strlen(labels[i]));
        if (index == DK_NONE) {
            status = DK_FAIL_MEMORY(log);
        } else if (index != i) {
            status = DK_FAIL(log, DSGE_ERROR_OPTION, "option 'quantiles' has %s twice", labels[i]);
        }
    }
    dk_names_free(&seen);
    return status;
}

dsge_status_t dk_option_quantiles(dk_quantiles_t *out, dk_pool_t *pool,
                                  const dsge_options_t *options, dk_usual_quantiles_t usual,
                                  dsge_log_t *log)
{
    static const double fan[] = {0.05, 0.16, 0.5, 0.84, 0.95};
    static const double tails[] = {0.05, 0.95};
    size_t count = 0;
    out->probabilities = dk_option_numbers(options, "quantiles", &count);
    if (count == 0) {
        out->probabilities = usual == DK_FAN_QUANTILES ? fan : tails;
        count = usual == DK_FAN_QUANTILES ? DK_COUNT(fan) : DK_COUNT(tails);
    }
    const char **labels = DK_NEW(pool, const char *, count);
    for (size_t i = 0; i < count && !pool->failed; i++) {
        labels[i] = dk_pool_format(pool, "%.10g", out->probabilities[i]);
    }
    out->axis = dk_keyed("quantile", labels, count);
    return pool->failed ? DK_FAIL_MEMORY(log) : refuse_repeats(labels, count, log);
}
