/* Starting an estimation from a saved mode. */
#include "run/state.h"

#include "base/result_entry.h"
#include "base/statistics.h"
#include "data/data.h"
#include "linalg/dense.h"
#include <math.h>

/* Dynare's vector has the shocks' standard deviations, the measurement errors', the correlations of
 * each, and then the parameters. */
static size_t place_in_dynare(const dsge_model_t *model, size_t index)
{
    static const int ranks[] = {[DK_SHOCK_STDERR] = 0,
                                [DK_NOISE_STDERR] = 1,
                                [DK_SHOCK_CORR] = 2,
                                [DK_NOISE_CORR] = 3,
                                [DK_STRUCTURAL] = 4};
    const int own = ranks[model->estimated[index].parameter.kind];
    size_t place = 0;
    for (size_t i = 0; i < model->estimated_count; i++) {
        const int other = ranks[model->estimated[i].parameter.kind];
        place += other < own || (other == own && i < index);
    }
    return place;
}

/* Dynare writes "e" for stderr(e), and "corr e, u" for corr(e,u). */
static bool is_name_of(const dsge_model_t *model, const char *name, dk_parameter_t wanted)
{
    char spellings[3][256];
    const bool is_pair = strncmp(name, "corr ", strlen("corr ")) == 0;
    dk_format(spellings[0], sizeof spellings[0], "%s", name);
    dk_format(spellings[1], sizeof spellings[1], "stderr(%s)", name);
    dk_format(spellings[2], sizeof spellings[2], "corr(%s)", is_pair ? name + strlen("corr ") : "");
    for (size_t i = 0; i < DK_COUNT(spellings); i++) {
        dk_parameter_t found;
        if (dk_model_find_parameter(model, spellings[i], &found, NULL) == DSGE_OK) {
            return dk_parameter_equal(found, wanted);
        }
    }
    return false;
}

static size_t find_column(const dsge_model_t *model, const dsge_data_t *table, size_t index)
{
    if (strcmp(dsge_data_name(table, 0), "1") == 0) {
        return place_in_dynare(model, index);
    }
    for (size_t j = 0; j < dsge_data_columns(table); j++) {
        if (is_name_of(model, dsge_data_name(table, j), model->estimated[index].parameter)) {
            return j;
        }
    }
    return DK_NONE;
}

static dsge_status_t check_shape(dk_runner_t *run, const dsge_data_t *table)
{
    const size_t width = dsge_data_columns(table);
    const size_t count = run->step.model->estimated_count;
    if (width == 0 || (dsge_data_rows(table) != 1 && dsge_data_rows(table) != width + 1)) {
        return DK_FAIL(run->log, DSGE_ERROR_DATA,
                       "mode_file: expected one row of values, with or without the Hessian under "
                       "it, but there are %zu rows of %zu",
                       dsge_data_rows(table), width);
    }
    if (strcmp(dsge_data_name(table, 0), "1") == 0 && width != count) {
        return DK_FAIL(run->log, DSGE_ERROR_DATA,
                       "mode_file has %zu values and no names, but %zu parameters are estimated",
                       width, count);
    }
    return DSGE_OK;
}

static dsge_status_t start_from(dk_runner_t *run, const dsge_data_t *table, double **hessian)
{
    dsge_model_t *model = run->step.model;
    const size_t n = model->estimated_count;
    DK_TRY(check_shape(run, table));
    size_t *columns = DK_NEW(&run->step.pool, size_t, n);
    double *matrix = dk_pool_matrix(&run->step.pool, n, n);
    if (run->step.pool.failed) {
        return DK_FAIL_MEMORY(run->log);
    }
    bool has_hessian = dsge_data_rows(table) == n + 1 && dsge_data_columns(table) == n;
    for (size_t i = 0; i < n; i++) {
        columns[i] = find_column(model, table, i);
        if (columns[i] == DK_NONE) {
            has_hessian = false;
            dk_warn(run->log, "%s: mode_file has no '%s', which starts from its initial value",
                    run->step.command->place, model->estimated_names[i]);
        }
    }
    for (size_t j = 0; j < n; j++) {
        const double *column = NULL;
        if (columns[j] == DK_NONE) {
            continue;
        }
        DK_TRY(dk_data_column(table, dsge_data_name(table, columns[j]), &column, run->log));
        if (isnan(column[0])) {
            return DK_FAIL(run->log, DSGE_ERROR_DATA, "mode_file has no value for '%s'",
                           model->estimated_names[j]);
        }
        model->estimated[j].initial = column[0];
        for (size_t i = 0; has_hessian && i < n; i++) {
            matrix[i + j * n] = column[1 + columns[i]];
        }
    }
    *hessian = has_hessian ? matrix : NULL;
    return DSGE_OK;
}

