#include "smooth/cases.h"

#include "base/text.h"
#include "support/allocations.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    TEXT = 96,
    MOST_ROWS = 32
};

void problem_set(const problem_t *problem, const char *parameters)
{
    set_parameters(problem->model, parameters);
    assert_ok(dsge_solve(problem->solution, problem->model, test_log));
}

problem_t problem_of(const char *model, const char *data, const char *parameters,
                     const char *settings)
{
    problem_t problem = {.model = model_from(model)};
    dsge_data_t *table = data == NULL ? NULL : data_from(data);
    dsge_options_t *options = options_from(settings);
    assert_ok(dsge_solution_create(&problem.solution, problem.model, options, test_log));
    problem_set(&problem, parameters);
    problem.filter = filter_of(problem.model, table, settings);
    dsge_options_free(options);
    dsge_data_free(table);
    return problem;
}

void problem_free(problem_t *problem)
{
    dsge_filter_free(problem->filter);
    dsge_solution_free(problem->solution);
    dsge_model_free(problem->model);
}

double problem_loglik(const problem_t *problem)
{
    return loglik_under(problem->filter, problem->solution);
}

static dsge_status_t call(dsge_result_t **out, analysis_fn analysis, const problem_t *problem,
                          const char *settings)
{
    dsge_options_t *options = options_from(settings);
    const dsge_status_t status =
        analysis(out, problem->filter, problem->solution, options, test_log);
    dsge_options_free(options);
    return status;
}

dsge_result_t *analyse(analysis_fn analysis, const problem_t *problem, const char *settings)
{
    dsge_result_t *result = NULL;
    assert_ok(call(&result, analysis, problem, settings));
    return result;
}

dsge_status_t attempt(analysis_fn analysis, const problem_t *problem, const char *settings)
{
    dsge_result_t *result = NULL;
    const dsge_status_t status = call(&result, analysis, problem, settings);
    assert_true((status == DSGE_OK) == (result != NULL));
    dsge_result_free(result);
    return status;
}

static int cancel(void *user, const char *stage, double done, double total)
{
    (void)user;
    (void)stage;
    return done <= total;
}

typedef struct job {
    analysis_fn analysis;
    const problem_t *problem;
} job_t;

static dsge_status_t run_job(void *context)
{
    const job_t *job = context;
    dsge_result_t *result = NULL;
    const dsge_status_t status =
        job->analysis(&result, job->problem->filter, job->problem->solution, NULL, test_log);
    dsge_result_free(result);
    return status;
}

void assert_refuses_bad_calls(analysis_fn analysis)
{
    problem_t problem = problem_of(POLICY, "rho_target=1", "lik_init=3; nobs=3");
    problem_t other = problem_of(TREND_CYCLE, STATIONARY, "");
    dsge_result_t *result = NULL;
    assert_fails(analysis(NULL, problem.filter, problem.solution, NULL, test_log),
                 DSGE_ERROR_ARGUMENT, "null");
    assert_fails(analysis(&result, NULL, problem.solution, NULL, test_log), DSGE_ERROR_ARGUMENT,
                 "null");
    assert_fails(analysis(&result, problem.filter, NULL, NULL, test_log), DSGE_ERROR_ARGUMENT,
                 "null");
    assert_fails(analysis(&result, problem.filter, other.solution, NULL, test_log),
                 DSGE_ERROR_ARGUMENT, "one model");
    assert_fails(attempt(analysis, &problem, "variables=targit"), DSGE_ERROR_OPTION,
                 "did you mean 'target'");
    dsge_options_t *options = options_from("");
    assert_ok(dsge_options_set_progress(options, cancel, NULL, test_log));
    assert_fails(analysis(&result, problem.filter, problem.solution, options, test_log),
                 DSGE_CANCELLED, "");
    assert_null(result);
    dsge_options_free(options);
    assert_true(fail_each_allocation(run_job, &(job_t){analysis, &problem}) > 0);
    problem_free(&problem);
    problem_free(&other);
}

const double *entry(const dsge_result_t *result, const char *name)
{
    if (dsge_result_kind(result, name) != DSGE_ENTRY_ARRAY) {
        fail_msg("the result has no array '%s'", name);
    }
    return dsge_result_values(result, name);
}

const double *series(const dsge_result_t *result, const char *name, const char *label)
{
    for (size_t j = 0; j < dsge_result_axis_length(result, name, 1); j++) {
        if (strcmp(dsge_result_label(result, name, 1, j), label) == 0) {
            return entry(result, name) + j * dsge_result_axis_length(result, name, 0);
        }
    }
    fail_msg("the result has no series '%s' in '%s'", label, name);
    return NULL;
}

static size_t compare_column(const dsge_result_t *result, const dsge_data_t *table,
                             const char *column, double tolerance)
{
    char path[TEXT];
    char name[TEXT];
    double wanted[MOST_ROWS];
    double got[MOST_ROWS];
    dk_format(name, sizeof name, "%.*s", (int)strcspn(column, "."), column);
    if (dsge_result_kind(result, name) == DSGE_ENTRY_NONE) {
        return 0;
    }
    dk_format(path, sizeof path, "%s", column);
    for (char *dot = strchr(path, '.'); dot != NULL; dot = strchr(dot, '.')) {
        *dot = '/';
    }
    const size_t rows = dsge_result_rank(result, name) == 0 ? 1 : dsge_data_rows(table);
    assert_true(dsge_data_rows(table) <= MOST_ROWS);
    assert_ok(dsge_data_get(table, column, wanted, dsge_data_rows(table), test_log));
    assert_ok(dsge_result_get(result, path, got, rows, test_log));
    size_t compared = 0;
    for (size_t t = 0; t < rows; t++) {
        const double value = strstr(name, "std") != NULL ? got[t] * got[t] : got[t];
        if (!isnan(wanted[t]) && !(fabs(value - wanted[t]) <= tolerance)) {
            fail_msg("%s, row %zu: %.12g, not %.12g", column, t + 1, value, wanted[t]);
        }
        compared += !isnan(wanted[t]);
    }
    return compared;
}

size_t assert_matches_fixture(const dsge_result_t *result, const char *path, double tolerance)
{
    dsge_data_t *table = data_from(path);
    size_t compared = 0;
    for (size_t j = 0; j < dsge_data_columns(table); j++) {
        compared += compare_column(result, table, dsge_data_name(table, j), tolerance);
    }
    dsge_data_free(table);
    return compared;
}
