/* The filter handle. */
#include "filter/filter.h"

#include "base/options.h"
#include "filter/general/online.h"
#include "filter/likelihood.h"
#include "linalg/dense.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Relative to the two variances; it admits a covariance matrix that was printed and read back. */
#define SYMMETRY_TOLERANCE 1e-8

static dsge_filter_t *new_handle(void)
{
    dk_pool_t pool = {0};
    dsge_filter_t *filter = DK_NEW(&pool, dsge_filter_t, 1);
    if (filter != NULL) {
        filter->pool = pool;
    }
    return filter;
}

static dsge_status_t hand_out(dsge_filter_t **out, dsge_filter_t *filter, dsge_status_t status)
{
    if (status == DSGE_OK) {
        *out = filter;
    } else {
        dsge_filter_free(filter);
    }
    return status;
}

static dsge_status_t adopt_model(dsge_filter_t *filter, const dsge_model_t *model, dsge_log_t *log)
{
    filter->series = model->observable_count;
    DK_TRY(dsge_model_clone(&filter->model, model, log));
    DK_TRY(dk_assembler_create(&filter->assembler, filter->model, NULL, log));
    filter->structure = dk_assembler_structure(filter->assembler);
    return DSGE_OK;
}

static dsge_status_t read_start(dsge_filter_t *filter, const dsge_options_t *options,
                                dsge_log_t *log)
{
    size_t mean_length = 0;
    size_t covariance_length = 0;
    const double *mean = dk_option_numbers(options, "start_mean", &mean_length);
    const double *covariance = dk_option_numbers(options, "start_covariance", &covariance_length);
    const size_t n = filter->structure->state_count;
    filter->start = (dk_start_t)dk_option_size(options, "lik_init", DK_START_STATIONARY);
    if (mean == NULL && covariance == NULL) {
        return DSGE_OK;
    }
    if (mean_length != n || covariance_length != n * n) {
        return DK_FAIL(log, DSGE_ERROR_OPTION,
                       "start_mean and start_covariance have %zu and %zu numbers, but the model's "
                       "%zu states need %zu and %zu",
                       mean_length, covariance_length, n, n, n * n);
    }
    return dsge_filter_set_start(filter, mean, mean_length, covariance, covariance_length, log);
}

static dsge_status_t set_up(dsge_filter_t *filter, const dsge_model_t *model,
                            const dsge_data_t *data, const dsge_options_t *options, dsge_log_t *log)
{
    if (model->observable_count == 0 && data != NULL) {
        return DK_FAIL(log, DSGE_ERROR_MODEL,
                       "%s: the model has no observables; name them in varobs",
                       model->definition->source);
    }
    filter->loglinear = dk_option_flag(options, "loglinear", false);
    filter->logdata = dk_option_flag(options, "logdata", false);
    DK_TRY(adopt_model(filter, model, log));
    DK_TRY(dk_filter_read_sample(filter, data, options, log));
    DK_TRY(dk_filter_read_scales(filter, options, log));
    DK_TRY(read_start(filter, options, log));
    return dk_likelihood_create(&filter->likelihood, filter, log);
}

dsge_status_t dsge_filter_create(dsge_filter_t **out, const dsge_model_t *model,
                                 const dsge_data_t *data, const dsge_options_t *options,
                                 dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    dsge_options_t *settings = NULL;
    DK_TRY(dk_options_overlay(&settings, dsge_model_file_options(model), options, log));
    dsge_filter_t *filter = new_handle();
    const dsge_status_t status =
        filter == NULL ? DK_FAIL_MEMORY(log) : set_up(filter, model, data, settings, log);
    dsge_options_free(settings);
    return hand_out(out, filter, status);
}

static double *copy_fixed(dk_pool_t *pool, const double *values, size_t count)
{
    return values == NULL ? NULL : dk_pool_copy(pool, values, count, sizeof *values);
}

static bool copy_growing(double **copy, size_t *capacity, const double *values, size_t count)
{
    if (!dk_grow(copy, capacity, count + 1, sizeof *values)) {
        return false;
    }
    if (count > 0) {
        memcpy(*copy, values, count * sizeof *values);
    }
    return true;
}

static dsge_status_t copy_into(dsge_filter_t *copy, const dsge_filter_t *filter, dsge_log_t *log)
{
    const size_t n = filter->structure->state_count;
    copy->periods = filter->periods;
    copy->presample = filter->presample;
    copy->first_date = filter->first_date;
    copy->first_obs = filter->first_obs;
    copy->logdata = filter->logdata;
    copy->loglinear = filter->loglinear;
    copy->start = filter->start;
    copy->removed_means = copy_fixed(&copy->pool, filter->removed_means, filter->series);
    copy->mean_periods = copy_fixed(&copy->pool, filter->mean_periods, filter->series);
    copy->start_mean = copy_fixed(&copy->pool, filter->start_mean, n);
    copy->start_covariance = copy_fixed(&copy->pool, filter->start_covariance, n * n);
    if (copy->pool.failed ||
        !copy_growing(&copy->observations, &copy->observation_capacity, filter->observations,
                      filter->series * filter->periods)) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(dk_filter_copy_scales(copy, filter, filter->scaled_periods, log));
    DK_TRY(adopt_model(copy, filter->model, log));
    DK_TRY(dk_online_clone(&copy->online, filter->online, log));
    return dk_likelihood_create(&copy->likelihood, copy, log);
}

