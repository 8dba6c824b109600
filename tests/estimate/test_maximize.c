/* The optimiser on functions whose maxima are known. */
#include <math.h>
#include <string.h>

#include "base/statistics.h"
#include "estimate/curvature.h"
#include "estimate/maximize.h"
#include "linalg/dense.h"
#include "support/allocations.h"

enum {
    N = 4
};

/* NaN where there is no value. */
typedef double (*function_fn)(const double *x, double *gradient);

/* The optimiser sees x times `units`. */
typedef struct trial {
    function_fn function;
    double start[N], lower[N], upper[N], units[N];
    bool differenced;
    dk_pool_t pool;
    dk_optimum_t optimum;
    dk_curvature_t curvature;
} trial_t;

static dsge_status_t evaluate(void *context, size_t worker, const double *point, double *value,
                              double *gradient, dsge_log_t *log)
{
    (void)worker;
    const trial_t *trial = context;
    double x[N];
    double slopes[N] = {0};
    for (size_t i = 0; i < N; i++) {
        if (!(point[i] >= trial->lower[i] && point[i] <= trial->upper[i])) {
            return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "called outside the bounds");
        }
        x[i] = point[i] / trial->units[i];
    }
    *value = trial->function(x, slopes);
    for (size_t i = 0; gradient != NULL && i < N; i++) {
        gradient[i] = trial->differenced ? NAN : slopes[i] / trial->units[i];
    }
    return isnan(*value) ? DK_FAIL(log, DSGE_INDETERMINATE, "past the edge") : DSGE_OK;
}

static trial_t trial_of(function_fn function, double a, double b, double c, double d)
{
    return (trial_t){.function = function,
                     .start = {a, b, c, d},
                     .lower = {-INFINITY, -INFINITY, -INFINITY, -INFINITY},
                     .upper = {INFINITY, INFINITY, INFINITY, INFINITY},
                     .units = {1, 1, 1, 1}};
}

static dsge_status_t run_with(trial_t *trial, const dsge_options_t *options)
{
    static const char *const names[] = {"a", "b", "c", "d"};
    const dk_problem_t problem = {
        N, names, trial->lower, trial->upper, evaluate, !trial->differenced, NULL, trial, 8};
    dk_pool_free(&trial->pool);
    trial->pool = (dk_pool_t){0};
    DK_TRY(dk_maximize(&trial->optimum, &trial->pool, &problem, trial->start, options, test_log));
    return dk_curvature_at(&trial->curvature, &trial->pool, &problem, trial->optimum.best.point,
                           NULL, options, test_log);
}

static dsge_status_t run(trial_t *trial, const char *settings)
{
    dsge_options_t *options = options_from(settings);
    const dsge_status_t status = run_with(trial, options);
    dsge_options_free(options);
    return status;
}

static void check_summit(trial_t *trial, const double *wanted, double tolerance)
{
    assert_ok(run(trial, ""));
    assert_true(trial->optimum.best.converged);
    for (size_t i = 0; i < N; i++) {
        assert_close(trial->optimum.best.point[i] / trial->units[i], wanted[i], tolerance);
    }
    assert_true(dk_cholesky(N, trial->curvature.proposal, N));
}

static double rosenbrock(const double *x, double *gradient)
{
    double value = 0;
    for (size_t i = 0; i < N; i += 2) {
        const double bend = x[i + 1] - x[i] * x[i];
        value -= 100 * bend * bend + (1 - x[i]) * (1 - x[i]);
        gradient[i] = 400 * bend * x[i] + 2 * (1 - x[i]);
        gradient[i + 1] = -200 * bend;
    }
    return value;
}

