#include <math.h>
#include <string.h>

#include "base/statistics.h"
#include "estimate/prior.h"
#include "estimate/transform.h"
#include "support/check.h"

/* The log density and the distribution function at x, and the 97.5% quantile, from SciPy 1.10. */
static const struct {
    dk_prior_spec_t spec;
    double x, log_density, cdf, quantile;
} cases[] = {
    {{DK_PRIOR_BETA, 0.7, 0.1, NAN, NAN}, 0.6, 0.778041822965, 0.162922482487, 0.874239364127},
    {{DK_PRIOR_BETA, 0.2, 0.25, -1, 1}, -0.3, -1.38641126648, 0.0268684223336, 0.654987779049},
    {{DK_PRIOR_BETA, 0.99, 5e-4, NAN, NAN}, 0.9905, 6.21539937161, 0.841444059926, 0.990956330125},
    {{DK_PRIOR_GAMMA, 0.625, 0.1, NAN, NAN}, 0.8, -0.159875010681, 0.951670905066, 0.835684755194},
    {{DK_PRIOR_GAMMA, 2, 1.5, 1, NAN}, 1.2, -0.244757758936, 0.374791647656, 6.30103128596},
    {{DK_PRIOR_NORMAL, 1.5, 0.25, NAN, NAN}, 2, -1.53264417208, 0.977249868052, 1.98999099614},
    {{DK_PRIOR_UNIFORM, NAN, NAN, -1, 3}, 0, -1.38629436112, 0.25, 2.9},
    {{DK_PRIOR_UNIFORM, 1, 0.5, NAN, NAN}, 1.5, -0.549306144334, 0.788675134595, 1.8227241336},
    {{DK_PRIOR_INV_GAMMA1, 0.1, 2, NAN, NAN}, 0.45, -2.67762321696, 0.984426573876, 0.354382922115},
    {{DK_PRIOR_INV_GAMMA1, 0.1, INFINITY, NAN, NAN},
     0.05,
     2.65720438465,
     0.279923327201,
     0.354578185112},
    {{DK_PRIOR_INV_GAMMA1, 1.5, 0.02, 1, NAN}, 1.52, 2.42680813062, 0.842049195461, 1.54107504086},
    {{DK_PRIOR_INV_GAMMA2, 0.5, 0.2, NAN, NAN}, 0.3, 0.645026065606, 0.0997550305338, 1.0021266909},
    {{DK_PRIOR_INV_GAMMA2, 1.5, INFINITY, 1, NAN},
     2,
     -1.88629436112,
     0.909795989569,
     3.06433049554},
    {{DK_PRIOR_WEIBULL, 1, 0.4, NAN, NAN}, 0.7, -0.208227463567, 0.243171190777, 1.82509701554},
    {{DK_PRIOR_WEIBULL, 3, 1.5, 2, NAN}, 2.5, -0.725960996414, 0.52379334696, 7.20193424813},
};

static dk_estimated_t entry_of(dk_prior_spec_t spec, double lower, double upper)
{
    return (dk_estimated_t){
        .name = "p", .place = "test.mod:3:1", .lower = lower, .upper = upper, .prior = spec};
}

static dk_prior_t bounded(dk_prior_spec_t spec, double lower, double upper)
{
    const dk_estimated_t entry = entry_of(spec, lower, upper);
    dk_prior_t prior;
    assert_ok(dk_prior_init(&prior, &entry, test_log));
    return prior;
}

static dk_prior_t whole(dk_prior_spec_t spec)
{
    return bounded(spec, -INFINITY, INFINITY);
}

/* The integral of x^power times the density, by the trapezoid rule in the unbounded coordinate. */
static double integral(const dk_prior_t *prior, int power)
{
    const double step = 0.002;
    double sum = 0;
    for (int k = -20000; k <= 20000; k++) {
        const dk_bounded_t x = dk_to_bounded(k * step, prior->lower, prior->upper);
        sum += pow(x.value, power) * exp(dk_prior_log_density(prior, x.value, NULL)) * x.slope;
    }
    return sum * step;
}

TEST(every_family_agrees_with_scipy)
{
    for (size_t k = 0; k < DK_COUNT(cases); k++) {
        const dk_prior_t prior = whole(cases[k].spec);
        const double x = cases[k].x;
        double slope = 0;
        assert_close(dk_prior_log_density(&prior, x, &slope), cases[k].log_density, 1e-9);
        assert_close(dk_prior_cdf(&prior, x), cases[k].cdf, 1e-9);
        assert_close(dk_prior_quantile(&prior, 0.975), cases[k].quantile, 1e-9);
        const double h = 1e-4 * dk_prior_spread(&prior);
        const double rise =
            dk_prior_log_density(&prior, x + h, NULL) - dk_prior_log_density(&prior, x - h, NULL);
        assert_close(slope * 2 * h, rise, 1e-9);
    }
}

