/* Hoffman and Gelman (2014), with the multinomial choice and the criterion of Betancourt (2017).
 * Momenta are whitened by the metric, so they are standard normal. */
#include "posterior/nuts.h"

#include <math.h>
#include <string.h>

#include "linalg/dense.h"

/* An error in the energy beyond this is a divergence. */
#define MAX_ENERGY_ERROR 1000.0

/* An end of the trajectory. */
typedef struct edge {
    dk_position_t position;
    double *momentum;
} edge_t;

/* Consecutive points of the trajectory, and one chosen from them by weight. */
typedef struct span {
    double *first, *last, *sum; /* momenta */
    dk_position_t choice;
    double log_weight;
} span_t;

typedef struct dk_trajectory {
    size_t dimension;
    edge_t edges[2]; /* backward and forward */
    span_t whole;
    span_t *spans; /* by depth: where one of 2^depth points is built, to be joined to another */

    dk_worker_t *worker;
    dk_chain_t *chain;
    edge_t *edge; /* the one that is growing */
    double step;  /* negative going backward */
    double first_energy;
    double acceptance_sum;
    size_t leaves;
    dk_transition_t *transition;
} trajectory_t;

static span_t new_span(dk_pool_t *pool, size_t n)
{
    return (span_t){DK_NEW(pool, double, n), DK_NEW(pool, double, n), DK_NEW(pool, double, n),
                    dk_position_new(pool, n, true), 0};
}

trajectory_t *dk_trajectory_new(dk_pool_t *pool, size_t dimension, size_t max_depth)
{
    trajectory_t t = {
        .dimension = dimension,
        .whole = new_span(pool, dimension),
        .spans = DK_NEW(pool, span_t, max_depth),
    };
    for (size_t i = 0; i < DK_COUNT(t.edges); i++) {
        t.edges[i].position = dk_position_new(pool, dimension, true);
        t.edges[i].momentum = DK_NEW(pool, double, dimension);
    }
    for (size_t depth = 0; depth < max_depth && !pool->failed; depth++) {
        t.spans[depth] = new_span(pool, dimension);
    }
    return dk_pool_copy(pool, &t, 1, sizeof t);
}

static double energy(const edge_t *edge, size_t n)
{
    return dk_dot(n, edge->momentum, edge->momentum) / 2 - edge->position.density;
}

static void span_of_edge(span_t *span, const edge_t *edge, double log_weight, size_t n)
{
    memcpy(span->first, edge->momentum, n * sizeof(double));
    memcpy(span->last, edge->momentum, n * sizeof(double));
    memcpy(span->sum, edge->momentum, n * sizeof(double));
    dk_position_copy(&span->choice, &edge->position, n);
    span->log_weight = log_weight;
}

static dsge_status_t leapfrog(trajectory_t *t, dsge_log_t *log)
{
    const size_t n = t->dimension;
    const double *factor = t->chain->metric.factor;
    dk_position_t *position = &t->edge->position;
    double *momentum = t->edge->momentum;
    dk_gemv(DK_TRANSPOSED, n, n, t->step / 2, factor, n, position->gradient, 1, momentum);
    dk_gemv(DK_AS_IS, n, n, t->step, factor, n, momentum, 1, position->unbounded);
    DK_TRY(dk_position_evaluate(t->worker, position, log));
    t->transition->evaluations++;
    if (isfinite(position->density)) {
        dk_gemv(DK_TRANSPOSED, n, n, t->step / 2, factor, n, position->gradient, 1, momentum);
    }
    return DSGE_OK;
}

static dsge_status_t build_leaf(trajectory_t *t, span_t *span, dsge_log_t *log)
{
    DK_TRY(leapfrog(t, log));
    /* Shorter steps would meet a boundary all the same, so it does not count against them. */
    if (!isfinite(t->edge->position.density)) {
        t->transition->ending = DK_HIT_BOUNDARY;
        return DSGE_OK;
    }
    const double error = energy(t->edge, t->dimension) - t->first_energy;
    t->acceptance_sum += dk_acceptance(-error);
    t->leaves++;
    if (!(error <= MAX_ENERGY_ERROR)) {
        t->transition->ending = DK_DIVERGED;
    }
    span_of_edge(span, t->edge, -error, t->dimension);
    return DSGE_OK;
}

