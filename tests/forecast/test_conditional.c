/* Forecasts under conditions and announced paths. */
#include "smooth/direct.h"

#include "support/allocations.h"

#include "base/options.h"
#include <math.h>

static dsge_status_t condition(dsge_result_t **out, const problem_t *problem,
                               const char *conditions, const char *tolerances, const char *settings)
{
    dsge_data_t *values = data_from(conditions);
    dsge_data_t *misses = tolerances == NULL ? NULL : data_from(tolerances);
    dsge_options_t *options = options_from(settings);
    const dsge_status_t status = dsge_conditional_forecast(out, problem->filter, problem->solution,
                                                           values, misses, options, test_log);
    dsge_options_free(options);
    dsge_data_free(misses);
    dsge_data_free(values);
    return status;
}

static dsge_result_t *scenario(const problem_t *problem, const char *conditions,
                               const char *tolerances, const char *settings)
{
    dsge_result_t *result = NULL;
    assert_ok(condition(&result, problem, conditions, tolerances, settings));
    return result;
}

TEST(surprises_equal_dynare)
{
    problem_t problem = problem_of(POLICY, "", "");
    dsge_result_t *result =
        scenario(&problem, "r,p\n1.25,0.7\n1.25,0.6\n1.25,0.5\n", NULL, "shocks=er ep; periods=6");
    assert_int_equal(assert_matches_fixture(result, FIXTURE("dynare_conditional.csv"), 1e-9),
                     6 * (2 + 2 * 6));
    assert_all_close(series(result, "std", "r"), ((double[]){0, 0, 0}), 3, 1e-13);
    assert_all_close(series(result, "shocks", "ed"), ((double[]){0, 0, 0}), 3, 0);
    assert_close(value_at(result, "standardized_shocks/er/1"),
                 value_at(result, "shocks/er/1") / 0.15, 1e-13);
    dsge_result_free(result);
    problem_free(&problem);
}

/* From known states and with every shock, a condition is an observation and its tolerance is a
 * measurement error. */
TEST(all_shocks_give_the_conditional_distribution)
{
    static const char paths[] = "y,z,w\n3,,\n,,\n4.5,1,0.2\n,,2\n";
    static const char settings[] = "start_mean=1 0.2 -0.5 0.3; scale_shocks=ec@2..5=2;"
                                   "start_covariance=0 0 0 0  0 0 0 0  0 0 0 0  0 0 0 0";
    problem_t observed = problem_of(FIXTURE("trend_cycle.mod"), paths, "corr(y,z)=0", settings);
    problem_t empty = problem_of(FIXTURE("trend_cycle.mod"), NULL, "", settings);
    dsge_result_t *result =
        scenario(&empty, paths, "z,y\n0.4,0.2\n0.4,0.2\n0.4,0.2\n", "periods=6");
    direct_t direct;
    condition_directly(&direct, &observed, 6, 4);
    for (size_t t = 0; t < 6; t++) {
        assert_direct(result, "mean", "std", t, &direct, t, 0);
        assert_direct(result, "shocks", NULL, t, &direct, t, direct.shocks);
    }
    assert_close(value_at(result, "degrees_of_freedom"), 5, 0);
    dsge_result_free(result);
    problem_free(&observed);
    problem_free(&empty);
}

TEST(no_conditions_give_the_plain_forecast)
{
    problem_t problem = problem_of(TREND_CYCLE, "", "lik_init=3; scale_shocks=2021Q2=3");
    dsge_result_t *plain = analyse(dsge_forecast, &problem, "");
    dsge_result_t *none = scenario(&problem, "date,y\n2020Q4,\n2021Q1,\n", NULL, "");
    dsge_result_t *loose = scenario(&problem, "date,y\n2021Q3,9\n", "date,y\n2021Q3,1e9\n", "");
    assert_all_close(entry(none, "quantiles"), entry(plain, "quantiles"), 12 * 7 * 5, 1e-11);
    assert_all_close(entry(loose, "quantiles"), entry(plain, "quantiles"), 12 * 7 * 5, 1e-7);
    assert_all_close(entry(loose, "unconditional"), entry(plain, "mean"), 12 * 7, 1e-12);
    assert_close(value_at(none, "p_value"), 1, 0);
    dsge_result_free(plain);
    dsge_result_free(none);
    dsge_result_free(loose);
    problem_free(&problem);
}

