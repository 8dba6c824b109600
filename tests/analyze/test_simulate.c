#include "analyze/fixtures.h"

#include <math.h>

static const dsge_data_t *given_shocks;

static dsge_status_t simulate(dsge_result_t **out, const dsge_solution_t *solution,
                              const dsge_options_t *options, dsge_log_t *log)
{
    return dsge_simulate(out, solution, given_shocks, options, log);
}

static dsge_status_t replay(dsge_result_t **out, const char *table, const char *settings)
{
    dsge_data_t *shocks = data_from(table);
    given_shocks = shocks;
    const dsge_status_t status = try_analysis(out, simulate, noisy_ar1, settings);
    given_shocks = NULL;
    dsge_data_free(shocks);
    return status;
}

TEST(given_shocks_are_replayed_with_their_dates)
{
    dsge_result_t *result = NULL;
    assert_ok(replay(&result, "date,e\n2001Q3,1\n2001Q4,-2\n", "periods=3; initial_state=10"));
    const double wanted[] = {10, 7, 6.3, 15, 12, 11.3};
    assert_all_close(dsge_result_values(result, "variables"), wanted, 6, 1e-13);
    assert_close(value_at(result, "variables/y/2002Q1"), 11.3, 1e-13);
    assert_close(value_at(result, "shocks/e/2001Q4"), -2, 0);
    dsge_result_free(result);

    assert_ok(replay(&result, "date,u,e\n2001Q3,0,1\n2001Q4,7,0\n", "drop=1; variables=y"));
    assert_int_equal(dsge_result_size(result, "variables"), 1);
    assert_close(value_at(result, "variables/y/2001Q4"), 12.9, 1e-13);
    dsge_result_free(result);
}

TEST(a_seed_fixes_the_draws)
{
    dsge_result_t *first = analysis_of(simulate, noisy_ar1, "seed=7; periods=30");
    dsge_result_t *later = analysis_of(simulate, noisy_ar1, "seed=7; drop=20; periods=50");
    dsge_result_t *other = analysis_of(simulate, noisy_ar1, "seed=8");
    const double *x = dsge_result_values(first, "variables");
    const double *e = dsge_result_values(first, "shocks");
    assert_all_close(dsge_result_values(later, "variables"), x + 20, 10, 0);
    assert_true(dsge_result_values(other, "variables")[0] != x[0]);
    for (size_t t = 1; t < 30; t++) {
        assert_close(x[t], 0.9 * x[t - 1] + e[t], 1e-13);
    }
    dsge_result_free(first);
    dsge_result_free(later);
    dsge_result_free(other);
}

TEST(a_long_sample_has_the_moments_of_the_model)
{
    const char model[] =
        "var x y; varexo e u; model(linear); x = 0.5*x(-1) + e; y = x(-1) + u; end;"
        "shocks; var e = 4; var u = 1; corr e, u = -0.7; end;";
    const char *const settings[] = {
        "periods=200000; moments=true; cross_correlation=true",
        "periods=200000; moments=true; cross_correlation=true; hp_filter=1600"};
    const char *const entries[] = {"std", "correlation", "autocorrelation", "cross_correlation"};
    for (size_t i = 0; i < 2; i++) {
        dsge_result_t *sample = analysis_of(simulate, model, settings[i]);
        dsge_result_t *exact = analysis_of(dsge_moments, model, settings[i]);
        for (size_t k = 0; k < 4; k++) {
            /* About four standard errors. */
            assert_all_close(dsge_result_values(dsge_result_group(sample, "moments"), entries[k]),
                             dsge_result_values(exact, entries[k]),
                             dsge_result_size(exact, entries[k]), k == 0 ? 0.02 : 0.012);
        }
        dsge_result_free(sample);
        dsge_result_free(exact);
    }
}

TEST(bad_requests_are_refused)
{
    dsge_result_t *result = NULL;
    assert_fails(replay(&result, "e,eps\n1,2\n", ""), DSGE_ERROR_DATA, "'eps'");
    assert_fails(replay(&result, "date,e\n2001Q3,1\n2001Q4,\n", ""), DSGE_ERROR_DATA, "2001Q4");
    assert_fails(replay(&result, "e\n1\n", "drop=1"), DSGE_ERROR_OPTION, "drop");
    assert_fails(replay(&result, "e\n1e308\n1e308\n", ""), DSGE_NOT_FINITE, "'x'");
    expect_refusal(simulate, noisy_ar1, "initial_state=1 2", DSGE_ERROR_OPTION, "states: x");
    expect_robustness(simulate, noisy_ar1, "periods=2000; moments=true; hp_filter=1600");
    dsge_data_t *shocks = data_from("date,e\n2001Q3,1\n");
    given_shocks = shocks;
    expect_robustness(simulate, noisy_ar1, "periods=4; moments=true");
    given_shocks = NULL;
    dsge_data_free(shocks);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(given_shocks_are_replayed_with_their_dates),
        cmocka_unit_test(a_seed_fixes_the_draws),
        cmocka_unit_test(a_long_sample_has_the_moments_of_the_model),
        cmocka_unit_test(bad_requests_are_refused),
    };
    return RUN_TESTS(tests);
}
