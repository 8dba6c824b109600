#include "language/files.h"

#include "model/model.h"

static dk_estimated_t entry_of(const char *text, const char *name)
{
    dsge_log_clear(test_log);
    dsge_model_t *model = model_from(text);
    dk_parameter_t parameter;
    assert_ok(dk_model_find_parameter(model, name, &parameter, test_log));
    const size_t index = dk_model_estimated_index(model, parameter);
    assert_true(index != DK_NONE);
    const dk_estimated_t entry = model->estimated[index];
    dsge_model_free(model);
    return entry;
}

#define ESTIMATE(lines) BASE "estimated_params; " lines " end;\n"

/* Initial value, bounds, and the prior's four fields. */
#define assert_entry(text, name, wanted_shape, ...)                             \
    do {                                                                        \
        const dk_estimated_t e = entry_of((text), (name));                      \
        const double got[] = {e.initial,  e.lower,    e.upper,   e.prior.mean,  \
                              e.prior.sd, e.prior.p3, e.prior.p4};              \
        assert_int_equal(e.prior.shape, (wanted_shape));                        \
        assert_all_close(got, ((double[]){__VA_ARGS__}), DK_COUNT(got), 1e-15); \
    } while (0)
#define UNBOUNDED -INFINITY, INFINITY
#define NO_FIELDS NAN, NAN, NAN, NAN

TEST(lines_without_a_prior)
{
    assert_entry(ESTIMATE("a;"), "a", DK_PRIOR_NONE, 0.5, UNBOUNDED, NO_FIELDS);
    assert_entry(ESTIMATE("a, b/8;"), "a", DK_PRIOR_NONE, 0.25, UNBOUNDED, NO_FIELDS);
    assert_entry(ESTIMATE("a, , -1, 1;"), "a", DK_PRIOR_NONE, 0.5, -1, 1, NO_FIELDS);
    assert_entry(ESTIMATE("stderr y, 0.1, 0, Inf;"), "stderr(y)", DK_PRIOR_NONE, 0.1, 0, INFINITY,
                 NO_FIELDS);
}

TEST(lines_with_a_prior)
{
    assert_entry(ESTIMATE("a, BETA_PDF, 0.6, 0.1;"), "a", DK_PRIOR_BETA, 0.6, UNBOUNDED, 0.6, 0.1,
                 NAN, NAN);
    assert_entry(ESTIMATE("a, 0.4, gamma_pdf, 0.6, 0.1, 0.2;"), "a", DK_PRIOR_GAMMA, 0.4, UNBOUNDED,
                 0.6, 0.1, 0.2, NAN);
    assert_entry(ESTIMATE("a, 0.4, 0, 1, normal_pdf, 0.6, 0.1, , , 0.3;"), "a", DK_PRIOR_NORMAL,
                 0.4, 0, 1, 0.6, 0.1, NAN, NAN);
    assert_entry(ESTIMATE("a, uniform_pdf, , , 0, 0.5;"), "a", DK_PRIOR_UNIFORM, 0.25, UNBOUNDED,
                 NAN, NAN, 0, 0.5);
    assert_entry(ESTIMATE("stderr e, inv_gamma_pdf, 0.1, inf;"), "stderr(e)", DK_PRIOR_INV_GAMMA1,
                 0.1, UNBOUNDED, 0.1, INFINITY, NAN, NAN);
    assert_entry(ESTIMATE("corr u, e, 0.5, , , beta_pdf, 0, 0.3, -1, 1;"), "corr(e,u)",
                 DK_PRIOR_BETA, 0.5, UNBOUNDED, 0, 0.3, -1, 1);
    assert_int_equal(entry_of(ESTIMATE("a, weibull_pdf, 1, 0.5;"), "a").prior.shape,
                     DK_PRIOR_WEIBULL);
    assert_int_equal(entry_of(ESTIMATE("a, inv_gamma2_pdf, 1, 2;"), "a").prior.shape,
                     DK_PRIOR_INV_GAMMA2);
}

TEST(later_blocks_amend_the_list)
{
    assert_entry(ESTIMATE("a, 0.1;") "estimated_params_init; a, 0.2; end;"
                                     "estimated_params_bounds; a, 0, 0.9; end;",
                 "a", DK_PRIOR_NONE, 0.2, 0, 0.9, NO_FIELDS);
    assert_close(entry_of(ESTIMATE("a, 0.1;") "estimated_params; b, 3; end;", "a").initial, 0.1, 0);
    assert_warned("adds to the earlier estimated_params");
    dsge_model_t *model = model_from(ESTIMATE("a, 0.1;") "estimated_params(overwrite); b, 3; end;");
    assert_int_equal(dsge_model_count(model, DSGE_ESTIMATED), 1);
    dsge_model_free(model);
}

