/* The gradient against central differences. */
#include "filter/likelihood.h"
#include "filter/systems.h"

#define TOLERANCE 1e-6

static unsigned assert_design(design_t design, unsigned allowed)
{
    const system_t system = random_system(design);
    dk_likelihood_allow(system.filter, allowed);
    assert_gradient(system, TOLERANCE);
    const unsigned taken = dk_likelihood_shortcuts(system.filter);
    free_system(system);
    return taken;
}

static unsigned assert_random_designs(unsigned allowed)
{
    static const char *const starts[] = {"", "lik_init=2; presample=3", "presample=5; first_obs=4",
                                         "prefilter=1", "lik_init=3"};
    static const size_t states[] = {0, 1, 3, 6, 7, 9, 13};
    unsigned taken = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        const size_t series = 1 + seed % 6;
        const size_t noisy = seed % 11 < 4 ? series / 2 : 0;
        const design_t design = {
            .seed = seed,
            .states = states[seed % DK_COUNT(states)],
            .series = series,
            .shocks = series - noisy + (seed % 9 < 3),
            .noisy = noisy,
            .periods = 40 + seed % 23,
            .gaps = (gaps_t)(seed / 5 % GAP_PATTERNS),
            .scaled = seed % 13 < 4,
            .given_start = seed % 17 < 3,
            .settings = starts[seed % DK_COUNT(starts)],
        };
        taken |= assert_design(design, allowed);
    }
    return taken;
}

TEST(riccati_has_the_gradient)
{
    assert_int_equal(assert_random_designs(DK_RICCATI), DK_RICCATI);
    assert_int_equal(assert_random_designs(0), 0);
}

TEST(chandrasekhar_has_the_gradient)
{
    assert_int_equal(assert_random_designs(DK_CHANDRASEKHAR | DK_RICCATI),
                     DK_CHANDRASEKHAR | DK_RICCATI);
}

TEST(inversion_has_the_gradient)
{
    assert_true((assert_random_designs(DK_ALL_SHORTCUTS) & DK_INVERSION) != 0);
}

TEST(one_inversion_hands_over_to_the_next)
{
    const design_t design = {.seed = 3, .states = 5, .series = 2, .shocks = 2, .periods = 600};
    assert_int_equal(assert_design(design, DK_ALL_SHORTCUTS), DK_INVERSION);
}

TEST(a_sample_longer_than_the_tape_is_filtered_twice)
{
    for (uint64_t seed = 0; seed < 5; seed++) {
        const system_t system = random_system((design_t){.seed = seed,
                                                         .states = 5,
                                                         .series = 2,
                                                         .shocks = 2 + seed % 2,
                                                         .periods = 900,
                                                         .gaps = seed < 2 ? NO_GAPS : A_FEW_GAPS,
                                                         .root = 0.6,
                                                         .feedback = 0.1});
        dk_likelihood_shorten_tape(system.filter);
        dk_likelihood_allow(system.filter, seed < 4 ? DK_ALL_SHORTCUTS : 0);
        assert_gradient(system, TOLERANCE);
        free_system(system);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(riccati_has_the_gradient),
        cmocka_unit_test(chandrasekhar_has_the_gradient),
        cmocka_unit_test(inversion_has_the_gradient),
        cmocka_unit_test(a_sample_longer_than_the_tape_is_filtered_twice),
        cmocka_unit_test(one_inversion_hands_over_to_the_next),
    };
    return RUN_TESTS(tests);
}
