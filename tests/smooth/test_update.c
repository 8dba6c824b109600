/* One observation at a time. */
#include "smooth/cases.h"
#include "support/allocations.h"

#include "base/memory.h"
#include "filter/general/online.h"
#include <math.h>

enum {
    PERIODS = 12,
    SERIES = 3
};

static const char *const observables[] = {"y", "z", "w"};

static void read_row(size_t row, double observation[SERIES])
{
    dsge_data_t *data = data_from(FIXTURE("trend_cycle.csv"));
    for (size_t i = 0; i < SERIES; i++) {
        double column[PERIODS];
        assert_ok(dsge_data_get(data, observables[i], column, PERIODS, test_log));
        observation[i] = column[row];
    }
    dsge_data_free(data);
}

/* Adds a row of the data, and compares with the batch answer for that period. */
static void update_and_compare(const problem_t *problem, size_t row, const dsge_result_t *batch)
{
    static const char *const names[] = {"predicted",       "predicted_std", "updated",
                                        "updated_std",     "innovations",   "innovations_std",
                                        "loglik_by_period"};
    double observation[SERIES];
    dsge_result_t *result = NULL;
    read_row(row, observation);
    assert_ok(dsge_filter_update(&result, problem->filter, problem->solution, observation, SERIES,
                                 test_log));
    for (size_t i = 0; i < DK_COUNT(names); i++) {
        assert_int_equal(dsge_result_size(result, names[i]) * PERIODS,
                         dsge_result_size(batch, names[i]));
        for (size_t j = 0; j < dsge_result_size(result, names[i]); j++) {
            const double wanted = entry(batch, names[i])[row + j * PERIODS];
            const double got = entry(result, names[i])[j];
            assert_true(got == wanted || (isnan(got) && isnan(wanted)));
        }
    }
    assert_string_equal(dsge_result_label(result, "updated", 0, 0),
                        dsge_result_label(batch, "updated", 0, row));
    assert_close(value_at(result, "loglik"), problem_loglik(problem), 1e-10);
    dsge_result_free(result);
}

static dsge_result_t *batch_run(const char *parameters, const char *settings)
{
    problem_t whole = problem_of(TREND_CYCLE, parameters, settings);
    dsge_result_t *batch = analyse(dsge_filter_run, &whole, "");
    problem_free(&whole);
    return batch;
}

TEST(updates_equal_the_batch_for_every_start)
{
    static const char *const cases[][3] = {
        {STATIONARY, "", "nobs=1"},
        {"", "lik_init=2", "lik_init=2; nobs=1"},
        {"", "lik_init=3; scale_shocks=2020Q2=5", "lik_init=3; scale_shocks=2020Q2=5; nobs=1"},
        {"", GIVEN_START, GIVEN_START "; nobs=1"},
    };
    for (size_t i = 0; i < DK_COUNT(cases); i++) {
        dsge_result_t *batch = batch_run(cases[i][0], cases[i][1]);
        problem_t problem = problem_of(TREND_CYCLE, cases[i][0], cases[i][2]);
        for (size_t row = 1; row < PERIODS; row++) {
            update_and_compare(&problem, row, batch);
        }
        dsge_result_free(batch);
        problem_free(&problem);
    }
}

TEST(a_sample_can_start_empty)
{
    dsge_result_t *batch = batch_run("", "lik_init=3");
    problem_t problem = problem_of(TREND_CYCLE, "", "");
    dsge_data_t *none = NULL;
    assert_ok(dsge_data_create(&none, NULL, 0, observables, SERIES, "2018Q1", test_log));
    dsge_filter_free(problem.filter);
    problem.filter = filter_of(problem.model, none, "lik_init=3");
    dsge_data_free(none);
    assert_fails(attempt(dsge_smooth, &problem, ""), DSGE_ERROR_DATA, "the sample is empty");
    for (size_t row = 0; row < PERIODS; row++) {
        update_and_compare(&problem, row, batch);
    }
    dsge_result_free(batch);
    problem_free(&problem);
}

TEST(a_new_solution_or_scale_holds_for_the_whole_sample)
{
    dsge_result_t *first = batch_run(STATIONARY, "");
    dsge_result_t *second = batch_run(STATIONARY "; stderr(z)=0.1", "");
    dsge_result_t *third = batch_run(STATIONARY "; stderr(z)=0.1", "scale_shocks=ec@3=4");
    problem_t problem = problem_of(TREND_CYCLE, STATIONARY, "nobs=6");
    update_and_compare(&problem, 6, first);
    problem_set(&problem, "stderr(z)=0.1");
    update_and_compare(&problem, 7, second);
    assert_ok(dsge_filter_scale_shock(problem.filter, "ec", "3", "3", 4, test_log));
    update_and_compare(&problem, 8, third);
    dsge_result_free(first);
    dsge_result_free(second);
    dsge_result_free(third);
    problem_free(&problem);
}