static const char saving[] = "var x k twice fixed; varexo e u; varexo_det tax;"
                             "model(linear); x = 0.5*x(-1) + e; k = x(-1) + u + 0.25*tax(+1);"
                             "twice = 2*x; fixed = 3; end; initval; tax = 4; end;"
                             "shocks; var e; stderr 2; var u; stderr 1; end; varobs x;";
static const char at_rest[] = "date,x\n2020Q4,0\n";

TEST(the_shocks_are_the_most_likely_ones)
{
    problem_t problem = problem_of(saving, at_rest, "", "");
    dsge_result_t *spread = scenario(&problem, "date,x\n2021Q2,5\n", NULL, "shocks=e");
    assert_all_close(series(spread, "shocks", "e"), ((double[]){2, 4, 0}), 3, 1e-13);
    assert_close(value_at(spread, "chi_square"), 5, 1e-13);
    assert_close(value_at(spread, "p_value"), erfc(sqrt(2.5)), 1e-13);
    dsge_result_t *late = scenario(&problem, "date,x\n2021Q2,5\n", NULL, "shocks=e; concurrent=1");
    assert_all_close(series(late, "shocks", "e"), ((double[]){0, 5, 0}), 3, 1e-13);
    assert_all_close(series(late, "std", "x"), ((double[]){2, 0, 2}), 3, 1e-13);

    /* One of these follows from another. */
    dsge_result_t *three = scenario(&problem, "x,twice\n2,4\n3,\n3.5,\n", NULL, "");
    assert_close(value_at(three, "degrees_of_freedom"), 3, 0);
    assert_close(value_at(three, "p_value"), 0.3916251762710877, 1e-13);
    dsge_result_t *two = scenario(&problem, "x\n2\n3\n", NULL, "");
    assert_close(value_at(two, "p_value"), exp(-1), 1e-13);
    dsge_result_free(spread);
    dsge_result_free(late);
    dsge_result_free(three);
    dsge_result_free(two);
    problem_free(&problem);
}

/* When everything is foreseen, the model's equations hold with the values that come. */
TEST(an_announced_path_is_one_of_perfect_foresight)
{
    static const char peg[] = "r\n1.25\n1.25\n1.25\n1.25\n";
    problem_t problem = problem_of(POLICY, "", "");
    dsge_result_t *result = scenario(&problem, peg, NULL, "shocks=er; announced=1");
    dsge_result_t *surprised = scenario(&problem, peg, NULL, "shocks=er");
    const double *x = series(result, "mean", "x");
    const double *p = series(result, "mean", "p");
    const double *r = series(result, "mean", "r");
    const double *target = series(result, "mean", "target");
    for (size_t t = 1; t < 11; t++) {
        const double rule = 1.5 + target[t] + 1.5 * (p[t] - 0.5 - target[t]) + 0.25 * x[t];
        assert_close(x[t],
                     0.6 * x[t + 1] + 0.3 * x[t - 1] - 0.2 * (r[t] - 1 - p[t + 1]) +
                         series(result, "mean", "d")[t],
                     1e-10);
        assert_close(p[t], 0.7 * p[t + 1] + 0.3 * p[t - 1] + 0.1 * x[t], 1e-10);
        assert_close(r[t], 0.7 * r[t - 1] + 0.3 * rule + series(result, "shocks", "er")[t], 1e-10);
    }
    assert_all_close(r, ((double[]){1.25, 1.25, 1.25, 1.25}), 4, 1e-12);
    assert_true(x[0] > series(surprised, "mean", "x")[0] + 0.1);
    assert_all_close(entry(result, "std"), entry(surprised, "std"), 12 * 6, 1e-12);
    dsge_result_free(result);
    dsge_result_free(surprised);
    problem_free(&problem);
}

