#include <math.h>
#include <string.h>

#include "sampling.h"
#include "support/allocations.h"

enum {
    DRAWS = 201,
    PARAMETERS = 6,
    CHAINS = 4
};

static dsge_result_t *result_with(const double *draws, size_t length, size_t parameters,
                                  size_t chains)
{
    dsge_result_t *result = NULL;
    assert_ok(dsge_result_create(&result, test_log));
    assert_ok(dsge_result_add_array(result, "draws", (size_t[]){length, parameters, chains}, 3,
                                    draws, length * parameters * chains, test_log));
    return result;
}

static dsge_result_t *fixture_draws(double scale)
{
    static double draws[CHAINS][PARAMETERS][DRAWS];
    dsge_data_t *table = data_from(FIXTURE("draws.csv"));
    const char *names[PARAMETERS];
    for (size_t i = 0; i < PARAMETERS; i++) {
        double column[CHAINS * DRAWS];
        names[i] = dsge_data_name(table, i);
        assert_ok(dsge_data_get(table, names[i], column, DK_COUNT(column), test_log));
        for (size_t t = 0; t < DK_COUNT(column); t++) {
            draws[t / DRAWS][i][t % DRAWS] = scale * column[t];
        }
    }
    dsge_result_t *result = result_with(&draws[0][0][0], DRAWS, PARAMETERS, CHAINS);
    assert_ok(
        dsge_result_set_axis(result, "draws", 1, "parameter", 1, names, PARAMETERS, test_log));
    dsge_data_free(table);
    return result;
}

/* Takes over `sample`. */
static dsge_result_t *summary_of(dsge_result_t *sample, const char *settings)
{
    dsge_options_t *options = options_from(settings);
    dsge_result_t *summary = NULL;
    assert_ok(dsge_summarize_draws(&summary, sample, options, test_log));
    dsge_options_free(options);
    dsge_result_free(sample);
    return summary;
}

/* fixtures/diagnostics.R made both files. */
TEST(diagnostics_agree_with_the_posterior_and_coda_packages)
{
    dsge_result_t *summary = summary_of(fixture_draws(1), "threads=2");
    dsge_data_t *wanted = data_from(FIXTURE("diagnostics.csv"));
    assert_int_equal(dsge_data_columns(wanted), 9);
    for (size_t s = 0; s < dsge_data_columns(wanted); s++) {
        const char *name = dsge_data_name(wanted, s);
        double values[PARAMETERS];
        assert_ok(dsge_data_get(wanted, name, values, PARAMETERS, test_log));
        assert_all_close(dsge_result_values(summary, name), values, PARAMETERS, 1e-9);
    }
    assert_warned("R-hat is above 1.01");
    assert_warned("for 'shifted'");
    assert_warned("effective sample size is below 400");
    dsge_data_free(wanted);
    dsge_result_free(summary);
}

TEST(diagnostics_do_not_depend_on_units)
{
    dsge_result_t *summary = summary_of(fixture_draws(1), "");
    dsge_result_t *tiny = summary_of(fixture_draws(0x1p-100), "");
    static const char *const names[] = {"rhat", "ess", "ess_tail"};
    for (size_t i = 0; i < DK_COUNT(names); i++) {
        assert_all_close(dsge_result_values(tiny, names[i]), dsge_result_values(summary, names[i]),
                         PARAMETERS, 0);
    }
    dsge_result_free(summary);
    dsge_result_free(tiny);
}

TEST(good_draws_raise_no_warning)
{
    static double draws[4000];
    dk_random_t random = dk_random_stream(1, 1);
    for (size_t t = 0; t < DK_COUNT(draws); t++) {
        draws[t] = -log(dk_random_uniform(&random));
    }
    dsge_result_t *summary = summary_of(result_with(draws, 1000, 1, 4), "hpd_level=0.5");
    assert_int_equal(dsge_log_warning_count(test_log), 0);
    assert_close(value_at(summary, "hpd_lower/1"), 0, 0.02);
    assert_close(value_at(summary, "hpd_upper/1"), log(2), 0.05);
    assert_close(value_at(summary, "posterior_covariance/1/1"), 1, 0.15);
    dsge_result_free(summary);
}

