#include "assemble/systems.h"

#include "base/statistics.h"
#include "support/allocations.h"
#include <math.h>

#define SET(matrices, name, ...)                                         \
    assert_ok(dsge_matrices_set(matrices, name, (double[]){__VA_ARGS__}, \
                                sizeof((double[]){__VA_ARGS__}) / sizeof(double), test_log))

static dsge_status_t status_of_matrices(const dsge_matrices_t *matrices, dsge_log_t *log)
{
    dsge_model_t *model = NULL;
    const dsge_status_t status = dsge_model_from_matrices(&model, matrices, log);
    dsge_model_free(model);
    return status;
}

/* k(t+1) = 0.5 k + p and 0.5 E p(t+1) = p - a, where a follows last period's b. */
static dsge_matrices_t *klein(void)
{
    dsge_matrices_t *matrices = begin_form(
        DSGE_FORM_KLEIN, "shocks: e; predetermined: k; forward: p; exogenous: a b; observables: d");
    SET(matrices, "A", 1, 0, 0, 0.5);
    SET(matrices, "B", 0.5, 0, 1, 1);
    SET(matrices, "C", 0, -1, 0, 0);
    SET(matrices, "P", 0, 0, 1, 0);
    SET(matrices, "X", 0, 2);
    SET(matrices, "Z", 1, 0, 0, 10);
    return matrices;
}

TEST(kleins_form_with_a_general_p)
{
    dsge_model_t *model = end_form(klein());
    check_response(model, "e", "p", (double[]){1, 2, 0, 0}, 4);
    check_response(model, "e", "k", (double[]){0, 1, 2.5, 1.25}, 4);
    check_response(model, "e", "d", (double[]){20, 1, 2.5, 1.25}, 4);
    assert_string_equal(dsge_model_name(model, DSGE_OBSERVABLES, 0), "d");
    assert_null(dsge_model_text(model));
    dsge_model_free(model);
}

/* 2 f = p and E f(t+1) = p - v, so p = v/(1 - 0.25); k(t+1) = f. */
TEST(the_form_with_a_static_block)
{
    dsge_matrices_t *matrices = begin_form(
        DSGE_FORM_STATIC_BLOCK, "shocks: e; static: f; predetermined: k; forward: p; exogenous: v");
    SET(matrices, "A", 2);
    SET(matrices, "B", 0, 1);
    SET(matrices, "D", 1, 0, 0, 0);
    SET(matrices, "F", 0, 1);
    SET(matrices, "G", 0, 0, 0, 1);
    SET(matrices, "H", 1, 0);
    SET(matrices, "J", 0, -1);
    SET(matrices, "P", 0.5);
    dsge_model_t *model = end_form(matrices);
    assert_ok(dsge_model_set_parameter(model, "stderr(e)", 3, test_log));
    check_response(model, "e", "p", (double[]){4, 2, 1}, 3);
    check_response(model, "e", "k", (double[]){0, 2, 1}, 3);
    dsge_model_free(model);
}

/* y + p = m holds as of t; p = 0.5 p(t-1) + E m(t+1) only as of t - lag. */
static dsge_matrices_t *second_order(double lag)
{
    dsge_matrices_t *matrices =
        begin_form(DSGE_FORM_SECOND_ORDER, "shocks: e; endogenous: p y; exogenous: m");
    SET(matrices, "alpha1", 1, 1, 1, 0);
    SET(matrices, "alpha2", 0, -0.5, 0, 0);
    SET(matrices, "beta0", 0, -1);
    SET(matrices, "beta1", -1, 0);
    SET(matrices, "rho", 0.5);
    SET(matrices, "equation_lags", 0, lag);
    SET(matrices, "variable_lags", lag, 0);
    return matrices;
}

TEST(the_second_order_form_with_information_sets)
{
    const double output[3][4] = {
        {0.5, 0, -0.125, -0.125}, {1, 0.25, 0, -0.0625}, {1, 0.5, 0.125, 0}};
    for (int lag = 0; lag <= 2; lag++) {
        dsge_model_t *model = end_form(second_order(lag));
        check_response(model, "e", "y", output[lag], 4);
        dsge_model_free(model);
    }
}

