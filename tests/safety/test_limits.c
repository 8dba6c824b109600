/* Data and options past a limit are refused, in little memory. tests/language and tests/model do
 * the same for model files. */
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/option_table.h"
#include "data/grid.h"
#include "safety/calls.h"
#include "support/handles.h"

static void assert_peak_under_a_gibibyte(void)
{
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) /* which holds on to freed memory */
    struct rusage usage;
    assert_int_equal(getrusage(RUSAGE_SELF, &usage), 0);
    assert_in_range(usage.ru_maxrss, 0, 1 << 20);
#endif
}

static void refuse_table(const char *head, const char *piece, size_t times, const char *tail,
                         const char *message)
{
    const size_t width = strlen(piece);
    char *text = malloc(strlen(head) + times * width + strlen(tail) + 1);
    assert_non_null(text);
    char *body = stpcpy(text, head);
    memcpy(body, piece, width);
    for (size_t done = 1; done < times; done *= 2) {
        memcpy(body + done * width, body, (done < times - done ? done : times - done) * width);
    }
    const size_t length = (size_t)(stpcpy(body + times * width, tail) - text);
    dsge_data_t *data = NULL;
    assert_fails(dsge_data_parse(&data, text, length, "big.csv", NULL, test_log), DSGE_ERROR_LIMIT,
                 message);
    free(text);
}

TEST(data_files)
{
    refuse_table("a\n", "1\n", 32 << 20, "", "64 MiB");
    refuse_table("a\n", "1\n", 1 << 22, "", "4194304 rows");
    refuse_table("a", ",a", 1 << 16, "\n1,2\n", "65536 columns");
    refuse_table("a,b\n1,2\n", ",", DK_MAX_CELLS, "", "cells");
    assert_peak_under_a_gibibyte();
}

TEST(a_file_without_end)
{
    dsge_data_t *data = NULL;
    dsge_model_t *model = NULL;
    assert_fails(dsge_data_read(&data, "/dev/zero", NULL, test_log), DSGE_ERROR_LIMIT, "64 MiB");
    assert_fails(dsge_model_load(&model, "/dev/zero", NULL, test_log), DSGE_ERROR_LIMIT, "32 MiB");
}

TEST(each_option_has_a_range)
{
    dsge_options_t *options = options_from("");
    size_t count = 0;
    const dk_option_row_t *rows = dk_option_rows(&count);
    for (const dk_option_row_t *row = rows; row < rows + count; row++) {
        if (row->kind == DK_OPTION_INTEGER) {
            assert_ok(dsge_options_set_number(options, row->name, row->highest, test_log));
            assert_fails(dsge_options_set_number(options, row->name, row->highest + 2, test_log),
                         DSGE_ERROR_OPTION, row->name);
        }
    }
    dsge_options_free(options);
}

static size_t first_call_of(const char *function)
{
    size_t call = 0;
    while (strcmp(call_name(call), function) != 0) {
        assert_in_range(++call, 0, call_count() - 1);
    }
    return call;
}

/* Each option is in range, but the work would not fit. */
TEST(huge_periods_and_draws)
{
    static const char *const requests[][2] = {
        {"dsge_sample", "draws=1e9"},
        {"dsge_sample", "draws=1e6; chains=1024; method=smc"},
        {"dsge_prior_draws", "draws=1e9"},
        {"dsge_prior_determinacy", "draws=1e9"},
        {"dsge_simulation_smoother", "draws=1e9"},
        {"dsge_var", "draws=1e9"},
        {"dsge_var", "periods=1e7"},
        {"dsge_news", "periods=1e7"},
        {"dsge_variance_decomposition", "horizons=1e15"},
    };
    world_t world = {0};
    dsge_options_t *usual = brief_options("");
    assert_ok(world_create(&world, usual, test_log));
    for (size_t i = 0; i < DK_COUNT(requests); i++) {
        dsge_options_t *options = brief_options(requests[i][1]);
        world.options = options;
        const dsge_status_t status =
            make_call(first_call_of(requests[i][0]), &world, 0, test_log).status;
        if (status != DSGE_ERROR_LIMIT && status != DSGE_ERROR_OPTION) {
            fail_msg("%s with %s gave %s", requests[i][0], requests[i][1],
                     dsge_status_name(status));
        }
        assert_peak_under_a_gibibyte();
        dsge_options_free(options);
    }
    world_free(&world);
    dsge_options_free(usual);
}

TEST(huge_periods_of_a_larger_model)
{
    dsge_model_t *model = model_from("smets_wouters_2007");
    dsge_solution_t *solution = solution_of(model);
    dsge_filter_t *filter = filter_of(model, NULL, "first_obs=1; presample=0");
    dsge_data_t *points = data_from("risk_aversion\n0.7\n0.8\n");
    dsge_data_t *path = data_from("robs\n1\n");
    dsge_options_t *options =
        options_from("periods=1e7; grid=risk_aversion=0:1e-4:1, habit=0:1e-4:1");
    dsge_result_t *out = NULL;
    const dsge_status_t limit = DSGE_ERROR_LIMIT;
    assert_fails(dsge_irf(&out, solution, options, test_log), limit, "");
    assert_fails(dsge_forecast(&out, filter, solution, options, test_log), limit, "");
    assert_fails(dsge_conditional_forecast(&out, filter, solution, path, NULL, options, test_log),
                 limit, "");
    assert_fails(dsge_forecast_draws(&out, filter, model, points, options, test_log), limit, "");
    assert_fails(dsge_posterior_bands(&out, model, NULL, points, options, test_log), limit, "");
    assert_fails(dsge_determinacy_map(&out, model, NULL, options, test_log), limit, "");
    assert_peak_under_a_gibibyte();
    dsge_options_free(options);
    dsge_data_free(path);
    dsge_data_free(points);
    dsge_filter_free(filter);
    dsge_solution_free(solution);
    dsge_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(data_files),
        cmocka_unit_test(a_file_without_end),
        cmocka_unit_test(each_option_has_a_range),
        cmocka_unit_test(huge_periods_and_draws),
        cmocka_unit_test(huge_periods_of_a_larger_model),
    };
    return RUN_TESTS(tests);
}
