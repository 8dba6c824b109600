/* Decompositions, counterfactuals, and what all the analyses of history do with bad input. */
#include "base/memory.h"
#include "smooth/variants.h"

#include <math.h>

static void check_adding_up(const problem_t *problem, const variant_t *variant)
{
    (void)variant;
    dsge_result_t *parts = analyse(dsge_shock_decomposition, problem, "");
    dsge_result_t *smoothed = analyse(dsge_smooth, problem, "");
    dsge_result_t *replayed = NULL;
    const size_t cells = dsge_result_size(smoothed, "variables");
    assert_ok(
        dsge_counterfactual(&replayed, problem->filter, problem->solution, NULL, NULL, test_log));
    assert_all_close(entry(parts, "variables"), entry(smoothed, "variables"), cells, 1e-12);
    assert_all_close(entry(replayed, "variables"), entry(smoothed, "variables"), cells, 1e-10);
    for (size_t i = 0; i < cells; i++) {
        double sum = entry(parts, "baseline")[i] + entry(parts, "initial")[i];
        for (size_t j = 0; j < dsge_result_axis_length(parts, "contributions", 2); j++) {
            sum += entry(parts, "contributions")[i + j * cells];
        }
        assert_close(sum, entry(smoothed, "variables")[i], 1e-10);
    }
    dsge_result_free(parts);
    dsge_result_free(smoothed);
    dsge_result_free(replayed);
}

TEST(contributions_add_up_to_the_smoothed_series)
{
    for_each_variant(check_adding_up);
}

static dsge_status_t decompose_by(dsge_result_t **out, const problem_t *problem, const char *groups)
{
    dsge_options_t *options = options_from("");
    assert_ok(dsge_options_set_text(options, "groups", groups, test_log));
    const dsge_status_t status =
        dsge_shock_decomposition(out, problem->filter, problem->solution, options, test_log);
    dsge_options_free(options);
    return status;
}

TEST(groups_gather_their_shocks)
{
    problem_t problem = problem_of(POLICY, "", "");
    dsge_result_t *single = analyse(dsge_shock_decomposition, &problem, "");
    dsge_result_t *grouped = NULL;
    assert_ok(decompose_by(&grouped, &problem, "'monetary policy': er, et; supply = ep"));
    assert_int_equal(dsge_result_axis_length(grouped, "contributions", 2), 3);
    assert_close(
        value_at(grouped, "contributions/monetary policy/p/7"),
        value_at(single, "contributions/er/p/7") + value_at(single, "contributions/et/p/7"), 1e-14);
    assert_close(value_at(grouped, "contributions/supply/x/3"),
                 value_at(single, "contributions/ep/x/3"), 0);
    assert_close(value_at(grouped, "contributions/ed/x/3"),
                 value_at(single, "contributions/ed/x/3"), 0);
    dsge_result_free(single);
    dsge_result_free(grouped);

    static const char *const refused[][2] = {
        {"a: er, ett", "unknown shock 'ett'"},
        {"a: er b: er", "'er' is in the group 'a' already"},
        {"a: er a: et", "'a' names two groups"},
        {"ed: er", "'ed' names two groups, or a group and a shock"},
        {"er et", "before any group's name"},
        {"a: b: er", "the group 'a' has no shocks"},
        {"a: er b: et c: ep d: ed e:", "the group 'e' has no shocks"},
        {": er", "a name is missing"},
    };
    for (size_t i = 0; i < DK_COUNT(refused); i++) {
        assert_fails(decompose_by(&grouped, &problem, refused[i][0]), DSGE_ERROR_OPTION,
                     refused[i][1]);
    }
    problem_free(&problem);
}

static dsge_status_t counterfactual(dsge_result_t **out, const dsge_filter_t *filter,
                                    const dsge_solution_t *solution, const dsge_options_t *options,
                                    dsge_log_t *log)
{
    return dsge_counterfactual(out, filter, solution, NULL, options, log);
}

