#include "analyze/fixtures.h"

#include "base/text.h"
#include <math.h>

TEST(a_noisy_ar1_has_its_textbook_moments)
{
    dsge_result_t *result = analysis_of(dsge_moments, noisy_ar1, "ar=3; cross_correlation=true");
    const double x = 4 / (1 - 0.81);
    const double y = x + 9;
    assert_all_close(dsge_result_values(result, "mean"), ((double[]){0, 5}), 2, 1e-14);
    assert_all_close(dsge_result_values(result, "covariance"), ((double[]){x, x, x, y}), 4, 1e-12);
    assert_close(value_at(result, "variance/y"), y, 1e-12);
    assert_close(value_at(result, "std/y"), sqrt(y), 1e-13);
    assert_close(value_at(result, "correlation/x/y"), sqrt(x / y), 1e-14);
    assert_close(value_at(result, "autocorrelation/x/3"), 0.729, 1e-14);
    assert_close(value_at(result, "autocorrelation/y/2"), 0.81 * x / y, 1e-14);
    assert_close(value_at(result, "cross_correlation/y/x/1"), 0.9 * sqrt(x / y), 1e-14);
    dsge_result_free(result);
}

TEST(cross_correlations_tell_leads_from_lags)
{
    dsge_result_t *result = analysis_of(dsge_moments,
                                        "var early late; varexo e; model; early = e; late = "
                                        "early(-2); end; shocks; var e = 1; end;",
                                        "cross_correlation=true");
    assert_close(value_at(result, "cross_correlation/late/early/2"), 1, 1e-14);
    assert_close(value_at(result, "cross_correlation/early/late/2"), 0, 1e-14);
    dsge_result_free(result);
}

TEST(only_variables_with_unit_roots_lose_their_moments)
{
    dsge_result_t *result = analysis_of(dsge_moments, integrated, "");
    const double std[] = {sqrt(4.0 / 3), NAN, NAN, NAN, 1, NAN};
    assert_all_close(dsge_result_values(result, "std"), std, 6, 1e-13);
    assert_close(value_at(result, "mean/p"), NAN, 0);
    assert_close(value_at(result, "covariance/g/p"), NAN, 0);
    assert_close(value_at(result, "correlation/g/spread"), 0, 1e-13);
    assert_close(value_at(result, "autocorrelation/g/2"), 0.25, 1e-13);
    assert_close(value_at(result, "autocorrelation/w/1"), NAN, 0);
    dsge_result_free(result);
}

TEST(the_growth_of_a_near_random_walk_has_moments)
{
    dsge_result_t *result = analysis_of(
        dsge_moments,
        "var w x g mixed; varexo e u; model(linear); w = w(-1) + u; x = 0.9999995*x(-1) + e;"
        "g = x - x(-1); mixed = g + 1e-3*w; end; shocks; var e = 1; var u = 1; end;",
        "");
    const double std[] = {NAN, NAN, sqrt(2 / 1.9999995), NAN};
    assert_all_close(dsge_result_values(result, "std"), std, 4, 1e-6);
    dsge_result_free(result);
}

/* a and b share a trend. Their gap obeys d = 0.5 d(-1) + e - u. */
TEST(stationarity_does_not_depend_on_units)
{
    const double scales[] = {1e-13, 1e-6, 1, 1e6, 1e13};
    for (size_t i = 0; i < DK_COUNT(scales); i++) {
        char model[512];
        dk_format(model, sizeof model,
                  "var a b gap tainted; varexo e u; parameters k; k = %g; model(linear);"
                  "a = a(-1) - 0.2*(a(-1) - b(-1)/k) + e;"
                  "b/k = b(-1)/k + 0.3*(a(-1) - b(-1)/k) + u;"
                  "gap*k = a - b/k; tainted = k*(a - 1.00001*b/k); end;"
                  "shocks; var e = 1; var u = 1; end;",
                  scales[i]);
        dsge_result_t *result = analysis_of(dsge_moments, model, "");
        assert_close(value_at(result, "std/gap") * scales[i], sqrt(2 / 0.75), 1e-12);
        assert_close(value_at(result, "autocorrelation/gap/1"), 0.5, 1e-12);
        assert_close(value_at(result, "std/a"), NAN, 0);
        assert_close(value_at(result, "std/b"), NAN, 0);
        assert_close(value_at(result, "std/tainted"), NAN, 0);
        dsge_result_free(result);
    }
}

TEST(rounding_has_no_correlations_but_a_tiny_variable_has)
{
    dsge_result_t *result = analysis_of(
        dsge_moments,
        "var a b nothing tiny; varexo e u; model(linear); a = 0.7*a(-1) + e; 3*b = 2.1*b(-1) + e;"
        "nothing = a - 3*b; tiny = 0.5*tiny(-1) + u; end; shocks; var e = 1; var u = 3e-60; end;",
        "");
    assert_close(value_at(result, "std/nothing"), 0, 0);
    assert_close(value_at(result, "correlation/nothing/a"), NAN, 0);
    assert_close(value_at(result, "std/tiny"), 2e-30, 1e-44);
    assert_close(value_at(result, "autocorrelation/tiny/1"), 0.5, 1e-14);
    dsge_result_free(result);
}

