/* The handle: its life, its names, its observables and its steady-state settings. */
#include "model/model.h"

#include "model/formulas.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

dsge_status_t dk_model_new(dsge_model_t **out, dk_definition_t *definition, dsge_log_t *log)
{
    *out = NULL;
    dsge_model_t *model = calloc(1, sizeof *model);
    if (model == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    atomic_fetch_add(&definition->references, 1);
    model->definition = definition;
    dk_pool_t *pool = &model->pool;
    const size_t variables = definition->variables.count;
    const size_t shocks = definition->shocks.count;
    model->parameters = DK_NEW(pool, double, definition->parameters.count);
    model->shock_stderr = DK_NEW(pool, double, shocks);
    model->noise_stderr = DK_NEW(pool, double, variables);
    model->steady_guess = DK_NEW(pool, double, variables);
    model->exogenous_levels = DK_NEW(pool, double, shocks + definition->deterministic.count);
    model->observables = DK_NEW(pool, size_t, variables);
    model->observable_names = DK_NEW(pool, const char *, variables);
    if (pool->failed) {
        dsge_model_free(model);
        return DK_FAIL_MEMORY(log);
    }
    for (size_t i = 0; i < definition->parameters.count; i++) {
        model->parameters[i] = NAN;
    }
    *out = model;
    return DSGE_OK;
}

void dsge_model_free(dsge_model_t *model)
{
    if (model != NULL) {
        free(model->comovements);
        dk_pool_free(&model->pool);
        dk_definition_release(model->definition);
        free(model);
    }
}

static void copy(void *to, const void *from, size_t count, size_t size)
{
    if (count > 0) {
        memcpy(to, from, count * size);
    }
}

static dsge_status_t copy_estimated(dsge_model_t *to, const dsge_model_t *from, dsge_log_t *log)
{
    for (size_t i = 0; i < from->estimated_count; i++) {
        dk_estimated_t entry = from->estimated[i];
        if (i < to->estimated_count &&
            dk_parameter_equal(to->estimated[i].parameter, entry.parameter)) {
            entry.name = to->estimated[i].name;
            entry.place = to->estimated[i].place;
            to->estimated[i] = entry;
        } else {
            to->estimated_count = i;
            DK_TRY(dk_model_append_estimated(to, &entry, log));
        }
    }
    to->estimated_count = from->estimated_count;
    return DSGE_OK;
}

dsge_status_t dk_model_require_definition(const dsge_model_t *model,
                                          const dk_definition_t *definition, dsge_log_t *log)
{
    if (model->definition != definition) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "the model is not the one that the handle was made for, nor a clone of it");
    }
    return DSGE_OK;
}

dsge_status_t dk_model_copy_values(dsge_model_t *to, const dsge_model_t *from, dsge_log_t *log)
{
    const dk_definition_t *definition = to->definition;
    if (to == from) {
        return DSGE_OK;
    }
    DK_TRY(dk_model_require_definition(from, definition, log));
    if (!dk_grow(&to->comovements, &to->comovement_capacity, from->comovement_count,
                 sizeof *to->comovements)) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(copy_estimated(to, from, log));
    const size_t variables = definition->variables.count;
    const size_t shocks = definition->shocks.count;
    copy(to->parameters, from->parameters, definition->parameters.count, sizeof(double));
    copy(to->shock_stderr, from->shock_stderr, shocks, sizeof(double));
    copy(to->noise_stderr, from->noise_stderr, variables, sizeof(double));
    copy(to->steady_guess, from->steady_guess, variables, sizeof(double));
    copy(to->exogenous_levels, from->exogenous_levels, shocks + definition->deterministic.count,
         sizeof(double));
    copy(to->comovements, from->comovements, from->comovement_count, sizeof *to->comovements);
    to->comovement_count = from->comovement_count;
    to->observable_count = from->observable_count;
    for (size_t i = 0; i < from->observable_count; i++) {
        to->observables[i] = from->observables[i];
        to->observable_names[i] = definition->variables.items[from->observables[i]];
    }
    to->steady_function = from->steady_function;
    to->steady_user = from->steady_user;
    return dk_formulas_copy(to, from, log);
}

dsge_status_t dsge_model_clone(dsge_model_t **out, const dsge_model_t *model, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    dsge_model_t *clone = NULL;
    DK_TRY(dk_model_new(&clone, model->definition, log));
    const dsge_status_t status = dk_model_copy_values(clone, model, log);
    if (status != DSGE_OK) {
        dsge_model_free(clone);
        return status;
    }
    *out = clone;
    return DSGE_OK;
}

