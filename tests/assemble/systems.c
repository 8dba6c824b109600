#include "assemble/systems.h"

#include "base/random.h"
#include <math.h>
#include <string.h>

enum {
    MOST_VALUES = 64
};

assembled_t workspace_for(dsge_model_t *model, const char *settings)
{
    assembled_t at = {.model = model};
    dsge_options_t *options = options_from(settings);
    assert_ok(dk_assembler_create(&at.assembler, model, options, test_log));
    dsge_options_free(options);
    at.structure = dk_assembler_structure(at.assembler);
    dk_system_allocate(&at.system, at.structure, &at.pool);
    return at;
}

dsge_status_t assemble(assembled_t *at)
{
    return dk_assemble(at->assembler, at->model, &at->system, test_log);
}

assembled_t assembled(const char *text)
{
    assembled_t at = workspace_for(model_from(text), "");
    assert_ok(assemble(&at));
    return at;
}

void release(assembled_t *at)
{
    dk_assembler_free(at->assembler);
    dsge_model_free(at->model);
    dk_pool_free(&at->pool);
}

dsge_status_t status_of(const char *text, const char *settings)
{
    assembled_t at = workspace_for(model_from(text), settings);
    const dsge_status_t status = assemble(&at);
    release(&at);
    return status;
}

double coefficient(const assembled_t *at, size_t equation, const char *variable, dk_timing_t timing)
{
    for (size_t k = 0; k < at->structure->entry_count; k++) {
        const dk_entry_t entry = at->structure->entries[k];
        if (entry.equation == equation && entry.timing == timing &&
            strcmp(at->structure->variable_names[entry.column], variable) == 0) {
            return at->system.coefficients[k];
        }
    }
    return 0;
}

void check_steady_state(const char *text, const double *wanted, double tolerance)
{
    assembled_t at = assembled(text);
    for (size_t v = 0; v < at.structure->declared; v++) {
        assert_close(at.system.steady_state[v], wanted[v],
                     tolerance * (wanted[v] == 0 ? 1 : fabs(wanted[v])));
    }
    release(&at);
}

void check_response(const dsge_model_t *model, const char *shock, const char *variable,
                    const double *wanted, size_t periods)
{
    char text[128];
    double got[MOST_VALUES];
    dsge_solution_t *solution = solution_of(model);
    dk_format(text, sizeof text, "periods=%zu", periods);
    dsge_options_t *options = options_from(text);
    dsge_result_t *result = NULL;
    assert_ok(dsge_irf(&result, solution, options, test_log));
    dk_format(text, sizeof text, "irf/%s/%s", shock, variable);
    assert_ok(dsge_result_get(result, text, got, periods, test_log));
    assert_all_close(got, wanted, periods, 1e-12);
    dsge_result_free(result);
    dsge_options_free(options);
    dsge_solution_free(solution);
}

/* Draws the same weights every time into `weights`, and gives the weighted sum of the system. */
static double weigh(const assembled_t *at, const dk_system_t *weights)
{
    const dk_structure_t *s = at->structure;
    const struct {
        const double *values;
        double *weights;
        size_t count;
    } parts[] = {
        {at->system.coefficients, weights->coefficients, s->entry_count},
        {at->system.steady_state, weights->steady_state, s->variables},
        {at->system.shock_covariance, weights->shock_covariance, s->shocks * s->shocks},
        {at->system.noise_covariance, weights->noise_covariance, s->observables * s->observables},
        {at->system.trend_slopes, weights->trend_slopes, s->observables},
    };
    dk_random_t random = dk_random_stream(1, 0);
    double sum = 0;
    for (size_t part = 0; part < DK_COUNT(parts); part++) {
        for (size_t i = 0; i < parts[part].count; i++) {
            parts[part].weights[i] = dk_random_normal(&random);
            sum += parts[part].weights[i] * parts[part].values[i];
        }
    }
    return sum;
}

static double sum_at(assembled_t *at, const dk_system_t *weights, const double *point, size_t moved,
                     double step)
{
    double values[MOST_VALUES];
    const size_t count = at->model->estimated_count;
    memcpy(values, point, count * sizeof *values);
    values[moved] += step;
    assert_ok(dsge_model_set_values(at->model, DSGE_ESTIMATED, values, count, test_log));
    assert_ok(assemble(at));
    return weigh(at, weights);
}

void check_adjoint(dsge_model_t *model, const char *names, const char *settings)
{
    assembled_t at = workspace_for(model, settings);
    size_t count = 0;
    const char **list = dk_split_list(&at.pool, names, &count);
    for (size_t i = 0; i < count; i++) {
        assert_ok(dsge_model_estimate_parameter(model, list[i], NAN, NAN, NAN, test_log));
    }
    count = model->estimated_count;
    assert_in_range(count, 1, MOST_VALUES);
    double point[MOST_VALUES];
    double gradient[MOST_VALUES];
    dk_system_t weights;
    dk_system_allocate(&weights, at.structure, &at.pool);
    assert_ok(dsge_model_get_values(model, DSGE_ESTIMATED, point, count, test_log));
    assert_ok(assemble(&at));
    weigh(&at, &weights);
    assert_ok(dk_assemble_adjoint(at.assembler, model, &weights, gradient, test_log));
    for (size_t i = 0; i < count; i++) {
        const double h = 2e-5 * fmax(fabs(point[i]), 0.1);
        const double near =
            sum_at(&at, &weights, point, i, h) - sum_at(&at, &weights, point, i, -h);
        const double far =
            sum_at(&at, &weights, point, i, 2 * h) - sum_at(&at, &weights, point, i, -2 * h);
        assert_close(gradient[i], (8 * near - far) / (12 * h), 1e-7 * fmax(fabs(gradient[i]), 1));
    }
    release(&at);
}