/* Whether both ends still move along the summed momentum a + b. */
static bool moves_apart(size_t n, const double *a, const double *b, const double *first,
                        const double *last)
{
    return dk_dot(n, a, first) + dk_dot(n, b, first) > 0 &&
           dk_dot(n, a, last) + dk_dot(n, b, last) > 0;
}

/* Appends `next` to `span`. Each is also tested with the other's nearest point, as a turn at the
 * seam would otherwise be missed. At the top, the choice leans to the new points. */
static void join(trajectory_t *t, span_t *span, const span_t *next, bool at_top)
{
    const size_t n = t->dimension;
    const double total = dk_log_add(span->log_weight, next->log_weight);
    const double chance = dk_acceptance(next->log_weight - (at_top ? span->log_weight : total));
    if (dk_random_uniform(&t->chain->random) < chance) {
        dk_position_copy(&span->choice, &next->choice, n);
    }
    if (!moves_apart(n, span->sum, next->sum, span->first, next->last) ||
        !moves_apart(n, span->sum, next->first, span->first, next->first) ||
        !moves_apart(n, span->last, next->sum, span->last, next->last)) {
        t->transition->ending = DK_TURNED;
    }
    for (size_t i = 0; i < n; i++) {
        span->sum[i] += next->sum[i];
    }
    memcpy(span->last, next->last, n * sizeof(double));
    span->log_weight = total;
}

/* Takes 2^depth steps. If the trajectory ends among them, `span` is of no use. */
static dsge_status_t build(trajectory_t *t, size_t depth, span_t *span, dsge_log_t *log)
{
    if (depth == 0) {
        return build_leaf(t, span, log);
    }
    span_t *next = &t->spans[depth - 1];
    DK_TRY(build(t, depth - 1, span, log));
    if (t->transition->ending == DK_NOT_ENDED) {
        DK_TRY(build(t, depth - 1, next, log));
    }
    if (t->transition->ending == DK_NOT_ENDED) {
        join(t, span, next, false);
    }
    return DSGE_OK;
}

static void launch(trajectory_t *t)
{
    const size_t n = t->dimension;
    for (size_t i = 0; i < n; i++) {
        t->edges[0].momentum[i] = t->edges[1].momentum[i] = dk_random_normal(&t->chain->random);
    }
    dk_position_copy(&t->edges[0].position, &t->chain->position, n);
    dk_position_copy(&t->edges[1].position, &t->chain->position, n);
    t->edge = &t->edges[1];
    t->step = exp(t->chain->tuner.log_step);
    t->first_energy = energy(t->edge, n);
    t->acceptance_sum = 0;
    t->leaves = 0;
    span_of_edge(&t->whole, t->edge, 0, n);
}

/* `whole.last` is always the momentum at the growing edge. */
static void turn_around(trajectory_t *t)
{
    double *first = t->whole.first;
    t->whole.first = t->whole.last;
    t->whole.last = first;
    t->step = -t->step;
    t->edge = &t->edges[t->edge == &t->edges[0]];
}

dsge_status_t dk_nuts_transition(dk_worker_t *worker, dk_chain_t *chain,
                                 dk_transition_t *transition, dsge_log_t *log)
{
    trajectory_t *t = worker->trajectory;
    t->worker = worker;
    t->chain = chain;
    t->transition = transition;
    launch(t);
    const size_t max_depth = worker->run->settings.max_depth;
    for (size_t depth = 0; depth < max_depth && transition->ending == DK_NOT_ENDED; depth++) {
        if (dk_random_uniform(&chain->random) < 0.5) {
            turn_around(t);
        }
        DK_TRY(build(t, depth, &t->spans[depth], log));
        if (transition->ending == DK_NOT_ENDED) {
            join(t, &t->whole, &t->spans[depth], true);
        }
    }
    if (transition->ending == DK_NOT_ENDED) {
        transition->ending = DK_HIT_MAX_DEPTH;
    }
    transition->acceptance = t->leaves > 0 ? t->acceptance_sum / (double)t->leaves : 0;
    dk_position_copy(&chain->position, &t->whole.choice, t->dimension);
    return DSGE_OK;
}
