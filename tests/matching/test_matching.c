#include <math.h>

#include "base/random.h"
#include "base/result.h"
#include "support/allocations.h"
#include "support/handles.h"

enum {
    HORIZON = 120,
    MATCHED = 6,
    DRAWS = 400
};

/* p is the discounted sum of money growth m, whose own law the target replaces. */
static const char forward_looking[] =
    "var p m; varexo e; parameters beta kappa; beta = 0.5; kappa = 1;"
    "model(linear); p = beta*p(+1) + kappa*m; m = 0.3*m(-1) + 2*e; end;"
    "shocks; var e; stderr 0.5; end; estimated_params; beta, 0.5, 0, 0.99; kappa, 1, 0, 9; end;";

/* m falls off at the rate `rho`, and p is `level` times m. */
static void fill_responses(double *irf, double rho, double level)
{
    for (size_t t = 0; t < HORIZON; t++) {
        irf[HORIZON + t] = pow(rho, (double)t);
        irf[t] = level * irf[HORIZON + t];
    }
}

static dsge_result_t *target_of(double rho, double level, size_t draws)
{
    static const char *const variables[] = {"p", "m"};
    static const char *const shocks[] = {"policy"};
    const dk_axis_t axes[] = {dk_sequence("period", NULL, HORIZON),
                              dk_keyed("variable", variables, 2), dk_keyed("shock", shocks, 1),
                              dk_sequence("draw", NULL, draws)};
    dsge_result_t *target = dk_result_new();
    fill_responses(dk_result_array(target, "irf", 3, axes), rho, level);
    if (draws == 0) {
        return target;
    }
    double *deviations = dk_result_array(target, "irf_std", 3, axes);
    double *values = dk_result_array(target, "irf_draws", 4, axes);
    dk_random_t random = dk_random_stream(2, 0);
    for (size_t i = 0; i < 2 * (size_t)HORIZON; i++) {
        deviations[i] = 0.1 * (double)(i % HORIZON);
    }
    for (size_t d = 0; d < draws; d++) {
        const double drawn_rho = rho + 1e-4 * dk_random_normal(&random);
        fill_responses(values + 2 * d * HORIZON, drawn_rho,
                       level + 1e-4 * dk_random_normal(&random));
    }
    return target;
}

static dsge_status_t match(dsge_result_t **out, const dsge_model_t *model,
                           const dsge_result_t *target, const char *settings)
{
    dsge_options_t *options = options_from(settings);
    const dsge_status_t status = dsge_match_responses(out, model, target, options, test_log);
    dsge_options_free(options);
    return status;
}

TEST(with_its_own_shock_a_model_recovers_a_slope_in_any_units)
{
    dsge_model_t *model = model_from(forward_looking);
    assert_ok(dsge_model_fix_parameter(model, "beta", 0.9, test_log));
    const double levels[] = {2, 2e-6};
    for (size_t i = 0; i < 2; i++) {
        dsge_result_t *target = target_of(0.3, levels[i], 0);
        dsge_result_t *fit = NULL;
        assert_ok(match(&fit, model, target, "model_shocks=e; matched_variables=p"));
        assert_close(value_at(fit, "estimates/kappa") / levels[i], 1 - 0.9 * 0.3, 1e-5);
        assert_true(isnan(value_at(fit, "std_errors/kappa")));
        assert_warned("no standard errors");
        dsge_result_free(fit);
        dsge_result_free(target);
    }
    dsge_model_free(model);
}

/* Under m(t) = rho^t, p = kappa m / (1 - beta rho), so kappa = level (1 - beta rho). Its standard
 * error follows from those of rho and the level. */
TEST(a_followed_path_is_foreseen_and_its_uncertainty_counts)
{
    dsge_model_t *model = model_from(forward_looking);
    dsge_result_t *target = target_of(0.8, 4, DRAWS);
    dsge_result_t *fit = NULL;
    assert_ok(dsge_model_fix_parameter(model, "beta", 0.9, test_log));
    assert_ok(match(&fit, model, target, "model_shocks=e; follow=m; matched_periods=6"));
    assert_close(value_at(fit, "estimates/kappa"), 4 * (1 - 0.9 * 0.8), 1e-5);
    assert_close(value_at(fit, "irf/policy/m/3"), 0.64, 1e-12);
    assert_close(value_at(fit, "matched"), 2 * (MATCHED - 1), 0);
    double sum = 0;
    double squares = 0;
    for (size_t d = 0; d < DRAWS; d++) {
        const double *draw = dsge_result_values(target, "irf_draws") + 2 * d * HORIZON;
        const double kappa = draw[0] * (1 - 0.9 * draw[HORIZON + 1]) - 1.12;
        sum += kappa;
        squares += kappa * kappa;
    }
    assert_close(value_at(fit, "std_errors/kappa") /
                     sqrt((squares - sum * sum / DRAWS) / (DRAWS - 1)),
                 1, 1e-3);
    assert_int_equal(dsge_log_warning_count(test_log), 0);
    dsge_result_free(fit);
    dsge_result_free(target);
    dsge_model_free(model);
}

