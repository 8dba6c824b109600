#include "model/model.h"
#include "support/allocations.h"
#include "support/handles.h"
#include <math.h>
#include <string.h>

static const char text[] =
    "var x (long_name='Output') y; varexo e u; parameters r beta rho idle spare;\n"
    "r = 0.25;\n"
    "beta = 1/(1 + r);\n"
    "rho = beta/2;\n"
    "spare = 2*r;\n"
    "model; x = beta*x(+1) + e; y = rho*y(-1) + u; end;\n"
    "shocks; var e; stderr 2*rho; var u = 4; end; varobs y x;\n"
    "estimated_params; r, 0.2, 0, 1; corr e, u, 0.1; end;";

static dsge_model_t *reevaluating(void)
{
    dsge_options_t *options = options_from("reevaluate=1");
    dsge_model_t *model = NULL;
    assert_ok(dsge_model_parse(&model, text, strlen(text), "test.mod", options, test_log));
    dsge_options_free(options);
    return model;
}

TEST(lists_names)
{
    dsge_model_t *model = model_from(text);
    assert_int_equal(dsge_model_count(model, DSGE_PARAMETERS), 5);
    assert_int_equal(dsge_model_count(model, (dsge_names_t)99), 0);
    assert_int_equal(dsge_model_count(NULL, DSGE_SHOCKS), 0);
    assert_string_equal(dsge_model_name(model, DSGE_ESTIMATED, 1), "corr(e,u)");
    assert_string_equal(dsge_model_long_name(model, DSGE_OBSERVABLES, 0), "y");
    assert_string_equal(dsge_model_long_name(model, DSGE_OBSERVABLES, 1), "Output");
    assert_null(dsge_model_name(model, DSGE_VARIABLES, 2));
    assert_null(dsge_model_long_name(model, DSGE_DETERMINISTIC, 0));
    dsge_model_free(model);
}

TEST(refuses_bad_names_and_values_and_changes_nothing)
{
    dsge_model_t *model = model_from(text);
    const char *const cases[][2] = {
        {"betta", "did you mean 'beta'"}, {"e", "'stderr(e)'"},
        {"stderr(q)", "unknown shock"},   {"stderr(e", "not of the form"},
        {"corr(e)", "not of the form"},   {"corr(e,e)", "two different"},
        {"corr(e,x)", "two different"},   {"", "unknown parameter"},
    };
    for (size_t i = 0; i < DK_COUNT(cases); i++) {
        assert_fails(dsge_model_set_parameter(model, cases[i][0], 1, test_log), DSGE_ERROR_ARGUMENT,
                     cases[i][1]);
    }
    assert_fails(dsge_model_set_parameter(model, "r", NAN, test_log), DSGE_ERROR_ARGUMENT, "'r'");
    assert_fails(dsge_model_set_parameter(model, NULL, 1, test_log), DSGE_ERROR_ARGUMENT, "null");
    const double values[] = {0.9, INFINITY};
    assert_fails(dsge_model_set_values(model, DSGE_ESTIMATED, values, 2, test_log),
                 DSGE_ERROR_ARGUMENT, "'corr(e,u)'");
    assert_fails(dsge_model_set_values(model, DSGE_ESTIMATED, values, 1, test_log),
                 DSGE_ERROR_ARGUMENT, "needs 2");
    assert_fails(dsge_model_set_values(model, DSGE_SHOCKS, values, 2, test_log),
                 DSGE_ERROR_ARGUMENT, "have values");
    assert_fails(dsge_model_set_observables(model, (const char *[]){"x", "x"}, 2, test_log),
                 DSGE_ERROR_ARGUMENT, "twice");
    assert_close(parameter_of(model, "r"), 0.25, 0);
    assert_string_equal(dsge_model_name(model, DSGE_OBSERVABLES, 0), "y");
    dsge_model_free(model);
}

