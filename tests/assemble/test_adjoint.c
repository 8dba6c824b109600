#include "assemble/systems.h"

#include "support/allocations.h"
#include <math.h>
#include <string.h>

#define GROWTH_MODEL                                                   \
    "var c k y; varexo e; parameters alpha beta delta sigma;"          \
    "alpha = 0.3; beta = 0.96; delta = 0.1; sigma = 2;"                \
    "model; c^-sigma = beta*c(+1)^-sigma*(alpha*y(+1)/k + 1 - delta);" \
    "y = exp(e + 0.5*e(-1))*k(-1)^alpha*(y(-2)/STEADY_STATE(y))^0.1;"  \
    "k = y - c + (1 - delta)*k(-1); end; shocks; var e; stderr 0.1; end;"

TEST(through_a_closed_form)
{
    check_adjoint(model_from(GROWTH_MODEL "steady_state_model; r = 1/beta - 1; delta = 2*r;"
                                          "k = alpha/(r + delta); k = k^(1/(1 - alpha));"
                                          "y = k^alpha; c = y - delta*k; end;"),
                  "alpha beta delta sigma stderr(e)", "");
}

TEST(through_an_implicit_steady_state)
{
    check_adjoint(model_from(GROWTH_MODEL), "alpha beta delta sigma", "");
    check_adjoint(model_from(GROWTH_MODEL), "alpha beta delta sigma", "loglinear=1");
}

TEST(where_the_guess_is_the_solution)
{
    check_adjoint(model_from("var x y; varexo e; parameters mu rho; mu = 0; rho = 0.5;"
                             "model; x = mu + rho*x(-1) + e; y = exp(x) - 1; end;"),
                  "mu rho", "");
}

TEST(through_unit_roots)
{
    check_adjoint(model_from("var p w pi q; varexo e; parameters a b; a = 0.4; b = 2;"
                             "model; pi = a*pi(-1) + e; p = p(-1) + pi; w = a*p + b;"
                             "q - q(-1) = a*(w - w(-1)); end; initval; p = 3; q = 1; end;"),
                  "a b", "");
    /* Cointegration: the two equations are one at the steady state. */
    check_adjoint(model_from("var x y; varexo e; parameters a b; a = 0.4; b = 2;"
                             "model; x - x(-1) = a*(y - b*x - a) + e; y - y(-1) = b*x - y + a; end;"
                             "initval; x = 1; y = 1; end;"),
                  "a b", "");
    /* Permanent income: the Jacobian is singular only where r = 1/beta - 1. */
    check_adjoint(
        model_from("var c b r; varexo e; parameters beta y; beta = 0.9; y = 2;"
                   "model; c(+1) = c*beta*(1 + r); r*c = (1/beta - 1)*c;"
                   "b = (1 + r)*b(-1) + y - c + e; end; initval; c = 2; b = 1; r = 0.1; end;"),
        "beta y", "");
}

TEST(through_covariances_and_trends)
{
    check_adjoint(
        model_from("var x y z; varexo e u w; parameters g; g = 0.3;"
                   "model; x = e; y = u; z = w; end; varobs z x;"
                   "observation_trends; x (g^2); z (2*g); end;"
                   "shocks; var e = 4; var u = 9; var w = 1; var e, u = 1; var e, w = 0.2;"
                   "corr u, w = 0.5; var x; stderr 2; var z; stderr 3; end;"),
        "g stderr(e) stderr(u) stderr(w) corr(u,w) corr(e,w) stderr(x) stderr(z) "
        "corr(x,z) stderr(y)",
        "");
}

TEST(through_reevaluated_formulas)
{
    const char *text = "var x y; varexo e u; parameters a b c d;"
                       "a = 0.5; b = a^2; d = 3*a; c = b + a*d;"
                       "model; x = c + b*x(-1) + e; y = d*log(x) + u; end;"
                       "shocks; var e = b; var u; stderr c; var e, u = a/10; end;";
    dsge_options_t *options = options_from("reevaluate=1");
    dsge_model_t *model = NULL;
    assert_ok(dsge_model_parse(&model, text, strlen(text), "test.mod", options, test_log));
    check_adjoint(model, "a d", "");
    dsge_options_free(options);
}

/* Sets delta too, and has no answer past the bound on sigma that `user` points to. */
static int host_growth(void *user, double *parameters, size_t parameter_count, double *steady_state,
                       size_t variable_count)
{
    assert_int_equal(parameter_count + variable_count, 7);
    const double alpha = parameters[0];
    const double rate = 1 / parameters[1] - 1;
    parameters[2] = rate * parameters[3];
    steady_state[1] = pow(alpha / (rate + parameters[2]), 1 / (1 - alpha));
    steady_state[2] = pow(steady_state[1], alpha);
    steady_state[0] = steady_state[2] - parameters[2] * steady_state[1];
    return parameters[3] > *(const double *)user;
}

