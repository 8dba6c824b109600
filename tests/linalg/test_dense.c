#include <math.h>

#include "linalg/matrices.h"
#include "linalg/product.h"
#include "support/check.h"

static const size_t awkward[] = {0, 1, 2, 3, 5, 8, 9, 13, 17, 31, 70};

/* The kernel must leave the padding row of c alone, and not read c when beta is 0. */
static void check_kernel(void (*kernel)(const dk_product_t *), size_t m, size_t n, double beta)
{
    dk_pool_t pool = {0};
    dk_random_t random = dk_random_stream(m, n);
    const size_t k = 1 + dk_random_below(&random, 9);
    const double *a = normal_matrix(&pool, &random, m, k);
    const double *b = normal_matrix(&pool, &random, k, n);
    const double *product = plain_product(&pool, DK_AS_IS, DK_AS_IS, m, n, k, a, b);
    double *c = normal_matrix(&pool, &random, m + 1, n);
    double *wanted = dk_pool_copy(&pool, c, (m + 1) * n, sizeof *c);
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < m; i++) {
            const size_t at = i + j * (m + 1);
            wanted[at] = beta * c[at] - 2 * product[i + j * m];
            c[at] = beta == 0 ? NAN : c[at];
        }
    }
    kernel(&(dk_product_t){m, n, k, -2, beta, a, m, b, 1, k, c, m + 1});
    assert_all_close(c, wanted, (m + 1) * n, 1e-13);
    dk_pool_free(&pool);
}

TEST(both_kernels_get_every_edge_of_a_tile_right)
{
    for (size_t m = 1; m <= 29; m++) {
        for (size_t n = 1; n <= 9; n++) {
            check_kernel(dk_product_portable, m, n, 0);
            check_kernel(dk_product_portable, m, n, 0.5);
#if DK_HAS_AVX2
            if (dk_use_avx2()) {
                check_kernel(dk_product_avx2, m, n, 0);
                check_kernel(dk_product_avx2, m, n, 0.5);
            }
#endif
        }
    }
}

static void check_gemm(dk_transpose_t ta, dk_transpose_t tb, size_t m, size_t n, size_t k)
{
    dk_pool_t pool = {0};
    dk_random_t random = dk_random_stream(m + 1000 * n, k);
    const double *a = normal_matrix(&pool, &random, m, k);
    const double *b = normal_matrix(&pool, &random, k, n);
    double *c = normal_matrix(&pool, &random, m, n);
    double *wanted = plain_product(&pool, ta, tb, m, n, k, a, b);
    dk_axpy(m * n, 3, c, wanted);
    dk_gemm(ta, tb, m, n, k, 1, a, ta == DK_AS_IS ? m : k, b, tb == DK_AS_IS ? k : n, 3, c, m);
    assert_all_close(c, wanted, m * n, 1e-11);
    dk_pool_free(&pool);
}

TEST(products_agree_with_the_plain_loop_on_every_route)
{
    for (int form = 0; form < 4; form++) {
        const dk_transpose_t ta = form & 1 ? DK_TRANSPOSED : DK_AS_IS;
        const dk_transpose_t tb = form & 2 ? DK_TRANSPOSED : DK_AS_IS;
        for (size_t i = 0; i < DK_COUNT(awkward); i++) {
            for (size_t j = 0; j < DK_COUNT(awkward); j++) {
                check_gemm(ta, tb, awkward[i], awkward[j], awkward[(i + j) % DK_COUNT(awkward)]);
            }
        }
        check_gemm(ta, tb, 37, 19, 401);
    }
}

TEST(a_product_large_enough_for_the_blas_acts_as_its_factors_do)
{
    const size_t m = 769;
    const size_t n = 768;
    const size_t k = 770;
    dk_pool_t pool = {0};
    dk_random_t random = dk_random_stream(3, 0);
    const double *a = normal_matrix(&pool, &random, m, k);
    const double *b = normal_matrix(&pool, &random, n, k);
    const double *x = normal_matrix(&pool, &random, n, 1);
    double *c = dk_pool_matrix(&pool, m, n);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, m, n, k, 1, a, m, b, n, 0, c, m);
    const double *bx = plain_product(&pool, DK_TRANSPOSED, DK_AS_IS, k, 1, n, b, x);
    assert_all_close(plain_product(&pool, DK_AS_IS, DK_AS_IS, m, 1, n, c, x),
                     plain_product(&pool, DK_AS_IS, DK_AS_IS, m, 1, k, a, bx), m, 1e-9);
    dk_pool_free(&pool);
}

TEST(a_matrix_multiplies_a_vector_from_either_side)
{
    const double a[] = {1, 2, 3, 4, 5, 6};
    double y[] = {1, 1, NAN};
    dk_gemv(DK_AS_IS, 2, 3, 2, a, 2, (double[]){1, 0, -1}, 1, y);
    assert_all_close(y, ((double[]){-7, -7}), 2, 0);
    dk_gemv(DK_TRANSPOSED, 2, 3, 1, a, 2, (double[]){1, 1}, 0, y);
    assert_all_close(y, ((double[]){3, 7, 11}), 3, 0);
}

