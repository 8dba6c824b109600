#include "assemble/systems.h"

#include "support/allocations.h"
#include <math.h>
#include <string.h>

/* A real business cycle model in levels, with log utility and labour. */
#define RBC                                                                \
    "var y c k n i a; varexo e; parameters alpha beta delta psi scale;\n"  \
    "alpha = 0.33; beta = 0.99; delta = 0.025; psi = 1.75; scale = 1;\n"   \
    "model;\n"                                                             \
    "[name='euler'] 1/c = beta/c(+1)*(alpha*y(+1)/k + 1 - delta);\n"       \
    "[name='labour'] psi*c/(1 - n) = (1 - alpha)*y/n;\n"                   \
    "y = a*k(-1)^alpha*(scale*n)^(1 - alpha);\n"                           \
    "y = c + i; k = i + (1 - delta)*k(-1); log(a) = 0.9*log(a(-1)) + e;\n" \
    "end;\n"

static void rbc_steady_state(double scale, double *x)
{
    const double k_over_y = 0.33 / (1 / 0.99 - 1 + 0.025);
    const double c_over_y = 1 - 0.025 * k_over_y;
    const double n = 0.67 / (0.67 + 1.75 * c_over_y);
    const double y = pow(k_over_y, 0.33 / 0.67) * scale * n;
    const double values[] = {y, c_over_y * y, k_over_y * y, n, 0.025 * k_over_y * y, 1};
    memcpy(x, values, sizeof values);
}

TEST(solves_from_poor_guesses_to_full_precision)
{
    double wanted[6];
    rbc_steady_state(1, wanted);
    check_steady_state(RBC, wanted, 1e-13);
    check_steady_state(RBC "initval; y=1; c=1; k=1; n=0.5; i=1; a=1; end;", wanted, 1e-13);
    check_steady_state(RBC "initval; y=90; c=0.001; k=5000; n=0.99; i=3; a=40; end;", wanted,
                       1e-13);
    check_steady_state(RBC "initval; y=1e-3; c=50; k=1e-4; n=1e-3; a=1e-3; end;", wanted, 1e-13);
}

TEST(does_not_depend_on_units)
{
    double wanted[6];
    rbc_steady_state(1e9, wanted);
    check_steady_state(RBC "scale = 1e9; initval; y=1e8; c=1e8; k=1e9; n=0.5; i=1e7; a=1; end;",
                       wanted, 1e-12);
    rbc_steady_state(1e-7, wanted);
    check_steady_state(RBC "scale = 1e-7; initval; y=1e-6; c=1e-6; k=1e-5; n=0.5; a=1; end;",
                       wanted, 1e-12);
    check_steady_state("var x; model; 1e-30*x^2 = 4e-30; end; initval; x = 1; end;", &(double){2},
                       1e-15);
}

/* Marginal utility is 1e-10 or less, and so is every term of the Euler equation. */
#define SATED_HOUSEHOLDS                                                       \
    "var c k r mu; varexo e; parameters beta sigma; beta = 0.99;"              \
    "model; mu = c^-sigma; mu = beta*mu(+1)*r(+1); r = 30*k(-1)^-0.7 + 0.975;" \
    "k = 100*exp(e)*k(-1)^0.3 - c + 0.975*k(-1); end;"

TEST(a_variable_may_really_be_tiny)
{
    const double k = pow(30 / (1 / 0.99 - 0.975), 1 / 0.7);
    const double c = 100 * pow(k, 0.3) - 0.025 * k;
    const char *const guesses[] = {"", "mu = c^-sigma;", "mu = 1;"};
    for (int sigma = 3; sigma <= 8; sigma++) {
        for (size_t i = 0; i < DK_COUNT(guesses); i++) {
            char text[400];
            dk_format(text, sizeof text,
                      SATED_HOUSEHOLDS "sigma = %d; initval; c = 1000; k = 1e4; r = 1; %s end;",
                      sigma, guesses[i]);
            check_steady_state(text, (double[]){c, k, 1 / 0.99, pow(c, -sigma)}, 1e-11);
            check_adjoint(model_from(text), "beta", "loglinear=1");
        }
    }
    check_steady_state("var c mu r; model; c = 1000; mu = c^-8; mu = 0.5*mu(+1)*r; end;",
                       (double[]){1000, 1e-24, 2}, 1e-14);
}

/* Recursive preferences, in which the expectation is about 1e-19. */
#define RECURSIVE_UTILITY \
    "var v ev; model; v = (0.01*3^0.5 + 0.99*ev^(-0.5/39))^2; ev = v(+1)^-39; end;"

