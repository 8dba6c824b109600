/* Forecasts without conditions, with and without parameter uncertainty. */
#include "smooth/direct.h"
#include "smooth/variants.h"
#include "support/allocations.h"

#include "base/statistics.h"
#include <math.h>

static void check_forecast(const problem_t *problem, const variant_t *variant)
{
    (void)variant;
    const size_t periods = dsge_filter_periods(problem->filter);
    direct_t direct;
    condition_directly(&direct, problem, periods + 4, periods);
    dsge_result_t *result = analyse(dsge_forecast, problem, "periods=4");
    for (size_t t = 0; t < 4; t++) {
        assert_direct(result, "mean", "std", t, &direct, periods + t, 0);
    }
    dsge_result_free(result);
}

TEST(forecasts_equal_direct_conditioning)
{
    for_each_variant(check_forecast);
}

TEST(forecasts_equal_statsmodels)
{
    problem_t problem = problem_of(TREND_CYCLE, "", "lik_init=3");
    dsge_result_t *result = analyse(dsge_forecast, &problem, "periods=4");
    assert_int_equal(assert_matches_fixture(result, FIXTURE("statsmodels_forecast.csv"), 1e-9),
                     4 * 2 * 7);
    assert_string_equal(dsge_result_label(result, "quantiles", 0, 0), "2021Q1");
    assert_close(value_at(result, "observables_std/z/2021Q3"),
                 hypot(value_at(result, "std/z/2021Q3"), 0.4), 1e-14);
    dsge_result_free(result);
    problem_free(&problem);
}

static const char autoregression[] = "var x; varexo e; parameters rho level; rho = 0.5; level = 1;"
                                     "model(linear); x = level + rho*(x(-1) - level) + e; end;"
                                     "shocks; var e; stderr 2; end; varobs x;";

TEST(quantiles_are_those_of_the_normal)
{
    problem_t problem = problem_of(autoregression, "x\n5\n", "", "");
    dsge_result_t *result = analyse(dsge_forecast, &problem, "quantiles=0.025 0.5");
    assert_int_equal(dsge_result_axis_length(result, "mean", 0), 12);
    assert_close(value_at(result, "quantiles/0.025/x/1"), 3 - 2 * 1.959963984540054, 1e-12);
    assert_close(value_at(result, "quantiles/0.5/x/2"), 2, 1e-14);
    assert_fails(attempt(dsge_forecast, &problem, "quantiles=0.5 0.1 0.5"), DSGE_ERROR_OPTION,
                 "0.5 twice");
    assert_fails(attempt(dsge_forecast, &problem, "quantiles=0.5 1"), DSGE_ERROR_OPTION,
                 "no finite quantile");
    dsge_result_free(result);
    problem_free(&problem);
}

TEST(an_empty_sample_forecasts_from_its_start)
{
    problem_t problem = problem_of(autoregression, NULL, "", "");
    dsge_result_t *result = analyse(dsge_forecast, &problem, "periods=2");
    assert_all_close(entry(result, "mean"), ((double[]){1, 1}), 2, 1e-14);
    assert_close(value_at(result, "std/x/2"), 2 / sqrt(0.75), 1e-13);
    dsge_result_free(result);
    assert_ok(dsge_filter_set_start(problem.filter, &(double){9}, 1, &(double){0}, 1, test_log));
    result = analyse(dsge_forecast, &problem, "periods=2");
    assert_all_close(entry(result, "mean"), ((double[]){5, 3}), 2, 1e-14);
    assert_all_close(entry(result, "std"), ((double[]){2, sqrt(5)}), 2, 1e-14);
    dsge_result_free(result);
    problem_free(&problem);

    problem = problem_of("var x; varexo e; model(linear); x = 0.5*x(-1) + e; end;"
                         "shocks; var e; stderr 2; end;",
                         NULL, "", "start_mean=8; start_covariance=0");
    result = analyse(dsge_forecast, &problem, "periods=2");
    assert_all_close(entry(result, "mean"), ((double[]){4, 2}), 2, 1e-14);
    dsge_result_free(result);
    problem_free(&problem);
}

/* The trend counts the data's rows, at the current slope. */
TEST(a_trend_goes_on_past_the_sample)
{
    problem_t problem =
        problem_of("var y; varexo e; parameters slope; slope = 0;"
                   "model(linear); y = 0.5*y(-1) + e; end; shocks; var e; stderr 1; end;"
                   "varobs y; observation_trends; y (slope); end;",
                   "y\n0\n0\n6.5\n10\n", "slope=2", "first_obs=3");
    dsge_result_t *result = analyse(dsge_forecast, &problem, "periods=2");
    assert_all_close(entry(result, "mean"), ((double[]){10 + 1, 12 + 0.5}), 2, 1e-13);
    dsge_result_free(result);
    problem_free(&problem);
}

static dsge_status_t with_draws(dsge_result_t **out, const problem_t *problem, const char *table,
                                const char *settings)
{
    dsge_data_t *draws = data_from(table);
    dsge_options_t *options = options_from(settings);
    const dsge_status_t status =
        dsge_forecast_draws(out, problem->filter, problem->model, draws, options, test_log);
    dsge_options_free(options);
    dsge_data_free(draws);
    return status;
}