TEST(deterministic_paths_are_foreseen)
{
    problem_t problem =
        problem_of("var q k; varexo e; varexo_det tax;"
                   "model(linear); q = 0.5*q(+1) + tax + e; k = 0.5*k(-1) + tax(+1) + tax(-1); end;"
                   "initval; tax = 1; end; shocks; var e; stderr 1; end;",
                   NULL, "", "");
    dsge_result_t *result =
        scenario(&problem, "tax\nNaN\n1\n9\n", NULL, "periods=5; variables=q k");
    assert_all_close(entry(result, "mean"), ((double[]){4, 6, 10, 2, 2, 4, 12, 8, 14, 9}), 10,
                     1e-12);
    dsge_result_free(result);
    result = scenario(&problem, "tax,q\n,5\n,\n9,\n", NULL, "periods=2");
    assert_all_close(series(result, "mean", "q"), ((double[]){5, 6}), 2, 1e-12);
    assert_close(value_at(result, "shocks/e/1"), 1, 1e-12);
    dsge_result_free(result);
    problem_free(&problem);
}

TEST(what_cannot_be_met_is_refused_by_name)
{
    static const struct {
        const char *conditions, *tolerances, *settings;
        dsge_status_t status;
        const char *message;
    } cases[] = {
        {"k\n2\n", NULL, "shocks=e", DSGE_INFEASIBLE, "on k at horizon 1, in period 2 (2021Q1)"},
        {"x,twice\n1,2\n1,3\n", NULL, "", DSGE_INFEASIBLE,
         "on twice at horizon 2, in period 3 (2021Q2)"},
        {"x\n1\n", NULL, "shocks=u", DSGE_INFEASIBLE, "on x at horizon 1"},
        {"fixed\n4\n", NULL, "", DSGE_INFEASIBLE, "on fixed"},
        {"x\n1e308\n-1e308\n", NULL, "", DSGE_NOT_FINITE, "overflow"},
        {"twicee\n1\n", NULL, "", DSGE_ERROR_DATA, "did you mean 'twice'"},
        {"x\n1\n", NULL, "shocks=v", DSGE_ERROR_OPTION, "'v'"},
        {"x\n1\n1\n", NULL, "periods=1", DSGE_ERROR_OPTION, "reach 2 periods ahead"},
        {"date,x\n2020Q4,1\n2021Q1,1\n", NULL, "", DSGE_ERROR_DATA,
         "x in 2020Q4, before the forecast"},
        {"date,x\n2021M1,1\n2021M2,1\n", NULL, "", DSGE_ERROR_DATA, "another frequency"},
        {"date,x\n2200Q1,1\n", NULL, "", DSGE_ERROR_LIMIT, "limit is 400"},
        {"x\n1\n", "x\n-1\n", "", DSGE_ERROR_DATA,
         "tolerance of x in period 2 (2021Q1) is negative"},
        {"x\n1\n", "k\n1\n", "", DSGE_ERROR_DATA, "'k' has tolerances"},
    };
    problem_t problem = problem_of(saving, at_rest, "", "");
    dsge_result_t *result = NULL;
    for (size_t i = 0; i < DK_COUNT(cases); i++) {
        assert_fails(condition(&result, &problem, cases[i].conditions, cases[i].tolerances,
                               cases[i].settings),
                     cases[i].status, cases[i].message);
    }
    problem_set(&problem, "stderr(u)=0");
    assert_fails(condition(&result, &problem, "k\n2\n", NULL, "shocks=u"), DSGE_INFEASIBLE,
                 "standard deviation is 0");
    problem_free(&problem);

    problem = problem_of(TREND_CYCLE, "", "lik_init=3; nobs=3");
    assert_fails(condition(&result, &problem, "y\n2\n", NULL, ""), DSGE_INFEASIBLE,
                 "do not pin down its level");
    problem_free(&problem);
}

TEST(units_do_not_decide_what_can_be_met)
{
    static const double sizes[] = {1e-7, 1e7};
    for (size_t i = 0; i < DK_COUNT(sizes); i++) {
        char text[128];
        dk_format(text, sizeof text, "stderr(e)=%g; stderr(u)=%g", 2 * sizes[i], sizes[i]);
        problem_t problem = problem_of(saving, at_rest, text, "");
        dk_format(text, sizeof text, "date,x\n2021Q2,%g\n", 5 * sizes[i]);
        dsge_result_t *result = scenario(&problem, text, NULL, "shocks=e");
        assert_close(value_at(result, "chi_square"), 5, 1e-12);
        dsge_result_free(result);
        assert_fails(condition(&result, &problem, text, NULL, "shocks=u"), DSGE_INFEASIBLE, "on x");
        problem_free(&problem);
    }
}

typedef struct drawn {
    problem_t problem;
    dsge_data_t *draws, *conditions;
    dsge_options_t *options;
    dsge_result_t *result;
} drawn_t;

