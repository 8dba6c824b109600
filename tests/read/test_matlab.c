#include "language/files.h"

#include "base/memory.h"
#include <stdio.h>

TEST(scalars_feed_parameters_guesses_and_shocks)
{
    assert_parameter("t = 0.1; s = 2*t, v = s + ... more\n t % no semicolon\n" BASE "a = v;", "a",
                     0.3);
    assert_parameter(BASE "t = 2*b; // note\nshocks; var e = t; end;", "stderr(e)", 2);
    assert_parameter(BASE "periods = 3;\ndata = 4;\na = periods*data;", "a", 12);
    assert_no_warnings();
}

TEST(scalars_follow_matlab)
{
    assert_parameter(BASE "t = 2^3^2;\na = t;", "a", 64);
    assert_parameter(BASE "t = 2^-1^2;\na = t;", "a", 0.25);
    assert_parameter(BASE "t = b.^2.*3./4;\na = t;", "a", 3);
    assert_parameter(BASE "t = (b ~= 1 && ~(a > 1)) + (0 || 0);\na = t;", "a", 1);
    assert_parameter(BASE "t = cos(pi) + mod(-1, 3) + floor(2.5) + norminv(0.5, 4, 2);\na = t;",
                     "a", 7);
}

TEST(matlab_runs_to_the_end_of_the_line)
{
    assert_parameter(BASE "t = 3; a = t;", "a", 0.5);
    assert_warned(
        "test.mod:4:8: as in Dynare, this line is MATLAB and does not set the parameter 'a'");
    assert_parameter(BASE "t = 3; a = t;\nb = a;", "b", 0.5);
    assert_parameter(BASE "t = 3; a = t;\ns = a;\nb = s;", "b", 3);
    assert_parameter(BASE "a = 1/b; -log(b);\nb = 3;", "b", 3);
    assert_no_warnings();
}

TEST(housekeeping_passes_in_silence)
{
    assert_parameter("clc; close all\naddpath C:\\dynare\nlabel = 'it''s; 5% [';\n" BASE
                     "options_.nograph = 1;\nfprintf('%f\\n', a')\nP = [1 0\n b 1];\n"
                     "write_latex_dynamic_model;\nwrite_latex_definitions;\nset_dynare_seed(1)\n"
                     "verbatim;\n t = 3;\n disp(t)\nend;\na = t;",
                     "a", 3);
    assert_no_warnings();
}

TEST(what_may_change_the_answer_is_named)
{
    static const char *const lines[] = {
        "load values",       "load('values.mat')",       "my_script",
        "vcov = [1 0; 0 1]", "M_.params(1) = 2",         "eval('a = 1')",
        "calibrate(M_)",     "t = calibrate(1)",         "options_.qz_criterium = 2",
        "error('stop')",     "set_param_value(name, 1)", "oo_.steady_state(1) = 3"};
    for (size_t i = 0; i < DK_COUNT(lines); i++) {
        char text[300];
        (void)snprintf(text, sizeof text, BASE "%s;\n", lines[i]);
        assert_ok(status_of(text));
        (void)snprintf(text, sizeof text, "test.mod:4:1: '%s' is taken for MATLAB", lines[i]);
        assert_warned(text);
    }
}

TEST(what_only_matlab_knows_has_no_value)
{
    assert_parameter(BASE "v = [1 2];\nt = 2*v(2);\na = t;", "a", NAN);
    assert_warned(
        "test.mod:4:1: only MATLAB can work out 'v = [1 2]', so the parameter 'a' has no value");
    assert_parameter(BASE "t = 1;\nt(2) = 5;\na = t;", "a", NAN);
    assert_parameter(BASE "t = 1;\n[s, t] = size(1);\na = t;", "a", NAN);
    assert_parameter(BASE "load values\na = 0*loaded + min(1, s.field);", "a", NAN);
    assert_parameter(BASE "a = helper(2);", "a", NAN);
    assert_warned("only MATLAB can work out 'helper'");
    assert_fails(status_of(BASE "shocks; var e = helper(2); end;"), DSGE_ERROR_UNSUPPORTED,
                 "test.mod:4:17: only MATLAB can work out 'helper'");
    assert_ok(status_of(BASE "initval; y = helper(2); end;"));
    assert_warned("the guess for 'y' is not known");
}

