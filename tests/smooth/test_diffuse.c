/* The exact diffuse start: its gradient, its independence of units, and known traps. */
#include "base/memory.h"
#include "base/text.h"
#include "smooth/cases.h"
#include "support/allocations.h"

#include <math.h>

enum {
    MOST_PARAMETERS = 16,
    TEXT = 2048
};

static void estimate(problem_t *problem, const char *names, const char *data, const char *settings)
{
    dk_pool_t pool = {0};
    size_t count = 0;
    const char **list = dk_split_list(&pool, names, &count);
    for (size_t i = 0; i < count; i++) {
        assert_ok(dsge_model_estimate_parameter(problem->model, list[i], NAN, NAN, NAN, test_log));
    }
    dk_pool_free(&pool);
    dsge_data_t *table = data_from(data);
    dsge_solution_free(problem->solution);
    dsge_filter_free(problem->filter);
    problem->solution = solution_of(problem->model);
    problem->filter = filter_of(problem->model, table, settings);
    dsge_data_free(table);
}

static double loglik_at(const problem_t *problem, const char *name, double value)
{
    assert_ok(dsge_model_set_parameter(problem->model, name, value, test_log));
    assert_ok(dsge_solve(problem->solution, problem->model, test_log));
    return problem_loglik(problem);
}

static double five_point_slope(const problem_t *problem, const char *name)
{
    const double step = 1e-4;
    const double at = parameter_of(problem->model, name);
    const double near = loglik_at(problem, name, at + step) - loglik_at(problem, name, at - step);
    const double far =
        loglik_at(problem, name, at + 2 * step) - loglik_at(problem, name, at - 2 * step);
    loglik_at(problem, name, at);
    return (8 * near - far) / (12 * step);
}

static void check_gradient(const char *model, const char *data, const char *parameters,
                           const char *settings, const char *names)
{
    problem_t problem = problem_of(model, data, parameters, settings);
    estimate(&problem, names, data, settings);
    const size_t count = dsge_model_count(problem.model, DSGE_ESTIMATED);
    double gradient[MOST_PARAMETERS];
    double again[MOST_PARAMETERS];
    double loglik = NAN;
    assert_ok(
        dsge_filter_gradient(problem.filter, problem.solution, &loglik, gradient, count, test_log));
    dsge_result_t *run = analyse(dsge_filter_run, &problem, "");
    assert_close(loglik, value_at(run, "loglik"), 1e-9);
    dsge_result_free(run);
    for (size_t i = 0; i < count; i++) {
        const double slope =
            five_point_slope(&problem, dsge_model_name(problem.model, DSGE_ESTIMATED, i));
        assert_close(gradient[i], slope, 1e-7 * (1 + fabs(slope)));
    }
    const size_t allocations = allocations_made();
    assert_close(problem_loglik(&problem), loglik, 1e-10);
    assert_ok(
        dsge_filter_gradient(problem.filter, problem.solution, &loglik, again, count, test_log));
    assert_int_equal(allocations_made(), allocations);
    assert_all_close(again, gradient, count, 0);
    problem_free(&problem);
}

/* The unit roots' directions, their loadings and the intercepts all move with the parameters. The
 * level p is a third unit root, which no series sees. */
static const char tilted[] =
    "var mu g c p y z w; varexo em eg ec; parameters a b rho load level slope;"
    "a = 0.3; b = 0.8; rho = 0.6; load = 0.5; level = 1; slope = 0.05;"
    "model(linear); mu = mu(-1) + b*g(-1) + a*(c(-1) - mu(-1)) + em; g = g(-1) + eg;"
    "c = rho*c(-1) + (1 - rho)*mu + 0.2*(c(+1) - c) + ec; p = p(-1) + a*c;"
    "y = level + c; z = load*mu + g; w = level*rho + g(-1) - g + ec; end;"
    "steady_state_model; mu = 0; g = 0; c = 0; p = 0; y = level; z = 0; w = level*rho; end;"
    "shocks; var em; stderr 0.3; var eg; stderr 0.2; var ec; stderr 0.8; corr em, ec = 0.3;"
    "var y; stderr 0.3; var z; stderr 0.5; var w; stderr 0.4; corr y, z = 0.2; end;"
    "varobs y z w; observation_trends; y (slope); end;";

#define TILTED_PARAMETERS                                                                        \
    "a b rho load level slope stderr(em) stderr(eg) stderr(ec) corr(em,ec) stderr(y) stderr(w) " \
    "corr(y,z)"

