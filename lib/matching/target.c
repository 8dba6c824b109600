#include "matching/target.h"

#include <math.h>
#include <string.h>

#include "linalg/dense.h"

enum {
    MAX_HORIZON = 10000
};

/* The arrays of the result, and which of their variables are wanted. */
typedef struct source {
    dk_axis_t axes[DK_MAX_RANK];
    const double *irf, *deviations, *draws;
    size_t size;
    size_t *variables, followed;
} source_t;

static dsge_status_t open_source(source_t *source, size_t *samples, const dsge_result_t *result,
                                 dsge_log_t *log)
{
    source->irf = dsge_result_values(result, "irf");
    source->deviations = dsge_result_values(result, "irf_std");
    source->draws = dsge_result_values(result, "irf_draws");
    source->size = dsge_result_size(result, "irf");
    if (dk_result_axes(result, "irf", source->axes) != 3 || source->size == 0 ||
        source->axes[1].labels == NULL || source->axes[2].labels == NULL) {
        return DK_FAIL(
            log, DSGE_ERROR_DATA,
            "the target has no array 'irf' over periods, named variables and named shocks");
    }
    const size_t draws = dsge_result_axis_length(result, "irf_draws", 3);
    if ((source->deviations != NULL && dsge_result_size(result, "irf_std") != source->size) ||
        dsge_result_size(result, "irf_draws") != draws * source->size) {
        return DK_FAIL(log, DSGE_ERROR_DATA,
                       "the target's 'irf_std' or 'irf_draws' does not fit its 'irf'");
    }
    if (source->axes[0].length > MAX_HORIZON) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT, "the target is over the limit of %d periods",
                       MAX_HORIZON);
    }
    *samples = 1 + draws;
    return DSGE_OK;
}

/* `pair` is NAME or TARGET_NAME=MODEL_NAME. */
static dsge_status_t find_pair(const source_t *source, const dsge_model_t *model, const char *pair,
                               size_t *in_target, size_t *in_model, dsge_log_t *log)
{
    const size_t length = strcspn(pair, "=");
    for (*in_target = 0; *in_target < source->axes[1].length; ++*in_target) {
        const char *label = source->axes[1].labels[*in_target];
        if (strlen(label) == length && strncmp(label, pair, length) == 0) {
            return dk_names_require(&model->definition->variables,
                                    pair[length] == '=' ? pair + length + 1 : pair, "variable",
                                    in_model, log);
        }
    }
    return DK_FAIL(log, DSGE_ERROR_OPTION, "the target has no response of '%.*s'", (int)length,
                   pair);
}

static dk_selection_t selection_for(dk_pool_t *pool, size_t count)
{
    return (dk_selection_t){0, DK_NEW(pool, size_t, count), DK_NEW(pool, const char *, count)};
}

static dsge_status_t pair_variables(dk_target_t *out, source_t *source, dk_pool_t *pool,
                                    const dsge_model_t *model, const dsge_options_t *options,
                                    dsge_log_t *log)
{
    size_t count = 0;
    const char *const *asked = dk_option_names(options, "matched_variables", &count);
    const char *const *pairs = asked != NULL ? asked : source->axes[1].labels;
    count = asked != NULL ? count : source->axes[1].length;
    const char **labels = DK_NEW(pool, const char *, count);
    source->variables = DK_NEW(pool, size_t, count);
    out->variables = selection_for(pool, count);
    out->followed = selection_for(pool, 1);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    const dk_names_t *names = &model->definition->variables;
    for (size_t i = 0; i < count; i++) {
        const size_t at = out->variables.count;
        if (asked == NULL && dk_names_find(names, pairs[i], strlen(pairs[i])) == DK_NONE) {
            dk_warn(log, "the model has no variable '%s', so its response is not matched",
                    pairs[i]);
            continue;
        }
        DK_TRY(find_pair(source, model, pairs[i], &source->variables[at],
                         &out->variables.indexes[at], log));
        labels[at] = source->axes[1].labels[source->variables[at]];
        out->variables.names[out->variables.count++] = names->items[out->variables.indexes[at]];
    }
    out->axes[1] = dk_keyed("variable", labels, out->variables.count);
    if (out->variables.count == 0) {
        return DK_FAIL(log, DSGE_ERROR_OPTION,
                       "the model and the target share no variable; pair them with the option "
                       "matched_variables");
    }
    if (dk_option_is_set(options, "follow")) {
        DK_TRY(find_pair(source, model, dk_option_text(options, "follow", ""), &source->followed,
                         out->followed.indexes, log));
        out->followed.names[out->followed.count++] = names->items[out->followed.indexes[0]];
    }
    return DSGE_OK;
}

