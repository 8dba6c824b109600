/* Naming, reading and setting parameters. */
#include "model/model.h"

#include "model/formulas.h"
#include <math.h>
#include <string.h>

size_t dk_parameter_format(char *buffer, size_t size, const dk_definition_t *definition,
                           dk_parameter_t parameter)
{
    if (parameter.kind == DK_STRUCTURAL) {
        return dk_format(buffer, size, "%s", definition->parameters.items[parameter.first]);
    }
    const bool of_shocks = parameter.kind == DK_SHOCK_STDERR || parameter.kind == DK_SHOCK_CORR;
    const char **names = of_shocks ? definition->shocks.items : definition->variables.items;
    if (dk_parameter_is_pair(parameter)) {
        return dk_format(buffer, size, "corr(%s,%s)", names[parameter.first],
                         names[parameter.second]);
    }
    return dk_format(buffer, size, "stderr(%s)", names[parameter.first]);
}

const char *dk_parameter_name(dk_pool_t *pool, const dk_definition_t *definition,
                              dk_parameter_t parameter)
{
    if (parameter.kind == DK_STRUCTURAL) {
        return definition->parameters.items[parameter.first];
    }
    const size_t size = dk_parameter_format(NULL, 0, definition, parameter) + 1;
    char *name = DK_NEW(pool, char, size);
    if (name != NULL) {
        dk_parameter_format(name, size, definition, parameter);
    }
    return name;
}

static const char *skip_blanks(const char *text)
{
    while (dk_is_space(*text)) {
        text++;
    }
    return text;
}

/* What follows "word(" at the start of `name`, or NULL. */
static const char *arguments_of(const char *name, const char *word)
{
    const size_t length = strlen(word);
    if (strncmp(name, word, length) != 0) {
        return NULL;
    }
    const char *bracket = skip_blanks(name + length);
    return *bracket == '(' ? bracket + 1 : NULL;
}

/* Reads a shock or a variable, and the character `closing` after it. */
static dsge_status_t read_argument(const dk_definition_t *definition, const char *name,
                                   const char **at, char closing, size_t *index, bool *is_shock,
                                   dsge_log_t *log)
{
    const char *start = skip_blanks(*at);
    const size_t length = strcspn(start, ",) \t");
    const char *end = skip_blanks(start + length);
    if (*end != closing || (closing == ')' && end[1] != '\0')) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "'%s' is not of the form stderr(e) or corr(e,u)",
                       name);
    }
    *at = end + 1;
    *index = dk_names_find(&definition->shocks, start, length);
    *is_shock = *index != DK_NONE;
    if (!*is_shock) {
        *index = dk_names_find(&definition->variables, start, length);
    }
    if (*index == DK_NONE) {
        char unknown[128];
        dk_format(unknown, sizeof unknown, "%.*s", (int)(length < 100 ? length : 100), start);
        dk_log_error(log, "unknown shock or variable '%s' in '%s'", unknown, name);
        dk_log_suggest(log, unknown, definition->shocks.items, definition->shocks.count);
        return DSGE_ERROR_ARGUMENT;
    }
    return DSGE_OK;
}

static dsge_status_t find_pair(const dk_definition_t *definition, const char *name, const char *at,
                               dk_parameter_t *pair, dsge_log_t *log)
{
    size_t a = 0;
    size_t b = 0;
    bool a_is_shock = false;
    bool b_is_shock = false;
    DK_TRY(read_argument(definition, name, &at, ',', &a, &a_is_shock, log));
    DK_TRY(read_argument(definition, name, &at, ')', &b, &b_is_shock, log));
    if (a_is_shock != b_is_shock || a == b) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "'%s' must name two different shocks, or two different observables", name);
    }
    *pair =
        (dk_parameter_t){a_is_shock ? DK_SHOCK_CORR : DK_NOISE_CORR, a < b ? a : b, a < b ? b : a};
    return DSGE_OK;
}

dsge_status_t dk_model_find_parameter(const dsge_model_t *model, const char *name,
                                      dk_parameter_t *parameter, dsge_log_t *log)
{
    const dk_definition_t *definition = model->definition;
    *parameter = (dk_parameter_t){DK_STRUCTURAL, 0, 0};
    const char *at = arguments_of(name, "corr");
    if (at != NULL) {
        return find_pair(definition, name, at, parameter, log);
    }
    at = arguments_of(name, "stderr");
    if (at != NULL) {
        bool is_shock = false;
        DK_TRY(read_argument(definition, name, &at, ')', &parameter->first, &is_shock, log));
        parameter->kind = is_shock ? DK_SHOCK_STDERR : DK_NOISE_STDERR;
        return DSGE_OK;
    }
    if (dk_names_find(&definition->shocks, name, strlen(name)) != DK_NONE) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "'%s' is a shock, not a parameter; its standard deviation is 'stderr(%s)'",
                       name, name);
    }
    return dk_names_require(&definition->parameters, name, "parameter", &parameter->first, log);
}

/* The entry of a pair, or NULL if it has none. */
static dk_comovement_t *find_comovement(const dsge_model_t *model, dk_parameter_t pair)
{
    for (size_t i = 0; i < model->comovement_count; i++) {
        if (dk_parameter_equal(model->comovements[i].pair, pair)) {
            return &model->comovements[i];
        }
    }
    return NULL;
}