TEST(switching_a_shock_off_removes_its_contribution)
{
    problem_t problem = problem_of(POLICY, "rho_target=1", "lik_init=3");
    dsge_result_t *parts = analyse(dsge_shock_decomposition, &problem, "");
    dsge_result_t *without = analyse(counterfactual, &problem, "shocks_off=er");
    for (size_t i = 0; i < 60; i++) {
        assert_close(entry(without, "difference")[i], -entry(parts, "contributions")[i + 2 * 60],
                     1e-12);
    }
    dsge_result_free(parts);
    dsge_result_free(without);
    problem_free(&problem);
}

static const char autoregression[] = "var x; varexo e; parameters rho level; rho = 0.5; level = 1;"
                                     "model(linear); x = level + rho*(x(-1) - level) + e; end;"
                                     "shocks; var e; stderr 1; end; varobs x;";
static const char four_years[] = "year,x\n2001,3\n2002,1\n2003,2\n2004,4\n";

/* The state before the sample is smoothed to 2, and the shocks to 1.5, -1, 1 and 2.5. */
TEST(counterfactuals_follow_the_closed_form)
{
    problem_t problem = problem_of(autoregression, four_years, "", "");
    dsge_result_t *result =
        analyse(counterfactual, &problem, "shocks_off=e; first_period=2002; last_period=2003");
    assert_all_close(entry(result, "variables"), ((double[]){3, 2, 1.5, 3.75}), 4, 1e-13);
    assert_all_close(entry(result, "shocks"), ((double[]){1.5, 0, 0, 2.5}), 4, 1e-13);
    assert_all_close(entry(result, "actual"), ((double[]){3, 1, 2, 4}), 4, 1e-13);
    assert_string_equal(dsge_result_label(result, "difference", 0, 3), "2004");
    dsge_result_free(result);

    dsge_solution_t *original = solution_of(problem.model);
    problem_set(&problem, "rho=0.25; level=6; stderr(e)=3");
    assert_ok(
        dsge_counterfactual(&result, problem.filter, original, problem.solution, NULL, test_log));
    assert_all_close(entry(result, "variables"), ((double[]){6.5, 5.125, 6.78125, 8.6953125}), 4,
                     1e-13);
    dsge_result_free(result);
    assert_warned("the other standard deviation of e changes nothing");
    dsge_solution_free(original);

    assert_fails(attempt(counterfactual, &problem, "shocks_off=u"), DSGE_ERROR_OPTION, "'u'");
    assert_fails(attempt(counterfactual, &problem, "last_period=2005"), DSGE_ERROR_OPTION,
                 "outside the sample");
    assert_fails(attempt(counterfactual, &problem, "first_period=2003; last_period=2002"),
                 DSGE_ERROR_OPTION, "comes after");
    problem_free(&problem);
}

/* The level rises by 5, and x closes half of what is left of that each year. */
TEST(another_steady_state_moves_a_prefiltered_series)
{
    problem_t problem = problem_of(autoregression, four_years, "", "prefilter=1");
    dsge_solution_t *original = solution_of(problem.model);
    dsge_result_t *result = NULL;
    problem_set(&problem, "level=6");
    assert_ok(
        dsge_counterfactual(&result, problem.filter, original, problem.solution, NULL, test_log));
    assert_all_close(entry(result, "difference"), ((double[]){2.5, 3.75, 4.375, 4.6875}), 4, 1e-13);
    dsge_result_free(result);
    dsge_solution_free(original);
    problem_free(&problem);
}