/* An AR(1) around a mean, in the parameters rho, sigma and mu. `user` counts the calls. */
static int fill_ar1(void *user, const double *parameters, size_t parameter_count,
                    double *const *matrices, const size_t *lengths, size_t matrix_count)
{
    assert_int_equal(parameter_count, 3);
    assert_int_equal(matrix_count, 4);
    assert_int_equal(lengths[3], 1);
    ++*(int *)user;
    matrices[0][0] = parameters[0];
    matrices[1][0] = sqrt(parameters[1]);
    matrices[3][0] = parameters[2];
    return parameters[0] > 1;
}

static dsge_matrices_t *ar1(int *calls)
{
    dsge_matrices_t *matrices = begin_form(
        DSGE_FORM_STATE_SPACE, "shocks: e; states: s; observables: d; parameters: rho variance mu");
    SET(matrices, "A", NAN);
    SET(matrices, "C", 1);
    assert_ok(dsge_matrices_set_function(matrices, fill_ar1, calls, test_log));
    return matrices;
}

static double ar1_loglik(const double *p)
{
    const double first = 1 - p[2];
    const double second = 3 - p[2] - p[0] * first;
    const double share = 1 - p[0] * p[0];
    return -DK_LOG_TWO_PI - log(p[1]) + 0.5 * log(share) -
           0.5 * (first * first * share + second * second) / p[1];
}

TEST(a_refreshed_state_space_has_the_exact_likelihood_and_gradient)
{
    int calls = 0;
    dsge_model_t *model = end_form(ar1(&calls));
    double point[] = {0.6, 2, 0.5};
    for (size_t i = 0; i < 3; i++) {
        const char *parameter = dsge_model_name(model, DSGE_PARAMETERS, i);
        assert_ok(dsge_model_estimate_parameter(model, parameter, point[i], NAN, NAN, test_log));
    }
    dsge_data_t *data = data_from("d\n1\n3\n");
    dsge_filter_t *filter = filter_of(model, data, "");
    dsge_solution_t *solution = solution_of(model);
    double loglik = 0;
    double gradient[3];
    assert_ok(dsge_filter_gradient(filter, solution, &loglik, gradient, 3, test_log));
    assert_close(loglik, ar1_loglik(point), 1e-13);
    for (size_t i = 0; i < 3; i++) {
        point[i] += 1e-6;
        const double above = ar1_loglik(point);
        point[i] -= 2e-6;
        assert_close(gradient[i], (above - ar1_loglik(point)) / 2e-6, 1e-8);
        point[i] += 1e-6;
    }
    assert_int_equal(calls, 7);
    dsge_solution_free(solution);
    dsge_filter_free(filter);
    dsge_data_free(data);
    dsge_model_free(model);
}

TEST(checks_what_the_function_gives)
{
    int calls = 0;
    dsge_matrices_t *matrices = ar1(&calls);
    SET(matrices, "mean", 0);
    assembled_t at = workspace_for(end_form(matrices), "");
    assert_fails(assemble(&at), DSGE_ERROR_MODEL, "'rho', which has no value");
    assert_int_equal(calls, 0);
    const struct {
        double point[3];
        dsge_status_t status;
        const char *message;
    } cases[] = {
        {{2, 1, 0}, DSGE_INFEASIBLE, "returned 1"},
        {{0, -1, 0}, DSGE_NOT_FINITE, "for B(1,1)"},
        {{0, 1, 4}, DSGE_ERROR_ARGUMENT, "4 for mean(1,1), which was set to a fixed value"},
        {{0, 1, 0}, DSGE_OK, ""},
    };
    const size_t before = allocations_made();
    for (size_t i = 0; i < DK_COUNT(cases); i++) {
        assert_ok(dsge_model_set_values(at.model, DSGE_PARAMETERS, cases[i].point, 3, test_log));
        assert_fails(assemble(&at), cases[i].status, cases[i].message);
    }
    assert_int_equal(allocations_made(), before);
    release(&at);
}

/* Fills in all of klein(), so that no zero is known to be one. */
static int fill_klein(void *user, const double *parameters, size_t parameter_count,
                      double *const *matrices, const size_t *lengths, size_t matrix_count)
{
    assert_true(user == NULL && parameter_count == 1 && matrix_count == 7 && lengths[0] == 4);
    matrices[0][0] = matrices[1][2] = matrices[1][3] = matrices[3][2] = 1;
    matrices[0][3] = matrices[1][0] = parameters[0];
    matrices[2][1] = -1;
    matrices[4][1] = 1 / parameters[0];
    return 0;
}