TEST(a_curved_valley_is_followed_in_any_units_with_or_without_a_gradient)
{
    for (int variant = 0; variant < 4; variant++) {
        trial_t trial = trial_of(rosenbrock, -1.2, 1, 0, 0);
        trial.differenced = variant % 2;
        for (size_t i = 0; variant >= 2 && i < N; i++) {
            trial.units[i] = i % 2 ? 1e-7 : 1e6;
            trial.start[i] *= trial.units[i];
        }
        check_summit(&trial, (double[]){1, 1, 1, 1}, 1e-5);
        /* Minus the Hessian has the blocks [802 -400; -400 200]. */
        const double *covariance = trial.curvature.covariance;
        assert_close(covariance[0] / trial.units[0] / trial.units[0], 0.5, 1e-4);
        assert_close(covariance[1] / trial.units[0] / trial.units[1], 1, 2e-4);
        assert_close(trial.curvature.log_volume - 2 * log(trial.units[0] * trial.units[1]),
                     2 * DK_LOG_TWO_PI - log(400), 2e-4);
        assert_int_equal(dsge_log_warning_count(test_log), 0);
        dk_pool_free(&trial.pool);
    }
}

/* Highest at (2, 2, 2, 2). */
static double bowl(const double *x, double *gradient)
{
    double value = 0;
    for (size_t i = 0; i < N; i++) {
        gradient[i] = 2 - x[i];
        value -= gradient[i] * gradient[i] / 2;
    }
    return value;
}

TEST(parameters_at_a_bound_are_named_and_held)
{
    trial_t trial = trial_of(bowl, 0, 4, 5, 0);
    trial.upper[0] = 1;
    trial.lower[1] = 3.1;
    trial.lower[2] = trial.upper[2] = 5;
    check_summit(&trial, (double[]){1, 3.1, 5, 2}, 1e-9);
    assert_memory_equal(trial.curvature.at_bound, ((int[]){1, -1, -1, 0}), N * sizeof(int));
    assert_warned("a is at its upper bound, 1,");
    assert_warned("b is at its lower bound, 3.1,");
    assert_close(trial.curvature.covariance[0], NAN, 0);
    assert_close(trial.curvature.covariance[N * N - 1], 1, 1e-8);
    assert_close(trial.curvature.log_volume, NAN, 0);
    dk_pool_free(&trial.pool);
}

/* a, b and c enter squared, as standard deviations do: a and c are best at 1, and b at 0. */
static double even(const double *x, double *gradient)
{
    const double a = x[0] * x[0] - 1;
    const double b = x[1] * x[1] + 1;
    const double c = x[2] * x[2] - 1;
    gradient[0] = -4 * a * x[0];
    gradient[1] = -4 * b * x[1];
    gradient[2] = -4 * c * x[2];
    gradient[3] = -2 * x[3];
    return -a * a - b * b - c * c - x[3] * x[3];
}

TEST(a_zero_slope_neither_traps_the_search_nor_hides_a_bound)
{
    trial_t trial = trial_of(even, 0, 0.7, 0, 0);
    trial.lower[0] = trial.lower[1] = 0;
    assert_ok(run(&trial, ""));
    assert_close(trial.optimum.best.value, -1, 1e-10);
    assert_memory_equal(trial.curvature.at_bound, ((int[]){0, -1, 0, 0}), N * sizeof(int));

    assert_ok(run(&trial, "no_search=true"));
    assert_all_close(trial.optimum.best.point, trial.start, N, 0);
    assert_warned("no maximum in these, which have no standard errors: c");
    assert_true(dk_cholesky(N, trial.curvature.proposal, N));
    dk_pool_free(&trial.pool);
}

static double bowl_behind_a_wall(const double *x, double *gradient)
{
    return x[0] + 2 * x[1] <= 1 ? bowl(x, gradient) : NAN;
}

static double bowl_outside_a_ball(const double *x, double *gradient)
{
    return x[0] * x[0] + x[1] * x[1] + x[2] * x[2] <= 3 ? bowl(x, gradient) : NAN;
}

TEST(a_maximum_on_the_edge_of_the_values_is_reached_along_it)
{
    dk_random_t random = dk_random_stream(3, 0);
    for (int k = 0; k < 20; k++) {
        const bool flat = k % 2;
        trial_t trial = trial_of(flat ? bowl_behind_a_wall : bowl_outside_a_ball, 0, 0, 0, 0);
        trial.differenced = k >= 16;
        for (size_t i = 0; i < N; i++) {
            trial.start[i] = 1.3 * dk_random_uniform(&random) - 1;
        }
        check_summit(&trial, flat ? (double[]){1, 0, 2, 2} : (double[]){1, 1, 1, 2}, 1e-3);
        assert_close(trial.optimum.best.value, flat ? -2.5 : -1.5, 1e-6);
        assert_memory_equal(trial.curvature.at_bound, ((int[]){2, 2, flat ? 0 : 2, 0}),
                            N * sizeof(int));
        dk_pool_free(&trial.pool);
    }
    assert_warned("at the edge of the region");
}

