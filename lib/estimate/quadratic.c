#include "estimate/quadratic.h"

#include <math.h>
#include <string.h>

#include "linalg/decompose.h"

dk_quadratic_t dk_quadratic_new(dk_pool_t *pool, size_t dimension)
{
    return (dk_quadratic_t){
        .gradient = DK_NEW(pool, double, dimension),
        .hessian = dk_pool_matrix(pool, dimension, dimension),
        .edge = DK_NEW(pool, int, dimension),
        .free = DK_NEW(pool, size_t, dimension),
        .curvatures = DK_NEW(pool, double, dimension),
        .directions = dk_pool_matrix(pool, dimension, dimension),
        .work = DK_NEW(pool, double, dk_decompose_work(dimension)),
    };
}

bool dk_quadratic_fit(dk_quadratic_t *quadratic, dk_surface_t *surface, const double *point,
                      double value)
{
    const size_t n = surface->dimension;
    dk_surface_measure(surface, point, value);
    if (!isfinite(dk_surface_value(surface, point, quadratic->gradient))) {
        return false;
    }
    dk_surface_hessian(surface, point, quadratic->gradient, quadratic->hessian);
    size_t m = 0;
    for (size_t i = 0; i < n; i++) {
        quadratic->edge[i] = dk_surface_edge(surface, point, i, quadratic->gradient[i]);
        if (quadratic->edge[i] == 0 && dk_surface_bound(surface, point, i) == 0 &&
            isfinite(quadratic->hessian[i + i * n])) {
            quadratic->free[m++] = i;
        }
    }
    quadratic->free_count = m;
    for (size_t j = 0; j < m; j++) {
        for (size_t i = 0; i < m; i++) {
            quadratic->directions[i + j * m] =
                -quadratic->hessian[quadratic->free[i] + quadratic->free[j] * n];
        }
    }
    return !dk_surface_has_stopped(surface) &&
           (m == 0 || dk_symmetric_eigen(m, quadratic->directions, quadratic->curvatures,
                                         quadratic->work, NULL) == DSGE_OK);
}

double dk_quadratic_step(const dk_quadratic_t *quadratic, const dk_surface_t *surface, double *step)
{
    const size_t m = quadratic->free_count;
    const size_t *movable = quadratic->free;
    if (step != NULL) {
        memset(step, 0, surface->dimension * sizeof *step);
    }
    double gain = 0;
    for (size_t k = 0; k < m; k++) {
        const double *direction = &quadratic->directions[k * m];
        double slope = 0;
        for (size_t i = 0; i < m; i++) {
            slope += direction[i] * quadratic->gradient[movable[i]] * surface->scale[movable[i]];
        }
        /* Along a flat direction the model knows no distance: go as the slope says. */
        const double curvature = fabs(quadratic->curvatures[k]);
        const double distance =
            curvature > dk_surface_flatness(surface) ? slope / curvature : slope;
        gain += slope * distance / 2;
        for (size_t i = 0; step != NULL && i < m; i++) {
            step[movable[i]] += distance * direction[i] * surface->scale[movable[i]];
        }
    }
    return gain;
}
