/* Unit roots, singular forecasts and states that do not matter. */
#include "filter/likelihood.h"
#include "filter/plain.h"
#include "filter/systems.h"
#include <math.h>

static dsge_status_t evaluate(system_t system, double *loglik)
{
    assert_ok(dsge_solve(system.solution, system.model, test_log));
    return dsge_filter_loglik(system.filter, system.solution, loglik, test_log);
}

TEST(a_unit_root_has_no_stationary_start)
{
    static const double roots[] = {1 - 1e-9, 1, -1};
    const system_t system =
        system_of(model_from("var x y; varexo e u; parameters rho; rho = 0.5; model(linear);"
                             "x = 0.5*x(-1) + u; y = rho*y(-1) + x(-1) + e; end;"
                             "shocks; var e = 1; var u = 1; end; varobs y;"),
                  data_from("y\n1\n2\n"), "");
    const double expected = loglik_of(system);
    double loglik = 0;
    for (size_t i = 0; i < DK_COUNT(roots); i++) {
        set_parameter(system.model, "rho", roots[i]);
        assert_fails(evaluate(system, &loglik), DSGE_NONSTATIONARY,
                     "1 unit root drives y; use lik_init=3");
    }
    set_parameter(system.model, "rho", 0.5);
    assert_close(loglik_of(system), expected, 0);
    free_system(system);
}

/* The price level does not matter. Nor does the lagged shock, but only while theta is 0. */
TEST(states_that_cannot_reach_the_observables_are_left_out)
{
    const system_t system = system_of(
        model_from("var p pi m; varexo e; parameters rho theta; rho = 0.5; theta = 0;"
                   "model(linear); p = p(-1) + pi; pi = rho*pi(-1) + e + theta*m(-1); m = e; end;"
                   "shocks; var e = 1; end; varobs pi;"
                   "estimated_params; rho, 0.5; theta, 0; end;"),
        data_from("pi\n1\n2\n-1\n"), "");
    const double squares = 0.75 + 1.5 * 1.5 + 2 * 2;
    assert_close(loglik_of(system), -0.5 * (3 * log(8 * atan(1)) - log(0.75) + squares), 1e-13);
    assert_int_equal(dk_likelihood_states(system.filter), 1);
    assert_gradient(system, 1e-8);
    free_system(system);
}

/* Output and technology have a unit root, which cancels in growth. The second model is the same in
 * stationary variables. */
TEST(unit_roots_that_cancel_in_the_observables_do_no_harm)
{
    static const char *const equations[] = {
        "z = z(-1) + g; y = z + gamma*(y(-1) - z(-1)) + kappa*g + u; growth = y - y(-1);",
        "z = 0; y = gamma*y(-1) + kappa*g + u; growth = y - y(-1) + g;"};
    double logliks[2];
    for (size_t i = 0; i < 2; i++) {
        char text[600];
        dk_format(text, sizeof text,
                  "var z y g growth; varexo e u; parameters rho gamma kappa;"
                  "rho = 0.4; gamma = 0.7; kappa = -0.3; model(linear); g = rho*g(-1) + e; %s end;"
                  "shocks; var e = 1; var u = 1; end; varobs growth; estimated_params; rho, 0.4;"
                  "gamma, 0.7; kappa, -0.3; stderr e, 1; end;",
                  equations[i]);
        const system_t system =
            system_of(model_from(text), data_from("growth\n1\n2\n-1\n0.5\n"), "");
        logliks[i] = loglik_of(system);
        assert_gradient(system, 1e-8);
        free_system(system);
    }
    assert_close(logliks[0], logliks[1], 1e-12);
}

TEST(a_sum_of_observed_quarters_is_singular_when_it_first_appears)
{
    const system_t system = system_of(
        model_from("var q a; varexo e; model(linear); q = 0.8*q(-1) + e;"
                   "a = q + q(-1) + q(-2) + q(-3); end; shocks; var e = 1; end; varobs q a;"),
        data_from("date,q,a\n2000Q3,1,\n2000Q4,2,5\n2001Q1,1,\n2001Q2,0,\n2001Q3,1,\n2001Q4,3,5\n"),
        "");
    double loglik = 0;
    for (int power = -7; power <= 7; power += 7) {
        set_parameter(system.model, "stderr(e)", pow(10, power));
        set_parameter(system.model, "stderr(a)", pow(10, power - 12));
        assert_fails(evaluate(system, &loglik), DSGE_SINGULAR_FORECAST, "period 6 (2001Q4): a is");
        assert_fails(evaluate(system, &loglik), DSGE_SINGULAR_FORECAST, "Present are q, a");
        set_parameter(system.model, "stderr(a)", pow(10, power - 2));
        assert_ok(evaluate(system, &loglik));
        assert_close(loglik, plain_loglik(system.filter, system.solution), 1e-9 * fabs(loglik));
    }
    free_system(system);
}

