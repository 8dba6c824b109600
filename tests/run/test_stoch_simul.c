/* stoch_simul, against closed forms. */
#include "run/runs.h"

static bool has(const dsge_result_t *run, const char *name)
{
    return dsge_result_kind(dsge_result_group(run, "stoch_simul"), name) != DSGE_ENTRY_NONE;
}

TEST(the_policy_names_each_lag)
{
    dsge_result_t *run = run_of("var y; varexo e; model(linear); y = 1 + 0.5*y(-1) + 0.25*y(-2) + "
                                "e + 0.1*e(-1); end; stoch_simul;",
                                "");
    assert_close(value_at(run, "stoch_simul/policy/y/(constant)"), 4, 1e-12);
    assert_close(value_at(run, "stoch_simul/policy/y/y(-1)"), 0.5, 1e-12);
    assert_close(value_at(run, "stoch_simul/policy/y/y(-2)"), 0.25, 1e-12);
    assert_close(value_at(run, "stoch_simul/policy/y/e(-1)"), 0.1, 1e-12);
    assert_close(value_at(run, "stoch_simul/policy/y/e"), 1, 1e-12);
    assert_false(has(run, "responses"));
    assert_no_warnings();
    dsge_result_free(run);
}

TEST(moments_and_decompositions)
{
    dsge_result_t *run = run_of(AR1 "shocks; var u; stderr 0.2; end;\n"
                                    "stoch_simul(ar=2, irf=1, irf_shocks=(u), relative_irf, "
                                    "conditional_variance_decomposition=[2 1:2]) c y c;",
                                "");
    assert_path(run, "stoch_simul/moments/variance", 1e-12, 0.04 / 0.75 + 0.04, 0.01 / 0.75);
    assert_path(run, "stoch_simul/moments/autocorrelation/y", 1e-12, 0.5, 0.25);
    assert_path(run, "stoch_simul/variance_decomposition/percent/c/e", 1e-9, 100 / 1.75);
    assert_path(run, "stoch_simul/conditional_variance_decomposition/percent/c/u", 1e-9, 50,
                100 / 2.25);
    assert_path(run, "stoch_simul/responses/irf", 1e-9, 100, 0);
    dsge_result_free(run);
}

TEST(the_hp_filter_leaves_forecast_errors_alone)
{
    dsge_result_t *run =
        run_of(AR1 "stoch_simul(hp_filter=1600, conditional_variance_decomposition=1) y;", "");
    double variance = 0;
    for (int i = 0; i < 4096; i++) {
        const double cosine = cos(2 * acos(-1) * i / 4096);
        const double weight = 6400 * (1 - cosine) * (1 - cosine);
        variance += pow(weight / (1 + weight), 2) * 0.01 / (1.25 - cosine) / 4096;
    }
    assert_path(run, "stoch_simul/moments/variance", 1e-10, variance);
    assert_path(run, "stoch_simul/variance_decomposition/variance", 1e-10, variance);
    assert_path(run, "stoch_simul/conditional_variance_decomposition/variance", 1e-12, 0.01);
    dsge_result_free(run);
}

TEST(loglinear_and_the_hosts_options)
{
    dsge_result_t *run = run_of(AR1 "initval; y = 1; c = 1; end; stoch_simul(loglinear, irf=9) y;",
                                "periods=2; variables=c");
    assert_close(value_at(run, "stoch_simul/moments/mean/c"), log(4), 1e-12);
    assert_path(run, "stoch_simul/responses/irf", 1e-12, 0.05, 0.025);
    dsge_result_free(run);
}

TEST(a_simulation_starts_from_histval_and_drops_periods)
{
    dsge_result_t *run = run_of(
        AR1
        "shocks; var e = 0; end; histval; y(0) = 10; end; stoch_simul(periods=4, drop=1, ar=1) y;",
        "");
    assert_path(run, "stoch_simul/simulation/variables", 1e-12, 4, 3, 2.5);
    assert_path(run, "stoch_simul/moments/mean", 1e-12, 9.5 / 3);
    dsge_result_free(run);
}

TEST(the_files_seed_is_used)
{
    dsge_result_t *one = run_of(AR1 "set_dynare_seed(7); stoch_simul(periods=200);", "");
    dsge_result_t *two = run_of(AR1 "set_dynare_seed(8); stoch_simul(periods=200);", "seed=7");
    dsge_result_t *other = run_of(AR1 "set_dynare_seed(8); stoch_simul(periods=200);", "");
    const char *path = "stoch_simul/moments/mean/y";
    assert_close(value_at(one, path), value_at(two, path), 0);
    assert_true(value_at(one, path) != value_at(other, path));
    dsge_result_free(one);
    dsge_result_free(two);
    dsge_result_free(other);
}

TEST(parts_can_be_left_out)
{
    dsge_result_t *run = run_of(AR1 "stoch_simul(nomoments, nofunctions, irf=0);", "");
    assert_false(has(run, "moments") || has(run, "policy") || has(run, "responses"));
    dsge_result_free(run);
    run = run_of(AR1 "stoch_simul(bandpass_filter=[6 32]);", "");
    assert_false(has(run, "moments") || has(run, "variance_decomposition"));
    assert_warned("bandpass_filter of stoch_simul is not supported, so no moments are given");
    dsge_result_free(run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_IN_FOLDER(the_policy_names_each_lag),
        TEST_IN_FOLDER(moments_and_decompositions),
        TEST_IN_FOLDER(the_hp_filter_leaves_forecast_errors_alone),
        TEST_IN_FOLDER(loglinear_and_the_hosts_options),
        TEST_IN_FOLDER(a_simulation_starts_from_histval_and_drops_periods),
        TEST_IN_FOLDER(the_files_seed_is_used),
        TEST_IN_FOLDER(parts_can_be_left_out),
    };
    return RUN_TESTS(tests);
}
