/* The Lyapunov equation behind the stationary start. */
#include "base/random.h"
#include "linalg/dense.h"
#include "linalg/lyapunov.h"
#include "support/check.h"
#include <math.h>

static dsge_status_t solve_lyapunov(const double a[4], double x[4])
{
    dk_pool_t pool = {0};
    const dsge_status_t status =
        dk_lyapunov(2, a, x, DK_NEW(&pool, double, dk_lyapunov_work(2)), test_log);
    dk_pool_free(&pool);
    return status;
}

TEST(the_lyapunov_equation_is_solved_in_any_units)
{
    for (int power = -24; power <= 24; power += 12) {
        /* The second element is `unit` times the lag of the first, which is white noise. */
        const double unit = pow(10, power);
        double x[] = {1, 0, 0, 0};
        assert_ok(solve_lyapunov((double[]){0, unit, 0, 0}, x));
        assert_close(x[3] / (unit * unit), 1, 1e-15);
    }
    const double rho = 1 - 1e-5;
    double x[] = {1, -2, -2, 0};
    assert_ok(solve_lyapunov((double[]){rho, 0, 0, -0.5}, x));
    assert_close(x[0] * (1 - rho) * (1 + rho), 1, 1e-10);
    assert_close(x[1] * (1 + 0.5 * rho), -2, 1e-14);
}

TEST(the_lyapunov_equation_needs_stable_roots_even_where_nothing_excites_them)
{
    static const double unstable[][4] = {
        {0.5, 0, 0, 1}, {1.5, 0, 0, 0}, {0.6, 0.8, -0.8, 0.6}, {1, 0, 1, 1}, {0, 1, 1, 0}};
    for (size_t i = 0; i < DK_COUNT(unstable); i++) {
        assert_fails(solve_lyapunov(unstable[i], (double[]){1, 0, 0, 0}), DSGE_NONSTATIONARY,
                     "unit circle");
    }
    assert_fails(solve_lyapunov((double[]){NAN, 0, 0, 0}, (double[]){1, 0, 0, 0}), DSGE_NOT_FINITE,
                 "NaN");
    assert_fails(solve_lyapunov((double[]){0.9, 0, 0, 0}, (double[]){1e308, 0, 0, 0}),
                 DSGE_NOT_FINITE, "overflows");
}

/* Every third row is full, and the others have `links` elements at random. */
static void assert_solves(size_t n, size_t links, bool transposed)
{
    dk_pool_t pool = {0};
    dk_random_t random = dk_random_stream(n, links);
    double *a = dk_pool_matrix(&pool, n, n);
    double *q = dk_pool_matrix(&pool, n, n);
    double *half = dk_pool_matrix(&pool, n, n);
    for (size_t i = 0; i < n; i++) {
        const size_t count = i % 3 == 0 ? n : links;
        a[i + i * n] = 0.5;
        for (size_t k = 0; k < count; k++) {
            const size_t j = i % 3 == 0 ? k : dk_random_below(&random, n) / 3 * 3 + 1;
            a[transposed ? j % n + i * n : i + j % n * n] +=
                0.45 * dk_random_uniform(&random) / (double)count;
        }
        for (size_t j = 0; j <= i; j++) {
            q[i + j * n] = q[j + i * n] = dk_random_normal(&random);
        }
    }
    double *x = dk_pool_copy(&pool, q, n * n, sizeof *q);
    assert_ok(dk_lyapunov(n, a, x, DK_NEW(&pool, double, dk_lyapunov_work(n)), test_log));
    dk_gemm(DK_AS_IS, DK_AS_IS, n, n, n, 1, a, n, x, n, 0, half, n);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, n, n, n, 1, half, n, a, n, 1, q, n);
    assert_all_close(x, q, n * n, 1e-13);
    dk_pool_free(&pool);
}

TEST(sparse_rows_change_nothing)
{
    static const size_t sizes[] = {1, 2, 7, 8, 9, 17, 30, 49, 101};
    for (size_t k = 0; k < 6 * DK_COUNT(sizes); k++) {
        assert_solves(sizes[k / 6], k % 3, k % 2 == 0);
    }
    assert_solves(259, 0, false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_lyapunov_equation_is_solved_in_any_units),
        cmocka_unit_test(the_lyapunov_equation_needs_stable_roots_even_where_nothing_excites_them),
        cmocka_unit_test(sparse_rows_change_nothing),
    };
    return RUN_TESTS(tests);
}
