#include <math.h>
#include <pthread.h>
#include <string.h>

#include "base/statistics.h"
#include "posterior/settings.h"
#include "sampling.h"
#include "support/allocations.h"

static double walled_log_density(const double *point)
{
    const double a = point[0];
    const double b = point[1];
    const double priors = -(a * a + DK_LOG_TWO_PI) / 2 + log(256.0 / 6 * b * b * b) - 4 * b;
    const double loglik = -7 - pow((a + b - 1.4) / 0.3, 2) / 2 - pow((a + 0.1) / 0.5, 2) / 2;
    return a + b > WALL ? -INFINITY : priors + loglik;
}

TEST(mass_lost_to_bounds_and_to_a_wall_is_left_out_by_every_sampler)
{
    static const char *const runs[] = {
        "method=rwmh; draws=15000",
        "method=nuts; draws=4000",
        "method=smc; chains=8",
        "method=rwmh; draws=15000; from_prior=true",
        "method=smc; chains=8; moves=8; from_prior=true",
    };
    const quadrature_t exact =
        integrate(walled_log_density, (double[]){0.25, 0}, (double[]){WALL, 1.25});
    density_t density;
    walled_density(&density);
    for (size_t r = 0; r < DK_COUNT(runs); r++) {
        dsge_result_t *sample = sample_of(&density, options_from(runs[r]));
        assert_agrees(sample, &exact);
        if (strstr(runs[r], "nuts") != NULL) {
            assert_true(value_at(sample, "boundary_hits/1") > 0);
        }
        dsge_result_free(sample);
    }
}

TEST(warmup_learns_correlations_whatever_the_units)
{
    static const struct {
        const char *settings;
        double least_ess, acceptance;
    } runs[] = {
        {"method=rwmh; draws=20000; warmup=10000; chains=2", 500, 0.25},
        {"method=nuts; chains=2; draws=1000; target_acceptance=0.8", 1500, 0.8},
        {"method=nuts; chains=2; draws=1000; from_prior=true", 1500, 0.9},
        {"method=smc; chains=2; from_prior=true", 1000, NAN},
    };
    density_t density;
    normal_density(&density);
    for (size_t r = 0; r < DK_COUNT(runs); r++) {
        dsge_result_t *sample = sample_of(&density, options_from(runs[r].settings));
        for (size_t i = 0; i < MAX_DIMENSION; i++) {
            const double error = dsge_result_values(sample, "mcse")[i];
            assert_true(dsge_result_values(sample, "ess")[i] > runs[r].least_ess);
            assert_close(dsge_result_values(sample, "posterior_mean")[i], normal_scale(i),
                         4 * error);
            assert_close(dsge_result_values(sample, "posterior_sd")[i] / normal_scale(i), 1, 0.08);
        }
        assert_close(value_at(sample, "log_marginal_density/modified_harmonic_mean"),
                     NORMAL_LOG_EVIDENCE, 0.1);
        if (isnan(runs[r].acceptance)) {
            assert_close(value_at(sample, "log_marginal_density/smc"), NORMAL_LOG_EVIDENCE, 0.3);
            assert_true(value_at(sample, "stages/1") > 5);
        } else {
            assert_close(value_at(sample, "acceptance/1"), runs[r].acceptance, 0.06);
        }
        dsge_result_free(sample);
    }
}

TEST(smc_finds_a_mode_that_the_search_missed)
{
    density_t density;
    bimodal_density(&density);
    for (int from_prior = 0; from_prior < 2; from_prior++) {
        dsge_result_t *sample =
            sample_of(&density, options_with("method=smc; from_prior=%d", from_prior));
        assert_close(value_at(sample, "posterior_mean/a"), 1.0 / 3, 0.06);
        const double variance = 1 + 0.05 * 0.05;
        assert_close(value_at(sample, "log_marginal_density/smc"),
                     log(3 * 0.05 / sqrt(variance)) - 0.5 / variance, 0.1);
        dsge_result_free(sample);
    }
}

TEST(nuts_reports_divergences_and_trajectories_cut_short)
{
    density_t density;
    funnel_density(&density);
    dsge_result_t *sample = sample_of(&density, options_from("max_depth=5; draws=500"));
    assert_string_equal(dsge_result_text(sample, "method"), "nuts");
    assert_int_equal(dsge_result_size(sample, "divergences"), 4);
    assert_warned("trajectories diverged");
    assert_warned("cut short at 'max_depth'");
    dsge_result_free(sample);
}

