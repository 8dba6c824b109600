#include "estimate/climb.h"

#include <math.h>
#include <string.h>

#include "estimate/edge.h"
#include "estimate/quadratic.h"

enum {
    MAX_ROUNDS = 200,
    MAX_HALVINGS = 30
};

/* A search that can rise no further has converged if the Newton step promises less than this, or
 * than the tolerance. Noise in the function keeps some from getting closer. */
#define NEGLIGIBLE_GAIN 1e-4
#define NEGLIGIBLE_BEND 1e-2

typedef struct climb {
    dk_surface_t *surface;
    dk_position_t *position;
    dk_quadratic_t quadratic;
    double *step, *trial;
} climb_t;

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is that of dk_height_fn */
static double plain_height(void *surface, double *point, double *gradient)
{
    return dk_surface_value(surface, point, gradient);
}

/* Takes `length` times the step, cut off at the bounds, if that gains more than `least`. */
static bool try_step(climb_t *climb, double length, double least)
{
    dk_position_t *position = climb->position;
    const size_t n = climb->surface->dimension;
    for (size_t i = 0; i < n; i++) {
        climb->trial[i] =
            dk_surface_clamp(climb->surface, i, position->point[i] + length * climb->step[i]);
    }
    const double value = dk_surface_value(climb->surface, climb->trial, NULL);
    if (!(value - position->value > least)) {
        return false;
    }
    position->value = value;
    memcpy(position->point, climb->trial, n * sizeof(double));
    return true;
}

static void step_in_one(climb_t *climb, size_t i, double distance)
{
    memset(climb->step, 0, climb->surface->dimension * sizeof(double));
    climb->step[i] = distance;
}

/* Where the slope vanishes at a bound, as a standard deviation's does at zero, an optimiser comes
 * ever closer and never arrives. */
static void settle_on_bounds(climb_t *climb)
{
    const dk_surface_t *surface = climb->surface;
    const double *point = climb->position->point;
    const double rounding = 1e-13 * (1 + fabs(climb->position->value));
    for (size_t i = 0; i < surface->dimension; i++) {
        const double down = surface->lower[i] - point[i];
        const double up = surface->upper[i] - point[i];
        const double nearer = -down < up ? down : up;
        if (nearer != 0 && fabs(nearer) < 1e-2 * surface->scale[i]) {
            step_in_one(climb, i, nearer);
            (void)try_step(climb, 2, -rounding);
        }
    }
}

/* A zero slope at a bound may be the bottom of a valley. */
static void probe_inward(climb_t *climb)
{
    const dk_surface_t *surface = climb->surface;
    for (size_t i = 0; i < surface->dimension; i++) {
        const int bound = dk_surface_bound(surface, climb->position->point, i);
        step_in_one(climb, i, -bound * surface->scale[i]);
        for (int k = 0; climb->step[i] != 0 && k < 6; k++) {
            if (try_step(climb, pow(4, -k), climb->position->tolerance)) {
                break;
            }
        }
    }
}

/* Along the direction in which the function bends upward most, if there is one. */
static void leave_saddle(climb_t *climb)
{
    const dk_quadratic_t *quadratic = &climb->quadratic;
    const dk_surface_t *surface = climb->surface;
    if (quadratic->free_count == 0 || quadratic->curvatures[0] > -dk_surface_flatness(surface)) {
        return;
    }
    memset(climb->step, 0, surface->dimension * sizeof(double));
    for (size_t k = 0; k < quadratic->free_count; k++) {
        const size_t i = quadratic->free[k];
        climb->step[i] = quadratic->directions[k] * surface->scale[i];
    }
    for (int k = 0; k < 6; k++) {
        if (try_step(climb, pow(4, -k), 0) || try_step(climb, -pow(4, -k), 0)) {
            return;
        }
    }
}

/* Returns the gain that the full step promised. */
static double take_newton_step(climb_t *climb)
{
    const double promise = dk_quadratic_step(&climb->quadratic, climb->surface, climb->step);
    const double rounding = 1e-13 * (1 + fabs(climb->position->value));
    for (int k = 0; k < MAX_HALVINGS; k++) {
        /* The last step still sharpens the point when its gain is lost in rounding. */
        if (try_step(climb, ldexp(1, -k), promise < rounding ? -rounding : 0) ||
            ldexp(promise, -k) < rounding) {
            break;
        }
    }
    return promise;
}

/* Of the parameters that an edge stops, the one that presses hardest on it; or DK_NONE. */
static size_t choose_pivot(const climb_t *climb)
{
    size_t pivot = DK_NONE;
    double hardest = 0;
    for (size_t i = 0; i < climb->surface->dimension; i++) {
        const double pressure = fabs(climb->quadratic.gradient[i]) * climb->surface->scale[i];
        if (climb->quadratic.edge[i] != 0 && pressure > hardest) {
            hardest = pressure;
            pivot = i;
        }
    }
    return pivot;
}

/* For a point from which no step rises. Where the function is noisy or has a kink, the Hessian is
 * too large and its promise too small, but it is then at odds with the slopes or the scales. */
static bool is_maximum(const climb_t *climb, double promise)
{
    const dk_quadratic_t *quadratic = &climb->quadratic;
    const size_t m = quadratic->free_count;
    for (size_t k = 0; k < m; k++) {
        const size_t i = quadratic->free[k];
        promise = fmax(promise, pow(quadratic->gradient[i] * climb->surface->scale[i], 2) / 100);
    }
    return promise < fmax(NEGLIGIBLE_GAIN, 10 * climb->position->tolerance) &&
           (m == 0 || quadratic->curvatures[0] > -NEGLIGIBLE_BEND);
}

static bool climb_in_rounds(climb_t *climb)
{
    dk_surface_t *surface = climb->surface;
    dk_position_t *position = climb->position;
    memset(surface->scale, 0, surface->dimension * sizeof(double));
    dk_surface_measure(surface, position->point, position->value);
    for (int round = 0; round < MAX_ROUNDS; round++) {
        dk_ascend(surface, position, plain_height, surface, DK_NONE);
        settle_on_bounds(climb);
        if (dk_is_spent(surface, position) ||
            !dk_quadratic_fit(&climb->quadratic, surface, position->point, position->value)) {
            return false;
        }
        const double before = position->value;
        const double promise = take_newton_step(climb);
        const size_t pivot = choose_pivot(climb);
        if (pivot != DK_NONE) {
            dk_follow_edge(surface, position, pivot, climb->quadratic.edge[pivot]);
        }
        leave_saddle(climb);
        probe_inward(climb);
        if (position->value - before < position->tolerance) {
            settle_on_bounds(climb);
            return !dk_is_spent(surface, position) && is_maximum(climb, promise);
        }
    }
    return false;
}

bool dk_climb(dk_surface_t *surface, dk_position_t *position)
{
    dk_pool_t pool = {0};
    climb_t climb = {
        .surface = surface,
        .position = position,
        .quadratic = dk_quadratic_new(&pool, surface->dimension),
        .step = DK_NEW(&pool, double, surface->dimension),
        .trial = DK_NEW(&pool, double, surface->dimension),
    };
    if (pool.failed) {
        surface->failure = DK_FAIL_MEMORY(surface->log);
    }
    const bool converged = !pool.failed && climb_in_rounds(&climb);
    dk_pool_free(&pool);
    return converged;
}
