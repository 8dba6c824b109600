#include "assemble/systems.h"

#include <math.h>
#include <string.h>

static void check_states(const char *text, const char *wanted)
{
    char got[200] = "";
    assembled_t at = assembled(text);
    for (size_t i = 0, length = 0; i < at.structure->state_count; i++) {
        length += dk_format(got + length, sizeof got - length, "%s%s", i > 0 ? " " : "",
                            at.structure->variable_names[at.structure->states[i]]);
    }
    assert_string_equal(got, wanted);
    release(&at);
}

static void check_response_of(const char *text, const char *variable, const double *wanted)
{
    char whole[600];
    dk_format(whole, sizeof whole, "varexo e; %s shocks; var e = 1; end;", text);
    dsge_model_t *model = model_from(whole);
    check_response(model, "e", variable, wanted, 4);
    dsge_model_free(model);
}

TEST(has_the_states_that_dynare_has)
{
    check_states(
        "var x y; varexo e; model; x = 0.1*x(-3) + e(-2); y = x(-2) + y(+3)/2 + e(+1); end;",
        "x e e(-1) x(-1) x(-2)");
    check_states("var x y; varexo e; model; x = 0*x(-1) + e; y = STEADY_STATE(y(-1))/2 + x; end;",
                 "");
}

TEST(follows_long_leads_and_lags)
{
    check_response_of("var x; model; x = 0.5*x(-3) + e; end;", "x", (double[]){1, 0, 0, 0.5});
    check_response_of("var x y; model; x = 0.5*x(-1) + e; y = x(+3) + x(-2); end;", "y",
                      (double[]){0.125, 0.0625, 1.03125, 0.515625});
    check_response_of("var x; model; x = e + 2*e(-1) + 3*e(-3) + 4*e(+1) + 5*e(+2); end;", "x",
                      (double[]){1, 2, 0, 3});
}

TEST(takes_expectations_as_of_earlier_dates)
{
    check_response_of("var x y; model; x = 0.5*x(-1) + e; y = EXPECTATION(-2)(x(+1) + e); end;",
                      "y", (double[]){0, 0, 0.125, 0.0625});
    check_response_of("var x y; model; x = 0.5*x(-1) + e;"
                      "y = EXPECTATION(-1)(exp(2*x) + EXPECTATION(-2)(x)); end;",
                      "y", (double[]){0, 1, 0.75, 0.375});
}

TEST(moves_predetermined_variables_back)
{
    check_response_of("var k y; predetermined_variables k; model; k(+1) = 0.5*k + e; y = k; end;",
                      "y", (double[]){0, 1, 0.5, 0.25});
}

TEST(holds_the_steady_state_operator_constant)
{
    check_response_of("var x y; model; x = 1 + 0.5*x(-1) + e; y = x/STEADY_STATE(x^2); end;", "y",
                      (double[]){0.25, 0.125, 0.0625, 0.03125});
}

TEST(puts_deterministic_variables_after_the_shocks)
{
    assembled_t at = assembled("var x; varexo e; varexo_det d; model; x = e + 3*d + 2*d(-1); end;"
                               "initval; d = 2; end;");
    assert_int_equal(at.structure->exogenous, 2);
    assert_all_close(at.system.steady_state, ((double[]){10, 2}), 2, 0);
    assert_close(coefficient(&at, 0, "d", DK_LAG), -2, 0);
    for (size_t k = 0; k < at.structure->entry_count; k++) {
        const dk_entry_t entry = at.structure->entries[k];
        if (entry.timing == DK_EXOGENOUS && entry.equation == 0) {
            assert_close(at.system.coefficients[k], entry.column == 0 ? -1 : -3, 0);
        }
    }
    release(&at);
}

#define GROWTH "g = 1.25*exp(e); end; initval; g = 1; k = 1; f = 1; end;"

TEST(removes_trends)
{
    /* With k = K/A: k = 0.5 k(-1)/g + 1, so k = 5/3 and dk = 0.4 dk(-1) - (2/3) e. */
    const double response[] = {-2.0 / 3, -0.8 / 3, -0.32 / 3, -0.128 / 3};
    check_response_of("var g; trend_var(growth_factor=g) A; var(deflator=A) k; var(deflator=k) f;"
                      "model; k = 0.5*k(-1) + A; f = 2*k + 0.1*f(-1);" GROWTH,
                      "k", response);
    check_response_of("var g; log_trend_var(log_growth_factor=log(g)) A; var(deflator=exp(A)) k;"
                      "var(log_deflator=A) f; model; k = 0.5*k(-1) + exp(A); exp(f) = k;" GROWTH,
                      "k", response);
    /* F = E(t-1) A, and A is 1.25 A(-1) exp(e), so F/A = exp(-e). */
    check_response_of("var g; trend_var(growth_factor=g) A; var(deflator=A) k f;"
                      "model; k = A; f = EXPECTATION(-1)(k);" GROWTH,
                      "f", (double[]){-1, 0, 0, 0});
}

TEST(refuses_trends_that_do_not_balance)
{
    assert_fails(status_of("varexo e; var g f; trend_var(growth_factor=g) A; var(deflator=A) k;"
                           "model; k = 0.5*k(-1) + A; f = k;" GROWTH,
                           ""),
                 DSGE_NO_STEADY_STATE, "no balanced growth path");
}