typedef struct name_list {
    size_t count;
    const char *const *names, *const *long_names;
} name_list_t;

static name_list_t list_of(const dsge_model_t *model, dsge_names_t list)
{
    if (model == NULL) {
        return (name_list_t){0};
    }
    const dk_definition_t *d = model->definition;
    switch (list) {
    case DSGE_VARIABLES:
        return (name_list_t){d->variables.count, d->variables.items, d->variable_long_names};
    case DSGE_SHOCKS:
        return (name_list_t){d->shocks.count, d->shocks.items, d->shock_long_names};
    case DSGE_PARAMETERS:
        return (name_list_t){d->parameters.count, d->parameters.items, d->parameter_long_names};
    case DSGE_OBSERVABLES:
        return (name_list_t){model->observable_count, model->observable_names, NULL};
    case DSGE_ESTIMATED:
        return (name_list_t){model->estimated_count, model->estimated_names, NULL};
    case DSGE_DETERMINISTIC:
        return (name_list_t){d->deterministic.count, d->deterministic.items,
                             d->deterministic_long_names};
    default:
        return (name_list_t){0};
    }
}

size_t dsge_model_count(const dsge_model_t *model, dsge_names_t list)
{
    return list_of(model, list).count;
}

const char *dsge_model_name(const dsge_model_t *model, dsge_names_t list, size_t index)
{
    const name_list_t found = list_of(model, list);
    return index < found.count ? found.names[index] : NULL;
}

const char *dsge_model_long_name(const dsge_model_t *model, dsge_names_t list, size_t index)
{
    name_list_t found = list_of(model, list);
    if (index >= found.count) {
        return NULL;
    }
    if (list == DSGE_OBSERVABLES) {
        found = list_of(model, DSGE_VARIABLES);
        index = model->observables[index];
    } else if (list == DSGE_ESTIMATED && model->estimated[index].parameter.kind == DK_STRUCTURAL) {
        found = list_of(model, DSGE_PARAMETERS);
        index = model->estimated[index].parameter.first;
    }
    const bool has_one = found.long_names != NULL && found.long_names[index] != NULL;
    return has_one ? found.long_names[index] : found.names[index];
}

const char *dsge_model_text(const dsge_model_t *model)
{
    return model == NULL ? NULL : model->definition->text;
}

const dsge_options_t *dsge_model_file_options(const dsge_model_t *model)
{
    return model == NULL ? NULL : model->definition->file_options;
}

size_t dk_model_observable_index(const dsge_model_t *model, size_t variable)
{
    for (size_t i = 0; i < model->observable_count; i++) {
        if (model->observables[i] == variable) {
            return i;
        }
    }
    return DK_NONE;
}

dsge_status_t dsge_model_set_observables(dsge_model_t *model, const char *const *names,
                                         size_t count, dsge_log_t *log)
{
    DK_REQUIRE(log, model);
    DK_REQUIRE_BUFFER(log, names, count, count);
    const dk_names_t *variables = &model->definition->variables;
    for (size_t i = 0; i < count; i++) {
        size_t variable = 0;
        DK_REQUIRE(log, names[i]);
        DK_TRY(dk_names_require(variables, names[i], "variable", &variable, log));
        for (size_t j = 0; j < i; j++) {
            if (strcmp(names[i], names[j]) == 0) {
                return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "the observable '%s' is named twice",
                               names[i]);
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        model->observables[i] = dk_names_find(variables, names[i], strlen(names[i]));
        model->observable_names[i] = variables->items[model->observables[i]];
    }
    model->observable_count = count;
    return DSGE_OK;
}

dsge_status_t dsge_model_set_steady_guess(dsge_model_t *model, const double *values, size_t length,
                                          dsge_log_t *log)
{
    DK_REQUIRE(log, model);
    const dk_names_t *variables = &model->definition->variables;
    DK_REQUIRE_BUFFER(log, values, length, variables->count);
    for (size_t i = 0; i < length; i++) {
        if (!isfinite(values[i])) {
            return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "the guess for '%s' is %g",
                           variables->items[i], values[i]);
        }
    }
    copy(model->steady_guess, values, length, sizeof *values);
    return DSGE_OK;
}

dsge_status_t dsge_model_set_steady_state_function(dsge_model_t *model,
                                                   dsge_steady_state_fn function, void *user,
                                                   dsge_log_t *log)
{
    DK_REQUIRE(log, model);
    model->steady_function = function;
    model->steady_user = user;
    return DSGE_OK;
}
