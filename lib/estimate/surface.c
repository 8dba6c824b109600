#include "estimate/surface.h"

#include <math.h>
#include <string.h>

#include "linalg/dense.h"

enum {
    REPORT_EVERY = 50,
    SCALE_ATTEMPTS = 12
};

/* Steps, in units of a parameter's scale. A gradient by differences is noisier than an exact one,
 * so its own differences need more room. */
#define GRADIENT_STEP 1e-3
#define EXACT_HESSIAN_STEP 1e-4
#define ROUGH_HESSIAN_STEP 3e-3
#define SCALE_STEP 1e-2
#define EDGE_STEP 1e-3

dk_surface_t dk_surface_of(dk_pool_t *pool, const dk_problem_t *problem, size_t worker,
                           dsge_log_t *log)
{
    const size_t n = problem->dimension;
    return (dk_surface_t){
        .problem = problem,
        .worker = worker,
        .dimension = n,
        .lower = problem->lower,
        .upper = problem->upper,
        .scale = DK_NEW(pool, double, n),
        .log = log,
        .probe = DK_NEW(pool, double, n),
        .neighbour = DK_NEW(pool, double, n),
        .near_gradient = DK_NEW(pool, double, n),
        .far_gradient = DK_NEW(pool, double, n),
    };
}

double dk_surface_clamp(const dk_surface_t *surface, size_t i, double x)
{
    return fmin(fmax(x, surface->lower[i]), surface->upper[i]);
}

static bool is_within(const dk_surface_t *surface, size_t i, double x)
{
    return isfinite(x) && x >= surface->lower[i] && x <= surface->upper[i];
}

static void count_evaluation(dk_surface_t *surface)
{
    const bool due = surface->evaluations++ % REPORT_EVERY == 0;
    if (due && surface->worker == 0 && surface->stage != NULL && surface->failure == DSGE_OK) {
        /* With no total, the count of evaluations is all that shows life. */
        const double done = surface->total > 0 ? surface->done : (double)surface->evaluations;
        surface->failure =
            dk_progress(surface->options, surface->stage, done, surface->total, surface->log);
    }
    if (surface->stop != NULL && surface->failure != DSGE_OK) {
        *surface->stop = true;
    }
}

static double evaluate(dk_surface_t *surface, const double *point, double *gradient)
{
    const dk_problem_t *problem = surface->problem;
    if (dk_surface_has_stopped(surface)) {
        return -INFINITY;
    }
    for (size_t i = 0; i < surface->dimension; i++) {
        if (!is_within(surface, i, point[i])) {
            return -INFINITY;
        }
    }
    double value = NAN;
    const dsge_status_t status =
        problem->evaluate(problem->context, surface->worker, point, &value, gradient, NULL);
    if (status != DSGE_OK && !dsge_status_is_numerical(status)) {
        /* Only this outcome needs a message, so the call is made again for it. */
        surface->failure =
            DK_FAIL(surface->log, status, "an evaluation failed: %s", dsge_status_name(status));
        (void)problem->evaluate(problem->context, surface->worker, point, &value, gradient,
                                surface->log);
    }
    const bool exists = status == DSGE_OK && isfinite(value) &&
                        (gradient == NULL || dk_all_finite(gradient, surface->dimension));
    return exists ? value : -INFINITY;
}

bool dk_surface_has_stopped(const dk_surface_t *surface)
{
    return surface->failure != DSGE_OK || (surface->stop != NULL && *surface->stop);
}

static double value_moved(dk_surface_t *surface, const double *point, size_t i, double x)
{
    memcpy(surface->probe, point, surface->dimension * sizeof *point);
    surface->probe[i] = x;
    return evaluate(surface, surface->probe, NULL);
}

double dk_surface_moved(dk_surface_t *surface, const double *point, size_t i, double x)
{
    count_evaluation(surface);
    return value_moved(surface, point, i, x);
}

/* The first and second differences in parameter i over `step`: central if both sides have values,
 * and otherwise to one side, which is of the same order for the first. */
static bool differences(dk_surface_t *surface, const double *point, double value, size_t i,
                        double step, double *first, double *second)
{
    const double up = value_moved(surface, point, i, point[i] + step);
    const double down = value_moved(surface, point, i, point[i] - step);
    if (isfinite(up) && isfinite(down)) {
        *first = (up - down) / 2;
        *second = (up - value) + (down - value);
        return true;
    }
    const double side = isfinite(up) ? 1 : -1;
    const double near = fmax(up, down);
    const double far =
        isfinite(near) ? value_moved(surface, point, i, point[i] + 2 * side * step) : -INFINITY;
    *second = (far - near) - (near - value);
    *first = side * (near - value - *second / 2);
    return isfinite(far);
}

/* A step that x + step represents exactly. */
static double exact_step(double x, double step)
{
    return (x + fmax(step, 1e-14 * fabs(x))) - x;
}

