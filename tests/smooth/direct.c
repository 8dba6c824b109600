#include "smooth/direct.h"

#include "base/statistics.h"
#include "filter/filter.h"
#include <math.h>
#include <string.h>

typedef long double real;

enum {
    MOST = DIRECT_ROWS, /* of states, and of variables */
    MOST_SOURCES = 160,
    MOST_OBSERVED = 64,
    BURN_IN = 400
};

#define TOLERANCE 1e-9

/* A random variable: its mean, its loadings on the start, shocks and noise, and on the unit roots.
 */
typedef struct linear {
    real mean, finite[MOST_SOURCES], flat[MOST];
} linear_t;

typedef struct stack {
    const dsge_filter_t *filter;
    const dsge_solution_t *solution;
    size_t sources, roots, observed;
    real covariance[MOST_SOURCES][MOST_SOURCES];
    linear_t states[MOST], rows[DIRECT_PERIODS][DIRECT_ROWS];
    linear_t data[MOST_OBSERVED]; /* predictions less observations, made independent */
    real with_data[MOST_OBSERVED][MOST_SOURCES], variances[MOST_OBSERVED];
    real information[MOST][MOST]; /* on the unit roots, and then its inverse */
    real log_volume;
} stack_of_periods_t;

static real dot(size_t n, const real *x, const real *y)
{
    real sum = 0;
    for (size_t i = 0; i < n; i++) {
        sum += x[i] * y[i];
    }
    return sum;
}

static void add(size_t n, real factor, const real *x, real *y)
{
    for (size_t i = 0; i < n; i++) {
        y[i] += factor * x[i];
    }
}

static void add_linear(real factor, const linear_t *x, linear_t *y)
{
    y->mean += factor * x->mean;
    add(MOST_SOURCES, factor, x->finite, y->finite);
    add(MOST, factor, x->flat, y->flat);
}

/* Replaces a vector of states by its value a period later. */
static void advance(const dsge_solution_t *solution, real *states)
{
    const dk_structure_t *sizes = solution->structure;
    real next[MOST] = {0};
    for (size_t j = 0; j < sizes->state_count; j++) {
        for (size_t i = 0; i < sizes->state_count; i++) {
            next[i] += solution->transition[sizes->states[i] + j * sizes->variables] * states[j];
        }
    }
    memcpy(states, next, sizeof next);
}

/* Leaves what is orthogonal to the first `count` of an orthonormal basis, and returns its length.
 */
static real project_out(size_t count, real basis[MOST][MOST], real *vector)
{
    for (size_t i = 0; i < 2 * count; i++) {
        add(MOST, -dot(MOST, basis[i % count], vector), basis[i % count], vector);
    }
    return sqrtl(dot(MOST, vector, vector));
}

/* The unit roots' directions are what is left of the states long after. */
static void find_roots(stack_of_periods_t *stack, real basis[MOST][MOST])
{
    const size_t n = stack->solution->structure->state_count;
    real images[MOST][MOST] = {{0}};
    for (size_t j = 0; j < n; j++) {
        real vector[MOST] = {0};
        vector[j] = 1;
        for (size_t t = 0; t < BURN_IN; t++) {
            advance(stack->solution, vector);
        }
        const real length = project_out(stack->roots, basis, vector);
        if (length > 1e-7) {
            add(n, 1 / length, vector, basis[stack->roots++]);
        }
    }
    for (size_t j = 0; j < stack->roots; j++) {
        real vector[MOST];
        memcpy(vector, basis[j], sizeof vector);
        for (size_t i = 0; i < n; i++) {
            stack->states[i].flat[j] = vector[i];
        }
        advance(stack->solution, vector);
        const real length = project_out(j, images, vector);
        add(n, 1 / length, vector, images[j]);
        stack->log_volume += logl(length);
    }
}

/* Adds up the effects of the shocks of a long past, apart from those along the unit roots. */
static void burn_in(stack_of_periods_t *stack, real basis[MOST][MOST])
{
    const dsge_solution_t *solution = stack->solution;
    const dk_structure_t *sizes = solution->structure;
    const size_t k = sizes->shocks;
    real effects[MOST][MOST] = {{0}};
    for (size_t i = 0; i < sizes->state_count * k; i++) {
        effects[i % k][i / k] = solution->impact[sizes->states[i / k] + i % k * sizes->variables];
    }
    for (size_t t = 0; t < BURN_IN; t++) {
        for (size_t a = 0; a < k; a++) {
            project_out(stack->roots, basis, effects[a]);
        }
        for (size_t ab = 0; ab < k * k; ab++) {
            for (size_t i = 0; i < sizes->state_count; i++) {
                add(sizes->state_count, solution->system.shock_covariance[ab] * effects[ab % k][i],
                    effects[ab / k], stack->covariance[i]);
            }
        }
        for (size_t a = 0; a < k; a++) {
            advance(solution, effects[a]);
        }
    }
}

