/* One worker's view of a problem: values, derivatives and each parameter's natural scale. */
#ifndef DK_ESTIMATE_SURFACE_H
#define DK_ESTIMATE_SURFACE_H

#include "base/options.h"
#include "estimate/problem.h"
#include <stdatomic.h>

typedef struct dk_surface {
    const dk_problem_t *problem;
    size_t worker, dimension;
    const double *lower, *upper;

    /* The distance over which the function bends by 1/2, and no more than the bounds are apart. */
    double *scale;

    /* A value with its gradient counts as one evaluation, however the gradient is had. */
    size_t evaluations;

    /* A failure that is not numerical, or a cancellation. From then on no point has a value. */
    dsge_status_t failure;
    dsge_log_t *log;

    /* Worker 0 reports to the callback of `options`; `stop`, unless NULL, tells the others. */
    const dsge_options_t *options;
    const char *stage;
    double done, total;
    atomic_bool *stop;

    double *probe, *neighbour, *near_gradient, *far_gradient; /* workspace */
} dk_surface_t;

/* Check the pool afterwards. */
dk_surface_t dk_surface_of(dk_pool_t *pool, const dk_problem_t *problem, size_t worker,
                           dsge_log_t *log);

/* Whether this worker or another has failed or been cancelled. */
bool dk_surface_has_stopped(const dk_surface_t *surface);

/* Minus infinity where there is no value. `gradient` may be NULL; without an exact one it is had
 * by differences, which need the scales. */
double dk_surface_value(dk_surface_t *surface, const double *point, double *gradient);

/* The value at `point` with parameter i moved to x, which may lie outside the bounds. */
double dk_surface_moved(dk_surface_t *surface, const double *point, size_t i, double x);

/* Sets the scales from second differences at a point that has a value. */
void dk_surface_measure(dk_surface_t *surface, const double *point, double value);

/* The Hessian in units of the scales, from differences of the gradient. A parameter that cannot
 * be moved either way has NaN in its row and column. */
void dk_surface_hessian(dk_surface_t *surface, const double *point, const double *gradient,
                        double *hessian);

/* Curvature, in those units, that the Hessian cannot tell from none. */
double dk_surface_flatness(const dk_surface_t *surface);

/* -1 at the lower bound, 1 at the upper, otherwise 0. */
int dk_surface_bound(const dk_surface_t *surface, const double *point, size_t i);

/* The side, -1 or 1, on which parameter i would rise by `slope` but has no value a hair's breadth
 * away, though the bounds allow it; otherwise 0. */
int dk_surface_edge(dk_surface_t *surface, const double *point, size_t i, double slope);

/* The nearest number within the bounds of parameter i. */
double dk_surface_clamp(const dk_surface_t *surface, size_t i, double x);

#endif
