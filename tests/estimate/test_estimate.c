/* Maximum likelihood and the posterior mode. */
#include <math.h>

#include "base/memory.h"
#include "base/statistics.h"
#include "fixtures.h"
#include "linalg/dense.h"

static dsge_result_t *estimate_ireland(dsge_model_t *model, const char *settings)
{
    dsge_data_t *data = data_from(EXAMPLE_FILE("ireland_2005.csv"));
    dsge_result_t *result = result_of(dsge_estimate_ml, objective_on(model, data, ""), settings);
    dsge_data_free(data);
    return result;
}

/* The reference is a separate implementation of the paper's matrices: the best of 80 starts, with
 * standard errors from its inverse Hessian over the parameters that are not at a bound. */
TEST(ireland_reaches_the_reference_maximum_and_standard_errors)
{
    const double errors[] = {0.0736186, NAN,        0.221168,   NAN,        0.0386632, 0.0395537,
                             0.33216,   0.0907688,  0.00834852, 0.00025807, 0.0012594, 0.000311596,
                             NAN,       0.00026128, 0.00022971, 0.000216706};
    dsge_model_t *model = model_from("ireland_2005");
    dsge_result_t *fit = estimate_ireland(model, "");
    assert_close(value_at(fit, "loglik"), 2311.5954685, 1e-6);
    assert_close(value_at(fit, "converged"), 1, 0);
    assert_close(value_at(fit, "observations"), 540, 0);
    assert_close(value_at(fit, "estimates/rho_pi"), 0.992617, 1e-4);
    for (size_t i = 0; i < DK_COUNT(errors); i++) {
        assert_close(dsge_result_values(fit, "std_errors")[i], errors[i],
                     fmax(0.05 * errors[i], 0));
        assert_close(dsge_result_values(fit, "at_bound")[i], isnan(errors[i]) ? -1 : 0, 0);
    }
    assert_warned("sig_pi is at its lower bound");

    assert_ok(dsge_model_set_estimates(model, fit, test_log));
    dsge_result_t *again = estimate_ireland(model, "from_current=true; no_search=true");
    assert_close(value_at(again, "loglik"), value_at(fit, "loglik"), 0);
    assert_close(value_at(again, "std_errors/gamma"), value_at(fit, "std_errors/gamma"), 0);
    dsge_result_free(again);
    dsge_result_free(fit);
    dsge_model_free(model);
}

TEST(ireland_escapes_from_a_standard_deviation_that_starts_at_zero)
{
    dsge_model_t *model = model_from("ireland_2005");
    assert_ok(dsge_model_estimate_parameter(model, "sig_v", 0, NAN, NAN, test_log));
    dsge_result_t *fit = estimate_ireland(model, "");
    assert_close(value_at(fit, "estimates/sig_v"), 0.0026, 1e-4);
    assert_close(value_at(fit, "converged"), 1, 0);
    dsge_result_free(fit);

    /* That start lies below the reference's second highest maximum, 2310.73. */
    fit = estimate_ireland(model, "starts=6; threads=2");
    assert_close(value_at(fit, "loglik"), 2311.5954685, 1e-6);
    dsge_result_free(fit);
    dsge_model_free(model);
}

static double mean_of(const double y[SAMPLE])
{
    double mean = 0;
    for (size_t t = 0; t < SAMPLE; t++) {
        mean += y[t] / SAMPLE;
    }
    return mean;
}

static double deviation_of(const double y[SAMPLE])
{
    const double mean = mean_of(y);
    double variance = 0;
    for (size_t t = 0; t < SAMPLE; t++) {
        variance += (y[t] - mean) * (y[t] - mean) / SAMPLE;
    }
    return sqrt(variance);
}

static dsge_objective_t *white_noise_objective(const char *text, const double y[SAMPLE])
{
    dsge_model_t *model = model_from(text);
    assert_ok(dsge_model_set_parameter(model, "rho", 0, test_log));
    dsge_objective_t *objective = objective_for(model, y, "");
    dsge_model_free(model);
    return objective;
}

TEST(white_noise_gives_the_textbook_estimates_in_any_units)
{
    for (int power = -4; power <= 4; power += 4) {
        const double unit = pow(10, power);
        double y[SAMPLE];
        simulate_autoregression(y, 0, 3 * unit, 2 * unit);
        dsge_result_t *fit =
            result_of(dsge_estimate_ml,
                      white_noise_objective(AUTOREGRESSION ESTIMATING("mu; stderr e;"), y), "");
        const double sd = deviation_of(y);
        assert_close(value_at(fit, "estimates/mu"), mean_of(y), 1e-7 * unit);
        assert_close(value_at(fit, "estimates/stderr(e)"), sd, 1e-7 * unit);
        assert_close(value_at(fit, "std_errors/mu"), sd / sqrt(SAMPLE), 1e-7 * unit);
        assert_close(value_at(fit, "std_errors/stderr(e)"), sd / sqrt(2 * SAMPLE), 1e-7 * unit);
        assert_int_equal(dsge_log_warning_count(test_log), 0);
        dsge_result_free(fit);
    }
}