static void add_sources(stack_of_periods_t *stack, size_t count, const double *covariance,
                        const double *scales, linear_t *rows)
{
    assert_true(stack->sources + count <= MOST_SOURCES);
    for (size_t i = 0; i < count; i++) {
        rows[i].finite[stack->sources + i] = scales == NULL ? 1 : scales[i];
        for (size_t j = 0; j < count && covariance != NULL; j++) {
            stack->covariance[stack->sources + i][stack->sources + j] = covariance[i + j * count];
        }
    }
    stack->sources += count;
}

static void set_start(stack_of_periods_t *stack)
{
    const dsge_filter_t *filter = stack->filter;
    const dk_structure_t *sizes = stack->solution->structure;
    real basis[MOST][MOST] = {{0}};
    if (filter->start == DK_START_WIDE) {
        add_sources(stack, sizes->variables, NULL, NULL, stack->rows[0]);
        for (size_t i = 0; i < sizes->variables; i++) {
            stack->covariance[i][i] = 10;
        }
    } else if (filter->start == DK_START_GIVEN) {
        add_sources(stack, sizes->state_count, filter->start_covariance, NULL, stack->states);
        for (size_t i = 0; i < sizes->state_count; i++) {
            stack->states[i].mean =
                filter->start_mean[i] - stack->solution->system.steady_state[sizes->states[i]];
        }
    } else {
        add_sources(stack, sizes->state_count, NULL, NULL, stack->states);
        find_roots(stack, basis);
        burn_in(stack, basis);
    }
    /* Variance along the unit roots changes nothing, and makes that of the data regular. */
    for (size_t j = 0; j < stack->roots; j++) {
        for (size_t i = 0; i < sizes->state_count; i++) {
            add(sizes->state_count, basis[j][i], basis[j], stack->covariance[i]);
        }
    }
}

static void add_period(stack_of_periods_t *stack, size_t t)
{
    const dsge_solution_t *solution = stack->solution;
    const dk_structure_t *sizes = solution->structure;
    const size_t m = sizes->variables;
    linear_t *rows = stack->rows[t];
    add_sources(stack, sizes->shocks, solution->system.shock_covariance,
                dk_filter_scales(stack->filter, t), rows + m);
    add_sources(stack, sizes->observables, solution->system.noise_covariance, NULL,
                rows + m + sizes->shocks);
    for (size_t i = 0; i < m && (t > 0 || stack->filter->start != DK_START_WIDE); i++) {
        for (size_t j = 0; j < sizes->state_count; j++) {
            add_linear(solution->transition[i + j * m], &stack->states[j], &rows[i]);
        }
        for (size_t j = 0; j < sizes->shocks; j++) {
            add_linear(solution->impact[i + j * m], &rows[m + j], &rows[i]);
        }
    }
    for (size_t i = 0; i < sizes->state_count; i++) {
        stack->states[i] = rows[sizes->states[i]];
    }
    double baseline[MOST];
    double intercept[MOST];
    memcpy(baseline, solution->system.steady_state, m * sizeof *baseline);
    dk_filter_intercept(stack->filter, solution, t, intercept);
    for (size_t i = 0; i < sizes->observables; i++) {
        baseline[solution->model->observables[i]] = intercept[i];
    }
    for (size_t i = 0; i < m; i++) {
        rows[i].mean += baseline[i];
    }
}

/* Takes out of x its regression on the data. */
static void regress(const stack_of_periods_t *stack, linear_t *x)
{
    for (size_t j = 0; j < stack->observed; j++) {
        add_linear(-dot(stack->sources, stack->with_data[j], x->finite) / stack->variances[j],
                   &stack->data[j], x);
    }
}

static real finite_variance(const stack_of_periods_t *stack, const linear_t *x, real *with)
{
    for (size_t i = 0; i < stack->sources; i++) {
        with[i] = dot(stack->sources, stack->covariance[i], x->finite);
    }
    return dot(stack->sources, with, x->finite);
}

static void add_observations(stack_of_periods_t *stack, size_t t, size_t noise)
{
    const dsge_filter_t *filter = stack->filter;
    for (size_t i = 0; i < filter->series; i++) {
        if (!isnan(filter->observations[i + t * filter->series])) {
            const size_t j = stack->observed;
            assert_true(j < MOST_OBSERVED);
            stack->data[j] = stack->rows[t][filter->model->observables[i]];
            add_linear(1, &stack->rows[t][noise + i], &stack->data[j]);
            stack->data[j].mean -= filter->observations[i + t * filter->series];
            regress(stack, &stack->data[j]);
            stack->variances[j] = finite_variance(stack, &stack->data[j], stack->with_data[j]);
            stack->observed++;
        }
    }
}

