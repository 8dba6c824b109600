/* Each construct of the model block, against responses worked out by hand. */
#include "language/files.h"

/* y responds by 1, 1/2, 1/4, 1/8. */
#define WITH(equations) \
    "var y x; varexo e; parameters a; a = 0.5; model; y = a*y(-1) + e;\n" equations "end;"

TEST(dates)
{
    assert_response(WITH("x = y(+2) + y(1);"), "x", 0.75, 0.375, 0.1875, 0.09375);
    assert_response(WITH("x = y ( -3 ) + y(0);"), "x", 1, 0.5, 0.25, 1.125);
    assert_response(WITH("x = e(-2) + e(+1);"), "x", 0, 0, 1, 0);
    assert_response(WITH("x = a(+1)*a(-1)*e;"), "x", 0.25, 0, 0, 0);
    assert_response(WITH("x = diff(2*y);"), "x", 2, -1, -0.5, -0.25);
}

TEST(forms_of_equation)
{
    assert_response(WITH("[name='gap', topic='x'] x - 2*\n e;;"), "x", 2, 0, 0, 0);
    assert_response(WITH("# q = 2*a; # m = q*y(+1); x = m(0);"), "x", 0.5, 0.25, 0.125, 0.0625);
    assert_response(WITH("end; model(linear, use_dll); x = e;"), "x", 1, 0, 0, 0);
    assert_response("q = 7;\n" WITH("# q = 2; x = q*e;"), "x", 2, 0, 0, 0);
    assert_response(WITH("x = (y > -1)*max(y, -1) + normcdf(y, 0, 2)/normpdf(0, 0, 2);"), "x", 2, 1,
                    0.5, 0.25);
}

TEST(expectations_as_of_an_earlier_date)
{
    assert_response(WITH("x = EXPECTATION(-2)(y(+1));"), "x", 0, 0, 0.125, 0.0625);
}

TEST(the_steady_state_operator)
{
    assert_response(WITH("x = STEADY_STATE(2 + y)*e + steady_state(y);"), "x", 2, 0, 0, 0);
}

TEST(a_log_deviation_from_a_negative_level)
{
    assert_response("var y x; varexo e; parameters m; m = -2;"
                    "model; y = m + e; x = log(y) - log(m); end; initval; y = m; end;",
                    "x", -0.5, 0, 0, 0);
}

TEST(predetermined_variables)
{
    const char *text = "var k y; varexo e; predetermined_variables k;"
                       "model; k(+1) = 0.5*k + e; y = k; end;";
    assert_response(text, "k", 1, 0.5, 0.25, 0.125);
    assert_response(text, "y", 0, 1, 0.5, 0.25);
}

TEST(static_and_dynamic_equations)
{
    const char *text = WITH("[dynamic] x = x(-1) + e; [static] x = 3;");
    assert_close(steady_state_of(text, "x"), 3, 1e-12);
    assert_response(text, "x", 1, 1, 1, 1);
}

TEST(trends)
{
    assert_response(
        "parameters g; g = 2; trend_var(growth_factor=g) A; var(deflator=A) k; varexo e;"
        "model; k = k(-1) + A*e; end;",
        "k", 1, 0.5, 0.25, 0.125);
    assert_close(steady_state_of("log_trend_var(log_growth_factor=0.1) A; var(log_deflator=A) k;"
                                 "model; k - A = 0.5*(k(-1) - A); end;",
                                 "k"),
                 -0.1, 1e-12);
}

TEST(deterministic_variables_keep_their_level)
{
    assert_close(steady_state_of("varexo_det t; " WITH("x = 2*t;") "initval; t = 3; end;", "x"), 6,
                 1e-12);
}

TEST(the_closed_form_sets_parameters_and_has_temporaries)
{
    const char *text =
        "parameters p; " WITH("x = p*exp(y);") "steady_state_model; t = 2; t = t + 1;"
                                               "x = t; p = x; end;";
    assert_close(steady_state_of(text, "x"), 3, 0);
    assert_response(text, "x", 3, 1.5, 0.75, 0.375);
}