TEST(laplace_is_exact_for_a_normal_mean)
{
    double y[SAMPLE];
    simulate_autoregression(y, 0, 0.4, 1);
    dsge_objective_t *objective =
        white_noise_objective(AUTOREGRESSION ESTIMATING("mu, normal_pdf, 1, 0.5;"), y);
    dsge_result_t *fit = result_of(dsge_estimate_mode, objective, "starts=3; threads=2");
    const double precision = SAMPLE + 4;
    const double mode = (SAMPLE * mean_of(y) + 4) / precision;
    const double marginal =
        autoregression_loglik(y, 0, mode, 1) - 2 * (mode - 1) * (mode - 1) + log(4 / precision) / 2;
    assert_close(value_at(fit, "estimates/mu"), mode, 1e-9);
    assert_close(value_at(fit, "hessian/mu/mu"), -precision, 1e-6);
    assert_close(value_at(fit, "proposal_covariance/mu/mu"), 1 / precision, 1e-10);
    assert_close(value_at(fit, "log_marginal_density/laplace"), marginal, 1e-8);
    assert_close(value_at(fit, "logposterior"), value_at(fit, "loglik") + value_at(fit, "logprior"),
                 0);
    assert_int_equal(dsge_result_size(dsge_result_group(fit, "search"), "value"), 3);
    dsge_result_free(fit);
}

TEST(without_a_search_the_given_values_stand)
{
    double y[SAMPLE];
    simulate_autoregression(y, 0.8, 0, 1);
    const char text[] = AUTOREGRESSION ESTIMATING("rho, 0.3, , , beta_pdf, 0.5, 0.2;");
    dsge_result_t *fit =
        result_of(dsge_estimate_mode, objective_from(text, y, ""), "no_search=true");
    assert_close(value_at(fit, "estimates/rho"), 0.3, 0);
    assert_close(value_at(fit, "loglik"), autoregression_loglik(y, 0.3, 0, 1), 1e-9);
    assert_true(isfinite(value_at(fit, "log_marginal_density/laplace")));
    assert_warned("not a maximum");
    dsge_result_free(fit);
    fit = result_of(dsge_estimate_mode, objective_from(text, y, ""),
                    "no_search=true; from_current=true");
    assert_close(value_at(fit, "estimates/rho"), 0.5, 0);
    dsge_result_free(fit);
}

static void check_proposal(const dsge_result_t *fit)
{
    double proposal[4];
    assert_ok(dsge_result_get(fit, "proposal_covariance", proposal, 4, test_log));
    assert_true(dk_cholesky(2, proposal, 2));
}

TEST(data_with_a_mean_that_the_model_lacks_are_diagnosed)
{
    double y[SAMPLE];
    simulate_autoregression(y, 0.5, 100, 1);
    const char *const texts[] = {
        AUTOREGRESSION ESTIMATING("rho, 0.5, 0, 0.999, beta_pdf, 0.5, 0.2;\n"
                                  "stderr e, inv_gamma_pdf, 1, inf;"),
        AUTOREGRESSION ESTIMATING("rho, beta_pdf, 0.5, 0.2; stderr e, inv_gamma_pdf, 1, inf;"),
    };
    for (size_t k = 0; k < 2; k++) {
        dsge_log_clear(test_log);
        dsge_result_t *fit = result_of(dsge_estimate_mode, objective_from(texts[k], y, ""), "");
        assert_warned("the mean of the series y is");
        assert_warned(k == 0 ? "rho is at its upper bound, 0.999"
                             : "rho is all but at its bound, 1");
        assert_close(value_at(fit, "at_bound/rho"), k == 0, 0);
        assert_close(value_at(fit, "converged"), 1, 0);
        check_proposal(fit);
        dsge_result_free(fit);
    }
}