TEST(series_seen_without_error_come_back_as_they_were)
{
    static const char model[] =
        "var x y; varexo e; model; log(x) = 0.5*log(x(-1)) + e; y = 2*x; end;"
        "initval; x = 1; y = 2; end; shocks; var e; stderr 0.1; end;"
        "varobs y; observation_trends; y (0.03); end;";
    static const char data[] = "y\n9\n2.1\n2.4\n2.2\n";
    static const char *const settings[] = {"first_obs=2", "first_obs=2; prefilter=1",
                                           "first_obs=2; loglinear=1"};
    for (size_t i = 0; i < DK_COUNT(settings); i++) {
        problem_t problem = problem_of(model, data, "", settings[i]);
        dsge_result_t *result = analyse(dsge_smooth, &problem, "variables=y");
        assert_int_equal(dsge_result_size(result, "variables"), 3);
        assert_close(entry(result, "variables")[1], i == 2 ? log(2.4) : 2.4, 1e-12);
        dsge_result_free(result);
        problem_free(&problem);
    }
}

TEST(each_draw_is_a_path_of_the_model_through_the_data)
{
    problem_t problem = problem_of(TREND_CYCLE, "", "lik_init=3");
    dsge_result_t *few = analyse(dsge_simulation_smoother, &problem, "draws=2; seed=3");
    dsge_result_t *more = analyse(dsge_simulation_smoother, &problem, "draws=5; seed=3");
    dsge_result_t *other = analyse(dsge_simulation_smoother, &problem, "draws=2; seed=4");
    assert_all_close(entry(few, "variables"), entry(more, "variables"), 2 * 12 * 7, 0);
    assert_true(entry(few, "variables")[0] != entry(other, "variables")[0]);
    const double *mu = series(few, "variables", "mu");
    for (size_t t = 1; t < 12; t++) {
        assert_close(mu[t] - mu[t - 1] - series(few, "variables", "g")[t - 1],
                     series(few, "shocks", "em")[t], 1e-12);
    }
    assert_close(value_at(more, "variables/5/w/2020Q2"), -3.72, 1e-12);
    assert_fails(attempt(dsge_simulation_smoother, &problem, "draws=0"), DSGE_ERROR_OPTION,
                 "draws");
    assert_fails(attempt(dsge_simulation_smoother, &problem, "draws=1e9"), DSGE_ERROR_LIMIT,
                 "limit");
    dsge_result_free(few);
    dsge_result_free(more);
    dsge_result_free(other);
    problem_free(&problem);
}

static const analysis_fn analyses[] = {dsge_filter_run, dsge_smooth, dsge_simulation_smoother,
                                       dsge_shock_decomposition, counterfactual};

TEST(every_analysis_refuses_what_it_cannot_do)
{
    problem_t trend = problem_of(TREND_CYCLE, "", "");
    problem_t huge = problem_of(autoregression, "x\n1\n1e308\n", "", "");
    problem_t unshocked = problem_of(autoregression, four_years, "stderr(e)=0", "");
    for (size_t i = 0; i < DK_COUNT(analyses); i++) {
        assert_fails(attempt(analyses[i], &trend, ""), DSGE_NONSTATIONARY, "lik_init=3");
        assert_fails(attempt(analyses[i], &huge, ""), DSGE_NOT_FINITE, "period 2");
        assert_fails(attempt(analyses[i], &unshocked, ""), DSGE_SINGULAR_FORECAST, "2001");
        assert_refuses_bad_calls(analyses[i]);
    }
    problem_free(&trend);
    problem_free(&huge);
    problem_free(&unshocked);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(contributions_add_up_to_the_smoothed_series),
        cmocka_unit_test(groups_gather_their_shocks),
        cmocka_unit_test(switching_a_shock_off_removes_its_contribution),
        cmocka_unit_test(counterfactuals_follow_the_closed_form),
        cmocka_unit_test(another_steady_state_moves_a_prefiltered_series),
        cmocka_unit_test(series_seen_without_error_come_back_as_they_were),
        cmocka_unit_test(each_draw_is_a_path_of_the_model_through_the_data),
        cmocka_unit_test(every_analysis_refuses_what_it_cannot_do),
    };
    return RUN_TESTS(tests);
}