TEST(the_log_posterior_goes_with_its_draw)
{
    density_t density;
    walled_density(&density);
    for (size_t s = 0; s < SAMPLERS; s++) {
        dsge_result_t *sample = sample_of(&density, options_from(short_runs[s]));
        const double point[] = {value_at(sample, "draws/3/a/17"), value_at(sample, "draws/3/b/17")};
        assert_close(value_at(sample, "logposterior/3/17"), walled_log_density(point), 1e-12);
        dsge_result_free(sample);
    }
}

TEST(thinning_keeps_draws_of_the_same_chain)
{
    density_t density;
    walled_density(&density);
    dsge_result_t *all = sample_of(&density, options_from("draws=60; warmup=0"));
    dsge_result_t *thinned = sample_of(&density, options_from("draws=20; thin=3; warmup=0"));
    assert_close(value_at(thinned, "draws/2/b/20"), value_at(all, "draws/2/b/60"), 0);
    assert_close(value_at(thinned, "draws/2/b/7"), value_at(all, "draws/2/b/21"), 0);
    dsge_result_free(all);
    dsge_result_free(thinned);
}

TEST(metropolis_thins_by_default_only_if_the_draws_are_not_counted)
{
    static const struct {
        const char *settings;
        size_t thin, warmup;
    } runs[] = {{"method=rwmh", 5, 37500}, {"method=rwmh; draws=4000", 1, 1000}, {"", 1, 400}};
    for (size_t r = 0; r < DK_COUNT(runs); r++) {
        dsge_options_t *options = options_from(runs[r].settings);
        dk_settings_t settings;
        assert_ok(dk_settings_read(&settings, 2, options, test_log));
        assert_int_equal(settings.thin, runs[r].thin);
        assert_int_equal(settings.warmup, runs[r].warmup);
        dsge_options_free(options);
    }
}

typedef struct watch {
    pthread_t caller;
    size_t calls;
    double done, total;
    bool in_order;
} watch_t;

static int watch_progress(void *user, const char *stage, double done, double total)
{
    watch_t *watch = user;
    watch->in_order = watch->in_order && pthread_equal(pthread_self(), watch->caller) &&
                      done >= watch->done && (total == 0 || done <= total);
    if (strcmp(stage, "sampling") == 0) {
        watch->calls++;
        watch->done = done;
        watch->total = total;
    }
    return 0;
}

TEST(threads_change_nothing_and_only_the_caller_reports)
{
    density_t density;
    walled_density(&density);
    for (size_t s = 0; s < SAMPLERS; s++) {
        dsge_result_t *serial = sample_of(&density, options_from(short_runs[s]));
        watch_t watch = {.caller = pthread_self(), .in_order = true};
        dsge_options_t *options = options_with("%s; threads=3", short_runs[s]);
        assert_ok(dsge_options_set_progress(options, watch_progress, &watch, test_log));
        dsge_result_t *parallel = sample_of(&density, options);
        assert_same_result(parallel, serial);
        assert_true(watch.in_order && watch.calls > 5 && watch.done == watch.total);
        dsge_result_t *other = sample_of(&density, options_with("%s; seed=1", short_runs[s]));
        assert_true(value_at(other, "draws/1/a/1") != value_at(serial, "draws/1/a/1"));
        dsge_result_free(serial);
        dsge_result_free(parallel);
        dsge_result_free(other);
    }
}

static void assert_starts_like(const dsge_result_t *part, const dsge_result_t *whole)
{
    const size_t length = dsge_result_axis_length(part, "draws", 0);
    const size_t whole_length = dsge_result_axis_length(whole, "draws", 0);
    for (size_t k = 0; k < 2 * dsge_result_axis_length(part, "draws", 2); k++) {
        assert_all_close(dsge_result_values(part, "draws") + k * length,
                         dsge_result_values(whole, "draws") + k * whole_length, length, 0);
    }
}

