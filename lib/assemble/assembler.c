#include "assemble/assembler.h"

#include "base/options.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

void dk_system_allocate(dk_system_t *system, const dk_structure_t *structure, dk_pool_t *pool)
{
    system->coefficients = DK_NEW(pool, double, structure->entry_count);
    system->steady_state = DK_NEW(pool, double, structure->variables);
    system->shock_covariance = dk_pool_matrix(pool, structure->shocks, structure->shocks);
    system->noise_covariance = dk_pool_matrix(pool, structure->observables, structure->observables);
    system->trend_slopes = DK_NEW(pool, double, structure->observables);
}

void dk_system_clear(dk_system_t *system, const dk_structure_t *structure)
{
    const size_t observables = structure->observables;
    memset(system->coefficients, 0, structure->entry_count * sizeof(double));
    memset(system->steady_state, 0, structure->variables * sizeof(double));
    memset(system->shock_covariance, 0, structure->shocks * structure->shocks * sizeof(double));
    memset(system->noise_covariance, 0, observables * observables * sizeof(double));
    memset(system->trend_slopes, 0, observables * sizeof(double));
}

static dk_structure_t structure_of(const dsge_model_t *model, bool loglinear)
{
    const dk_definition_t *definition = model->definition;
    const dk_dynamic_t *dynamic = &definition->compiled->dynamic;
    return (dk_structure_t){
        .variables = dynamic->variables,
        .declared = definition->variables.count,
        .exogenous = definition->shocks.count + definition->deterministic.count,
        .shocks = definition->shocks.count,
        .observables = model->observable_count,
        .variable_names = dynamic->variable_names,
        .equation_labels = dynamic->equation_labels,
        .entries = dynamic->entries,
        .entry_count = dynamic->entry_count,
        .states = dynamic->states,
        .state_count = dynamic->state_count,
        .loglinear = loglinear,
    };
}

dsge_status_t dk_assembler_create(dk_assembler_t **out, const dsge_model_t *model,
                                  const dsge_options_t *options, dsge_log_t *log)
{
    *out = NULL;
    dk_assembler_t *assembler = calloc(1, sizeof *assembler);
    if (assembler == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    dk_pool_t *pool = &assembler->pool;
    assembler->definition = model->definition;
    atomic_fetch_add(&model->definition->references, 1);
    assembler->structure = structure_of(model, dk_option_flag(options, "loglinear", false));
    dk_steady_init(&assembler->steady, model->definition, options, pool);
    assembler->shocks = dk_covariance_of(model, false, pool);
    assembler->noise = dk_covariance_of(model, true, pool);
    const size_t larger = assembler->shocks.size > assembler->noise.size ? assembler->shocks.size
                                                                         : assembler->noise.size;
    assembler->covariance_work = dk_pool_matrix(pool, larger, larger);
    if (pool->failed) {
        dk_assembler_free(assembler);
        return DK_FAIL_MEMORY(log);
    }
    *out = assembler;
    return DSGE_OK;
}

void dk_assembler_free(dk_assembler_t *assembler)
{
    if (assembler != NULL) {
        dk_pool_free(&assembler->pool);
        dk_definition_release(assembler->definition);
        free(assembler);
    }
}

const dk_structure_t *dk_assembler_structure(const dk_assembler_t *assembler)
{
    return &assembler->structure;
}

static dsge_status_t require_same_model(const dk_assembler_t *assembler, const dsge_model_t *model,
                                        dsge_log_t *log)
{
    DK_TRY(dk_model_require_definition(model, assembler->definition, log));
    if (model->observable_count != assembler->noise.size ||
        memcmp(model->observables, assembler->noise.members,
               model->observable_count * sizeof(size_t)) != 0) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "the model's observables have changed since the handle was made");
    }
    return DSGE_OK;
}

/* d y = y d log y */
static dsge_status_t take_logarithms(const dk_dynamic_t *dynamic, dk_system_t *system,
                                     dsge_log_t *log)
{
    for (size_t k = 0; k < dynamic->entry_count; k++) {
        const dk_entry_t entry = dynamic->entries[k];
        if (entry.timing != DK_EXOGENOUS && dynamic->is_loggable[entry.column]) {
            system->coefficients[k] *= system->steady_state[entry.column];
        }
    }
    for (size_t v = 0; v < dynamic->variables; v++) {
        if (!dynamic->is_loggable[v]) {
            continue;
        }
        if (!(system->steady_state[v] > 0)) {
            return DK_FAIL(log, DSGE_NOT_FINITE,
                           "loglinear needs a positive steady state, but that of '%s' is %g",
                           dynamic->variable_names[v], system->steady_state[v]);
        }
        system->steady_state[v] = dk_operator_apply(DK_LOG, system->steady_state[v], 0);
    }
    return DSGE_OK;
}

static dsge_status_t gather(const dk_assembler_t *assembler, dk_system_t *system, dsge_log_t *log)
{
    const dk_definition_t *definition = assembler->definition;
    const dk_dynamic_t *dynamic = &definition->compiled->dynamic;
    const double *values = assembler->steady.at.values;
    for (size_t k = 0; k < dynamic->entry_count; k++) {
        system->coefficients[k] = values[dynamic->coefficients[k]];
    }
    for (size_t v = 0; v < dynamic->variables; v++) {
        system->steady_state[v] = values[dynamic->levels[v]];
        if (!isfinite(system->steady_state[v])) {
            return DK_FAIL(log, DSGE_NOT_FINITE, "the steady state of '%s' is %g",
                           dynamic->variable_names[v], system->steady_state[v]);
        }
    }
    if (assembler->structure.loglinear) {
        DK_TRY(take_logarithms(dynamic, system, log));
    }
    for (size_t k = 0; k < dynamic->entry_count; k++) {
        if (!isfinite(system->coefficients[k])) {
            return dk_require_finite_coefficient(definition, k, system->coefficients[k], log);
        }
    }
    for (size_t i = 0; i < assembler->noise.size; i++) {
        const size_t variable = assembler->noise.members[i];
        system->trend_slopes[i] = values[dynamic->slopes[variable]];
        if (!isfinite(system->trend_slopes[i])) {
            return DK_FAIL(log, DSGE_NOT_FINITE, "the observation trend of '%s' is %g",
                           dynamic->variable_names[variable], system->trend_slopes[i]);
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_assemble(dk_assembler_t *assembler, const dsge_model_t *model, dk_system_t *system,
                          dsge_log_t *log)
{
    DK_TRY(require_same_model(assembler, model, log));
    DK_TRY(dk_steady_find(&assembler->steady, model, log));
    DK_TRY(gather(assembler, system, log));
    DK_TRY(dk_covariance_assemble(&assembler->shocks, model, system->shock_covariance,
                                  assembler->covariance_work, log));
    return dk_covariance_assemble(&assembler->noise, model, system->noise_covariance,
                                  assembler->covariance_work, log);
}