TEST(a_clone_branches_and_neither_looks_back)
{
    static const double shock[SERIES] = {50, -20, 7};
    dsge_result_t *batch = batch_run("", "lik_init=3");
    problem_t problem = problem_of(TREND_CYCLE, "", "lik_init=3; nobs=2");
    update_and_compare(&problem, 2, batch);
    problem_t branch = problem;
    dsge_result_t *result = NULL;
    assert_ok(dsge_filter_clone(&branch.filter, problem.filter, test_log));
    assert_ok(
        dsge_filter_update(&result, problem.filter, problem.solution, shock, SERIES, test_log));
    dsge_result_free(result);
    for (size_t row = 3; row < PERIODS - 1; row++) {
        update_and_compare(&branch, row, batch);
    }

    /* An update that read the earlier periods again would see this. */
    double observation[SERIES];
    branch.filter->observations[2] = 1e6;
    read_row(PERIODS - 1, observation);
    assert_ok(
        dsge_filter_update(&result, branch.filter, branch.solution, observation, SERIES, test_log));
    assert_close(value_at(result, "loglik"), value_at(batch, "loglik"), 0);
    dsge_result_free(result);
    dsge_filter_free(branch.filter);
    dsge_result_free(batch);
    problem_free(&problem);
}

TEST(a_failure_leaves_the_sample_as_it_was)
{
    static const double both[] = {1, 2};
    static const double huge[] = {1e308, NAN};
    static const double infinite[] = {INFINITY, NAN};
    static const double one[] = {NAN, 2};
    problem_t problem =
        problem_of("var x y; varexo e; model(linear); x = 0.5*x(-1) + e; y = 2*x; end;"
                   "shocks; var e; stderr 1; end; varobs x y;",
                   "date,x,y\n2020Q1,0.4,\n", "", "");
    dsge_filter_t *filter = problem.filter;
    dsge_result_t *result = NULL;
    assert_fails(dsge_filter_update(&result, filter, problem.solution, both, 2, test_log),
                 DSGE_SINGULAR_FORECAST, "2020Q2");
    assert_fails(dsge_filter_update(&result, filter, problem.solution, huge, 2, test_log),
                 DSGE_NOT_FINITE, "2020Q2");
    assert_fails(dsge_filter_update(&result, filter, problem.solution, infinite, 2, test_log),
                 DSGE_ERROR_DATA, "x");
    assert_fails(dsge_filter_update(&result, filter, problem.solution, one, 1, test_log),
                 DSGE_ERROR_ARGUMENT, "needs 2");
    assert_int_equal(dsge_filter_periods(filter), 1);
    assert_ok(dsge_filter_update(&result, filter, problem.solution, one, 2, test_log));
    assert_close(value_at(result, "updated/x"), 1, 1e-14);
    assert_close(value_at(result, "innovations/y"), 2 - 0.4, 1e-14);
    assert_close(value_at(result, "innovations_std/y"), 2, 1e-14);
    assert_true(isnan(value_at(result, "innovations/x")));
    dsge_result_free(result);
    problem_free(&problem);
}

static dsge_status_t update_twice(void *context)
{
    static const double observation[SERIES] = {7, 3, 1};
    const problem_t *problem = context;
    dsge_filter_t *filters[3] = {problem->filter, NULL, NULL};
    dsge_status_t status = DSGE_OK;
    for (size_t i = 1; i < 3 && status == DSGE_OK; i++) {
        dsge_result_t *result = NULL;
        status = dsge_filter_clone(&filters[i], filters[i - 1], test_log);
        if (status == DSGE_OK) {
            status = dsge_filter_update(&result, filters[i], problem->solution, observation, SERIES,
                                        test_log);
            assert_int_equal(dsge_filter_periods(filters[i]), PERIODS + i - (status != DSGE_OK));
        }
        dsge_result_free(result);
    }
    dsge_filter_free(filters[1]);
    dsge_filter_free(filters[2]);
    return status;
}

TEST(any_allocation_may_fail)
{
    problem_t problem = problem_of(TREND_CYCLE, "", "lik_init=3");
    assert_true(fail_each_allocation(update_twice, &problem) > 0);
    problem_free(&problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(updates_equal_the_batch_for_every_start),
        cmocka_unit_test(a_sample_can_start_empty),
        cmocka_unit_test(a_new_solution_or_scale_holds_for_the_whole_sample),
        cmocka_unit_test(a_clone_branches_and_neither_looks_back),
        cmocka_unit_test(a_failure_leaves_the_sample_as_it_was),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
