/* The solution handle, on models with closed forms. */
#include <math.h>

#include "linalg/dense.h"
#include "solve/solution.h"
#include "support/allocations.h"
#include "support/handles.h"

/* p = d / (1 - beta rho). */
static const char asset[] = "var d p; varexo e; parameters beta rho; beta = 0.9; rho = 0.5;"
                            "model(linear); d = rho*d(-1) + e; p = beta*p(+1) + d; end;"
                            "shocks; var e = 4; end;"
                            "estimated_params; beta, 0.9; rho, 0.5; end;";

static const char *const paths[] = {"schur_only=0", "schur_only=1"};

static dsge_solution_t *solved_with(const char *text, const char *settings)
{
    dsge_model_t *model = model_from(text);
    dsge_options_t *options = options_from(settings);
    dsge_solution_t *solution = NULL;
    assert_ok(dsge_solution_create(&solution, model, options, test_log));
    assert_ok(dsge_solve(solution, model, test_log));
    dsge_options_free(options);
    dsge_model_free(model);
    return solution;
}

/* One number of the description, relative to its own size, on both paths. */
static void check_entry(const char *text, const char *entry, double wanted)
{
    for (size_t path = 0; path < DK_COUNT(paths); path++) {
        dsge_solution_t *solution = solved_with(text, paths[path]);
        dsge_result_t *result = NULL;
        assert_ok(dsge_solution_describe(&result, solution, test_log));
        assert_string_equal(dsge_result_text(result, "determinacy"), "unique");
        assert_close(value_at(result, entry), wanted, 1e-12 * fabs(wanted));
        dsge_result_free(result);
        dsge_solution_free(solution);
    }
}

TEST(the_growth_model_with_full_depreciation_has_its_closed_form)
{
    const char *text = "var c k z; varexo e; parameters a b; a = 0.3; b = 0.95; model;"
                       "1/c = b*a*exp(z(+1))*k^(a-1)/c(+1); c + k = exp(z)*k(-1)^a;"
                       "z = 0.8*z(-1) + e; end; initval; c = 0.4; k = 0.2; end;";
    const double k = pow(0.3 * 0.95, 1 / 0.7);
    check_entry(text, "steady_state/k", k);
    check_entry(text, "transition/k/k", 0.3);
    check_entry(text, "state_transition/z/k", 0.8 * k);
    check_entry(text, "impact/e/c", pow(k, 0.3) - k);
    check_entry(text, "roots/real/3", 1 / (0.3 * 0.95));
    check_entry(asset, "shock_covariance/e/e", 4);
}

TEST(a_model_needs_neither_states_nor_forwards_nor_shocks)
{
    check_entry("var x y; varexo e; model; x + y = e; x = 3*y; end;", "impact/e/y", 0.25);
    check_entry("var x; varexo e; model; x = 0.5*x(+1) + 2*e; end;", "impact/e/x", 2);
    check_entry("var x; model; x = 0.5*x(-1); end;", "transition/x/x", 0.5);
}

TEST(a_spare_jump_offsets_an_explosive_state)
{
    /* Debt is stable only if p = b(-1) + e / 1.5: then b = 0.5 b(-1) + e / 3. */
    const char *text = "var b p; varexo e; model; b = 1.5*b(-1) - p + e; p(+1) = 0.5*p; end;";
    check_entry(text, "transition/b/p", 1);
    check_entry(text, "impact/e/b", 1.0 / 3);
}

TEST(responses_keep_their_digits_along_a_chain_of_units)
{
    const char *text = "var x y z w; varexo e; model(linear); x = 0.9*x(-1) + e;"
                       "y = 0.5*y(+1) + 1e-20*x; z = 0.5*z(+1) + 1e35*y; w = 0.5*w(-1) + z; end;";
    check_entry(text, "impact/e/y", 1e-20 / 0.55);
    check_entry(text, "transition/x/w", 0.9e15 / (0.55 * 0.55));
}

TEST(unit_roots_are_stable_unless_the_criterium_says_otherwise)
{
    const char *text = "var a b c p; varexo e; model(linear); a = a(-1) + e; b = b(-1) + a;"
                       "c = c(-1) + b; p = 0.5*p(+1) + c; end;";
    check_entry(text, "impact/e/p", 8);
    dsge_solution_t *solution = solved_with(text, paths[0]);
    assert_true(solution->has_unit_root);
    dsge_options_t *options = options_from("qz_criterium=0.999999");
    dsge_solution_t *strict = NULL;
    assert_ok(dsge_solution_create(&strict, solution->model, options, test_log));
    assert_fails(dsge_solve(strict, solution->model, test_log), DSGE_NO_STABLE_SOLUTION,
                 "4 unstable");
    dsge_options_free(options);
    dsge_solution_free(strict);
    dsge_solution_free(solution);
}

TEST(news_is_discounted_by_the_forward_matrix)
{
    dsge_solution_t *solution = solved_with(asset, paths[0]);
    double forward[4];
    assert_ok(dk_solution_forward(solution, forward, test_log));
    assert_all_close(forward, ((double[]){0, 0, 0, 0.9}), 4, 1e-15);
    dsge_solution_free(solution);
}

static dsge_status_t gradient_of_price(dsge_solution_t *solution, double gradient[2])
{
    dk_solution_adjoint_t *adjoint = NULL;
    DK_TRY(dk_solution_begin_adjoint(solution, &adjoint, test_log));
    adjoint->impact[1] += 1;
    return dk_solution_end_adjoint(solution, gradient, test_log);
}

