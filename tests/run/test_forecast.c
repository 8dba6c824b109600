/* forecast and conditional_forecast. */
#include "run/runs.h"

TEST(a_forecast_starts_from_histval_or_the_steady_state)
{
    dsge_result_t *run =
        run_of(AR1 "forecast y; histval; y(0) = 4; end; forecast(periods=2, conf_sig=0.8) y;", "");
    assert_path(run, "forecast/mean", 1e-12, 2, 2, 2, 2, 2);
    assert_path(run, "forecast_2/mean", 1e-12, 3, 2.5);
    assert_path(run, "forecast_2/quantiles/0.9", 1e-8, 3.128155157, 2.5 + 0.128155157 * sqrt(1.25));
    dsge_result_free(run);
    run = run_of(AR1 "histval; c(0) = 4; end; forecast(periods=1) y;", "");
    assert_path(run, "forecast/mean", 1e-12, 1);
    assert_warned("histval does not give y(0)");
    dsge_result_free(run);
}

TEST(histval_takes_levels_under_loglinear)
{
    dsge_result_t *run = run_of(AR1 "initval; y = 1; c = 1; end; histval; y(0) = 8; end;\n"
                                    "stoch_simul(loglinear); forecast(periods=1) y;",
                                "");
    assert_path(run, "forecast/mean", 1e-12, log(4));
    dsge_result_free(run);
}

/* The figures are those that Dynare 5.3 prints for this text. */
TEST(deterministic_paths_are_foreseen)
{
    dsge_result_t *run = run_of(
        "var y pi r; varexo e u; varexo_det g; model;\n"
        "y = 1 + 0.7*(y(-1)-1) + 0.1*(y(-2)-1) - 0.2*(r-2) + 0.1*(y(+1)-1) + e + 0.3*e(-1) + g;\n"
        "pi = 0.5*pi(+1) + 0.1*(y-1) + u; r = 2 + 0.5*(r(-1)-2) + 1.5*pi; end;\n"
        "shocks; var e; stderr 0.5; var u; stderr 0.2; var g; periods 2:3; values 0.4; end;\n"
        "histval; y(0) = 1.5; y(-1) = 0.8; r(0) = 2.2; end;\n"
        "stoch_simul(order=1); forecast(periods=4);",
        "");
    assert_path(run, "forecast/mean/y", 5e-5, 1.3491, 1.7166, 1.9262, 1.7010);
    assert_path(run, "forecast/mean/r", 5e-5, 2.2627, 2.3520, 2.4023, 2.3759);
    dsge_result_free(run);
}

TEST(mshocks_multiply_and_overwrite_forgets)
{
    dsge_result_t *run =
        run_of("var y; varexo e; varexo_det g; model; y = g + e; end; initval; g = 2; end;\n"
               "mshocks; var g; periods 2; values 1.5; end; forecast(periods=2);\n"
               "shocks(overwrite); var g; periods 1; values 5; var e; periods 1; values 1; end; "
               "forecast(periods=2);",
               "");
    assert_path(run, "forecast/mean", 1e-12, 2, 3);
    assert_path(run, "forecast_2/mean", 1e-12, 5, 2);
    assert_warned("the path of 'e' is passed over");
    dsge_result_free(run);
}

#define PATH "conditional_forecast_paths; var c; periods 2; values 6; end;\n"

TEST(controlled_shocks_move_only_where_there_is_a_condition)
{
    dsge_result_t *run = run_of(
        AR1 "shocks; var u; stderr 0.2; end;" PATH
            "conditional_forecast(parameter_set=calibration, controlled_varexo=(e), periods=3);",
        "");
    assert_path(run, "conditional_forecast/mean/y", 1e-12, 2, 3, 2.5);
    assert_path(run, "conditional_forecast/std/y", 1e-9, 0, 0.1, 0.05);
    dsge_result_free(run);
    assert_fails(outcome_of(AR1 PATH "conditional_forecast;"), DSGE_ERROR_MODEL,
                 "controlled_varexo");
    assert_fails(outcome_of(AR1 "conditional_forecast(controlled_varexo=(e));"), DSGE_ERROR_MODEL,
                 "conditional_forecast_paths");
    assert_fails(outcome_of(AR1
                            "conditional_forecast_paths; var c; periods 1:99999999; values 6; end;"
                            "conditional_forecast(controlled_varexo=(e));"),
                 DSGE_ERROR_LIMIT, "limit");
}

TEST(after_estimation_it_starts_from_the_end_of_the_sample)
{
    dsge_result_t *run = run_of(
        AR1
        "varobs y; estimated_params; rho, 0.8; end; estimation(datafile=y, mode_compute=0);" PATH
        "conditional_forecast(parameter_set=mle_mode, controlled_varexo=(e), periods=3);",
        "");
    assert_path(run, "conditional_forecast/mean/y", 1e-12, 2.04, 3, 2.8);
    assert_path(run, "conditional_forecast/std/y", 1e-9, 0, 0, 0);
    for (size_t i = 0; i < dsge_log_warning_count(test_log); i++) {
        assert_null(strstr(dsge_log_warning(test_log, i), "scaled"));
    }
    dsge_result_free(run);
}

TEST(only_a_forecast_from_a_sample_has_the_observation_trends)
{
    dsge_result_t *run = run_of(
        AR1 "varobs y; observation_trends; y(0.25); end; estimated_params; stderr y, 0.1; end;" PATH
            "forecast(periods=2);\n"
            "conditional_forecast(parameter_set=calibration, controlled_varexo=(e), periods=2);",
        "");
    assert_path(run, "forecast/mean/y", 1e-12, 2, 2);
    assert_path(run, "forecast/std/y", 1e-12, 0.1, 0.1 * sqrt(1.25));
    assert_path(run, "conditional_forecast/mean/y", 1e-12, 2, 3);
    dsge_result_free(run);
    run = run_of(
        AR1 "varobs y; observation_trends; y(0.25); end; estimation(datafile=y, forecast=1);", "");
    assert_path(run, "estimation/forecast/mean/y", 1e-12, 2 + 9 * 0.25 + 0.5 * (0.05 - 8 * 0.25));
    dsge_result_free(run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_IN_FOLDER(a_forecast_starts_from_histval_or_the_steady_state),
        TEST_IN_FOLDER(histval_takes_levels_under_loglinear),
        TEST_IN_FOLDER(deterministic_paths_are_foreseen),
        TEST_IN_FOLDER(mshocks_multiply_and_overwrite_forgets),
        TEST_IN_FOLDER(controlled_shocks_move_only_where_there_is_a_condition),
        TEST_IN_FOLDER(after_estimation_it_starts_from_the_end_of_the_sample),
        TEST_IN_FOLDER(only_a_forecast_from_a_sample_has_the_observation_trends),
    };
    return RUN_TESTS(tests);
}
