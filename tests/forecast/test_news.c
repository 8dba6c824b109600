/* The change in a forecast between two vintages. */
#include "smooth/direct.h"

#include "base/memory.h"
#include "filter/filter.h"
#include <math.h>

#define EARLIER FIXTURE("trend_cycle.csv")
#define LATER FIXTURE("trend_cycle_later.csv")

static problem_t vintage(const problem_t *problem, const char *data, const char *settings)
{
    dsge_data_t *table = data_from(data);
    const problem_t other = {problem->model, problem->solution,
                             filter_of(problem->model, table, settings)};
    dsge_data_free(table);
    return other;
}

static dsge_result_t *news_of(const problem_t *before, const problem_t *after, const char *settings)
{
    dsge_result_t *result = NULL;
    dsge_options_t *options = options_from(settings);
    assert_ok(
        dsge_news(&result, before->filter, after->filter, after->solution, options, test_log));
    dsge_options_free(options);
    return result;
}

static double layer_sum(const dsge_result_t *result, const char *name, size_t cell)
{
    double sum = 0;
    for (size_t j = 0; j < dsge_result_axis_length(result, name, 2); j++) {
        sum += entry(result, name)[cell + j * dsge_result_size(result, "current")];
    }
    return sum;
}

static void assert_adds_up(const dsge_result_t *result)
{
    for (size_t i = 0; i < dsge_result_size(result, "current"); i++) {
        const double news = layer_sum(result, "news", i);
        const double revisions = layer_sum(result, "revisions", i);
        assert_close(entry(result, "previous")[i] + entry(result, "settings")[i] + revisions + news,
                     entry(result, "current")[i], 1e-10);
        assert_close(layer_sum(result, "news_by_observable", i), news, 1e-12);
        assert_close(layer_sum(result, "revisions_by_observable", i), revisions, 1e-12);
    }
}

TEST(news_equals_statsmodels)
{
    problem_t before = problem_of(TREND_CYCLE, STATIONARY "; corr(y,z)=0", "");
    problem_t after = vintage(&before, LATER, "");
    dsge_result_t *result =
        news_of(&before, &after, "first_period=2021Q2; periods=4; variables=y z w");
    assert_int_equal(assert_matches_fixture(result, FIXTURE("statsmodels_news.csv"), 1e-9),
                     4 * 3 * (2 + 4));
    dsge_data_t *fixture = data_from(FIXTURE("statsmodels_news.csv"));
    double revised[4];
    assert_ok(dsge_data_get(fixture, "revised.z", revised, 4, test_log));
    for (size_t t = 0; t < 4; t++) {
        assert_close(layer_sum(result, "revisions", 4 + t), revised[t], 1e-9);
    }
    assert_close(value_at(result, "revised_from/y 2019Q4"), 5.63, 0);
    assert_close(value_at(result, "revised_to/y 2019Q4"), 5.48, 0);
    assert_close(value_at(result, "weights/z 2020Q4/y/2021Q3") *
                     (2.85 - value_at(result, "expected/z 2020Q4")),
                 value_at(result, "news/z 2020Q4/y/2021Q3"), 1e-13);
    dsge_data_free(fixture);
    dsge_result_free(result);
    dsge_filter_free(after.filter);
    problem_free(&before);
}

/* The effect of one observation is what the forecast loses if that alone comes in as expected. */
TEST(news_equals_direct_conditioning)
{
    static const char *const settings[] = {"lik_init=3; scale_shocks=2020Q2=6", "lik_init=2",
                                           GIVEN_START};
    for (size_t i = 0; i < DK_COUNT(settings); i++) {
        problem_t before = problem_of(TREND_CYCLE, "", settings[i]);
        problem_t after = vintage(&before, LATER, settings[i]);
        dsge_result_t *result = news_of(&before, &after, "first_period=1; periods=2");
        direct_t old;
        direct_t now;
        condition_directly(&old, &before, 15, 12);
        condition_directly(&now, &after, 15, 13);
        after.filter->observations[1 + 11 * 3] = value_at(result, "expected/z 2020Q4");
        direct_t quiet;
        condition_directly(&quiet, &after, 15, 13);
        for (size_t t = 0; t < 15; t++) {
            assert_direct(result, "previous", NULL, t, &old, t, 0);
            assert_direct(result, "current", NULL, t, &now, t, 0);
            for (size_t j = 0; j < 7; j++) {
                assert_close(entry(result, "news")[t + 15 * j], now.mean[t][j] - quiet.mean[t][j],
                             1e-9);
                assert_close(entry(result, "settings")[t + 15 * j], 0, 1e-12);
            }
        }
        assert_adds_up(result);
        dsge_result_free(result);
        dsge_filter_free(after.filter);
        problem_free(&before);
    }
}

