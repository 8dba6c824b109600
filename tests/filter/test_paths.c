/* Every way through the sample against the plain filter. */
#include "filter/likelihood.h"
#include "filter/plain.h"
#include "filter/systems.h"
#include <math.h>

#define AGREEMENT 1e-9

static const char *const starts[] = {"", "lik_init=2; presample=3", "presample=5"};

/* Under each choice of shortcuts. Returns those that were taken. */
static unsigned assert_agreement(system_t system)
{
    const double expected = plain_loglik(system.filter, system.solution);
    unsigned taken = 0;
    for (unsigned allowed = 0; allowed <= DK_ALL_SHORTCUTS; allowed++) {
        double loglik = 0;
        dk_likelihood_allow(system.filter, allowed);
        assert_ok(dsge_filter_loglik(system.filter, system.solution, &loglik, test_log));
        assert_close(loglik, expected, AGREEMENT * fabs(expected));
        assert_int_equal(dk_likelihood_shortcuts(system.filter) & ~allowed, 0);
        taken |= dk_likelihood_shortcuts(system.filter);
    }
    return taken & ~(unsigned)DK_RICCATI;
}

static unsigned assert_design(design_t design)
{
    const system_t system = random_system(design);
    const unsigned taken = assert_agreement(system);
    free_system(system);
    return taken & ~(unsigned)DK_RICCATI;
}

TEST(the_filter_gives_the_stacked_density)
{
    for (uint64_t seed = 0; seed < 16; seed++) {
        const system_t system = random_system((design_t){
            .seed = seed,
            .states = 4,
            .series = 3,
            .shocks = 1 + seed % 3,
            .noisy = 2,
            .periods = seed < 4 ? 6 : 33,
            .gaps = (gaps_t)(seed % GAP_PATTERNS),
            .scaled = seed >= 12,
            .given_start = seed % 5 == 4,
            .settings = starts[seed / 4 % DK_COUNT(starts)],
        });
        const double expected = stacked_loglik(system.filter, system.solution);
        assert_close(plain_loglik(system.filter, system.solution), expected, 1e-11);
        assert_agreement(system);
        free_system(system);
    }
}

TEST(awkward_sizes_agree)
{
    static const size_t states[] = {0, 1, 2, 3, 5, 6, 9, 11, 13, 17, 30};
    size_t inverted = 0;
    size_t differenced = 0;
    size_t frozen = 0;
    for (uint64_t seed = 0; seed < 110; seed++) {
        const size_t series = 1 + seed % 9;
        const size_t noisy = seed % 7 == 0 ? series / 2 : 0;
        const unsigned taken = assert_design((design_t){
            .seed = seed,
            .states = states[seed % DK_COUNT(states)],
            .exogenous = seed % 3 * states[seed % DK_COUNT(states)] / 3,
            .series = series,
            .shocks = series - noisy + (seed % 5 < 2 ? seed % 5 + 1 : 0),
            .noisy = noisy,
            .periods = 40 + seed % 23,
            .root = seed % 2 == 0 ? 0.95 : -0.5,
            .gaps = (gaps_t)(seed / 2 % GAP_PATTERNS),
            .scaled = seed % 13 < 3,
            .given_start = seed % 17 < 3,
            .settings = starts[seed / 8 % DK_COUNT(starts)],
        });
        inverted += (taken & DK_INVERSION) != 0;
        differenced += (taken & DK_CHANDRASEKHAR) != 0;
        frozen += (taken & DK_FREEZING) != 0;
    }
    assert_true(inverted >= 20 && differenced >= 10 && frozen >= 10);
}

TEST(large_systems_agree)
{
    design_t design = {.states = 70,
                       .exogenous = 30,
                       .series = 6,
                       .shocks = 6,
                       .periods = 24,
                       .gaps = RAGGED_EDGE};
    assert_int_equal(assert_design(design), DK_INVERSION | DK_CHANDRASEKHAR);
    design = (design_t){.states = 5, .series = 67, .shocks = 2, .noisy = 65, .periods = 24};
    assert_true((assert_design(design) & DK_INVERSION) != 0);
}

TEST(long_samples_agree)
{
    for (size_t periods = 254; periods < 900; periods += periods < 276 ? 7 : 300) {
        design_t design = {.seed = periods,
                           .states = 4,
                           .series = 2,
                           .shocks = 2,
                           .periods = periods,
                           .root = 0.6,
                           .feedback = 0.1};
        assert_int_equal(assert_design(design), DK_INVERSION | DK_CHANDRASEKHAR | DK_FREEZING);
        design.shocks = 3;
        design.gaps = RAGGED_EDGE;
        assert_int_equal(assert_design(design), DK_CHANDRASEKHAR | DK_FREEZING);
    }
}

TEST(systems_near_a_unit_root_agree)
{
    static const double roots[] = {0.999, -0.9999, 0.99999, 0.999998};
    for (uint64_t seed = 0; seed < 32; seed++) {
        assert_design((design_t){
            .seed = seed,
            .states = 3 + seed % 5,
            .series = 2,
            .shocks = 2 + seed / 4 % 2,
            .periods = 120,
            .root = roots[seed % DK_COUNT(roots)],
            .feedback = seed < 16 ? 0.3 : 1,
        });
    }
}

