/* The commands that take data. The mean of white noise has a normal posterior. */
#include "run/runs.h"

#define NOISE                                                                   \
    "var y; varexo e; parameters mu; mu = 0; model(linear); y = mu + e; end;\n" \
    "shocks; var e; stderr 0.1; end; varobs y;\n"
#define WITH_PRIOR NOISE "estimated_params; mu, normal_pdf, 1.9, 0.1; end;\n"
#define SUM 16.47
#define POSTERIOR_MEAN ((SUM + 1.9) / 9)
#define POSTERIOR_SD (0.1 / 3)

TEST(later_commands_take_the_estimates)
{
    dsge_result_t *run =
        run_of(NOISE "estimated_params; mu, 1; end; steady;\n"
                     "estimation(datafile=y, first_obs=2, nobs=2, smoother, forecast=1); steady;",
               "");
    assert_close(value_at(run, "steady/steady_state/y"), 0, 0);
    assert_close(value_at(run, "estimation/mode/estimates/mu"), 2.05, 1e-5);
    assert_path(run, "estimation/smoother/shocks/e", 1e-5, 0.1, -0.1);
    assert_path(run, "estimation/forecast/quantiles/0.95", 1e-5, 2.05 + 0.16448536);
    assert_close(value_at(run, "steady_2/steady_state/y"), 2.05, 1e-5);
    dsge_result_free(run);
}

TEST(the_posterior_and_its_points)
{
    dsge_result_t *run = run_of(
        WITH_PRIOR "estimation(datafile=y, mh_replic=5000, mh_nblocks=3, mh_drop=0.2, "
                   "sub_draws=300, smoother, bayesian_irf, irf=1, forecast=1, moments_varendo);\n"
                   "steady; shock_decomposition(parameter_set=prior_mean); steady;",
        "");
    const dsge_result_t *posterior =
        dsge_result_group(dsge_result_group(run, "estimation"), "posterior");
    const double mean = value_at(posterior, "posterior_mean/mu");
    assert_close(value_at(run, "estimation/mode/estimates/mu"), POSTERIOR_MEAN, 1e-5);
    assert_close(mean, POSTERIOR_MEAN, 4 * value_at(posterior, "mcse/mu"));
    assert_close(value_at(posterior, "prior_mean/mu"), 1.9, 0);
    assert_int_equal(dsge_result_axis_length(posterior, "draws", 0), 4000);
    assert_int_equal(dsge_result_axis_length(posterior, "draws", 2), 3);
    assert_close(value_at(run, "estimation/smoother/points_used"), 300, 0);
    assert_close(value_at(run, "estimation/smoother/shocks_quantiles/0.05/e/1"),
                 2.1 - POSTERIOR_MEAN - 1.645 * POSTERIOR_SD, 0.015);
    assert_path(run, "estimation/responses/irf", 1e-12, 0.1);
    assert_path(run, "estimation/forecast/std", 0.005, hypot(0.1, POSTERIOR_SD));
    assert_path(run, "estimation/variance_decomposition/percent", 1e-9, 100);
    assert_close(value_at(run, "steady/steady_state/y"), mean, 1e-12);
    assert_close(value_at(run, "shock_decomposition/contributions/e/y/1"), 0.2, 1e-9);
    assert_close(value_at(run, "steady_2/steady_state/y"), 1.9, 1e-12);
    dsge_result_free(run);
}

static dsge_result_t *run_with(const char *text, const char *name, const char *table)
{
    dsge_result_t *run = NULL;
    dsge_data_t *data = data_from(table);
    (void)outcome_of(text);
    dsge_log_clear(test_log);
    assert_ok(dsge_run_with_tables(&run, "test.mod", &name, (const dsge_data_t *[]){data}, 1, NULL,
                                   test_log));
    dsge_data_free(data);
    return run;
}

#define TWO_ESTIMATED                                                                          \
    NOISE "estimated_params; mu, normal_pdf, 1.9, 0.1; stderr e, gamma_pdf, 0.1, 0.05; end;\n" \
          "estimation(datafile=y, mode_file=saved, mode_compute=0, mh_replic=0);"