/* The valley's floor runs outside this region for a while, and the maximum is inside. */
static double rosenbrock_with_a_bite(const double *x, double *gradient)
{
    return x[1] >= 0.3 + 0.3 * x[0] ? rosenbrock(x, gradient) : NAN;
}

TEST(an_edge_on_the_way_does_not_derail_the_search)
{
    trial_t trial = trial_of(rosenbrock_with_a_bite, 0.3, 0.4, -1.2, 1);
    check_summit(&trial, (double[]){1, 1, 1, 1}, 1e-5);
    assert_int_equal(dsge_log_warning_count(test_log), 0);
    dk_pool_free(&trial.pool);
}

/* Only the product of a and b matters, and d not at all. */
static double ridge(const double *x, double *gradient)
{
    const double gap = 100 * (x[0] * x[1] - 2);
    const double rest = 10 * (x[2] - x[0] * x[1]);
    gradient[0] = (10 * rest - 100 * gap) * x[1];
    gradient[1] = (10 * rest - 100 * gap) * x[0];
    gradient[2] = -10 * rest;
    return 1000 - (gap * gap + rest * rest) / 2;
}

TEST(unidentified_parameters_are_named_and_the_others_keep_their_errors)
{
    for (int differenced = 0; differenced < 2; differenced++) {
        trial_t trial = trial_of(ridge, 1, 0.5, 0, 0.3);
        trial.differenced = differenced;
        assert_ok(run(&trial, ""));
        assert_true(trial.optimum.best.converged);
        assert_warned("not identified here, and have no standard errors: a, b, d");
        assert_close(trial.curvature.covariance[2 + 2 * N], 0.0101, 1e-7);
        assert_close(trial.curvature.log_volume, NAN, 0);
        assert_true(dk_max_abs(trial.curvature.proposal, N * N) < 10);
        assert_true(dk_cholesky(N, trial.curvature.proposal, N));
        dk_pool_free(&trial.pool);
        dsge_log_clear(test_log);
    }
}

/* Local maxima near every integer, and the highest at 0. */
static double ripples(const double *x, double *gradient)
{
    const double value = bowl(x, gradient) + (2 - x[0]) * (2 - x[0]) / 2;
    gradient[0] = -2 * DK_PI * sin(2 * DK_PI * x[0]) - x[0] / 5;
    return value + cos(2 * DK_PI * x[0]) - x[0] * x[0] / 10;
}

TEST(many_starts_give_one_answer_on_any_threads_and_one_by_one)
{
    trial_t serial = trial_of(ripples, 2, 1, 1, 1);
    trial_t other = serial;
    assert_ok(run(&serial, "starts=16; seed=5"));
    assert_true(serial.optimum.summits[0].value < 0.7);
    assert_close(serial.optimum.best.value, 1, 1e-10);

    assert_ok(run(&other, "starts=16; seed=5; threads=3"));
    assert_int_equal(other.optimum.best.start, serial.optimum.best.start);
    for (size_t k = 0; k < 16; k++) {
        assert_all_close(other.optimum.summits[k].point, serial.optimum.summits[k].point, N, 0);
    }
    assert_ok(run(&other, "start_index=7; seed=5"));
    assert_int_equal(other.optimum.best.start, 7);
    assert_int_equal(other.optimum.best.evaluations, serial.optimum.summits[6].evaluations);
    assert_all_close(other.optimum.best.point, serial.optimum.summits[6].point, N, 0);
    dk_pool_free(&serial.pool);
    dk_pool_free(&other.pool);
}

