/* The handle: samples, starts, scales, refusals and memory. */
#include "filter/likelihood.h"
#include "filter/plain.h"
#include "filter/systems.h"
#include "support/allocations.h"
#include <math.h>
#include <string.h>

#define AR1                                                                        \
    "var y; varexo e; parameters rho mu slope; rho = 0.5; mu = 2; slope = 0;"      \
    "model; y = mu + rho*(y(-1) - mu) + e; end; steady_state_model; y = mu; end;"  \
    "shocks; var e; stderr 0.5; end; varobs y; observation_trends; y(slope); end;" \
    "estimated_params; rho, 0.5; mu, 2; slope, 0; stderr e, 0.5; end;"

#define DATED "date,y\n2019Q3,2.5\n2019Q4,1.5\n2020Q1,1\n2020Q2,7\n2020Q3,3\n"

static const double sample[] = {2.5, 1.5, 1, 7, 3};

static double normal(double error, double variance)
{
    return -0.5 * (log(8 * atan(1) * variance) + error * error / variance);
}

/* Of the periods after the first in AR1, given the one before. */
static double transitions(const double *y, size_t count, double mean)
{
    double sum = 0;
    for (size_t t = 1; t < count; t++) {
        sum += normal(y[t] - mean - 0.5 * (y[t - 1] - mean), 0.25);
    }
    return sum;
}

static double whole(const double *y, size_t count, double mean)
{
    return normal(y[0] - mean, 0.25 / 0.75) + transitions(y, count, mean);
}

static double loglik_with(const char *data, const char *settings, double slope)
{
    const system_t system = system_of(model_from(AR1), data_from(data), settings);
    assert_ok(dsge_model_set_parameter(system.model, "slope", slope, test_log));
    const double loglik = loglik_of(system);
    assert_gradient(system, 1e-7);
    free_system(system);
    return loglik;
}

static dsge_status_t try_create(const char *text, const char *table, const char *settings)
{
    dsge_model_t *model = model_from(text);
    dsge_data_t *data = data_from(table);
    dsge_options_t *options = options_from(settings);
    dsge_filter_t *filter = NULL;
    const dsge_status_t status = dsge_filter_create(&filter, model, data, options, test_log);
    assert_true((filter != NULL) == (status == DSGE_OK));
    dsge_filter_free(filter);
    dsge_options_free(options);
    dsge_data_free(data);
    dsge_model_free(model);
    return status;
}

TEST(the_window_and_the_start_have_their_closed_forms)
{
    assert_close(loglik_with(DATED, "", 0), whole(sample, 5, 2), 1e-12);
    assert_close(loglik_with(DATED, "first_obs=2; nobs=3", 0), whole(sample + 1, 3, 2), 1e-12);
    assert_close(loglik_with(DATED, "first_obs=2020Q1", 0), whole(sample + 2, 3, 2), 1e-12);
    assert_close(loglik_with(DATED, "presample=2", 0), transitions(sample + 1, 4, 2), 1e-12);
    assert_close(loglik_with(DATED, "prefilter=1", 0), whole(sample, 5, 3), 1e-12);
    assert_close(loglik_with(DATED, "lik_init=2", 0), normal(0.5, 10) + transitions(sample, 5, 2),
                 1e-11);
    assert_close(loglik_with(DATED, "start_mean=4; start_covariance=3", 0),
                 normal(2.5 - 3, 0.75 + 0.25) + transitions(sample, 5, 2), 1e-12);
}

TEST(trends_count_rows_of_the_data_and_follow_the_parameters)
{
    const char *table = "y\n0\n0\n0\n0\n0\n0\n0\n0\n2.5\n1.5\n1\n7\n3\n";
    for (int i = 1; i <= 2; i++) {
        const double slope = 0.1 * i;
        double detrended[5];
        double centred[5];
        for (size_t t = 0; t < 5; t++) {
            detrended[t] = sample[t] - slope * (double)(9 + t);
            centred[t] = sample[t] - 3 - slope * ((double)t - 2);
        }
        assert_close(loglik_with(table, "first_obs=9", slope), whole(detrended, 5, 2), 1e-11);
        assert_close(loglik_with(table, "first_obs=9; prefilter=1", slope), whole(centred, 5, 0),
                     1e-11);
    }
}

