#include "filter/plain.h"

#include "filter/filter.h"
#include <math.h>
#include <string.h>

typedef long double real;

typedef struct plain {
    dk_pool_t pool;
    const dsge_filter_t *filter;
    const dsge_solution_t *solution;
    size_t n; /* the variables, and then the measurement errors */
    real *transition, *mean, *covariance, *work, *other;
} plain_t;

/* c = a b', all n x n. */
static void multiply(size_t n, const real *a, const real *b, real *c)
{
    memset(c, 0, n * n * sizeof *c);
    for (size_t l = 0; l < n; l++) {
        for (size_t j = 0; j < n; j++) {
            for (size_t i = 0; i < n && b[j + l * n] != 0; i++) {
                c[i + j * n] += a[i + l * n] * b[j + l * n];
            }
        }
    }
}

static void transpose(size_t n, real *a)
{
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < j; i++) {
            const real kept = a[i + j * n];
            a[i + j * n] = a[j + i * n];
            a[j + i * n] = kept;
        }
    }
}

/* to = a x a', for a symmetric x, which `to` may be. */
static void sandwich(const plain_t *p, const real *a, const real *x, real *to)
{
    multiply(p->n, x, a, p->work);
    transpose(p->n, p->work);
    multiply(p->n, p->work, a, to);
}

static void add_shocks(const plain_t *p, size_t period)
{
    const size_t variables = p->solution->structure->variables;
    const size_t shocks = p->solution->structure->shocks;
    const double *impact = p->solution->impact;
    for (size_t k = 0; k < shocks * shocks; k++) {
        const size_t one = k % shocks;
        const size_t other = k / shocks;
        real covariance = p->solution->system.shock_covariance[k];
        if (period < p->filter->scaled_periods) {
            const double *scales = p->filter->shock_scales + period * shocks;
            covariance *= (real)scales[one] * scales[other];
        }
        for (size_t j = 0; j < variables && covariance != 0; j++) {
            for (size_t i = 0; i < variables; i++) {
                p->covariance[i + j * p->n] +=
                    impact[i + one * variables] * covariance * impact[j + other * variables];
            }
        }
    }
}

static void add_noise(const plain_t *p)
{
    const size_t first = p->solution->structure->variables;
    const size_t series = p->filter->series;
    for (size_t k = 0; k < series * series; k++) {
        p->covariance[first + k % series + (first + k / series) * p->n] =
            p->solution->system.noise_covariance[k];
    }
}

static void predict(const plain_t *p, size_t period)
{
    for (size_t i = 0; i < p->n; i++) {
        p->other[i] = 0;
        for (size_t j = 0; j < p->n; j++) {
            p->other[i] += p->transition[i + j * p->n] * p->mean[j];
        }
    }
    memcpy(p->mean, p->other, p->n * sizeof(real));
    sandwich(p, p->transition, p->covariance, p->covariance);
    add_shocks(p, period);
    add_noise(p);
}

static void sum_to_infinity(plain_t *p)
{
    const size_t n = p->n;
    real *power = dk_pool_copy(&p->pool, p->transition, n * n, sizeof(real));
    add_shocks(p, DK_NONE);
    /* A unit root that no series depends on is left with a large variance. */
    real size = 1;
    for (int step = 0; step < 26 && size > 1e-20L; step++) {
        sandwich(p, power, p->covariance, p->other);
        size = 0;
        for (size_t k = 0; k < n * n; k++) {
            p->covariance[k] += p->other[k];
            p->other[k] = p->work[k] = power[k];
            size += fabsl(power[k]);
        }
        transpose(n, p->other);
        multiply(n, p->work, p->other, power);
    }
}

/* With the mean and covariance of the first period, before its data. */
static plain_t begin(const dsge_filter_t *filter, const dsge_solution_t *solution)
{
    const dk_structure_t *structure = solution->structure;
    const size_t n = structure->variables + filter->series;
    const size_t states = structure->state_count;
    plain_t p = {.filter = filter, .solution = solution, .n = n};
    p.transition = DK_NEW(&p.pool, real, n * n);
    p.mean = DK_NEW(&p.pool, real, n);
    p.covariance = DK_NEW(&p.pool, real, n * n);
    p.work = DK_NEW(&p.pool, real, n * n);
    p.other = DK_NEW(&p.pool, real, n * n);
    for (size_t j = 0; j < states; j++) {
        const size_t column = structure->states[j];
        for (size_t i = 0; i < structure->variables; i++) {
            p.transition[i + column * n] = solution->transition[i + j * structure->variables];
        }
        for (size_t i = 0; i < states && filter->start == DK_START_GIVEN; i++) {
            p.mean[column] = filter->start_mean[j] - solution->system.steady_state[column];
            p.covariance[structure->states[i] + column * n] =
                filter->start_covariance[i + j * states];
        }
    }
    if (filter->start == DK_START_WIDE) {
        for (size_t i = 0; i < structure->variables; i++) {
            p.covariance[i + i * n] = 10;
        }
        add_noise(&p);
        return p;
    }
    if (filter->start != DK_START_GIVEN) {
        sum_to_infinity(&p);
    }
    predict(&p, 0);
    return p;
}

