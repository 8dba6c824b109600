#include "filter/systems.h"

#include "base/random.h"
#include "filter/filter.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct writer {
    char *text;
    size_t length, capacity;
    dk_random_t random;
} writer_t;

static void put(writer_t *writer, const char *format, ...) DK_PRINTF(2, 3);
static void put(writer_t *writer, const char *format, ...)
{
    enum {
        LONGEST = 400
    };
    assert_true(dk_grow(&writer->text, &writer->capacity, writer->length + LONGEST, 1));
    va_list arguments;
    va_start(arguments, format);
    writer->length += dk_vformat(writer->text + writer->length, LONGEST, format, arguments);
    va_end(arguments);
}

static double draw(writer_t *writer)
{
    return dk_random_normal(&writer->random);
}

static void put_names(writer_t *writer, const char *before, char letter, size_t count)
{
    put(writer, "%s", before);
    for (size_t i = 0; i < count; i++) {
        put(writer, " %c%zu", letter, i);
    }
    put(writer, ";\n");
}

/* A triangular matrix with known roots, reflected so that it is full. */
static double *random_transition(writer_t *writer, dk_pool_t *pool, size_t n, double root)
{
    double *a = dk_pool_matrix(pool, n, n);
    double *normal = DK_NEW(pool, double, n);
    double length = 0;
    for (size_t j = 0; j < n; j++) {
        normal[j] = draw(writer);
        length += normal[j] * normal[j];
        a[j + j * n] =
            j == 0 ? root : fabs(root) * (1.6 * dk_random_uniform(&writer->random) - 0.8);
        for (size_t i = 0; i < j; i++) {
            a[i + j * n] = 0.3 * draw(writer) / sqrt((double)n);
        }
    }
    for (size_t k = 0; k < 2 * n; k++) {
        double *line = k < n ? a + k * n : a + (k - n);
        const size_t step = k < n ? 1 : n;
        double along = 0;
        for (size_t i = 0; i < n; i++) {
            along += line[i * step] * normal[i];
        }
        for (size_t i = 0; i < n; i++) {
            line[i * step] -= 2 * along / length * normal[i];
        }
    }
    return a;
}

static void put_equations(writer_t *writer, const design_t *d)
{
    dk_pool_t pool = {0};
    const double *transition = random_transition(writer, &pool, d->states, d->root);
    const double spread = 1 / sqrt((double)d->states + 1);
    for (size_t i = 0; i < d->states; i++) {
        put(writer, "s%zu = %.17g*level", i, draw(writer) * d->unit * (1 - fabs(d->root)));
        const bool is_exogenous = i + d->exogenous >= d->states;
        for (size_t j = is_exogenous ? i : 0; j < (is_exogenous ? i + 1 : d->states); j++) {
            put(writer, " + (%.17g + %.3f*dynamics)*s%zu(-1)", transition[i + j * d->states],
                spread * draw(writer), j);
        }
        for (size_t j = 0; j < d->shocks; j++) {
            const double impact = d->feedback * draw(writer) / sqrt((double)d->shocks);
            put(writer, " + (%.17g + %.3f*impact)*e%zu", impact, draw(writer), j);
        }
        put(writer, ";\n");
    }
    for (size_t i = 0; i < d->series; i++) {
        const bool close = d->closeness != 0 && i > 0 && i + 1 == d->series;
        put(writer, "y%zu = %s%.17g*(%.17g*level", i, close ? "y0 + " : "",
            close ? d->closeness : 1, draw(writer) * d->unit);
        for (size_t j = 0; j < d->states; j++) {
            const double loading = spread * draw(writer);
            put(writer, " + (%.17g + %.3f*loading)*s%zu(-1)", loading, draw(writer), j);
        }
        for (size_t j = 0; j < d->shocks; j++) {
            const double direct =
                (i == j + d->noisy) + 0.3 * draw(writer) / sqrt((double)d->shocks);
            put(writer, " + (%.17g + %.3f*direct)*e%zu", direct, draw(writer), j);
        }
        put(writer, ");\n");
    }
    dk_pool_free(&pool);
}

void set_parameter(dsge_model_t *model, const char *name, double value)
{
    assert_ok(dsge_model_set_parameter(model, name, value, test_log));
}