/* Reference LAPACK would end the process on such a coefficient. */
TEST(names_a_coefficient_that_is_not_finite)
{
    assembled_t at = assembled("var x y; varexo e; parameters a b; a = 1; b = 2;\nmodel;\nx = e;\n"
                               "[name='law'] y = a/b*y(-1) + 10*a*x;\nend;");
    assert_ok(dsge_model_set_values(at.model, DSGE_PARAMETERS, (double[]){0, 0}, 2, test_log));
    assert_fails(assemble(&at), DSGE_NOT_FINITE,
                 "equation 2 'law' (test.mod:4) with respect to 'y(-1)' is NaN");
    assert_ok(dsge_model_set_values(at.model, DSGE_PARAMETERS, (double[]){1e308, 2}, 2, test_log));
    assert_fails(assemble(&at), DSGE_NOT_FINITE, "with respect to 'x' is infinite");
    assert_ok(dsge_model_set_parameter(at.model, "a", 1, test_log));
    assert_ok(assemble(&at));
    release(&at);
    assert_fails(status_of("var x y; varexo e; model; x = e; y = sqrt(x(-1)); end;", ""),
                 DSGE_NOT_FINITE, "with respect to 'x(-1)' is infinite");
}

TEST(asks_only_for_the_parameters_that_it_needs)
{
    assembled_t at =
        workspace_for(model_from("var x; parameters a b idle; model; x = a*b; end;"
                                 "steady_state_model; b = 2; idle = idle; x = 2*a; end;"),
                      "");
    assert_fails(assemble(&at), DSGE_ERROR_MODEL,
                 "equation 1 (test.mod:1) uses the parameter 'a', which has no value");
    assert_ok(dsge_model_set_parameter(at.model, "a", 3, test_log));
    assert_ok(assemble(&at));
    assert_close(at.system.steady_state[0], 6, 0);
    release(&at);
}

#define THREE_SHOCKS                                                          \
    "var x y z; varexo e u w; model; x = e; y = u; z = w; end; varobs y x;"   \
    "shocks; var e = 4; var u = 9; var w = 1; var e, u = 3; corr u, w = 0.5;" \
    "var x; stderr 2; var y; stderr 3; corr x, y = -0.5; end;"

TEST(keeps_covariances_and_correlations_as_they_were_given)
{
    assembled_t at = assembled(THREE_SHOCKS);
    assert_all_close(at.system.noise_covariance, ((double[]){9, -3, -3, 4}), 4, 0);
    assert_ok(dsge_model_set_parameter(at.model, "stderr(u)", 6, test_log));
    assert_ok(assemble(&at));
    assert_all_close(at.system.shock_covariance, ((double[]){4, 3, 0, 3, 36, 3, 0, 3, 1}), 9, 0);
    assert_ok(dsge_model_set_parameter(at.model, "corr(u, e)", 0.125, test_log));
    assert_ok(dsge_model_set_parameter(at.model, "stderr(e)", 4, test_log));
    assert_ok(assemble(&at));
    assert_close(at.system.shock_covariance[1], 3, 0);
    release(&at);
}

TEST(refuses_impossible_covariances)
{
    assembled_t at = assembled(THREE_SHOCKS);
    assert_ok(dsge_model_set_parameter(at.model, "corr(e,w)", -0.9, test_log));
    assert_fails(assemble(&at), DSGE_INVALID_COVARIANCE, "the correlations of 'w'");
    assert_ok(dsge_model_set_parameter(at.model, "stderr(e)", 0.5, test_log));
    assert_fails(assemble(&at), DSGE_INVALID_COVARIANCE, "corr(e,u) is 2");
    assert_ok(dsge_model_set_parameter(at.model, "stderr(e)", 1e308, test_log));
    assert_fails(assemble(&at), DSGE_NOT_FINITE, "stderr(e)");
    release(&at);
}

TEST(takes_logarithms)
{
    assembled_t at = workspace_for(
        model_from("var x; varexo e; model; x = 2 + 0.5*x(-2) + e(-1); end;"), "loglinear=1");
    assert_ok(assemble(&at));
    assert_all_close(at.system.steady_state, ((double[]){log(4), 0, log(4)}), 3, 1e-15);
    assert_close(coefficient(&at, 0, "x(-1)", DK_LAG), -2, 1e-15);
    assert_close(coefficient(&at, 0, "e", DK_LAG), -1, 0);
    release(&at);
    assert_fails(status_of("var x; varexo e; model; x = e; end;", "loglinear=1"), DSGE_NOT_FINITE,
                 "that of 'x' is 0");
}

TEST(refuses_another_model)
{
    assembled_t at = assembled(THREE_SHOCKS);
    dsge_model_t *other = model_from(THREE_SHOCKS);
    assert_fails(dk_assemble(at.assembler, other, &at.system, test_log), DSGE_ERROR_ARGUMENT,
                 "nor a clone");
    assert_ok(dsge_model_set_observables(at.model, (const char *[]){"x", "y"}, 2, test_log));
    assert_fails(assemble(&at), DSGE_ERROR_ARGUMENT, "observables have changed");
    dsge_model_free(other);
    release(&at);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(has_the_states_that_dynare_has),
        cmocka_unit_test(follows_long_leads_and_lags),
        cmocka_unit_test(takes_expectations_as_of_earlier_dates),
        cmocka_unit_test(moves_predetermined_variables_back),
        cmocka_unit_test(holds_the_steady_state_operator_constant),
        cmocka_unit_test(puts_deterministic_variables_after_the_shocks),
        cmocka_unit_test(removes_trends),
        cmocka_unit_test(refuses_trends_that_do_not_balance),
        cmocka_unit_test(names_a_coefficient_that_is_not_finite),
        cmocka_unit_test(asks_only_for_the_parameters_that_it_needs),
        cmocka_unit_test(keeps_covariances_and_correlations_as_they_were_given),
        cmocka_unit_test(refuses_impossible_covariances),
        cmocka_unit_test(takes_logarithms),
        cmocka_unit_test(refuses_another_model),
    };
    return RUN_TESTS(tests);
}