TEST(a_clone_keeps_its_solution_and_gradient_when_the_original_fails)
{
    dsge_model_t *model = model_from(asset);
    dsge_solution_t *solution = solution_of(model);
    dsge_solution_t *clone = NULL;
    assert_ok(dsge_solution_clone(&clone, solution, test_log));
    assert_ok(dsge_model_set_parameter(model, "rho", 1.05, test_log));
    assert_fails(dsge_solve(solution, model, test_log), DSGE_NO_STABLE_SOLUTION, "'d'");
    double gradient[2] = {0};
    assert_fails(gradient_of_price(solution, gradient), DSGE_NO_STABLE_SOLUTION, "no solution");
    for (int repeat = 0; repeat < 2; repeat++) {
        assert_ok(gradient_of_price(clone, gradient));
        assert_all_close(gradient, ((double[]){0.5 / (0.55 * 0.55), 0.9 / (0.55 * 0.55)}), 2,
                         1e-13);
    }
    dsge_solution_free(clone);
    assert_ok(dsge_solution_clone(&clone, solution, test_log));
    assert_int_equal(dk_solution_require(clone, NULL), DSGE_NO_STABLE_SOLUTION);

    const size_t before = allocations_made();
    assert_ok(dsge_model_set_values(model, DSGE_ESTIMATED, (double[]){0.9, 1}, 2, test_log));
    assert_ok(dsge_solve(solution, model, test_log));
    assert_int_equal(allocations_made(), before);
    assert_close(solution->impact[1], 10, 1e-13);
    dsge_solution_free(clone);
    dsge_solution_free(solution);
    dsge_model_free(model);
}

static void check_quick_path(const char *text)
{
    dsge_solution_t *quick = solved_with(text, paths[0]);
    dsge_solution_t *plain = solved_with(text, paths[1]);
    const size_t count = quick->structure->variables * quick->structure->state_count;
    assert_false(quick->solver->has_roots);
    assert_int_equal(quick->has_unit_root, plain->has_unit_root);
    assert_all_close(quick->transition, plain->transition, count,
                     1e-10 * dk_max_abs(plain->transition, count));
    dsge_solution_free(quick);
    dsge_solution_free(plain);
}

TEST(catalog_models_take_the_quick_path_to_the_same_answer)
{
    for (size_t i = 0; i < dsge_catalog_count(); i++) {
        check_quick_path(dsge_catalog_name(i));
    }
}

TEST(doubling_copes_with_a_singular_matrix_of_current_values)
{
    check_quick_path("var x y; varexo e; model(linear); x + y = 0.5*x(-1) + e;"
                     "x + y = x(+1) + 0.9*y(-1); end;");
}

TEST(misuse_gets_a_status)
{
    dsge_model_t *model = model_from(asset);
    dsge_model_t *other = model_from(asset);
    dsge_solution_t *solution = NULL;
    dsge_result_t *result = NULL;
    assert_fails(dsge_solution_create(&solution, NULL, NULL, test_log), DSGE_ERROR_ARGUMENT,
                 "model");
    assert_fails(dsge_solution_clone(&solution, NULL, test_log), DSGE_ERROR_ARGUMENT, "solution");
    assert_fails(dsge_solve(NULL, model, test_log), DSGE_ERROR_ARGUMENT, "solution");
    assert_ok(dsge_solution_create(&solution, model, NULL, test_log));
    assert_fails(dsge_solution_roots(&result, solution, test_log), DSGE_ERROR_ARGUMENT,
                 "dsge_solve");
    assert_fails(dsge_solve(solution, NULL, test_log), DSGE_ERROR_ARGUMENT, "model");
    assert_fails(dsge_solve(solution, other, test_log), DSGE_ERROR_ARGUMENT, "model");
    assert_ok(dsge_solve(solution, model, test_log));
    dsge_solution_free(solution);
    dsge_solution_free(NULL);
    dsge_model_free(other);
    dsge_model_free(model);
}

static dsge_status_t use_everything(void *original)
{
    dsge_solution_t *solution = NULL;
    dsge_result_t *result = NULL;
    double numbers[4];
    dsge_status_t status = dsge_solution_clone(&solution, original, test_log);
    status = status == DSGE_OK ? dsge_solution_describe(&result, solution, test_log) : status;
    status = status == DSGE_OK ? dk_solution_forward(solution, numbers, test_log) : status;
    status = status == DSGE_OK ? gradient_of_price(solution, numbers) : status;
    dsge_result_free(result);
    dsge_solution_free(solution);
    return status;
}

TEST(any_allocation_may_fail)
{
    dsge_solution_t *solution = solved_with(asset, paths[0]);
    assert_true(fail_each_allocation(use_everything, solution) > 0);
    dsge_solution_free(solution);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_growth_model_with_full_depreciation_has_its_closed_form),
        cmocka_unit_test(a_model_needs_neither_states_nor_forwards_nor_shocks),
        cmocka_unit_test(a_spare_jump_offsets_an_explosive_state),
        cmocka_unit_test(responses_keep_their_digits_along_a_chain_of_units),
        cmocka_unit_test(unit_roots_are_stable_unless_the_criterium_says_otherwise),
        cmocka_unit_test(news_is_discounted_by_the_forward_matrix),
        cmocka_unit_test(a_clone_keeps_its_solution_and_gradient_when_the_original_fails),
        cmocka_unit_test(catalog_models_take_the_quick_path_to_the_same_answer),
        cmocka_unit_test(doubling_copes_with_a_singular_matrix_of_current_values),
        cmocka_unit_test(misuse_gets_a_status),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