static void estimate(dsge_model_t *model, const char *name, double value)
{
    set_parameter(model, name, value);
    assert_ok(dsge_model_estimate_parameter(model, name, NAN, NAN, NAN, test_log));
}

static dsge_model_t *random_model(const design_t *d)
{
    writer_t writer = {.random = dk_random_stream(d->seed, 0)};
    put_names(&writer, "var", 'y', d->series);
    if (d->states > 0) {
        put_names(&writer, "var", 's', d->states);
    }
    put_names(&writer, "varexo", 'e', d->shocks);
    put(&writer, "parameters dynamics impact loading direct level slope;\n"
                 "dynamics = 0; impact = 0; loading = 0; direct = 0; level = 1; slope = 0.01;\n"
                 "model(linear);\n");
    put_equations(&writer, d);
    put(&writer, "end;\n");
    put_names(&writer, "varobs", 'y', d->series);
    if (d->closeness == 0) {
        put(&writer, "observation_trends; y0(%.17g*slope); end;\n", d->unit);
    }
    dsge_model_t *model = model_from(writer.text);
    free(writer.text);
    for (size_t i = 0; i < dsge_model_count(model, DSGE_PARAMETERS); i++) {
        const char *name = dsge_model_name(model, DSGE_PARAMETERS, i);
        assert_ok(dsge_model_estimate_parameter(model, name, NAN, NAN, NAN, test_log));
    }
    for (size_t i = 0; i < d->shocks + d->noisy; i++) {
        char name[32];
        const bool is_shock = i < d->shocks;
        const size_t index = is_shock ? i : i - d->shocks;
        const double deviation = d->unit * (0.5 + dk_random_uniform(&writer.random));
        dk_format(name, sizeof name, "stderr(%c%zu)", is_shock ? 'e' : 'y', index);
        set_parameter(model, name, deviation);
        if (index == 0) {
            estimate(model, name, deviation);
        } else if (index == 1) {
            estimate(model, is_shock ? "corr(e0,e1)" : "corr(y0,y1)", is_shock ? 0.3 : -0.4);
        }
    }
    return model;
}

static bool is_missing(gaps_t gaps, size_t period, size_t periods, size_t series,
                       dk_random_t *random)
{
    switch (gaps) {
    case RAGGED_EDGE:
        return period + 1 + series % 3 >= periods;
    case A_FEW_GAPS:
        return series == 0 && period % 31 == 27;
    case MANY_GAPS:
        return period % 11 == 0 || dk_random_uniform(random) < 0.25;
    default:
        return false;
    }
}

dsge_data_t *draw_sample(const dsge_model_t *model, size_t periods, gaps_t gaps, uint64_t seed)
{
    dsge_solution_t *solution = solution_of(model);
    const dk_structure_t *s = solution->structure;
    const dk_system_t *system = &solution->system;
    dk_random_t random = dk_random_stream(seed, 1);
    dk_pool_t pool = {0};
    double *values = dk_pool_matrix(&pool, periods, s->observables);
    double *paths = dk_pool_matrix(&pool, s->variables, periods + 1);
    for (size_t t = 0; t < periods; t++) {
        double *now = paths + (t + 1) * s->variables;
        for (size_t j = 0; j < s->state_count + s->shocks; j++) {
            const bool is_state = j < s->state_count;
            const size_t k = is_state ? j : j - s->state_count;
            const double *column =
                (is_state ? solution->transition : solution->impact) + k * s->variables;
            const double size = is_state ? paths[s->states[k] + t * s->variables]
                                         : sqrt(system->shock_covariance[k + k * s->shocks]) *
                                               dk_random_normal(&random);
            for (size_t i = 0; i < s->variables; i++) {
                now[i] += column[i] * size;
            }
        }
        for (size_t i = 0; i < s->observables; i++) {
            const size_t variable = model->observables[i];
            const double noise = sqrt(system->noise_covariance[i + i * s->observables]);
            const double value = system->steady_state[variable] + now[variable] +
                                 system->trend_slopes[i] * (double)(t + 1) +
                                 noise * dk_random_normal(&random);
            values[t + i * periods] = is_missing(gaps, t, periods, i, &random) ? NAN : value;
        }
    }
    dsge_data_t *data = NULL;
    assert_ok(dsge_data_create(&data, values, periods * s->observables, model->observable_names,
                               s->observables, "1990Q1", test_log));
    dk_pool_free(&pool);
    dsge_solution_free(solution);
    return data;
}

