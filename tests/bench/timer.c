/* Times the library for bench.py, and prints one "name value" a line.
 *
 *     timer solve MODEL
 *     timer likelihood MODEL DATA POINTS
 *
 * Each evaluation is at the next row of POINTS, so none has the values of the one before. */
#include <dsgekit/dsgekit.h>
#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "filter/likelihood.h"

enum {
    ASSEMBLE,
    SOLVE,
    START,
    RECURSION,
    STEPS,
    BATCH_POINTS = 4000
};
static const double seconds_for_each_figure = 1;

typedef struct subject {
    dk_pool_t pool;
    dsge_model_t *model;
    dsge_solution_t *solution;
    dsge_filter_t *filter;
    size_t count, width;
    double *points; /* width x count */
    double *gradient;
    double loglik;
} subject_t;

static dsge_log_t *messages;

static void check(dsge_status_t status)
{
    if (status != DSGE_OK) {
        (void)fprintf(stderr, "error: %s\n", dsge_log_error(messages));
        exit(EXIT_FAILURE);
    }
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double heap_bytes(void)
{
    const struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

/* ru_maxrss would count the parent's pages from before the exec. */
static double peak_resident_bytes(void)
{
    char line[256];
    double kibibytes = NAN;
    FILE *status = fopen("/proc/self/status", "r");
    while (status != NULL && fgets(line, sizeof line, status) != NULL) {
        kibibytes = strncmp(line, "VmHWM:", 6) == 0 ? strtod(line + 6, NULL) : kibibytes;
    }
    if (status != NULL) {
        (void)fclose(status);
    }
    return 1024 * kibibytes;
}

static void solve(subject_t *subject, size_t point)
{
    if (subject->width > 0) {
        check(dsge_model_set_values(subject->model, DSGE_ESTIMATED,
                                    subject->points + point * subject->width, subject->width,
                                    messages));
    }
    check(dsge_solve(subject->solution, subject->model, messages));
}

static void likelihood(subject_t *subject, size_t point)
{
    solve(subject, point);
    check(dsge_filter_loglik(subject->filter, subject->solution, &subject->loglik, messages));
}

static void gradient(subject_t *subject, size_t point)
{
    solve(subject, point);
    check(dsge_filter_gradient(subject->filter, subject->solution, &subject->loglik,
                               subject->gradient, subject->width, messages));
}

/* The mean over the points, in the fastest of at least three rounds. */
static double best_time(void (*work)(subject_t *, size_t), subject_t *subject)
{
    double best = INFINITY;
    const double end = now() + seconds_for_each_figure;
    for (int round = 0; round < 3 || now() < end; round++) {
        const double start = now();
        for (size_t point = 0; point < subject->count; point++) {
            work(subject, point);
        }
        best = fmin(best, (now() - start) / (double)subject->count);
    }
    return best;
}

static void time_steps(subject_t *subject)
{
    static const char *const names[STEPS] = {"assemble", "solve", "start", "recursion"};
    dsge_solution_t *solution = subject->solution;
    double best[STEPS] = {INFINITY, INFINITY, INFINITY, INFINITY};
    const double end = now() + seconds_for_each_figure;
    for (int round = 0; round < 3 || now() < end; round++) {
        double sums[STEPS] = {0};
        for (size_t point = 0; point < subject->count; point++) {
            double marks[STEPS + 1] = {now()};
            check(dk_assemble(solution->assembler, subject->model, &solution->system, messages));
            marks[SOLVE] = now();
            solve(subject, point);
            marks[START] = now();
            check(dk_likelihood_start(subject->filter, solution, messages));
            marks[RECURSION] = now();
            check(dk_likelihood_recurse(subject->filter, &subject->loglik, messages));
            marks[STEPS] = now();
            for (size_t step = 0; step < STEPS; step++) {
                sums[step] += (marks[step + 1] - marks[step]) / (double)subject->count;
            }
        }
        for (size_t step = 0; step < STEPS; step++) {
            best[step] = fmin(best[step], sums[step]);
        }
    }
    best[SOLVE] -= best[ASSEMBLE]; /* dsge_solve assembles too */
    for (size_t step = 0; step < STEPS; step++) {
        printf("%s %g\n", names[step], best[step]);
    }
}

static void time_batches(subject_t *subject, double seconds_a_point)
{
    const size_t rows = (size_t)fmin(BATCH_POINTS, fmax(4, 0.4 / seconds_a_point));
    double *values = dk_pool_matrix(&subject->pool, rows, subject->width);
    for (size_t i = 0; i < rows * subject->width; i++) {
        values[i] = subject->points[i / rows + i % rows % subject->count * subject->width];
    }
    dsge_data_t *table = NULL;
    dsge_objective_t *objective = NULL;
    dsge_options_t *options = NULL;
    check(dsge_data_create(&table, values, rows * subject->width, subject->model->estimated_names,
                           subject->width, NULL, messages));
    check(dsge_objective_create(&objective, subject->model, subject->filter, NULL, messages));
    check(dsge_options_create(&options, messages));
    double best[2] = {INFINITY, INFINITY};
    for (int round = 0; round < 10; round++) {
        dsge_result_t *result = NULL;
        check(dsge_options_set_number(options, "threads", 1 + round % 2, messages));
        const double start = now();
        check(dsge_objective_batch(&result, objective, table, options, messages));
        best[round % 2] = fmin(best[round % 2], now() - start);
        dsge_result_free(result);
    }
    printf("two_threads %g\n", best[0] / best[1]);
    dsge_options_free(options);
    dsge_objective_free(objective);
    dsge_data_free(table);
}

static void read_points(subject_t *subject, const char *path)
{
    dsge_data_t *table = NULL;
    check(dsge_data_read(&table, path, NULL, messages));
    subject->count = dsge_data_rows(table);
    subject->width = dsge_model_count(subject->model, DSGE_ESTIMATED);
    subject->points = dk_pool_matrix(&subject->pool, subject->width, subject->count);
    subject->gradient = DK_NEW(&subject->pool, double, subject->width);
    double *column = DK_NEW(&subject->pool, double, subject->count);
    for (size_t i = 0; i < subject->width; i++) {
        check(dsge_data_get(table, dsge_model_name(subject->model, DSGE_ESTIMATED, i), column,
                            subject->count, messages));
        for (size_t point = 0; point < subject->count; point++) {
            subject->points[i + point * subject->width] = column[point];
        }
    }
    dsge_data_free(table);
}

static void time_likelihood(subject_t *subject, const char *data_path, double empty_heap)
{
    dsge_data_t *data = NULL;
    check(dsge_data_read(&data, data_path, NULL, messages));
    check(dsge_filter_create(&subject->filter, subject->model, data, NULL, messages));
    dsge_data_free(data);
    likelihood(subject, 0);
    const double heap = heap_bytes() - empty_heap;
    printf("loglik %.17g\nheap %.0f\n", subject->loglik, heap);
    const double whole = best_time(likelihood, subject);
    printf("whole %g\ngradient %g\n", whole, best_time(gradient, subject));
    time_steps(subject);
    if (whole < 0.01) {
        time_batches(subject, whole);
    }
}

int main(int argc, char **argv)
{
    if (argc != 3 && argc != 5) {
        (void)fputs("usage: timer solve MODEL | timer likelihood MODEL DATA POINTS\n", stderr);
        return EXIT_FAILURE;
    }
    check(dsge_log_create(&messages));
    const double empty_heap = heap_bytes();
    subject_t subject = {.count = 1};
    check(dsge_model_load(&subject.model, argv[2], NULL, messages));
    check(dsge_solution_create(&subject.solution, subject.model, NULL, messages));
    printf("variables %zu\n", subject.solution->structure->variables);
    if (argc == 3) {
        printf("whole %g\n", best_time(solve, &subject));
        printf("resident %.0f\n", peak_resident_bytes());
    } else {
        read_points(&subject, argv[4]);
        time_likelihood(&subject, argv[3], empty_heap);
    }
    dsge_filter_free(subject.filter);
    dsge_solution_free(subject.solution);
    dsge_model_free(subject.model);
    dk_pool_free(&subject.pool);
    dsge_log_free(messages);
    return EXIT_SUCCESS;
}