TEST(systems_near_singularity_agree)
{
    for (uint64_t seed = 0; seed < 24; seed++) {
        assert_design((design_t){
            .seed = seed,
            .states = 4 + seed % 5,
            .series = 3,
            .shocks = 3 + seed / 3 % 2,
            .periods = 80,
            .closeness = pow(10, -1 - (double)(seed % 3)),
        });
    }
}

/* Shocks that move the states a lot cannot be recovered from the past, and inversion diverges. */
TEST(inversion_gives_way_where_the_shocks_are_not_fundamental)
{
    size_t declined = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        const design_t design = {.seed = seed,
                                 .states = 5,
                                 .series = 2,
                                 .shocks = 2,
                                 .periods = 100,
                                 .feedback = 0.4 + 0.05 * (double)seed};
        declined += (assert_design(design) & DK_INVERSION) == 0;
    }
    assert_in_range(declined, 5, 35);
}

/* Two states that nearly coincide enter a third with huge weights of opposite sign. */
TEST(covariances_that_cancel_go_to_the_square_root_recursion)
{
    dsge_model_t *model = model_from(
        "var a b c y; varexo e u v; parameters rho; rho = 0.5; model(linear);"
        "a = rho*a(-1) + e; b = rho*b(-1) + e + 1e-5*u; c = 1e5*(b(-1) - a(-1)) + 0.2*c(-1);"
        "y = c(-1) + v; end; shocks; var e = 1; var u = 1; var v = 1; end; varobs y;");
    const system_t system = system_of(model, draw_sample(model, 40, A_FEW_GAPS, 1),
                                      "start_mean=0,0,0; start_covariance=0,0,0,0,0,0,0,0,1");
    /* The same with b - a as a state. */
    model =
        model_from("var d c y; varexo u v; model(linear); d = 0.5*d(-1) + u; c = d(-1) + 0.2*c(-1);"
                   "y = c(-1) + v; end; shocks; var u = 1; var v = 1; end; varobs y;");
    const system_t reduced = system_of(model, draw_sample(system.model, 40, A_FEW_GAPS, 1),
                                       "start_mean=0,0; start_covariance=0,0,0,1");
    assert_close(loglik_of(system), loglik_of(reduced), 1e-9);
    assert_int_equal(dk_likelihood_shortcuts(system.filter) & DK_RICCATI, 0);
    free_system(reduced);
    free_system(system);
}

/* The forecast variance stands still for twelve periods, and only then falls. */
TEST(a_lull_does_not_freeze_the_gain)
{
    dsge_model_t *model = model_from("var y; varexo e u; model; y = e + 0.9*e(-12) + u; end;"
                                     "shocks; var e = 1; var u = 0.1; end; varobs y;");
    const system_t system = system_of(model, draw_sample(model, 60, NO_GAPS, 1), "");
    assert_int_equal(assert_agreement(system), DK_CHANDRASEKHAR);
    free_system(system);
}

/* While x is absent the forecasts of y settle at once, and the variance of x does not. */
TEST(a_series_that_starts_late_finds_its_variance_up_to_date)
{
    dsge_model_t *model =
        model_from("var y x; varexo e u; model; y = 0.1*y(-1) + e; x = 0.99*x(-1) + u; end;"
                   "shocks; var e = 1; var u = 1; end; varobs y x;");
    const system_t system = system_of(model, draw_sample(model, 60, NO_GAPS, 1), "lik_init=2");
    for (size_t t = 0; t < 50; t++) {
        system.filter->observations[1 + 2 * t] = NAN;
    }
    assert_agreement(system);
    free_system(system);
}

TEST(units_change_only_the_jacobian)
{
    for (uint64_t seed = 0; seed < 12; seed++) {
        design_t design = {.seed = seed,
                           .states = 6,
                           .series = 3,
                           .shocks = 3 + seed / 4 % 2,
                           .noisy = seed >= 8 ? 2 : 0,
                           .periods = 150,
                           .root = 0.8,
                           .gaps = (gaps_t)(seed % GAP_PATTERNS),
                           .given_start = seed == 2};
        const system_t plain = random_system(design);
        const double expected = loglik_of(plain);
        double observed = 0;
        for (size_t k = 0; k < design.series * design.periods; k++) {
            observed += !isnan(plain.filter->observations[k]);
        }
        for (int power = -7; power <= 7; power += 14) {
            design.unit = pow(10, power);
            const system_t scaled = random_system(design);
            assert_close(loglik_of(scaled) + observed * log(design.unit), expected, 1e-9);
            assert_int_equal(dk_likelihood_shortcuts(scaled.filter),
                             dk_likelihood_shortcuts(plain.filter));
            free_system(scaled);
        }
        free_system(plain);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_filter_gives_the_stacked_density),
        cmocka_unit_test(awkward_sizes_agree),
        cmocka_unit_test(large_systems_agree),
        cmocka_unit_test(long_samples_agree),
        cmocka_unit_test(systems_near_a_unit_root_agree),
        cmocka_unit_test(systems_near_singularity_agree),
        cmocka_unit_test(inversion_gives_way_where_the_shocks_are_not_fundamental),
        cmocka_unit_test(covariances_that_cancel_go_to_the_square_root_recursion),
        cmocka_unit_test(a_lull_does_not_freeze_the_gain),
        cmocka_unit_test(a_series_that_starts_late_finds_its_variance_up_to_date),
        cmocka_unit_test(units_change_only_the_jacobian),
    };
    return RUN_TESTS(tests);
}
