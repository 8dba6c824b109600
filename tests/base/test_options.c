#include "base/option_table.h"
#include "base/options.h"
#include "support/allocations.h"

TEST(an_unknown_name_or_unfit_value_changes_nothing)
{
    dsge_options_t *options = options_from("presample=4");
    assert_fails(dsge_options_set_text(options, "presampel", "1", test_log), DSGE_ERROR_OPTION,
                 "unknown option 'presampel'; did you mean 'presample'?");
    const char *const unfit[] = {"-1", "1.5", "nan", "four", "", "1 2", "1e308"};
    for (size_t i = 0; i < DK_COUNT(unfit); i++) {
        assert_fails(dsge_options_set_text(options, "presample", unfit[i], test_log),
                     DSGE_ERROR_OPTION, "option 'presample' takes a whole number from 0");
    }
    assert_fails(dsge_options_set_number(options, "prefilter", 2, test_log), DSGE_ERROR_OPTION,
                 "true or false");
    assert_string_equal(dsge_options_get(options, "presample"), "4");
    assert_null(dsge_options_get(options, "prefilter"));
    dsge_options_free(options);
}

TEST(numbers_keep_every_bit)
{
    const double wanted[] = {0.1, 1.0 / 3};
    dsge_options_t *options = options_from("");
    assert_ok(dsge_options_set_numbers(options, "quantiles", wanted, 2, test_log));
    assert_ok(dsge_options_set_number(options, "seed", 0x1p53 - 1, test_log));
    size_t count = 0;
    assert_all_close(dk_option_numbers(options, "quantiles", &count), wanted, 2, 0);
    assert_int_equal(count, 2);
    assert_int_equal(dk_option_seed(options), (UINT64_C(1) << 53) - 1);
    dsge_options_free(options);
}

TEST(a_selection_keeps_the_order_asked_for)
{
    const char *const names[] = {"y", "infl", "r"};
    dsge_options_t *options = options_from("variables=r, y");
    dk_pool_t pool = {0};
    dk_selection_t selection;
    assert_ok(dk_option_select(&selection, &pool, options, "variables", names, 3, test_log));
    assert_int_equal(selection.count, 2);
    assert_int_equal(selection.indexes[0], 2);
    assert_ok(dsge_options_set_text(options, "variables", "inf", test_log));
    assert_fails(dk_option_select(&selection, &pool, options, "variables", names, 3, test_log),
                 DSGE_ERROR_OPTION, "did you mean 'infl'");
    assert_ok(dsge_options_set_text(options, "variables", "y y", test_log));
    assert_fails(dk_option_select(&selection, &pool, options, "variables", names, 3, test_log),
                 DSGE_ERROR_OPTION, "lists 'y' twice");
    dk_pool_free(&pool);
    dsge_options_free(options);
}

TEST(a_name_means_the_same_under_every_topic)
{
    size_t count = 0;
    const dk_option_row_t *rows = dk_option_rows(&count);
    for (size_t i = 0; i < count; i++) {
        const dk_option_row_t *first = NULL;
        assert_ok(dk_option_row(&first, rows[i].name, test_log));
        if (first->kind != rows[i].kind || first->lowest != rows[i].lowest ||
            first->highest != rows[i].highest) {
            fail_msg("'%s' differs between %s and %s", rows[i].name, first->topic, rows[i].topic);
        }
    }
    dsge_result_t *described = NULL;
    assert_ok(dsge_options_describe(&described, test_log));
    assert_string_equal(
        dsge_result_text(dsge_result_group(dsge_result_group(described, "filter"), "nobs"), "kind"),
        "integer");
    dsge_result_free(described);
}

static dsge_status_t overlay(void *base)
{
    dsge_options_t *both = NULL;
    const dsge_status_t status = dk_options_overlay(&both, base, base, test_log);
    dsge_options_free(both);
    return status;
}

TEST(an_overlay_wins_and_survives_any_failed_allocation)
{
    dsge_options_t *base = options_from("presample=4; nobs=10");
    dsge_options_t *over = options_from("nobs=20");
    dsge_options_t *both = NULL;
    assert_ok(dk_options_overlay(&both, base, over, test_log));
    assert_int_equal(dk_option_size(both, "presample", 0), 4);
    assert_int_equal(dk_option_size(both, "nobs", 0), 20);
    assert_true(fail_each_allocation(overlay, base) > 5);
    dsge_options_free(base);
    dsge_options_free(over);
    dsge_options_free(both);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_unknown_name_or_unfit_value_changes_nothing),
        cmocka_unit_test(numbers_keep_every_bit),
        cmocka_unit_test(a_selection_keeps_the_order_asked_for),
        cmocka_unit_test(a_name_means_the_same_under_every_topic),
        cmocka_unit_test(an_overlay_wins_and_survives_any_failed_allocation),
    };
    return RUN_TESTS(tests);
}
