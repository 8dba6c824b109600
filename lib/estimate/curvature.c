#include "estimate/curvature.h"

#include <math.h>
#include <string.h>

#include "base/statistics.h"
#include "estimate/name_list.h"
#include "estimate/quadratic.h"
#include "linalg/dense.h"

/* A parameter has a part in a set of directions if its squared loadings on them sum to more. */
#define LEAST_PART 1e-5

typedef struct study {
    dk_curvature_t *out;
    dk_surface_t surface;
    dk_quadratic_t quadratic;
    const double *point, *spreads;
    double *precision, *inverse; /* workspace, over the free parameters */
} study_t;

/* The share of the k-th free parameter in the directions whose curvature is below `limit`. */
static double part_below(const dk_quadratic_t *quadratic, size_t k, double limit)
{
    const size_t m = quadratic->free_count;
    double part = 0;
    for (size_t d = 0; d < m && quadratic->curvatures[d] < limit; d++) {
        part += quadratic->directions[k + d * m] * quadratic->directions[k + d * m];
    }
    return part;
}

static void note_bounds(const study_t *study, dsge_log_t *log)
{
    const dk_surface_t *surface = &study->surface;
    dk_name_list_t at_edge = {0};
    for (size_t i = 0; i < surface->dimension; i++) {
        const char *name = surface->problem->names[i];
        const int bound = dk_surface_bound(surface, study->point, i);
        study->out->at_bound[i] = bound != 0 ? bound : 2 * study->quadratic.edge[i];
        if (bound != 0) {
            dk_warn(log, "%s is at its %s bound, %g, and has no standard error", name,
                    bound < 0 ? "lower" : "upper", study->point[i]);
        } else if (study->quadratic.edge[i] != 0) {
            dk_name_list_add(&at_edge, name);
        }
    }
    if (at_edge.count > 0) {
        dk_warn(log,
                "the estimates lie at the edge of the region in which the model has a unique "
                "solution and a likelihood; it stops these, which have no standard errors: %s",
                at_edge.text);
    }
}

static void note_directions(const study_t *study, dsge_log_t *log)
{
    const dk_quadratic_t *quadratic = &study->quadratic;
    const double flatness = dk_surface_flatness(&study->surface);
    dk_name_list_t flat = {0};
    dk_name_list_t rising = {0};
    for (size_t k = 0; k < quadratic->free_count; k++) {
        const size_t i = quadratic->free[k];
        study->out->unidentified[i] = part_below(quadratic, k, flatness) > LEAST_PART;
        if (study->out->unidentified[i]) {
            dk_name_list_add(part_below(quadratic, k, -flatness) > LEAST_PART ? &rising : &flat,
                             study->surface.problem->names[i]);
        }
    }
    if (flat.count > 0) {
        dk_warn(log,
                "the Hessian is singular: these are not identified here, and have no standard "
                "errors: %s",
                flat.text);
    }
    if (rising.count > 0) {
        dk_warn(log,
                "the Hessian is not negative definite: this is no maximum in these, which have no "
                "standard errors: %s",
                rising.text);
    }
}

/* The normal approximation means little for an estimate pressed close against a bound. */
static void note_near_bounds(const study_t *study, dsge_log_t *log)
{
    const dk_surface_t *surface = &study->surface;
    const size_t n = surface->dimension;
    for (size_t i = 0; i < n; i++) {
        const double x = study->point[i];
        const double width = surface->upper[i] - surface->lower[i];
        const double bound =
            x - surface->lower[i] < surface->upper[i] - x ? surface->lower[i] : surface->upper[i];
        if (isfinite(width) && fabs(x - bound) < 1e-3 * width &&
            fabs(x - bound) < 3 * sqrt(study->out->covariance[i + i * n])) {
            dk_warn(log, "%s is all but at its bound, %g, so its standard error is a poor guide",
                    surface->problem->names[i], bound);
        }
    }
}

/* Directions that do not fall are left out, which is exact for parameters with no part in them. */
static void invert(const study_t *study)
{
    const dk_quadratic_t *quadratic = &study->quadratic;
    const dk_surface_t *surface = &study->surface;
    dk_curvature_t *out = study->out;
    const size_t n = surface->dimension;
    const size_t m = quadratic->free_count;
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++) {
            out->covariance[i + j * n] = NAN;
            out->hessian[i + j * n] =
                quadratic->hessian[i + j * n] / (surface->scale[i] * surface->scale[j]);
        }
    }
    out->log_volume = m == n ? (double)n * DK_LOG_TWO_PI / 2 : NAN;
    for (size_t l = 0; l < m; l++) {
        const size_t j = quadratic->free[l];
        const bool falls = quadratic->curvatures[l] >= dk_surface_flatness(surface);
        out->log_volume += falls ? log(surface->scale[j]) - log(quadratic->curvatures[l]) / 2 : NAN;
        for (size_t k = 0; k < m && !out->unidentified[j]; k++) {
            const size_t i = quadratic->free[k];
            double sum = out->unidentified[i] ? NAN : 0;
            for (size_t d = 0; d < m; d++) {
                if (quadratic->curvatures[d] >= dk_surface_flatness(surface)) {
                    sum += quadratic->directions[k + d * m] * quadratic->directions[l + d * m] /
                           quadratic->curvatures[d];
                }
            }
            out->covariance[i + j * n] = sum * (surface->scale[i] * surface->scale[j]);
        }
    }
}