TEST(bad_requests_are_refused_and_a_short_search_says_so)
{
    trial_t trial = trial_of(bowl_behind_a_wall, 1, 1, 0, 0);
    assert_fails(run(&trial, ""), DSGE_INDETERMINATE, "at the starting values: past the edge");
    assert_ok(run(&trial, "starts=2"));
    assert_warned("only the random starts ran");
    assert_fails(run(&trial, "starts=2; start_index=3"), DSGE_ERROR_OPTION, "there are 2 starts");
    assert_fails(run(&trial, "starts=2; no_search=true"), DSGE_ERROR_OPTION, "no_search");
    trial.lower[2] = 1;
    assert_fails(run(&trial, ""), DSGE_ERROR_MODEL, "c starts at 0, outside its bounds of 1");
    trial.start[1] = NAN;
    assert_fails(run(&trial, ""), DSGE_ERROR_MODEL, "b has no finite starting value");
    dk_pool_free(&trial.pool);

    trial = trial_of(rosenbrock, -1.2, 1, -1.2, 1);
    assert_ok(run(&trial, "max_evaluations=20"));
    assert_false(trial.optimum.best.converged);
    assert_warned("did not converge");
    dk_pool_free(&trial.pool);
}

/* A steep bowl whose values, far from its top, are noisy in the eighth digit. */
static double noisy_bowl(const double *x, double *gradient)
{
    const double value = 1e7 * bowl(x, gradient);
    for (size_t i = 0; i < N; i++) {
        gradient[i] *= 1e7;
    }
    return value * (1 + 2e-8 * sin(1e15 * (x[0] + x[1] + x[2] + x[3])));
}

TEST(noise_far_from_the_maximum_is_not_taken_for_convergence)
{
    trial_t trial = trial_of(noisy_bowl, 0.1, 0.2, 0.3, 0.4);
    check_summit(&trial, (double[]){2, 2, 2, 2}, 1e-7);
    dk_pool_free(&trial.pool);
}

static double slope_without_end(const double *x, double *gradient)
{
    gradient[0] = 1;
    return x[0];
}

TEST(a_function_with_no_maximum_ends_unconverged)
{
    trial_t trial = trial_of(slope_without_end, 1, 1, 1, 1);
    assert_ok(run(&trial, ""));
    assert_false(trial.optimum.best.converged);
    dk_pool_free(&trial.pool);
}

static int stop_at_the_second_report(void *calls, const char *stage, double done, double total)
{
    assert_string_equal(stage, "search");
    assert_true(done <= total || total == 0);
    return ++*(int *)calls >= 2;
}

TEST(the_callback_cancels_a_search_in_its_course)
{
    int calls = 0;
    trial_t trial = trial_of(rosenbrock, -1.2, 1, -1.2, 1);
    dsge_options_t *options = options_from("");
    assert_ok(dsge_options_set_progress(options, stop_at_the_second_report, &calls, test_log));
    assert_fails(run_with(&trial, options), DSGE_CANCELLED, "");
    assert_int_equal(calls, 2);
    dsge_options_free(options);
    dk_pool_free(&trial.pool);
}

static dsge_status_t climb_to_the_wall(void *context)
{
    (void)context;
    trial_t trial = trial_of(bowl_behind_a_wall, 0, 0, 0, 0);
    const dsge_status_t status = run_with(&trial, NULL);
    dk_pool_free(&trial.pool);
    return status;
}

TEST(any_allocation_may_fail)
{
    /* The warning is then in the log already, and needs no memory. */
    assert_ok(climb_to_the_wall(NULL));
    assert_true(fail_each_allocation(climb_to_the_wall, NULL) > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_curved_valley_is_followed_in_any_units_with_or_without_a_gradient),
        cmocka_unit_test(parameters_at_a_bound_are_named_and_held),
        cmocka_unit_test(a_zero_slope_neither_traps_the_search_nor_hides_a_bound),
        cmocka_unit_test(a_maximum_on_the_edge_of_the_values_is_reached_along_it),
        cmocka_unit_test(an_edge_on_the_way_does_not_derail_the_search),
        cmocka_unit_test(unidentified_parameters_are_named_and_the_others_keep_their_errors),
        cmocka_unit_test(many_starts_give_one_answer_on_any_threads_and_one_by_one),
        cmocka_unit_test(bad_requests_are_refused_and_a_short_search_says_so),
        cmocka_unit_test(noise_far_from_the_maximum_is_not_taken_for_convergence),
        cmocka_unit_test(a_function_with_no_maximum_ends_unconverged),
        cmocka_unit_test(the_callback_cancels_a_search_in_its_course),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
