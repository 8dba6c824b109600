/* Models with no unique solution, and what is said of them. */
#include <string.h>

#include "base/text.h"
#include "support/handles.h"

#define NEW_KEYNESIAN(phi)                                            \
    "var x p r u; varexo e; model(linear);\n"                         \
    "[name='demand'] x = x(+1) - (r - p(+1));\n"                      \
    "[name='prices'] p = 0.99*p(+1) + 0.1*x + u;\n r = " #phi "*p;\n" \
    "u = 0.5*u(-1) + e; end;"

/* Both paths give that status, with or without a log. Returns what dsge_solution_roots gives. */
static dsge_result_t *check_verdict(const char *text, dsge_status_t verdict, const char *part)
{
    dsge_model_t *model = model_from(text);
    dsge_result_t *roots = NULL;
    for (int path = 0; path < 2; path++) {
        dsge_options_t *options = options_from(path == 0 ? "schur_only=1" : "schur_only=0");
        dsge_solution_t *solution = NULL;
        dsge_result_t *described = NULL;
        assert_ok(dsge_solution_create(&solution, model, options, test_log));
        assert_int_equal(dsge_solve(solution, model, NULL), verdict);
        assert_int_equal(dsge_solution_describe(&described, solution, NULL), verdict);
        assert_int_equal(described != NULL, verdict == DSGE_OK);
        dsge_result_free(roots);
        assert_int_equal(dsge_solution_roots(&roots, solution, NULL),
                         verdict == DSGE_NOT_FINITE ? verdict : DSGE_OK);
        assert_fails(dsge_solve(solution, model, test_log), verdict, part);
        dsge_result_free(described);
        dsge_solution_free(solution);
        dsge_options_free(options);
    }
    dsge_model_free(model);
    return roots;
}

static bool says(const char *part)
{
    return strstr(dsge_log_error(test_log), part) != NULL;
}

TEST(a_stable_root_of_a_forward_variable_is_indeterminacy)
{
    dsge_result_t *roots =
        check_verdict("var x; varexo e; model; x(+1) = 0.5*x + e; end;", DSGE_INDETERMINATE,
                      "0 unstable roots for 1 forward-looking variable");
    assert_true(says("stable root 0.5 loads on 'x' in equation 1"));
    assert_string_equal(dsge_result_text(roots, "determinacy"), "indeterminate");
    assert_close(value_at(roots, "roots/modulus/1"), 0.5, 1e-15);
    dsge_result_free(roots);
}

TEST(a_passive_rule_is_traced_to_the_equations_that_look_ahead)
{
    dsge_result_free(check_verdict(NEW_KEYNESIAN(1.01), DSGE_OK, ""));
    dsge_result_free(
        check_verdict(NEW_KEYNESIAN(0.99), DSGE_INDETERMINATE, "1 unstable root for 2"));
    assert_true(says("'demand' (test.mod:2)") && says("'prices' (test.mod:3)"));
    assert_true(says("root 0.5 loads on 'u' in equation 4 (test.mod:5)\n"));
}

TEST(an_explosive_cycle_names_its_own_variables_and_no_follower)
{
    dsge_result_free(check_verdict("var a b y; varexo e; model; a = 0.9*a(-1) - 1e6*b(-1) + e;"
                                   "b = 0.9e-6*a(-1) + 0.9*b(-1); y = 1e9*a + 0.2*y(-1); end;",
                                   DSGE_NO_STABLE_SOLUTION, "2 unstable roots for 0"));
    assert_true(says("pair 0.9 +- 0.948683i of modulus 1.3076697 loads on 'a', 'b' in"));
}

TEST(an_explosive_predetermined_variable_is_a_rank_failure)
{
    dsge_result_t *roots =
        check_verdict("var k c; varexo e; model; k = 1.5*k(-1) + e; c(+1) = 0.5*c; end;",
                      DSGE_RANK_FAILURE, "predetermined 'k'.");
    assert_true(says("root 1.5 loads on 'k'") && says("root 0.5 loads on 'c'"));
    assert_close(value_at(roots, "unstable_roots"), value_at(roots, "forward_looking"), 0);
    dsge_result_free(roots);
}