dsge_status_t dsge_filter_clone(dsge_filter_t **out, const dsge_filter_t *filter, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, filter);
    dsge_filter_t *copy = new_handle();
    return hand_out(out, copy, copy == NULL ? DK_FAIL_MEMORY(log) : copy_into(copy, filter, log));
}

void dsge_filter_free(dsge_filter_t *filter)
{
    if (filter == NULL) {
        return;
    }
    dk_online_free(filter->online);
    dk_likelihood_free(filter->likelihood);
    dk_assembler_free(filter->assembler);
    dsge_model_free(filter->model);
    free(filter->observations);
    free(filter->shock_scales);
    dk_pool_free(&filter->pool);
}

size_t dsge_filter_periods(const dsge_filter_t *filter)
{
    return filter == NULL ? 0 : filter->periods;
}

static dsge_status_t check_start(const dk_structure_t *structure, const double *mean,
                                 const double *covariance, double *work, dsge_log_t *log)
{
    const size_t n = structure->state_count;
    for (size_t j = 0; j < n; j++) {
        const char *name = structure->variable_names[structure->states[j]];
        if (!isfinite(mean[j]) || !dk_all_finite(covariance + j * n, n)) {
            return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "the start of %s holds NaN or infinity", name);
        }
        for (size_t i = 0; i < j; i++) {
            const double unit =
                sqrt(fabs(covariance[i + i * n])) * sqrt(fabs(covariance[j + j * n]));
            if (fabs(covariance[i + j * n] - covariance[j + i * n]) > SYMMETRY_TOLERANCE * unit) {
                return DK_FAIL(log, DSGE_INVALID_COVARIANCE,
                               "the starting covariance is not symmetric in %s and %s",
                               structure->variable_names[structure->states[i]], name);
            }
        }
        memcpy(work + j * n, covariance + j * n, n * sizeof *work);
    }
    if (!dk_cholesky_semidefinite(n, work, n)) {
        return DK_FAIL(log, DSGE_INVALID_COVARIANCE,
                       "the starting covariance is not positive semidefinite");
    }
    return DSGE_OK;
}

dsge_status_t dsge_filter_set_start(dsge_filter_t *filter, const double *mean, size_t mean_length,
                                    const double *covariance, size_t covariance_length,
                                    dsge_log_t *log)
{
    DK_REQUIRE(log, filter);
    const size_t n = filter->structure->state_count;
    DK_REQUIRE_BUFFER(log, mean, mean_length, n);
    DK_REQUIRE_BUFFER(log, covariance, covariance_length, n * n);
    dk_pool_t scratch = {0};
    double *work = dk_pool_matrix(&scratch, n, n);
    const dsge_status_t status = work == NULL
                                     ? DK_FAIL_MEMORY(log)
                                     : check_start(filter->structure, mean, covariance, work, log);
    dk_pool_free(&scratch);
    DK_TRY(status);
    if (filter->start_mean == NULL) {
        filter->start_mean = dk_pool_matrix(&filter->pool, n, n + 1);
        if (filter->start_mean == NULL) {
            return DK_FAIL_MEMORY(log);
        }
        filter->start_covariance = filter->start_mean + n;
    }
    if (n > 0) {
        memcpy(filter->start_mean, mean, n * sizeof *mean);
        memcpy(filter->start_covariance, covariance, n * n * sizeof *covariance);
        dk_symmetrize(n, filter->start_covariance);
    }
    filter->start = DK_START_GIVEN;
    dk_online_free(filter->online);
    filter->online = NULL;
    return DSGE_OK;
}

dsge_status_t dk_filter_require(const dsge_filter_t *filter, const dsge_solution_t *solution,
                                dsge_log_t *log)
{
    DK_REQUIRE(log, filter);
    DK_REQUIRE(log, solution);
    const dsge_model_t *solved = solution->model;
    if (solved->definition != filter->model->definition) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "the filter and the solution must be made from one model, or its clones");
    }
    if (solved->observable_count != filter->series ||
        solution->structure->observables != filter->series ||
        (filter->series > 0 && memcmp(solved->observables, filter->model->observables,
                                      filter->series * sizeof(size_t)) != 0)) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "the filter and the solution have different observables; set them before "
                       "making either");
    }
    if (solution->structure->loglinear != filter->loglinear) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "loglinear is set for the %s alone; give both the same options",
                       filter->loglinear ? "filter" : "solution");
    }
    return dk_solution_require(solution, log);
}

dsge_status_t dk_filter_solve_options(dsge_options_t **out, const dsge_filter_t *filter,
                                      const dsge_options_t *options, dsge_log_t *log)
{
    DK_TRY(dk_options_overlay(out, dsge_model_file_options(filter->model), options, log));
    const dsge_status_t status = dsge_options_set_number(*out, "loglinear", filter->loglinear, log);
    if (status != DSGE_OK) {
        dsge_options_free(*out);
        *out = NULL;
    }
    return status;
}