/* The covariance of an element with a series, which is a variable plus a measurement error. */
static real of_series(const plain_t *p, const real *by_element, size_t series)
{
    return by_element[p->filter->model->observables[series]] +
           by_element[p->solution->structure->variables + series];
}

static real error_of(const plain_t *p, size_t period, size_t series)
{
    const dk_system_t *system = &p->solution->system;
    return p->filter->observations[series + period * p->filter->series] -
           (real)system->steady_state[p->filter->model->observables[series]] -
           (real)system->trend_slopes[series] * (real)(p->filter->first_obs + period) -
           of_series(p, p->mean, series);
}

static real log_density(real error, real variance)
{
    return -0.5L * (logl(8 * atanl(1) * variance) + error * error / variance);
}

double plain_loglik(const dsge_filter_t *filter, const dsge_solution_t *solution)
{
    plain_t p = begin(filter, solution);
    real sum = 0;
    for (size_t t = 0; t < filter->periods; t++) {
        for (size_t s = 0; s < filter->series; s++) {
            const real error = error_of(&p, t, s);
            if (isnan(error)) {
                continue;
            }
            for (size_t i = 0; i < p.n; i++) {
                p.other[i] = of_series(&p, p.covariance + i * p.n, s);
            }
            const real variance = of_series(&p, p.other, s);
            sum += t >= filter->presample ? log_density(error, variance) : 0;
            for (size_t j = 0; j < p.n; j++) {
                const real gain = p.other[j] / variance;
                p.mean[j] += gain * error;
                for (size_t i = 0; i < p.n; i++) {
                    p.covariance[i + j * p.n] -= p.other[i] * gain;
                }
            }
        }
        predict(&p, t + 1);
    }
    dk_pool_free(&p.pool);
    return (double)sum;
}

/* The columns of the stack's covariance that belong to one period, from the diagonal down. */
static void fill_period(plain_t *p, size_t period, real *joint)
{
    const size_t series = p->filter->series;
    const size_t all = series * p->filter->periods;
    real *cross = dk_pool_copy(&p->pool, p->covariance, p->n * p->n, sizeof(real));
    for (size_t later = period; later < p->filter->periods; later++) {
        for (size_t k = 0; k < series * series; k++) {
            for (size_t i = 0; i < p->n; i++) {
                p->other[i] = of_series(p, cross + i * p->n, k / series);
            }
            joint[later * series + k % series + (period * series + k / series) * all] =
                of_series(p, p->other, k % series);
        }
        multiply(p->n, cross, p->transition, p->work);
        memcpy(cross, p->work, p->n * p->n * sizeof(real));
    }
}

double stacked_loglik(const dsge_filter_t *filter, const dsge_solution_t *solution)
{
    plain_t p = begin(filter, solution);
    const size_t all = filter->series * filter->periods;
    real *joint = DK_NEW(&p.pool, real, all * all);
    real *errors = DK_NEW(&p.pool, real, all);
    for (size_t t = 0; t < filter->periods; t++) {
        for (size_t s = 0; s < filter->series; s++) {
            errors[s + t * filter->series] = error_of(&p, t, s);
        }
        fill_period(&p, t, joint);
        predict(&p, t + 1);
    }
    real sum = 0;
    for (size_t k = 0; k < all; k++) {
        if (isnan(errors[k])) {
            continue;
        }
        const real *column = joint + k * all;
        sum += k / filter->series >= filter->presample ? log_density(errors[k], column[k]) : 0;
        for (size_t j = k + 1; j < all; j++) {
            errors[j] -= column[j] / column[k] * errors[k];
            for (size_t i = j; i < all; i++) {
                joint[i + j * all] -= column[i] * column[j] / column[k];
            }
        }
    }
    dk_pool_free(&p.pool);
    return (double)sum;
}
