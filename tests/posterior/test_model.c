/* dsge_sample on a real model. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/statistics.h"
#include "inflation.h"
#include "sampling.h"
#include "scratch.h"
#include "support/allocations.h"

static double log_normal(double x, double mean, double sd)
{
    return -log(sd) - (pow((x - mean) / sd, 2) + DK_LOG_TWO_PI) / 2;
}

static double log_posterior(const double *point)
{
    const double phi = point[0];
    const double rho = point[1];
    const double sd = INFLATION_SHOCK_SD / (phi - rho);
    double sum = log_normal(phi, 1.2, 0.4) + log(6 * rho * (1 - rho)) +
                 log_normal(inflation_series[0], 0, sd / sqrt(1 - rho * rho));
    for (size_t t = 1; t < INFLATION_PERIODS; t++) {
        sum += log_normal(inflation_series[t], rho * inflation_series[t - 1], sd);
    }
    return sum;
}

static quadrature_t exact_posterior(void)
{
    return integrate(log_posterior, (double[]){1, 0.01}, (double[]){1.6, 0.99});
}

static dsge_objective_t *usual_objective(void)
{
    return inflation_objective(inflation_model(INFLATION_PRIORS), inflation_series, "");
}

/* Takes over both handles. */
static dsge_status_t run(dsge_result_t **out, dsge_objective_t *objective, dsge_options_t *options)
{
    const dsge_status_t status = dsge_sample(out, objective, options, test_log);
    dsge_options_free(options);
    dsge_objective_free(objective);
    return status;
}

TEST(every_sampler_agrees_with_quadrature)
{
    static const char *const runs[] = {"method=rwmh; draws=8000", "method=nuts; draws=2500",
                                       "method=smc; chains=8; draws=600",
                                       "method=smc; chains=8; from_prior=true"};
    const quadrature_t exact = exact_posterior();
    for (size_t r = 0; r < DK_COUNT(runs); r++) {
        dsge_result_t *sample = NULL;
        assert_ok(run(&sample, usual_objective(), options_from(runs[r])));
        assert_agrees(sample, &exact);
        assert_true(value_at(sample, "hpd_lower/phi") > 1);
        dsge_result_free(sample);
    }
}

TEST(the_laplace_density_is_on_the_same_scale)
{
    /* The bounds cut off a third of the prior, which the data rule out anyway. */
    dsge_objective_t *objective = inflation_objective(
        inflation_model("stderr e, 1, 0.45, 100, inv_gamma_pdf, 0.8, 2;"), inflation_series, "");
    dsge_result_t *sample = NULL;
    assert_ok(run(&sample, objective, options_from("method=smc")));
    const double smc = value_at(sample, "log_marginal_density/smc");
    assert_close(value_at(sample, "log_marginal_density/modified_harmonic_mean"), smc, 0.04);
    assert_close(value_at(sample, "log_marginal_density/laplace"), smc, 0.1);
    dsge_result_free(sample);
}

TEST(threads_change_nothing)
{
    for (size_t s = 0; s < SAMPLERS; s++) {
        dsge_result_t *serial = NULL;
        dsge_result_t *parallel = NULL;
        assert_ok(run(&serial, usual_objective(), options_from(short_runs[s])));
        assert_ok(run(&parallel, usual_objective(), options_with("%s; threads=8", short_runs[s])));
        assert_same_result(parallel, serial);
        dsge_result_free(serial);
        dsge_result_free(parallel);
    }
}

TEST(a_run_can_start_from_the_models_values_with_no_search)
{
    dsge_model_t *model = inflation_model("phi, 0.7, 0.5, 1.6, normal_pdf, 1.2, 0.4;");
    assert_ok(dsge_model_set_parameter(model, "phi", 1.1, test_log));
    dsge_result_t *sample = NULL;
    assert_ok(run(&sample, inflation_objective(model, inflation_series, ""),
                  options_from("method=rwmh; draws=500; from_current=true; no_search=true")));
    assert_true(value_at(sample, "hpd_lower/phi") > 1);
    assert_int_equal(dsge_result_size(sample, "log_marginal_density"), 1);
    dsge_result_free(sample);
}

TEST(sampling_needs_priors)
{
    dsge_result_t *sample = NULL;
    assert_fails(run(&sample, NULL, NULL), DSGE_ERROR_ARGUMENT, "objective is null");
    dsge_objective_t *objective =
        inflation_objective(inflation_model("rho, 0.5, 0, 1;"), inflation_series, "");
    assert_fails(run(&sample, objective, NULL), DSGE_ERROR_MODEL, "prior");
}

/* The files in fixtures/ were written by release 1.0.0 with these settings, when it was cancelled
 * part of the way. They must never be made again: every later release has to read them. */