/* Leading gaps leave a stationary process as it is, so they must leave the likelihood too. */
TEST(prefilter_centres_a_trend_on_the_periods_observed)
{
    static const double centred[] = {2.5 - 3 + 0.4, 1.5 - 3 + 0.2, 1 - 3, 7 - 3 - 0.2, 3 - 3 - 0.4};
    const char *late = "x,y\n0,\n0,\n0,\n0,\n0,2.5\n0,1.5\n0,1\n0,7\n0,3\n";
    assert_close(loglik_with(late, "prefilter=1", 0.2), whole(centred, 5, 0), 1e-11);
}

TEST(scales_apply_in_their_periods_and_multiply)
{
    const double expected = whole(sample, 5, 2) - normal(5.5, 0.25) + normal(5.5, 25);
    assert_close(loglik_with(DATED, "scale_shocks=e@2020Q2=10", 0), expected, 1e-11);
    assert_close(loglik_with(DATED, "scale_shocks=3..4=2, e@4=5, 2020Q1=0.5", 0), expected, 1e-11);
    assert_fails(try_create(AR1, DATED, "scale_shocks=e@2020Q2"), DSGE_ERROR_OPTION, "=FACTOR");
    assert_fails(try_create(AR1, DATED, "scale_shocks=u@2=2"), DSGE_ERROR_OPTION, "shock 'u'");
    assert_fails(try_create(AR1, DATED, "scale_shocks=3..2=2"), DSGE_ERROR_OPTION, "before");
    assert_fails(try_create(AR1, DATED, "scale_shocks=1999Q1=2"), DSGE_ERROR_OPTION, "2019Q3");
    assert_fails(try_create(AR1, DATED, "scale_shocks=1=-1"), DSGE_ERROR_OPTION, "0 or more");
    assert_fails(try_create(AR1, DATED, "scale_shocks=1=nan"), DSGE_ERROR_OPTION, "0 or more");
    assert_fails(try_create(AR1, DATED, "scale_shocks=1..999999=2"), DSGE_ERROR_LIMIT, "past");
    assert_ok(try_create(AR1, DATED, "scale_shocks=2021Q1=2"));
    assert_warned("after the sample");
}

TEST(loglinear_takes_logarithms_unless_the_data_are_logarithms)
{
    static const char *const text =
        "var y; varexo e; model; log(y) = 1 + 0.5*log(y(-1)) + e; end;"
        "steady_state_model; y = exp(2); end; shocks; var e = 0.25; end; varobs y;";
    double logarithms[5];
    for (size_t t = 0; t < 5; t++) {
        logarithms[t] = log(sample[t]);
    }
    for (int logdata = 0; logdata < 2; logdata++) {
        system_t system = system_of(model_from(text), data_from(DATED),
                                    logdata ? "loglinear=1; logdata=1" : "loglinear=1");
        dsge_options_t *options = options_from("loglinear=1");
        double loglik = 0;
        assert_fails(dsge_filter_loglik(system.filter, system.solution, &loglik, test_log),
                     DSGE_ERROR_ARGUMENT, "loglinear is set for the filter alone");
        dsge_solution_free(system.solution);
        assert_ok(dsge_solution_create(&system.solution, system.model, options, test_log));
        assert_close(loglik_of(system), whole(logdata ? sample : logarithms, 5, 2), 1e-11);
        dsge_options_free(options);
        free_system(system);
    }
    assert_fails(try_create(text, "y\n1\n-2\n", "loglinear=1"), DSGE_ERROR_DATA,
                 "y is -2 in period 2");
}

TEST(the_file_gives_the_defaults)
{
    const char *text = AR1 "estimation(datafile=none, first_obs=2, presample=1);";
    system_t system = system_of(model_from(text), data_from(DATED), "");
    assert_close(loglik_of(system), transitions(sample + 1, 4, 2), 1e-12);
    free_system(system);
    system = system_of(model_from(text), data_from(DATED), "first_obs=1");
    assert_close(loglik_of(system), transitions(sample, 5, 2), 1e-12);
    free_system(system);
}