TEST(shifted_priors_have_the_mean_and_deviation_that_were_asked_for)
{
    for (int shape = DK_PRIOR_BETA; shape <= DK_PRIOR_WEIBULL; shape++) {
        const bool shifts = shape != DK_PRIOR_NORMAL && shape != DK_PRIOR_UNIFORM;
        const dk_prior_t prior = whole((dk_prior_spec_t){
            (dk_prior_shape_t)shape, 2, 0.3, shifts ? 1 : NAN, shape == DK_PRIOR_BETA ? 4 : NAN});
        assert_close(integral(&prior, 0), 1, 1e-9);
        assert_close(integral(&prior, 1), 2, 1e-9);
        assert_close(integral(&prior, 2), 4.09, 1e-9);
    }
}

TEST(the_generalised_beta_has_its_known_shapes)
{
    const dk_prior_t prior = whole(cases[1].spec);
    assert_close(prior.distribution.a, 8.616, 1e-12);
    assert_close(prior.distribution.b, 5.744, 1e-12);
}

/* Kolmogorov's statistic exceeds 1.95 / sqrt(n) once in a thousand times. */
static void check_draws(const dk_prior_t *prior, uint64_t stream)
{
    enum {
        DRAWS = 2000
    };
    double draws[DRAWS];
    dk_random_t random = dk_random_stream(1, stream);
    dk_priors_draw(prior, 1, &random, draws);
    for (size_t k = 1; k < DRAWS; k++) {
        draws[k] = dk_prior_draw(prior, &random);
        assert_true(isfinite(dk_prior_log_density(prior, draws[k], NULL)));
    }
    dk_sort(draws, DRAWS);
    for (size_t k = 0; k < DRAWS; k++) {
        assert_close(dk_prior_cdf(prior, draws[k]), ((double)k + 0.5) / DRAWS, 1.95 / sqrt(DRAWS));
    }
}

TEST(draws_follow_the_distribution_function_with_and_without_bounds)
{
    for (size_t k = 0; k < DK_COUNT(cases); k++) {
        const dk_prior_t prior = whole(cases[k].spec);
        const dk_prior_t cut =
            bounded(cases[k].spec, dk_prior_quantile(&prior, 0.6), cases[k].quantile);
        check_draws(&prior, 2 * k);
        check_draws(&cut, 2 * k + 1);
        assert_close(cut.mass, 0.375, 1e-8);
        assert_close(integral(&cut, 0), 0.375, 1e-8);
        assert_close(dk_priors_log_mass(&cut, 1), log(0.375), 1e-8);
        assert_true(dk_prior_log_density(&cut, nextafter(cut.lower, -9), NULL) == -INFINITY);
    }
}

TEST(quantiles_keep_their_precision_in_the_tails)
{
    for (size_t k = 0; k < DK_COUNT(cases); k++) {
        const dk_prior_t prior = whole(cases[k].spec);
        const dk_prior_t tail =
            bounded(cases[k].spec, dk_prior_quantile(&prior, 1 - 1e-6), INFINITY);
        assert_close(tail.mass / 1e-6, 1, 1e-6);
        assert_close(dk_prior_cdf(&tail, dk_prior_quantile(&tail, 0.3)), 0.3, 1e-7);
        assert_close(dk_prior_cdf(&prior, dk_prior_quantile(&prior, 1e-4)) / 1e-4, 1, 1e-6);
    }
    /* Twenty standard deviations out, the truncated normal is all but exponential. */
    const dk_prior_t far = bounded((dk_prior_spec_t){DK_PRIOR_NORMAL, 0, 1, NAN, NAN}, 20, 30);
    assert_close(dk_prior_quantile(&far, 0.5), 20 + log(2) / 20, 2e-4);
    const dk_prior_t gamma = whole(cases[3].spec);
    assert_close(dk_prior_cdf(&gamma, dk_prior_quantile(&gamma, 1e-200)) / 1e-200, 1, 1e-9);
    const dk_prior_t inverse = whole(cases[8].spec);
    assert_close(dk_prior_cdf(&inverse, dk_prior_quantile(&inverse, 1e-200)) / 1e-200, 1, 1e-9);
}

TEST(draws_beside_a_pole_have_a_density)
{
    const dk_prior_t prior = whole((dk_prior_spec_t){DK_PRIOR_BETA, 0.9, 0.2, NAN, NAN});
    dk_random_t random = dk_random_stream(2, 0);
    double sum = 0;
    for (int k = 0; k < 4000; k++) {
        const double x = dk_prior_draw(&prior, &random);
        assert_true(isfinite(dk_prior_log_density(&prior, x, NULL)));
        sum += x;
    }
    assert_close(sum / 4000, 0.9, 0.01);
}

