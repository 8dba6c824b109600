#include "matching/responder.h"

#include <math.h>
#include <string.h>

#include "linalg/dense.h"

/* The share of its own size by which a followed variable may miss its path. */
static const double path_tolerance = 1e-7;

dk_responder_t dk_responder_new(dk_pool_t *pool, const dk_target_t *target,
                                const dsge_solution_t *solution, size_t samples)
{
    const size_t n = solution->structure->variables * target->followed.count;
    const size_t shocks = solution->structure->shocks;
    return (dk_responder_t){
        .target = target,
        .samples = samples,
        .single = dk_paths_new(pool, solution, 1),
        .paths = dk_paths_new(pool, solution, samples),
        .responses = dk_pool_matrix(pool, target->size, samples),
        .impulses = dk_pool_matrix(pool, shocks, shocks),
        .forward = dk_pool_matrix(pool, n, n),
        .announced = dk_pool_matrix(pool, n, target->horizon),
        .surprise = DK_NEW(pool, double, target->horizon),
        .shocks = dk_pool_matrix(pool, target->horizon, samples),
    };
}

static dsge_status_t respond_to_impulses(dk_responder_t *responder, dsge_log_t *log)
{
    const dk_target_t *target = responder->target;
    const size_t shocks = responder->single.solution->structure->shocks;
    const size_t periods = target->axes[0].length;
    DK_TRY(dk_shock_impulses(responder->single.solution, responder->impulses, log));
    for (size_t k = 0; k < target->shocks.count; k++) {
        DK_TRY(dk_responses(
            &responder->single, responder->impulses + target->shocks.indexes[k] * shocks,
            &target->variables, periods,
            responder->responses + k * periods * target->variables.count, NULL, log));
    }
    dk_copy(target->size, responder->samples - 1, responder->responses, 0,
            responder->responses + target->size, target->size);
    return DSGE_OK;
}

/* An exogenous variable answers to shocks alike whether or not they were foreseen, so its path is
 * a convolution of the shocks with its response to a surprise. This undoes that. */
static dsge_status_t find_shocks(dk_responder_t *responder, size_t k, size_t horizon,
                                 dsge_log_t *log)
{
    const dk_target_t *target = responder->target;
    memset(responder->impulses, 0, responder->single.solution->structure->shocks * sizeof(double));
    responder->impulses[target->shocks.indexes[k]] = 1;
    DK_TRY(dk_responses(&responder->single, responder->impulses, &target->followed, horizon,
                        responder->surprise, NULL, log));
    if (!(fabs(responder->surprise[0]) >
          path_tolerance * dk_max_abs(responder->surprise, horizon))) {
        return DK_FAIL(
            log, DSGE_INFEASIBLE,
            "'%s' cannot follow the target's path, as it does not move with '%s' on impact",
            target->followed.names[0], target->shocks.names[k]);
    }
    for (size_t sample = 0; sample < responder->samples; sample++) {
        double *shocks = responder->shocks + sample * horizon;
        memcpy(shocks, target->paths + target->horizon * (sample + k * target->samples),
               horizon * sizeof *shocks);
        for (size_t t = 0; t < horizon; t++) {
            shocks[t] /= responder->surprise[0];
            dk_axpy(horizon - t - 1, -shocks[t], responder->surprise + 1, shocks + t + 1);
        }
    }
    return DSGE_OK;
}

/* Column j of `announced` is the effect today of a unit shock that is known to come in j periods.
 */
static dsge_status_t respond_to_path(dk_responder_t *responder, size_t k, size_t horizon,
                                     dsge_log_t *log)
{
    const dk_target_t *target = responder->target;
    const dsge_solution_t *solution = responder->paths.solution;
    const size_t n = solution->structure->variables;
    const size_t periods = target->axes[0].length;
    const double *path = target->paths + target->horizon * k * target->samples;
    const double tolerance = path_tolerance * dk_max_abs(path, horizon);
    DK_TRY(find_shocks(responder, k, horizon, log));
    memcpy(responder->announced, solution->impact + target->shocks.indexes[k] * n,
           n * sizeof(double));
    for (size_t j = 1; j < horizon; j++) {
        dk_gemv(DK_AS_IS, n, n, 1, responder->forward, n, responder->announced + (j - 1) * n, 0,
                responder->announced + j * n);
    }
    double *values = responder->paths.values;
    dk_paths_reset(&responder->paths);
    for (size_t t = 0; t < periods; t++) {
        dk_paths_step(&responder->paths, NULL);
        if (t < horizon) {
            dk_gemm(DK_AS_IS, DK_AS_IS, n, responder->samples, horizon - t, 1, responder->announced,
                    n, responder->shocks + t, horizon, 1, values, n);
            if (!(fabs(values[target->followed.indexes[0]] - path[t]) <= tolerance)) {
                return DK_FAIL(log, DSGE_INFEASIBLE,
                               "'%s' misses the target's path in period %zu; only a variable that "
                               "the shock alone drives can follow one",
                               target->followed.names[0], t + 1);
            }
        }
        for (size_t i = 0; i < target->variables.count; i++) {
            dk_copy(1, responder->samples, values + target->variables.indexes[i], n,
                    responder->responses + t + periods * (i + k * target->variables.count),
                    target->size);
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_respond(dk_responder_t *responder, size_t horizon, dsge_log_t *log)
{
    const dk_target_t *target = responder->target;
    if (target->followed.count == 0) {
        return respond_to_impulses(responder, log);
    }
    DK_TRY(dk_solution_forward(responder->paths.solution, responder->forward, log));
    for (size_t k = 0; k < target->shocks.count; k++) {
        DK_TRY(respond_to_path(responder, k, horizon, log));
    }
    return DSGE_OK;
}