TEST(through_the_hosts_function)
{
    double bound = INFINITY;
    dsge_model_t *model = model_from(GROWTH_MODEL);
    assert_ok(dsge_model_set_steady_state_function(model, host_growth, &bound, test_log));
    check_adjoint(model, "alpha beta delta sigma", "");
}

static double derivative_of_capital(assembled_t *at, dk_system_t *adjoint)
{
    double derivative = 0;
    assert_ok(assemble(at));
    dk_system_clear(adjoint, at->structure);
    adjoint->steady_state[1] = 1;
    assert_ok(dk_assemble_adjoint(at->assembler, at->model, adjoint, &derivative, test_log));
    return derivative;
}

TEST(at_the_edge_of_the_hosts_domain_and_without_allocating)
{
    double bound = INFINITY;
    assembled_t at = workspace_for(model_from(GROWTH_MODEL "estimated_params; sigma, 2; end;"), "");
    assert_ok(dsge_model_set_steady_state_function(at.model, host_growth, &bound, test_log));
    dk_system_t adjoint;
    dk_system_allocate(&adjoint, at.structure, &at.pool);
    const double inside = derivative_of_capital(&at, &adjoint);
    assert_close(inside, -at.system.steady_state[1] / 0.7 / 3, 1e-9);
    const size_t before = allocations_made();
    bound = 2;
    assert_close(derivative_of_capital(&at, &adjoint), inside, 1e-8);
    assert_int_equal(allocations_made(), before);
    release(&at);
}

TEST(on_every_catalog_model)
{
    for (size_t i = 0; dsge_catalog_name(i) != NULL; i++) {
        dsge_model_t *model = model_from(dsge_catalog_name(i));
        check_adjoint(model, dsge_model_count(model, DSGE_ESTIMATED) > 0 ? "" : "beta", "");
    }
}

/* Checks the slope in the variable against differences, and then the slope of that slope. */
static void check_function(const char *expression)
{
    char text[300];
    dk_format(text, sizeof text, "var x y; parameters a; a = 0.4; model; x = a; y = %s; end;",
              expression);
    assembled_t at = assembled(text);
    const double slope = -coefficient(&at, 1, "x", DK_CURRENT);
    double difference = 0;
    for (int side = -1; side <= 1; side += 2) {
        assert_ok(dsge_model_set_parameter(at.model, "a", 0.4 + side * 1e-6, test_log));
        assert_ok(assemble(&at));
        difference += side * at.system.steady_state[1] / 2e-6;
    }
    assert_close(slope, difference, 1e-8);
    release(&at);
    check_adjoint(model_from(text), "a", "");
}

TEST(through_every_operator)
{
    const char *const expressions[] = {
        "-x*x",         "exp(x)",      "log(x)",      "log10(x)",    "sqrt(x)",     "cbrt(x)",
        "abs(-x)*x",    "sign(x)*x",   "sin(x)",      "cos(x)",      "tan(x)",      "asin(x)",
        "acos(x)",      "atan(x)",     "sinh(x)",     "cosh(x)",     "tanh(x)",     "asinh(x)",
        "acosh(1 + x)", "atanh(x)",    "erf(x)",      "erfc(x)",     "normcdf(x)",  "normpdf(x)",
        "x/(1 + x)",    "x^x",         "(x - 1)^3",   "2^x",         "min(x, x^2)", "min(x^2, x)",
        "max(x, x^2)",  "max(x^2, x)", "x*(x > 0.1)", "(x - 0.4)^2",
    };
    for (size_t i = 0; i < DK_COUNT(expressions); i++) {
        check_function(expressions[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(through_a_closed_form),
        cmocka_unit_test(through_an_implicit_steady_state),
        cmocka_unit_test(where_the_guess_is_the_solution),
        cmocka_unit_test(through_unit_roots),
        cmocka_unit_test(through_covariances_and_trends),
        cmocka_unit_test(through_reevaluated_formulas),
        cmocka_unit_test(through_the_hosts_function),
        cmocka_unit_test(at_the_edge_of_the_hosts_domain_and_without_allocating),
        cmocka_unit_test(on_every_catalog_model),
        cmocka_unit_test(through_every_operator),
    };
    return RUN_TESTS(tests);
}
