/* NaN, infinity and the ends of the doubles in parameters, observations and options. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/option_table.h"
#include "base/random.h"
#include "safety/calls.h"

static const double extremes[] = {NAN, INFINITY, -INFINITY, 1e308, -1e308, 1e155, 5e-324, 0};
static const char *const parameters[] = {"beta",      "kappa",     "rho",      "mu",
                                         "stderr(e)", "stderr(p)", "corr(e,u)"};
static const char *const starts[] = {"lik_init=1", "lik_init=2", "lik_init=3", "schur_only=true"};

enum {
    MIXTURES = 12
};

/* A refusal has a message, and a likelihood that is given is a number. `about` is for the report.
 */
static void make_calls(const world_t *world, const char *only, const char *about, double value)
{
    for (size_t call = 0; call < call_count(); call++) {
        if (only != NULL && strcmp(call_name(call) + strlen("dsge_"), only) != 0) {
            continue;
        }
        const outcome_t outcome = make_call(call, world, 0, test_log);
        const double *loglik = dsge_result_values(outcome.result, "loglik");
        const bool is_silent =
            outcome.status != DSGE_OK && outcome.has_log && dsge_log_error(test_log)[0] == '\0';
        const bool is_nan = dsge_result_size(outcome.result, "loglik") == 1 && isnan(*loglik);
        if (is_silent || is_nan || outcome.left_out_unset) {
            fail_msg("with %s at %g, %s gave %s%s", about, value, call_name(call),
                     dsge_status_name(outcome.status), is_nan ? " and a NaN likelihood" : "");
        }
        dsge_result_free(outcome.result);
    }
}

static bool set_parameter(world_t *world, const char *name, double value)
{
    const dsge_status_t status = dsge_model_set_parameter(world->model, name, value, test_log);
    assert_true(isfinite(value) || status != DSGE_OK);
    return status == DSGE_OK;
}

static bool set_observation(world_t *world, size_t index, double value)
{
    static const char *const names[] = {"y", "p"};
    double values[2 * WORLD_PERIODS];
    for (size_t i = 0; i < 2; i++) {
        assert_ok(dsge_data_get(world->data, names[i], values + i * WORLD_PERIODS, WORLD_PERIODS,
                                test_log));
    }
    values[index] = value;
    dsge_data_t *data = NULL;
    if (dsge_data_create(&data, values, DK_COUNT(values), names, 2, "2001Q1", test_log) !=
        DSGE_OK) {
        assert_true(isinf(value));
        return false;
    }
    dsge_data_free(world->data);
    world->data = data;
    return true;
}

static void finish(world_t *world, bool was_taken, const char *about, double value)
{
    if (was_taken) {
        (void)world_estimate(world, NULL);
        make_calls(world, NULL, about, value);
    }
    world_free(world);
}

TEST(in_each_parameter_and_an_observation)
{
    for (size_t i = 0; i < DK_COUNT(extremes); i++) {
        for (size_t k = 0; k <= DK_COUNT(parameters); k++) {
            dsge_options_t *options = brief_options(starts[(i + k) % DK_COUNT(starts)]);
            world_t world = {0};
            assert_ok(dsge_options_set_text(options, "from_current", "true", test_log));
            assert_ok(world_load(&world, options, test_log));
            if (k < DK_COUNT(parameters)) {
                finish(&world, set_parameter(&world, parameters[k], extremes[i]), parameters[k],
                       extremes[i]);
            } else {
                finish(&world, set_observation(&world, 2 * i, extremes[i]), "data", extremes[i]);
            }
            dsge_options_free(options);
        }
    }
}

/* Of either sign, and of any size from 1e-308 to 1e308. */
static double wild_number(dk_random_t *random)
{
    const double exponent = 308 * pow(2 * dk_random_uniform(random) - 1, 3);
    return pow(10, exponent) * (dk_random_below(random, 4) == 0 ? -1 : 1);
}

