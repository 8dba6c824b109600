/* Small model files, and checks of what comes of reading them. */
#ifndef TESTS_LANGUAGE_FILES_H
#define TESTS_LANGUAGE_FILES_H

#include "support/handles.h"
#include <math.h>
#include <string.h>

/* Three lines, to which a test adds what it is about. */
#define BASE                                 \
    "var y c; varexo e u; parameters a b;\n" \
    "a = 0.5; b = 2;\n"                      \
    "model; y = a*y(-1) + e; c = b*y + u; end;\n"

/* Clears the log and reads the text as test.mod, keeping nothing. */
dsge_status_t status_with(const char *text, const char *settings);
dsge_status_t status_of(const char *text);

/* Each clears the log first. */
double parameter_in(const char *text, const char *name);
double steady_state_of(const char *text, const char *variable);

/* In the first periods after the shock e, of standard deviation 1. */
enum {
    RESPONSE_PERIODS = 4
};
void response_of(const char *text, const char *variable, double response[RESPONSE_PERIODS]);

#define assert_parameter(text, name, wanted) \
    assert_close(parameter_in((text), (name)), (wanted), 1e-14)
#define assert_no_warnings() assert_null(dsge_log_warning(test_log, 0))
#define assert_response(text, variable, ...)                                                       \
    do {                                                                                           \
        double got[RESPONSE_PERIODS];                                                              \
        response_of((text), (variable), got);                                                      \
        assert_all_close(got, ((double[RESPONSE_PERIODS]){__VA_ARGS__}), RESPONSE_PERIODS, 1e-10); \
    } while (0)

/* A test that runs in a folder of its own, which is removed afterwards. */
int enter_scratch_folder(void **state);
int leave_scratch_folder(void **state);
#define TEST_IN_FOLDER(name) \
    cmocka_unit_test_setup_teardown(name, enter_scratch_folder, leave_scratch_folder)
void write_file(const char *path, const char *text);

#endif