TEST(a_cancelled_run_hands_back_its_draws_so_far)
{
    density_t density;
    walled_density(&density);
    for (size_t s = 0; s < SAMPLERS; s++) {
        dsge_result_t *whole = sample_of(&density, options_from(short_runs[s]));
        size_t partial = 0;
        dsge_status_t status = DSGE_CANCELLED;
        for (size_t calls = 2; status == DSGE_CANCELLED; calls += 1 + calls / 5) {
            dsge_result_t *part = NULL;
            status = try_sample(&part, &density,
                                cancelling(options_from(short_runs[s]), &(size_t){calls}));
            assert_non_null(part);
            assert_starts_like(part, whole);
            assert_close(value_at(part, "complete"), status == DSGE_OK, 0);
            const size_t size = dsge_result_size(part, "draws");
            partial += size > 0 && size < dsge_result_size(whole, "draws");
            assert_true(isnan(value_at(part, "posterior_mean/a")) == (size == 0));
            assert_true(isnan(dsge_result_values(part, "log_marginal_density")[0]) ==
                        (status != DSGE_OK));
            dsge_result_free(part);
        }
        assert_ok(status);
        assert_true(partial > 0);
        dsge_result_free(whole);
    }
}

static double no_loglik(const double *point, double *gradient)
{
    (void)point;
    gradient[0] = NAN;
    return -INFINITY;
}

TEST(what_cannot_be_sampled_is_refused)
{
    density_t density;
    walled_density(&density);
    dsge_result_t *sample = NULL;
    static const char *const refusals[][2] = {
        {"method=gibbs", "gibbs"},
        {"draws=0", "'draws' must be at least 1"},
        {"method=smc; draws=10", "at least 16 for smc"},
        {"chain=3; chains=2", "'chain' is 3, but 'chains' is 2"},
    };
    for (size_t i = 0; i < DK_COUNT(refusals); i++) {
        assert_fails(try_sample(&sample, &density, options_from(refusals[i][0])), DSGE_ERROR_OPTION,
                     refusals[i][1]);
    }
    assert_fails(try_sample(&sample, &density, options_from("draws=1000000000")), DSGE_ERROR_LIMIT,
                 "'thin'");
    density.loglik = no_loglik;
    assert_fails(try_sample(&sample, &density, options_from("from_prior=true")), DSGE_INFEASIBLE,
                 "draws of the prior");
    assert_fails(try_sample(&sample, &density, NULL), DSGE_INFEASIBLE, "chain 1: none of");
    assert_fails(try_sample(&sample, &density, options_from("method=smc; warmup=5")),
                 DSGE_INFEASIBLE, "none of 1000 particles");
    assert_warned("'warmup' has no effect on the method smc");
    assert_null(sample);
}

TEST(one_draw_gives_a_result_with_warnings)
{
    density_t density;
    normal_density(&density);
    static const char *const runs[] = {"draws=1; chains=1; warmup=3",
                                       "method=smc; draws=16; chain=2"};
    for (size_t r = 0; r < DK_COUNT(runs); r++) {
        dsge_result_t *sample = sample_of(&density, options_from(runs[r]));
        assert_true(isfinite(value_at(sample, "posterior_mean/l")));
        assert_true(isnan(value_at(sample, "log_marginal_density/modified_harmonic_mean")));
        assert_warned("too few distinct draws");
        assert_warned("convergence cannot be judged");
        dsge_result_free(sample);
    }
}

static dsge_status_t sample_walled(void *options)
{
    density_t density;
    walled_density(&density);
    dsge_result_t *sample = NULL;
    const dsge_status_t status = dk_sample_target(&sample, &density.target, options, NULL);
    dsge_result_free(sample);
    return status;
}

TEST(any_allocation_may_fail)
{
    static const char *const runs[] = {"method=rwmh; warmup=9", "warmup=9; max_depth=2",
                                       "method=smc; moves=1"};
    for (size_t r = 0; r < DK_COUNT(runs); r++) {
        dsge_options_t *options = options_with("%s; draws=16; chains=2", runs[r]);
        assert_true(fail_each_allocation(sample_walled, options) > 0);
        dsge_options_free(options);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mass_lost_to_bounds_and_to_a_wall_is_left_out_by_every_sampler),
        cmocka_unit_test(warmup_learns_correlations_whatever_the_units),
        cmocka_unit_test(smc_finds_a_mode_that_the_search_missed),
        cmocka_unit_test(nuts_reports_divergences_and_trajectories_cut_short),
        cmocka_unit_test(the_log_posterior_goes_with_its_draw),
        cmocka_unit_test(thinning_keeps_draws_of_the_same_chain),
        cmocka_unit_test(metropolis_thins_by_default_only_if_the_draws_are_not_counted),
        cmocka_unit_test(threads_change_nothing_and_only_the_caller_reports),
        cmocka_unit_test(a_cancelled_run_hands_back_its_draws_so_far),
        cmocka_unit_test(what_cannot_be_sampled_is_refused),
        cmocka_unit_test(one_draw_gives_a_result_with_warnings),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
