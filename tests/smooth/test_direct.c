/* The filter and the smoothers against direct Gaussian conditioning. */
#include "smooth/direct.h"
#include "smooth/variants.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

static void check_smoother(const problem_t *problem, const variant_t *variant)
{
    const size_t periods = dsge_filter_periods(problem->filter);
    const bool is_wide = strstr(variant->settings, "lik_init=2") != NULL;
    direct_t direct;
    condition_directly(&direct, problem, periods, periods);
    dsge_result_t *result = analyse(dsge_smooth, problem, "");
    dsge_result_t *means = analyse(dsge_smooth, problem, "no_std=1");
    assert_int_equal(dsge_result_kind(means, "variables_std"), DSGE_ENTRY_NONE);
    for (size_t t = 0; t < periods; t++) {
        assert_direct(result, "variables", "variables_std", t, &direct, t, 0);
        assert_direct(means, "variables", NULL, t, &direct, t, 0);
        assert_direct(result, "measurement_errors", "measurement_errors_std", t, &direct, t,
                      direct.noise);
        if (t > 0 || !is_wide) {
            assert_direct(result, "shocks", "shocks_std", t, &direct, t, direct.shocks);
        }
    }
    assert_close(problem_loglik(problem), direct.loglik, 1e-9);
    dsge_result_free(result);
    dsge_result_free(means);
}

TEST(smoother_and_likelihood_equal_direct_conditioning)
{
    for_each_variant(check_smoother);
}

static void check_filter(const problem_t *problem, const variant_t *variant)
{
    const size_t periods = dsge_filter_periods(problem->filter);
    dsge_result_t *result = analyse(dsge_filter_run, problem, "");
    double loglik = 0;
    for (size_t seen = 0; seen <= periods; seen++) {
        loglik += seen > 0 ? entry(result, "loglik_by_period")[seen - 1] : 0;
        if (seen < variant->diffuse_periods) {
            continue;
        }
        direct_t direct;
        condition_directly(&direct, problem, seen < periods ? seen + 1 : seen, seen);
        assert_close(loglik, direct.loglik, 1e-9);
        if (seen > 0) {
            assert_direct(result, "updated", "updated_std", seen - 1, &direct, seen - 1, 0);
        }
        if (seen < periods) {
            assert_direct(result, "predicted", "predicted_std", seen, &direct, seen, 0);
        }
    }
    assert_close(value_at(result, "loglik"), loglik, 1e-11);
    dsge_result_free(result);
}

TEST(filter_equals_direct_conditioning)
{
    for_each_variant(check_filter);
}

/* Each sample mean and variance is within five of its standard errors. */
static void assert_sample(const dsge_result_t *result, const char *name, const direct_t *direct,
                          size_t first_row, size_t first_period)
{
    const size_t periods = dsge_result_axis_length(result, name, 0);
    const size_t cells = periods * dsge_result_axis_length(result, name, 1);
    const size_t draws = dsge_result_axis_length(result, name, 2);
    const double *values = entry(result, name);
    for (size_t cell = 0; cell < cells; cell++) {
        const double mean = direct->mean[cell % periods][first_row + cell / periods];
        const double variance = fabs(direct->variance[cell % periods][first_row + cell / periods]);
        double sum = 0;
        double squares = 0;
        for (size_t i = 0; i < draws; i++) {
            sum += (values[cell + i * cells] - mean) / (double)draws;
            squares += pow(values[cell + i * cells] - mean, 2) / (double)draws;
        }
        if (cell % periods >= first_period) {
            assert_close(sum, 0, 5 * sqrt(variance / (double)draws) + 1e-9);
            assert_close(squares, variance, 5 * variance * sqrt(2 / (double)draws) + 1e-9);
        }
    }
}

static void check_draws(const problem_t *problem, const variant_t *variant)
{
    const size_t periods = dsge_filter_periods(problem->filter);
    direct_t direct;
    condition_directly(&direct, problem, periods, periods);
    dsge_result_t *result = analyse(dsge_simulation_smoother, problem, "draws=2000; seed=7");
    assert_sample(result, "variables", &direct, 0, 0);
    assert_sample(result, "shocks", &direct, direct.shocks,
                  strstr(variant->settings, "lik_init=2") != NULL);
    dsge_result_free(result);
}

TEST(draws_have_the_smoothed_distribution)
{
    for_each_variant(check_draws);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smoother_and_likelihood_equal_direct_conditioning),
        cmocka_unit_test(filter_equals_direct_conditioning),
        cmocka_unit_test(draws_have_the_smoothed_distribution),
    };
    return RUN_TESTS(tests);
}