TEST(draws_that_never_move_are_not_called_converged)
{
    double draws[2][2][20];
    for (size_t t = 0; t < 20; t++) {
        draws[0][0][t] = draws[1][0][t] = draws[0][1][t] = 0.1;
        draws[1][1][t] = t % 2 == 0 ? 1e308 : -1e308;
    }
    dsge_result_t *summary = summary_of(result_with(&draws[0][0][0], 20, 2, 2), "");
    assert_close(value_at(summary, "posterior_mean/1"), 0.1, 0);
    assert_close(value_at(summary, "rhat/1"), NAN, 0);
    assert_close(value_at(summary, "ess/1"), NAN, 0);
    assert_warned("convergence cannot be judged");
    assert_warned("have not converged");
    dsge_result_free(summary);
}

TEST(what_is_not_draws_is_refused)
{
    dsge_result_t *summary = NULL;
    dsge_data_t *points = NULL;
    assert_fails(dsge_summarize_draws(&summary, NULL, NULL, test_log), DSGE_ERROR_ARGUMENT, "null");
    dsge_result_t *sample = result_with((double[]){1, 2, 3, NAN}, 2, 1, 2);
    assert_fails(dsge_summarize_draws(&summary, sample, NULL, test_log), DSGE_ERROR_DATA,
                 "draw 2 of '1' in chain 2 is not finite");
    dsge_result_free(sample);
    assert_ok(dsge_result_create(&sample, test_log));
    assert_fails(dsge_posterior_points(&points, sample, NULL, test_log), DSGE_ERROR_DATA,
                 "no array 'draws'");
    dsge_result_free(sample);
    sample = result_with(NULL, 0, 1, 2);
    assert_fails(dsge_posterior_points(&points, sample, NULL, test_log), DSGE_ERROR_DATA,
                 "no draws");
    dsge_result_free(sample);
}

TEST(points_are_spread_evenly_over_the_chains)
{
    dsge_result_t *sample =
        result_with((double[]){1, 2, 3, 4, -1, -2, -3, -4, 5, 6, 7, 8, -5, -6, -7, -8}, 4, 2, 2);
    assert_ok(dsge_result_set_axis(sample, "draws", 1, "parameter", 1,
                                   (const char *[]){"rho", "stderr(e)"}, 2, test_log));
    dsge_options_t *options = options_from("max_points=4");
    dsge_data_t *points = NULL;
    assert_ok(dsge_posterior_points(&points, sample, options, test_log));
    double column[4];
    assert_ok(dsge_data_get(points, "stderr(e)", column, 4, test_log));
    assert_all_close(column, ((double[]){-2, -4, -6, -8}), 4, 0);
    dsge_data_free(points);
    assert_ok(dsge_posterior_points(&points, sample, NULL, test_log));
    assert_int_equal(dsge_data_rows(points), 8);
    dsge_data_free(points);
    dsge_options_free(options);
    dsge_result_free(sample);
}

static dsge_status_t summarize_and_thin(void *sample)
{
    dsge_result_t *summary = NULL;
    dsge_data_t *points = NULL;
    dsge_status_t status = dsge_summarize_draws(&summary, sample, NULL, NULL);
    if (status == DSGE_OK) {
        status = dsge_posterior_points(&points, sample, NULL, NULL);
    }
    dsge_result_free(summary);
    dsge_data_free(points);
    return status;
}

TEST(any_allocation_may_fail)
{
    dsge_result_t *sample = result_with((double[]){1, 5, 3, 4, 2, 6}, 6, 1, 1);
    assert_true(fail_each_allocation(summarize_and_thin, sample) > 0);
    dsge_result_free(sample);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(diagnostics_agree_with_the_posterior_and_coda_packages),
        cmocka_unit_test(diagnostics_do_not_depend_on_units),
        cmocka_unit_test(good_draws_raise_no_warning),
        cmocka_unit_test(draws_that_never_move_are_not_called_converged),
        cmocka_unit_test(what_is_not_draws_is_refused),
        cmocka_unit_test(points_are_spread_evenly_over_the_chains),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
