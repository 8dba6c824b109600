/* Text, declarations, and the statements that give values. */
#include "language/files.h"

#include "base/memory.h"
#include <stdio.h>

TEST(expressions_follow_dynare)
{
    const struct {
        const char *text;
        double value;
    } cases[] = {
        {"-2^2", -4},
        {"2^-1*3", 1.5},
        {"2^-1^2", 0.5},
        {"+ .5 + 5. + 1e-1 + 2D1", 25.6},
        {"8/4/2 - 1 - 1", -1},
        {"--b", 2},
        {"1 < 2 == 1", 1},
        {"0 == 1 < 0", 1},
        {"(1 <= 1) + (1 >= 2) + (1 != 2) + (3 > 2)", 3},
        {"EXP(1) + Log(2) + ln(3) + log10(4)", exp(1) + log(6) + log10(4)},
        {"sqrt(9) + cbrt(-8) + abs(-3) + sign(-5)", 3},
        {"sin(1) + 2*cos(1) + 3*tan(1)", sin(1) + 2 * cos(1) + 3 * tan(1)},
        {"asin(a) + 2*acos(a) + 3*atan(a)", asin(0.5) + 2 * acos(0.5) + 3 * atan(0.5)},
        {"sinh(a) + 2*cosh(a) + 3*tanh(a)", sinh(0.5) + 2 * cosh(0.5) + 3 * tanh(0.5)},
        {"asinh(a) + 2*acosh(b) + 3*atanh(a)", asinh(0.5) + 2 * acosh(2) + 3 * atanh(0.5)},
        {"min(a, b) + 10*max(a, b)", 20.5},
        {"erf(a) + 2*erfc(a)", 2 - erf(0.5)},
        {"normcdf(1)", 0.8413447460685429},
        {"normcdf(5, 3, 2)", 0.8413447460685429},
        {"normpdf(1)", 0.24197072451914337},
        {"normpdf(5, 3, 2)", 0.24197072451914337 / 2},
        {"logncdf(exp(5), 3, 2) + logncdf(1)", 0.8413447460685429 + 0.5},
        {"lognpdf(exp(1), -1, 2)", 0.24197072451914337 / 2 / exp(1)},
        {"1/Inf", 0},
        {"NaN", NAN},
    };
    for (size_t i = 0; i < DK_COUNT(cases); i++) {
        char text[300];
        (void)snprintf(text, sizeof text, BASE "a = %s;", cases[i].text);
        assert_parameter(text, "a", cases[i].value);
    }
}

TEST(comments)
{
    assert_parameter(BASE "a = 1; // a = 2;\n% a = 3; the firm's\n/* a = 4; /* */", "a", 1);
    assert_parameter(BASE "//***** title\na = 1 /* + 1 */ + 2;", "a", 3);
    assert_parameter(BASE "%{\na = 1;\n%}", "a", 1);
    assert_parameter(BASE "/* a = 1;", "a", 0.5);
    assert_warned("test.mod:4:1: this comment is never closed");
}

TEST(line_ends)
{
    assert_parameter(BASE "// note\r\na = 1;\r\n", "a", 1);
    assert_parameter(BASE "// note\ra = 1;\n", "a", 0.5);
    assert_parameter("var y;\r// note\rparameters a;\ra = 1;\rmodel; y = a; end;\r\x1A", "a", 1);
}

static void check_label(const char *bytes, size_t length)
{
    dsge_model_t *model = NULL;
    assert_ok(dsge_model_parse(&model, bytes, length, "test.mod", NULL, test_log));
    assert_string_equal(dsge_model_long_name(model, DSGE_VARIABLES, 0), "d\xC3\xA9p");
    dsge_model_free(model);
}

TEST(encodings)
{
    static const char latin[] = "var y (long_name='d\xE9p'); model; y = 1; end; // \xFF";
    static const char marked[] = "\xEF\xBB\xBFvar y (long_name='d\xC3\xA9p'); model; y = 1; end;";
    char wide[2 * sizeof latin] = "\xFF\xFE";
    for (size_t i = 0; i + 1 < sizeof latin; i++) {
        wide[2 * i + 2] = latin[i];
    }
    check_label(latin, strlen(latin));
    check_label(marked, strlen(marked));
    check_label(wide, sizeof wide);
}

