#include "analyze/fixtures.h"

/* Unique if |a| < 1 and |b| < 1. The logarithm needs c > 0. */
static const char two_roots[] =
    "var k p; varexo e; parameters a b c; a = 0.5; b = 0.5; c = 1;"
    "model(linear); k = a*k(-1) + e; p = b*p(+1) + log(c)*k; end; shocks; var e = 1; end;";

static dsge_status_t map_of(dsge_result_t **out, const char *table, const char *settings)
{
    dsge_model_t *model = model_from(two_roots);
    dsge_data_t *points = table == NULL ? NULL : data_from(table);
    dsge_options_t *options = options_from(settings);
    const dsge_status_t status = dsge_determinacy_map(out, model, points, options, test_log);
    dsge_options_free(options);
    dsge_data_free(points);
    dsge_model_free(model);
    return status;
}

TEST(each_row_gets_its_own_verdict)
{
    dsge_result_t *result = NULL;
    assert_ok(map_of(&result, "a,b\n0.5,0.5\n0.5,2\n2,0.5\n2,2\n0,0\n", ""));
    const double status[] = {DSGE_OK, DSGE_INDETERMINATE, DSGE_NO_STABLE_SOLUTION,
                             DSGE_RANK_FAILURE, DSGE_OK};
    assert_all_close(dsge_result_values(result, "status"), status, 5, 0);
    assert_all_close(dsge_result_values(result, "unique"), ((double[]){1, 0, 0, 0, 1}), 5, 0);
    assert_close(value_at(result, "counts/unique"), 2, 0);
    assert_close(value_at(result, "counts/indeterminate"), 1, 0);
    assert_int_equal(dsge_result_size(result, "counts"), 4);
    dsge_result_free(result);
}

TEST(a_grid_meets_zero_and_its_end_exactly)
{
    dsge_result_t *result = NULL;
    assert_ok(map_of(&result, NULL, "grid=c=0.3:-0.1:-0.1, a=0:0.1:0.3, b=0.25"));
    assert_int_equal(dsge_result_size(result, "unique"), 20);
    assert_close(value_at(result, "points/c/4"), 0, 0);
    assert_close(value_at(result, "points/a/6"), 0.1, 0);
    assert_close(value_at(result, "points/a/20"), 0.3, 0);
    assert_close(value_at(result, "counts/unique"), 12, 0);
    dsge_result_free(result);
}

TEST(threads_change_nothing)
{
    dsge_result_t *serial = NULL;
    dsge_result_t *parallel = NULL;
    assert_ok(map_of(&serial, NULL, "grid=a=-1.95:0.1:2, b=-1.95:0.1:2"));
    assert_ok(map_of(&parallel, NULL, "grid=a=-1.95:0.1:2, b=-1.95:0.1:2; threads=3"));
    assert_close(value_at(serial, "counts/unique"), 400, 0);
    assert_all_close(dsge_result_values(parallel, "status"), dsge_result_values(serial, "status"),
                     1600, 0);
    dsge_result_free(serial);
    dsge_result_free(parallel);
}

TEST(bad_requests_are_refused)
{
    dsge_result_t *result = NULL;
    assert_fails(map_of(&result, NULL, ""), DSGE_ERROR_OPTION, "either");
    assert_fails(map_of(&result, "a\n1\n", "grid=a=1"), DSGE_ERROR_OPTION, "either");
    assert_fails(map_of(&result, NULL, "grid=a=0:1"), DSGE_ERROR_OPTION, "FIRST:STEP:LAST");
    assert_fails(map_of(&result, NULL, "grid=a=0:1:inf"), DSGE_ERROR_OPTION, "FIRST:STEP:LAST");
    assert_fails(map_of(&result, NULL, "grid=a=0:0:1"), DSGE_ERROR_OPTION, "do not lead");
    assert_fails(map_of(&result, NULL, "grid=a=1:1:0"), DSGE_ERROR_OPTION, "do not lead");
    assert_fails(map_of(&result, NULL, "grid=a=0:1e-4:1 b=0:1e-4:1"), DSGE_ERROR_LIMIT, "'b=");
    assert_fails(map_of(&result, NULL, "grid=a=-1e308:1:1e308"), DSGE_ERROR_LIMIT, "'a=");
    assert_int_not_equal(map_of(&result, NULL, "grid=d=0:1:2"), DSGE_OK);
    assert_null(result);
}

typedef struct request {
    dsge_model_t *model;
    dsge_options_t *options;
} request_t;

static dsge_status_t draw_map(void *context)
{
    const request_t *request = context;
    dsge_result_t *result = NULL;
    const dsge_status_t status =
        dsge_determinacy_map(&result, request->model, NULL, request->options, NULL);
    dsge_result_free(result);
    return status;
}

TEST(it_can_run_out_of_memory_or_be_cancelled)
{
    request_t request = {model_from(two_roots), options_from("grid=a=0:1:2")};
    assert_true(fail_each_allocation(draw_map, &request) > 0);
    assert_ok(dsge_options_set_progress(request.options, always_cancel, NULL, test_log));
    assert_int_equal(draw_map(&request), DSGE_CANCELLED);
    dsge_options_free(request.options);
    dsge_model_free(request.model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_row_gets_its_own_verdict),
        cmocka_unit_test(a_grid_meets_zero_and_its_end_exactly),
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(it_can_run_out_of_memory_or_be_cancelled),
    };
    return RUN_TESTS(tests);
}