TEST(gradient_equals_differences)
{
    check_gradient(TREND_CYCLE, "", "lik_init=3; scale_shocks=em@1..4=3, ec@3=0.5",
                   "stderr(em) stderr(eg) stderr(ec) stderr(eu) corr(ec,eu) stderr(z) corr(y,z)");
    check_gradient(TREND_CYCLE, "rho_g=0.5", "lik_init=3", "rho_g stderr(em) stderr(eg)");
    check_gradient(POLICY, "rho_target=1", "lik_init=3", "kappa rho_r stderr(et) stderr(ed)");
    check_gradient(tilted, FIXTURE("trend_cycle.csv"), "", "lik_init=3", TILTED_PARAMETERS);
}

TEST(gradient_holds_wherever_the_diffuse_phase_ends)
{
    static const char *const settings[] = {"lik_init=3; presample=3", "lik_init=3; presample=9",
                                           "lik_init=3; nobs=2", "lik_init=3; first_obs=6; nobs=1",
                                           "lik_init=3; first_obs=4; prefilter=1"};
    for (size_t i = 0; i < DK_COUNT(settings); i++) {
        check_gradient(tilted, FIXTURE("trend_cycle.csv"), "", settings[i], TILTED_PARAMETERS);
    }
}

/* Variable i is measured in units[i]: the trend, its slope, the cycle and the two series. */
static problem_t in_units(const double units[5], double common)
{
    static const double y[] = {NAN, 3.4, 4.0, 3.1, 4.9, 5.6};
    static const double z[] = {NAN, NAN, 1.7, NAN, 2.4, 1.0};
    char model[TEXT];
    char data[TEXT] = "y,z\n";
    dk_format(model, sizeof model,
              "var mu g c y z; varexo em eg ec; parameters m h k a b s;"
              "m = %.17g; h = %.17g; k = %.17g; a = %.17g; b = %.17g; s = %.17g;"
              "model(linear); mu/m = mu(-1)/m + g(-1)/h + em; g/h = g(-1)/h + eg;"
              "c/k = 0.5*c(-1)/k + 0.1*g/h + ec; y/a = mu/m + c/k; z/b = c/k - 0.2*g/h; end;"
              "shocks; var em; stderr 0.3*s; var eg; stderr 0.1*s; var ec; stderr s;"
              "var z; stderr 0.2*s*b; end; varobs y z;",
              units[0], units[1], units[2], units[3], units[4], common);
    for (size_t t = 0, length = 4; t < DK_COUNT(y); t++) {
        length += dk_format(data + length, sizeof data - length, "%.17g,%.17g\n",
                            y[t] * units[3] * common, z[t] * units[4] * common);
    }
    return problem_of(model, data, "", "lik_init=3");
}

TEST(scaling_moves_the_likelihood_by_the_jacobian)
{
    static const double same[] = {1, 1, 1, 1, 1};
    static const double factors[] = {1e-7, 1e7};
    problem_t plain = in_units(same, 1);
    dsge_result_t *wanted = analyse(dsge_smooth, &plain, "");
    for (size_t i = 0; i < DK_COUNT(factors); i++) {
        /* Of the eight observations, two go to the unit roots. */
        const double f = factors[i];
        const double mixed[] = {f, f, f, 1 / f, f * f};
        problem_t scaled = in_units(same, f);
        problem_t apart = in_units(mixed, 1);
        assert_close(problem_loglik(&scaled), problem_loglik(&plain) - 6 * log(f), 1e-9);
        assert_close(problem_loglik(&apart), problem_loglik(&plain) + (2 + 5 - 2 * 3) * log(f),
                     1e-9);
        const double wild[] = {f, 1 / f, 1, f * f, 1 / f};
        problem_t states_apart = in_units(wild, 1);
        dsge_result_t *got = analyse(dsge_smooth, &states_apart, "");
        for (size_t j = 0; j < 5 * 6; j++) {
            assert_close(entry(got, "variables")[j] / wild[j / 6], entry(wanted, "variables")[j],
                         1e-9);
            assert_close(entry(got, "variables_std")[j] / wild[j / 6],
                         entry(wanted, "variables_std")[j], 1e-9);
        }
        dsge_result_free(got);
        problem_free(&scaled);
        problem_free(&apart);
        problem_free(&states_apart);
    }
    dsge_result_free(wanted);
    problem_free(&plain);
}

