/* The edge is taken as a graph, pivot = w(others), which bisection finds. The function on it has
 * the gradient df/dx + df/dpivot * dw/dx. */
#include "estimate/edge.h"

#include <math.h>
#include <string.h>

/* In units of the scales: how closely the edge is located, how far inside it the function is
 * evaluated, the step for its slopes, and how far it is sought. */
#define PRECISION 1e-10
#define MARGIN 1e-8
#define SLOPE_STEP 1e-5
#define REACH 1000.0

typedef struct edge {
    dk_surface_t *surface;
    size_t pivot;
    double outward; /* the pivot's scale, with the sign of the side that has no values */

    /* The highest point on the edge with known slopes, from which the edge elsewhere is guessed. */
    double *anchor, anchor_value;
    double *slopes; /* dw/dx there */
    double *shifted;
} edge_t;

static bool is_inside(const edge_t *edge, const double *point, double x)
{
    return isfinite(dk_surface_moved(edge->surface, point, edge->pivot, x));
}

/* The outermost value of the pivot that is inside, sought from `guess` in widening steps. NaN if
 * none is within reach. A bound counts as an edge. */
static double locate(const edge_t *edge, const double *point, double guess)
{
    const double start = dk_surface_clamp(edge->surface, edge->pivot, guess);
    const bool starts_inside = is_inside(edge, point, start);
    double step = PRECISION * (starts_inside ? edge->outward : -edge->outward);
    double same = start;
    double other = start + step;
    while (is_inside(edge, point, other) == starts_inside) {
        step *= 16;
        if (fabs(step) > REACH * fabs(edge->outward)) {
            return NAN;
        }
        same = other;
        other = starts_inside ? start + step
                              : dk_surface_clamp(edge->surface, edge->pivot, start + step);
    }
    for (;;) {
        const double middle = (same + other) / 2;
        if (fabs(other - same) < 2 * PRECISION * fabs(edge->outward) || middle == same ||
            middle == other) {
            return starts_inside ? same : other;
        }
        *(is_inside(edge, point, middle) == starts_inside ? &same : &other) = middle;
    }
}

/* Most parameters do not move the edge, and cost two evaluations each. */
static void take_slopes(const edge_t *edge, const double *point, double w)
{
    const dk_surface_t *surface = edge->surface;
    const size_t n = surface->dimension;
    for (size_t i = 0; i < n; i++) {
        if (i != edge->pivot && surface->scale[i] > 0) {
            const double size = SLOPE_STEP * surface->scale[i];
            const double step = point[i] + size <= surface->upper[i] ? size : -size;
            memcpy(edge->shifted, point, n * sizeof *point);
            edge->shifted[i] += step;
            const double moved = locate(edge, edge->shifted, w + edge->slopes[i] * step);
            edge->slopes[i] = isnan(moved) ? 0 : (moved - w) / step;
        }
    }
}

static bool is_anchor(const edge_t *edge, const double *point)
{
    for (size_t i = 0; i < edge->surface->dimension; i++) {
        if (i != edge->pivot && point[i] != edge->anchor[i]) {
            return false;
        }
    }
    return isfinite(edge->anchor_value);
}

static double height_on_edge(void *context, double *point, double *gradient)
{
    edge_t *edge = context;
    const size_t n = edge->surface->dimension;
    double guess = edge->anchor[edge->pivot];
    for (size_t i = 0; i < n; i++) {
        guess += edge->slopes[i] * (point[i] - edge->anchor[i]);
    }
    const double w = locate(edge, point, guess);
    if (isnan(w)) {
        return -INFINITY;
    }
    point[edge->pivot] = w - MARGIN * edge->outward;
    const double value = dk_surface_value(edge->surface, point, gradient);
    if (gradient == NULL || !isfinite(value)) {
        return value;
    }
    /* Slopes are dear, and the line search has no use for those of a point that it rejects. */
    if (value > edge->anchor_value && !is_anchor(edge, point)) {
        take_slopes(edge, point, w);
        memcpy(edge->anchor, point, n * sizeof *point);
        edge->anchor[edge->pivot] = w;
        edge->anchor_value = value;
    }
    for (size_t i = 0; i < n; i++) {
        gradient[i] += edge->slopes[i] * gradient[edge->pivot];
    }
    return value;
}

void dk_follow_edge(dk_surface_t *surface, dk_position_t *position, size_t pivot, int side)
{
    const size_t n = surface->dimension;
    dk_pool_t pool = {0};
    edge_t edge = {
        .surface = surface,
        .pivot = pivot,
        .outward = side * surface->scale[pivot],
        .anchor = dk_pool_copy(&pool, position->point, n, sizeof(double)),
        .anchor_value = -INFINITY,
        .slopes = DK_NEW(&pool, double, n),
        .shifted = DK_NEW(&pool, double, n),
    };
    if (pool.failed) {
        surface->failure = DK_FAIL_MEMORY(surface->log);
    } else {
        dk_ascend(surface, position, height_on_edge, &edge, pivot);
    }
    dk_pool_free(&pool);
}