/* The gap is an AR(1) of its own, and 1e-9 of the two states that it is the difference of. */
TEST(a_small_difference_of_large_states_keeps_its_digits)
{
    dsge_result_t *result = analysis_of(
        dsge_moments,
        "var a b gap; varexo e u; model(linear); a = 0.5*a(-1) + e; b = 0.5*b(-1) + e + u;"
        "gap = 1e9*(b - a); end; shocks; var e = 1; var u = 3e-18; end;",
        "");
    assert_close(value_at(result, "std/gap"), 2, 1e-6);
    assert_close(value_at(result, "autocorrelation/gap/1"), 0.5, 1e-6);
    dsge_result_free(result);
}

/* Derivatives that should vanish at a steady state leave such coefficients in real models. */
TEST(a_residue_among_the_coefficients_misleads_nothing)
{
    dsge_result_t *result = analysis_of(dsge_moments,
                                        "var x debt premium p; varexo e; model(linear); x = "
                                        "0.5*x(-1) + e + 1e-17*premium + 1e-17*p(-1);"
                                        "debt = x(-1); premium = 1e-17*x + 0.01*debt(-1); p = "
                                        "p(-1) + x; end; shocks; var e = 3; end;",
                                        "");
    assert_all_close(dsge_result_values(result, "std"), ((double[]){2, 2, 0.02, NAN}), 4, 1e-13);
    dsge_result_free(result);
}

static void expect_hp_moments(const dsge_result_t *result, size_t variable, double lambda,
                              int differences, double root)
{
    const double variance = hp_autocovariance(lambda, differences, root, 0);
    assert_close(dsge_result_values(result, "variance")[variable] / variance, 1, 1e-10);
    for (int lag = 1; lag <= 5; lag++) {
        assert_close(dsge_result_values(result, "autocorrelation")[5 * variable + (size_t)lag - 1],
                     hp_autocovariance(lambda, differences, root, lag) / variance, 1e-10);
    }
}

TEST(hp_moments_are_the_integrals_of_the_filtered_spectrum)
{
    const double lambdas[] = {1e-3, 6.25, 1600, 129600, 1e10};
    for (size_t i = 0; i < DK_COUNT(lambdas); i++) {
        char settings[64];
        dk_format(settings, sizeof settings, "hp_filter=%g", lambdas[i]);
        dsge_result_t *result = analysis_of(dsge_moments, integrated, settings);
        for (int differences = 0; differences <= 2; differences++) {
            expect_hp_moments(result, (size_t)differences, lambdas[i], differences, 0.5);
        }
        expect_hp_moments(result, 4, lambdas[i], 0, 0);
        assert_close(value_at(result, "std/s"), NAN, 0); /* the filter keeps a root of -1 */
        dsge_result_free(result);
    }
}

TEST(hp_moments_are_continuous_at_a_unit_root)
{
    const double roots[] = {0.9999, 1 - 2e-6, 1 - 5e-7, 1};
    for (size_t i = 0; i < DK_COUNT(roots); i++) {
        char model[256];
        dk_format(
            model, sizeof model,
            "var x; varexo e; model(linear); x = %.17g*x(-1) + e; end; shocks; var e = 1; end;",
            roots[i]);
        dsge_result_t *result = analysis_of(dsge_moments, model, "hp_filter=1600");
        expect_hp_moments(result, 0, 1600, 0, roots[i]);
        dsge_result_free(result);
    }
}

TEST(a_model_may_have_no_states_or_no_shocks)
{
    dsge_result_t *result = analysis_of(
        dsge_moments, "var x; varexo e; model; x = 2*e; end; shocks; var e = 1; end;", "ar=1");
    assert_close(value_at(result, "std/x"), 2, 1e-15);
    assert_close(value_at(result, "autocorrelation/x/1"), 0, 0);
    dsge_result_free(result);
    result = analysis_of(dsge_moments, "var x; model; x = 0.5*x(-1); end;", "hp_filter=1600; ar=0");
    assert_close(value_at(result, "std/x"), 0, 0);
    dsge_result_free(result);
}

TEST(bad_requests_are_refused)
{
    expect_refusal(dsge_moments,
                   "var x; varexo e; model; x = 1e200*e; end; shocks; var e = 1; end;", "",
                   DSGE_NOT_FINITE, "'x'");
    expect_robustness(dsge_moments, integrated, "hp_filter=1600; cross_correlation=true");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_noisy_ar1_has_its_textbook_moments),
        cmocka_unit_test(cross_correlations_tell_leads_from_lags),
        cmocka_unit_test(only_variables_with_unit_roots_lose_their_moments),
        cmocka_unit_test(the_growth_of_a_near_random_walk_has_moments),
        cmocka_unit_test(stationarity_does_not_depend_on_units),
        cmocka_unit_test(rounding_has_no_correlations_but_a_tiny_variable_has),
        cmocka_unit_test(a_small_difference_of_large_states_keeps_its_digits),
        cmocka_unit_test(a_residue_among_the_coefficients_misleads_nothing),
        cmocka_unit_test(hp_moments_are_the_integrals_of_the_filtered_spectrum),
        cmocka_unit_test(hp_moments_are_continuous_at_a_unit_root),
        cmocka_unit_test(a_model_may_have_no_states_or_no_shocks),
        cmocka_unit_test(bad_requests_are_refused),
    };
    return RUN_TESTS(tests);
}