TEST(draws_give_the_mixture_of_their_forecasts)
{
    static const char draws[] = "rho,stderr(e)\n0.5,2\n0.9,1\n1.5,1\n-0.2,0.1\n";
    static const double means[] = {3, 4.6, 0.2};
    static const double stds[] = {2, 1, 0.1};
    static const double probabilities[] = {0.001, 0.3, 0.5, 0.95};
    problem_t problem = problem_of(autoregression, "x\n5\n", "", "");
    dsge_result_t *result = NULL;
    assert_ok(with_draws(&result, &problem, draws, "periods=1; quantiles=0.001 0.3 0.5 0.95"));
    assert_warned("1 of the 4 draws give no forecast and are left out; the first is draw 3");
    const double between = (0.4 * 0.4 + 2 * 2 + 2.4 * 2.4) / 3;
    assert_close(value_at(result, "draws_used"), 3, 0);
    assert_close(value_at(result, "mean"), 2.6, 1e-13);
    assert_close(value_at(result, "parameter_std"), sqrt(between), 1e-13);
    assert_close(value_at(result, "std"), sqrt(between + 5.01 / 3), 1e-13);
    for (size_t j = 0; j < 4; j++) {
        double probability = 0;
        for (size_t i = 0; i < 3; i++) {
            probability += dk_normal_cdf((entry(result, "quantiles")[j] - means[i]) / stds[i]) / 3;
        }
        assert_close(probability, probabilities[j], 1e-11);
    }
    dsge_result_free(result);

    assert_fails(with_draws(&result, &problem, "rho\n1.5\n2\n", ""), DSGE_NO_STABLE_SOLUTION,
                 "none of the 2 draws");
    assert_int_not_equal(with_draws(&result, &problem, "rhoo\n0.5\n", ""), DSGE_OK);
    problem_free(&problem);
}

TEST(a_variable_that_the_draws_fix_has_their_quantiles)
{
    problem_t problem = problem_of("var x c; varexo e; parameters level; level = 0;"
                                   "model(linear); x = e; c = level; end;"
                                   "shocks; var e; stderr 1; end; varobs x;",
                                   "x\n1\n", "", "");
    dsge_result_t *result = NULL;
    assert_ok(with_draws(&result, &problem, "level\n1\n2\n3\n4\n",
                         "periods=1; variables=c; quantiles=0.1 0.6 0.9"));
    assert_all_close(entry(result, "quantiles"), ((double[]){1, 3, 4}), 3, 1e-11);
    dsge_result_free(result);
    problem_free(&problem);
}

TEST(threads_change_nothing_and_one_draw_is_a_plain_forecast)
{
    static const char draws[] = "kappa,rho_r\n0.1,0.7\n0.2,0.6\n0.15,0.8\n0.05,0.5\n0.12,0.75\n";
    problem_t problem = problem_of(POLICY, "", "");
    dsge_result_t *results[3] = {0};
    dsge_result_t *plain = analyse(dsge_forecast, &problem, "");
    assert_ok(with_draws(&results[0], &problem, draws, "threads=1"));
    assert_ok(with_draws(&results[1], &problem, draws, "threads=3"));
    assert_ok(with_draws(&results[2], &problem, "kappa\n0.1\n", ""));
    assert_all_close(entry(results[0], "quantiles"), entry(results[1], "quantiles"), 12 * 6 * 5, 0);
    assert_all_close(entry(results[2], "quantiles"), entry(plain, "quantiles"), 12 * 6 * 5, 1e-13);
    for (size_t i = 0; i < 3; i++) {
        dsge_result_free(results[i]);
    }
    dsge_result_free(plain);
    problem_free(&problem);
}

static dsge_status_t draws_job(void *context)
{
    const problem_t *problem = context;
    static const char *const name = "rho";
    dsge_data_t *draws = NULL;
    dsge_result_t *result = NULL;
    dsge_status_t status =
        dsge_data_create(&draws, (double[]){0.2, 0.6}, 2, &name, 1, NULL, test_log);
    if (status == DSGE_OK) {
        status =
            dsge_forecast_draws(&result, problem->filter, problem->model, draws, NULL, test_log);
    }
    dsge_result_free(result);
    dsge_data_free(draws);
    return status;
}

TEST(bad_calls_are_refused)
{
    assert_refuses_bad_calls(dsge_forecast);
    problem_t problem = problem_of(autoregression, "x\n5\n", "", "");
    problem_t other = problem_of(POLICY, "", "");
    dsge_result_t *result = NULL;
    assert_true(fail_each_allocation(draws_job, &problem) > 0);
    assert_fails(dsge_forecast_draws(&result, problem.filter, problem.model, NULL, NULL, test_log),
                 DSGE_ERROR_ARGUMENT, "draws is null");
    assert_fails(
        with_draws(&result, &(problem_t){other.model, NULL, problem.filter}, "kappa\n0.1\n", ""),
        DSGE_ERROR_ARGUMENT, "one model");
    problem_free(&problem);
    problem_free(&other);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(forecasts_equal_direct_conditioning),
        cmocka_unit_test(forecasts_equal_statsmodels),
        cmocka_unit_test(quantiles_are_those_of_the_normal),
        cmocka_unit_test(an_empty_sample_forecasts_from_its_start),
        cmocka_unit_test(a_trend_goes_on_past_the_sample),
        cmocka_unit_test(draws_give_the_mixture_of_their_forecasts),
        cmocka_unit_test(a_variable_that_the_draws_fix_has_their_quantiles),
        cmocka_unit_test(threads_change_nothing_and_one_draw_is_a_plain_forecast),
        cmocka_unit_test(bad_calls_are_refused),
    };
    return RUN_TESTS(tests);
}
