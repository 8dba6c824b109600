/* Likelihood ratios, the delta method and identification. */
#include <math.h>

#include "fixtures.h"

static const char unrestricted[] = AUTOREGRESSION ESTIMATING("rho; stderr e; mu;");

static dsge_result_t *fit_of(const char *text, const char *settings)
{
    double y[SAMPLE];
    simulate_autoregression(y, 0.6, 0.3, 2);
    return result_of(dsge_estimate_ml, objective_from(text, y, settings), "");
}

TEST(the_likelihood_ratio_has_chi_square_tails)
{
    dsge_result_t *wide = fit_of(unrestricted, "");
    dsge_result_t *narrow = fit_of(AUTOREGRESSION ESTIMATING("stderr e;"), "");
    dsge_result_t *shorter = fit_of(AUTOREGRESSION ESTIMATING("stderr e;"), "nobs=100");
    dsge_options_t *one = options_from("restrictions=1");
    const double gain = value_at(wide, "loglik") - value_at(narrow, "loglik");
    dsge_result_t *test = NULL;
    assert_ok(dsge_likelihood_ratio(&test, wide, narrow, NULL, test_log));
    assert_close(value_at(test, "statistic"), 2 * gain, 0);
    assert_close(value_at(test, "degrees_of_freedom"), 2, 0);
    assert_close(value_at(test, "p_value"), exp(-gain), 1e-14);
    dsge_result_free(test);
    assert_ok(dsge_likelihood_ratio(&test, wide, narrow, one, test_log));
    assert_close(value_at(test, "p_value"), erfc(sqrt(gain)), 1e-14);

    dsge_result_t *none = NULL;
    assert_fails(dsge_likelihood_ratio(&none, narrow, wide, NULL, test_log), DSGE_ERROR_ARGUMENT,
                 "swap them");
    assert_fails(dsge_likelihood_ratio(&none, narrow, wide, one, test_log), DSGE_ERROR_ARGUMENT,
                 "not nested");
    assert_fails(dsge_likelihood_ratio(&none, wide, shorter, NULL, test_log), DSGE_ERROR_DATA,
                 "120 and 100 observations");
    assert_fails(dsge_likelihood_ratio(&none, wide, test, NULL, test_log), DSGE_ERROR_ARGUMENT,
                 "the restricted result is not one of maximum likelihood");
    dsge_result_free(test);
    dsge_options_free(one);
    dsge_result_free(shorter);
    dsge_result_free(narrow);
    dsge_result_free(wide);
}

static dsge_result_t *delta_of(const char *text, const dsge_result_t *fit, const char *settings)
{
    dsge_model_t *model = model_from(text);
    dsge_options_t *options = options_from(settings);
    dsge_result_t *result = NULL;
    assert_ok(dsge_delta_method(&result, model, fit, options, test_log));
    dsge_options_free(options);
    dsge_model_free(model);
    return result;
}

/* Of a function with these derivatives in the first two parameters. */
static double propagated(const dsge_result_t *fit, double first, double second)
{
    const double *v = dsge_result_values(fit, "covariance");
    const size_t n = dsge_result_size(fit, "estimates");
    return sqrt(first * first * v[0] + 2 * first * second * v[1] + second * second * v[n + 1]);
}

TEST(the_delta_method_matches_derivatives_taken_on_paper)
{
    dsge_result_t *fit = fit_of(unrestricted, "");
    const double rho = value_at(fit, "estimates/rho");
    const double sd = value_at(fit, "estimates/stderr(e)");
    dsge_result_t *irf = delta_of(unrestricted, fit, "periods=4");
    double responses[4];
    double errors[4];
    assert_ok(dsge_result_get(irf, "irf/e/y", responses, 4, test_log));
    assert_ok(dsge_result_get(irf, "std_errors/irf/e/y", errors, 4, test_log));
    for (int t = 0; t < 4; t++) {
        assert_close(responses[t], sd * pow(rho, t), 1e-12);
        assert_close(errors[t], propagated(fit, t * sd * pow(rho, t - 1), pow(rho, t)), 1e-8);
    }
    dsge_result_t *moments = delta_of(unrestricted, fit, "analysis=moments");
    const double factor = 1 / sqrt(1 - rho * rho);
    assert_close(value_at(moments, "std_errors/std/y"),
                 propagated(fit, sd * rho * pow(factor, 3), factor), 1e-8);
    assert_close(value_at(moments, "std_errors/mean/y"), value_at(fit, "std_errors/mu"), 1e-8);
    dsge_result_free(moments);
    dsge_result_free(irf);
    dsge_result_free(fit);
}

TEST(the_delta_method_reaches_variance_decompositions)
{
    const char text[] = "var y; varexo e u; model(linear); y = e + u; end;\n"
                        "shocks; var e = 1; var u = 1; end; varobs y;" ESTIMATING("stderr e;");
    dsge_result_t *fit = fit_of(text, "");
    dsge_result_t *shares = delta_of(text, fit, "analysis=variance_decomposition");
    const double sd = value_at(fit, "estimates/stderr(e)");
    const double variance = sd * sd + 1;
    assert_close(value_at(shares, "percent/y/u/inf"), 100 / variance, 1e-11);
    assert_close(value_at(shares, "std_errors/percent/y/u/inf"),
                 200 * sd / (variance * variance) * value_at(fit, "std_errors/stderr(e)"), 1e-7);
    dsge_result_free(shares);
    dsge_result_free(fit);
}