TEST(singularity_is_judged_on_the_series_present)
{
    static const char *const text = "var x y; varexo e; model(linear); x = 0.7*x(-1) + e;"
                                    "y = 3*x(-1); end; shocks; var e = 1; end; varobs x y;";
    double loglik = 0;
    system_t system = system_of(model_from(text), data_from("x,y\n1,1\n2,\n,\n,1\n"), "");
    assert_close(loglik_of(system), stacked_loglik(system.filter, system.solution), 1e-12);
    free_system(system);
    system = system_of(model_from(text), data_from("x,y\n1,1\n2,\n,6\n"), "");
    assert_fails(evaluate(system, &loglik), DSGE_SINGULAR_FORECAST, "period 3: y is");
    free_system(system);
}

TEST(too_few_shocks_are_singular_on_every_path)
{
    for (uint64_t seed = 0; seed < 20; seed++) {
        const system_t system = random_system((design_t){.seed = seed,
                                                         .states = 3 + seed % 7,
                                                         .series = 3,
                                                         .shocks = 2 + seed % 2,
                                                         .periods = 60});
        double loglik = 0;
        if (seed % 2 == 1) {
            assert_ok(dsge_filter_scale_shock(system.filter, "e2", "1", "60", 0, test_log));
        }
        assert_fails(evaluate(system, &loglik), DSGE_SINGULAR_FORECAST, "Present are y0, y1, y2");
        free_system(system);
    }
}

/* As two random walks grow collinear the likelihood follows its closed form, and then is refused.
 */
TEST(no_observation_is_dropped_on_the_way_to_singularity)
{
    const system_t system =
        system_of(model_from("var x y; varexo e u; parameters gap; gap = 1; model(linear);"
                             "x = x(-1) + e; y = y(-1) + e + gap*u; end;"
                             "shocks; var e = 1; var u = 1; end; varobs x y;"),
                  data_from("x,y\n0,0\n1,1\n3,3\n2,2\n"), "lik_init=2; presample=1");
    bool refused = false;
    for (int step = 0; step < 400; step++) {
        const double gap = pow(0.95, step);
        double loglik = 0;
        set_parameter(system.model, "gap", gap);
        const dsge_status_t status = evaluate(system, &loglik);
        refused |= status == DSGE_SINGULAR_FORECAST;
        if (refused) {
            assert_true(status == DSGE_SINGULAR_FORECAST && gap < 2e-6);
        } else {
            assert_close(loglik, -3 * (log(8 * atan(1) * gap) + 1), 1e-13 / (gap * gap));
        }
    }
    assert_true(refused);
    free_system(system);
}

TEST(overflow_is_a_status)
{
    const system_t system =
        system_of(model_from("var y; varexo e; model(linear); y = 0.5*y(-1) + 1e10*e; end;"
                             "shocks; var e = 1; end; varobs y;"),
                  data_from("y\n1\n1e300\n"), "");
    double loglik = 0;
    assert_fails(evaluate(system, &loglik), DSGE_NOT_FINITE, "overflows");
    set_parameter(system.model, "stderr(e)", 1e150);
    assert_int_equal(evaluate(system, &loglik), DSGE_NOT_FINITE);
    set_parameter(system.model, "stderr(e)", 0);
    assert_fails(evaluate(system, &loglik), DSGE_SINGULAR_FORECAST, "period 1");
    free_system(system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_unit_root_has_no_stationary_start),
        cmocka_unit_test(states_that_cannot_reach_the_observables_are_left_out),
        cmocka_unit_test(unit_roots_that_cancel_in_the_observables_do_no_harm),
        cmocka_unit_test(a_sum_of_observed_quarters_is_singular_when_it_first_appears),
        cmocka_unit_test(singularity_is_judged_on_the_series_present),
        cmocka_unit_test(too_few_shocks_are_singular_on_every_path),
        cmocka_unit_test(no_observation_is_dropped_on_the_way_to_singularity),
        cmocka_unit_test(overflow_is_a_status),

    };
    return RUN_TESTS(tests);
}
