/* The list of estimated parameters. */
#include "model/model.h"

#include "model/distribution.h"
#include <math.h>
#include <string.h>

static const char *const shape_names[] = {
    [DK_PRIOR_NONE] = "none",
    [DK_PRIOR_BETA] = "beta_pdf",
    [DK_PRIOR_GAMMA] = "gamma_pdf",
    [DK_PRIOR_NORMAL] = "normal_pdf",
    [DK_PRIOR_UNIFORM] = "uniform_pdf",
    [DK_PRIOR_INV_GAMMA1] = "inv_gamma1_pdf",
    [DK_PRIOR_INV_GAMMA2] = "inv_gamma2_pdf",
    [DK_PRIOR_WEIBULL] = "weibull_pdf",
};

static const dk_prior_spec_t no_prior = {DK_PRIOR_NONE, NAN, NAN, NAN, NAN};

const char *dk_prior_shape_name(dk_prior_shape_t shape)
{
    return shape_names[shape];
}

dk_prior_shape_t dk_prior_shape_named(const char *name)
{
    for (size_t shape = DK_PRIOR_BETA; shape < DK_COUNT(shape_names); shape++) {
        if (dk_equal_ignoring_case(name, shape_names[shape])) {
            return (dk_prior_shape_t)shape;
        }
    }
    return dk_equal_ignoring_case(name, "inv_gamma_pdf") ? DK_PRIOR_INV_GAMMA1 : DK_PRIOR_NONE;
}

size_t dk_model_estimated_index(const dsge_model_t *model, dk_parameter_t parameter)
{
    for (size_t i = 0; i < model->estimated_count; i++) {
        if (dk_parameter_equal(model->estimated[i].parameter, parameter)) {
            return i;
        }
    }
    return DK_NONE;
}

static void make_room(dsge_model_t *model)
{
    const size_t count = model->estimated_count;
    if (count < model->estimated_capacity) {
        return;
    }
    const size_t capacity = 2 * count + 8;
    dk_estimated_t *entries = DK_NEW(&model->pool, dk_estimated_t, capacity);
    const char **names = DK_NEW(&model->pool, const char *, capacity);
    if (model->pool.failed) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        entries[i] = model->estimated[i];
        names[i] = entries[i].name;
    }
    model->estimated = entries;
    model->estimated_names = names;
    model->estimated_capacity = capacity;
}

/* Puts a copy of the entry at `index`, which may be one past the end. */
static dsge_status_t put(dsge_model_t *model, size_t index, dk_estimated_t entry, dsge_log_t *log)
{
    dk_pool_t *pool = &model->pool;
    const bool is_new = index == model->estimated_count;
    /* With its pair in place, setting the estimated values never allocates. */
    DK_TRY(dk_model_reserve(model, entry.parameter, log));
    if (is_new) {
        make_room(model);
    }
    entry.name = is_new ? dk_parameter_name(pool, model->definition, entry.parameter)
                        : model->estimated[index].name;
    if (is_new || entry.place != model->estimated[index].place) {
        entry.place = entry.place == NULL ? "" : dk_pool_text(pool, entry.place);
    }
    if (pool->failed) {
        pool->failed = false; /* nothing has changed, and the handle stays usable */
        return DK_FAIL_MEMORY(log);
    }
    model->estimated[index] = entry;
    model->estimated_names[index] = entry.name;
    model->estimated_count += is_new;
    return DSGE_OK;
}

dsge_status_t dk_model_append_estimated(dsge_model_t *model, const dk_estimated_t *entry,
                                        dsge_log_t *log)
{
    return put(model, model->estimated_count, *entry, log);
}

dsge_status_t dk_model_add_estimated(dsge_model_t *model, const dk_estimated_t *entry,
                                     dsge_log_t *log)
{
    const size_t found = dk_model_estimated_index(model, entry->parameter);
    const size_t index = found == DK_NONE ? model->estimated_count : found;
    DK_TRY(put(model, index, *entry, log));
    dk_warn_of_prior(&model->estimated[index], log);
    return DSGE_OK;
}

dsge_status_t dsge_model_estimate_parameter(dsge_model_t *model, const char *name, double initial,
                                            double lower, double upper, dsge_log_t *log)
{
    DK_REQUIRE(log, model);
    DK_REQUIRE(log, name);
    dk_estimated_t entry = {.lower = -INFINITY, .upper = INFINITY, .prior = no_prior};
    DK_TRY(dk_model_find_parameter(model, name, &entry.parameter, log));
    size_t index = dk_model_estimated_index(model, entry.parameter);
    if (index == DK_NONE) {
        index = model->estimated_count;
        entry.initial = dk_model_get(model, entry.parameter);
    } else {
        entry = model->estimated[index];
    }
    entry.initial = isnan(initial) ? entry.initial : initial;
    entry.lower = isnan(lower) ? entry.lower : lower;
    entry.upper = isnan(upper) ? entry.upper : upper;
    if (!(entry.lower < entry.upper)) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "the lower bound of '%s', %g, is not below its upper bound, %g", name,
                       entry.lower, entry.upper);
    }
    if (!isfinite(entry.initial)) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "'%s' needs a finite initial value", name);
    }
    DK_TRY(put(model, index, entry, log));
    if (isnan(dk_model_get(model, entry.parameter))) {
        return dk_model_set(model, entry.parameter, entry.initial, log);
    }
    return DSGE_OK;
}

dsge_status_t dsge_model_fix_parameter(dsge_model_t *model, const char *name, double value,
                                       dsge_log_t *log)
{
    DK_REQUIRE(log, model);
    DK_REQUIRE(log, name);
    dk_parameter_t parameter;
    DK_TRY(dk_model_find_parameter(model, name, &parameter, log));
    DK_TRY(dsge_model_set_parameter(model, name, value, log));
    const size_t index = dk_model_estimated_index(model, parameter);
    if (index != DK_NONE) {
        model->estimated_count--;
        for (size_t i = index; i < model->estimated_count; i++) {
            model->estimated[i] = model->estimated[i + 1];
            model->estimated_names[i] = model->estimated[i].name;
        }
    }
    return DSGE_OK;
}

dsge_status_t dsge_model_set_prior(dsge_model_t *model, const char *name, const char *shape,
                                   double mean, double sd, double p3, double p4, dsge_log_t *log)
{
    DK_REQUIRE(log, model);
    DK_REQUIRE(log, name);
    dk_parameter_t parameter;
    DK_TRY(dk_model_find_parameter(model, name, &parameter, log));
    const size_t index = dk_model_estimated_index(model, parameter);
    if (index == DK_NONE) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "'%s' takes no prior, since it is not among the estimated parameters", name);
    }
    dk_estimated_t entry = model->estimated[index];
    entry.place = "";
    entry.prior = no_prior;
    if (shape != NULL) {
        entry.prior = (dk_prior_spec_t){dk_prior_shape_named(shape), mean, sd, p3, p4};
        if (entry.prior.shape == DK_PRIOR_NONE) {
            dk_log_error(log, "unknown prior '%s' for '%s'", shape, name);
            dk_log_suggest(log, shape, shape_names + 1, DK_COUNT(shape_names) - 1);
            return DSGE_ERROR_ARGUMENT;
        }
        dk_distribution_t distribution;
        DK_TRY(dk_distribution_of(&distribution, &entry, log));
    }
    model->estimated[index] = entry;
    dk_warn_of_prior(&entry, log);
    return DSGE_OK;
}