TEST(a_mode_file_goes_by_name_or_in_dynares_order)
{
    dsge_result_t *run = run_with(TWO_ESTIMATED, "saved", "e,mu\n0.2,2\n");
    assert_path(run, "estimation/mode/estimates", 0, 2, 0.2);
    dsge_result_free(run);

    const char *const numbers[] = {"1", "2"};
    const char *role = "mode_file";
    dsge_data_t *saved = NULL;
    assert_ok(
        dsge_data_create(&saved, (double[]){0.2, 400, 0, 2, 0, 25}, 6, numbers, 2, NULL, test_log));
    assert_ok(dsge_run_with_tables(&run, "test.mod", &role, (const dsge_data_t *[]){saved}, 1, NULL,
                                   test_log));
    assert_path(run, "estimation/mode/estimates", 0, 2, 0.2);
    assert_path(run, "estimation/mode/std_errors", 1e-14, 0.2, 0.05);
    assert_close(value_at(run, "estimation/mode/log_marginal_density/laplace") -
                     value_at(run, "estimation/mode/logposterior"),
                 log(2 * acos(-1) / 100), 1e-12);
    dsge_result_free(run);
    dsge_data_free(saved);

    dsge_result_free(run_with(TWO_ESTIMATED, "saved", "mu\n2\n"));
    assert_warned("mode_file has no 'stderr(e)'");
    assert_fails(outcome_of(TWO_ESTIMATED), DSGE_ERROR_FILE, "saved");
}

TEST(an_earlier_mode_stands_in_for_the_file_that_dynare_would_write)
{
    dsge_result_t *run = run_of(
        WITH_PRIOR
        "estimation(datafile=y, mh_replic=0); estimation(mode_file=test_mode, mode_compute=0);",
        "");
    assert_close(value_at(run, "estimation_2/mode/estimates/mu"), POSTERIOR_MEAN, 1e-5);
    assert_warned("the mode found before it stands in");
    dsge_result_free(run);
}

TEST(the_hosts_values_come_last_but_give_way_to_estimates)
{
    dsge_result_t *run = run_with(WITH_PRIOR "steady; estimation(datafile=y, mh_replic=0); steady;",
                                  "params", "mu,stderr(e)\n3,0.2\n");
    assert_close(value_at(run, "steady/steady_state/y"), 3, 1e-12);
    assert_close(value_at(run, "steady_2/steady_state/y"), (SUM + 4 * 1.9) / 12, 1e-5);
    dsge_result_free(run);
}

TEST(files_are_listed_for_the_host_to_read)
{
    const char *text = NOISE "calib_smoother(datafile='d.xlsx', xls_sheet='US');";
    write_file("d.xlsx", "not text");
    assert_fails(outcome_of(text), DSGE_ERROR_UNSUPPORTED, "d.xlsx");
    dsge_result_t *result = NULL;
    assert_ok(dsge_run_files(&result, "test.mod", NULL, test_log));
    const dsge_result_t *file = dsge_result_group(result, "d.xlsx[US]");
    assert_string_equal(dsge_result_text(file, "path"), "d.xlsx");
    assert_string_equal(dsge_result_text(file, "role"), "datafile");
    assert_string_equal(dsge_result_text(file, "sheet"), "US");
    dsge_result_free(result);
    result = run_with(text, "d.xlsx[US]", "y\n1\n2\n");
    assert_path(result, "calib_smoother/shocks/e", 1e-12, 1, 2);
    dsge_result_free(result);
    assert_fails(outcome_of(NOISE "calib_smoother;"), DSGE_ERROR_DATA, "datafile");
}

TEST(a_later_estimation_does_not_choose_the_sample)
{
    dsge_result_t *run =
        run_of(WITH_PRIOR
               "calib_smoother(datafile=y); estimation(first_obs=8, mh_replic=0); calib_smoother;",
               "");
    double smoothed[SAMPLE];
    assert_ok(dsge_result_get(run, "calib_smoother/variables/y", smoothed, SAMPLE, test_log));
    assert_all_close(smoothed, series, SAMPLE, 1e-12);
    assert_path(run, "calib_smoother_2/variables/y", 1e-12, 2.05);
    dsge_result_free(run);
}