TEST(standard_deviations_and_correlations_keep_to_their_range)
{
    dk_estimated_t entry =
        entry_of((dk_prior_spec_t){DK_PRIOR_NORMAL, 0, 1, NAN, NAN}, -INFINITY, INFINITY);
    dk_prior_t prior;
    entry.parameter.kind = DK_SHOCK_STDERR;
    assert_ok(dk_prior_init(&prior, &entry, test_log));
    assert_close(prior.mass, 0.5, 1e-15);
    entry.parameter.kind = DK_NOISE_CORR;
    assert_ok(dk_prior_init(&prior, &entry, test_log));
    assert_close(prior.mass, erf(sqrt(0.5)), 1e-15);
}

TEST(a_prior_that_does_not_exist_is_refused_with_its_place)
{
    const struct {
        dk_prior_spec_t spec;
        const char *message;
    } faults[] = {
        {{DK_PRIOR_BETA, 0.5, 0.5, NAN, NAN}, "test.mod:3:1: the prior of p has a standard dev"},
        {{DK_PRIOR_BETA, 1.5, 0.1, NAN, NAN}, "below its upper end"},
        {{DK_PRIOR_GAMMA, -1, 0.1, NAN, NAN}, "above its lower end"},
        {{DK_PRIOR_GAMMA, 1, INFINITY, NAN, NAN}, "finite standard deviation"},
        {{DK_PRIOR_GAMMA, 1, 1e-9, NAN, NAN}, "fix the parameter"},
        {{DK_PRIOR_GAMMA, 1e-308, 1e308, NAN, NAN}, "range of doubles"},
        {{DK_PRIOR_NORMAL, 1, 0, NAN, NAN}, "positive standard deviation"},
        {{DK_PRIOR_NORMAL, NAN, 1, NAN, NAN}, "finite mean"},
        {{DK_PRIOR_UNIFORM, 0.5, 0.1, 0, 1}, "not both"},
        {{DK_PRIOR_UNIFORM, NAN, NAN, 0, INFINITY}, "finite width"},
        {{DK_PRIOR_UNIFORM, NAN, NAN, 11, 12}, "no mass between the bounds -10 and 10"},
        {{DK_PRIOR_NONE, NAN, NAN, NAN, NAN}, "p has no prior"},
    };
    for (size_t k = 0; k < DK_COUNT(faults); k++) {
        const dk_estimated_t entry = entry_of(faults[k].spec, -10, 10);
        dk_prior_t prior;
        assert_fails(dk_prior_init(&prior, &entry, test_log), DSGE_ERROR_MODEL, faults[k].message);
    }
}

TEST(the_transform_inverts_and_has_the_stated_derivatives)
{
    const double bounds[][2] = {{-1, 3}, {2, INFINITY}, {-INFINITY, 2}, {-INFINITY, INFINITY}};
    const double h = 1e-5;
    for (size_t b = 0; b < DK_COUNT(bounds); b++) {
        for (int u = -3; u <= 3; u += 2) {
            const dk_bounded_t x = dk_to_bounded(u, bounds[b][0], bounds[b][1]);
            const dk_bounded_t up = dk_to_bounded(u + h, bounds[b][0], bounds[b][1]);
            const dk_bounded_t down = dk_to_bounded(u - h, bounds[b][0], bounds[b][1]);
            assert_close(dk_to_unbounded(x.value, bounds[b][0], bounds[b][1]), u, 1e-13);
            assert_close(x.slope, (up.value - down.value) / (2 * h), 1e-8);
            assert_close(x.log_jacobian, log(x.slope), 1e-13);
            assert_close(x.log_jacobian_slope, (up.log_jacobian - down.log_jacobian) / (2 * h),
                         1e-9);
        }
    }
    assert_close(dk_to_bounded(-800, 0, 1).log_jacobian, -800, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_family_agrees_with_scipy),
        cmocka_unit_test(shifted_priors_have_the_mean_and_deviation_that_were_asked_for),
        cmocka_unit_test(the_generalised_beta_has_its_known_shapes),
        cmocka_unit_test(draws_follow_the_distribution_function_with_and_without_bounds),
        cmocka_unit_test(quantiles_keep_their_precision_in_the_tails),
        cmocka_unit_test(draws_beside_a_pole_have_a_density),
        cmocka_unit_test(standard_deviations_and_correlations_keep_to_their_range),
        cmocka_unit_test(a_prior_that_does_not_exist_is_refused_with_its_place),
        cmocka_unit_test(the_transform_inverts_and_has_the_stated_derivatives),
    };
    return RUN_TESTS(tests);
}
