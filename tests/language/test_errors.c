#include "language/files.h"

#include "base/memory.h"
#include "support/allocations.h"

typedef struct fault {
    const char *text, *message;
} fault_t;

static void check_faults(const fault_t *faults, size_t count, dsge_status_t status)
{
    for (size_t i = 0; i < count; i++) {
        assert_fails(status_of(faults[i].text), status, faults[i].message);
    }
}

TEST(the_line_is_shown_with_a_caret)
{
    assert_int_equal(
        status_of("var y; parameters alpha;\nmodel;\n\ty = /* \xC3\xA9 */ alpah;\nend;"),
        DSGE_ERROR_MODEL);
    assert_string_equal(dsge_log_error(test_log),
                        "test.mod:3:14: unknown name 'alpah'; did you mean 'alpha'?\n"
                        "     y = /* \xC3\xA9 */ alpah;\n"
                        "                 ^");
}

TEST(the_caret_goes_through_macros)
{
    assert_int_equal(
        status_of("var y_home;\nmodel;\n@#for c in [\"home\"]\ny_@{c} = 2 * * 3;\n@#endfor\nend;"),
        DSGE_ERROR_SYNTAX);
    assert_string_equal(dsge_log_error(test_log),
                        "test.mod:4:14: expected a number, a name or '(' but found '*'\n"
                        "    y_@{c} = 2 * * 3;\n"
                        "                 ^\n"
                        "  which expands to\n"
                        "    y_home = 2 * * 3;\n"
                        "                 ^");
}

#define EQUATION(text) "var y; varexo e; parameters a;\nmodel; " text " end;"

TEST(faults_of_syntax)
{
    static const fault_t faults[] = {
        {BASE "a = 1 // 2;\nb = 2;", "4:6: expected ';' but found 'b'"},
        {"var y\nvarexo e;", "1:6: expected ';' but found 'varexo'"},
        {"parameters a\na = 1;", "1:13: expected ';'"},
        {"var y; model; y = 1;\nsteady;", "expected the 'end;' of model but found 'steady'"},
        {"var y; model; y = 1;", "expected the 'end;' of model but found the end of the file"},
        {"var y (long_name='x);", "expected ')'"},
        {"var 2y;", "1:5: expected a name"},
        {"varexo(deflator=1) e;", "varexo has no option 'deflator'"},
        {"trend_var A;", "expected trend_var(growth_factor=EXPRESSION)"},
        {EQUATION("y = (1 + e;"), "2:18: expected ')' but found ';'"},
        {EQUATION("y = 2^3^2;"), "2:15: a^b^c is ambiguous"},
        {EQUATION("y = 1 \xE2\x88\x92 e;"), "found '\xE2\x88\x92'"},
        {EQUATION("y = a(1 - e);"),
         "2:13: the date of 'a' must be a whole number; is a '*' missing?"},
        {EQUATION("y = a(3 - 1);"), "is a '*' missing?"},
        {EQUATION("y = y(-0.5);"), "must be a whole number"},
        {EQUATION("y = exp(1, 2);"), "exp takes 1 argument, not 2"},
        {BASE "a = b(1);", "'b' takes no date here"},
        {BASE "a = EXPECTATION(-1)(b);", "belongs in the model block"},
        {BASE "shocks; var e; 0.1; end;", "expected stderr or periods"},
        {BASE "shocks; var e; periods 1 2; values 1; end;", "as many values as there are periods"},
        {BASE "stoch_simul(irf=20;", "expected ')'"},
    };
    check_faults(faults, DK_COUNT(faults), DSGE_ERROR_SYNTAX);
}

TEST(faults_of_meaning)
{
    static const fault_t faults[] = {
        {"", "test.mod: there is no model block"},
        {"var y; parameters y;", "1:19: 'y' is already a variable, declared at test.mod:1:5"},
        {"var Ln;", "'Ln' is a word of the language"},
        {BASE "y = 1;", "4:1: 'y' is a variable, not a parameter"},
        {BASE "a = 2*nothing;", "4:7: unknown name 'nothing'"},
        {BASE "initval; a = 1; end;", "'a' is a parameter, not a variable or a shock"},
        {BASE "shocks; var e = -1; end;", "a variance cannot be -1"},
        {BASE "shocks; corr e, u = 2; end;", "a correlation cannot be 2"},
        {BASE "steady_state_model; y = t; t = 1; end;", "unknown name 't'"},
        {BASE "steady_state_model; y = sqr(1); end;", "did you mean 'sqrt'?"},
        {BASE "steady_state_model; e = 1; end;", "'e' is a shock"},
        {"t = 1;\n" EQUATION("y = t;"), "it is given a value, but is not declared"},
        {EQUATION("y = epx(e);"), "did you mean 'exp'?"},
        {EQUATION("# a = 1; y = a;"), "'a' is already a parameter"},
        {EQUATION("# q = 1; # q = 2; y = q;"), "'q' is already defined"},
        {EQUATION("# q = e; y = q(-1);"), "cannot have a lead or a lag"},
        {EQUATION("[static, dynamic] y = 1;"), "one of the tags"},
    };
    check_faults(faults, DK_COUNT(faults), DSGE_ERROR_MODEL);
}

