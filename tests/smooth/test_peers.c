/* Against the answers of statsmodels and Dynare. The scripts that made them are beside them. */
#include "smooth/cases.h"

static void compare(analysis_fn analysis, const problem_t *problem, const char *fixture,
                    size_t values)
{
    dsge_result_t *result = analyse(analysis, problem, "");
    assert_int_equal(assert_matches_fixture(result, fixture, 1e-9), values);
    dsge_result_free(result);
}

static void compare_with_statsmodels(const char *parameters, const char *settings,
                                     const char *fixture, size_t diffuse_periods)
{
    problem_t problem = problem_of(TREND_CYCLE, parameters, settings);
    compare(dsge_smooth, &problem, fixture, 12 * 2 * (7 + 4));
    compare(dsge_filter_run, &problem, fixture, (12 - diffuse_periods) * 4 * 7 + 12);
    problem_free(&problem);
}

TEST(stationary_start_equals_statsmodels)
{
    compare_with_statsmodels(STATIONARY, "", FIXTURE("statsmodels_stationary.csv"), 0);
}

TEST(diffuse_start_equals_statsmodels)
{
    compare_with_statsmodels("", "lik_init=3", FIXTURE("statsmodels_diffuse.csv"), 5);
}

static void compare_with_dynare(const char *parameters, const char *settings, const char *fixture)
{
    problem_t problem = problem_of(POLICY, parameters, settings);
    compare(dsge_smooth, &problem, fixture, 10 * (6 + 4));
    compare(dsge_shock_decomposition, &problem, fixture, 10 * 6 * (4 + 2));
    compare(dsge_filter_run, &problem, fixture, 1);
    problem_free(&problem);
}

TEST(stationary_start_equals_dynare)
{
    compare_with_dynare("", "", FIXTURE("dynare_stationary.csv"));
}

TEST(wide_start_equals_dynare)
{
    compare_with_dynare("", "lik_init=2", FIXTURE("dynare_wide.csv"));
}

TEST(diffuse_start_equals_dynare)
{
    compare_with_dynare("rho_target=1", "lik_init=3", FIXTURE("dynare_diffuse.csv"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stationary_start_equals_statsmodels),
        cmocka_unit_test(diffuse_start_equals_statsmodels),
        cmocka_unit_test(stationary_start_equals_dynare),
        cmocka_unit_test(wide_start_equals_dynare),
        cmocka_unit_test(diffuse_start_equals_dynare),
    };
    return RUN_TESTS(tests);
}