double dk_surface_value(dk_surface_t *surface, const double *point, double *gradient)
{
    count_evaluation(surface);
    if (gradient == NULL || surface->problem->has_gradient) {
        return evaluate(surface, point, gradient);
    }
    const double value = evaluate(surface, point, NULL);
    for (size_t i = 0; isfinite(value) && i < surface->dimension; i++) {
        const double step = exact_step(point[i], GRADIENT_STEP * surface->scale[i]);
        double first = 0;
        double second = 0;
        const bool movable =
            step > 0 && differences(surface, point, value, i, step, &first, &second);
        gradient[i] = movable ? first / step : 0;
    }
    return value;
}

static double measure_scale(dk_surface_t *surface, const double *point, double value, size_t i)
{
    const double width = surface->upper[i] - surface->lower[i];
    if (!(width > 0)) {
        return 0;
    }
    /* For a parameter in which the function does not bend at all. */
    const double fallback = fmin(width, fmax(fabs(point[i]), 1));
    double scale = surface->scale[i];
    if (!(scale > 0)) {
        scale = point[i] != 0 ? fmin(fabs(point[i]) / 10, width) : fallback;
    }
    /* Far from a maximum the function is large, and so is its rounding. */
    const double share = fmax(SCALE_STEP, sqrt(1e-6 * fabs(value)));
    double ceiling = width;
    bool bends = false;
    for (int attempt = 0; attempt < SCALE_ATTEMPTS; attempt++) {
        const double step = exact_step(point[i], fmin(share * scale, width / 4));
        double first = 0;
        double second = 0;
        count_evaluation(surface);
        if (!differences(surface, point, value, i, step, &first, &second)) {
            ceiling = scale = step / share / 30;
            continue;
        }
        bends = fabs(second) > 1e-11 * (1 + fabs(value));
        const double wanted = fmin(bends ? step / sqrt(fabs(second)) : 300 * scale, ceiling);
        const bool settled = wanted < 5 * scale && wanted > scale / 5;
        scale = fmin(fmax(wanted, scale / 1000), 300 * scale);
        if (settled || (!bends && scale > 1e9 * fallback)) {
            break;
        }
    }
    return bends ? scale : fmin(scale, fallback);
}

void dk_surface_measure(dk_surface_t *surface, const double *point, double value)
{
    for (size_t i = 0; i < surface->dimension; i++) {
        surface->scale[i] = measure_scale(surface, point, value, i);
    }
}

static bool gradient_moved(dk_surface_t *surface, const double *point, size_t i, double step,
                           double *gradient)
{
    memcpy(surface->neighbour, point, surface->dimension * sizeof *point);
    surface->neighbour[i] += step;
    return isfinite(dk_surface_value(surface, surface->neighbour, gradient));
}

/* The derivative of the gradient in parameter i, central or else to one side. */
static bool hessian_column(dk_surface_t *surface, const double *point, const double *gradient,
                           size_t i, double step, double *column)
{
    double *near = surface->near_gradient;
    double *far = surface->far_gradient;
    const bool up = gradient_moved(surface, point, i, step, near);
    const bool down = gradient_moved(surface, point, i, -step, up ? far : near);
    if (!up) {
        step = -step;
    }
    if (!(up && down) && !((up || down) && gradient_moved(surface, point, i, 2 * step, far))) {
        return false;
    }
    for (size_t j = 0; j < surface->dimension; j++) {
        const double change =
            up && down ? near[j] - far[j] : 4 * (near[j] - gradient[j]) - (far[j] - gradient[j]);
        column[j] = change / (2 * step) * surface->scale[i] * surface->scale[j];
    }
    return true;
}

void dk_surface_hessian(dk_surface_t *surface, const double *point, const double *gradient,
                        double *hessian)
{
    const size_t n = surface->dimension;
    const double share = surface->problem->has_gradient ? EXACT_HESSIAN_STEP : ROUGH_HESSIAN_STEP;
    for (size_t i = 0; i < n; i++) {
        const double step = exact_step(point[i], share * surface->scale[i]);
        if (!(step > 0) || !hessian_column(surface, point, gradient, i, step, &hessian[i * n])) {
            for (size_t j = 0; j < n; j++) {
                hessian[j + i * n] = NAN;
            }
        }
    }
    dk_symmetrize(n, hessian);
}

double dk_surface_flatness(const dk_surface_t *surface)
{
    return surface->problem->has_gradient ? 1e-6 : 1e-5;
}

int dk_surface_bound(const dk_surface_t *surface, const double *point, size_t i)
{
    return point[i] <= surface->lower[i] ? -1 : point[i] >= surface->upper[i];
}

int dk_surface_edge(dk_surface_t *surface, const double *point, size_t i, double slope)
{
    const int side = slope > 0 ? 1 : -1;
    const double x = dk_surface_clamp(surface, i, point[i] + side * EDGE_STEP * surface->scale[i]);
    const bool rises = fabs(slope) * surface->scale[i] > 1e-4 && x != point[i];
    return rises && !isfinite(dk_surface_moved(surface, point, i, x)) ? side : 0;
}
