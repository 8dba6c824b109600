/* What the library asks of its host's thread, and how it leaves it. */
#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "language/quota.h"
#include "safety/calls.h"
#include "support/stack.h"

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

enum {
    DEEPEST = DK_MAX_NESTING - 5,
    LONG_CHAIN = 20000,
    MANY_VARIABLES = 9000
};

typedef struct trip {
    const dsge_options_t *options;
    tour_t tour;
} trip_t;

static dsge_status_t travel(void *context)
{
    trip_t *trip = context;
    take_tour_alone(&trip->tour, trip->options);
    return DSGE_OK;
}

TEST(every_call_runs_on_a_small_stack)
{
    dsge_options_t *options = brief_options("schur_only=true; lik_init=3; max_depth=15");
    trip_t roomy = {.options = options};
    trip_t cramped = {.options = options};
    assert_ok(travel(&roomy));
    assert_ok(on_small_stack(travel, &cramped));
    assert_same_tour(&cramped.tour, &roomy.tour);
    dsge_options_free(options);
}

static dsge_status_t load_and_differentiate(world_t *w, const char *text)
{
    DK_TRY(dsge_model_parse(&w->model, text, strlen(text), "deep.mod", NULL, test_log));
    DK_TRY(dsge_steady_state(&w->fit, w->model, NULL, test_log));
    if (dsge_model_count(w->model, DSGE_ESTIMATED) == 0) {
        return DSGE_OK;
    }
    DK_TRY(dsge_data_read(&w->data, WORLD_DATA, NULL, test_log));
    DK_TRY(dsge_filter_create(&w->filter, w->model, w->data, NULL, test_log));
    DK_TRY(dsge_objective_create(&w->objective, w->model, w->filter, NULL, test_log));
    return dsge_objective_loglik(w->objective, &(double){0.5}, 1, &(double){0}, &(double){0}, 1,
                                 test_log);
}

static dsge_status_t use_model(void *text)
{
    world_t world = {0};
    const dsge_status_t status = load_and_differentiate(&world, text);
    world_free(&world);
    return status;
}

#define OPENING "var y; varexo e; parameters a; a = 0.5; shocks; var e = 1; end;\n"
#define CLOSING "\nvarobs y; estimated_params; a, 0.5; end;"

/* The parts stand in turn: the first once, the second DEEPEST times, and so on. */
static void use_deep_model(const char *const *parts, size_t count)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    assert_non_null(stream);
    for (size_t i = 0; i < count; i++) {
        for (size_t times = i % 2 == 0 ? 1 : DEEPEST; times > 0; times--) {
            assert_true(fputs(parts[i], stream) >= 0);
        }
    }
    assert_int_equal(fclose(stream), 0);
    assert_ok(on_small_stack(use_model, text));
    free(text);
}

TEST(the_deepest_nests_run_on_a_small_stack)
{
    const char *const equation[] = {(OPENING "model; y = e + "), "0 + a*sin(", "y(-1)", ")",
                                    ("; end;" CLOSING)};
    const char *const both[] = {OPENING, "@#if 1\n", "model; y = e + a*", "(",    "y(-1)",
                                ")",     "; end;\n", "@#endif\n",         CLOSING};
    use_deep_model(equation, DK_COUNT(equation));
    use_deep_model(both, DK_COUNT(both));
}

/* No limit on nesting bounds the depth of these graphs. */
TEST(the_longest_chains_run_on_a_small_stack)
{
    char text[512];
    dk_format(text, sizeof text,
              OPENING "model; #s0 = a*y(-1);\n@#for k in 1:%d\n#s@{k} = sin(s@{k-1});\n@#endfor\n"
                      "y = s%d + e; end;" CLOSING,
              LONG_CHAIN, LONG_CHAIN);
    assert_ok(on_small_stack(use_model, text));
    dk_format(text, sizeof text,
              "@#define n = %d\nvar\n@#for k in 0:n\ny@{k}\n@#endfor\n; model;\n"
              "@#for k in 1:n\ny@{k-1} = y@{k};\n@#endfor\ny@{n} = 1; end;",
              MANY_VARIABLES);
    assert_ok(on_small_stack(use_model, text));
}

/* Without the flags that record exceptions. */
static unsigned floating_point_mode(void)
{
#if defined(__SSE2__)
    return _mm_getcsr() & ~0x3FU;
#else
    return (unsigned)fegetround();
#endif
}

static int note_mode(void *mode, const char *stage, double done, double total)
{
    (void)stage;
    (void)done;
    (void)total;
    return *(const unsigned *)mode != floating_point_mode();
}

TEST(the_floating_point_mode_is_the_hosts_after_a_call_and_in_a_callback)
{
    static const int roundings[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    dsge_options_t *options = brief_options("");
    unsigned mode = 0;
    assert_ok(dsge_options_set_progress(options, note_mode, &mode, test_log));
    for (size_t i = 0; i < DK_COUNT(roundings); i++) {
        tour_t tour;
        assert_int_equal(fesetround(roundings[i]), 0);
        mode = floating_point_mode();
        take_tour_alone(&tour, options);
        assert_int_equal(floating_point_mode(), mode);
        assert_int_equal(fegetround(), roundings[i]);
        assert_same_tour(&tour, &tour);
    }
    dsge_options_free(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_call_runs_on_a_small_stack),
        cmocka_unit_test(the_deepest_nests_run_on_a_small_stack),
        cmocka_unit_test(the_longest_chains_run_on_a_small_stack),
        cmocka_unit_test(the_floating_point_mode_is_the_hosts_after_a_call_and_in_a_callback),
    };
    return RUN_TESTS(tests);
}
