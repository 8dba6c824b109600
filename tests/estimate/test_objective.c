#include <math.h>

#include "base/statistics.h"
#include "fixtures.h"
#include "support/allocations.h"

static const char bayesian[] = AUTOREGRESSION ESTIMATING("rho, 0.5, 0, 2, normal_pdf, 0.5, 0.25;\n"
                                                         "stderr e, 1, , , uniform_pdf, , , 0, 4;");

static double log_prior(double rho)
{
    return -DK_LOG_TWO_PI / 2 - log(0.25) - 8 * (rho - 0.5) * (rho - 0.5) - log(4);
}

static double rho_slope(const double *y, double rho, double mu, double sd)
{
    return (autoregression_loglik(y, rho + 1e-6, mu, sd) -
            autoregression_loglik(y, rho - 1e-6, mu, sd)) /
           2e-6;
}

TEST(values_and_gradients_match_the_closed_form_without_allocating)
{
    double y[SAMPLE];
    simulate_autoregression(y, 0.8, 0, 2);
    dsge_objective_t *first = objective_from(bayesian, y, "");
    dsge_objective_t *objective = NULL;
    assert_ok(dsge_objective_clone(&objective, first, test_log));
    dsge_objective_free(first);
    double value = 0;
    double gradient[2];
    assert_ok(
        dsge_objective_loglik(objective, (double[]){0.1, 1}, 2, &value, gradient, 2, test_log));

    const size_t before = allocations_made();
    const double point[] = {0.7, 1.5};
    const double loglik = autoregression_loglik(y, 0.7, 0, 1.5);
    assert_fails(dsge_objective_loglik(objective, (double[]){1.5, 1}, 2, &value, NULL, 0, test_log),
                 DSGE_NO_STABLE_SOLUTION, "");
    assert_true(value == -INFINITY);
    assert_ok(dsge_objective_loglik(objective, point, 2, &value, NULL, 0, test_log));
    assert_close(value, loglik, 1e-10);
    assert_ok(dsge_objective_logprior(objective, point, 2, &value, gradient, 2, test_log));
    assert_close(value, log_prior(0.7), 1e-14);
    assert_all_close(gradient, ((double[]){-3.2, 0}), 2, 1e-14);
    assert_ok(dsge_objective_logposterior(objective, point, 2, &value, gradient, 2, test_log));
    assert_close(value, loglik + log_prior(0.7), 1e-10);
    assert_close(gradient[0], rho_slope(y, 0.7, 0, 1.5) - 3.2, 1e-6);
    assert_int_equal(allocations_made(), before);
    dsge_objective_free(objective);
}

TEST(bounds_limit_the_prior_and_not_the_likelihood)
{
    double y[SAMPLE];
    simulate_autoregression(y, 0.8, 0, 2);
    dsge_objective_t *objective = objective_from(bayesian, y, "");
    const double point[] = {-0.3, 1};
    double value = 0;
    double gradient[2] = {1, 1};
    assert_ok(dsge_objective_loglik(objective, point, 2, &value, NULL, 0, test_log));
    assert_close(value, autoregression_loglik(y, -0.3, 0, 1), 1e-9);
    assert_ok(dsge_objective_logposterior(objective, point, 2, &value, gradient, 2, test_log));
    assert_true(value == -INFINITY && gradient[0] == 0 && gradient[1] == 0);
    assert_string_equal(dsge_log_error(test_log), "");
    dsge_objective_free(objective);
}

TEST(bad_arguments_are_refused)
{
    double y[SAMPLE];
    simulate_autoregression(y, 0.8, 0, 2);
    dsge_objective_t *objective =
        objective_from(AUTOREGRESSION ESTIMATING("rho; stderr e;"), y, "");
    double point[] = {0.5, 1};
    double value = 0;
    assert_fails(dsge_objective_loglik(objective, point, 1, &value, NULL, 0, test_log),
                 DSGE_ERROR_ARGUMENT, "point has length 1, but needs 2");
    assert_fails(dsge_objective_loglik(objective, point, 2, &value, y, 3, test_log),
                 DSGE_ERROR_ARGUMENT, "gradient has length 3");
    assert_fails(dsge_objective_loglik(objective, point, 2, NULL, NULL, 0, test_log),
                 DSGE_ERROR_ARGUMENT, "value is null");
    assert_fails(dsge_objective_logprior(objective, point, 2, &value, NULL, 0, test_log),
                 DSGE_ERROR_MODEL, "rho has no prior");
    const double hopeless[] = {NAN, INFINITY, 1e308, 0};
    for (size_t k = 0; k < 4; k++) {
        point[1] = hopeless[k];
        assert_true(dsge_status_is_numerical(
            dsge_objective_loglik(objective, point, 2, &value, NULL, 0, test_log)));
        assert_true(value == -INFINITY);
    }
    dsge_objective_free(objective);

    dsge_model_t *model = model_from(bayesian);
    dsge_model_t *other = model_from(bayesian);
    dsge_filter_t *filter = filter_of(other, NULL, "");
    assert_fails(dsge_objective_create(&objective, model, filter, NULL, test_log),
                 DSGE_ERROR_ARGUMENT, "another model");
    dsge_filter_free(filter);
    dsge_model_free(other);
    dsge_model_free(model);
}