static void check_names(const dsge_model_t *model, dsge_names_t list, const char *wanted)
{
    char got[100] = "";
    for (size_t i = 0, used = 0; i < dsge_model_count(model, list); i++) {
        used +=
            (size_t)snprintf(got + used, sizeof got - used, "%s ", dsge_model_name(model, list, i));
    }
    assert_string_equal(got, wanted);
}

TEST(declarations)
{
    dsge_model_t *model =
        model_from("Var r $r_{;%}$ (long_name='rate; in % // a', sector='x'), R /* gross */ pi;\n"
                   "varexo u_; varexo_det tax; parameters gamma, e gamma; var inf;\n"
                   "model_local_variable q $q$;\n"
                   "MODEL; r = u_; R = tax; pi = gamma; inf = e; END;");
    check_names(model, DSGE_VARIABLES, "r R pi inf ");
    check_names(model, DSGE_SHOCKS, "u_ ");
    check_names(model, DSGE_DETERMINISTIC, "tax ");
    check_names(model, DSGE_PARAMETERS, "gamma e ");
    assert_string_equal(dsge_model_long_name(model, DSGE_VARIABLES, 0), "rate; in % // a");
    assert_string_equal(dsge_model_long_name(model, DSGE_VARIABLES, 1), "R");
    assert_warned("test.mod:2:48: 'gamma' is declared twice");
    dsge_model_free(model);
}

TEST(declarations_in_equations_and_changes_of_type)
{
    dsge_model_t *model =
        model_from("model; [endogenous='k'] k = a*c|e + e|x; c = a|p; end; a = 2;");
    check_names(model, DSGE_VARIABLES, "k c ");
    check_names(model, DSGE_SHOCKS, "e ");
    check_names(model, DSGE_PARAMETERS, "a ");
    dsge_model_free(model);
    assert_close(
        steady_state_of("var y; parameters a; change_type(var) a; change_type(parameters) y;"
                        "y = 6; model; y = 2*a; end;",
                        "a"),
        3, 1e-12);
}

TEST(assignments_take_effect_in_order_until_the_first_computing_command)
{
    assert_parameter(BASE "b = 4*a; a = 7;", "b", 2);
    assert_parameter(BASE "steady; check; a = 0.1; stoch_simul(order=2) y; a = 0.2;", "a", 0.1);
    assert_parameter(BASE "parameters p q; p = 2*q; q = 1;", "p", NAN);
    assert_no_warnings();
    assert_parameter(BASE "parameters q; a = 2*q; q = 1;", "a", NAN);
    assert_warned("test.mod:4:21: 'q' has no value yet, so the parameter 'a' has no value");
}

static double reevaluated(const char *text, const char *name)
{
    dsge_options_t *options = options_from("reevaluate=true");
    dsge_model_t *model = NULL;
    assert_ok(dsge_model_parse(&model, text, strlen(text), "test.mod", options, test_log));
    assert_ok(dsge_model_set_parameter(model, "a", 0.25, test_log));
    const double value = parameter_of(model, name);
    dsge_model_free(model);
    dsge_options_free(options);
    return value;
}

TEST(formulas_are_recorded)
{
    assert_close(reevaluated(BASE "t = 4*a;\nb = t + 1;", "b"), 2, 0);
    assert_close(reevaluated(BASE "b = 4*a; a = 0.9;", "b"), 2, 0);
    assert_close(reevaluated(BASE "b = b*a;", "b"), 0.5, 0);
    assert_close(reevaluated(BASE "shocks; var e = a; end;", "stderr(e)"), 0.5, 0);
    assert_false(isfinite(reevaluated(BASE "b = floor(4*a);", "b")));
    dsge_model_t *model = model_from(BASE "b = norminv(a) + 1;");
    assert_ok(dsge_model_set_parameter(model, "a", 0.25, test_log));
    assert_warned("'b'");
    dsge_model_free(model);
}

#define TWO_ROOTS "var x; varexo e; parameters p; p = 4; model; x^2 = p + e; end;"

TEST(initval_gives_guesses_and_the_levels_of_shocks)
{
    assert_close(steady_state_of(TWO_ROOTS "initval; x = -p; end;", "x"), -2, 1e-9);
    assert_close(steady_state_of(TWO_ROOTS "initval; e = 5; x = e/2; end;", "x"), 3, 1e-9);
    assert_close(steady_state_of(TWO_ROOTS "initval; x = 1; end; endval; e = 12; end;", "x"), 4,
                 1e-9);
    assert_close(steady_state_of(TWO_ROOTS "initval; x = 1; end; homotopy_setup; p, 1, 9; end;"
                                           "steady(homotopy_mode=1);",
                                 "x"),
                 3, 1e-9);
    assert_fails(status_of(TWO_ROOTS "initval(all_values_required); x = 1; end;"), DSGE_ERROR_MODEL,
                 "'e' is given no value");
}