/* A second `estimation` often names the file that Dynare's first would have written. */
static dsge_status_t start_from_earlier_mode(dk_runner_t *run, const char *set)
{
    dsge_model_t *model = run->step.model;
    dk_warn(run->log, "%s: there is no such mode_file, so the mode found before it stands in",
            run->step.command->place);
    for (size_t i = 0; i < model->estimated_count; i++) {
        char path[256];
        double value = 0;
        dk_format(path, sizeof path, "%s/%s", set, model->estimated_names[i]);
        if (dsge_result_get(run->estimates, path, &value, 1, NULL) == DSGE_OK) {
            model->estimated[i].initial = value;
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_run_start_from_mode_file(dk_runner_t *run, double **hessian)
{
    const dsge_data_t *table = NULL;
    const dsge_status_t status = dk_run_table(run, "mode_file", &table);
    *hessian = NULL;
    if (status == DSGE_ERROR_FILE && dsge_result_count(run->estimates) > 0) {
        return start_from_earlier_mode(run, dsge_result_name(run->estimates, 0));
    }
    return status != DSGE_OK || table == NULL ? status : start_from(run, table, hessian);
}

static double *entry_of(dsge_result_t *result, const char *name)
{
    const dk_result_entry_t *entry = dk_result_entry(result, name);
    return entry == NULL ? NULL : entry->values;
}

dsge_status_t dk_run_adopt_hessian(dk_runner_t *run, dsge_result_t *mode, const double *hessian)
{
    const size_t n = run->step.model->estimated_count;
    double *factor = dk_pool_copy(&run->step.pool, hessian, n * n, sizeof *hessian);
    if (factor == NULL) {
        return DK_FAIL_MEMORY(run->log);
    }
    if (!dk_all_finite(factor, n * n) || !dk_cholesky(n, factor, n)) {
        dk_warn(run->log,
                "%s: the Hessian in mode_file is not positive definite, so it is computed afresh",
                run->step.command->place);
        return DSGE_OK;
    }
    if (!dk_all_finite(entry_of(mode, "std_errors"), n)) {
        dk_warn(run->log,
                "%s: standard errors are given all the same, from the Hessian in mode_file as in "
                "Dynare",
                run->step.command->place);
    }
    double *covariance = entry_of(mode, "covariance");
    double log_volume = 0.5 * (double)n * DK_LOG_TWO_PI;
    memset(covariance, 0, n * n * sizeof *covariance);
    for (size_t i = 0; i < n; i++) {
        covariance[i + i * n] = 1;
        log_volume -= log(factor[i + i * n]);
    }
    dk_cholesky_solve(n, n, factor, n, covariance, n);
    for (size_t i = 0; i < n * n; i++) {
        entry_of(mode, "hessian")[i] = -hessian[i];
    }
    for (size_t i = 0; i < n; i++) {
        entry_of(mode, "std_errors")[i] = sqrt(covariance[i + i * n]);
    }
    if (entry_of(mode, "log_marginal_density") != NULL) {
        *entry_of(mode, "log_marginal_density") = *entry_of(mode, "logposterior") + log_volume;
    }
    return dsge_result_add_text(mode, "hessian_from", "mode_file", run->log);
}