TEST(use_calibration_yields_to_initial_values_and_to_the_prior)
{
    const char *text = ESTIMATE(
        "a, beta_pdf, 0.7, 0.1; b, beta_pdf, 0.6, 0.1;"
        "stderr e, 3, gamma_pdf, 1, 0.5; stderr u, gamma_pdf, 4, 1;") "shocks; var e = 4; end; "
                                                                      "estimated_params_init(use_"
                                                                      "calibration); end;";
    assert_close(entry_of(text, "a").initial, 0.5, 0);
    assert_close(entry_of(text, "b").initial, 0.6, 0);
    assert_close(entry_of(text, "stderr(e)").initial, 3, 0);
    assert_close(entry_of(text, "stderr(u)").initial, 4, 0);
}

TEST(only_what_is_not_calibrated_takes_its_initial_value)
{
    const char *text = "parameters p;" ESTIMATE(
        "a, 0.9; p, normal_pdf, 3, 1; stderr e, 2; stderr u, 2;") "shocks; var u = 0; end;";
    assert_parameter(text, "a", 0.5);
    assert_parameter(text, "p", 3);
    assert_parameter(text, "stderr(e)", 2);
    assert_parameter(text, "stderr(u)", 0);
}

TEST(estimation_is_set_up_from_beyond_the_first_command)
{
    const char *text = BASE "stoch_simul;\na = 0.75;\nplot_it(oo_);\nt = 0.1;\n"
                            "estimated_params; a, a + t; end; varobs c, y;"
                            "observation_trends; c (b/4); end;"
                            "estimation(datafile='us.csv', first_obs=3, nobs=40, presample=4, "
                            "lik_init=2, prefilter=1, loglinear, logdata, optim=('MaxIter', 2)) y;"
                            "estimated_params(overwrite); b, 1; end; estimation(nobs=7);";
    assert_parameter(text, "a", 0.5);
    assert_close(entry_of(text, "a").initial, 0.85, 1e-15);
    assert_no_warnings();
    dsge_model_t *model = NULL;
    assert_ok(dsge_model_parse(&model, text, strlen(text), "models/test.mod", NULL, test_log));
    assert_string_equal(dsge_model_name(model, DSGE_OBSERVABLES, 0), "c");
    assert_string_equal(dsge_model_name(model, DSGE_OBSERVABLES, 1), "y");
    static const char *const wanted[][2] = {{"datafile", "models/us.csv"},
                                            {"first_obs", "3"},
                                            {"nobs", "40"},
                                            {"presample", "4"},
                                            {"lik_init", "2"},
                                            {"prefilter", "1"},
                                            {"loglinear", "true"},
                                            {"logdata", "true"}};
    for (size_t i = 0; i < DK_COUNT(wanted); i++) {
        assert_string_equal(dsge_options_get(dsge_model_file_options(model), wanted[i][0]),
                            wanted[i][1]);
    }
    dsge_model_free(model);
}

static double loglik_of(const char *text, const char *table)
{
    dsge_model_t *model = model_from(text);
    dsge_data_t *data = data_from(table);
    dsge_solution_t *solution = solution_of(model);
    dsge_filter_t *filter = filter_of(model, data, "");
    const double loglik = loglik_under(filter, solution);
    dsge_filter_free(filter);
    dsge_solution_free(solution);
    dsge_data_free(data);
    dsge_model_free(model);
    return loglik;
}

TEST(an_observation_trend_is_taken_from_the_data)
{
#define OBSERVED BASE "shocks; var e = 1; end; varobs y;"
    assert_close(loglik_of(OBSERVED "stoch_simul; observation_trends; y (b); end;", "y\n3\n3\n8\n"),
                 loglik_of(OBSERVED, "y\n1\n-1\n2\n"), 1e-12);
}

TEST(diffuse_filter_is_the_third_start)
{
    dsge_model_t *model = model_from(BASE "estimation(diffuse_filter, lik_init=1);");
    assert_string_equal(dsge_options_get(dsge_model_file_options(model), "lik_init"), "3");
    dsge_model_free(model);
}

TEST(loglinear_stays_in_force_from_an_earlier_command)
{
    dsge_model_t *model = model_from(BASE "stoch_simul(loglinear);\nestimation;");
    assert_warned("test.mod:5:1: as in Dynare, the option loglinear at test.mod:4:1 stays");
    assert_string_equal(dsge_options_get(dsge_model_file_options(model), "loglinear"), "true");
    dsge_model_free(model);
    model = model_from(BASE "if 0\nstoch_simul(loglinear);\nend\nestimation;");
    assert_null(dsge_options_get(dsge_model_file_options(model), "loglinear"));
    dsge_model_free(model);
}

