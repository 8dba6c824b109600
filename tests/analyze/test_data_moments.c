#include "analyze/fixtures.h"

#include <math.h>

static dsge_status_t moments_of(dsge_result_t **out, const char *table, const char *settings)
{
    dsge_data_t *data = data_from(table);
    dsge_options_t *options = options_from(settings);
    const dsge_status_t status = dsge_data_moments(out, data, options, test_log);
    dsge_options_free(options);
    dsge_data_free(data);
    return status;
}

/* From hpfilter, acf and ccf of statsmodels 0.13.5, and skew and kurtosis of SciPy. */
TEST(us_business_cycles_match_statsmodels)
{
    dsge_result_t *result = NULL;
    assert_ok(moments_of(&result, EXAMPLE_FILE("cee_2001_var.csv"),
                         "hp_filter=1600; variables=output, fed_funds; cross_correlation=true"));
    assert_close(value_at(result, "mean/output"), 881.0643470998, 1e-9);
    assert_close(value_at(result, "std/output"), 1.694899511421, 1e-9);
    assert_close(value_at(result, "skewness/output"), -0.398554161169, 1e-9);
    assert_close(value_at(result, "kurtosis/output"), 0.1272701633366, 1e-9);
    assert_close(value_at(result, "correlation/output/fed_funds"), 0.3183352573305, 1e-9);
    assert_close(value_at(result, "autocorrelation/output/4"), 0.2266242765703, 1e-9);
    assert_close(value_at(result, "cross_correlation/output/fed_funds/5"), -0.6583933399932, 1e-9);
    dsge_result_free(result);
}

TEST(a_constant_has_no_correlations_and_a_line_no_cycle)
{
    const char table[] = "flat,line,gappy\n0.1,0.1,\n0.1,0.2,1\n0.1,0.3,2\n0.1,0.4,6\n";
    dsge_result_t *result = NULL;
    assert_ok(moments_of(&result, table, "first_obs=2"));
    assert_close(value_at(result, "mean/gappy"), 3, 1e-15);
    assert_close(value_at(result, "variance/gappy"), 14.0 / 3, 1e-14);
    assert_close(value_at(result, "autocorrelation/gappy/5"), 0, 0);
    assert_close(value_at(result, "std/flat"), 0, 0);
    assert_close(value_at(result, "correlation/flat/line"), NAN, 0);
    dsge_result_free(result);
    assert_ok(moments_of(&result, table, "variables=line; hp_filter=1600"));
    assert_close(value_at(result, "std/line"), 0, 0);
    dsge_result_free(result);
}

static dsge_status_t take_moments(void *data)
{
    dsge_result_t *result = NULL;
    const dsge_status_t status = dsge_data_moments(&result, data, NULL, NULL);
    dsge_result_free(result);
    return status;
}

TEST(bad_tables_are_refused)
{
    dsge_result_t *result = NULL;
    assert_fails(moments_of(&result, "a,b\n1,1\n2,\n3,3\n", ""), DSGE_ERROR_DATA,
                 "'b' has no value in period 2");
    assert_fails(moments_of(&result, "a\n1\n2\n", ""), DSGE_ERROR_DATA, "3 periods");
    assert_fails(moments_of(&result, "a\n1e308\n-1e308\n1\n", ""), DSGE_NOT_FINITE, "'a'");
    assert_fails(dsge_data_moments(&result, NULL, NULL, test_log), DSGE_ERROR_ARGUMENT, "data");
    dsge_data_t *data = data_from("a\n1\n2\n4\n");
    assert_true(fail_each_allocation(take_moments, data) > 0);
    dsge_data_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(us_business_cycles_match_statsmodels),
        cmocka_unit_test(a_constant_has_no_correlations_and_a_line_no_cycle),
        cmocka_unit_test(bad_tables_are_refused),
    };
    return RUN_TESTS(tests);
}
