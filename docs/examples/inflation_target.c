/* Estimates the Federal Reserve's inflation target, as in Ireland (2005), from US data.
 *
 *     cc inflation_target.c $(pkg-config --cflags --libs dsgekit) -lm
 *     ./a.out us_quarterly.csv
 */
#include <dsgekit/dsgekit.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The sample is 1959Q3-2004Q2. The file starts two quarters earlier, for the differences. */
enum {
    LAGS = 2,
    QUARTERS = 180
};

static dsge_log_t *messages;

static void check(dsge_status_t status)
{
    if (status != DSGE_OK) {
        (void)fprintf(stderr, "error: %s\n", dsge_log_error(messages));
        exit(EXIT_FAILURE);
    }
}

/* A column's first quarters. */
static void read_series(const dsge_data_t *raw, const char *name, double values[LAGS + QUARTERS])
{
    const size_t rows = dsge_data_rows(raw);
    double *column = calloc(rows + 1, sizeof *column);
    check(dsge_data_get(raw, name, column, rows, messages));
    for (size_t t = 0; t < LAGS + QUARTERS; t++) {
        values[t] = t < rows ? column[t] : NAN;
    }
    free(column);
}

static double remove_mean(double series[QUARTERS])
{
    double mean = 0;
    for (int t = 0; t < QUARTERS; t++) {
        mean += series[t] / QUARTERS;
    }
    for (int t = 0; t < QUARTERS; t++) {
        series[t] -= mean;
    }
    return mean;
}

/* The three observables of the paper's section 3. Their means fix z and beta. */
static dsge_data_t *observe(const char *path, dsge_model_t *model, double inflation[QUARTERS])
{
    dsge_data_t *raw = NULL;
    double gdp[LAGS + QUARTERS], people[LAGS + QUARTERS];
    double prices[LAGS + QUARTERS], tbill[LAGS + QUARTERS];
    check(dsge_data_read(&raw, path, NULL, messages));
    read_series(raw, "real_gdp", gdp);
    read_series(raw, "population", people);
    read_series(raw, "gdp_deflator", prices);
    read_series(raw, "tbill", tbill);

    const char *const names[] = {"gy", "gpi", "rpi"};
    double series[3 * QUARTERS];
    double *gy = series, *gpi = gy + QUARTERS, *rpi = gpi + QUARTERS;
    for (int t = 0, row = LAGS; t < QUARTERS; t++, row++) {
        inflation[t] = log(prices[row] / prices[row - 1]);
        gy[t] = log(gdp[row] / people[row]) - log(gdp[row - 1] / people[row - 1]);
        gpi[t] = inflation[t] - log(prices[row - 1] / prices[row - 2]);
        rpi[t] = log(1 + tbill[row] / 400) - inflation[t];
    }
    const double z = exp(remove_mean(gy));
    check(dsge_model_set_parameter(model, "z", z, messages));
    check(dsge_model_set_parameter(model, "beta", z / exp(remove_mean(rpi)), messages));

    dsge_data_t *data = NULL;
    check(dsge_data_create(&data, series, 3 * (size_t)QUARTERS, names, 3, dsge_data_date(raw, LAGS),
                           messages));
    dsge_data_free(raw);
    return data;
}

static void print_estimates(const dsge_result_t *fit)
{
    const double *estimates = dsge_result_values(fit, "estimates");
    const double *errors = dsge_result_values(fit, "std_errors");
    const double *at_bound = dsge_result_values(fit, "at_bound");
    printf("Log-likelihood %.3f\n\n", *dsge_result_values(fit, "loglik"));
    printf("%-10s %10s %12s\n", "Parameter", "Estimate", "Std. error");
    for (size_t i = 0; i < dsge_result_size(fit, "estimates"); i++) {
        printf("%-10s %10.5f ", dsge_result_label(fit, "estimates", 0, i), estimates[i]);
        if (at_bound[i] != 0) {
            printf("%12s\n", "at bound");
        } else {
            printf("%12.5f\n", errors[i]);
        }
    }
}

/* The model's pi is inflation less its target. Both are printed in percent a year. */
static void print_target(const dsge_result_t *smoothed, const double inflation[QUARTERS])
{
    double gap[QUARTERS];
    check(dsge_result_get(smoothed, "variables/pi", gap, QUARTERS, messages));
    printf("\n%-10s %10s %12s\n", "Quarter", "Inflation", "Target");
    for (size_t t = 0; t < QUARTERS; t++) {
        if (t == 0 || t % 20 == 1 || t == QUARTERS - 1) {
            printf("%-10s %9.1f%% %11.1f%%\n", dsge_result_label(smoothed, "variables", 0, t),
                   400 * inflation[t], 400 * (inflation[t] - gap[t]));
        }
    }
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        (void)fprintf(stderr, "usage: %s us_quarterly.csv\n", argv[0]);
        return EXIT_FAILURE;
    }
    dsge_model_t *model = NULL;
    dsge_filter_t *filter = NULL;
    dsge_objective_t *objective = NULL;
    dsge_solution_t *solution = NULL;
    dsge_result_t *fit = NULL, *smoothed = NULL;
    double inflation[QUARTERS];

    check(dsge_log_create(&messages));
    check(dsge_model_load(&model, "ireland_2005", NULL, messages));
    dsge_data_t *data = observe(argv[1], model, inflation);

    check(dsge_filter_create(&filter, model, data, NULL, messages));
    check(dsge_objective_create(&objective, model, filter, NULL, messages));
    check(dsge_estimate_ml(&fit, objective, NULL, messages));
    print_estimates(fit);

    check(dsge_model_set_estimates(model, fit, messages));
    check(dsge_solution_create(&solution, model, NULL, messages));
    check(dsge_solve(solution, model, messages));
    check(dsge_smooth(&smoothed, filter, solution, NULL, messages));
    print_target(smoothed, inflation);

    printf("\n");
    for (size_t i = 0; i < dsge_log_warning_count(messages); i++) {
        printf("Note: %s\n", dsge_log_warning(messages, i));
    }

    dsge_result_free(smoothed);
    dsge_result_free(fit);
    dsge_solution_free(solution);
    dsge_objective_free(objective);
    dsge_filter_free(filter);
    dsge_data_free(data);
    dsge_model_free(model);
    dsge_log_free(messages);
    return EXIT_SUCCESS;
}
