/* Input past a limit is refused, and input at one is read, all on a small stack. */
#include "language/files.h"

#include "language/quota.h"
#include "support/stack.h"
#include <stdlib.h>

static dsge_status_t load(void *text)
{
    dsge_model_t *model = NULL;
    const dsge_status_t status =
        dsge_model_parse(&model, text, strlen(text), "test.mod", NULL, test_log);
    dsge_model_free(model);
    return status;
}

static dsge_status_t status_on_small_stack(const char *text)
{
    return on_small_stack(load, (void *)text);
}

static char *repeat(char *at, const char *text, size_t times)
{
    for (size_t i = 0; i < times; i++) {
        at = stpcpy(at, text);
    }
    return at;
}

/* After BASE, with `opener` and `closer` each repeated. */
static dsge_status_t status_of_nest(const char *before, const char *opener, const char *middle,
                                    const char *closer, const char *after, size_t times)
{
    char *text = malloc(strlen(BASE) + strlen(before) + strlen(middle) + strlen(after) +
                        times * (strlen(opener) + strlen(closer)) + 1);
    assert_non_null(text);
    char *at = repeat(stpcpy(stpcpy(text, BASE), before), opener, times);
    stpcpy(repeat(stpcpy(at, middle), closer, times), after);
    const dsge_status_t status = status_on_small_stack(text);
    free(text);
    return status;
}

TEST(nesting)
{
    static const char *const nests[][5] = {
        {"a = ", "(", "1", ")", ";"},          {"a = ", "1 == 1 < 1 + 1 * abs(", "1", ")", ";"},
        {"a = ", "-", "1", "", ";"},           {"t = ", "1 || 1 && 1 < 1 + 1 * (", "1", ")", ";"},
        {"", "if 1\n", "", "end\n", ""},       {"", "@#for k in 1:1\n", "", "@#endfor\n", ""},
        {"", "@#if 1\n", "", "@#endif\n", ""}, {"// @{", "[", "1", "]", "}"},
        {"// @{", "abs(", "1", ")", "}"},      {"// @{", "1 + ", "1", "", "}"},
    };
    for (size_t i = 0; i < sizeof nests / sizeof *nests; i++) {
        const char *const *n = nests[i];
        assert_ok(status_of_nest(n[0], n[1], n[2], n[3], n[4], DK_MAX_NESTING - 5));
        assert_fails(status_of_nest(n[0], n[1], n[2], n[3], n[4], 5000), DSGE_ERROR_LIMIT,
                     "200 levels");
    }
}

TEST(length_is_not_depth)
{
    assert_ok(status_of_nest("var x; model; x = ", "e*x(-1) + ", "e", "", "; end;", 50000));
    assert_ok(status_on_small_stack(BASE "@#for k in 1:20000\nb = b + a;\n@#endfor\n"));
}

TEST(macros_that_run_away)
{
    static const char *const texts[][2] = {
        {"@#define f(x) = f(x)\n@{f(1)}", "200 levels"},
        {"@#define v = 1\n@#for k in 1:999\n@#define v = [v]\n@#endfor\n@{v}", "200 levels"},
        {"@{1:1e300}", "128 MiB"},
        {"@{(1:9999)^2}", "128 MiB"},
        {"@#define s = \"x\"\n@#for k in 1:99\n@#define s = s + s\n@#endfor", "128 MiB"},
        {"@#define s = \"x\"\n@#for k in 1:20\n@#define s = s + s\n@#endfor\n"
         "@#for k in 1:99\n@{s}\n@#endfor",
         "32 MiB"},
        {"@#define v = 1:9999\n@#for k in v\n@{isreal(sum(v))}\n@#endfor", "50000000 steps"},
    };
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        assert_fails(status_on_small_stack(texts[i][0]), DSGE_ERROR_LIMIT, texts[i][1]);
    }
}

TEST(sizes)
{
    assert_fails(status_of_nest("", "                ", " ", "", "", DK_MAX_TEXT_BYTES / 16),
                 DSGE_ERROR_LIMIT, "32 MiB");
    assert_fails(status_of_nest("var ", "y", "", "", ";", DK_MAX_NAME_LENGTH + 1), DSGE_ERROR_LIMIT,
                 "255 characters");
    assert_fails(status_on_small_stack("var\n@#for k in 0:200000\ny@{k}\n@#endfor\n;"),
                 DSGE_ERROR_LIMIT, "200000 names");
    assert_ok(status_on_small_stack("var y; model; y = y(-1000)/2; end;"));
    assert_fails(status_on_small_stack("var y; model; y = y(-1001); end;"), DSGE_ERROR_LIMIT,
                 "1000 periods");
    assert_fails(status_on_small_stack("var y; model; y = EXPECTATION(-1e30)(y); end;"),
                 DSGE_ERROR_LIMIT, "1000 periods");
    assert_fails(status_of_nest("", "steady; a = 0.5;\n", "", "", "", 5000), DSGE_ERROR_LIMIT,
                 "too many steady states");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nesting),
        cmocka_unit_test(length_is_not_depth),
        cmocka_unit_test(macros_that_run_away),
        cmocka_unit_test(sizes),
    };
    return RUN_TESTS(tests);
}