TEST(a_tiny_variable_excuses_no_large_residual)
{
    check_steady_state(RECURSIVE_UTILITY "initval; v = 2.8; ev = v^-39; end;",
                       (double[]){3, pow(3, -39)}, 1e-10);
    assert_ok(status_of(RECURSIVE_UTILITY "steady_state_model; v = 3; ev = v^-39; end;", ""));
    assert_int_equal(dsge_log_warning_count(test_log), 0);
    assert_fails(status_of(RECURSIVE_UTILITY "steady_state_model; v = 2.8; ev = v^-39; end;", ""),
                 DSGE_NO_STEADY_STATE, "equation 1 (test.mod:1) is off by -0.00");
}

/* In floating point, pi is 6e-17. */
TEST(noise_around_zero_is_no_error)
{
    check_steady_state("var pi p q; model; pi = 0.1 + 0.2 - 0.3; p = p(-1) + pi;"
                       "q = q(-1)*exp(p) + sin(pi); end;",
                       (double[]){0, 0, 0}, 1e-15);
    assert_int_equal(dsge_log_warning_count(test_log), 0);
}

TEST(keeps_the_root_near_the_guess)
{
    check_steady_state("var x; model; x^2 = 4; end; initval; x = -1; end;", &(double){-2}, 1e-15);
}

TEST(leaves_a_trivial_root_that_leads_nowhere)
{
    check_steady_state("var k g; model; k = 0.2*k(-1)^0.5 + 0.9*k(-1); g = log(k); end;",
                       (double[]){4, log(4)}, 1e-14);
    check_steady_state("var k; model; k = 0.2*k(-1)^0.5 + 0.9*k(-1); end;", &(double){4}, 1e-14);
}

/* Multiplied through as it is here, the model holds ever better as everything shrinks. */
TEST(does_not_take_a_vanishing_economy_for_a_solution)
{
    const char *model = "var y c k h; model; 3*c*h = 0.6*y; k = 0.99*c/c(+1)*(0.4*y(+1) + 0.97*k);"
                        "y = k(-1)^0.4*h^0.6; k = y - c + 0.97*k(-1); end;";
    const double k_over_y = 0.4 / (1 / 0.99 - 0.97);
    const double h = 0.2 / (1 - 0.03 * k_over_y);
    const double y = pow(k_over_y, 0.4 / 0.6) * h;
    const char *const guesses[] = {"", "initval; y = 1; c = 1; k = 1; h = 1; end;",
                                   "initval; y = 0.1; c = 0.1; k = 0.1; h = 0.1; end;"};
    for (size_t i = 0; i < DK_COUNT(guesses); i++) {
        char text[300];
        dk_format(text, sizeof text, "%s%s", model, guesses[i]);
        check_steady_state(text, (double[]){y, y * (1 - 0.03 * k_over_y), k_over_y * y, h}, 1e-12);
    }
}

TEST(solves_linear_models_with_constants)
{
    check_steady_state("var x y; varexo e; model(linear); x = 1 + 0.5*x(-2) + 0.25*y(+1) + e;"
                       "y = x(-1) - 2; end; initval; e = 0.5; end;",
                       (double[]){4, 2}, 1e-15);
}

TEST(leaves_a_unit_root_at_its_guess)
{
    check_steady_state("var p pi w; varexo e; model; pi = 0.5*pi(-1) + e; p = p(-1) + pi;"
                       "w = p + 1; end; initval; p = 3; pi = 0.2; end;",
                       (double[]){3, 0, 4}, 1e-15);
    check_steady_state("var a y; varexo e; model; log(a) = log(a(-1)) + e; y^2 = a; end;"
                       "initval; a = 4; y = 1; end;",
                       (double[]){4, 2}, 1e-15);
    check_steady_state(
        "var a y; model; y = a^2; a = STEADY_STATE(a); end; initval; a = 3; y = 1; end;",
        (double[]){3, 9}, 1e-15);
}

TEST(finds_a_double_root)
{
    check_steady_state("var x y; model; x^2 = 0; (y - 2)^2 = 0; end; initval; x = 1; end;",
                       (double[]){0, 2}, 1e-11);
}

TEST(lets_a_later_equation_pin_down_a_free_variable)
{
    check_steady_state("var g z; varexo e; model; g = g(-1) + e; z = z(-1) + g - 0.5; end;",
                       (double[]){0.5, 0}, 1e-15);
}

TEST(names_an_equation_that_is_nan_at_the_guess)
{
    const char *text = "var x y;\nmodel;\nx = 0;\n[name='level'] log(y) = 0;\nend;\n"
                       "initval; y = -1; end;";
    assert_fails(status_of(text, ""), DSGE_NO_STEADY_STATE,
                 "equation 2 'level' (test.mod:4) is NaN");
    assert_fails(status_of(text, ""), DSGE_NO_STEADY_STATE, "y = -1");
}

