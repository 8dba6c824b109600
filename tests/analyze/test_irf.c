#include "analyze/fixtures.h"

#include <math.h>

#define THREE_SHOCKS(covariances)                                       \
    "var a b c; varexo e u v; model(linear); a = e; b = u; c = v; end;" \
    "shocks;" covariances "end;"

static void expect_impacts(const char *model, const char *settings, const double wanted[9])
{
    dsge_result_t *result = analysis_of(dsge_irf, model, settings);
    assert_int_equal(dsge_result_size(result, "irf"), 9);
    assert_all_close(dsge_result_values(result, "irf"), wanted, 9, 1e-14);
    dsge_result_free(result);
}

TEST(an_ar1_decays_from_one_standard_deviation)
{
    dsge_result_t *result = analysis_of(dsge_irf, noisy_ar1, "");
    double path[40];
    assert_ok(dsge_result_get(result, "irf/e/y", path, 40, test_log));
    for (int t = 0; t < 40; t++) {
        assert_close(path[t], 2 * pow(0.9, t), 1e-14);
    }
    assert_close(value_at(result, "irf/u/y/1"), 3, 1e-14);
    assert_close(value_at(result, "irf/u/y/2"), 0, 1e-14);
    dsge_result_free(result);
}

TEST(responses_can_be_chosen_and_cumulated)
{
    dsge_result_t *result =
        analysis_of(dsge_irf, noisy_ar1, "variables=y; shocks=u, e; periods=3; cumulative=true");
    const double wanted[] = {3, 3, 3, 2, 3.8, 5.42};
    assert_int_equal(dsge_result_size(result, "irf"), 6);
    assert_all_close(dsge_result_values(result, "irf"), wanted, 6, 1e-14);
    dsge_result_free(result);
}

TEST(correlated_shocks_are_ordered_as_declared)
{
    const char model[] = THREE_SHOCKS("var v = 1; var u = 25; var e = 4; var u, e = 6;");
    expect_impacts(model, "periods=1", (double[]){2, 3, 0, 0, 4, 0, 0, 0, 1});
    expect_impacts(model, "periods=1; shock_size=-1", (double[]){-1, -1.5, 0, 0, -1, 0, 0, 0, -1});
}

TEST(a_shock_with_no_variance_of_its_own_gives_zeros)
{
    const char absent[] = THREE_SHOCKS("var v = 9;");
    expect_impacts(absent, "periods=1", (double[]){0, 0, 0, 0, 0, 0, 0, 0, 3});
    expect_impacts(absent, "periods=1; shock_size=1", (double[]){1, 0, 0, 0, 1, 0, 0, 0, 1});
    expect_impacts(THREE_SHOCKS("var e = 4; var u = 9; var v = 1; corr e, u = -1;"), "periods=1",
                   (double[]){2, -3, 0, 0, 0, 0, 0, 0, 1});
}

TEST(auxiliary_variables_stay_out_of_sight)
{
    dsge_result_t *result = analysis_of(
        dsge_irf, "var x; varexo e; model; x = 0.5*x(-3) + e(-1); end; shocks; var e = 1; end;",
        "periods=5");
    assert_int_equal(dsge_result_size(result, "irf"), 5);
    assert_all_close(dsge_result_values(result, "irf"), ((double[]){0, 1, 0, 0, 0.5}), 5, 1e-14);
    dsge_result_free(result);
}

TEST(bad_requests_are_refused)
{
    expect_refusal(dsge_irf, noisy_ar1, "variables=z", DSGE_ERROR_OPTION, "'z'");
    expect_refusal(dsge_irf, noisy_ar1, "shocks=x", DSGE_ERROR_OPTION, "'x'");
    expect_refusal(dsge_irf, "var x; varexo e; model; x = 1e250*e; end;", "shock_size=1e100",
                   DSGE_NOT_FINITE, "'x'");
    expect_robustness(dsge_irf, noisy_ar1, "periods=2000");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_ar1_decays_from_one_standard_deviation),
        cmocka_unit_test(responses_can_be_chosen_and_cumulated),
        cmocka_unit_test(correlated_shocks_are_ordered_as_declared),
        cmocka_unit_test(a_shock_with_no_variance_of_its_own_gives_zeros),
        cmocka_unit_test(auxiliary_variables_stay_out_of_sight),
        cmocka_unit_test(bad_requests_are_refused),
    };
    return RUN_TESTS(tests);
}