/* How far to propose moving a parameter of which the function says nothing. */
static double spread_of(const study_t *study, size_t i)
{
    if (study->spreads != NULL && study->spreads[i] > 0 && isfinite(study->spreads[i])) {
        return study->spreads[i];
    }
    const double width = study->surface.upper[i] - study->surface.lower[i];
    const double spread = fmin(width / 4, fmax(study->surface.scale[i], fabs(study->point[i]) / 4));
    return spread > 0 ? spread : 1;
}

/* Away from a bound the density falls exponentially, over the inverse of its slope. Beside a pole
 * it is convex, and the slope at the bound says nothing of where the mass lies. */
static double held_variance(const study_t *study, size_t i)
{
    const double slope = study->quadratic.gradient[i];
    const double bend = study->out->hessian[i + i * study->surface.dimension];
    const double spread = spread_of(study, i);
    const double precision = slope * slope + fabs(bend) + 1 / (spread * spread);
    return bend > slope * slope / 2 || !isfinite(precision) ? spread * spread : 1 / precision;
}

/* Every curvature is taken as a fall, and an unidentified parameter gets a prior of its spread. */
static bool invert_repaired(const study_t *study)
{
    const dk_quadratic_t *quadratic = &study->quadratic;
    const size_t m = quadratic->free_count;
    for (size_t l = 0; l < m; l++) {
        for (size_t k = 0; k < m; k++) {
            for (size_t d = 0; d < m; d++) {
                study->precision[k + l * m] +=
                    quadratic->directions[k + d * m] * quadratic->directions[l + d * m] *
                    fmax(fabs(quadratic->curvatures[d]), dk_surface_flatness(&study->surface));
            }
        }
        const size_t j = quadratic->free[l];
        if (study->out->unidentified[j]) {
            study->precision[l + l * m] += pow(study->surface.scale[j] / spread_of(study, j), 2);
        }
        study->inverse[l + l * m] = 1;
    }
    if (m == 0 || !dk_cholesky(m, study->precision, m)) {
        return false;
    }
    dk_cholesky_solve(m, m, study->precision, m, study->inverse, m);
    dk_symmetrize(m, study->inverse);
    return true;
}

static void propose(const study_t *study)
{
    const size_t n = study->surface.dimension;
    const size_t m = study->quadratic.free_count;
    const double *scale = study->surface.scale;
    for (size_t i = 0; i < n; i++) {
        study->out->proposal[i + i * n] = held_variance(study, i);
    }
    if (!invert_repaired(study)) {
        return;
    }
    for (size_t l = 0; l < m; l++) {
        for (size_t k = 0; k < m; k++) {
            const size_t i = study->quadratic.free[k];
            const size_t j = study->quadratic.free[l];
            study->out->proposal[i + j * n] = study->inverse[k + l * m] * (scale[i] * scale[j]);
        }
    }
}

static dsge_status_t fail_to_fit(const dk_surface_t *surface, const double *point, double *gradient,
                                 dsge_log_t *log)
{
    DK_TRY(surface->failure);
    const dk_problem_t *problem = surface->problem;
    double value = NAN;
    dsge_status_t status = problem->evaluate(problem->context, 0, point, &value,
                                             problem->has_gradient ? gradient : NULL, log);
    if (status == DSGE_OK) {
        status = DK_FAIL(log, DSGE_NOT_FINITE, "the derivatives are not finite");
    }
    dk_log_prefix(log, "at the estimates: ");
    return status;
}

dsge_status_t dk_curvature_at(dk_curvature_t *out, dk_pool_t *pool, const dk_problem_t *problem,
                              const double *point, const double *spreads,
                              const dsge_options_t *options, dsge_log_t *log)
{
    const size_t n = problem->dimension;
    study_t study = {
        .out = out,
        .surface = dk_surface_of(pool, problem, 0, log),
        .quadratic = dk_quadratic_new(pool, n),
        .point = point,
        .spreads = spreads,
        .precision = dk_pool_matrix(pool, n, n),
        .inverse = dk_pool_matrix(pool, n, n),
    };
    *out = (dk_curvature_t){
        .gradient = study.quadratic.gradient,
        .hessian = dk_pool_matrix(pool, n, n),
        .at_bound = DK_NEW(pool, int, n),
        .unidentified = DK_NEW(pool, bool, n),
        .covariance = dk_pool_matrix(pool, n, n),
        .proposal = dk_pool_matrix(pool, n, n),
    };
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    study.surface.options = options;
    study.surface.stage = "Hessian";
    const double value = dk_surface_value(&study.surface, point, NULL);
    if (!isfinite(value) || !dk_quadratic_fit(&study.quadratic, &study.surface, point, value)) {
        return fail_to_fit(&study.surface, point, out->gradient, log);
    }
    out->remaining_gain = dk_quadratic_step(&study.quadratic, &study.surface, NULL);
    note_bounds(&study, log);
    note_directions(&study, log);
    invert(&study);
    note_near_bounds(&study, log);
    propose(&study);
    return DSGE_OK;
}
