#include "papers/printed.h"

#include "base/memory.h"
#include "linalg/dense.h"

void set_rows(dsge_matrices_t *form, const char *name, const double *values, size_t rows,
              size_t columns)
{
    dk_pool_t pool = {0};
    double *by_column = dk_pool_matrix(&pool, rows, columns);
    dk_transpose(columns, rows, values, columns, by_column, rows);
    assert_ok(dsge_matrices_set(form, name, by_column, rows * columns, test_log));
    dk_pool_free(&pool);
}
