#include <string.h>

#include "base/result.h"
#include "support/allocations.h"

static const char *const variables[] = {"y", "c/y"};
static const char *const shocks[] = {"e", "u"};

static dsge_status_t build(dsge_result_t **out)
{
    dsge_result_t *result = dk_result_new();
    const dk_axis_t axes[] = {dk_sequence("period", NULL, 3), dk_keyed("variable", variables, 2),
                              dk_keyed("shock", shocks, 2)};
    double *irf = dk_result_array(result, "irf", 3, axes);
    dk_result_text(result, "determinacy", "unique");
    dk_result_scalar(dk_result_group(result, "inner"), "loglik", -7);
    for (size_t i = 0; i < 12 && !dk_result_failed(result); i++) {
        irf[i] = (double)i;
    }
    return dk_result_finish(out, result, DSGE_OK, test_log);
}

TEST(a_path_selects_from_the_last_axis_inward)
{
    dsge_result_t *result = NULL;
    double path[3];
    assert_ok(build(&result));
    assert_ok(dsge_result_get(result, "irf/u/c/y", path, 3, test_log));
    assert_all_close(path, ((double[]){9, 10, 11}), 3, 0);
    assert_close(value_at(result, "irf/e/y/2"), 1, 0);
    assert_close(value_at(result, "inner/loglik"), -7, 0);
    assert_fails(dsge_result_get(result, "irf/e/y", path, 2, test_log), DSGE_ERROR_ARGUMENT,
                 "needs 3");
    assert_fails(dsge_result_get(result, "irf/v", path, 3, test_log), DSGE_ERROR_ARGUMENT,
                 "no shock 'v'");
    assert_fails(dsge_result_get(result, "irf/e/y/4", path, 1, test_log), DSGE_ERROR_ARGUMENT,
                 "no period '4'");
    assert_fails(dsge_result_get(result, "determinacy", path, 1, test_log), DSGE_ERROR_ARGUMENT,
                 "no array");
    assert_null(dsge_result_label(result, "irf", 3, 0));
    assert_int_equal(dsge_result_kind(result, "other"), DSGE_ENTRY_NONE);
    dsge_result_free(result);
}

TEST(a_host_builds_a_result_and_a_refusal_leaves_it_usable)
{
    dsge_result_t *result = NULL;
    const double values[] = {1, 2};
    assert_ok(dsge_result_create(&result, test_log));
    assert_fails(dsge_result_add_array(result, "x", (size_t[]){3}, 1, values, 2, test_log),
                 DSGE_ERROR_ARGUMENT, "needs 3");
    assert_ok(dsge_result_add_array(result, "x", (size_t[]){2}, 1, values, 2, test_log));
    assert_fails(dsge_result_add_text(result, "x", "again", test_log), DSGE_ERROR_ARGUMENT,
                 "already has");
    assert_fails(dsge_result_set_axis(result, "x", 0, "shock", 1, NULL, 0, test_log),
                 DSGE_ERROR_ARGUMENT, "needs 2");
    assert_ok(dsge_result_set_axis(result, "x", 0, "shock", 1, shocks, 2, test_log));
    assert_close(value_at(result, "x/u"), 2, 0);
    assert_int_equal(dsge_result_count(result), 1);
    dsge_result_free(result);
}

TEST(an_array_past_the_limit_is_refused_before_it_is_allocated)
{
    dsge_result_t *out = NULL;
    dsge_result_t *result = dk_result_new();
    assert_null(dk_result_matrix(result, "huge", dk_sequence("a", NULL, SIZE_MAX / 2),
                                 dk_sequence("b", NULL, 4)));
    assert_fails(dk_result_finish(&out, result, DSGE_OK, test_log), DSGE_ERROR_LIMIT,
                 "over the limit");
}

static dsge_status_t build_and_copy(void *context)
{
    (void)context;
    dsge_result_t *result = NULL;
    dsge_result_t *outer = NULL;
    dsge_status_t status = build(&result);
    status = status == DSGE_OK ? dsge_result_create(&outer, test_log) : status;
    status = status == DSGE_OK ? dsge_result_add_result(outer, "copy", result, test_log) : status;
    dsge_result_free(result);
    if (status == DSGE_OK) {
        assert_close(value_at(outer, "copy/irf/u/y/1"), 6, 0);
    }
    dsge_result_free(outer);
    return status;
}

TEST(any_allocation_may_fail)
{
    assert_true(fail_each_allocation(build_and_copy, NULL) > 20);
}

TEST(a_log_stays_bounded)
{
    for (int i = 0; i < 1000; i++) {
        dk_warn(test_log, "warning %d", i / 2);
    }
    assert_int_equal(dsge_log_warning_count(test_log), 201);
    assert_string_equal(dsge_log_warning(test_log, 1), "warning 1");
    assert_warned("more warnings were left out");
    dk_log_error(test_log, "%s", "end");
    for (int i = 0; i < 3000; i++) {
        dk_log_prefix(test_log, "\xC3\xA9");
    }
    const char *error = dsge_log_error(test_log);
    assert_string_equal(error + strlen(error) - 5, "\xC3\xA9...");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_path_selects_from_the_last_axis_inward),
        cmocka_unit_test(a_host_builds_a_result_and_a_refusal_leaves_it_usable),
        cmocka_unit_test(an_array_past_the_limit_is_refused_before_it_is_allocated),
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(a_log_stays_bounded),
    };
    return RUN_TESTS(tests);
}