/* Every weighting gives the same estimate from each draw, and so the same standard error. */
TEST(standard_errors_do_not_need_weights)
{
    dsge_model_t *model = model_from(forward_looking);
    assert_ok(dsge_model_fix_parameter(model, "beta", 0.9, test_log));
    dsge_result_t *weighted = target_of(0.8, 4, 20);
    dsge_result_t *plain = dk_result_new();
    dk_result_copy_entry(plain, "irf", weighted, "irf");
    dk_result_copy_entry(plain, "irf_draws", weighted, "irf_draws");
    const char *settings = "model_shocks=e; follow=m; matched_periods=6";
    dsge_result_t *wanted = NULL;
    dsge_result_t *fit = NULL;
    assert_ok(match(&wanted, model, weighted, settings));
    assert_ok(match(&fit, model, plain, settings));
    assert_close(value_at(fit, "std_errors/kappa") / value_at(wanted, "std_errors/kappa"), 1, 1e-3);
    dsge_result_free(fit);

    assert_ok(
        match(&fit, model, plain, "model_shocks=e; follow=m; matched_periods=1; no_search=1"));
    assert_close(value_at(fit, "distance"), pow(4 - 1 / (1 - 0.9 * 0.8), 2), 1e-9);
    dsge_result_free(fit);
    dsge_result_free(wanted);
    dsge_result_free(plain);
    dsge_result_free(weighted);
    dsge_model_free(model);
}

/* No kappa fits here, so the terms that multiply the misses matter. */
TEST(standard_errors_are_those_of_matching_each_draw_again)
{
    enum {
        FEW = 5
    };
    dsge_model_t *model = model_from("var p m; varexo e; parameters rho; rho = 0.3;"
                                     "model(linear); p = rho*p(-1) + 0.5*p(+1) + m; m = e; end;"
                                     "estimated_params; rho, 0.1, -0.4, 0.45; end;");
    dsge_result_t *target = target_of(0.5, 3, FEW);
    const char *settings = "model_shocks=e; follow=m; matched_periods=6; search_tolerance=1e-12";
    dsge_result_t *fit = NULL;
    assert_ok(match(&fit, model, target, settings));
    assert_true(value_at(fit, "distance") > 1);
    double sum = 0;
    double squares = 0;
    for (size_t d = 0; d < FEW; d++) {
        const double *draw = dsge_result_values(target, "irf_draws") + 2 * d * HORIZON;
        dsge_result_t *drawn = target_of(draw[HORIZON + 1], draw[0], 1);
        dsge_result_t *again = NULL;
        assert_ok(match(&again, model, drawn, settings));
        const double move = value_at(again, "estimates/rho") - value_at(fit, "estimates/rho");
        sum += move;
        squares += move * move;
        dsge_result_free(again);
        dsge_result_free(drawn);
    }
    assert_close(value_at(fit, "std_errors/rho") / sqrt((squares - sum * sum / FEW) / (FEW - 1)), 1,
                 0.01);
    dsge_result_free(fit);
    dsge_result_free(target);
    dsge_model_free(model);
}

TEST(what_does_not_fit_is_named)
{
    dsge_model_t *model = model_from(forward_looking);
    dsge_result_t *target = target_of(0.99, 4, 0);
    dsge_result_t *fit = NULL;
    assert_fails(match(&fit, model, target, ""), DSGE_ERROR_OPTION,
                 "the model's shock for the target's 'policy'");
    assert_fails(match(&fit, model, target, "model_shocks=e; matched_variables=y=p"),
                 DSGE_ERROR_OPTION, "no response of 'y'");
    assert_fails(match(&fit, model, target, "model_shocks=e; follow=p; no_search=1"),
                 DSGE_INFEASIBLE, "'p' misses the target's path");
    assert_ok(dsge_model_fix_parameter(model, "beta", 0.98, test_log));
    assert_ok(match(&fit, model, target, "model_shocks=e; follow=m; matched_periods=6"));
    assert_warned("give the target more periods");
    dsge_result_free(fit);
    dsge_result_free(target);
    dsge_model_free(model);
}

typedef struct inputs {
    dsge_model_t *model;
    dsge_result_t *target;
    dsge_options_t *options;
} inputs_t;

static dsge_status_t match_and_free(void *context)
{
    const inputs_t *inputs = context;
    dsge_result_t *fit = NULL;
    const dsge_status_t status =
        dsge_match_responses(&fit, inputs->model, inputs->target, inputs->options, test_log);
    dsge_result_free(fit);
    return status;
}

TEST(any_allocation_may_fail)
{
    inputs_t inputs = {model_from(forward_looking), target_of(0.5, 2, 3),
                       options_from("model_shocks=e; follow=m; matched_periods=3; no_search=1")};
    assert_true(fail_each_allocation(match_and_free, &inputs) > 100);
    dsge_options_free(inputs.options);
    dsge_result_free(inputs.target);
    dsge_model_free(inputs.model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_its_own_shock_a_model_recovers_a_slope_in_any_units),
        cmocka_unit_test(a_followed_path_is_foreseen_and_its_uncertainty_counts),
        cmocka_unit_test(standard_errors_do_not_need_weights),
        cmocka_unit_test(standard_errors_are_those_of_matching_each_draw_again),
        cmocka_unit_test(what_does_not_fit_is_named),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
