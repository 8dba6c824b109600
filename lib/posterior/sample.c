/* An objective as a target for the samplers. */
#include <dsgekit/posterior.h>
#include <math.h>

#include "estimate/fit.h"
#include "posterior/fingerprint.h"

typedef struct context {
    const dsge_objective_t *objective;
    dk_objectives_t clones;
} context_t;

static dsge_status_t evaluate(void *user, size_t worker, const double *point, double *value,
                              double *gradient, dsge_log_t *log)
{
    const context_t *context = user;
    dsge_objective_t *objective = context->clones.items[worker];
    dk_density_t density = {0};
    const dsge_status_t status = dk_objective_posterior(objective, point, &density, gradient, NULL);
    *value = density.loglik + density.logprior;
    if (status == DSGE_OK || dsge_status_is_numerical(status)) {
        return status;
    }
    if (status == DSGE_ERROR_MEMORY) {
        return DK_FAIL_MEMORY(log);
    }
    /* Messages cost time, so one is asked for only when the run must end. */
    (void)dk_objective_posterior(objective, point, &density, gradient, log);
    return status;
}

static dsge_status_t find_mode(void *user, dk_mode_t *mode, dk_pool_t *pool,
                               const dsge_options_t *options, dsge_log_t *log)
{
    const context_t *context = user;
    dk_fit_t fit;
    DK_TRY(dk_fit(&fit, pool, context->objective, DK_POSTERIOR, options, log));
    const bool searched = !dk_option_flag(options, "no_search", false);
    *mode = (dk_mode_t){
        .point = fit.optimum.best.point,
        .covariance = fit.curvature.proposal,
        .laplace = searched ? fit.optimum.best.value + fit.curvature.log_volume : NAN,
    };
    return DSGE_OK;
}

dsge_status_t dsge_sample(dsge_result_t **out, const dsge_objective_t *objective,
                          const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, objective);
    DK_TRY(dk_objective_require_parameters(objective, log));
    DK_TRY(dk_objective_require_priors(objective, log));
    dk_objective_warn_if_empty(objective, log);
    context_t context = {.objective = objective};
    dk_target_t target = {
        .dimension = objective->dimension,
        .names = objective->model->estimated_names,
        .priors = objective->priors,
        .evaluate = evaluate,
        .find_mode = find_mode,
        .context = &context,
    };
    dk_fingerprint_objective(target.fingerprints, objective, options);
    dsge_status_t status =
        dk_objectives_create(&context.clones, objective, dk_option_threads(options), log);
    if (status == DSGE_OK) {
        status = dk_sample_target(out, &target, options, log);
    }
    dk_objectives_free(&context.clones);
    return status;
}
