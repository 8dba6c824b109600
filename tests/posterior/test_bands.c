#include <math.h>

#include "inflation.h"
#include "sampling.h"
#include "support/allocations.h"

/* The first and the fourth are indeterminate. The others have phi - rho = 2, 0.5 and 1. */
#define POINTS "phi,rho\n0.5,0.2\n2.2,0.2\n1.3,0.8\n0.9,0.5\n1.5,0.5\n"

typedef struct job {
    dsge_model_t *model;
    dsge_filter_t *filter;
    dsge_data_t *points;
    dsge_options_t *options;
} job_t;

static job_t job_of(const char *points, const char *settings)
{
    job_t job = {.model = inflation_model(INFLATION_PRIORS),
                 .points = data_from(points),
                 .options = options_from(settings)};
    job.filter = inflation_filter(job.model, inflation_series, "");
    return job;
}

static void free_job(const job_t *job)
{
    dsge_options_free(job->options);
    dsge_data_free(job->points);
    dsge_filter_free(job->filter);
    dsge_model_free(job->model);
}

static dsge_status_t run(dsge_result_t **out, const job_t *job, dsge_log_t *log)
{
    return dsge_posterior_bands(out, job->model, job->filter, job->points, job->options, log);
}

static dsge_result_t *bands_of(const char *settings)
{
    const job_t job = job_of(POINTS, settings);
    dsge_result_t *bands = NULL;
    assert_ok(run(&bands, &job, test_log));
    free_job(&job);
    return bands;
}

TEST(responses_have_their_mean_and_quantiles_over_the_solvable_points)
{
    dsge_result_t *bands = bands_of("periods=3; quantiles=0, 0.25, 0.5, 1");
    assert_close(value_at(bands, "points_used"), 3, 0);
    assert_warned("2 of 5 points have no answer and are left out, the first being point 1");
    /* The response is 0.5 rho^t / (phi - rho). */
    assert_close(value_at(bands, "irf/e/pi/1"), (0.25 + 1 + 0.5) / 3, 1e-12);
    assert_close(value_at(bands, "irf_quantiles/0/e/pi/2"), 0.05, 1e-12);
    assert_close(value_at(bands, "irf_quantiles/0.25/e/pi/2"), 0.15, 1e-12);
    assert_close(value_at(bands, "irf_quantiles/0.5/e/pi/2"), 0.25, 1e-12);
    assert_close(value_at(bands, "irf_quantiles/1/e/pi/3"), 0.64, 1e-12);
    dsge_result_t *parallel = bands_of("periods=3; quantiles=0, 0.25, 0.5, 1; threads=3");
    assert_same_result(parallel, bands);
    dsge_result_free(parallel);
    dsge_result_free(bands);
}

TEST(smoothed_series_have_bands_and_keep_their_dates)
{
    dsge_result_t *bands = bands_of("analysis=smooth");
    /* r = (phi - rho) pi, and e is its innovation. */
    assert_close(value_at(bands, "variables/r/2001Q2"), 1.6 * 3.5 / 3, 1e-9);
    assert_close(value_at(bands, "variables_quantiles/0.05/pi/2001Q2"), 1.6, 1e-9);
    assert_close(value_at(bands, "shocks_quantiles/0.5/e/2001Q2"), 1.6 - 0.5 * 0.9, 1e-9);
    dsge_result_free(bands);
}

TEST(forecasts_have_bands)
{
    dsge_result_t *bands = bands_of("analysis=forecast; periods=2; quantiles=0");
    double path[2];
    assert_ok(dsge_result_get(bands, "mean_quantiles/0/pi", path, 2, test_log));
    assert_all_close(path, ((double[]){-0.3 * 0.8, -0.3 * 0.64}), 2, 1e-9);
    dsge_result_free(bands);
}

TEST(variance_shares_have_bands_and_need_no_data)
{
    job_t job = {
        .model = model_from("var y; varexo a b; model(linear); y = 0.5*y(-1) + a + b; end;"
                            "shocks; var a; stderr 1; var b; stderr 1; end;"),
        .points = data_from("stderr(b)\n1\n2\n3\n"),
        .options = options_from("analysis=variance_decomposition"),
    };
    dsge_result_t *bands = NULL;
    assert_ok(run(&bands, &job, test_log));
    assert_close(value_at(bands, "percent/y/a/inf"), (50.0 + 20 + 10) / 3, 1e-9);
    assert_close(value_at(bands, "percent_quantiles/0.5/y/b/inf"), 80, 1e-9);
    dsge_result_free(bands);
    assert_ok(dsge_options_set_text(job.options, "analysis", "smooth", test_log));
    assert_fails(run(&bands, &job, test_log), DSGE_ERROR_ARGUMENT, "need data");
    free_job(&job);
}

TEST(bad_requests_are_refused)
{
    static const struct {
        const char *points, *settings;
        dsge_status_t status;
        const char *part;
    } refusals[] = {
        {POINTS, "analysis=irfs", DSGE_ERROR_OPTION, "irfs"},
        {"phi\n0.5\n0.6\n", "", DSGE_INDETERMINATE, "none of the 2 points has an answer"},
        {"psi\n1.5\n", "", DSGE_ERROR_ARGUMENT, "psi"},
    };
    for (size_t i = 0; i < DK_COUNT(refusals); i++) {
        const job_t job = job_of(refusals[i].points, refusals[i].settings);
        dsge_result_t *bands = NULL;
        assert_fails(run(&bands, &job, test_log), refusals[i].status, refusals[i].part);
        assert_null(bands);
        free_job(&job);
    }
}

TEST(bands_can_be_cancelled)
{
    const job_t job = job_of(POINTS, "");
    dsge_result_t *bands = NULL;
    size_t calls = 4;
    cancelling(job.options, &calls);
    assert_fails(run(&bands, &job, test_log), DSGE_CANCELLED, "bands");
    assert_null(bands);
    free_job(&job);
}

static dsge_status_t run_quietly(void *job)
{
    dsge_result_t *bands = NULL;
    const dsge_status_t status = run(&bands, job, NULL);
    dsge_result_free(bands);
    return status;
}

TEST(any_allocation_may_fail)
{
    job_t job = job_of(POINTS, "analysis=smooth");
    assert_true(fail_each_allocation(run_quietly, &job) > 0);
    free_job(&job);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(responses_have_their_mean_and_quantiles_over_the_solvable_points),
        cmocka_unit_test(smoothed_series_have_bands_and_keep_their_dates),
        cmocka_unit_test(forecasts_have_bands),
        cmocka_unit_test(variance_shares_have_bands_and_need_no_data),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(bands_can_be_cancelled),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