/* The same model twice: a loading of 1e-15 that is real is not taken for rounding error. */
TEST(a_walk_in_other_units_is_still_seen)
{
    static const char model[] =
        "var w x y; varexo e u; parameters unit; unit = 1;"
        "model(linear); w = w(-1) + unit*e; x = 0.5*x(-1) + u; y = w/unit + x; end;"
        "shocks; var e; stderr 0.4; var u; stderr 0.9; end; varobs y;";
    problem_t problem = problem_of(model, "y\n10.2\n11.7\n9.9\n", "", "lik_init=3");
    const double plain = problem_loglik(&problem);
    assert_close(loglik_at(&problem, "unit", 1e15), plain + log(1e15), 1e-10);
    problem_free(&problem);
}

/* With the data of two independent walks, the likelihood is known in closed form. */
TEST(nearly_collinear_walks_give_a_smooth_curve_or_a_refusal)
{
    problem_t problem = problem_of(
        "var a b y z; varexo e u; parameters gap; gap = 1;"
        "model(linear); a = a(-1) + e; b = b(-1) + u; y = a + b; z = a + (1 + gap)*b; end;"
        "shocks; var e; stderr 1; var u; stderr 1; end; varobs y z;",
        "y,z\n1,1\n1.5,1.5\n0.5,0.5\n", "", "lik_init=3");
    size_t refused = 0;
    for (int step = 0; step <= 400; step++) {
        const double gap = step == 400 ? 0 : pow(10, -0.04 * step);
        double loglik = NAN;
        assert_ok(dsge_model_set_parameter(problem.model, "gap", gap, test_log));
        assert_ok(dsge_solve(problem.solution, problem.model, test_log));
        const dsge_status_t status =
            dsge_filter_loglik(problem.filter, problem.solution, &loglik, test_log);
        if (status == DSGE_OK) {
            assert_int_equal(refused, 0);
            assert_close(loglik, -3 * log(2 * M_PI * gap) - (0.25 + 1) / 2,
                         1e-9 + 1e-14 / (gap * gap));
        } else {
            assert_fails(status, DSGE_SINGULAR_FORECAST, "Present are");
            assert_fails(attempt(dsge_smooth, &problem, ""), DSGE_SINGULAR_FORECAST, "period");
            assert_true(gap < 1e-5);
            refused++;
        }
    }
    assert_true(refused > 0);
    problem_free(&problem);
}

/* As the tie vanishes, a + b becomes one walk with a flat drift of tie times a. */
TEST(a_weak_loading_keeps_the_likelihood_accurate)
{
    static const char data[] = "y\n1.6\n1.8\n1.5\n1.1\n1.9\n1.7\n1.4\n1.7\n2.2\n1.3\n";
    problem_t limit = problem_of("var y w drift; varexo e; model(linear);"
                                 "w = w(-1) + drift(-1) + e; drift = drift(-1); y = w; end;"
                                 "shocks; var e = 0.03; var y = 0.1; end; varobs y;",
                                 data, "", "lik_init=3; presample=2");
    problem_t problem =
        problem_of("var y a b; varexo e u; parameters tie; tie = 1; model(linear);"
                   "a = a(-1) + e; b = b(-1) + tie*a(-1) + u; y = a + b; end;"
                   "shocks; var e = 0.01; var u = 0.02; var y = 0.1; end; varobs y;",
                   data, "", "");
    estimate(&problem, "stderr(e)", data, "lik_init=3; presample=2");
    for (int digits = 4; digits <= 7; digits++) {
        const double tie = pow(10, -digits);
        assert_close(loglik_at(&problem, "tie", tie), problem_loglik(&limit), tie);
    }
    double loglik = NAN;
    double slope = NAN;
    assert_fails(
        dsge_filter_gradient(problem.filter, problem.solution, &loglik, &slope, 1, test_log),
        DSGE_NOT_CONVERGED, "period 2");
    const double wanted = loglik_at(&problem, "tie", 1e-4);
    assert_ok(dsge_filter_gradient(problem.filter, problem.solution, &loglik, &slope, 1, test_log));
    assert_close(loglik, wanted, 0);
    assert_close(slope, five_point_slope(&problem, "stderr(e)"), 1e-6);
    problem_free(&problem);
    problem_free(&limit);
}

/* Rounding must not decide which copies of a root of 0.999999 are diffuse. */
TEST(a_root_of_six_nines_is_stationary)
{
    const double rho = 0.999999;
    for (int turn = 1; turn <= 8; turn++) {
        char parameters[TEXT];
        dk_format(parameters, sizeof parameters, "mix=0.%d3", turn);
        problem_t problem = problem_of(
            "var a b y; varexo e u; parameters mix; mix = 0; model(linear);"
            "y = 0.999999*y(-1) + e; y = a + mix*b; b - a = 0.999999*(b(-1) - a(-1)) + u; end;"
            "shocks; var e = 1; var u = 1; end; varobs y;",
            "y\n0\n", parameters, "lik_init=3");
        assert_close(problem_loglik(&problem), -log(2 * M_PI / (1 - rho * rho)) / 2, 1e-8);
        problem_free(&problem);
    }
}

