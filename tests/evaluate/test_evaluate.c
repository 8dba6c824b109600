#include <math.h>

#include "base/random.h"
#include "base/statistics.h"
#include "base/text.h"
#include "support/allocations.h"
#include "support/handles.h"

enum {
    LENGTH = 40
};

static const char ar1[] =
    "var y; varexo e; parameters rho; rho = 0.5; model(linear); y = rho*y(-1) + e; end;"
    "shocks; var e; stderr 2; end; varobs y; estimated_params; rho, 0.2, -0.99, 0.99; end;";

typedef struct fixture {
    double y[LENGTH];
    dsge_model_t *model;
    dsge_data_t *data;
    dsge_options_t *options;
} fixture_t;

static fixture_t make_fixture(size_t gap)
{
    fixture_t fixture = {.model = model_from(ar1)};
    dk_random_t random = dk_random_stream(5, 0);
    for (size_t t = 0; t < LENGTH; t++) {
        fixture.y[t] = (t == 0 ? 0 : 0.7 * fixture.y[t - 1]) + 2 * dk_random_normal(&random);
    }
    if (gap != DK_NONE) {
        fixture.y[gap] = NAN;
    }
    assert_ok(dsge_data_create(&fixture.data, fixture.y, LENGTH, (const char *[]){"y"}, 1, "2000Q1",
                               test_log));
    return fixture;
}

static void free_fixture(fixture_t *fixture)
{
    dsge_model_free(fixture->model);
    dsge_data_free(fixture->data);
    dsge_options_free(fixture->options);
}

static dsge_status_t evaluate(dsge_result_t **out, fixture_t *fixture, const char *settings)
{
    dsge_options_free(fixture->options);
    fixture->options = options_from(settings);
    return dsge_evaluate_forecasts(out, fixture->model, fixture->data, fixture->options, test_log);
}

TEST(scores_of_an_autoregression_have_a_closed_form)
{
    fixture_t fixture = make_fixture(DK_NONE);
    dsge_result_t *result = NULL;
    assert_ok(evaluate(&result, &fixture, "first_obs=3; first_origin=2005Q1; periods=2; lags=0"));
    double squares = 0;
    for (size_t t = 20; t + 2 < LENGTH; t++) {
        squares += pow(fixture.y[t + 2] - 0.25 * fixture.y[t], 2) / 18;
    }
    assert_close(value_at(result, "scored/y/2"), 18, 0);
    assert_close(value_at(result, "rmse/model/y/2"), sqrt(squares), 1e-12);
    assert_close(value_at(result, "log_score/model/y/2"),
                 -(DK_LOG_TWO_PI + log(5) + squares / 5) / 2, 1e-12);
    assert_close(value_at(result, "outcomes/y/1/2005Q1"), fixture.y[21], 0);
    dsge_result_free(result);
    free_fixture(&fixture);
}

/* After the gap, the variance of y is 4 (1 + 0.25 * 9) if the missing period's scale counts. */
TEST(an_origin_knows_only_the_scales_up_to_it)
{
    fixture_t fixture = make_fixture(30);
    dsge_result_t *result = NULL;
    assert_ok(evaluate(&result, &fixture, "scale_shocks=2007Q3..2007Q4=3; periods=1; lags=0"));
    assert_close(value_at(result, "forecasts_std/model/y/1/2007Q2"), 2, 1e-12);
    assert_close(value_at(result, "forecasts_std/model/y/1/2007Q3"), sqrt(13), 1e-12);
    assert_int_equal(dsge_log_warning_count(test_log), 0);
    dsge_result_free(result);
    free_fixture(&fixture);
}

/* A straight line through y(t) against y(t-1), for t from 1 to `last`. */
static void regress(const double *y, size_t last, double *intercept, double *slope,
                    double *variance)
{
    double x_mean = 0;
    double y_mean = 0;
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (size_t t = 1; t <= last; t++) {
        x_mean += y[t - 1] / (double)last;
        y_mean += y[t] / (double)last;
    }
    for (size_t t = 1; t <= last; t++) {
        xx += pow(y[t - 1] - x_mean, 2);
        xy += (y[t - 1] - x_mean) * (y[t] - y_mean);
        yy += pow(y[t] - y_mean, 2);
    }
    *slope = xy / xx;
    *intercept = y_mean - *slope * x_mean;
    *variance = (yy - *slope * xy) / (double)(last - 2);
}

TEST(the_benchmark_is_least_squares_on_the_data_so_far)
{
    fixture_t fixture = make_fixture(30);
    dsge_result_t *result = NULL;
    assert_ok(evaluate(&result, &fixture, "first_origin=30; periods=2; lags=1"));
    double c = 0;
    double r = 0;
    double v = 0;
    regress(fixture.y, 29, &c, &r, &v);
    const double two_ahead = c + r * (c + r * fixture.y[29]);
    assert_close(value_at(result, "forecasts/var/y/2/2007Q2"), two_ahead, 1e-12);
    assert_close(value_at(result, "forecasts_std/var/y/2/2007Q2"), sqrt(v * (1 + r * r)), 1e-12);
    assert_close(value_at(result, "forecasts/var/y/1/2007Q3"), two_ahead, 1e-12);
    assert_close(value_at(result, "scored/y/1"), 9, 0);
    assert_warned("the data have gaps");
    dsge_result_free(result);
    free_fixture(&fixture);
}

