#include "estimate/estimates.h"

#include <dsgekit/estimate.h>
#include <math.h>

dsge_status_t dk_estimates_bind(dk_estimates_t *out, dk_pool_t *pool, const dsge_model_t *model,
                                const dsge_result_t *result, dsge_log_t *log)
{
    if (dsge_result_rank(result, "estimates") != 1 ||
        dsge_result_label(result, "estimates", 0, 0) == NULL) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "the result has no estimates by parameter");
    }
    out->count = dsge_result_size(result, "estimates");
    out->values = dsge_result_values(result, "estimates");
    out->parameters = DK_NEW(pool, dk_parameter_t, out->count);
    if (out->parameters == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t i = 0; i < out->count; i++) {
        const char *name = dsge_result_label(result, "estimates", 0, i);
        DK_TRY(dk_model_find_parameter(model, name, &out->parameters[i], log));
        if (!isfinite(out->values[i])) {
            return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "the estimate of %s is %g", name,
                           out->values[i]);
        }
    }
    dk_model_warn_stale(model, out->parameters, out->count, log);
    return DSGE_OK;
}

dsge_status_t dk_estimates_apply(const dk_estimates_t *estimates, const double *values,
                                 dsge_model_t *model, dsge_log_t *log)
{
    for (size_t i = 0; i < estimates->count; i++) {
        DK_TRY(dk_model_set(model, estimates->parameters[i], values[i], log));
    }
    return DSGE_OK;
}

/* By way of a copy, so that a value that is refused changes nothing. */
static dsge_status_t set_estimates(dsge_model_t *model, dsge_model_t *copy, dk_pool_t *pool,
                                   const dsge_result_t *result, dsge_log_t *log)
{
    dk_estimates_t estimates;
    DK_TRY(dk_estimates_bind(&estimates, pool, model, result, log));
    DK_TRY(dk_estimates_apply(&estimates, estimates.values, copy, log));
    return dk_model_copy_values(model, copy, log);
}

dsge_status_t dsge_model_set_estimates(dsge_model_t *model, const dsge_result_t *result,
                                       dsge_log_t *log)
{
    DK_REQUIRE(log, model);
    DK_REQUIRE(log, result);
    dk_pool_t pool = {0};
    dsge_model_t *copy = NULL;
    DK_TRY(dsge_model_clone(&copy, model, log));
    const dsge_status_t status = set_estimates(model, copy, &pool, result, log);
    dsge_model_free(copy);
    dk_pool_free(&pool);
    return status;
}
