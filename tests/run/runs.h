/* Small model files, run in a scratch folder. */
#ifndef TESTS_RUN_RUNS_H
#define TESTS_RUN_RUNS_H

#include "language/files.h"
#include <stdbool.h>

/* Four lines: y - 2 is an AR(1), and c is twice y with noise. */
#define AR1                                                       \
    "var y c; varexo e u; parameters rho b;\n"                    \
    "rho = 0.5; b = 2;\n"                                         \
    "model; y = 2*(1 - rho) + rho*y(-1) + e; c = b*y + u; end;\n" \
    "shocks; var e; stderr 0.1; end;\n"

enum {
    SAMPLE = 8
};
extern const double series[SAMPLE];

/* Writes the text as test.mod and the series as y.csv, clears the log, and runs the file. */
dsge_status_t try_run(dsge_result_t **out, const char *text, const char *settings);

/* The same for a run that must succeed. The result is the caller's to free. */
dsge_result_t *run_of(const char *text, const char *settings);

/* The same, keeping nothing. */
dsge_status_t outcome_of(const char *text);

#define assert_path(result, path, tolerance, ...)                                              \
    do {                                                                                       \
        const double wanted[] = {__VA_ARGS__};                                                 \
        double got[sizeof wanted / sizeof *wanted];                                            \
        assert_ok(dsge_result_get((result), (path), got, sizeof got / sizeof *got, test_log)); \
        assert_all_close(got, wanted, sizeof got / sizeof *got, (tolerance));                  \
    } while (0)

#endif