dsge_status_t dk_model_reserve(dsge_model_t *model, dk_parameter_t parameter, dsge_log_t *log)
{
    if (!dk_parameter_is_pair(parameter) || find_comovement(model, parameter) != NULL) {
        return DSGE_OK;
    }
    if (!dk_grow(&model->comovements, &model->comovement_capacity, model->comovement_count + 1,
                 sizeof *model->comovements)) {
        return DK_FAIL_MEMORY(log);
    }
    model->comovements[model->comovement_count++] = (dk_comovement_t){parameter, false, 0};
    return DSGE_OK;
}

static double correlation(const dsge_model_t *model, dk_parameter_t pair)
{
    const dk_comovement_t *entry = find_comovement(model, pair);
    if (entry == NULL || entry->value == 0) {
        return 0;
    }
    if (!entry->is_covariance) {
        return entry->value;
    }
    const double *sd = pair.kind == DK_SHOCK_CORR ? model->shock_stderr : model->noise_stderr;
    return entry->value / fabs(sd[pair.first] * sd[pair.second]);
}

double dk_model_get(const dsge_model_t *model, dk_parameter_t parameter)
{
    switch (parameter.kind) {
    case DK_STRUCTURAL:
        return model->parameters[parameter.first];
    case DK_SHOCK_STDERR:
        return model->shock_stderr[parameter.first];
    case DK_NOISE_STDERR:
        return model->noise_stderr[parameter.first];
    default:
        return correlation(model, parameter);
    }
}

void dk_model_store(dsge_model_t *model, dk_parameter_t parameter, bool is_covariance, double value)
{
    switch (parameter.kind) {
    case DK_STRUCTURAL:
        model->parameters[parameter.first] = value;
        break;
    case DK_SHOCK_STDERR:
        model->shock_stderr[parameter.first] = value;
        break;
    case DK_NOISE_STDERR:
        model->noise_stderr[parameter.first] = value;
        break;
    default:
        *find_comovement(model, parameter) = (dk_comovement_t){parameter, is_covariance, value};
    }
}

dsge_status_t dk_model_set(dsge_model_t *model, dk_parameter_t parameter, double value,
                           dsge_log_t *log)
{
    DK_TRY(dk_model_reserve(model, parameter, log));
    dk_model_store(model, parameter, false, value);
    dk_formulas_override(model, parameter);
    dk_formulas_refresh(model);
    return DSGE_OK;
}

static dsge_status_t refuse_value(const char *name, double value, dsge_log_t *log)
{
    return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "'%s' cannot be set to %g", name, value);
}

dsge_status_t dsge_model_set_parameter(dsge_model_t *model, const char *name, double value,
                                       dsge_log_t *log)
{
    DK_REQUIRE(log, model);
    DK_REQUIRE(log, name);
    dk_parameter_t parameter;
    DK_TRY(dk_model_find_parameter(model, name, &parameter, log));
    if (!isfinite(value)) {
        return refuse_value(name, value, log);
    }
    const bool changes = value != dk_model_get(model, parameter);
    DK_TRY(dk_model_set(model, parameter, value, log));
    if (changes) {
        dk_formulas_warn_stale(model, &parameter, 1, model->stale_work, log);
    }
    return DSGE_OK;
}

dsge_status_t dsge_model_get_parameter(const dsge_model_t *model, const char *name, double *value,
                                       dsge_log_t *log)
{
    DK_REQUIRE(log, model);
    DK_REQUIRE(log, name);
    DK_REQUIRE(log, value);
    dk_parameter_t parameter;
    DK_TRY(dk_model_find_parameter(model, name, &parameter, log));
    *value = dk_model_get(model, parameter);
    return DSGE_OK;
}

static dsge_status_t require_list_of_values(dsge_names_t list, dsge_log_t *log)
{
    if (list != DSGE_PARAMETERS && list != DSGE_ESTIMATED) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "only the lists DSGE_PARAMETERS and DSGE_ESTIMATED have values");
    }
    return DSGE_OK;
}

static dk_parameter_t listed(const dsge_model_t *model, dsge_names_t list, size_t index)
{
    return list == DSGE_ESTIMATED ? model->estimated[index].parameter
                                  : (dk_parameter_t){DK_STRUCTURAL, index, 0};
}

/* What dsge_model_get_values gave may always be set again, a missing value included. */
static bool may_become(const dsge_model_t *model, dk_parameter_t parameter, double value)
{
    if (isfinite(value)) {
        return true;
    }
    const double current = dk_model_get(model, parameter);
    return value == current || (isnan(value) && isnan(current));
}

dsge_status_t dsge_model_set_values(dsge_model_t *model, dsge_names_t list, const double *values,
                                    size_t length, dsge_log_t *log)
{
    DK_REQUIRE(log, model);
    DK_TRY(require_list_of_values(list, log));
    DK_REQUIRE_BUFFER(log, values, length, dsge_model_count(model, list));
    for (size_t i = 0; i < length; i++) {
        if (!may_become(model, listed(model, list, i), values[i])) {
            return refuse_value(dsge_model_name(model, list, i), values[i], log);
        }
    }
    for (size_t i = 0; i < length; i++) {
        dk_model_store(model, listed(model, list, i), false, values[i]);
        dk_formulas_override(model, listed(model, list, i));
    }
    dk_formulas_refresh(model);
    return DSGE_OK;
}

dsge_status_t dsge_model_get_values(const dsge_model_t *model, dsge_names_t list, double *values,
                                    size_t length, dsge_log_t *log)
{
    DK_REQUIRE(log, model);
    DK_TRY(require_list_of_values(list, log));
    DK_REQUIRE_BUFFER(log, values, length, dsge_model_count(model, list));
    for (size_t i = 0; i < length; i++) {
        values[i] = dk_model_get(model, listed(model, list, i));
    }
    return DSGE_OK;
}
