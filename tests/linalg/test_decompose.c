#include <math.h>

#include "linalg/decompose.h"
#include "linalg/matrices.h"
#include "support/check.h"

static double work[1024];

TEST(a_symmetric_matrix_has_its_known_eigenvalues)
{
    double a[] = {2, -1, 0, -1, 2, -1, 0, -1, 2};
    double values[3];
    assert_ok(dk_symmetric_eigen(3, a, values, work, test_log));
    assert_all_close(values, ((double[]){2 - sqrt(2), 2, 2 + sqrt(2)}), 3, 1e-14);
    assert_close(fabs(a[1]), sqrt(0.5), 1e-14);
}

TEST(singular_vectors_diagonalise_a_wide_matrix)
{
    dk_pool_t pool = {0};
    dk_random_t random = dk_random_stream(1, 0);
    const double *a = normal_matrix(&pool, &random, 2, 3);
    double values[2];
    double u[4];
    double vt[9];
    assert_ok(dk_svd(2, 3, dk_pool_copy(&pool, a, 6, sizeof *a), values, u, vt, work, test_log));
    const double *left = plain_product(&pool, DK_TRANSPOSED, DK_AS_IS, 2, 3, 2, u, a);
    assert_all_close(plain_product(&pool, DK_AS_IS, DK_TRANSPOSED, 2, 3, 3, left, vt),
                     ((double[]){values[0], 0, 0, values[1], 0, 0}), 6, 1e-14);
    dk_pool_free(&pool);
}

TEST(the_schur_form_puts_large_roots_first)
{
    /* The roots are 0.5, 0.6 +- 0.8i, 0.1 and 2. */
    const double a[] = {0.5, 0, 0, 0, 0, 1,   0.6, 0.8, 0, 0, 1, -0.8, 0.6,
                        0,   0, 1, 1, 1, 0.1, 0,   1,   1, 1, 1, 2};
    dk_pool_t pool = {0};
    double *t = dk_pool_copy(&pool, a, 25, sizeof *a);
    double u[25];
    size_t leading = 0;
    assert_ok(dk_schur(5, t, u, 0.99, &leading, work, test_log));
    assert_int_equal(leading, 3);
    assert_close(t[0] + t[6] + t[12], 3.2, 1e-13);
    assert_all_close(plain_product(&pool, DK_AS_IS, DK_AS_IS, 5, 5, 5, u, t),
                     plain_product(&pool, DK_AS_IS, DK_AS_IS, 5, 5, 5, a, u), 25, 1e-13);
    dk_pool_free(&pool);
}

TEST(least_squares_gives_the_shortest_solution)
{
    double a[] = {1, 2, 1, 2, 0, 0};
    double b[] = {2, 4, NAN};
    size_t rank = 0;
    assert_ok(dk_least_squares(2, 3, 1, a, b, 1e-12, &rank, work, test_log));
    assert_int_equal(rank, 1);
    assert_all_close(b, ((double[]){1, 1, 0}), 3, 1e-14);
}

TEST(nothing_that_is_not_finite_reaches_lapack)
{
    const double bad[] = {NAN, INFINITY, -1.7e308};
    for (size_t i = 0; i < DK_COUNT(bad); i++) {
        double a[] = {1, bad[i], bad[i], 1};
        double u[4] = {1, 0, 0, 1};
        double values[2] = {0};
        size_t n = 0;
        assert_fails(dk_symmetric_eigen(2, a, values, work, test_log), DSGE_NOT_FINITE, "NaN");
        assert_fails(dk_svd(2, 2, a, values, u, NULL, work, test_log), DSGE_NOT_FINITE, "NaN");
        assert_fails(dk_schur(2, a, u, 1, &n, work, test_log), DSGE_NOT_FINITE, "NaN");
        assert_fails(dk_least_squares(2, 2, 1, u, a, 0, &n, work, test_log), DSGE_NOT_FINITE,
                     "NaN");
    }
}

TEST(empty_matrices_are_no_error)
{
    size_t n = 1;
    double b[] = {3, 3};
    assert_ok(dk_symmetric_eigen(0, work, work, work, test_log));
    assert_ok(dk_svd(0, 2, work, work, NULL, NULL, work, test_log));
    assert_ok(dk_schur(0, work, work, 1, &n, work, test_log));
    assert_ok(dk_least_squares(0, 2, 1, work, b, 0, &n, work, test_log));
    assert_all_close(b, ((double[]){0, 0}), 2, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_symmetric_matrix_has_its_known_eigenvalues),
        cmocka_unit_test(singular_vectors_diagonalise_a_wide_matrix),
        cmocka_unit_test(the_schur_form_puts_large_roots_first),
        cmocka_unit_test(least_squares_gives_the_shortest_solution),
        cmocka_unit_test(nothing_that_is_not_finite_reaches_lapack),
        cmocka_unit_test(empty_matrices_are_no_error),
    };
    return RUN_TESTS(tests);
}