/* A drift has no steady state, also where rounding hides the unit root or the drift is tiny. */
TEST(diagnoses_drift)
{
    const char *const laws[] = {"z = z(-1) + g", "z = 0.1*z(-1) + 0.2*z(-2) + 0.7*z(-3) + g",
                                "z = z(-1) + 1e-3*g", "z - z(-1) = g"};
    for (size_t i = 0; i < DK_COUNT(laws); i++) {
        char text[200];
        dk_format(text, sizeof text, "var z g; varexo e; model; %s; g = 0.5*g(-1) + 0.1 + e; end;",
                  laws[i]);
        assert_fails(status_of(text, ""), DSGE_NO_STEADY_STATE, "unit root with drift");
        assert_fails(status_of(text, ""), DSGE_NO_STEADY_STATE, "'z'");
    }
}

TEST(refuses_solutions_at_infinity)
{
    const char *const equations[] = {"exp(x) = 0", "1/x = 0", "sqrt(x^2 + 1) = x", "x^2 = -1"};
    for (size_t i = 0; i < DK_COUNT(equations); i++) {
        char text[200];
        dk_format(text, sizeof text, "var x; model; %s; end; initval; x = 1; end;", equations[i]);
        assert_fails(status_of(text, ""), DSGE_NO_STEADY_STATE, "equation 1 (test.mod:1)");
    }
    assert_fails(status_of("var b log_b; model; b = 0.5*b(-1); b = exp(log_b); end;", ""),
                 DSGE_NO_STEADY_STATE, "variables run off (b = 0, log_b = -");
}

TEST(runs_the_closed_form_in_order)
{
    dsge_model_t *model =
        model_from("var x y z; parameters a b; a = 2; model; x = a; y = b*x; z = 0.5*z(-1); end;"
                   "steady_state_model; t = a + 1; x = t; x = x - 1; b = t*x; y = 2*b; end;");
    dsge_result_t *result = NULL;
    assert_ok(dsge_steady_state(&result, model, NULL, test_log));
    assert_all_close(dsge_result_values(result, "steady_state"), ((double[]){2, 12, 0}), 3, 0);
    assert_all_close(dsge_result_values(result, "residuals"), ((double[]){0, 0, 0}), 3, 0);
    assert_close(value_at(result, "parameters/b"), 6, 0);
    dsge_result_free(result);
    dsge_model_free(model);
}

#define WRONG_FORM(x)                                                                     \
    "var x y;\nmodel;\n[name='first'] x = 2;\ny = 3*x;\nend;\nsteady_state_model; x = " x \
    "; y = 6; end;"

TEST(verifies_the_closed_form)
{
    assert_fails(status_of(WRONG_FORM("2.5"), ""), DSGE_NO_STEADY_STATE,
                 "equation 1 'first' (test.mod:3) is off by 0.5");
    assert_fails(status_of(WRONG_FORM("log(-1)"), ""), DSGE_NO_STEADY_STATE, "NaN for 'x'");
    assert_ok(status_of(WRONG_FORM("2.000001"), ""));
    assert_warned("within steady_tolerance");
    assert_fails(status_of(WRONG_FORM("2.000001"), "steady_tolerance=0"), DSGE_NO_STEADY_STATE,
                 "is off by");
}

TEST(warns_of_what_nocheck_lets_through)
{
    assert_ok(status_of(WRONG_FORM("2.5") "steady(nocheck);", ""));
    assert_warned("equation 2 (test.mod:4) is off by -1.5, since nocheck is set");
    assert_ok(status_of(WRONG_FORM("2.5"), "nocheck=1"));
}

TEST(reports_residuals_that_are_not_zero)
{
    dsge_model_t *model = model_from(WRONG_FORM("2.5"));
    dsge_result_t *result = NULL;
    assert_ok(dsge_residuals(&result, model, test_log));
    assert_all_close(dsge_result_values(result, "residuals"), ((double[]){0.5, -1.5}), 2, 0);
    dsge_result_free(result);
    dsge_model_free(model);
}

TEST(uses_static_equations_and_checks_dynamic_ones)
{
    check_steady_state("var x; varexo e; model; [static] x = 5; [dynamic] x = x(-1) + e; end;",
                       &(double){5}, 0);
    assert_fails(status_of("var x; model; [static] x = 5; [dynamic] x = 0.5*x(-1); end;", ""),
                 DSGE_NO_STEADY_STATE, "marked dynamic");
}

