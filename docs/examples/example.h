/* The few steps that the replications of the papers have in common. Each stops on an error. */
#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <dsgekit/dsgekit.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static dsge_log_t *messages;

static inline void check(dsge_status_t status)
{
    if (status != DSGE_OK) {
        (void)fprintf(stderr, "%s: %s\n", dsge_status_name(status), dsge_log_error(messages));
        exit(EXIT_FAILURE);
    }
}

static inline dsge_model_t *load(const char *name)
{
    dsge_model_t *model = NULL;
    check(dsge_model_load(&model, name, NULL, messages));
    return model;
}

/* A clone has its own parameters, and can use the filters of the original. */
static inline dsge_model_t *clone_of(const dsge_model_t *model)
{
    dsge_model_t *copy = NULL;
    check(dsge_model_clone(&copy, model, messages));
    return copy;
}

static inline dsge_solution_t *solve(const dsge_model_t *model)
{
    dsge_solution_t *solution = NULL;
    check(dsge_solution_create(&solution, model, NULL, messages));
    check(dsge_solve(solution, model, messages));
    return solution;
}

/* Maximises the likelihood, and leaves the model at the estimates. */
static inline dsge_result_t *estimate(dsge_model_t *model, const dsge_filter_t *filter)
{
    dsge_objective_t *objective = NULL;
    dsge_result_t *fit = NULL;
    check(dsge_objective_create(&objective, model, filter, NULL, messages));
    check(dsge_estimate_ml(&fit, objective, NULL, messages));
    check(dsge_model_set_estimates(model, fit, messages));
    dsge_objective_free(objective);
    return fit;
}

/* The number at a path such as "estimates/rho". */
static inline double number(const dsge_result_t *result, const char *path)
{
    double value = 0;
    check(dsge_result_get(result, path, &value, 1, messages));
    return value;
}

/* One column of a table of estimates. */
static inline void print_estimate(const dsge_result_t *fit, const char *name)
{
    for (size_t i = 0; i < dsge_result_size(fit, "estimates"); i++) {
        if (strcmp(dsge_result_label(fit, "estimates", 0, i), name) == 0) {
            printf(" %9.5f ", dsge_result_values(fit, "estimates")[i]);
            if (dsge_result_values(fit, "at_bound")[i] != 0) {
                printf("%-10s", "at bound");
            } else {
                printf("(%7.5f) ", dsge_result_values(fit, "std_errors")[i]);
            }
            return;
        }
    }
    printf(" %9s %-10s", "fixed", "");
}

/* The estimates of two nested models side by side, and the test of the restriction. */
static inline void compare_fits(const char *title, const dsge_result_t *fit,
                                const char *restricted_title, const dsge_result_t *restricted)
{
    printf("%-14s   %-18s   %s\n", "", title, restricted_title);
    for (size_t i = 0; i < dsge_result_size(fit, "estimates"); i++) {
        const char *name = dsge_result_label(fit, "estimates", 0, i);
        printf("%-14s", name);
        print_estimate(fit, name);
        print_estimate(restricted, name);
        printf("\n");
    }
    printf("%-14s %9.3f %20.3f\n", "Log-likelihood", number(fit, "loglik"),
           number(restricted, "loglik"));

    dsge_result_t *test = NULL;
    check(dsge_likelihood_ratio(&test, fit, restricted, NULL, messages));
    printf("Likelihood ratio %.2f, restrictions %.0f, p-value %.2f\n", number(test, "statistic"),
           number(test, "degrees_of_freedom"), number(test, "p_value"));
    dsge_result_free(test);
}

/* Prints the library's warnings, and releases the log. */
static inline int finish(void)
{
    for (size_t i = 0; i < dsge_log_warning_count(messages); i++) {
        printf("%sNote: %s\n", i == 0 ? "\n" : "", dsge_log_warning(messages, i));
    }
    dsge_log_free(messages);
    return EXIT_SUCCESS;
}

#endif