TEST(the_delta_method_holds_a_parameter_at_its_bound)
{
    const char text[] = AUTOREGRESSION ESTIMATING("rho, 0.1, 0, 0.25; stderr e;");
    dsge_result_t *fit = fit_of(text, "");
    dsge_result_t *irf = delta_of(text, fit, "periods=2");
    assert_warned("as known, since they have none: rho");
    double errors[2];
    assert_ok(dsge_result_get(irf, "std_errors/irf/e/y", errors, 2, test_log));
    assert_close(errors[1], 0.25 * value_at(fit, "std_errors/stderr(e)"), 1e-9);

    dsge_model_t *model = model_from("ireland_2005");
    dsge_result_t *none = NULL;
    assert_fails(dsge_delta_method(&none, model, fit, NULL, test_log), DSGE_ERROR_ARGUMENT, "rho");
    assert_fails(dsge_model_set_estimates(model, irf, test_log), DSGE_ERROR_ARGUMENT,
                 "no estimates");
    dsge_model_free(model);
    dsge_result_free(irf);
    dsge_result_free(fit);
}

static dsge_result_t *identification_of(const char *text)
{
    dsge_model_t *model = model_from(text);
    dsge_result_t *result = result_of(dsge_identification, objective_on(model, NULL, ""), "");
    dsge_model_free(model);
    return result;
}

TEST(the_information_of_an_autoregression_is_the_textbook_one)
{
    dsge_result_t *result = identification_of(unrestricted);
    const double wanted[] = {1 / 0.75, 0, 0, 0, 2, 0, 0, 0, 0.25};
    const double *information = dsge_result_values(result, "information");
    assert_all_close(information, wanted, 8, 1e-8);
    assert_close(information[8], wanted[8], 1e-3);
    assert_close(value_at(result, "rank"), 3, 0);
    assert_int_equal(dsge_result_size(result, "null_space"), 0);
    assert_int_equal(dsge_log_warning_count(test_log), 0);
    dsge_result_free(result);
}

TEST(a_product_a_cancelling_parameter_and_a_common_root_are_found)
{
    dsge_result_t *result = identification_of(
        "var y; varexo e; parameters a b c d; a = 2000; b = 1e-4; c = 3; d = 0;\n"
        "model(linear); y = a*b*y(-1) + d*y(-2) + exp(log(c))/c*e; end;\n"
        "shocks; var e; stderr 1; end; varobs y;" ESTIMATING("a; b; c; d; stderr e;"));
    assert_all_close(dsge_result_values(result, "identified"), ((double[]){0, 0, 0, 1, 1}), 5, 0);
    assert_warned("rank 3 of 5; these are not identified: a, b, c");
    dsge_result_free(result);

    result = identification_of("var y; varexo e; parameters ar ma; ar = 0.4; ma = -0.4;\n"
                               "model(linear); y = ar*y(-1) + e + ma*e(-1); end;\n"
                               "shocks; var e; stderr 1; end; varobs y;" ESTIMATING("ar; ma;"));
    const double *direction = dsge_result_values(result, "null_space");
    assert_int_equal(dsge_result_size(result, "null_space"), 2);
    assert_close(direction[0] * direction[1], -1, 1e-7);
    dsge_result_free(result);
}

/* Given psi, theta moves only the steady state, which the observables do not show. */
TEST(irelands_parameters_are_identified_but_for_the_elasticity)
{
    dsge_model_t *model = model_from("ireland_2005");
    assert_ok(dsge_model_estimate_parameter(model, "theta", NAN, NAN, NAN, test_log));
    dsge_result_t *result = result_of(dsge_identification, objective_on(model, NULL, ""), "");
    assert_warned("rank 16 of 17; these are not identified: theta");
    dsge_result_free(result);
    dsge_model_free(model);
}

TEST(a_singular_spectrum_is_refused)
{
    dsge_model_t *model = model_from(unrestricted);
    assert_ok(dsge_model_set_observables(model, (const char *[]){"y", "x"}, 2, test_log));
    dsge_objective_t *objective = objective_on(model, NULL, "");
    dsge_result_t *result = NULL;
    assert_fails(dsge_identification(&result, objective, NULL, test_log), DSGE_SINGULAR_FORECAST,
                 "singular spectrum");
    dsge_objective_free(objective);
    dsge_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_likelihood_ratio_has_chi_square_tails),
        cmocka_unit_test(the_delta_method_matches_derivatives_taken_on_paper),
        cmocka_unit_test(the_delta_method_reaches_variance_decompositions),
        cmocka_unit_test(the_delta_method_holds_a_parameter_at_its_bound),
        cmocka_unit_test(the_information_of_an_autoregression_is_the_textbook_one),
        cmocka_unit_test(a_product_a_cancelling_parameter_and_a_common_root_are_found),
        cmocka_unit_test(irelands_parameters_are_identified_but_for_the_elasticity),
        cmocka_unit_test(a_singular_spectrum_is_refused),
    };
    return RUN_TESTS(tests);
}