TEST(reestimation_sees_only_the_data_so_far)
{
    fixture_t fixture = make_fixture(DK_NONE);
    dsge_result_t *result = NULL;
    assert_ok(evaluate(&result, &fixture, "first_origin=30; reestimate=ml; reestimate_every=4"));
    double best = 0;
    double highest = -INFINITY;
    for (int step = -9000; step < 9000; step++) {
        const double rho = step / 1e4;
        double value = log(1 - rho * rho) - (1 - rho * rho) * pow(fixture.y[0], 2) / 4;
        for (size_t t = 1; t < 34; t++) {
            value -= pow(fixture.y[t] - rho * fixture.y[t - 1], 2) / 4;
        }
        best = value > highest ? rho : best;
        highest = fmax(value, highest);
    }
    const double kept = value_at(result, "estimates/rho/2009Q1");
    assert_close(value_at(result, "estimates/rho/2008Q2"), kept, 0);
    assert_close(kept, best, 1e-4);
    assert_close(value_at(result, "forecasts/model/y/1/2009Q1"), kept * fixture.y[36], 1e-12);
    dsge_result_free(result);
    free_fixture(&fixture);
}

TEST(parts_and_threads_give_the_whole)
{
    fixture_t fixture = make_fixture(DK_NONE);
    dsge_result_t *whole = NULL;
    dsge_result_t *merged = NULL;
    dsge_result_t *parts[2];
    assert_ok(evaluate(&whole, &fixture, "reestimate=ml; reestimate_every=3; threads=2"));
    assert_ok(evaluate(&parts[0], &fixture, "reestimate=ml; reestimate_every=3; parts=2; part=2"));
    assert_ok(evaluate(&parts[1], &fixture, "reestimate=ml; reestimate_every=3; parts=2"));
    const dsge_result_t *both[] = {parts[0], parts[1], whole};
    assert_fails(dsge_evaluate_merge(&merged, both, 1, test_log), DSGE_ERROR_DATA,
                 "origin 1 is in 0 of the parts");
    assert_fails(dsge_evaluate_merge(&merged, both, 3, test_log), DSGE_ERROR_DATA,
                 "origin 1 is in 2 of the parts");
    assert_ok(dsge_evaluate_merge(&merged, both, 2, test_log));
    assert_int_equal(dsge_result_count(merged), dsge_result_count(whole));
    for (size_t i = 0; i < dsge_result_count(whole); i++) {
        const char *name = dsge_result_name(whole, i);
        assert_all_close(dsge_result_values(merged, name), dsge_result_values(whole, name),
                         dsge_result_size(whole, name), 0);
    }
    dsge_result_free(merged);
    dsge_result_free(whole);
    assert_ok(evaluate(&whole, &fixture, "periods=3"));
    both[1] = whole;
    assert_fails(dsge_evaluate_merge(&merged, both, 2, test_log), DSGE_ERROR_DATA, "part 2 is not");
    dsge_result_free(whole);
    dsge_result_free(parts[0]);
    dsge_result_free(parts[1]);
    free_fixture(&fixture);
}

static dsge_status_t evaluate_again(void *context)
{
    const fixture_t *fixture = context;
    dsge_result_t *result = NULL;
    const dsge_status_t status =
        dsge_evaluate_forecasts(&result, fixture->model, fixture->data, fixture->options, test_log);
    dsge_result_free(result);
    return status;
}

TEST(failures_are_clean)
{
    fixture_t fixture = make_fixture(DK_NONE);
    dsge_result_t *result = NULL;
    assert_fails(evaluate(&result, &fixture, "first_origin=2009Q4"), DSGE_ERROR_DATA,
                 "first_origin must lie within");
    assert_fails(evaluate(&result, &fixture, "first_origin=30; last_origin=29"), DSGE_ERROR_OPTION,
                 "before first_origin");
    assert_ok(dsge_model_set_parameter(fixture.model, "rho", 1, test_log));
    assert_fails(evaluate(&result, &fixture, "first_origin=39"), DSGE_NONSTATIONARY,
                 "with the sample up to 2009Q3");
    assert_ok(dsge_model_set_parameter(fixture.model, "rho", 0.5, test_log));
    assert_true(fail_each_allocation(evaluate_again, &fixture) > 50);
    free_fixture(&fixture);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scores_of_an_autoregression_have_a_closed_form),
        cmocka_unit_test(an_origin_knows_only_the_scales_up_to_it),
        cmocka_unit_test(the_benchmark_is_least_squares_on_the_data_so_far),
        cmocka_unit_test(reestimation_sees_only_the_data_so_far),
        cmocka_unit_test(parts_and_threads_give_the_whole),
        cmocka_unit_test(failures_are_clean),
    };
    return RUN_TESTS(tests);
}