TEST(what_we_lack_is_refused_by_name)
{
    static const fault_t faults[] = {
        {BASE "planner_objective y^2; ramsey_model(planner_discount=0.99);",
         "ramsey_model: Ramsey policy"},
        {BASE "stoch_simul; ramsey_policy;", "Ramsey policy is not supported"},
        {BASE "discretionary_policy;", "discretion"},
        {BASE "occbin_constraints; name 'zlb'; bind y < 0; end;", "OccBin"},
        {BASE "shocks(surprise); var e; periods 1; values 1; end;", "OccBin"},
        {EQUATION("[name='y', bind='zlb'] y = 0;"), "OccBin"},
        {BASE "simul(periods=20);", "4:1: simul: perfect foresight"},
        {BASE "perfect_foresight_setup(periods=20);", "perfect foresight"},
        {BASE "extended_path(periods=20);", "extended_path"},
        {BASE "model_remove('gap');", "model_remove"},
        {BASE "load_params_and_steady_state('values.txt');", "load_params_and_steady_state"},
        {BASE "a.prior(shape=beta, mean=0.5, stdev=0.1);", "use estimated_params"},
        {"external_function(name=f, nargs=2);" EQUATION("y = f(e, a);"), "'f' is not supported"},
        {EQUATION("y = adl(e, 'p', [1:3]);"), "adl is not supported"},
        {EQUATION("y = var_expectation(a);"), "'var_expectation' is not supported"},
    };
    check_faults(faults, DK_COUNT(faults), DSGE_ERROR_UNSUPPORTED);
}

TEST(what_follows_the_first_command_does_not_stand_in_the_way)
{
    assert_ok(
        status_of(BASE "stoch_simul; simul(periods=9); a = ; shocks; var e 1; end; varobs y;"));
    assert_fails(status_of(BASE "stoch_simul; varobs y; estimated_params; a 1; end;"),
                 DSGE_ERROR_SYNTAX, "expected ';' but found '1'");
}

TEST(null_arguments)
{
    dsge_model_t *model = NULL;
    assert_fails(dsge_model_load(NULL, "x", NULL, test_log), DSGE_ERROR_ARGUMENT, "out");
    assert_fails(dsge_model_load(&model, NULL, NULL, test_log), DSGE_ERROR_ARGUMENT, "path");
    assert_fails(dsge_model_parse(&model, NULL, 1, "x", NULL, test_log), DSGE_ERROR_ARGUMENT,
                 "bytes");
    assert_int_equal(dsge_model_parse(&model, "var;", 4, NULL, NULL, NULL), DSGE_ERROR_MODEL);
}

static dsge_status_t load(void *text)
{
    dsge_model_t *model = NULL;
    const dsge_status_t status =
        dsge_model_parse(&model, text, strlen(text), "test.mod", NULL, NULL);
    dsge_model_free(model);
    return status;
}

TEST(each_allocation_may_fail)
{
    char text[] = "// --+ options: -Dn=2 -Ix +--\n@#define f(k) = [j for j in 1:k]\n" BASE
                  "@#for k in f(n)\nt@{k} = @{k}*a;\n@#endfor\nb = t2; steady;\n"
                  "if b > 0\nshocks; var e = b + y; var u = 1; corr e, u = a; var e; periods 1; "
                  "values 1; end;\nend\nsteady_state_model; s = 0; y = s; end; stoch_simul y;\n"
                  "a = ; varobs y; estimated_params; a, beta_pdf, 0.5, 0.1; stderr y, 1; end;"
                  "estimation(datafile=us, nobs=3);";
    assert_true(fail_each_allocation(load, text) > 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_line_is_shown_with_a_caret),
        cmocka_unit_test(the_caret_goes_through_macros),
        cmocka_unit_test(faults_of_syntax),
        cmocka_unit_test(faults_of_meaning),
        cmocka_unit_test(what_we_lack_is_refused_by_name),
        cmocka_unit_test(what_follows_the_first_command_does_not_stand_in_the_way),
        cmocka_unit_test(null_arguments),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