static void give_start(dsge_filter_t *filter, const design_t *d)
{
    const size_t n = d->states;
    dk_pool_t pool = {0};
    dk_random_t random = dk_random_stream(d->seed, 2);
    double *mean = DK_NEW(&pool, double, n);
    double *covariance = dk_pool_matrix(&pool, n, n);
    /* The covariance is singular; the last draw is the mean. */
    for (size_t rank = 0; rank <= n / 2; rank++) {
        for (size_t i = 0; i < n; i++) {
            mean[i] = d->unit * dk_random_normal(&random);
        }
        for (size_t k = 0; k < n * n && rank < n / 2; k++) {
            covariance[k] += mean[k % n] * mean[k / n];
        }
    }
    assert_ok(dsge_filter_set_start(filter, mean, n, covariance, n * n, test_log));
    dk_pool_free(&pool);
}

system_t system_of(dsge_model_t *model, dsge_data_t *data, const char *settings)
{
    const system_t system = {model, solution_of(model), filter_of(model, data, settings)};
    dsge_data_free(data);
    return system;
}

system_t random_system(design_t design)
{
    design.root = design.root == 0 ? 0.9 : design.root;
    design.feedback = design.feedback == 0 ? 0.3 : design.feedback;
    design.unit = design.unit == 0 ? 1 : design.unit;
    dsge_model_t *model = random_model(&design);
    const system_t system =
        system_of(model, draw_sample(model, design.periods, design.gaps, design.seed),
                  design.settings == NULL ? "" : design.settings);
    if (design.scaled) {
        assert_ok(dsge_filter_scale_shock(system.filter, NULL, "3", "4", 0.5, test_log));
        assert_ok(dsge_filter_scale_shock(system.filter, "e0", "1990Q4", "1997Q4", 3, test_log));
    }
    if (design.given_start) {
        give_start(system.filter, &design);
    }
    return system;
}

void free_system(system_t system)
{
    dsge_filter_free(system.filter);
    dsge_solution_free(system.solution);
    dsge_model_free(system.model);
}

double loglik_of(system_t system)
{
    assert_ok(dsge_solve(system.solution, system.model, test_log));
    return loglik_under(system.filter, system.solution);
}

/* With an error of the order of step^4. */
static double central_difference(system_t system, double *point, size_t count, size_t i,
                                 double step)
{
    static const double offsets[] = {-2, -1, 1, 2};
    static const double weights[] = {1, -8, 8, -1};
    const double centre = point[i];
    double sum = 0;
    for (size_t k = 0; k < DK_COUNT(offsets); k++) {
        point[i] = centre + offsets[k] * step;
        assert_ok(dsge_model_set_values(system.model, DSGE_ESTIMATED, point, count, NULL));
        sum += weights[k] * loglik_of(system);
    }
    point[i] = centre;
    assert_ok(dsge_model_set_values(system.model, DSGE_ESTIMATED, point, count, NULL));
    return sum / (12 * step);
}

void assert_gradient(system_t system, double tolerance)
{
    const size_t count = dsge_model_count(system.model, DSGE_ESTIMATED);
    dk_pool_t pool = {0};
    double *point = DK_NEW(&pool, double, count);
    double *gradient = DK_NEW(&pool, double, count);
    const double expected = loglik_of(system);
    double loglik = 0;
    assert_true(count > 0);
    assert_ok(dsge_model_get_values(system.model, DSGE_ESTIMATED, point, count, test_log));
    assert_ok(
        dsge_filter_gradient(system.filter, system.solution, &loglik, gradient, count, test_log));
    assert_close(loglik, expected, 1e-11 * fmax(1, fabs(expected)));
    for (size_t i = 0; i < count; i++) {
        const double size = point[i] == 0 ? 1 : fabs(point[i]);
        const double difference = central_difference(system, point, count, i, 2e-5 * size);
        if (!(fabs(gradient[i] - difference) <= tolerance * (fabs(difference) + 1 / size))) {
            fail_msg("%s: the gradient is %.12g, but differences give %.12g",
                     dsge_model_name(system.model, DSGE_ESTIMATED, i), gradient[i], difference);
        }
    }
    dk_pool_free(&pool);
}
