#include <math.h>

#include "base/random.h"
#include "base/text.h"
#include "support/allocations.h"
#include "support/handles.h"

static dsge_status_t fit(dsge_result_t **out, const dsge_data_t *data, const char *settings)
{
    dsge_options_t *options = options_from(settings);
    const dsge_status_t status = dsge_var(out, data, options, test_log);
    dsge_options_free(options);
    return status;
}

TEST(responses_agree_with_statsmodels)
{
    dsge_data_t *data = data_from(EXAMPLE_FILE("cee_2001_var.csv"));
    dsge_data_t *reference = data_from(SOURCE_ROOT "/tests/var/cee_2001_responses.csv");
    dsge_result_t *result = NULL;
    assert_ok(fit(&result, data, "lags=4; periods=25; draws=0"));
    assert_close(value_at(result, "observations"), 121, 0);
    assert_string_equal(dsge_result_label(result, "residuals", 0, 0), "1965Q3");
    assert_int_equal(dsge_data_columns(reference), 9);
    for (size_t i = 0; i < 9; i++) {
        char path[64];
        double got[25];
        double wanted[25];
        dk_format(path, sizeof path, "irf/fed_funds/%s", dsge_data_name(reference, i));
        assert_ok(dsge_result_get(result, path, got, 25, test_log));
        assert_ok(dsge_data_get(reference, dsge_data_name(reference, i), wanted, 25, test_log));
        assert_all_close(got, wanted, 25, 1e-8);
    }
    dsge_result_free(result);
    dsge_data_free(reference);
    dsge_data_free(data);
}

enum {
    LENGTH = 1000
};

static dsge_data_t *autoregression(double *values, double unit)
{
    dk_random_t random = dk_random_stream(3, 0);
    for (size_t t = 0; t < LENGTH; t++) {
        values[t] = (t == 0 ? 0 : 0.6 * values[t - 1]) + unit * dk_random_normal(&random);
    }
    dsge_data_t *data = NULL;
    assert_ok(dsge_data_create(&data, values, LENGTH, (const char *[]){"y"}, 1, NULL, test_log));
    return data;
}

TEST(one_series_gives_the_textbook_slope_in_any_units)
{
    const double units[] = {1e-9, 1, 1e9};
    for (size_t i = 0; i < DK_COUNT(units); i++) {
        double y[LENGTH];
        dsge_data_t *data = autoregression(y, units[i]);
        double cross = 0;
        double square = 0;
        for (size_t t = 1; t < LENGTH; t++) {
            cross += y[t] * y[t - 1];
            square += y[t - 1] * y[t - 1];
        }
        dsge_result_t *result = NULL;
        assert_ok(fit(&result, data, "lags=1; no_constant=true; draws=0"));
        assert_close(value_at(result, "coefficients/1/y/y"), cross / square, 1e-13);
        assert_close(value_at(result, "largest_root"), cross / square, 1e-13);
        dsge_result_free(result);
        dsge_data_free(data);
    }
}

/* The impact response is the shock's standard deviation s, whose standard error is s / sqrt(2 T).
 * The next is r s, and r has variance (1 - r^2) / T. */
TEST(bands_have_the_asymptotic_width_at_any_thread_count)
{
    const char *const settings[] = {
        "lags=1; periods=2; draws=600; quantiles=0.16 0.84",
        "lags=1; periods=2; draws=600; quantiles=0.16 0.84; threads=3; keep_draws=1",
        "lags=1; periods=2; draws=600; quantiles=0.16 0.84; bands=monte_carlo",
    };
    double y[LENGTH];
    dsge_data_t *data = autoregression(y, 1);
    dsge_result_t *results[3];
    for (size_t i = 0; i < 3; i++) {
        assert_ok(fit(&results[i], data, settings[i]));
        const double s = value_at(results[i], "irf/y/y/1");
        const double r = value_at(results[i], "coefficients/1/y/y");
        const double next = s * sqrt((1 - r * r / 2) / LENGTH);
        assert_close(value_at(results[i], "irf_std/y/y/1") * sqrt(2.0 * LENGTH) / s, 1, 0.12);
        assert_close(value_at(results[i], "irf_std/y/y/2") / next, 1, 0.12);
        assert_close(value_at(results[i], "irf_quantiles/0.84/y/y/2"), r * s + next, 0.3 * next);
    }
    assert_all_close(dsge_result_values(results[0], "irf_quantiles"),
                     dsge_result_values(results[1], "irf_quantiles"), 4, 0);
    assert_int_equal(dsge_result_size(results[1], "irf_draws"), 1200);
    for (size_t i = 0; i < 3; i++) {
        dsge_result_free(results[i]);
    }
    dsge_data_free(data);
}

