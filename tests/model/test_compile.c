#include "model/compiled.h"
#include "model/model.h"
#include "support/allocations.h"
#include "support/handles.h"
#include <stdlib.h>
#include <string.h>

static dsge_status_t parse(const char *text, dsge_log_t *log)
{
    dsge_model_t *model = NULL;
    const dsge_status_t status =
        dsge_model_parse(&model, text, strlen(text), "test.mod", NULL, log);
    dsge_model_free(model);
    return status;
}

static void check_refused(const char *text, const char *message)
{
    assert_fails(parse(text, test_log), DSGE_ERROR_MODEL, message);
}

TEST(counts_equations)
{
    check_refused(
        "var x y z;\nmodel; x = 1; y = x; end;",
        "too few equations: the model has 2 equations for 3 variables; no equation holds 'z'");
    check_refused("var x;\nmodel; x = 1; x = 2; end;", "test.mod:2:8: too many equations");
    check_refused("var x; model; [static] x = 1; end;", "come in pairs");
}

TEST(names_what_is_in_no_equation)
{
    check_refused("var x\ny; model; x = 1; x(-1) = 0*y + STEADY_STATE(y); end;",
                  "test.mod:2:1: no equation holds the variable 'y'");
    assert_ok(parse("var x; varexo e u w; model; x = u(-2); end;", test_log));
    assert_warned("no equation holds the shocks 'e', 'w'");
}

TEST(refuses_a_linear_model_that_is_not)
{
    assert_ok(parse("var x; parameters a; model(linear); x/exp(a) = STEADY_STATE(x)*x(-1); end;",
                    test_log));
    check_refused("var x; varexo e; model(linear);\n[name='law'] x = x(-1)*e; end;",
                  "equation 1 'law' (test.mod:2) is not linear");
    check_refused("var x; model(linear); x = EXPECTATION(-1)(abs(x)); end;", "is not linear");
}

TEST(limits_the_auxiliary_variables)
{
    assert_ok(parse("var x; model; x = 0.5*x(-1000); end;", test_log));
    assert_fails(
        parse(
            "var a b c d e f; model; a = a(-999) + a(+999); b = b(-999) + b(+999);"
            "c = c(-999) + c(+999); d = d(-999) + d(+999); e = e(-999) + e(+999); f = f(-99); end;",
            test_log),
        DSGE_ERROR_LIMIT, "more than 10000 variables");
}

/* A ring of sectors, and one equation that holds them all. */
static size_t instructions_for(int sectors)
{
    char text[600];
    dk_format(text, sizeof text,
              "@#define n = %d\nvar total\n@#for i in 0:n\nx@{i}\n@#endfor\n; parameters a;\n"
              "model; x0 = x@{n}(-1)^a; total^2 = exp(0\n@#for i in 1:n\n+ x@{i}^2\n@#endfor\n);\n"
              "@#for i in 1:n\nx@{i} = x@{i-1}(-1)^a*total(+1)/(1 + a);\n@#endfor\nend;",
              sectors);
    dsge_model_t *model = model_from(text);
    const dk_compiled_t *compiled = model->definition->compiled;
    const size_t length = compiled->dynamic.tape.length + compiled->static_system->tape.length;
    dsge_model_free(model);
    return length;
}

TEST(tapes_grow_linearly_with_the_model)
{
    assert_in_range(instructions_for(700), 700, 10 * instructions_for(70));
}

TEST(limits_the_coefficients)
{
    const char *text = "var\n@#for i in 1:1500\nx@{i}\n@#endfor\n;\nmodel;\n"
                       "# s = 0\n@#for i in 1:1500\n+ x@{i}(-1)\n@#endfor\n;\n"
                       "@#for i in 1:1500\nx@{i} = s;\n@#endfor\nend;";
    assert_fails(parse(text, test_log), DSGE_ERROR_LIMIT, "2097152 coefficients");
}

static dsge_status_t parse_quietly(void *text)
{
    return parse(text, NULL);
}

TEST(survives_failed_allocations)
{
    char searched[] = "var g; trend_var(growth_factor=g) A; var(deflator=A) k; varexo e;"
                      "parameters a b; a = 0.5; b = a/2; predetermined_variables k;"
                      "model; k(+1) = b*EXPECTATION(-1)(k(-2)) + A; g = 1 + e(-1); end;";
    char closed[] = "var x; varexo e u; parameters a; model; x = a*x(+2) + e + u; end;"
                    "steady_state_model; t = 0.5; a = t; x = 0; end;"
                    "estimated_params; corr e, u, 0.1; end;";
    assert_true(fail_each_allocation(parse_quietly, searched) > 50);
    assert_true(fail_each_allocation(parse_quietly, closed) > 50);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_equations),
        cmocka_unit_test(names_what_is_in_no_equation),
        cmocka_unit_test(refuses_a_linear_model_that_is_not),
        cmocka_unit_test(limits_the_auxiliary_variables),
        cmocka_unit_test(tapes_grow_linearly_with_the_model),
        cmocka_unit_test(limits_the_coefficients),
        cmocka_unit_test(survives_failed_allocations),
    };
    return RUN_TESTS(tests);
}
