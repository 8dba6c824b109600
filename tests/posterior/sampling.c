#include "sampling.h"

#include <math.h>
#include <string.h>

#include "base/result.h"

const char *const short_runs[SAMPLERS] = {
    "method=rwmh; draws=150; warmup=300; thin=2",
    "method=nuts; draws=60; warmup=120",
    "method=smc; draws=100; from_prior=true",
};

dsge_options_t *options_with(const char *format, ...)
{
    char settings[1024];
    va_list arguments;
    va_start(arguments, format);
    dk_vformat(settings, sizeof settings, format, arguments);
    va_end(arguments);
    return options_from(settings);
}

dsge_status_t try_sample(dsge_result_t **out, const density_t *density, dsge_options_t *options)
{
    *out = NULL;
    const dsge_status_t status = dk_sample_target(out, &density->target, options, test_log);
    dsge_options_free(options);
    return status;
}

dsge_result_t *sample_of(const density_t *density, dsge_options_t *options)
{
    dsge_result_t *sample = NULL;
    assert_ok(try_sample(&sample, density, options));
    return sample;
}

static int count_down(void *user, const char *stage, double done, double total)
{
    (void)stage;
    (void)done;
    (void)total;
    size_t *calls_left = user;
    return --*calls_left == 0;
}

dsge_options_t *cancelling(dsge_options_t *options, size_t *calls_left)
{
    assert_ok(dsge_options_set_progress(options, count_down, calls_left, test_log));
    return options;
}

static void assert_same_array(const dsge_result_t *got, const dsge_result_t *wanted,
                              const char *name)
{
    dk_axis_t axes[2][DK_MAX_RANK];
    const size_t rank = dk_result_axes(wanted, name, axes[1]);
    assert_int_equal(dk_result_axes(got, name, axes[0]), rank);
    for (size_t a = 0; a < rank; a++) {
        assert_string_equal(axes[0][a].name, axes[1][a].name);
        assert_int_equal(axes[0][a].length, axes[1][a].length);
        for (size_t i = 0; i < axes[1][a].length && axes[1][a].labels != NULL; i++) {
            assert_string_equal(axes[0][a].labels[i], axes[1][a].labels[i]);
        }
    }
    assert_all_close(dsge_result_values(got, name), dsge_result_values(wanted, name),
                     dsge_result_size(wanted, name), 0);
}

void assert_same_result(const dsge_result_t *got, const dsge_result_t *wanted)
{
    assert_int_equal(dsge_result_count(got), dsge_result_count(wanted));
    for (size_t e = 0; e < dsge_result_count(wanted); e++) {
        const char *name = dsge_result_name(wanted, e);
        const dsge_entry_kind_t kind = dsge_result_kind(wanted, name);
        assert_string_equal(dsge_result_name(got, e), name);
        assert_int_equal(dsge_result_kind(got, name), kind);
        if (kind == DSGE_ENTRY_GROUP) {
            assert_same_result(dsge_result_group(got, name), dsge_result_group(wanted, name));
        } else if (kind == DSGE_ENTRY_TEXT) {
            assert_string_equal(dsge_result_text(got, name), dsge_result_text(wanted, name));
        } else {
            assert_same_array(got, wanted, name);
        }
    }
}

quadrature_t integrate(double (*log_density)(const double *point), const double lower[2],
                       const double upper[2])
{
    static const int cells[2] = {400, 401};
    const double width[2] = {(upper[0] - lower[0]) / cells[0], (upper[1] - lower[1]) / cells[1]};
    double mass = 0;
    quadrature_t q = {0};
    for (int row = 0; row < cells[0]; row++) {
        for (int column = 0; column < cells[1]; column++) {
            const double point[2] = {lower[0] + (row + 0.5) * width[0],
                                     lower[1] + (column + 0.5) * width[1]};
            const double density = exp(log_density(point));
            mass += density;
            for (size_t i = 0; i < 2; i++) {
                q.mean[i] += density * point[i];
                q.sd[i] += density * point[i] * point[i];
            }
        }
    }
    for (size_t i = 0; i < 2; i++) {
        q.mean[i] /= mass;
        q.sd[i] = sqrt(q.sd[i] / mass - q.mean[i] * q.mean[i]);
    }
    q.log_evidence = log(mass * width[0] * width[1]);
    return q;
}

void assert_agrees(const dsge_result_t *sample, const quadrature_t *exact)
{
    for (size_t i = 0; i < 2; i++) {
        const double error = dsge_result_values(sample, "mcse")[i];
        assert_true(error < 0.04 * exact->sd[i]);
        assert_close(dsge_result_values(sample, "posterior_mean")[i], exact->mean[i], 4 * error);
        assert_close(dsge_result_values(sample, "posterior_sd")[i], exact->sd[i], 4 * error);
        assert_true(dsge_result_values(sample, "rhat")[i] < 1.01);
    }
    const size_t estimates = strcmp(dsge_result_text(sample, "method"), "smc") == 0 ? 2 : 1;
    for (size_t i = 0; i < estimates; i++) {
        const double error = dsge_result_values(sample, "log_marginal_density_se")[i];
        assert_true(error < 0.03);
        assert_close(dsge_result_values(sample, "log_marginal_density")[i], exact->log_evidence,
                     4 * error);
    }
}
