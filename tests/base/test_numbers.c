#include <math.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "base/random.h"
#include "base/statistics.h"
#include "support/check.h"

enum {
    DRAWS = 20000,
    TASKS = 100
};

TEST(the_normal_quantile_inverts_the_distribution)
{
    assert_close(dk_normal_quantile(0.975), 1.959963984540054, 1e-14);
    for (int i = 0; i < 74; i++) {
        const double x = -0.5 * i;
        assert_close(dk_normal_quantile(dk_normal_cdf(x)), x, 1e-14 * (1 - x));
    }
}

TEST(log_gamma_agrees_with_the_c_library)
{
    const double points[] = {1e-9, 0.5, 3, 99.9, 100, 1e3, 1e12};
    for (size_t i = 0; i < DK_COUNT(points); i++) {
        assert_close(dk_log_gamma(points[i]), lgamma(points[i]),
                     1e-14 * (1 + fabs(lgamma(points[i]))));
    }
}

TEST(sample_quantiles_interpolate)
{
    double values[] = {4, NAN, 1, 2};
    dk_sort(values, 4);
    assert_close(dk_sorted_quantile(values, 3, 0.75), 3, 0);
    assert_close(dk_sorted_quantile(values, 3, 1), 4, 0);
    assert_close(dk_sorted_quantile((double[]){INFINITY, INFINITY}, 2, 0.5), INFINITY, 0);
}

/* Kolmogorov's test at the 0.1% level, on values that should be uniform. */
static void assert_uniform(double *values)
{
    dk_sort(values, DRAWS);
    for (size_t i = 0; i < DRAWS; i++) {
        assert_close(values[i], ((double)i + 0.5) / DRAWS, 1.95 / sqrt(DRAWS));
    }
}

TEST(draws_follow_their_distributions)
{
    static double values[4][DRAWS];
    dk_random_t random = dk_random_stream(1, 0);
    for (size_t i = 0; i < DRAWS; i++) {
        dk_random_t stream = dk_random_stream(1, i);
        values[0][i] = dk_random_uniform(&stream);
        values[1][i] = dk_normal_cdf(dk_random_normal(&random));
        values[2][i] = erf(sqrt(dk_random_gamma(&random, 0.5)));
        const double x = dk_random_gamma(&random, 2);
        values[3][i] = 1 - exp(-x) * (1 + x);
    }
    for (size_t i = 0; i < DK_COUNT(values); i++) {
        assert_uniform(values[i]);
    }
}

static dsge_status_t mark_until_task_60(void *marks, size_t task, size_t worker, dsge_log_t *log)
{
    (void)worker;
    ((int *)marks)[task]++;
    return task < 60 ? DSGE_OK : DK_FAIL(log, DSGE_NOT_FINITE, "task %zu", task);
}

TEST(threads_run_each_task_once_and_report_the_first_failure)
{
    int marks[TASKS] = {0};
    assert_fails(dk_parallel_for(TASKS, 8, mark_until_task_60, marks, NULL, NULL, test_log),
                 DSGE_NOT_FINITE, "task 60");
    for (size_t i = 0; i <= 60; i++) {
        assert_int_equal(marks[i], 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_normal_quantile_inverts_the_distribution),
        cmocka_unit_test(log_gamma_agrees_with_the_c_library),
        cmocka_unit_test(sample_quantiles_interpolate),
        cmocka_unit_test(draws_follow_their_distributions),
        cmocka_unit_test(threads_run_each_task_once_and_report_the_first_failure),
    };
    return RUN_TESTS(tests);
}
