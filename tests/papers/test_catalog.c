/* What holds for the whole catalog, and the likelihoods of its estimated models. */
#include "papers/models.h"

#include <string.h>

TEST(no_model_warns_or_leaves_a_value_stale)
{
    assert_int_equal(dsge_catalog_count(), 10);
    for (size_t i = 0; i < dsge_catalog_count(); i++) {
        assert_int_equal(strncmp(dsge_catalog_text(dsge_catalog_name(i)), "// ", 3), 0);
        dsge_model_t *model = model_from(dsge_catalog_name(i));
        for (size_t k = 0; k < dsge_model_count(model, DSGE_PARAMETERS); k++) {
            /* Each parameter in turn, so that the closed-form steady state is verified away from
             * the calibration too. */
            const char *name = dsge_model_name(model, DSGE_PARAMETERS, k);
            const double value = parameter_of(model, name);
            assert_ok(dsge_model_set_parameter(model, name, 0.997 * value, test_log));
            dsge_solution_free(solution_of(model));
        }
        dsge_model_free(model);
    }
    assert_int_equal(dsge_log_warning_count(test_log), 0);
}

/* The entry of dsge_objective_batch at the calibration. */
static double evaluate(const char *name, const char *table, const char *settings, const char *path)
{
    dsge_model_t *model = model_from(name);
    dsge_data_t *data = data_from(table);
    dsge_filter_t *filter = filter_of(model, data, settings);
    dsge_objective_t *objective = NULL;
    dsge_result_t *result = NULL;
    assert_ok(dsge_objective_create(&objective, model, filter, NULL, test_log));
    assert_ok(dsge_objective_batch(&result, objective, NULL, NULL, test_log));
    const double value = value_at(result, path);
    dsge_result_free(result);
    dsge_objective_free(objective);
    dsge_filter_free(filter);
    dsge_data_free(data);
    dsge_model_free(model);
    return value;
}

/* Computed from the paper's printed matrices and filter, and confirmed by Dynare 5.3. */
TEST(ireland_2005_has_the_reference_likelihood)
{
    assert_close(evaluate("ireland_2005", EXAMPLE_FILE("ireland_2005.csv"), "", "loglik/1"),
                 2299.2885081059667, 1e-7);
}

/* Computed by Dynare 5.3 on the authors' version of the model, with these made-up data. The start
 * of lik_init=2 depends on which variables are states, and on their units. */
TEST(smets_wouters_2007_has_the_authors_prior_and_states)
{
    const char table[] = "dy,dc,dinve,labobs,pinfobs,dw,robs\n"
                         "0.5,0.75,1,0,0.25,0.5,0.75\n"
                         "1,0.25,0.75,0,0.5,1,0.25\n"
                         "0.25,1,0.5,0,0.75,0.25,1\n"
                         "0.75,0.5,0.25,0,1,0.75,0.5\n"
                         "0,0,0,0,0,0,0\n"
                         "0.5,0.75,1,0,0.25,0.5,0.75\n";
    assert_close(evaluate("smets_wouters_2007", table, "lik_init=2", "loglik/1"), -68.3082410311,
                 1e-8);
    assert_close(evaluate("smets_wouters_2007", table, "", "logprior/1"), -23.9940699477, 1e-8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_model_warns_or_leaves_a_value_stale),
        cmocka_unit_test(ireland_2005_has_the_reference_likelihood),
        cmocka_unit_test(smets_wouters_2007_has_the_authors_prior_and_states),
    };
    return RUN_TESTS(tests);
}
