#include "papers/printed.h"

#include "base/text.h"
#include "linalg/dense.h"
#include <string.h>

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

void set_rows(dsge_matrices_t *form, const char *name, const double *values, size_t rows,
              size_t columns)
{
    dk_pool_t pool = {0};
    double *by_column = dk_pool_matrix(&pool, rows, columns);
    dk_transpose(columns, rows, values, columns, by_column, rows);
    assert_ok(dsge_matrices_set(form, name, by_column, rows * columns, test_log));
    dk_pool_free(&pool);
}

dsge_model_t *end_form(dsge_matrices_t *form)
{
    dsge_model_t *model = NULL;
    assert_ok(dsge_model_from_matrices(&model, form, test_log));
    dsge_matrices_free(form);
    return model;
}