TEST(one_bad_value_is_seen_wherever_it_is)
{
    for (size_t at = 0; at < 7; at++) {
        double values[] = {1e308, -1e308, 1e308, 0, 5e-324, 2, 3};
        assert_true(dk_all_finite(values, 7));
        values[at] = -INFINITY;
        assert_false(dk_all_finite(values, 7));
        assert_true(dk_max_abs(values, 7) == INFINITY);
        values[at] = NAN;
        assert_false(dk_all_finite(values, 7));
        assert_true(isnan(dk_max_abs(values, 7)));
        int pivots[2];
        assert_false(dk_lu_factor(2, values + (at < 4 ? 0 : 3), 2, pivots));
    }
}

TEST(lu_solves_a_system_and_its_transpose)
{
    for (size_t i = 0; i < DK_COUNT(awkward); i++) {
        const size_t n = awkward[i];
        dk_pool_t pool = {0};
        dk_random_t random = dk_random_stream(1, n);
        double *a = normal_matrix(&pool, &random, n, n);
        const double *x = normal_matrix(&pool, &random, n, 5);
        double *b = plain_product(&pool, DK_AS_IS, DK_AS_IS, n, 5, n, a, x);
        double *c = plain_product(&pool, DK_TRANSPOSED, DK_AS_IS, n, 5, n, a, x);
        int *pivots = DK_NEW(&pool, int, n);
        assert_true(dk_lu_factor(n, a, n, pivots));
        dk_lu_solve(DK_AS_IS, n, 5, a, n, pivots, b, n);
        dk_lu_solve(DK_TRANSPOSED, n, 5, a, n, pivots, c, n);
        assert_all_close(b, x, n * 5, 1e-10);
        assert_all_close(c, x, n * 5, 1e-10);
        dk_pool_free(&pool);
    }
    assert_false(dk_lu_factor(2, (double[]){1, 2, 2, 4}, 2, (int[2]){0}));
}

TEST(cholesky_rebuilds_its_matrix_and_solves_with_it)
{
    for (size_t i = 0; i < DK_COUNT(awkward); i++) {
        const size_t n = awkward[i];
        dk_pool_t pool = {0};
        dk_random_t random = dk_random_stream(2, n);
        const double *root = normal_matrix(&pool, &random, n, 2 * n);
        const double *a = plain_product(&pool, DK_AS_IS, DK_TRANSPOSED, n, n, 2 * n, root, root);
        const double *x = normal_matrix(&pool, &random, n, 3);
        double *b = plain_product(&pool, DK_AS_IS, DK_AS_IS, n, 3, n, a, x);
        double *l = dk_pool_copy(&pool, a, n * n, sizeof *a);
        assert_true(dk_cholesky(n, l, n));
        assert_all_close(plain_product(&pool, DK_AS_IS, DK_TRANSPOSED, n, n, n, l, l), a, n * n,
                         1e-11);
        dk_cholesky_solve(n, 3, l, n, b, n);
        assert_all_close(b, x, n * 3, 1e-11);
        dk_pool_free(&pool);
    }
    assert_false(dk_cholesky(2, (double[]){1, 1, 1, 1}, 2));
    assert_false(dk_cholesky(2, (double[]){1, NAN, NAN, 1}, 2));
}

TEST(a_dependent_column_becomes_zero_in_any_units)
{
    double a[] = {4e20, 2, 2e10, 2, 1e-20, 1e-10, 2e10, 1e-10, 10};
    assert_true(dk_cholesky_semidefinite(3, a, 3));
    assert_all_close(a, ((double[]){2e10, 1e-10, 1, 0, 0, 0, 0, 0, 3}), 9, 1e-14);
    assert_true(dk_cholesky_semidefinite(2, (double[]){0, 0, 0, 1}, 2));
    assert_false(dk_cholesky_semidefinite(2, (double[]){0, 1e-9, 1e-9, 1}, 2));
    assert_false(dk_cholesky_semidefinite(2, (double[]){1, 1.001, 1.001, 1}, 2));
    assert_false(dk_cholesky_semidefinite(1, (double[]){-1e-30}, 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_kernels_get_every_edge_of_a_tile_right),
        cmocka_unit_test(products_agree_with_the_plain_loop_on_every_route),
        cmocka_unit_test(a_product_large_enough_for_the_blas_acts_as_its_factors_do),
        cmocka_unit_test(a_matrix_multiplies_a_vector_from_either_side),
        cmocka_unit_test(one_bad_value_is_seen_wherever_it_is),
        cmocka_unit_test(lu_solves_a_system_and_its_transpose),
        cmocka_unit_test(cholesky_rebuilds_its_matrix_and_solves_with_it),
        cmocka_unit_test(a_dependent_column_becomes_zero_in_any_units),
    };
    return RUN_TESTS(tests);
}