static dsge_status_t pair_shocks(dk_target_t *out, const source_t *source, dk_pool_t *pool,
                                 const dsge_model_t *model, const dsge_options_t *options,
                                 dsge_log_t *log)
{
    const dk_axis_t shocks = out->axes[2] = source->axes[2];
    size_t count = 0;
    const char *const *names = dk_option_names(options, "model_shocks", &count);
    if (names != NULL && count != shocks.length) {
        return DK_FAIL(log, DSGE_ERROR_OPTION,
                       "option 'model_shocks' names %zu, but the target has %zu shocks", count,
                       shocks.length);
    }
    out->shocks = selection_for(pool, shocks.length);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t k = 0; k < shocks.length; k++) {
        const char *name = out->shocks.names[out->shocks.count++] =
            names != NULL ? names[k] : shocks.labels[k];
        if (dk_names_require(&model->definition->shocks, name, "shock", &out->shocks.indexes[k],
                             log) != DSGE_OK) {
            dk_log_prefix(
                log, "option 'model_shocks' must name the model's shock for the target's '%s': ",
                shocks.labels[k]);
            return DSGE_ERROR_OPTION;
        }
    }
    return DSGE_OK;
}

static void gather_matched(const dk_target_t *target, const source_t *source, const double *from,
                           double *to)
{
    const size_t periods = target->axes[0].length;
    for (size_t k = 0; k < target->shocks.count; k++) {
        for (size_t i = 0; i < target->variables.count; i++, to += periods) {
            memcpy(to, from + target->horizon * (source->variables[i] + k * source->axes[1].length),
                   periods * sizeof *to);
        }
    }
}

static dsge_status_t gather(dk_target_t *out, const source_t *source, dk_pool_t *pool,
                            dsge_log_t *log)
{
    const size_t followed = out->followed.count * out->shocks.count;
    out->responses = dk_pool_matrix(pool, out->size, out->samples);
    out->deviations = DK_NEW(pool, double, out->size);
    out->weights = DK_NEW(pool, double, out->size);
    out->paths = dk_pool_matrix(pool, out->horizon * followed, out->samples);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t sample = 0; sample < out->samples; sample++) {
        const double *irf = sample == 0 ? source->irf : source->draws + (sample - 1) * source->size;
        gather_matched(out, source, irf, out->responses + sample * out->size);
        for (size_t k = 0; k < followed; k++) {
            memcpy(out->paths + out->horizon * (sample + k * out->samples),
                   irf + out->horizon * (source->followed + k * source->axes[1].length),
                   out->horizon * sizeof *irf);
        }
    }
    if (source->deviations != NULL) {
        gather_matched(out, source, source->deviations, out->deviations);
    }
    /* Equal weights are scaled, so that the search's tolerances do not depend on units. */
    const double squares = dk_dot(out->size, out->responses, out->responses);
    out->scale = source->deviations == NULL && squares > 0 ? 1e4 / squares : 1;
    for (size_t i = 0; i < out->size; i++) {
        const double deviation = source->deviations == NULL ? 1 : out->deviations[i];
        out->deviations[i] = source->deviations == NULL ? NAN : deviation;
        out->weights[i] = deviation == 0 ? 0 : out->scale / (deviation * deviation);
    }
    if (!dk_all_finite(out->responses, out->size * out->samples) ||
        !dk_all_finite(out->weights, out->size) ||
        !dk_all_finite(out->paths, out->horizon * followed * out->samples)) {
        return DK_FAIL(log, DSGE_ERROR_DATA,
                       "the target's responses or their spread are not all finite");
    }
    return DSGE_OK;
}

dsge_status_t dk_target_read(dk_target_t *out, dk_pool_t *pool, const dsge_model_t *model,
                             const dsge_result_t *result, const dsge_options_t *options,
                             dsge_log_t *log)
{
    source_t source = {0};
    DK_TRY(open_source(&source, &out->samples, result, log));
    out->horizon = source.axes[0].length;
    out->axes[0] =
        dk_sequence("period", NULL, dk_option_size(options, "matched_periods", out->horizon));
    if (out->axes[0].length > out->horizon) {
        return DK_FAIL(log, DSGE_ERROR_OPTION, "matched_periods is %zu, but the target has %zu",
                       out->axes[0].length, out->horizon);
    }
    DK_TRY(pair_variables(out, &source, pool, model, options, log));
    DK_TRY(pair_shocks(out, &source, pool, model, options, log));
    out->size = out->axes[0].length * out->variables.count * out->shocks.count;
    return gather(out, &source, pool, log);
}