TEST(a_sample_may_start_empty_and_a_clone_goes_its_own_way)
{
    const system_t system = system_of(model_from(AR1), NULL, "");
    system_t branch = system;
    assert_close(loglik_of(system), 0, 0);
    assert_gradient(system, 0);
    for (size_t t = 0; t < 4; t++) {
        assert_ok(dk_filter_append(system.filter, sample + t, test_log));
    }
    assert_fails(dk_filter_append(system.filter, &(double){INFINITY}, test_log), DSGE_ERROR_DATA,
                 "period 5");
    assert_gradient(system, 1e-7);
    assert_ok(dsge_filter_clone(&branch.filter, system.filter, test_log));
    assert_ok(dk_filter_append(branch.filter, sample + 4, test_log));
    assert_int_equal(dsge_filter_periods(system.filter), 4);
    assert_close(loglik_of(system), whole(sample, 4, 2), 1e-12);
    assert_close(loglik_of(branch), whole(sample, 5, 2), 1e-12);
    dsge_filter_free(branch.filter);
    free_system(system);
}

TEST(with_no_data_there_need_be_no_observables)
{
    const system_t system =
        system_of(model_from("var y; varexo e; model; y = 0.5*y(-1) + e; end;"), NULL, "");
    assert_close(loglik_of(system), 0, 0);
    free_system(system);
}

TEST(unfit_samples_are_refused)
{
    static const char *const twins =
        "var r R; varexo e u; model; r = e; R = u; end; shocks; var e = 1; end; varobs r R;";
    assert_fails(try_create(AR1, "x\n1\n", ""), DSGE_ERROR_DATA, "'y'");
    assert_fails(try_create(twins, "r\n1\n", ""), DSGE_ERROR_DATA, "need a column each");
    assert_fails(try_create("var y; varexo e; model; y = e; end;", DATED, ""), DSGE_ERROR_MODEL,
                 "varobs");
    assert_fails(try_create(AR1, DATED, "presample=5"), DSGE_ERROR_DATA, "presample is 5");
    assert_fails(try_create(AR1, DATED, "nobs=6"), DSGE_ERROR_DATA, "nobs is 6");
    assert_fails(try_create(AR1, DATED, "start_mean=1"), DSGE_ERROR_OPTION, "start_covariance");
    assert_fails(try_create(AR1, "x,y\n1,NaN\n", "prefilter=1"), DSGE_ERROR_DATA, "mean of y");
    assert_ok(try_create(AR1, "x,y\n1,NaN\n", ""));
    assert_warned("y has no value in the sample");
    assert_ok(try_create(AR1, "x,y\n1,2\n1,NaN\n", "presample=1; prefilter=1"));
    assert_warned("y has no value after the presample");
}

TEST(bad_calls_are_refused_and_leave_the_handle_usable)
{
    const system_t system =
        random_system((design_t){.states = 2, .series = 1, .shocks = 1, .periods = 9});
    const system_t other = system_of(model_from(AR1), data_from(DATED), "");
    const double expected = loglik_of(system);
    const double zero[] = {0, 0};
    dsge_filter_t *filter = system.filter;
    double loglik = 0;
    assert_fails(dsge_filter_set_start(filter, zero, 2, zero, 2, test_log), DSGE_ERROR_ARGUMENT,
                 "needs 4");
    assert_fails(dsge_filter_set_start(filter, zero, 2, (double[]){1, 2, 2, 1}, 4, test_log),
                 DSGE_INVALID_COVARIANCE, "semidefinite");
    assert_fails(dsge_filter_set_start(filter, zero, 2, (double[]){1, 0.5, 0, 1}, 4, test_log),
                 DSGE_INVALID_COVARIANCE, "symmetric in s0 and s1");
    assert_fails(dsge_filter_set_start(filter, zero, 2, (double[]){1, 0, 0, NAN}, 4, test_log),
                 DSGE_ERROR_ARGUMENT, "s1");
    assert_fails(dsge_filter_loglik(filter, other.solution, &loglik, test_log), DSGE_ERROR_ARGUMENT,
                 "one model");
    assert_true(isnan(loglik));
    assert_fails(dsge_filter_loglik(filter, NULL, &loglik, test_log), DSGE_ERROR_ARGUMENT, "null");
    assert_fails(dsge_filter_loglik(NULL, system.solution, &loglik, test_log), DSGE_ERROR_ARGUMENT,
                 "null");
    assert_fails(dsge_filter_gradient(filter, system.solution, &loglik, &loglik, 1, test_log),
                 DSGE_ERROR_ARGUMENT, "length 1");
    assert_fails(dsge_filter_scale_shock(filter, NULL, NULL, "1", 2, test_log), DSGE_ERROR_ARGUMENT,
                 "first is null");
    assert_int_equal(dsge_filter_periods(NULL), 0);
    assert_close(loglik_of(system), expected, 0);
    free_system(other);
    free_system(system);
}

