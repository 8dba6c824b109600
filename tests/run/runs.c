#include "run/runs.h"

const double series[SAMPLE] = {2.1, 2.15, 1.95, 1.9, 2.0, 2.12, 2.2, 2.05};

dsge_status_t try_run(dsge_result_t **out, const char *text, const char *settings)
{
    write_file("test.mod", text);
    write_file("y.csv", "y\n2.1\n2.15\n1.95\n1.9\n2.0\n2.12\n2.2\n2.05\n");
    dsge_options_t *options = options_from(settings);
    dsge_log_clear(test_log);
    const dsge_status_t status = dsge_run(out, "test.mod", options, test_log);
    dsge_options_free(options);
    return status;
}

dsge_result_t *run_of(const char *text, const char *settings)
{
    dsge_result_t *result = NULL;
    assert_ok(try_run(&result, text, settings));
    return result;
}

dsge_status_t outcome_of(const char *text)
{
    dsge_result_t *result = NULL;
    const dsge_status_t status = try_run(&result, text, "");
    dsge_result_free(result);
    return status;
}