/* Noise around 1 has a slope of 1/2 with no constant. Its residuals' mean would make that 0.7. */
TEST(bootstrap_samples_follow_a_fit_with_no_constant)
{
    double y[LENGTH];
    dk_random_t random = dk_random_stream(3, 0);
    for (size_t t = 0; t < LENGTH; t++) {
        y[t] = 1 + dk_random_normal(&random);
    }
    dsge_data_t *data = NULL;
    dsge_result_t *result = NULL;
    assert_ok(dsge_data_create(&data, y, LENGTH, (const char *[]){"y"}, 1, NULL, test_log));
    assert_ok(fit(&result, data, "lags=1; no_constant=true; periods=2; draws=100"));
    assert_close(value_at(result, "irf_quantiles/0.5/y/y/2") /
                     value_at(result, "irf_quantiles/0.5/y/y/1"),
                 value_at(result, "coefficients/1/y/y"), 0.02);
    dsge_result_free(result);
    dsge_data_free(data);
}

static const char awkward[] =
    "y,twice,flat,gap,trend,huge\n1,2,5,1,1,1e308\n3,6,5,2,2,-1e308\n2,4,5,,3,1\n5,10,5,1,4,2\n4,8,"
    "5,3,5,1e308\n1,2,5,1,6,3\n7,14,5,2,7,1\n3,6,5,1,8,2\n";

TEST(what_cannot_be_fitted_is_named)
{
    dsge_data_t *data = data_from(awkward);
    dsge_result_t *result = NULL;
    assert_fails(fit(&result, data, "lags=1; variables=y twice"), DSGE_SINGULAR_FORECAST,
                 "collinear");
    assert_fails(fit(&result, data, "lags=1; variables=y flat"), DSGE_SINGULAR_FORECAST,
                 "'flat' is constant");
    assert_fails(fit(&result, data, "lags=1; variables=y trend"), DSGE_SINGULAR_FORECAST,
                 "'trend' has no shock");
    assert_fails(fit(&result, data, "lags=1; variables=huge"), DSGE_SINGULAR_FORECAST, "'huge'");
    assert_fails(fit(&result, data, "lags=1; variables=gap"), DSGE_ERROR_DATA, "gap");
    assert_fails(fit(&result, data, "lags=4; variables=y"), DSGE_ERROR_DATA,
                 "needs 10 periods, but there are 8");
    assert_fails(fit(&result, data, "lags=0; variables=y"), DSGE_ERROR_OPTION, "one lag");
    assert_null(result);
    dsge_data_free(data);
}

typedef struct inputs {
    dsge_data_t *data;
    dsge_options_t *options;
} inputs_t;

static dsge_status_t fit_and_free(void *context)
{
    const inputs_t *inputs = context;
    dsge_result_t *result = NULL;
    const dsge_status_t status = dsge_var(&result, inputs->data, inputs->options, test_log);
    dsge_result_free(result);
    return status;
}

TEST(any_allocation_may_fail)
{
    inputs_t inputs = {data_from(awkward), options_from("lags=1; variables=y; draws=3")};
    assert_true(fail_each_allocation(fit_and_free, &inputs) > 30);
    dsge_options_free(inputs.options);
    dsge_data_free(inputs.data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(responses_agree_with_statsmodels),
        cmocka_unit_test(one_series_gives_the_textbook_slope_in_any_units),
        cmocka_unit_test(bands_have_the_asymptotic_width_at_any_thread_count),
        cmocka_unit_test(bootstrap_samples_follow_a_fit_with_no_constant),
        cmocka_unit_test(what_cannot_be_fitted_is_named),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