TEST(a_function_may_fill_in_everything)
{
    dsge_matrices_t *matrices =
        begin_form(DSGE_FORM_KLEIN,
                   "shocks: e; predetermined: k; forward: p; exogenous: a b; parameters: half");
    assert_ok(dsge_matrices_set_function(matrices, fill_klein, NULL, test_log));
    dsge_model_t *model = end_form(matrices);
    assert_ok(dsge_model_set_parameter(model, "half", 0.5, test_log));
    check_response(model, "e", "k", (double[]){0, 1, 2.5, 1.25}, 4);
    check_adjoint(model, "half stderr(e)", "");
}

TEST(refuses_bad_names)
{
    dsge_matrices_t *matrices = NULL;
    assert_fails(dsge_matrices_create(&matrices, (dsge_form_t)9, test_log), DSGE_ERROR_ARGUMENT,
                 "9");
    matrices = klein();
    const char *const names[] = {"q", "q", "a/b", NULL};
    assert_fails(dsge_matrices_set_names(matrices, "states", names, 1, test_log),
                 DSGE_ERROR_ARGUMENT, "only predetermined, forward, exogenous");
    assert_fails(dsge_matrices_set_names(matrices, "forward", names, 2, test_log),
                 DSGE_ERROR_ARGUMENT, "'q' is twice");
    assert_fails(dsge_matrices_set_names(matrices, "forward", names + 2, 1, test_log),
                 DSGE_ERROR_ARGUMENT, "name 1");
    assert_fails(dsge_matrices_set_names(matrices, "forward", names + 3, 1, test_log),
                 DSGE_ERROR_ARGUMENT, "name 1");
    assert_fails(dsge_matrices_set(matrices, "rho", NULL, 0, test_log), DSGE_ERROR_ARGUMENT,
                 "only A, B, C, P, X, Z, mean");
    assert_ok(status_of_matrices(matrices, test_log));
    assert_ok(dsge_matrices_set_names(matrices, "parameters", (const char *[]){"k"}, 1, test_log));
    assert_fails(status_of_matrices(matrices, test_log), DSGE_ERROR_MODEL, "'k' is in both");
    dsge_matrices_free(matrices);
}

TEST(refuses_bad_matrices)
{
    dsge_matrices_t *matrices = second_order(1);
    SET(matrices, "variable_lags", 1, 1);
    assert_fails(status_of_matrices(matrices, test_log), DSGE_ERROR_MODEL, "a variable of its own");
    SET(matrices, "variable_lags", 1, 0.5);
    assert_fails(status_of_matrices(matrices, test_log), DSGE_ERROR_ARGUMENT, "variable_lags(2)");
    SET(matrices, "alpha0", 0, 0, NAN, 0);
    assert_fails(status_of_matrices(matrices, test_log), DSGE_ERROR_ARGUMENT, "alpha0(1,2) is NaN");
    SET(matrices, "alpha0", 0, 0, 0);
    assert_fails(status_of_matrices(matrices, test_log), DSGE_ERROR_ARGUMENT, "2 by 2");
    dsge_matrices_free(matrices);
    matrices = begin_form(DSGE_FORM_KLEIN, "shocks: ");
    assert_fails(status_of_matrices(matrices, test_log), DSGE_ERROR_MODEL, "no variables");
    dsge_matrices_free(matrices);
}

static dsge_status_t build(void *context)
{
    return status_of_matrices(context, NULL);
}

TEST(survives_failed_allocations)
{
    int calls = 0;
    dsge_matrices_t *const handles[] = {klein(), second_order(2), ar1(&calls)};
    for (size_t i = 0; i < DK_COUNT(handles); i++) {
        assert_true(fail_each_allocation(build, handles[i]) > 20);
        dsge_matrices_free(handles[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kleins_form_with_a_general_p),
        cmocka_unit_test(the_form_with_a_static_block),
        cmocka_unit_test(the_second_order_form_with_information_sets),
        cmocka_unit_test(a_refreshed_state_space_has_the_exact_likelihood_and_gradient),
        cmocka_unit_test(checks_what_the_function_gives),
        cmocka_unit_test(a_function_may_fill_in_everything),
        cmocka_unit_test(refuses_bad_names),
        cmocka_unit_test(refuses_bad_matrices),
        cmocka_unit_test(survives_failed_allocations),
    };
    return RUN_TESTS(tests);
}