TEST(dependent_equations_are_named)
{
    dsge_result_t *roots =
        check_verdict("var a x y z; varexo e; model(linear); a = 0.5*a(-1) + e;\n"
                      "[name='one'] x + y = 0.3*(x(-1) + y(-1)) + a;\n z = 0.9*z(+1) + a;\n"
                      "[name='two'] 1e8*(x(+1) + y(+1)) = 0.3e8*(x + y) + 1e8*a(+1); end;",
                      DSGE_SINGULAR_PENCIL, "undetermined: ");
    assert_true(says("'one'") && says("'two'") && says("'x'") && says("'y'"));
    assert_false(says("equation 1") || says("equation 3") || says("'a'") || says("'z'"));
    assert_string_equal(dsge_result_text(roots, "determinacy"), "singular_pencil");
    dsge_result_free(roots);
}

TEST(an_equation_that_a_parameter_switches_off_is_named)
{
    dsge_result_free(check_verdict("var x y; varexo e; parameters p; p = 0; model(linear);"
                                   "x = 0.5*x(-1) + e; p*y = p*x; end;",
                                   DSGE_SINGULAR_PENCIL, "nothing: equation 2"));
    assert_true(says("undetermined: 'y'"));
}

TEST(report_and_verdict_agree_for_repeated_roots_at_the_threshold)
{
    for (int step = -20; step <= 20; step++) {
        char text[400];
        dk_format(
            text, sizeof text,
            "var a b c d; varexo e; parameters r; r = 1.000001 + %d*5e-14; model(linear);"
            "a = 2*r*a(-1) - r*r*b(-1) + e; b = a(-1); c = r*c(-1) + a; d(+1) = r*d + c; end;",
            step);
        dsge_model_t *model = model_from(text);
        dsge_solution_t *solution = NULL;
        dsge_result_t *roots = NULL;
        assert_ok(dsge_solution_create(&solution, model, NULL, test_log));
        const dsge_status_t verdict = dsge_solve(solution, model, test_log);
        if (verdict != DSGE_NOT_CONVERGED) {
            double moduli[4];
            assert_ok(dsge_solution_roots(&roots, solution, test_log));
            assert_ok(dsge_result_get(roots, "roots/modulus", moduli, 4, test_log));
            int unstable = 0;
            for (int i = 0; i < 4; i++) {
                unstable += moduli[i] >= 1 + 1e-6;
            }
            assert_close(value_at(roots, "unstable_roots"), unstable, 0);
            assert_int_equal(verdict == DSGE_INDETERMINATE, unstable < 1);
            assert_int_equal(verdict == DSGE_NO_STABLE_SOLUTION, unstable > 1);
        }
        dsge_result_free(roots);
        dsge_solution_free(solution);
        dsge_model_free(model);
    }
}

TEST(coefficients_beyond_the_range_of_numbers_get_a_status)
{
    const char *const coefficients[] = {"p/(2*p)", "(1e308 + p)*10", "1e308 + p",
                                        "1e-305/(1e10 + p)"};
    for (size_t i = 0; i < DK_COUNT(coefficients); i++) {
        char text[300];
        dk_format(text, sizeof text,
                  "var x y; varexo e; parameters p; p = 0; model(linear); x = 0.5*x(-1) + e;"
                  "(%s)*y = x(+1); end; steady_state_model; x = 0; y = 0; end; steady(nocheck);",
                  coefficients[i]);
        dsge_result_free(check_verdict(text, DSGE_NOT_FINITE, "equation 2"));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stable_root_of_a_forward_variable_is_indeterminacy),
        cmocka_unit_test(a_passive_rule_is_traced_to_the_equations_that_look_ahead),
        cmocka_unit_test(an_explosive_cycle_names_its_own_variables_and_no_follower),
        cmocka_unit_test(an_explosive_predetermined_variable_is_a_rank_failure),
        cmocka_unit_test(dependent_equations_are_named),
        cmocka_unit_test(an_equation_that_a_parameter_switches_off_is_named),
        cmocka_unit_test(report_and_verdict_agree_for_repeated_roots_at_the_threshold),
        cmocka_unit_test(coefficients_beyond_the_range_of_numbers_get_a_status),
    };
    return RUN_TESTS(tests);
}