TEST(what_would_change_the_likelihood_does_not_pass_in_silence)
{
    static const char *const cases[][2] = {
        {BASE "estimation(order=2);",
         "test.mod:4:12: the estimation option 'order=2' is not supported"},
        {BASE "estimation(dsge_var=0.5);", "'dsge_var=0.5'"},
        {BASE "estimation(lik_init=4);", "'lik_init=4'"},
        {BASE "estimation(nobs=[40:50]);", "'nobs=[40:50]'"},
        {BASE "estimation(first_obs=[1:5]);", "'first_obs=[1:5]'"},
        {BASE "estimation(xls_range=B2:D9);", "'xls_range=B2:D9'"},
        {BASE "estimation(endogenous_prior);", "'endogenous_prior'"},
        {BASE "estimation(prior_trunc=0.05);", "'prior_trunc=0.05'"},
        {BASE "estimation(presampel=4);", "'presampel=4'"},
        {BASE "stoch_simul; filter_initial_state; y(0) = 1; end; estimation;",
         "filter_initial_state"},
        {BASE "stoch_simul;\noptions_.lik_init = 2;\nestimation;", "options_.lik_init"},
        {ESTIMATE("dsge_prior_weight, uniform_pdf, , , 0, 2;"), "DSGE-VAR"},
        {ESTIMATE("a, helper(1);"), "a field of this line is not known"},
    };
    for (size_t i = 0; i < DK_COUNT(cases); i++) {
        assert_ok(status_of(cases[i][0]));
        assert_warned(cases[i][1]);
    }
}

TEST(a_change_between_the_first_command_and_estimation_is_named)
{
    assert_parameter(BASE "stoch_simul;\nb = 3;\nestimation;", "b", 2);
    assert_warned("test.mod:6:1: the file changes 'b' before this estimation");
    assert_ok(status_of(BASE "varobs y; stoch_simul; shocks; var y = 1; end; estimation;"));
    assert_warned("the file changes 'stderr(y)'");
    assert_ok(status_of(BASE "stoch_simul; b = 3; stoch_simul; b = 2; estimation; b = 4;"));
    assert_no_warnings();
}

TEST(the_loglinear_of_stoch_simul_is_not_dropped_in_silence)
{
    assert_ok(status_of(BASE "stoch_simul(order=1, loglinear);"));
    assert_warned("test.mod:4:1: only 'run' follows this command's loglinear");
    assert_ok(status_of(BASE "stoch_simul(order=1);"));
    assert_no_warnings();
}

TEST(a_measurement_error_of_what_is_not_observed_is_named)
{
    assert_ok(status_of(BASE "shocks; var y; stderr 1; end;"));
    assert_warned("test.mod:4:13: 'y' is not a shock");
    assert_ok(status_of(ESTIMATE("stderr c, 1;") "varobs y;"));
    assert_warned("'c' is not a shock");
    assert_ok(status_of(BASE "shocks; var y = 1; end; stoch_simul; varobs y;"));
    assert_no_warnings();
}

TEST(faults_are_located)
{
    assert_fails(status_of(ESTIMATE("a, 0.5, 1;")), DSGE_ERROR_SYNTAX,
                 "4:19: expected NAME [, INITIAL");
    assert_fails(status_of(ESTIMATE("a, beta_pdf, 0.5;")), DSGE_ERROR_SYNTAX, "expected NAME");
    assert_fails(status_of(ESTIMATE("a, betta_pdf, 0.5, 0.1;")), DSGE_ERROR_MODEL,
                 "did you mean 'beta_pdf'?");
    assert_fails(status_of(ESTIMATE("a, 0.5, 1, 0;")), DSGE_ERROR_MODEL, "lower bound 1 is above");
    assert_fails(status_of(ESTIMATE("a; a;")), DSGE_ERROR_MODEL,
                 "already estimated at test.mod:4:19");
    assert_fails(status_of(ESTIMATE("e, 0.1;")), DSGE_ERROR_MODEL, "written 'stderr NAME'");
    assert_fails(status_of(ESTIMATE("corr e, y, 0;")), DSGE_ERROR_MODEL, "two different shocks");
    assert_fails(status_of(BASE "varobs y y;"), DSGE_ERROR_MODEL,
                 "4:10: the observable 'y' is named twice");
    assert_fails(status_of(BASE "stoch_simul; varobs e;"), DSGE_ERROR_MODEL,
                 "'e' is a shock, not a variable");
    assert_fails(status_of(BASE "observation_trends; y (c); end;"), DSGE_ERROR_MODEL,
                 "not a parameter");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_without_a_prior),
        cmocka_unit_test(lines_with_a_prior),
        cmocka_unit_test(later_blocks_amend_the_list),
        cmocka_unit_test(use_calibration_yields_to_initial_values_and_to_the_prior),
        cmocka_unit_test(only_what_is_not_calibrated_takes_its_initial_value),
        cmocka_unit_test(estimation_is_set_up_from_beyond_the_first_command),
        cmocka_unit_test(an_observation_trend_is_taken_from_the_data),
        cmocka_unit_test(diffuse_filter_is_the_third_start),
        cmocka_unit_test(loglinear_stays_in_force_from_an_earlier_command),
        cmocka_unit_test(what_would_change_the_likelihood_does_not_pass_in_silence),
        cmocka_unit_test(a_change_between_the_first_command_and_estimation_is_named),
        cmocka_unit_test(the_loglinear_of_stoch_simul_is_not_dropped_in_silence),
        cmocka_unit_test(a_measurement_error_of_what_is_not_observed_is_named),
        cmocka_unit_test(faults_are_located),
    };
    return RUN_TESTS(tests);
}