TEST(sets_values_without_allocating)
{
    dsge_model_t *model = reevaluating();
    double values[5];
    const size_t before = allocations_made();
    assert_ok(dsge_model_set_values(model, DSGE_ESTIMATED, (double[]){1, 0.5}, 2, test_log));
    assert_ok(dsge_model_set_parameter(model, "stderr( y )", 3, test_log));
    assert_ok(dsge_model_get_values(model, DSGE_PARAMETERS, values, 5, test_log));
    assert_ok(dsge_model_set_values(model, DSGE_PARAMETERS, values, 5, test_log));
    assert_int_equal(allocations_made(), before);
    assert_all_close(values, ((double[]){1, 0.5, 0.25, NAN, 2}), 5, 0);
    assert_close(parameter_of(model, "corr(u,e)"), 0.5, 0);
    assert_close(parameter_of(model, "stderr(e)"), 0.5, 0);
    dsge_model_free(model);
}

TEST(warns_of_stale_values_that_matter)
{
    dsge_model_t *model = model_from(text);
    assert_ok(dsge_model_set_parameter(model, "r", 0.25, test_log));
    assert_ok(dsge_model_set_parameter(model, "spare", 1, test_log));
    assert_int_equal(dsge_log_warning_count(test_log), 0);
    assert_ok(dsge_model_set_parameter(model, "r", 1, test_log));
    assert_warned(
        "changing 'r' leaves stale what the file computed from it: 'beta' (test.mod:3:1), "
        "'rho' (test.mod:4:1), 'stderr(e)'");
    assert_close(parameter_of(model, "beta"), 0.8, 0);
    assert_ok(dsge_model_set_parameter(model, "beta", 0.5, NULL));
    dsge_log_clear(test_log);
    const size_t before = allocations_made();
    assert_ok(dsge_model_set_parameter(model, "r", 2, test_log));
    assert_int_equal(dsge_log_warning_count(test_log), 0);
    assert_int_equal(allocations_made(), before);
    dsge_model_free(model);
}

TEST(warns_of_a_parameter_that_the_closed_form_overwrites)
{
    dsge_model_t *model = model_from("var x; parameters a; model; x = a; end;"
                                     "steady_state_model; a = 2; x = a; end;");
    assert_ok(dsge_model_set_parameter(model, "a", 1, test_log));
    assert_warned("changing 'a' has no effect");
    dsge_model_free(model);
}

TEST(a_value_that_was_set_overrides_its_formula_in_that_handle_alone)
{
    dsge_model_t *model = reevaluating();
    dsge_model_t *clones[2] = {0};
    assert_ok(dsge_model_clone(&clones[0], model, test_log));
    assert_ok(dsge_model_set_parameter(model, "beta", 0.6, test_log));
    assert_ok(dsge_model_clone(&clones[1], model, test_log));
    dsge_model_free(model);
    for (size_t i = 0; i < 2; i++) {
        assert_ok(dsge_model_set_parameter(clones[i], "r", 1, test_log));
        assert_close(parameter_of(clones[i], "rho"), i == 0 ? 0.25 : 0.3, 0);
        dsge_model_free(clones[i]);
    }
    assert_int_equal(dsge_log_warning_count(test_log), 0);
}