TEST(a_prior_with_a_pole_warns_at_load_and_still_gives_a_proposal)
{
    double y[SAMPLE];
    simulate_autoregression(y, 0, 1.2, 1);
    dsge_model_t *model =
        model_from(AUTOREGRESSION ESTIMATING("mu, beta_pdf, 0.9, 0.2; rho, normal_pdf, 0, 0.3;"));
    assert_warned("the prior density of mu is unbounded at 1 (its shape there is 0.125");
    dsge_result_t *fit = result_of(dsge_estimate_mode, objective_for(model, y, ""), "");
    assert_warned("mu is at its upper bound");
    assert_close(value_at(fit, "log_marginal_density/laplace"), NAN, 0);
    assert_true(value_at(fit, "proposal_covariance/mu/mu") > 1e-4);
    check_proposal(fit);
    dsge_result_free(fit);
    dsge_model_free(model);
}

/* The forward equation is determinate only while a + b < 1, and the data ask for more. */
TEST(a_maximum_at_the_edge_of_determinacy_is_found_and_reported)
{
    double y[SAMPLE];
    simulate_autoregression(y, 0.8, 0.6, 1);
    dsge_result_t *fit = result_of(
        dsge_estimate_ml,
        objective_from("var y x p; varexo e; parameters a b; a = 0.1; b = 0.1;\n"
                       "model(linear); x = a*x(-1) + e; y = b + x; p = (a + b)*p(+1) + x; end;\n"
                       "shocks; var e; stderr 1; end; varobs y;" ESTIMATING("a; b;"),
                       y, ""),
        "");
    double best = -INFINITY;
    for (int k = 0; k < 2000; k++) {
        const double a = 0.7 + k * 1e-4;
        best = fmax(best, autoregression_loglik(y, a, 1 - a, 1));
    }
    assert_close(value_at(fit, "loglik"), best, 1e-5);
    assert_close(value_at(fit, "converged"), 1, 0);
    assert_close(value_at(fit, "at_bound/b"), 2, 0);
    assert_warned("at the edge of the region");
    dsge_result_free(fit);
}

static void check_refusal(estimator_fn estimator, const char *text, dsge_status_t status,
                          const char *part)
{
    double y[SAMPLE];
    simulate_autoregression(y, 0.5, 0, 1);
    dsge_objective_t *objective = objective_from(text, y, "");
    dsge_result_t *fit = NULL;
    assert_fails(estimator(&fit, objective, NULL, test_log), status, part);
    assert_null(fit);
    dsge_objective_free(objective);
}

TEST(what_cannot_be_estimated_is_refused_with_the_reason)
{
    check_refusal(dsge_estimate_ml, AUTOREGRESSION, DSGE_ERROR_MODEL, "no estimated parameters");
    check_refusal(dsge_estimate_mode, AUTOREGRESSION ESTIMATING("rho;"), DSGE_ERROR_MODEL,
                  "rho has no prior");
    check_refusal(dsge_estimate_ml, AUTOREGRESSION ESTIMATING("rho, 1.5;"), DSGE_NO_STABLE_SOLUTION,
                  "at the starting values");
    check_refusal(dsge_estimate_mode, AUTOREGRESSION ESTIMATING("rho, 0, , , beta_pdf, 0.5, 0.2;"),
                  DSGE_ERROR_MODEL, "rho starts at 0, where its prior has no density");
}

TEST(the_mode_of_an_empty_sample_is_the_priors_with_a_warning)
{
    dsge_model_t *model = model_from(AUTOREGRESSION ESTIMATING("mu, 0, , , normal_pdf, 2, 1;"));
    dsge_result_t *fit = result_of(dsge_estimate_mode, objective_on(model, NULL, ""), "");
    assert_close(value_at(fit, "estimates/mu"), 2, 1e-6);
    assert_warned("the sample is empty");
    dsge_result_free(fit);
    dsge_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ireland_reaches_the_reference_maximum_and_standard_errors),
        cmocka_unit_test(ireland_escapes_from_a_standard_deviation_that_starts_at_zero),
        cmocka_unit_test(white_noise_gives_the_textbook_estimates_in_any_units),
        cmocka_unit_test(laplace_is_exact_for_a_normal_mean),
        cmocka_unit_test(without_a_search_the_given_values_stand),
        cmocka_unit_test(data_with_a_mean_that_the_model_lacks_are_diagnosed),
        cmocka_unit_test(a_prior_with_a_pole_warns_at_load_and_still_gives_a_proposal),
        cmocka_unit_test(a_maximum_at_the_edge_of_determinacy_is_found_and_reported),
        cmocka_unit_test(what_cannot_be_estimated_is_refused_with_the_reason),
        cmocka_unit_test(the_mode_of_an_empty_sample_is_the_priors_with_a_warning),
    };
    return RUN_TESTS(tests);
}