static const char *const version_1_runs[][2] = {
    {FIXTURE("rwmh.v1.checkpoint"), "method=rwmh; draws=200; warmup=100; chains=2"},
    {FIXTURE("nuts.v1.checkpoint"), "method=nuts; draws=100; warmup=100; chains=2"},
    {FIXTURE("smc.v1.checkpoint"), "method=smc; draws=64; chains=2"},
};

static dsge_status_t resume(dsge_result_t **out, size_t index, dsge_objective_t *objective,
                            const char *more, size_t calls)
{
    const scratch_t scratch = scratch_create();
    dk_bytes_t saved = bytes_of(version_1_runs[index][0]);
    write_bytes(scratch.path, saved.bytes, saved.length);
    free(saved.bytes);
    dsge_options_t *options =
        options_with("%s; checkpoint=%s; %s", version_1_runs[index][1], scratch.path, more);
    const dsge_status_t status = run(out, objective, cancelling(options, &calls));
    scratch_remove(&scratch);
    return status;
}

TEST(version_1_checkpoints_open_and_go_on)
{
    const quadrature_t exact = exact_posterior();
    static const double first_draws[] = {1.0453979656377754, NAN, 1.0195114675029318};
    for (size_t i = 0; i < DK_COUNT(version_1_runs); i++) {
        dsge_result_t *saved = NULL;
        dsge_result_t *resumed = NULL;
        assert_fails(resume(&saved, i, usual_objective(), "seed=0", 1), DSGE_CANCELLED,
                     "cancelled");
        assert_true(value_at(saved, "evaluations/1") > 0);
        assert_close(dsge_result_size(saved, "draws") > 0 ? value_at(saved, "draws/1/phi/1") : NAN,
                     first_draws[i], 0);
        assert_ok(resume(&resumed, i, usual_objective(), "seed=0", SIZE_MAX));
        assert_close(value_at(resumed, "posterior_mean/rho"), exact.mean[1],
                     4 * value_at(resumed, "mcse/rho"));
        dsge_result_free(saved);
        dsge_result_free(resumed);
    }
}

static void assert_refused(dsge_objective_t *objective, const char *settings, const char *part)
{
    dsge_result_t *sample = NULL;
    assert_fails(resume(&sample, 0, objective, settings, SIZE_MAX), DSGE_ERROR_DATA, part);
}

TEST(a_checkpoint_of_another_model_or_data_set_is_refused)
{
    double revised[INFLATION_PERIODS];
    memcpy(revised, inflation_series, sizeof revised);
    revised[7] += 1e-6;
    assert_refused(inflation_objective(inflation_model(INFLATION_PRIORS), revised, ""), "seed=0",
                   "another data set");
    static const char *const filters[] = {"nobs=15", "presample=1", "lik_init=2", "prefilter=true"};
    for (size_t i = 0; i < DK_COUNT(filters); i++) {
        assert_refused(
            inflation_objective(inflation_model(INFLATION_PRIORS), inflation_series, filters[i]),
            "seed=0", "another data set");
    }
    dsge_model_t *model = inflation_model(INFLATION_PRIORS);
    assert_ok(dsge_model_estimate_parameter(model, "phi", NAN, NAN, 1.7, test_log));
    assert_refused(inflation_objective(model, inflation_series, ""), "seed=0", "their bounds");
    model = inflation_model(INFLATION_PRIORS);
    assert_ok(dsge_model_set_parameter(model, "stderr(e)", 0.5001, test_log));
    assert_refused(inflation_objective(model, inflation_series, ""), "seed=0",
                   "another model or data set: at one point");
    assert_refused(usual_objective(), "starts=3", "the mode search");
}

typedef struct job {
    dsge_objective_t *objective;
    dsge_options_t *options;
} job_t;

static dsge_status_t sample_once(void *context)
{
    const job_t *job = context;
    dsge_result_t *sample = NULL;
    const dsge_status_t status = dsge_sample(&sample, job->objective, job->options, NULL);
    dsge_result_free(sample);
    return status;
}

TEST(any_allocation_in_a_whole_estimation_may_fail)
{
    job_t job = {usual_objective(), options_from("draws=4; warmup=4; chains=1; max_depth=2")};
    assert_true(fail_each_allocation(sample_once, &job) > 0);
    dsge_objective_free(job.objective);
    dsge_options_free(job.options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sampler_agrees_with_quadrature),
        cmocka_unit_test(the_laplace_density_is_on_the_same_scale),
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(a_run_can_start_from_the_models_values_with_no_search),
        cmocka_unit_test(sampling_needs_priors),
        cmocka_unit_test(version_1_checkpoints_open_and_go_on),
        cmocka_unit_test(a_checkpoint_of_another_model_or_data_set_is_refused),
        cmocka_unit_test(any_allocation_in_a_whole_estimation_may_fail),
    };
    return RUN_TESTS(tests);
}
