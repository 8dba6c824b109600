#include "support/check.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

dsge_log_t *test_log;
static bool reached_the_end;

/* Reference LAPACK meets a bad argument with exit(0). */
static void refuse_early_exit(void)
{
    if (!reached_the_end) {
        (void)fputs("error: the process ended before its tests did\n", stderr);
        _Exit(EXIT_FAILURE);
    }
}

static int clear_log(void **state)
{
    (void)state;
    dsge_log_clear(test_log);
    return 0;
}

int run_to_the_end(const char *name, const struct CMUnitTest *tests, size_t count)
{
    struct CMUnitTest *prepared = calloc(count, sizeof *prepared);
    if (prepared == NULL || atexit(refuse_early_exit) != 0 ||
        dsge_log_create(&test_log) != DSGE_OK) {
        abort();
    }
    for (size_t i = 0; i < count; i++) {
        prepared[i] = tests[i];
        if (prepared[i].setup_func == NULL) {
            prepared[i].setup_func = clear_log;
        }
    }
    const int failures = _cmocka_run_group_tests(name, prepared, count, NULL, NULL);
    free(prepared);
    dsge_log_free(test_log);
    reached_the_end = true;
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

void check_status(dsge_status_t got, dsge_status_t wanted, const char *part, const char *file,
                  int line)
{
    if (got != wanted || strstr(dsge_log_error(test_log), part) == NULL) {
        print_error("wanted %s \"%s\", got %s \"%s\"\n", dsge_status_name(wanted), part,
                    dsge_status_name(got), dsge_log_error(test_log));
        _fail(file, line);
    }
}

void check_close(const double *got, const double *wanted, size_t count, double tolerance,
                 const char *file, int line)
{
    for (size_t i = 0; i < count; i++) {
        if (!(fabs(got[i] - wanted[i]) <= tolerance) && got[i] != wanted[i] &&
            !(isnan(got[i]) && isnan(wanted[i]))) {
            print_error("item %zu: wanted %.17g within %g, got %.17g\n", i, wanted[i], tolerance,
                        got[i]);
            _fail(file, line);
        }
    }
}

void check_warning(const char *part, const char *file, int line)
{
    for (size_t i = 0; i < dsge_log_warning_count(test_log); i++) {
        if (strstr(dsge_log_warning(test_log, i), part) != NULL) {
            return;
        }
    }
    print_error("no warning has \"%s\"; there are these:\n", part);
    for (size_t i = 0; i < dsge_log_warning_count(test_log); i++) {
        print_error("  %s\n", dsge_log_warning(test_log, i));
    }
    _fail(file, line);
}

double value_at(const dsge_result_t *result, const char *path)
{
    double value = NAN;
    assert_ok(dsge_result_get(result, path, &value, 1, test_log));
    return value;
}

dsge_options_t *options_from(const char *settings)
{
    dsge_options_t *options = NULL;
    assert_ok(dsge_options_create(&options, test_log));
    char name[64];
    char value[1024];
    for (int used = 0; sscanf(settings, " %63[^=]=%1023[^;]%n", name, value, &used) == 2;) {
        assert_ok(dsge_options_set_text(options, name, value, test_log));
        settings += used + (settings[used] == ';');
    }
    assert_string_equal(settings, "");
    return options;
}
