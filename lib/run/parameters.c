/* Values that take the place of the file's: the host's, and those of `parameter_set`. */
#include "run/state.h"

#include "model/distribution.h"
#include <math.h>

const char *dk_run_latest_set(const dk_runner_t *run)
{
    static const char *const sets[] = {"posterior_mean", "posterior_mode", "mle_mode"};
    for (size_t i = 0; i < DK_COUNT(sets); i++) {
        if (dsge_result_values(run->estimates, sets[i]) != NULL) {
            return sets[i];
        }
    }
    return "calibration";
}

static bool has_estimate(const dk_runner_t *run, const char *name)
{
    const char *set = dk_run_latest_set(run);
    for (size_t i = 0; i < dsge_result_size(run->estimates, set); i++) {
        if (strcmp(dsge_result_label(run->estimates, set, 0, i), name) == 0) {
            return true;
        }
    }
    return false;
}

static dsge_status_t apply_value(dk_runner_t *run, const char *name, double value,
                                 bool *moved_start)
{
    dsge_model_t *model = run->step.model;
    dk_parameter_t parameter;
    DK_TRY(dk_model_find_parameter(model, name, &parameter, run->log));
    const size_t index = dk_model_estimated_index(model, parameter);
    if (index != DK_NONE && dk_run_is(run, "estimation")) {
        *moved_start = true;
        DK_TRY(dsge_model_estimate_parameter(model, name, value, NAN, NAN, run->log));
    } else if (index != DK_NONE && has_estimate(run, model->estimated_names[index])) {
        return DSGE_OK;
    }
    return dsge_model_set_parameter(model, name, value, run->log);
}

dsge_status_t dk_run_apply_params(dk_runner_t *run, bool *moved_start)
{
    for (size_t i = 0; i < run->table_count; i++) {
        const dsge_data_t *table = run->tables[i];
        if (strcmp(run->table_names[i], "params") != 0) {
            continue;
        }
        if (dsge_data_rows(table) != 1) {
            return DK_FAIL(run->log, DSGE_ERROR_DATA,
                           "the table of parameters has %zu points, but a run takes one",
                           dsge_data_rows(table));
        }
        for (size_t j = 0; j < dsge_data_columns(table); j++) {
            double value = 0;
            DK_TRY(dsge_data_get(table, dsge_data_name(table, j), &value, 1, run->log));
            DK_TRY(apply_value(run, dsge_data_name(table, j), value, moved_start));
        }
    }
    return DSGE_OK;
}

static dsge_status_t apply_prior_means(dk_runner_t *run)
{
    dsge_model_t *model = run->step.model;
    for (size_t i = 0; i < model->estimated_count; i++) {
        const dk_estimated_t *entry = &model->estimated[i];
        dk_distribution_t prior;
        if (entry->prior.shape == DK_PRIOR_NONE) {
            return DK_FAIL(run->log, DSGE_ERROR_MODEL,
                           "parameter_set=prior_mean, but '%s' has no prior", entry->name);
        }
        DK_TRY(dk_distribution_of(&prior, entry, run->log));
        DK_TRY(dk_model_set(model, entry->parameter, prior.mean, run->log));
    }
    return DSGE_OK;
}

dsge_status_t dk_run_apply_parameter_set(dk_runner_t *run, const char *name)
{
    if (strcmp(name, "calibration") == 0) {
        return DSGE_OK;
    }
    if (strcmp(name, "prior_mean") == 0) {
        return apply_prior_means(run);
    }
    if (!dk_run_is_listed("posterior_mean posterior_median posterior_mode mle_mode", name)) {
        return DK_FAIL(run->log, DSGE_ERROR_UNSUPPORTED, "parameter_set=%s is not supported", name);
    }
    const double *values = dsge_result_values(run->estimates, name);
    if (values == NULL) {
        return DK_FAIL(run->log, DSGE_ERROR_MODEL,
                       "parameter_set=%s, but no estimation before it gave that", name);
    }
    for (size_t i = 0; i < dsge_result_size(run->estimates, name); i++) {
        dk_parameter_t parameter;
        DK_TRY(dk_model_find_parameter(
            run->step.model, dsge_result_label(run->estimates, name, 0, i), &parameter, run->log));
        DK_TRY(dk_model_set(run->step.model, parameter, values[i], run->log));
    }
    return DSGE_OK;
}