static dsge_status_t use_a_filter(void *context)
{
    const system_t *system = context;
    dsge_solution_t *solution = NULL;
    dsge_filter_t *copy = NULL;
    double values[5];
    dsge_status_t status = dsge_filter_clone(&copy, system->filter, NULL);
    status = status ? status : dsge_filter_set_start(copy, sample, 1, sample, 1, NULL);
    status = status ? status : dsge_filter_scale_shock(copy, "e", "2", "40", 2, NULL);
    status = status ? status : dsge_solution_clone(&solution, system->solution, NULL);
    status = status ? status : dsge_filter_gradient(copy, solution, values, values + 1, 4, NULL);
    dsge_solution_free(solution);
    dsge_filter_free(copy);
    return status;
}

typedef struct ingredients {
    dsge_model_t *model;
    dsge_data_t *data;
    dsge_options_t *options;
} ingredients_t;

static dsge_status_t make_a_filter(void *context)
{
    const ingredients_t *from = context;
    dsge_filter_t *filter = NULL;
    const dsge_status_t status =
        dsge_filter_create(&filter, from->model, from->data, from->options, NULL);
    dsge_filter_free(filter);
    return status;
}

TEST(any_allocation_may_fail)
{
    static const char *const settings = "prefilter=1; scale_shocks=2=3; lik_init=3";
    ingredients_t from = {model_from(AR1), data_from(DATED), options_from(settings)};
    assert_true(fail_each_allocation(make_a_filter, &from) > 10);
    dsge_options_free(from.options);
    system_t system = system_of(from.model, from.data, settings);
    assert_true(fail_each_allocation(use_a_filter, &system) > 10);
    free_system(system);
}

/* Between two evaluations at one point come others that overflow, or take another path. */
TEST(an_evaluation_allocates_nothing_and_forgets_the_last)
{
    static const double detours[] = {1e200, 3, 1e-300, 0.05};
    for (uint64_t seed = 0; seed < 8; seed++) {
        const system_t system = random_system((design_t){.seed = seed,
                                                         .states = 6,
                                                         .series = 3,
                                                         .shocks = 3 + seed / 4,
                                                         .periods = 70,
                                                         .gaps = (gaps_t)(seed % GAP_PATTERNS)});
        const size_t count = dsge_model_count(system.model, DSGE_ESTIMATED);
        const double expected = loglik_of(system);
        double first[16];
        double again[16];
        assert_ok(
            dsge_filter_gradient(system.filter, system.solution, first, first + 1, count, NULL));
        const size_t made = allocations_made();
        for (size_t i = 0; i < DK_COUNT(detours); i++) {
            assert_ok(dsge_model_set_parameter(system.model, "impact", detours[i], NULL));
            dsge_solve(system.solution, system.model, NULL);
            const dsge_status_t status =
                dsge_filter_loglik(system.filter, system.solution, again, NULL);
            assert_true(status == DSGE_OK ? isfinite(again[0]) : dsge_status_is_numerical(status));
            dsge_filter_gradient(system.filter, system.solution, again, again + 1, count, NULL);
            assert_ok(dsge_model_set_parameter(system.model, "impact", 0, NULL));
            assert_close(loglik_of(system), expected, 0);
            assert_ok(dsge_filter_gradient(system.filter, system.solution, again, again + 1, count,
                                           NULL));
            assert_all_close(again, first, count + 1, 0);
        }
        assert_int_equal(allocations_made(), made);
        free_system(system);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_window_and_the_start_have_their_closed_forms),
        cmocka_unit_test(trends_count_rows_of_the_data_and_follow_the_parameters),
        cmocka_unit_test(prefilter_centres_a_trend_on_the_periods_observed),
        cmocka_unit_test(scales_apply_in_their_periods_and_multiply),
        cmocka_unit_test(loglinear_takes_logarithms_unless_the_data_are_logarithms),
        cmocka_unit_test(the_file_gives_the_defaults),
        cmocka_unit_test(a_sample_may_start_empty_and_a_clone_goes_its_own_way),
        cmocka_unit_test(with_no_data_there_need_be_no_observables),
        cmocka_unit_test(unfit_samples_are_refused),
        cmocka_unit_test(bad_calls_are_refused_and_leave_the_handle_usable),
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(an_evaluation_allocates_nothing_and_forgets_the_last),
    };
    return RUN_TESTS(tests);
}