#define TREND(i)                                                                                 \
    "var level" #i " slope" #i " y" #i "; varexo e" #i " u" #i "; model(linear);"                \
    "level" #i " = level" #i "(-1) + slope" #i "(-1) + e" #i "; slope" #i " = slope" #i          \
    "(-1) + u" #i "; y" #i " = level" #i "; end; shocks; var e" #i "; stderr 0." #i "; var u" #i \
    "; stderr 0.0" #i "; var y" #i "; stderr 0.5; end;"

TEST(independent_trends_do_not_mix)
{
    static const char data[] =
        "y1,y2,y3\n1.0,,2e6\n1.4,,\n2.1,-30,2.1e6\n2.2,-31,2.3e6\n3.0,,2.2e6\n3.9,-35,\n";
    static const char *const alone[] = {TREND(1) "varobs y1;", TREND(2) "varobs y2;",
                                        TREND(3) "varobs y3;"};
    problem_t together =
        problem_of(TREND(1) TREND(2) TREND(3) "varobs y1 y2 y3;", data, "", "lik_init=3");
    dsge_result_t *all = analyse(dsge_smooth, &together, "");
    double loglik = 0;
    for (size_t i = 0; i < DK_COUNT(alone); i++) {
        problem_t problem = problem_of(alone[i], data, "", "lik_init=3");
        dsge_result_t *own = analyse(dsge_smooth, &problem, "");
        assert_all_close(entry(all, "variables") + 18 * i, entry(own, "variables"), 18,
                         i == 2 ? 1e-8 : 1e-9);
        assert_all_close(entry(all, "variables_std") + 18 * i, entry(own, "variables_std"), 18,
                         1e-12);
        loglik += problem_loglik(&problem);
        dsge_result_free(own);
        problem_free(&problem);
    }
    assert_close(problem_loglik(&together) / loglik, 1, 1e-12);
    dsge_result_free(all);
    problem_free(&together);
}

#define TREND_AND_SEASON                                                        \
    "var level slope season s2 s3 y; varexo e u v; model(linear);"              \
    "level = level(-1) + slope(-1) + e; slope = slope(-1) + u;"                 \
    "season = -season(-1) - s2(-1) - s3(-1) + v; s2 = season(-1); s3 = s2(-1);" \
    "y = level + season; end;"                                                  \
    "shocks; var e; stderr 0.01; var u; stderr 0.001; var v; stderr 0.01; end; varobs y;"

/* A start with variance 1e6 is within about 1e-6 of the diffuse one. */
TEST(a_large_start_variance_leaves_the_variances_accurate)
{
    static const char data[] =
        "y\n1.02\n1.31\n0.94\n1.15\n1.11\n1.42\n1.03\n1.26\n1.19\n1.53\n1.15\n1.33\n";
    double mean[5] = {0};
    double covariance[25] = {0};
    for (size_t i = 0; i < 5; i++) {
        covariance[6 * i] = 1e6;
    }
    problem_t large = problem_of(TREND_AND_SEASON, data, "", "");
    problem_t diffuse = problem_of(TREND_AND_SEASON, data, "", "lik_init=3");
    assert_ok(dsge_filter_set_start(large.filter, mean, 5, covariance, 25, test_log));
    dsge_result_t *got = analyse(dsge_smooth, &large, "");
    dsge_result_t *wanted = analyse(dsge_smooth, &diffuse, "");
    assert_all_close(entry(got, "variables"), entry(wanted, "variables"), 6 * 12, 1e-8);
    assert_all_close(entry(got, "variables_std"), entry(wanted, "variables_std"), 6 * 12, 1e-10);
    assert_true(series(got, "variables_std", "level")[0] > 1e-3);
    dsge_result_free(got);
    dsge_result_free(wanted);
    problem_free(&large);
    problem_free(&diffuse);
}

