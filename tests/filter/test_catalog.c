/* The likelihood and its gradient on the models of the catalog. */
#include "base/random.h"
#include "filter/likelihood.h"
#include "filter/plain.h"
#include "filter/systems.h"
#include <math.h>

/* The figure is that of a solution of the model and a Kalman filter written apart from the library.
 */
TEST(ireland_has_its_likelihood_on_us_data)
{
    dsge_model_t *model = model_from("ireland_2005");
    set_parameter(model, "z", 1.004675037827);
    set_parameter(model, "beta", 0.999812780368);
    const system_t system = system_of(model, data_from(EXAMPLE_FILE("ireland_2005.csv")), "");
    assert_close(loglik_of(system), 2299.2885081059667, 1e-6);
    free_system(system);
}

/* The first two variables, each with a measurement error. */
static void give_observables(dsge_model_t *model)
{
    const char *const names[] = {dsge_model_name(model, DSGE_VARIABLES, 0),
                                 dsge_model_name(model, DSGE_VARIABLES, 1)};
    assert_ok(dsge_model_set_observables(model, names, DK_COUNT(names), test_log));
    for (size_t i = 0; i < DK_COUNT(names); i++) {
        char name[64];
        dk_format(name, sizeof name, "stderr(%s)", names[i]);
        set_parameter(model, name, 0.01);
        assert_ok(dsge_model_estimate_parameter(model, name, NAN, NAN, NAN, test_log));
    }
}

static void give_estimated(dsge_model_t *model)
{
    for (size_t i = 0; i < dsge_model_count(model, DSGE_PARAMETERS); i++) {
        const char *name = dsge_model_name(model, DSGE_PARAMETERS, i);
        if (!isnan(model->parameters[i])) {
            assert_ok(dsge_model_estimate_parameter(model, name, NAN, NAN, NAN, test_log));
        }
    }
}

TEST(every_model_has_the_plain_likelihood_and_its_gradient)
{
    assert_true(dsge_catalog_count() > 0);
    for (size_t k = 0; k < 2 * dsge_catalog_count(); k++) {
        dsge_model_t *model = model_from(dsge_catalog_name(k / 2));
        if (dsge_model_count(model, DSGE_ESTIMATED) == 0) {
            give_estimated(model);
        }
        if (dsge_model_count(model, DSGE_OBSERVABLES) == 0) {
            give_observables(model);
        }
        dsge_data_t *data = draw_sample(model, 60, k % 2 == 0 ? NO_GAPS : A_FEW_GAPS, k);
        const system_t system = system_of(model, data, "first_obs=1; lik_init=1");
        const double expected = plain_loglik(system.filter, system.solution);
        assert_close(loglik_of(system), expected, 1e-9 * fabs(expected));
        assert_gradient(system, 1e-5);
        free_system(system);
    }
}

/* Samplers and searches visit such points: roots near 1, large coefficients, and data that do not
 * fit. */
TEST(smets_wouters_agrees_anywhere_within_its_bounds)
{
    dsge_model_t *model = model_from("smets_wouters_2007");
    const system_t system =
        system_of(model, draw_sample(model, 80, NO_GAPS, 1), "first_obs=1; lik_init=1");
    dk_random_t random = dk_random_stream(1, 0);
    size_t solved = 0;
    for (size_t draw = 0; draw < 16; draw++) {
        for (size_t i = 0; i < model->estimated_count; i++) {
            const dk_estimated_t *entry = &model->estimated[i];
            const double value =
                entry->lower + (entry->upper - entry->lower) * dk_random_uniform(&random);
            set_parameter(model, entry->name, isfinite(value) ? value : entry->initial);
        }
        if (dsge_solve(system.solution, model, NULL) == DSGE_OK) {
            const double expected = plain_loglik(system.filter, system.solution);
            assert_close(loglik_of(system), expected, 1e-9 * fabs(expected));
            solved++;
        }
    }
    assert_true(solved >= 8);
    free_system(system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ireland_has_its_likelihood_on_us_data),
        cmocka_unit_test(smets_wouters_agrees_anywhere_within_its_bounds),
        cmocka_unit_test(every_model_has_the_plain_likelihood_and_its_gradient),
    };
    return RUN_TESTS(tests);
}