/* Gauss-Jordan in place, for a positive definite matrix. Returns its log determinant. */
static real invert(size_t n, real a[MOST][MOST])
{
    real log_determinant = 0;
    for (size_t j = 0; j < n; j++) {
        const real pivot = a[j][j];
        assert_true(pivot > 1e-12);
        log_determinant += logl(pivot);
        a[j][j] = 1;
        for (size_t i = 0; i < n; i++) {
            a[j][i] /= pivot;
        }
        for (size_t i = 0; i < n; i++) {
            if (i != j) {
                const real factor = a[i][j];
                a[i][j] = 0;
                add(n, -factor, a[j], a[i]);
            }
        }
    }
    return log_determinant;
}

/* Generalised least squares for the unit roots. Returns the log-likelihood. */
static real estimate_roots(stack_of_periods_t *stack, real *estimate)
{
    const size_t d = stack->roots;
    real score[MOST] = {0};
    real sum = 0;
    for (size_t j = 0; j < stack->observed; j++) {
        const linear_t *x = &stack->data[j];
        sum += DK_LOG_TWO_PI + logl(stack->variances[j]) + x->mean * x->mean / stack->variances[j];
        add(d, -x->mean / stack->variances[j], x->flat, score);
        for (size_t i = 0; i < d; i++) {
            add(d, x->flat[i] / stack->variances[j], x->flat, stack->information[i]);
        }
    }
    sum += invert(d, stack->information);
    for (size_t i = 0; i < d; i++) {
        estimate[i] = dot(d, stack->information[i], score);
    }
    return stack->log_volume - (sum - dot(d, estimate, score)) / 2;
}

void condition_directly(direct_t *out, const problem_t *problem, size_t periods, size_t seen)
{
    const dsge_filter_t *filter = problem->filter;
    const dk_structure_t *sizes = problem->solution->structure;
    stack_of_periods_t *stack = test_calloc(1, sizeof *stack);
    stack->filter = filter;
    stack->solution = problem->solution;
    out->shocks = sizes->variables;
    out->noise = out->shocks + sizes->shocks;
    assert_true(periods <= DIRECT_PERIODS && out->noise + filter->series <= DIRECT_ROWS);
    set_start(stack);
    for (size_t t = 0; t < periods; t++) {
        add_period(stack, t);
    }
    for (size_t t = 0; t < seen; t++) {
        add_observations(stack, t, out->noise);
    }
    real estimate[MOST];
    real with[MOST_SOURCES];
    out->loglik = (double)estimate_roots(stack, estimate);
    for (size_t t = 0; t < periods; t++) {
        for (size_t i = 0; i < out->noise + filter->series; i++) {
            linear_t *x = &stack->rows[t][i];
            regress(stack, x);
            real variance = finite_variance(stack, x, with);
            for (size_t j = 0; j < stack->roots; j++) {
                variance += x->flat[j] * dot(stack->roots, stack->information[j], x->flat);
            }
            out->mean[t][i] = (double)(x->mean + dot(stack->roots, x->flat, estimate));
            out->variance[t][i] = (double)variance;
        }
        for (size_t i = 0; i < filter->series && filter->removed_means != NULL; i++) {
            out->mean[t][filter->model->observables[i]] += filter->removed_means[i];
        }
    }
    test_free(stack);
}

void assert_direct(const dsge_result_t *result, const char *mean, const char *std, size_t row,
                   const direct_t *direct, size_t period, size_t first)
{
    const size_t periods = dsge_result_axis_length(result, mean, 0);
    assert_true(row < periods);
    for (size_t i = 0; i < dsge_result_axis_length(result, mean, 1); i++) {
        const double got = entry(result, mean)[row + i * periods];
        const double wanted = direct->mean[period][first + i];
        const double variance = direct->variance[period][first + i];
        const double spread =
            std == NULL ? sqrt(fabs(variance)) : entry(result, std)[row + i * periods];
        if (!(fabs(got - wanted) <= TOLERANCE * (1 + fabs(wanted)) &&
              fabs(spread * spread - variance) <= TOLERANCE * (1 + variance))) {
            fail_msg("%s of %s in period %zu: %.12g with variance %.12g, not %.12g with %.12g",
                     mean, dsge_result_label(result, mean, 1, i), period + 1, got, spread * spread,
                     wanted, variance);
        }
    }
}
