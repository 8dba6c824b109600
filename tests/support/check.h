/* What every test program includes. */
#ifndef TESTS_SUPPORT_CHECK_H
#define TESTS_SUPPORT_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <dsgekit/dsgekit.h>

/* The log that the checks below read. It is cleared before each test. */
extern dsge_log_t *test_log;

/* Runs the tests, and makes the process fail if anything ends it before they are done. */
int run_to_the_end(const char *name, const struct CMUnitTest *tests, size_t count);
#define RUN_TESTS(tests) run_to_the_end(__FILE__, (tests), sizeof(tests) / sizeof((tests)[0]))
#define TEST(name) static void name(void **state __attribute__((unused)))

void check_status(dsge_status_t got, dsge_status_t wanted, const char *part, const char *file,
                  int line);
void check_close(const double *got, const double *wanted, size_t count, double tolerance,
                 const char *file, int line);
void check_warning(const char *part, const char *file, int line);

#define assert_ok(call) check_status((call), DSGE_OK, "", __FILE__, __LINE__)

/* The call gives that status, with `part` in its message. */
#define assert_fails(call, status, part) check_status((call), (status), (part), __FILE__, __LINE__)
#define assert_warned(part) check_warning((part), __FILE__, __LINE__)

/* The tolerance is absolute. NaN is close to NaN alone. */
#define assert_close(got, wanted, tolerance) \
    check_close(&(double){(got)}, &(double){(wanted)}, 1, (tolerance), __FILE__, __LINE__)
#define assert_all_close(got, wanted, count, tolerance) \
    check_close((got), (wanted), (count), (tolerance), __FILE__, __LINE__)

/* The one number at a path of dsge_result_get. */
double value_at(const dsge_result_t *result, const char *path);

/* Options from "name=value; name=value". */
dsge_options_t *options_from(const char *settings);

#endif