static dsge_status_t over_draws(drawn_t *job)
{
    return dsge_conditional_forecast_draws(&job->result, job->problem.filter, job->problem.model,
                                           job->draws, job->conditions, NULL, job->options,
                                           test_log);
}

static dsge_status_t over_draws_and_free(void *context)
{
    drawn_t *job = context;
    const dsge_status_t status = over_draws(job);
    dsge_result_free(job->result);
    return status;
}

/* To hold x at 2 takes a shock of 2, which moves y by 2 * load. Nothing moves x in the third draw.
 */
TEST(each_draw_meets_the_conditions_in_its_own_way)
{
    drawn_t job = {problem_of("var x y; varexo e u; parameters load; load = 0;"
                              "model(linear); x = e; y = load*e + u; end;"
                              "shocks; var e = 1; var u = 1; end;",
                              NULL, "", ""),
                   data_from("load,stderr(e)\n1,1\n3,2\n"), data_from("x\n2\n"),
                   options_from("periods=2; shocks=e; quantiles=0.1 0.5"), NULL};
    assert_true(fail_each_allocation(over_draws_and_free, &job) > 0);
    dsge_data_free(job.draws);
    job.draws = data_from("load,stderr(e)\n1,1\n3,2\n9,0\n");
    assert_ok(dsge_options_set_number(job.options, "threads", 2, test_log));
    assert_ok(over_draws(&job));
    assert_warned("1 of the 3 draws");
    assert_all_close(entry(job.result, "mean"), ((double[]){2, 0, 4, 0}), 4, 1e-13);
    assert_all_close(entry(job.result, "std"), ((double[]){0, sqrt(2.5), sqrt(5), sqrt(19.5)}), 4,
                     1e-13);
    assert_all_close(entry(job.result, "shocks"), ((double[]){2, 0, 0, 0}), 4, 1e-13);
    assert_close(value_at(job.result, "quantiles/0.1/x/1"), 2, 1e-13);
    assert_close(value_at(job.result, "quantiles/0.5/y/1"), 4, 1e-11);
    assert_close(value_at(job.result, "p_value"), (erfc(sqrt(2)) + erfc(sqrt(0.5))) / 2, 1e-13);
    dsge_result_free(job.result);
    assert_ok(dsge_options_set_text(job.options, "shocks", "u", test_log));
    assert_fails(over_draws(&job), DSGE_INFEASIBLE, "draw 1: the condition on x at horizon 1");
    dsge_options_free(job.options);
    dsge_data_free(job.conditions);
    dsge_data_free(job.draws);
    problem_free(&job.problem);
}

static dsge_status_t pegged(dsge_result_t **out, const dsge_filter_t *filter,
                            const dsge_solution_t *solution, const dsge_options_t *options,
                            dsge_log_t *log)
{
    static const char *const name = "r";
    dsge_data_t *path = NULL;
    dsge_options_t *announced = NULL;
    DK_TRY(dsge_data_create(&path, (double[]){1, 1}, 2, &name, 1, NULL, log));
    dsge_status_t status = dk_options_overlay(&announced, options, NULL, log);
    if (status == DSGE_OK) {
        status = dsge_options_set_number(announced, "announced", 1, log);
    }
    if (status == DSGE_OK) {
        status = dsge_conditional_forecast(out, filter, solution, path, path, announced, log);
    }
    dsge_options_free(announced);
    dsge_data_free(path);
    return status;
}

TEST(bad_calls_are_refused)
{
    assert_refuses_bad_calls(pegged);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(surprises_equal_dynare),
        cmocka_unit_test(all_shocks_give_the_conditional_distribution),
        cmocka_unit_test(no_conditions_give_the_plain_forecast),
        cmocka_unit_test(the_shocks_are_the_most_likely_ones),
        cmocka_unit_test(an_announced_path_is_one_of_perfect_foresight),
        cmocka_unit_test(deterministic_paths_are_foreseen),
        cmocka_unit_test(what_cannot_be_met_is_refused_by_name),
        cmocka_unit_test(units_do_not_decide_what_can_be_met),
        cmocka_unit_test(each_draw_meets_the_conditions_in_its_own_way),
        cmocka_unit_test(bad_calls_are_refused),
    };
    return RUN_TESTS(tests);
}
