#include "estimate/ascent.h"

#include <math.h>
#include <nlopt.h>
#include <string.h>

enum {
    /* SLSQP shortens a step ten times and then takes it, whether or not it has a value. */
    MAX_REFUSALS = 10,
    /* Evaluations, for each parameter and ten more, after which the scales are out of date. */
    EVALUATIONS_EACH = 20
};

typedef struct ascent {
    dk_surface_t *surface;
    dk_position_t *position;
    dk_height_fn height;
    void *context;
    nlopt_opt optimiser;

    size_t count, *movable;
    double *origin, origin_value;
    double *scaled, *scaled_lower, *scaled_upper;
    double *point, *gradient;
    size_t refusals;
} ascent_t;

bool dk_is_spent(const dk_surface_t *surface, const dk_position_t *position)
{
    return dk_surface_has_stopped(surface) || surface->evaluations >= position->max_evaluations;
}

/* What is within rounding of a scaled bound is on the bound itself. */
static void unscale(const ascent_t *ascent, const double *scaled)
{
    const dk_surface_t *surface = ascent->surface;
    const double rounding = 1e-12;
    memcpy(ascent->point, ascent->origin, surface->dimension * sizeof(double));
    for (size_t k = 0; k < ascent->count; k++) {
        const size_t i = ascent->movable[k];
        double x = ascent->origin[i] + scaled[k] * surface->scale[i];
        if (scaled[k] <= ascent->scaled_lower[k] + rounding) {
            x = surface->lower[i];
        } else if (scaled[k] >= ascent->scaled_upper[k] - rounding) {
            x = surface->upper[i];
        }
        ascent->point[i] = isnan(x) ? x : dk_surface_clamp(surface, i, x);
    }
}

static double loss(unsigned count, const double *scaled, double *scaled_gradient, void *data)
{
    ascent_t *ascent = data;
    dk_position_t *position = ascent->position;
    unscale(ascent, scaled);
    const double value = ascent->height(ascent->context, ascent->point,
                                        scaled_gradient != NULL ? ascent->gradient : NULL);
    if (value > position->value) {
        position->value = value;
        memcpy(position->point, ascent->point, ascent->surface->dimension * sizeof(double));
    }
    for (size_t k = 0; scaled_gradient != NULL && k < count; k++) {
        const size_t i = ascent->movable[k];
        scaled_gradient[k] = isfinite(value) ? -ascent->gradient[i] * ascent->surface->scale[i] : 0;
    }
    ascent->refusals = isfinite(value) ? 0 : ascent->refusals + 1;
    if (ascent->refusals > MAX_REFUSALS || dk_is_spent(ascent->surface, position)) {
        nlopt_force_stop(ascent->optimiser);
    }
    return ascent->origin_value - value;
}

static void choose_coordinates(ascent_t *ascent, size_t held)
{
    const dk_surface_t *surface = ascent->surface;
    for (size_t i = 0; i < surface->dimension; i++) {
        if (i != held && surface->scale[i] > 0) {
            const size_t k = ascent->count++;
            ascent->movable[k] = i;
            ascent->scaled_lower[k] = (surface->lower[i] - ascent->origin[i]) / surface->scale[i];
            ascent->scaled_upper[k] = (surface->upper[i] - ascent->origin[i]) / surface->scale[i];
        }
    }
}

/* False if memory ran out. NLopt's other verdicts are not trusted: the caller judges the point. */
static bool run(ascent_t *ascent)
{
    if (ascent->count == 0) {
        return true;
    }
    nlopt_opt optimiser = ascent->optimiser = nlopt_create(NLOPT_LD_SLSQP, (unsigned)ascent->count);
    if (optimiser == NULL) {
        return false;
    }
    nlopt_set_min_objective(optimiser, loss, ascent);
    nlopt_set_lower_bounds(optimiser, ascent->scaled_lower);
    nlopt_set_upper_bounds(optimiser, ascent->scaled_upper);
    nlopt_set_ftol_abs(optimiser, ascent->position->tolerance / 10);
    nlopt_set_maxeval(optimiser, EVALUATIONS_EACH * ((int)ascent->count + 10));
    double lowest = 0;
    const nlopt_result verdict = nlopt_optimize(optimiser, ascent->scaled, &lowest);
    nlopt_destroy(optimiser);
    return verdict != NLOPT_OUT_OF_MEMORY;
}

void dk_ascend(dk_surface_t *surface, dk_position_t *position, dk_height_fn height, void *context,
               size_t held)
{
    const size_t n = surface->dimension;
    dk_pool_t pool = {0};
    ascent_t ascent = {
        .surface = surface,
        .position = position,
        .height = height,
        .context = context,
        .movable = DK_NEW(&pool, size_t, n),
        .origin = dk_pool_copy(&pool, position->point, n, sizeof(double)),
        .origin_value = position->value,
        .scaled = DK_NEW(&pool, double, n),
        .scaled_lower = DK_NEW(&pool, double, n),
        .scaled_upper = DK_NEW(&pool, double, n),
        .point = DK_NEW(&pool, double, n),
        .gradient = DK_NEW(&pool, double, n),
    };
    if (!pool.failed) {
        choose_coordinates(&ascent, held);
    }
    if (pool.failed || !run(&ascent)) {
        surface->failure = DK_FAIL_MEMORY(surface->log);
    }
    dk_pool_free(&pool);
}