/* The environment may ask for a longer search. */
TEST(in_seeded_mixtures)
{
    const char *asked = getenv("DSGEKIT_MIXTURES");
    const unsigned long mixtures = asked == NULL ? MIXTURES : strtoul(asked, NULL, 10);
    for (unsigned long seed = 0; seed < mixtures; seed++) {
        dk_random_t random = dk_random_stream(seed, 0);
        dsge_options_t *options = brief_options(starts[seed % DK_COUNT(starts)]);
        world_t world = {0};
        assert_ok(world_load(&world, options, test_log));
        for (int i = 0; i < 2; i++) {
            const char *name = parameters[dk_random_below(&random, DK_COUNT(parameters))];
            set_parameter(&world, name, wild_number(&random));
        }
        const size_t index = dk_random_below(&random, (size_t)2 * WORLD_PERIODS);
        finish(&world, set_observation(&world, index, wild_number(&random)), "the seed",
               (double)seed);
        dsge_options_free(options);
    }
}

static bool names_a_function(const char *topic)
{
    for (size_t call = 0; call < call_count(); call++) {
        if (strcmp(call_name(call) + strlen("dsge_"), topic) == 0) {
            return strcmp(topic, "solve") != 0;
        }
    }
    return false;
}

/* An option that the handles read needs a world of its own. */
static void try_option(const world_t *usual, const dk_option_row_t *row, double value)
{
    char text[128];
    dk_format(text, sizeof text, "%.17g", value);
    if (strcmp(row->name, "start_covariance") == 0) {
        dk_format(text, sizeof text, "%.17g 0 0 1", value);
    } else if (strcmp(row->name, "start_mean") == 0 || strcmp(row->name, "initial_state") == 0) {
        dk_format(text, sizeof text, "%.17g 0", value);
    } else if (strcmp(row->name, "scale_shocks") == 0) {
        dk_format(text, sizeof text, "2..3=%.17g", value);
    } else if (strcmp(row->name, "grid") == 0) {
        dk_format(text, sizeof text, "rho=%.17g:%.17g:%.17g", -value, value, value);
    }
    const bool is_start = strncmp(row->name, "start_", 6) == 0 && row->kind == DK_OPTION_NUMBERS;
    dsge_options_t *options =
        brief_options(is_start ? "start_mean=0 0; start_covariance=1 0 0 1" : "");
    if (dsge_options_set_text(options, row->name, text, test_log) != DSGE_OK) {
        assert_non_null(strstr(dsge_log_error(test_log), row->name));
    } else if (names_a_function(row->topic)) {
        world_t world = *usual;
        world.options = options;
        make_calls(&world, row->topic, row->name, value);
    } else {
        world_t world = {0};
        finish(&world, world_load(&world, options, NULL) == DSGE_OK, row->name, value);
    }
    dsge_options_free(options);
}

TEST(in_each_option)
{
    world_t world = {0};
    dsge_options_t *options = brief_options("");
    assert_ok(world_create(&world, options, test_log));
    size_t count = 0;
    const dk_option_row_t *rows = dk_option_rows(&count);
    for (const dk_option_row_t *row = rows; row < rows + count; row++) {
        /* The largest counts are work that was asked for, and paths would make files. */
        const double highest = row->kind == DK_OPTION_INTEGER ? NAN : row->highest;
        const double values[] = {NAN, INFINITY, -1e308, 1e308, 5e-324, row->lowest, highest};
        const bool is_path = strcmp(row->name, "checkpoint") == 0;
        const bool is_unread = strcmp(row->topic, "file") == 0 || strstr(row->name, "include");
        for (size_t i = 0; i < DK_COUNT(values) && !is_path && !is_unread; i++) {
            try_option(&world, row, values[i]);
        }
    }
    world_free(&world);
    dsge_options_free(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(in_each_parameter_and_an_observation),
        cmocka_unit_test(in_seeded_mixtures),
        cmocka_unit_test(in_each_option),
    };
    return RUN_TESTS(tests);
}
