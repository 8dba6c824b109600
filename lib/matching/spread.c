/* Christiano, Eichenbaum and Evans (2001), footnote 28. With g the gradient of minus half the
 * distance, a change in the target moves the estimates by -g1^-1 g2 times it. Their covariance is
 * that of those moves over the target's draws. The draws act both on the responses to be matched
 * and, through a followed path, on the model's own. */
#include "matching/spread.h"

#include <math.h>
#include <string.h>

#include "linalg/dense.h"
#include "matching/responder.h"

/* The step of the differences, in standard errors as the curvature gives them. */
static const double step_share = 1e-3;

typedef struct spread {
    dsge_objective_t *objective;
    dk_responder_t responder;
    double *point;
    double *misses; /* weighted, size x samples: the target less the model */
    double *slopes; /* of the model's responses in one parameter, size x samples */
} spread_t;

static dsge_status_t respond_at_point(spread_t *spread, dsge_log_t *log)
{
    DK_TRY(dk_objective_solve(spread->objective, spread->point, log));
    return dk_respond(&spread->responder, spread->responder.target->horizon, log);
}

static dsge_status_t find_slopes(spread_t *spread, size_t parameter, double step, dsge_log_t *log)
{
    const size_t size = spread->responder.target->size * spread->responder.samples;
    const double centre = spread->point[parameter];
    const double ends[] = {fmax(centre - step, spread->objective->lower[parameter]),
                           fmin(centre + step, spread->objective->upper[parameter])};
    memset(spread->slopes, 0, size * sizeof *spread->slopes);
    for (int side = 0; side < 2; side++) {
        spread->point[parameter] = ends[side];
        DK_TRY(respond_at_point(spread, log));
        dk_axpy(size, (2 * side - 1) / (ends[1] - ends[0]), spread->responder.responses,
                spread->slopes);
    }
    spread->point[parameter] = centre;
    return DSGE_OK;
}

/* g is slopes' misses, and both are linear in the target, so its change has two terms. Constants
 * do not matter, as the draws are centred. */
static void find_changes(const spread_t *spread, double *changes, size_t stride)
{
    const size_t size = spread->responder.target->size;
    const size_t draws = spread->responder.samples - 1;
    double mean = 0;
    for (size_t d = 0; d < draws; d++) {
        const size_t at = (d + 1) * size;
        changes[d * stride] = dk_dot(size, spread->slopes, spread->misses + at) +
                              dk_dot(size, spread->slopes + at, spread->misses);
        mean += changes[d * stride] / (double)draws;
    }
    for (size_t d = 0; d < draws; d++) {
        changes[d * stride] -= mean;
    }
}

dsge_status_t dk_matching_covariance(double *covariance, dk_pool_t *pool,
                                     dsge_objective_t *objective, const dk_target_t *target,
                                     const double *point, const dk_curvature_t *curvature,
                                     dsge_log_t *log)
{
    const size_t n = objective->dimension;
    const size_t draws = target->samples - 1;
    spread_t spread = {
        objective,
        dk_responder_new(pool, target, objective->solution, target->samples),
        dk_pool_copy(pool, point, n, sizeof *point),
        dk_pool_matrix(pool, target->size, target->samples),
        dk_pool_matrix(pool, target->size, target->samples),
    };
    double *inverse = dk_pool_matrix(pool, n, n);
    double *changes = dk_pool_matrix(pool, n, draws);
    double *moves = dk_pool_matrix(pool, n, draws);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(respond_at_point(&spread, log));
    for (size_t i = 0; i < target->size * target->samples; i++) {
        spread.misses[i] = target->weights[i % target->size] *
                           (target->responses[i] - spread.responder.responses[i]);
    }
    for (size_t i = 0; i < n; i++) {
        if (!isnan(curvature->covariance[i + i * n])) {
            DK_TRY(find_slopes(&spread, i, step_share / sqrt(-curvature->hessian[i + i * n]), log));
            find_changes(&spread, changes + i, n);
        }
    }
    for (size_t i = 0; i < n * n; i++) {
        inverse[i] = isnan(curvature->covariance[i]) ? 0 : curvature->covariance[i];
    }
    dk_gemm(DK_AS_IS, DK_AS_IS, n, draws, n, 1, inverse, n, changes, n, 0, moves, n);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, n, n, draws, 1 / (double)(draws - 1), moves, n, moves, n, 0,
            covariance, n);
    for (size_t i = 0; i < n * n; i++) {
        covariance[i] = isnan(curvature->covariance[i]) ? NAN : covariance[i];
    }
    return DSGE_OK;
}
