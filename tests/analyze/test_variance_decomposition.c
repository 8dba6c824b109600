#include "analyze/fixtures.h"

#include <math.h>

static dsge_result_t *decompose(const char *model, const char *settings)
{
    return analysis_of(dsge_variance_decomposition, model, settings);
}

TEST(shares_follow_the_geometric_sums)
{
    dsge_result_t *result = decompose(noisy_ar1, "");
    const double horizons[] = {1, 4, 8, 20, 40, INFINITY};
    double percent[6];
    double variance[6];
    assert_ok(dsge_result_get(result, "percent/y/e", percent, 6, test_log));
    assert_ok(dsge_result_get(result, "variance/y", variance, 6, test_log));
    for (size_t h = 0; h < 6; h++) {
        const double signal = 4 * (1 - pow(0.81, horizons[h])) / (1 - 0.81);
        assert_close(variance[h], signal + 9, 1e-12);
        assert_close(percent[h], 100 * signal / (signal + 9), 1e-12);
    }
    assert_close(value_at(result, "percent/x/u/inf"), 0, 0);
    dsge_result_free(result);
}

TEST(what_correlated_shocks_share_goes_to_the_first)
{
    dsge_result_t *result = decompose("var x; varexo e u; model; x = 0.5*x(-1) + u + 0*e; end;"
                                      "shocks; var e = 1; var u = 1; corr e, u = 0.6; end;",
                                      "horizons=2 inf");
    assert_all_close(dsge_result_values(result, "percent"), ((double[]){36, 36, 64, 64}), 4, 1e-12);
    dsge_result_free(result);
}

TEST(a_unit_root_has_forecast_errors_but_no_limit)
{
    dsge_result_t *result = decompose(integrated, "horizons=2 inf");
    assert_close(value_at(result, "variance/w/2"), 1 + 1.5 * 1.5 + 1, 1e-13);
    assert_close(value_at(result, "variance/w/inf"), NAN, 0);
    assert_close(value_at(result, "percent/w/e/inf"), NAN, 0);
    assert_close(value_at(result, "percent/spread/u/inf"), 100, 1e-12);
    dsge_result_free(result);
}

TEST(a_variable_set_in_advance_has_no_shares_on_impact)
{
    dsge_result_t *result = decompose(
        "var x y; varexo e; model; x = e; y = x(-1); end; shocks; var e = 1; end;", "horizons=1 2");
    assert_close(value_at(result, "variance/y/1"), 0, 0);
    assert_close(value_at(result, "percent/y/e/1"), NAN, 0);
    assert_close(value_at(result, "percent/y/e/2"), 100, 0);
    dsge_result_free(result);
}

TEST(cumulated_levels_end_with_the_permanent_effects)
{
    dsge_result_t *result = decompose(noisy_ar1, "cumulative=true; horizons=2 inf");
    assert_close(value_at(result, "variance/y/2"), 4 + 3.8 * 3.8 + 2 * 9, 1e-12);
    assert_true(isinf(value_at(result, "variance/y/inf")));
    assert_close(value_at(result, "percent/y/e/inf"), 100 * 400.0 / (400 + 9), 1e-12);
    dsge_result_free(result);
}

static const char differenced[] =
    "var x y dy; varexo e u; model(linear); x = 0.9*x(-1) + e;"
    "y = x + u; dy = y - y(-1); end; shocks; var e = 4; var u = 9; end;";

TEST(cumulating_a_difference_gives_back_the_level)
{
    const char *const filters[][2] = {
        {"variables=y", "variables=dy; cumulative=true"},
        {"variables=y; hp_filter=1600", "variables=dy; cumulative=true; hp_filter=1600"}};
    for (size_t i = 0; i < 2; i++) {
        dsge_result_t *level = decompose(differenced, filters[i][0]);
        dsge_result_t *summed = decompose(differenced, filters[i][1]);
        assert_all_close(dsge_result_values(summed, "percent"),
                         dsge_result_values(level, "percent"), dsge_result_size(level, "percent"),
                         1e-10);
        assert_close(value_at(summed, "variance/dy/inf"), value_at(level, "variance/y/inf"), 1e-10);
        dsge_result_free(level);
        dsge_result_free(summed);
    }
}

TEST(hp_cycles_are_split_also_with_unit_roots)
{
    dsge_result_t *result = decompose(integrated, "hp_filter=1600");
    const double trend = hp_autocovariance(1600, 1, 0.5, 0);
    const double noise = hp_autocovariance(1600, 0, 0, 0);
    assert_int_equal(dsge_result_axis_length(result, "percent", 0), 1);
    assert_close(value_at(result, "variance/w/inf"), trend + noise, 1e-10);
    assert_close(value_at(result, "percent/w/u/inf"), 100 * noise / (trend + noise), 1e-10);
    dsge_result_free(result);
}

TEST(bad_requests_are_refused)
{
    const analysis_fn analysis = dsge_variance_decomposition;
    expect_refusal(analysis, noisy_ar1, "horizons=4 4", DSGE_ERROR_OPTION, "rising");
    expect_refusal(analysis, noisy_ar1, "horizons=1.5", DSGE_ERROR_OPTION, "1.5");
    expect_refusal(analysis, noisy_ar1, "horizons=1e308", DSGE_ERROR_LIMIT, "use inf");
    expect_refusal(analysis, noisy_ar1, "horizons=4; hp_filter=1600", DSGE_ERROR_OPTION, "only");
    expect_refusal(analysis, "var x; varexo e; model; x = 1e200*e; end; shocks; var e = 1; end;",
                   "", DSGE_NOT_FINITE, "'x'");
    expect_robustness(analysis, integrated, "cumulative=true");
    expect_robustness(analysis, integrated, "hp_filter=1600");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shares_follow_the_geometric_sums),
        cmocka_unit_test(what_correlated_shocks_share_goes_to_the_first),
        cmocka_unit_test(a_unit_root_has_forecast_errors_but_no_limit),
        cmocka_unit_test(a_variable_set_in_advance_has_no_shares_on_impact),
        cmocka_unit_test(cumulated_levels_end_with_the_permanent_effects),
        cmocka_unit_test(cumulating_a_difference_gives_back_the_level),
        cmocka_unit_test(hp_cycles_are_split_also_with_unit_roots),
        cmocka_unit_test(bad_requests_are_refused),
    };
    return RUN_TESTS(tests);
}