TEST(the_files_loglinear_is_respected_and_stale_parameters_are_named)
{
    double y[SAMPLE];
    double levels[SAMPLE];
    simulate_autoregression(y, 0.8, log(3), 0.1);
    for (size_t t = 0; t < SAMPLE; t++) {
        levels[t] = exp(y[t]);
    }
    dsge_objective_t *objective =
        objective_from("var y; varexo e; parameters rho twice; rho = 0.5; twice = 2*rho;\n"
                       "model; y/3 = (y(-1)/3)^rho*exp(twice*e); end; initval; y = 3; end;\n"
                       "shocks; var e; stderr 0.1; end; varobs y;" ESTIMATING(
                           "rho;") "estimation(datafile=d, loglinear);",
                       levels, "");
    assert_warned("twice");
    double value = 0;
    assert_ok(dsge_objective_loglik(objective, (double[]){0.7}, 1, &value, NULL, 0, test_log));
    assert_close(value, autoregression_loglik(y, 0.7, log(3), 0.1), 1e-9);
    dsge_objective_free(objective);
}

static dsge_status_t batch_of(dsge_result_t **out, const dsge_objective_t *objective,
                              const char *table, const char *settings)
{
    dsge_data_t *points = table != NULL ? data_from(table) : NULL;
    dsge_options_t *options = options_from(settings);
    const dsge_status_t status = dsge_objective_batch(out, objective, points, options, test_log);
    dsge_options_free(options);
    dsge_data_free(points);
    return status;
}

TEST(a_batch_takes_any_parameters_and_goes_on_past_a_point_with_no_solution)
{
    double y[SAMPLE];
    simulate_autoregression(y, 0.8, 0, 2);
    dsge_objective_t *objective = objective_from(bayesian, y, "");
    const char table[] = "mu,rho\n0.3,0.7\n0,1.5\n-1,-0.2\n";
    dsge_result_t *serial = NULL;
    dsge_result_t *threaded = NULL;
    assert_ok(batch_of(&serial, objective, "rho\n-0.2\n", ""));
    assert_warned("the log prior is not finite: rho is -0.2");
    dsge_result_free(serial);
    assert_ok(batch_of(&serial, objective, table, "gradient=true"));
    assert_warned("point 2 has no likelihood");
    const double wanted[] = {autoregression_loglik(y, 0.7, 0.3, 1), NAN,
                             autoregression_loglik(y, -0.2, -1, 1)};
    assert_all_close(dsge_result_values(serial, "loglik"), wanted, 3, 1e-9);
    assert_close(value_at(serial, "status/2"), DSGE_NO_STABLE_SOLUTION, 0);
    assert_close(value_at(serial, "logprior/2"), log_prior(1.5), 1e-14);
    assert_true(value_at(serial, "logprior/3") == -INFINITY);
    assert_close(value_at(serial, "loglik_gradient/rho/1"), rho_slope(y, 0.7, 0.3, 1), 1e-6);
    assert_close(value_at(serial, "loglik_gradient/rho/2"), NAN, 0);
    assert_close(value_at(serial, "logprior_gradient/rho/1"), -3.2, 1e-14);

    assert_ok(batch_of(&threaded, objective, table, "gradient=true; threads=3"));
    assert_all_close(dsge_result_values(threaded, "loglik_gradient"),
                     dsge_result_values(serial, "loglik_gradient"), 6, 0);
    dsge_result_free(serial);
    dsge_result_free(threaded);

    assert_fails(batch_of(&serial, objective, "rho\n1.5\n", ""), DSGE_NO_STABLE_SOLUTION, "");
    assert_fails(batch_of(&serial, objective, "rh0\n0.5\n", ""), DSGE_ERROR_ARGUMENT, "rh0");
    dsge_objective_free(objective);
}

TEST(a_batch_needs_neither_points_nor_estimated_parameters)
{
    double y[SAMPLE];
    simulate_autoregression(y, 0.8, 0, 2);
    dsge_objective_t *objective = objective_from(AUTOREGRESSION, y, "");
    dsge_result_t *result = NULL;
    assert_fails(batch_of(&result, objective, NULL, "gradient=true"), DSGE_ERROR_MODEL,
                 "no estimated parameters");
    assert_ok(batch_of(&result, objective, NULL, ""));
    assert_close(value_at(result, "loglik/1"), autoregression_loglik(y, 0.5, 0, 1), 1e-9);
    assert_int_equal(dsge_result_kind(result, "logprior"), DSGE_ENTRY_NONE);
    dsge_result_free(result);
    dsge_objective_free(objective);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_and_gradients_match_the_closed_form_without_allocating),
        cmocka_unit_test(bounds_limit_the_prior_and_not_the_likelihood),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(the_files_loglinear_is_respected_and_stale_parameters_are_named),
        cmocka_unit_test(a_batch_takes_any_parameters_and_goes_on_past_a_point_with_no_solution),
        cmocka_unit_test(a_batch_needs_neither_points_nor_estimated_parameters),
    };
    return RUN_TESTS(tests);
}