TEST(calib_smoother_takes_the_options_for_the_data)
{
    dsge_result_t *run =
        run_of(NOISE "calib_smoother(datafile=y, nobs=2, presample=1, lik_init=1);", "");
    assert_path(run, "calib_smoother/shocks/e", 1e-12, 2.1, 2.15);
    assert_no_warnings();
    dsge_result_free(run);
}

TEST(parameter_set_stays_in_force)
{
    dsge_result_t *run =
        run_of(WITH_PRIOR "estimation(datafile=y, mh_replic=0);\n"
                          "shock_decomposition(parameter_set=prior_mean); shock_decomposition;\n"
                          "mu = 1; calib_smoother; shock_decomposition;",
               "");
    assert_close(value_at(run, "shock_decomposition_2/contributions/e/y/1"), 0.2, 1e-9);
    assert_close(value_at(run, "shock_decomposition_3/contributions/e/y/1"), 1.1, 1e-9);
    dsge_result_free(run);
}

TEST(a_sampler_with_nothing_to_do_draws_a_warning)
{
    const char *at_the_mode = WITH_PRIOR "estimation(datafile=y, mh_replic=0);";
    dsge_result_free(run_of(at_the_mode, "method=nuts"));
    assert_warned("nothing is sampled, since mh_replic is 0");
    dsge_result_free(run_of(at_the_mode, "method=nuts; draws=0"));
    assert_no_warnings();
    dsge_result_free(
        run_of(NOISE "estimated_params; mu, 1; end; estimation(datafile=y);", "draws=9"));
    assert_warned("nothing is sampled, since there are no priors");
}

TEST(a_later_estimation_does_not_calibrate_the_shocks)
{
    dsge_result_t *run =
        run_of(AR1 "varobs y; stoch_simul;\n"
                   "estimated_params; stderr e, 0.3; stderr u, 0.2; corr e, u, 0.5; end;\n"
                   "estimation(datafile=y, mode_compute=0); stoch_simul;",
               "");
    assert_path(run, "stoch_simul/shock_covariance", 1e-15, 0.01, 0, 0, 0);
    assert_path(run, "stoch_simul_2/shock_covariance", 1e-15, 0.09, 0.03, 0.03, 0.04);
    dsge_result_free(run);
}

TEST(shocks_are_grouped)
{
    dsge_result_t *run = run_of(AR1 "varobs y; shock_groups(name=g); 'real side' = e, u; end;\n"
                                    "shock_decomposition(datafile=y, use_shock_groups=g) y;",
                                "");
    /* The state before the sample is expected at half the first gap, and has halved again. */
    assert_close(value_at(run, "shock_decomposition/contributions/real side/y/1"), 0.075, 1e-12);
    dsge_result_free(run);
    assert_fails(outcome_of(AR1 "varobs y; shock_decomposition(datafile=y, use_shock_groups);"),
                 DSGE_ERROR_MODEL, "'default'");
    assert_fails(
        outcome_of(AR1 "varobs y; shock_decomposition(datafile=y, parameter_set=mle_mode);"),
        DSGE_ERROR_MODEL, "no estimation");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_IN_FOLDER(later_commands_take_the_estimates),
        TEST_IN_FOLDER(the_posterior_and_its_points),
        TEST_IN_FOLDER(a_mode_file_goes_by_name_or_in_dynares_order),
        TEST_IN_FOLDER(an_earlier_mode_stands_in_for_the_file_that_dynare_would_write),
        TEST_IN_FOLDER(the_hosts_values_come_last_but_give_way_to_estimates),
        TEST_IN_FOLDER(files_are_listed_for_the_host_to_read),
        TEST_IN_FOLDER(a_later_estimation_does_not_choose_the_sample),
        TEST_IN_FOLDER(calib_smoother_takes_the_options_for_the_data),
        TEST_IN_FOLDER(parameter_set_stays_in_force),
        TEST_IN_FOLDER(a_sampler_with_nothing_to_do_draws_a_warning),
        TEST_IN_FOLDER(a_later_estimation_does_not_calibrate_the_shocks),
        TEST_IN_FOLDER(shocks_are_grouped),
    };
    return RUN_TESTS(tests);
}
