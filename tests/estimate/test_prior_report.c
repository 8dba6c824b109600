/* The public view of the priors. */
#include <math.h>

#include "base/statistics.h"
#include "fixtures.h"

/* The bound at its mean cuts the prior of rho in half. */
static const char text[] = AUTOREGRESSION ESTIMATING("rho, 0.6, 0.5, 9, normal_pdf, 0.5, 0.5;\n"
                                                     "stderr e, inv_gamma_pdf, 0.1, 2;");

TEST(density_distribution_and_quantiles_are_of_the_truncated_prior)
{
    dsge_model_t *model = model_from(text);
    const double values[] = {0, 1, NAN};
    const double share = 2 * dk_normal_cdf(1) - 1;
    double answers[3];
    assert_ok(dsge_prior_density(model, "rho", values, answers, 3, test_log));
    assert_all_close(answers, ((double[]){0, 4 * exp(-(1 + DK_LOG_TWO_PI) / 2), NAN}), 3, 1e-14);
    assert_ok(dsge_prior_cdf(model, "rho", values, answers, 3, test_log));
    assert_all_close(answers, ((double[]){0, share, NAN}), 3, 1e-14);
    assert_ok(dsge_prior_quantile(model, "rho", answers, answers, 3, test_log));
    assert_all_close(answers, ((double[]){0.5, 1, NAN}), 3, 1e-14);

    assert_fails(dsge_prior_quantile(model, "stderr(e)", (double[]){2}, answers, 1, test_log),
                 DSGE_ERROR_ARGUMENT, "outside 0 to 1");
    assert_fails(dsge_prior_density(model, "mu", values, answers, 1, test_log), DSGE_ERROR_ARGUMENT,
                 "mu is not estimated");
    assert_fails(dsge_prior_cdf(model, "rho", NULL, answers, 1, test_log), DSGE_ERROR_ARGUMENT,
                 "null");
    dsge_model_free(model);
}

TEST(the_grid_resolves_even_a_heavy_tailed_density)
{
    dsge_model_t *model = model_from(text);
    dsge_result_t *summary = NULL;
    assert_ok(dsge_prior_summary(&summary, model, NULL, test_log));
    assert_close(value_at(summary, "mass/rho"), 0.5, 1e-14);
    assert_close(value_at(summary, "quantiles/rho/0.95"), 0.5 + 0.5 * 1.95996398454, 1e-10);
    for (size_t i = 0; i < 2; i++) {
        const double *grid = dsge_result_values(summary, "grid") + 200 * i;
        const double *density = dsge_result_values(summary, "density") + 200 * i;
        double area = 0;
        for (size_t k = 1; k < 200; k++) {
            area += (grid[k] - grid[k - 1]) * (density[k] + density[k - 1]) / 2;
        }
        assert_close(area, 0.99, 0.01);
    }
    dsge_result_free(summary);
    dsge_model_free(model);
}

TEST(the_share_with_a_unique_solution_is_that_of_the_stable_draws)
{
    dsge_model_t *model = model_from(text);
    dsge_options_t *options = options_from("draws=2000; seed=4; threads=2");
    dsge_result_t *draws = NULL;
    dsge_result_t *census = NULL;
    assert_ok(dsge_prior_draws(&draws, model, options, test_log));
    assert_ok(dsge_prior_determinacy(&census, model, options, test_log));
    double stable = 0;
    for (size_t k = 0; k < 2000; k++) {
        stable += dsge_result_values(draws, "draws")[k] < 1;
    }
    assert_close(value_at(census, "unique_share"), stable / 2000, 0);
    assert_close(value_at(census, "counts/no_stable_solution"), 2000 - stable, 0);
    assert_close(stable / 2000, 2 * dk_normal_cdf(1) - 1, 3 * value_at(census, "std_error"));
    dsge_result_free(census);
    dsge_result_free(draws);
    dsge_options_free(options);
    dsge_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(density_distribution_and_quantiles_are_of_the_truncated_prior),
        cmocka_unit_test(the_grid_resolves_even_a_heavy_tailed_density),
        cmocka_unit_test(the_share_with_a_unique_solution_is_that_of_the_stable_draws),
    };
    return RUN_TESTS(tests);
}