TEST(the_closed_form_knows_pi_and_the_lognormal)
{
    const char *text = "external_function(name=logncdf, nargs=3);" WITH(
        "x = logncdf(1 + y, 0, 2)/lognpdf(1, 0, 2);") "steady_state_model;"
                                                      "x = logncdf(1, 0, 1)*sqrt(8*pi); end;";
    assert_response(text, "x", 1, 0.5, 0.25, 0.125);
    assert_no_warnings();
}

TEST(nocheck_takes_a_wrong_closed_form_with_a_warning)
{
    assert_close(
        steady_state_of(WITH("x = 1;") "steady_state_model; x = 2; end; steady(nocheck);", "x"), 2,
        0);
    assert_warned("nocheck");
}

TEST(a_closed_form_with_an_outside_function_is_passed_over)
{
    assert_close(
        steady_state_of(WITH("x = 4;") "steady_state_model; [x, y] = helper(a); end;", "x"), 4,
        1e-12);
    assert_warned("calls the outside function 'helper'");
    assert_parameter(WITH("x = 4;") "steady_state_model; a = helper(1); end;", "a", NAN);
    assert_warned("the parameter 'a' has no value");
}

TEST(the_text_reads_back_as_the_same_model)
{
    static const char text[] = "var x;\r\nvarexo e; // \xE9\r\nmodel; x = e\r\n@#for k in 1:n\r\n"
                               " + @{k}*e(-@{k})\r\n@#endfor\r\n; end;";
    dsge_options_t *options = options_from("defines=n=2");
    dsge_model_t *model = NULL;
    assert_ok(dsge_model_parse(&model, text, strlen(text), "test.mod", options, test_log));
    assert_response(dsge_model_text(model), "x", 1, 1, 2, 0);
    dsge_model_t *again = model_from(dsge_model_text(model));
    assert_string_equal(dsge_model_text(again), dsge_model_text(model));
    dsge_model_free(again);
    dsge_model_free(model);
    dsge_options_free(options);
}

TEST(the_catalog_loads_by_name)
{
    assert_true(dsge_catalog_count() > 0);
    for (size_t i = 0; i < dsge_catalog_count(); i++) {
        dsge_model_t *model = model_from(dsge_catalog_name(i));
        assert_true(dsge_model_count(model, DSGE_VARIABLES) > 0);
        assert_memory_equal(dsge_catalog_text(dsge_catalog_name(i)), "//", 2);
        dsge_model_free(model);
    }
    assert_null(dsge_catalog_name(dsge_catalog_count()));
    assert_null(dsge_catalog_text(NULL));
    dsge_model_t *model = NULL;
    assert_fails(dsge_model_load(&model, "irland", NULL, test_log), DSGE_ERROR_FILE,
                 "ireland_2005");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dates),
        cmocka_unit_test(forms_of_equation),
        cmocka_unit_test(expectations_as_of_an_earlier_date),
        cmocka_unit_test(the_steady_state_operator),
        cmocka_unit_test(a_log_deviation_from_a_negative_level),
        cmocka_unit_test(predetermined_variables),
        cmocka_unit_test(static_and_dynamic_equations),
        cmocka_unit_test(trends),
        cmocka_unit_test(deterministic_variables_keep_their_level),
        cmocka_unit_test(the_closed_form_sets_parameters_and_has_temporaries),
        cmocka_unit_test(the_closed_form_knows_pi_and_the_lognormal),
        cmocka_unit_test(nocheck_takes_a_wrong_closed_form_with_a_warning),
        cmocka_unit_test(a_closed_form_with_an_outside_function_is_passed_over),
        cmocka_unit_test(the_text_reads_back_as_the_same_model),
        cmocka_unit_test(the_catalog_loads_by_name),
    };
    return RUN_TESTS(tests);
}
