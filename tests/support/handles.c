#include "support/handles.h"

#include <string.h>

dsge_model_t *model_from(const char *text_or_name)
{
    dsge_model_t *model = NULL;
    if (strchr(text_or_name, ';') == NULL) {
        assert_ok(dsge_model_load(&model, text_or_name, NULL, test_log));
    } else {
        assert_ok(dsge_model_parse(&model, text_or_name, strlen(text_or_name), "test.mod", NULL,
                                   test_log));
    }
    return model;
}

dsge_data_t *data_from(const char *text_or_path)
{
    dsge_data_t *data = NULL;
    if (strchr(text_or_path, '\n') == NULL) {
        assert_ok(dsge_data_read(&data, text_or_path, NULL, test_log));
    } else {
        assert_ok(
            dsge_data_parse(&data, text_or_path, strlen(text_or_path), "test.csv", NULL, test_log));
    }
    return data;
}

dsge_solution_t *solution_of(const dsge_model_t *model)
{
    dsge_solution_t *solution = NULL;
    assert_ok(dsge_solution_create(&solution, model, NULL, test_log));
    assert_ok(dsge_solve(solution, model, test_log));
    return solution;
}

dsge_filter_t *filter_of(const dsge_model_t *model, const dsge_data_t *data, const char *settings)
{
    dsge_filter_t *filter = NULL;
    dsge_options_t *options = options_from(settings);
    assert_ok(dsge_filter_create(&filter, model, data, options, test_log));
    dsge_options_free(options);
    return filter;
}