TEST(edits_the_estimated_parameters)
{
    dsge_model_t *model = model_from(text);
    assert_ok(dsge_model_estimate_parameter(model, "rho", NAN, 0, NAN, test_log));
    assert_ok(dsge_model_estimate_parameter(model, "rho", NAN, NAN, 1, test_log));
    assert_ok(dsge_model_set_prior(model, "rho", "BETA_PDF", 0.5, 0.1, NAN, NAN, test_log));
    assert_ok(dsge_model_fix_parameter(model, "r", 0.25, test_log));
    assert_fails(dsge_model_estimate_parameter(model, "rho", NAN, 2, NAN, test_log),
                 DSGE_ERROR_ARGUMENT, "not below");
    assert_fails(dsge_model_estimate_parameter(model, "idle", NAN, NAN, NAN, test_log),
                 DSGE_ERROR_ARGUMENT, "initial value");
    assert_fails(dsge_model_set_prior(model, "r", "normal_pdf", 0, 1, NAN, NAN, test_log),
                 DSGE_ERROR_ARGUMENT, "not among the estimated");
    assert_fails(dsge_model_set_prior(model, "rho", "gama_pdf", 1, 1, NAN, NAN, test_log),
                 DSGE_ERROR_ARGUMENT, "did you mean 'gamma_pdf'");
    assert_int_not_equal(dsge_model_set_prior(model, "rho", "beta_pdf", 2, 1, NAN, NAN, NULL),
                         DSGE_OK);
    dsge_result_t *summary = NULL;
    assert_ok(dsge_model_describe(&summary, model, test_log));
    assert_all_close(dsge_result_values(summary, "initial"), ((double[]){0.1, 0.4}), 2, 0);
    assert_all_close(dsge_result_values(summary, "prior_mean"), ((double[]){NAN, 0.5}), 2, 0);
    assert_close(value_at(summary, "upper/rho"), 1, 0);
    assert_close(value_at(summary, "shock_covariance/u/u"), 4, 0);
    assert_string_equal(dsge_result_text(dsge_result_group(summary, "prior_shape"), "rho"),
                        "beta_pdf");
    dsge_result_free(summary);
    dsge_model_free(model);
}

static dsge_status_t apply_last(dsge_model_t *model, const char *table_text)
{
    dsge_data_t *table = data_from(table_text);
    dk_pool_t pool = {0};
    dk_points_t points;
    dsge_status_t status = dk_points_bind(&points, &pool, model, table, test_log);
    if (status == DSGE_OK) {
        status = dk_points_apply(&points, points.count - 1, model, test_log);
    }
    dk_pool_free(&pool);
    dsge_data_free(table);
    return status;
}

TEST(applies_tables_of_points)
{
    dsge_model_t *model = model_from(text);
    assert_ok(apply_last(model, "rho;stderr(e);corr(x,y)\n0.1;1;0\n0.2;2;0.3\n"));
    assert_int_equal(dsge_log_warning_count(test_log), 0);
    assert_close(parameter_of(model, "corr(y,x)"), 0.3, 0);
    assert_close(parameter_of(model, "rho"), 0.2, 0);
    assert_fails(apply_last(model, "rhoo\n1\n"), DSGE_ERROR_ARGUMENT, "did you mean 'rho'");
    assert_fails(apply_last(model, "rho,r\n1,1\n1,\n"), DSGE_ERROR_DATA,
                 "point 2 has no value for 'r'");
    assert_fails(apply_last(model, "corr(e,u);corr(u,e)\n1;1\n"), DSGE_ERROR_DATA, "one parameter");
    dsge_model_free(model);
}

static dsge_status_t clone_and_edit(void *model)
{
    dsge_model_t *clone = NULL;
    DK_TRY(dsge_model_clone(&clone, model, NULL));
    const dsge_status_t status =
        dsge_model_estimate_parameter(clone, "corr(x,y)", NAN, NAN, NAN, NULL);
    assert_int_equal(dsge_model_count(clone, DSGE_ESTIMATED), status == DSGE_OK ? 3 : 2);
    dsge_model_free(clone);
    return status;
}

TEST(survives_failed_allocations)
{
    dsge_model_t *model = reevaluating();
    assert_true(fail_each_allocation(clone_and_edit, model) > 10);
    dsge_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_names),
        cmocka_unit_test(refuses_bad_names_and_values_and_changes_nothing),
        cmocka_unit_test(sets_values_without_allocating),
        cmocka_unit_test(warns_of_stale_values_that_matter),
        cmocka_unit_test(warns_of_a_parameter_that_the_closed_form_overwrites),
        cmocka_unit_test(a_value_that_was_set_overrides_its_formula_in_that_handle_alone),
        cmocka_unit_test(edits_the_estimated_parameters),
        cmocka_unit_test(applies_tables_of_points),
        cmocka_unit_test(survives_failed_allocations),
    };
    return RUN_TESTS(tests);
}
