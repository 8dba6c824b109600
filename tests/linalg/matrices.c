#include "linalg/matrices.h"

double *normal_matrix(dk_pool_t *pool, dk_random_t *random, size_t rows, size_t columns)
{
    double *a = dk_pool_matrix(pool, rows, columns);
    for (size_t i = 0; i < rows * columns; i++) {
        a[i] = dk_random_normal(random);
    }
    return a;
}

double *plain_product(dk_pool_t *pool, dk_transpose_t ta, dk_transpose_t tb, size_t m, size_t n,
                      size_t k, const double *a, const double *b)
{
    double *c = dk_pool_matrix(pool, m, n);
    for (size_t j = 0; j < n; j++) {
        for (size_t l = 0; l < k; l++) {
            const double factor = tb == DK_AS_IS ? b[l + j * k] : b[j + l * n];
            for (size_t i = 0; i < m; i++) {
                c[i + j * m] += (ta == DK_AS_IS ? a[i + l * m] : a[l + i * k]) * factor;
            }
        }
    }
    return c;
}