static int host_rbc(void *user, double *parameters, size_t parameter_count, double *steady_state,
                    size_t variable_count)
{
    assert_int_equal(parameter_count, 5);
    assert_int_equal(variable_count, 6);
    parameters[4] = 2;
    rbc_steady_state(*(const double *)user, steady_state);
    return *(const double *)user < 0 ? 7 : 0;
}

TEST(verifies_the_hosts_steady_state)
{
    double scale = 2;
    assembled_t at = workspace_for(model_from(RBC), "");
    assert_ok(dsge_model_set_steady_state_function(at.model, host_rbc, &scale, test_log));
    assert_ok(assemble(&at));
    scale = 3;
    assert_fails(assemble(&at), DSGE_NO_STEADY_STATE, "the host's function does not satisfy");
    scale = -1;
    assert_fails(assemble(&at), DSGE_NO_STEADY_STATE, "returned 7");
    assert_ok(dsge_model_set_steady_state_function(at.model, NULL, NULL, test_log));
    assert_ok(assemble(&at));
    release(&at);
}

TEST(starts_from_the_hosts_guess)
{
    assembled_t at = workspace_for(model_from("var x; model; x^2 = 4; end;"), "");
    assert_ok(dsge_model_set_steady_guess(at.model, &(double){-5}, 1, test_log));
    assert_ok(assemble(&at));
    assert_close(at.system.steady_state[0], -2, 1e-15);
    assert_fails(dsge_model_set_steady_guess(at.model, &(double){NAN}, 1, test_log),
                 DSGE_ERROR_ARGUMENT, "'x'");
    release(&at);
}

TEST(allocates_nothing_and_forgets_earlier_calls)
{
    assembled_t at = assembled(RBC);
    double first[6];
    memcpy(first, at.system.steady_state, sizeof first);
    const size_t before = allocations_made();
    assert_ok(dsge_model_set_parameter(at.model, "beta", 0.9, test_log));
    assert_ok(assemble(&at));
    assert_ok(dsge_model_set_parameter(at.model, "beta", 1e308, test_log));
    assert_true(dsge_status_is_numerical(assemble(&at)));
    assert_ok(dsge_model_set_parameter(at.model, "beta", 0.99, test_log));
    assert_ok(assemble(&at));
    assert_int_equal(allocations_made(), before);
    assert_memory_equal(first, at.system.steady_state, sizeof first);
    release(&at);
}

static dsge_status_t report_all(void *context)
{
    dsge_result_t *results[3] = {0};
    dsge_status_t status = dsge_steady_state(&results[0], context, NULL, NULL);
    status = status != DSGE_OK ? status : dsge_residuals(&results[1], context, NULL);
    status = status != DSGE_OK ? status : dsge_model_describe(&results[2], context, NULL);
    for (size_t i = 0; i < DK_COUNT(results); i++) {
        dsge_result_free(results[i]);
    }
    return status;
}

TEST(survives_failed_allocations)
{
    dsge_model_t *model = model_from(RBC "varobs y; estimated_params; psi, normal_pdf, 1, 1; end;");
    assert_true(fail_each_allocation(report_all, model) > 10);
    dsge_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solves_from_poor_guesses_to_full_precision),
        cmocka_unit_test(does_not_depend_on_units),
        cmocka_unit_test(a_variable_may_really_be_tiny),
        cmocka_unit_test(a_tiny_variable_excuses_no_large_residual),
        cmocka_unit_test(noise_around_zero_is_no_error),
        cmocka_unit_test(keeps_the_root_near_the_guess),
        cmocka_unit_test(leaves_a_trivial_root_that_leads_nowhere),
        cmocka_unit_test(does_not_take_a_vanishing_economy_for_a_solution),
        cmocka_unit_test(solves_linear_models_with_constants),
        cmocka_unit_test(leaves_a_unit_root_at_its_guess),
        cmocka_unit_test(finds_a_double_root),
        cmocka_unit_test(lets_a_later_equation_pin_down_a_free_variable),
        cmocka_unit_test(names_an_equation_that_is_nan_at_the_guess),
        cmocka_unit_test(diagnoses_drift),
        cmocka_unit_test(refuses_solutions_at_infinity),
        cmocka_unit_test(runs_the_closed_form_in_order),
        cmocka_unit_test(verifies_the_closed_form),
        cmocka_unit_test(warns_of_what_nocheck_lets_through),
        cmocka_unit_test(reports_residuals_that_are_not_zero),
        cmocka_unit_test(uses_static_equations_and_checks_dynamic_ones),
        cmocka_unit_test(verifies_the_hosts_steady_state),
        cmocka_unit_test(starts_from_the_hosts_guess),
        cmocka_unit_test(allocates_nothing_and_forgets_earlier_calls),
        cmocka_unit_test(survives_failed_allocations),
    };
    return RUN_TESTS(tests);
}