TEST(a_value_that_is_missing_can_be_set_from_outside)
{
    dsge_model_t *model = model_from(BASE "a = helper(2);");
    dsge_result_t *result = NULL;
    assert_fails(dsge_steady_state(&result, model, NULL, test_log), DSGE_ERROR_MODEL, "'a'");
    assert_ok(dsge_model_set_parameter(model, "a", 0.5, test_log));
    dsge_solution_free(solution_of(model));
    dsge_model_free(model);
}

TEST(setters_with_plain_values_are_carried_out)
{
    assert_parameter(BASE "set_param_value('a', b/8)", "a", 0.25);
    assert_warned("test.mod:4:1: 'set_param_value('a', b/8)' is MATLAB");
    assert_parameter(BASE "set_shock_stderr_value('e', 3);", "stderr(e)", 3);
    assert_parameter(BASE "set_param_value('a', [1 2]*[3; 4]);", "a", NAN);
    assert_warned("the parameter 'a' has no value");
}

TEST(branches_on_known_conditions_are_followed)
{
    assert_parameter(BASE "if b == 1\n a = 1;\n if 1\n a = 5;\n end\nelseif b == 2\n a = 2;\n"
                          "else\n a = 3;\nend",
                     "a", 2);
    assert_parameter(BASE "if b < 0, t = 1; else t = 4; end\na = t;", "a", 4);
    assert_parameter(BASE "t = 1;\nif (b > 1) t = 3; end\na = t;", "a", 3);
    assert_parameter(BASE "if b < 1 t = 1; elseif b == 2 t = 5; end\na = t;", "a", 5);
    assert_parameter(BASE "if 0\nstoch_simul;\nend;\na = 7;", "a", 7);
    assert_no_warnings();
}

TEST(other_blocks_are_named)
{
    assert_parameter(BASE "if exist('x')\n a = 1;\nelse\n a = 2;\nend", "a", NAN);
    assert_warned("test.mod:4:1: only MATLAB can follow 'if exist('x')'");
    assert_parameter(BASE "switch b\ncase 1\n a = 1;\nend", "a", NAN);
    assert_parameter(BASE "t = 0;\nfor k = 1:3\n t = t + 1;\nend\na = t;", "a", NAN);
    assert_parameter(BASE "t = 0;\nfor k = [1 b] t = t + 1; end\na = t;", "a", NAN);
    assert_parameter(BASE "for k = 1:3\n a = 0.1;\n stoch_simul;\nend", "a", 0.1);
    assert_warned("test.mod:4:1: the MATLAB loop 'for k = 1:3' is not run");
}

TEST(slips_that_make_a_line_matlab_are_pointed_out)
{
    assert_ok(status_of(BASE "stoch_simull(order=1);"));
    assert_warned("did you mean 'stoch_simul'?");
    assert_ok(status_of(BASE "clc; steady;"));
    assert_warned("MATLAB runs to the end of its line");
    assert_ok(status_of("var y; parameters alpha;\nalpah = 1;\nmodel; y = alpha; end;"));
    assert_warned("test.mod:2:1: the parameter 'alpha' has no value, and this sets only a MATLAB "
                  "variable 'alpah'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scalars_feed_parameters_guesses_and_shocks),
        cmocka_unit_test(scalars_follow_matlab),
        cmocka_unit_test(matlab_runs_to_the_end_of_the_line),
        cmocka_unit_test(housekeeping_passes_in_silence),
        cmocka_unit_test(what_may_change_the_answer_is_named),
        cmocka_unit_test(what_only_matlab_knows_has_no_value),
        cmocka_unit_test(a_value_that_is_missing_can_be_set_from_outside),
        cmocka_unit_test(setters_with_plain_values_are_carried_out),
        cmocka_unit_test(branches_on_known_conditions_are_followed),
        cmocka_unit_test(other_blocks_are_named),
        cmocka_unit_test(slips_that_make_a_line_matlab_are_pointed_out),
    };
    return RUN_TESTS(tests);
}