TEST(a_long_wait_for_the_first_observation_changes_nothing)
{
    enum {
        WAIT = 2000,
        SEEN = 8
    };
    static const double seen[SEEN] = {1.02, 1.31, 0.94, 1.15, 1.11, 1.42, 1.03, 1.26};
    static const char *const name = "y";
    double *y = test_malloc((WAIT + SEEN) * sizeof *y);
    for (size_t t = 0; t < WAIT + SEEN; t++) {
        y[t] = t < WAIT ? NAN : seen[t - WAIT];
    }
    dsge_data_t *data = NULL;
    assert_ok(dsge_data_create(&data, y, WAIT + SEEN, &name, 1, NULL, test_log));
    problem_t late = problem_of(TREND_AND_SEASON, NULL, "", "");
    dsge_filter_free(late.filter);
    problem_t prompt = late;
    late.filter = filter_of(late.model, data, "lik_init=3");
    prompt.filter = filter_of(late.model, data, "lik_init=3; first_obs=2001");
    dsge_result_t *got = analyse(dsge_smooth, &late, "");
    dsge_result_t *wanted = analyse(dsge_smooth, &prompt, "");
    assert_all_close(series(got, "variables", "level") + WAIT, series(wanted, "variables", "level"),
                     SEEN, 1e-9);
    assert_close(problem_loglik(&late), problem_loglik(&prompt), 1e-7);
    dsge_result_free(got);
    dsge_result_free(wanted);
    dsge_filter_free(prompt.filter);
    problem_free(&late);
    dsge_data_free(data);
    test_free(y);
}

static void check_unseen_level(const char *settings)
{
    static const char data[] = "inflation\n0.3\n-0.2\n0.5\n0.1\n";
    problem_t level = problem_of("var inflation p; varexo e; model(linear);"
                                 "inflation = 0.5*inflation(-1) + e; p = p(-1) + inflation; end;"
                                 "shocks; var e; stderr 1; end; varobs inflation;",
                                 data, "", settings);
    dsge_result_t *result = analyse(dsge_smooth, &level, "");
    assert_warned("the data say nothing of 1 unit root");
    const double *p = series(result, "variables", "p");
    assert_close(p[2] - p[1], 0.5, 1e-12);
    assert_true(isinf(series(result, "variables_std", "p")[0]));
    assert_close(series(result, "variables_std", "inflation")[0], 0, 1e-12);
    const double squares = 0.75 * 0.09 + 0.35 * 0.35 + 0.6 * 0.6 + 0.15 * 0.15;
    assert_close(problem_loglik(&level), (log(0.75) - 4 * log(2 * M_PI) - squares) / 2, 1e-12);
    dsge_result_free(result);
    result = analyse(dsge_filter_run, &level, "");
    assert_close(value_at(result, "loglik"), problem_loglik(&level), 1e-12);
    dsge_result_free(result);
    problem_free(&level);
}

TEST(a_unit_root_that_no_series_sees_is_reported_as_unknown)
{
    check_unseen_level("lik_init=3");
    check_unseen_level("lik_init=1");
}

TEST(standard_errors_are_infinite_until_the_data_pin_a_value_down)
{
    problem_t problem = problem_of(TREND_CYCLE, "", "lik_init=3");
    dsge_result_t *result = analyse(dsge_filter_run, &problem, "");
    for (size_t t = 0; t < 12; t++) {
        assert_int_equal(isinf(series(result, "updated_std", "g")[t]) != 0, t < 4);
        assert_int_equal(isinf(series(result, "updated_std", "mu")[t]) != 0, t < 2 || t == 3);
        assert_int_equal(isinf(series(result, "innovations_std", "y")[t]) != 0, t < 5);
        assert_true(isfinite(series(result, "predicted_std", "w")[t]));
    }
    dsge_result_free(result);
    problem_free(&problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gradient_equals_differences),
        cmocka_unit_test(gradient_holds_wherever_the_diffuse_phase_ends),
        cmocka_unit_test(scaling_moves_the_likelihood_by_the_jacobian),
        cmocka_unit_test(a_walk_in_other_units_is_still_seen),
        cmocka_unit_test(nearly_collinear_walks_give_a_smooth_curve_or_a_refusal),
        cmocka_unit_test(a_weak_loading_keeps_the_likelihood_accurate),
        cmocka_unit_test(a_root_of_six_nines_is_stationary),
        cmocka_unit_test(independent_trends_do_not_mix),
        cmocka_unit_test(a_large_start_variance_leaves_the_variances_accurate),
        cmocka_unit_test(a_long_wait_for_the_first_observation_changes_nothing),
        cmocka_unit_test(a_unit_root_that_no_series_sees_is_reported_as_unknown),
        cmocka_unit_test(standard_errors_are_infinite_until_the_data_pin_a_value_down),
    };
    return RUN_TESTS(tests);
}
