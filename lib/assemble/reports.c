/* The results that need no solution: a model's summary, steady state and residuals. */
#include "assemble/covariance.h"
#include "assemble/steady/steady.h"
#include "base/result.h"
#include <math.h>
#include <string.h>

static dk_axis_t axis_of(const char *name, const dk_names_t *names)
{
    return dk_keyed(name, names->items, names->count);
}

static void add_vector(dsge_result_t *result, const char *name, dk_axis_t axis,
                       const double *values)
{
    double *copy = dk_result_vector(result, name, axis);
    if (copy != NULL && axis.length > 0) {
        memcpy(copy, values, axis.length * sizeof *copy);
    }
}

static void add_covariance(dsge_result_t *result, const char *name, dk_axis_t axis,
                           const dk_covariance_t *layout, const dsge_model_t *model)
{
    double *matrix = dk_result_matrix(result, name, axis, axis);
    if (matrix != NULL) {
        dk_covariance_fill(layout, model, matrix);
    }
}

static void add_estimated(dsge_result_t *result, const dsge_model_t *model)
{
    static const char *const names[] = {"initial",  "lower",    "upper",   "prior_mean",
                                        "prior_sd", "prior_p3", "prior_p4"};
    const dk_axis_t axis = dk_keyed("parameter", model->estimated_names, model->estimated_count);
    for (size_t field = 0; field < DK_COUNT(names); field++) {
        double *values = dk_result_vector(result, names[field], axis);
        for (size_t i = 0; i < axis.length && values != NULL; i++) {
            const dk_estimated_t *entry = &model->estimated[i];
            const dk_prior_spec_t *prior = &entry->prior;
            const double fields[] = {entry->initial, entry->lower, entry->upper, prior->mean,
                                     prior->sd,      prior->p3,    prior->p4};
            values[i] = field >= 3 && prior->shape == DK_PRIOR_NONE ? NAN : fields[field];
        }
    }
    dsge_result_t *shapes = dk_result_group(result, "prior_shape");
    for (size_t i = 0; i < axis.length; i++) {
        dk_result_text(shapes, axis.labels[i],
                       dk_prior_shape_name(model->estimated[i].prior.shape));
    }
}

dsge_status_t dsge_model_describe(dsge_result_t **out, const dsge_model_t *model, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    const dk_definition_t *definition = model->definition;
    const dk_dynamic_t *dynamic = &definition->compiled->dynamic;
    dk_pool_t pool = {0};
    const dk_covariance_t shocks = dk_covariance_of(model, false, &pool);
    const dk_covariance_t noise = dk_covariance_of(model, true, &pool);
    dsge_result_t *result = pool.failed ? NULL : dk_result_new();
    dk_result_scalar(result, "variable_count", (double)definition->variables.count);
    dk_result_scalar(result, "auxiliary_count",
                     (double)(dynamic->variables - definition->variables.count));
    dk_result_scalar(result, "state_count", (double)dynamic->state_count);
    dk_result_scalar(result, "shock_count", (double)shocks.size);
    dk_result_scalar(result, "observable_count", (double)noise.size);
    add_vector(result, "parameters", axis_of("parameter", &definition->parameters),
               model->parameters);
    add_covariance(result, "shock_covariance", axis_of("shock", &definition->shocks), &shocks,
                   model);
    if (noise.size > 0) {
        add_covariance(result, "measurement_error_covariance",
                       dk_keyed("observable", model->observable_names, noise.size), &noise, model);
    }
    if (model->estimated_count > 0) {
        add_estimated(result, model);
    }
    dk_pool_free(&pool);
    return dk_result_finish(out, result, DSGE_OK, log);
}

static void add_residuals(dsge_result_t *result, const dk_steady_t *steady, dk_pool_t *pool)
{
    const size_t n = steady->definition->variables.count;
    const dk_balance_t *balances = steady->definition->compiled->dynamic.balances;
    const char **labels = DK_NEW(pool, const char *, n);
    if (labels == NULL) {
        return;
    }
    for (size_t i = 0; i < n; i++) {
        labels[i] = balances[i].label;
    }
    double *residuals = dk_result_vector(result, "residuals", dk_sequence("equation", labels, n));
    for (size_t i = 0; i < n && residuals != NULL; i++) {
        residuals[i] = dk_residual(&steady->at, &balances[i]);
    }
}

static dsge_status_t report(dsge_result_t **out, const dsge_model_t *model, bool solves,
                            const dsge_options_t *options, dsge_log_t *log)
{
    const dk_definition_t *definition = model->definition;
    dk_pool_t pool = {0};
    dk_steady_t steady;
    dk_steady_init(&steady, definition, options, &pool);
    dsge_status_t status = pool.failed ? DK_FAIL_MEMORY(log)
                           : solves    ? dk_steady_find(&steady, model, log)
                                       : dk_steady_propose(&steady, model, log);
    dsge_result_t *result = NULL;
    if (status == DSGE_OK) {
        const double *inputs = steady.at.values;
        result = dk_result_new();
        add_vector(result, solves ? "steady_state" : "values",
                   axis_of("variable", &definition->variables),
                   inputs + definition->compiled->inputs.variables);
        add_residuals(result, &steady, &pool);
        if (solves) {
            add_vector(result, "parameters", axis_of("parameter", &definition->parameters), inputs);
        }
        status = pool.failed ? DK_FAIL_MEMORY(log) : DSGE_OK;
    }
    dk_pool_free(&pool);
    return dk_result_finish(out, result, status, log);
}

dsge_status_t dsge_steady_state(dsge_result_t **out, const dsge_model_t *model,
                                const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    return report(out, model, true, options, log);
}

dsge_status_t dsge_residuals(dsge_result_t **out, const dsge_model_t *model, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    return report(out, model, false, NULL, log);
}
