#include "language/files.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

dsge_status_t status_with(const char *text, const char *settings)
{
    dsge_options_t *options = options_from(settings);
    dsge_model_t *model = NULL;
    dsge_log_clear(test_log);
    const dsge_status_t status =
        dsge_model_parse(&model, text, strlen(text), "test.mod", options, test_log);
    assert_true((status == DSGE_OK) == (model != NULL));
    dsge_model_free(model);
    dsge_options_free(options);
    return status;
}

dsge_status_t status_of(const char *text)
{
    return status_with(text, "");
}

double parameter_in(const char *text, const char *name)
{
    dsge_log_clear(test_log);
    dsge_model_t *model = model_from(text);
    const double value = parameter_of(model, name);
    dsge_model_free(model);
    return value;
}

double steady_state_of(const char *text, const char *variable)
{
    dsge_log_clear(test_log);
    dsge_model_t *model = model_from(text);
    dsge_result_t *result = NULL;
    char path[64];
    assert_ok(dsge_steady_state(&result, model, NULL, test_log));
    (void)snprintf(path, sizeof path, "steady_state/%s", variable);
    const double value = value_at(result, path);
    dsge_result_free(result);
    dsge_model_free(model);
    return value;
}

void response_of(const char *text, const char *variable, double response[RESPONSE_PERIODS])
{
    dsge_log_clear(test_log);
    dsge_model_t *model = model_from(text);
    assert_ok(dsge_model_set_parameter(model, "stderr(e)", 1, test_log));
    dsge_solution_t *solution = solution_of(model);
    dsge_options_t *options = options_from("periods=4");
    dsge_result_t *result = NULL;
    char path[64];
    assert_ok(dsge_irf(&result, solution, options, test_log));
    (void)snprintf(path, sizeof path, "irf/e/%s", variable);
    assert_ok(dsge_result_get(result, path, response, RESPONSE_PERIODS, test_log));
    dsge_result_free(result);
    dsge_options_free(options);
    dsge_solution_free(solution);
    dsge_model_free(model);
}

int enter_scratch_folder(void **state)
{
    *state = strdup("/tmp/dsgekit-test-XXXXXX");
    return *state == NULL || mkdtemp(*state) == NULL || chdir(*state) != 0;
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *position)
{
    (void)facts;
    (void)kind;
    (void)position;
    return remove(path);
}

int leave_scratch_folder(void **state)
{
    const int failed = chdir("/") != 0 || nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS) != 0;
    free(*state);
    return failed;
}

void write_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_true(fputs(text, file) >= 0);
    assert_int_equal(fclose(file), 0);
}
