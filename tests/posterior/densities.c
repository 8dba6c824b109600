#include "densities.h"

#include <math.h>
#include <stdlib.h>

static dsge_status_t evaluate(void *context, size_t worker, const double *point, double *value,
                              double *gradient, dsge_log_t *log)
{
    (void)worker;
    (void)log;
    const density_t *density = context;
    const size_t n = density->target.dimension;
    double slopes[MAX_DIMENSION] = {0};
    *value =
        density->loglik(point, slopes) + dk_priors_log_density(density->priors, n, point, gradient);
    for (size_t i = 0; i < n && gradient != NULL; i++) {
        gradient[i] += slopes[i];
    }
    return isfinite(*value) ? DSGE_OK : DSGE_INDETERMINATE;
}

static dsge_status_t find_mode(void *context, dk_mode_t *mode, dk_pool_t *pool,
                               const dsge_options_t *options, dsge_log_t *log)
{
    (void)pool;
    (void)options;
    (void)log;
    const density_t *density = context;
    *mode = (dk_mode_t){density->mode, density->covariance, NAN};
    return DSGE_OK;
}

static void begin(density_t *density, size_t dimension,
                  double (*loglik)(const double *point, double *gradient))
{
    static const char *const names[MAX_DIMENSION] = {"a", "b", "c", "d", "e", "f",
                                                     "g", "h", "i", "j", "k", "l"};
    *density = (density_t){.loglik = loglik};
    density->target =
        (dk_target_t){dimension, names, density->priors, {1, 2, 3}, evaluate, find_mode, density};
}

static void set_prior(density_t *density, size_t i, dk_prior_shape_t shape, double mean, double sd,
                      double lower, double upper)
{
    const dk_estimated_t entry = {.name = density->target.names[i],
                                  .place = "",
                                  .lower = lower,
                                  .upper = upper,
                                  .prior = {shape, mean, sd, NAN, NAN}};
    if (dk_prior_init(&density->priors[i], &entry, NULL) != DSGE_OK) {
        abort();
    }
}

static void set_mode(density_t *density, size_t i, double value, double sd)
{
    density->mode[i] = value;
    density->covariance[i + i * density->target.dimension] = sd * sd;
}

static double walled_loglik(const double *point, double *gradient)
{
    const double sum = (point[0] + point[1] - 1.4) / 0.3;
    const double a = (point[0] + 0.1) / 0.5;
    gradient[0] = -sum / 0.3 - a / 0.5;
    gradient[1] = -sum / 0.3;
    return point[0] + point[1] > WALL ? -INFINITY : -7 - (sum * sum + a * a) / 2;
}

void walled_density(density_t *density)
{
    begin(density, 2, walled_loglik);
    set_prior(density, 0, DK_PRIOR_NORMAL, 0, 1, 0.25, INFINITY);
    set_prior(density, 1, DK_PRIOR_GAMMA, 1, 0.5, -INFINITY, 1.25);
    set_mode(density, 0, 0.25, 0.3);
    set_mode(density, 1, 1.05, 0.3);
}

double normal_scale(size_t parameter)
{
    return pow(10, (double)parameter - 5);
}

/* The posterior over the prior, whose standard deviations are three times as large. */
static double normal_loglik(const double *point, double *gradient)
{
    double value = NORMAL_LOG_EVIDENCE;
    double before = 0;
    double scale = normal_scale(0);
    for (size_t i = 0; i < MAX_DIMENSION; i++) {
        const double z = point[i] / scale - 1;
        const double sd = i == 0 ? 1 : sqrt(1 - 0.81);
        const double innovation = (z - 0.9 * before) / sd;
        value += log(3 / sd) - innovation * innovation / 2 + z * z / 18;
        gradient[i] = (z / 9 - innovation / sd) / scale;
        if (i > 0) {
            gradient[i - 1] += 9 * innovation / sd / scale;
        }
        before = z;
        scale *= 10;
    }
    return value;
}

void normal_density(density_t *density)
{
    begin(density, MAX_DIMENSION, normal_loglik);
    for (size_t i = 0; i < MAX_DIMENSION; i++) {
        const double scale = normal_scale(i);
        /* Bounds that stand for none, as files have them. */
        set_prior(density, i, DK_PRIOR_NORMAL, scale, 3 * scale, -1e30, i % 2 ? 1e30 : INFINITY);
        set_mode(density, i, scale, scale);
    }
}

static double bimodal_loglik(const double *point, double *gradient)
{
    const double z = (fabs(point[0]) - 1) / 0.05;
    gradient[0] = (point[0] > 0 ? -z : z) / 0.05;
    return log(point[0] > 0 ? 2 : 1) - z * z / 2;
}

void bimodal_density(density_t *density)
{
    begin(density, 1, bimodal_loglik);
    set_prior(density, 0, DK_PRIOR_NORMAL, 0, 1, -INFINITY, INFINITY);
    set_mode(density, 0, 1, 0.05);
}

static double funnel_loglik(const double *point, double *gradient)
{
    const double precision = exp(-2 * point[0]);
    gradient[0] = point[1] * point[1] * precision - 1;
    gradient[1] = -point[1] * precision;
    return -point[0] - point[1] * point[1] * precision / 2;
}

void funnel_density(density_t *density)
{
    begin(density, 2, funnel_loglik);
    set_prior(density, 0, DK_PRIOR_NORMAL, 0, 3, -INFINITY, INFINITY);
    set_prior(density, 1, DK_PRIOR_NORMAL, 0, 100, -INFINITY, INFINITY);
    set_mode(density, 0, 0, 1);
    set_mode(density, 1, 0, 1);
}
