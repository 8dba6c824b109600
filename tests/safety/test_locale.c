/* A German host gets the same results and messages. The build makes the locale, in LOCPATH. */
#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "safety/calls.h"
#include "safety/digest.h"

/* In Latin-1, so that the C library also takes bytes of UTF-8 for letters and blanks. */
#define GERMAN "de_DE.ISO-8859-1"

/* Messages quote numbers and the system's reasons. */
static void add_refusals(tour_t *tour, const dsge_options_t *options)
{
    world_t world = {0};
    assert_ok(world_create(&world, options, test_log));
    for (size_t call = 0; call < call_count(); call++) {
        /* Without its options, the sampler runs at full length. */
        for (size_t spoil = 1; strcmp(call_name(call), "dsge_sample") != 0; spoil++) {
            const outcome_t outcome = make_call(call, &world, spoil, test_log);
            dsge_result_free(outcome.result);
            if (outcome.spoiled == NULL) {
                break;
            }
            digest_bytes(&tour->digests[call], &outcome.digest, sizeof outcome.digest);
        }
    }
    world_free(&world);
}

static void take_tour_in(tour_t *tour, const char *locale, const char *one_and_a_half)
{
    char written[8];
    assert_non_null(setlocale(LC_ALL, locale));
    dsge_options_t *options = brief_options("quantiles=0.125 0.875; scale_shocks=e@2..3=1.5");
    take_tour_alone(tour, options);
    add_refusals(tour, options);
    dsge_options_free(options);
    assert_int_equal(snprintf(written, sizeof written, "%.1f", 1.5), 3);
    assert_string_equal(written, one_and_a_half);
}

TEST(every_call_is_the_same_and_leaves_the_locale_alone)
{
    tour_t plain;
    tour_t german;
    take_tour_in(&plain, "C", "1.5");
    take_tour_in(&german, GERMAN, "1,5");
    assert_same_tour(&german, &plain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_call_is_the_same_and_leaves_the_locale_alone),
    };
    return RUN_TESTS(tests);
}