TEST(every_kind_of_change_adds_up)
{
    static const struct {
        const char *old_data, *old_settings, *new_data, *new_settings;
        size_t released, revised;
    } cases[] = {
        {EARLIER, "", EARLIER, "", 0, 0},
        {LATER, "", EARLIER, "", 0, 7},
        {LATER, "nobs=9", EARLIER, "", 7, 1},
        {EARLIER, "prefilter=1", LATER, "prefilter=1", 4, 3},
        {EARLIER, "lik_init=2", LATER, "scale_shocks=2020Q2=10", 4, 3},
    };
    problem_t problem = problem_of(TREND_CYCLE, STATIONARY, "");
    for (size_t i = 0; i < DK_COUNT(cases); i++) {
        problem_t before = vintage(&problem, cases[i].old_data, cases[i].old_settings);
        problem_t after = vintage(&problem, cases[i].new_data, cases[i].new_settings);
        dsge_result_t *result = news_of(&before, &after, "");
        dsge_result_t *forecast = analyse(dsge_forecast, &before, "");
        assert_int_equal(dsge_result_size(result, "released"), cases[i].released);
        assert_int_equal(dsge_result_size(result, "revised_to"), cases[i].revised);
        assert_close(value_at(result, "previous/y/2021Q3"), value_at(forecast, "mean/y/2021Q3"),
                     1e-12);
        assert_adds_up(result);
        dsge_result_free(result);
        dsge_result_free(forecast);
        dsge_filter_free(before.filter);
        dsge_filter_free(after.filter);
    }
    problem_free(&problem);
}

TEST(the_report_begins_with_the_first_new_observation)
{
    problem_t before = problem_of(TREND_CYCLE, "", "lik_init=3");
    problem_t after = vintage(&before, LATER, "lik_init=3");
    problem_t shifted = vintage(&before, LATER, "lik_init=3; first_obs=2");
    dsge_result_t *result = news_of(&before, &after, "periods=1");
    assert_int_equal(dsge_result_axis_length(result, "news", 0), 3);
    assert_string_equal(dsge_result_label(result, "news", 0, 0), "2020Q4");
    assert_close(value_at(result, "first_period"), 12, 0);
    dsge_result_free(result);
    assert_fails(dsge_news(&result, before.filter, shifted.filter, before.solution, NULL, test_log),
                 DSGE_ERROR_DATA, "not in 2018Q1 and 2018Q2");
    dsge_options_t *options = options_from("first_period=2017Q4");
    assert_fails(
        dsge_news(&result, before.filter, after.filter, before.solution, options, test_log),
        DSGE_ERROR_OPTION, "lies outside");
    assert_ok(dsge_options_set_number(options, "periods", 1e7, test_log));
    assert_fails(
        dsge_news(&result, before.filter, after.filter, before.solution, options, test_log),
        DSGE_ERROR_LIMIT, "1000");
    dsge_options_free(options);
    dsge_filter_free(after.filter);
    dsge_filter_free(shifted.filter);
    problem_free(&before);
}

static dsge_status_t next_release(dsge_result_t **out, const dsge_filter_t *filter,
                                  const dsge_solution_t *solution, const dsge_options_t *options,
                                  dsge_log_t *log)
{
    dsge_filter_t *later = NULL;
    DK_TRY(dsge_filter_clone(&later, filter, log));
    later->observations[0] += 1;
    dsge_status_t status = dk_filter_append(later, (double[]){0.3, NAN, 1.5}, log);
    if (status == DSGE_OK) {
        status = dsge_news(out, filter, later, solution, options, log);
    }
    dsge_filter_free(later);
    return status;
}

TEST(bad_calls_are_refused)
{
    assert_refuses_bad_calls(next_release);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(news_equals_statsmodels),
        cmocka_unit_test(news_equals_direct_conditioning),
        cmocka_unit_test(every_kind_of_change_adds_up),
        cmocka_unit_test(the_report_begins_with_the_first_new_observation),
        cmocka_unit_test(bad_calls_are_refused),
    };
    return RUN_TESTS(tests);
}