TEST(after_steady_names_stand_for_the_steady_state)
{
    assert_parameter(TWO_ROOTS "initval; x = 1; end; shocks; var e; stderr x; end;", "stderr(e)",
                     1);
    assert_close(parameter_in(TWO_ROOTS "initval; x = 1; end; steady; p = 9;"
                                        "shocks; var e; stderr x; end;",
                              "stderr(e)"),
                 2, 1e-9);
    assert_parameter(TWO_ROOTS "steady_state_model; x = 3; p = x^2; end; check;"
                               "shocks; var e = p; end;",
                     "stderr(e)", 3);
    assert_fails(
        status_of(TWO_ROOTS "p = -1; initval; x = 1; end; steady; shocks; var e = x; end;"),
        DSGE_NO_STEADY_STATE, "'x' needs the steady state");
}

TEST(shocks)
{
    assert_parameter(BASE "shocks; var e; stderr 2*a; end;", "stderr(e)", 1);
    assert_parameter(BASE "shocks; var e; stderr -3; end;", "stderr(e)", 3);
    assert_parameter(BASE "shocks; var e = 0.04; end;", "stderr(e)", 0.2);
    assert_parameter(BASE "shocks; var e = 1; end;", "stderr(u)", 0);
    assert_parameter(BASE "shocks; var u, e = 3; var e = 4; var u = 9; end;", "corr(e,u)", 0.5);
    assert_parameter(BASE "shocks; corr e, u = -a; var e = 4; var u = 9; end;", "corr(e,u)", -0.5);
    assert_parameter(BASE "shocks; var e = 4; end; shocks; var u = 1; end;", "stderr(e)", 2);
    assert_parameter(BASE "shocks; var e = 4; end; shocks(overwrite); var u = 1; end;", "stderr(e)",
                     0);
    assert_parameter(BASE "varobs y c; shocks; var y = 4; var c = 1; var y, c = 1; end;",
                     "corr(y,c)", 0.5);
    assert_no_warnings();
    assert_parameter(BASE "shocks; var e = 4; var e = 9; end;", "stderr(e)", 3);
    assert_warned("this replaces what the same block says");
    assert_parameter(BASE "shocks; var e; periods 1 2:4; values 1 ,-0.5; var u = 4; end;",
                     "stderr(u)", 2);
    assert_warned("a deterministic path has no part");
}

TEST(a_later_variance_leaves_a_covariance_as_it_was)
{
    assert_parameter(BASE
                     "shocks; var e = 1; var u = 1; corr e, u = 0.5; end; shocks; var e = 4; end;",
                     "corr(e,u)", 0.25);
    assert_warned("the covariance stays");
}

TEST(the_covariance_as_a_triangle)
{
    assert_parameter(BASE "Sigma_e = [4 (-6*a); 9];", "corr(e,u)", -0.5);
    assert_parameter(BASE "Sigma_e = [4; 3, 9];", "stderr(u)", 3);
    assert_fails(status_of(BASE "Sigma_e = [4 3; 3 9];"), DSGE_ERROR_MODEL, "must be a triangle");
    assert_parameter(BASE "shocks; var e = 4; end;\nSigma_e = M_.Sigma_e;", "stderr(e)", 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expressions_follow_dynare),
        cmocka_unit_test(comments),
        cmocka_unit_test(line_ends),
        cmocka_unit_test(encodings),
        cmocka_unit_test(declarations),
        cmocka_unit_test(declarations_in_equations_and_changes_of_type),
        cmocka_unit_test(assignments_take_effect_in_order_until_the_first_computing_command),
        cmocka_unit_test(formulas_are_recorded),
        cmocka_unit_test(initval_gives_guesses_and_the_levels_of_shocks),
        cmocka_unit_test(after_steady_names_stand_for_the_steady_state),
        cmocka_unit_test(shocks),
        cmocka_unit_test(a_later_variance_leaves_a_covariance_as_it_was),
        cmocka_unit_test(the_covariance_as_a_triangle),
    };
    return RUN_TESTS(tests);
}
