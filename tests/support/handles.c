#include "support/handles.h"

#include "base/text.h"
#include <math.h>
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

dsge_matrices_t *begin_form(dsge_form_t form, const char *lists)
{
    dsge_matrices_t *matrices = NULL;
    assert_ok(dsge_matrices_create(&matrices, form, test_log));
    dk_pool_t pool = {0};
    for (const char *at = lists; *at != '\0'; at += strspn(at, "; ")) {
        const char *list = dk_pool_text_n(&pool, at, strcspn(at, ":"));
        at += strlen(list) + 1;
        const char *text = dk_pool_text_n(&pool, at, strcspn(at, ";"));
        at += strlen(text);
        size_t count = 0;
        const char **names = dk_split_list(&pool, text, &count);
        assert_ok(dsge_matrices_set_names(matrices, list, names, count, test_log));
    }
    dk_pool_free(&pool);
    return matrices;
}

dsge_model_t *end_form(dsge_matrices_t *form)
{
    dsge_model_t *model = NULL;
    assert_ok(dsge_model_from_matrices(&model, form, test_log));
    dsge_matrices_free(form);
    return model;
}

double parameter_of(const dsge_model_t *model, const char *name)
{
    double value = NAN;
    assert_ok(dsge_model_get_parameter(model, name, &value, test_log));
    return value;
}

void set_parameters(dsge_model_t *model, const char *settings)
{
    dk_pool_t pool = {0};
    for (const char *at = settings + strspn(settings, "; "); *at != '\0'; at += strspn(at, "; ")) {
        const char *name = dk_pool_text_n(&pool, at, strcspn(at, "="));
        at += strlen(name);
        assert_int_equal(*at++, '=');
        const size_t length = strcspn(at, "; ");
        double value = NAN;
        assert_true(dk_parse_number(at, length, &value));
        assert_ok(dsge_model_set_parameter(model, name, value, test_log));
        at += length;
    }
    dk_pool_free(&pool);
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

double loglik_under(dsge_filter_t *filter, const dsge_solution_t *solution)
{
    double loglik = NAN;
    assert_ok(dsge_filter_loglik(filter, solution, &loglik, test_log));
    return loglik;
}
