/* Ireland (2004): does money have a role of its own in the business cycle?
 *
 *     cc ireland_2004.c $(pkg-config --cflags --libs dsgekit) -lm
 *     ./a.out us_quarterly.csv
 */
#include "example.h"

#include <math.h>

/* The sample is 1980Q1-2001Q3, and the file begins in 1959Q1. */
enum {
    FIRST_ROW = 4 * (1980 - 1959),
    QUARTERS = 87
};

/* Adds `weight` times log(shift + column), taken `lag` quarters earlier. */
static void add_log(double series[QUARTERS], double weight, const dsge_data_t *raw,
                    const char *name, double shift, size_t lag)
{
    const size_t rows = dsge_data_rows(raw);
    double *column = calloc(rows + FIRST_ROW + QUARTERS, sizeof *column);
    check(dsge_data_get(raw, name, column, rows, messages));
    for (size_t t = 0; t < QUARTERS; t++) {
        series[t] += weight * log(shift + column[FIRST_ROW + t - lag]);
    }
    free(column);
}

/* Removes a straight line by least squares, or only the mean, which it returns. */
static double detrend(double series[QUARTERS], int with_slope)
{
    const double middle = (QUARTERS - 1) / 2.0;
    const double spread = QUARTERS * (QUARTERS * QUARTERS - 1) / 12.0;
    double mean = 0;
    double slope = 0;
    for (int t = 0; t < QUARTERS; t++) {
        mean += series[t] / QUARTERS;
        slope += with_slope ? series[t] * (t - middle) / spread : 0;
    }
    for (int t = 0; t < QUARTERS; t++) {
        series[t] -= mean + slope * (t - middle);
    }
    return mean;
}

/* Output and real M2 per head, less their trends; inflation and the bill rate, less their means,
 * which become the model's steady state. */
static dsge_data_t *observe(const char *path, dsge_model_t *model)
{
    const char *const names[] = {"y", "m", "pi", "r"};
    double series[4 * QUARTERS] = {0};
    double *y = series, *m = y + QUARTERS, *pi = m + QUARTERS, *r = pi + QUARTERS;
    dsge_data_t *raw = NULL;
    check(dsge_data_read(&raw, path, NULL, messages));
    add_log(y, 1, raw, "real_gdp", 0, 0);
    add_log(y, -1, raw, "population", 0, 0);
    add_log(m, 1, raw, "m2", 0, 0);
    add_log(m, -1, raw, "gdp_deflator", 0, 0);
    add_log(m, -1, raw, "population", 0, 0);
    add_log(pi, 1, raw, "gdp_deflator", 0, 0);
    add_log(pi, -1, raw, "gdp_deflator", 0, 1);
    add_log(r, 1, raw, "tbill", 400, 0); /* 400 times the gross quarterly rate */

    detrend(y, 1);
    detrend(m, 1);
    check(dsge_model_set_parameter(model, "pi_ss", exp(detrend(pi, 0)), messages));
    check(dsge_model_set_parameter(model, "r_ss", exp(detrend(r, 0)) / 400, messages));

    dsge_data_t *data = NULL;
    check(dsge_data_create(&data, series, 4 * (size_t)QUARTERS, names, 4,
                           dsge_data_date(raw, FIRST_ROW), messages));
    dsge_data_free(raw);
    return data;
}

static void print_money_demand_shares(const char *title, const dsge_model_t *model)
{
    dsge_solution_t *solution = solve(model);
    dsge_result_t *result = NULL;
    check(dsge_variance_decomposition(&result, solution, NULL, messages));
    printf("%-16s %8.1f %10.1f %14.1f\n", title, number(result, "percent/y/eps_e/20"),
           number(result, "percent/pi/eps_e/20"), number(result, "percent/m/eps_e/20"));
    dsge_result_free(result);
    dsge_solution_free(solution);
}

/* The likelihood has several peaks. On the highest that 200 random starts found, money demand is
 * elastic and the shocks are less persistent than in the published estimates. */
static void start_near_highest_peak(dsge_model_t *model)
{
    const char *const names[] = {"omega2", "gamma1", "gamma2", "rho_r", "rho_y", "rho_pi", "rho_mu",
                                 "rho_a",  "rho_e",  "rho_z",  "sig_a", "sig_e", "sig_z"};
    const double values[] = {0.3, 3.5, 2, 0.7, 0.03, 0.3, 0.07, 0.7, 0.9, 0.85, 0.01, 0.025, 0.004};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        check(dsge_model_estimate_parameter(model, names[i], values[i], NAN, NAN, messages));
    }
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        (void)fprintf(stderr, "usage: %s us_quarterly.csv\n", argv[0]);
        return EXIT_FAILURE;
    }
    dsge_filter_t *filter = NULL;
    check(dsge_log_create(&messages));
    dsge_model_t *with = load("ireland_2004");
    check(dsge_model_set_parameter(with, "implied_gamma3", 1, messages));
    dsge_data_t *data = observe(argv[1], with);
    check(dsge_filter_create(&filter, with, data, NULL, messages));

    /* Money has no role if it enters neither the IS and Phillips curves nor the policy rule. */
    dsge_model_t *without = clone_of(with);
    check(dsge_model_fix_parameter(without, "omega2", 0, messages));
    check(dsge_model_fix_parameter(without, "rho_mu", 0, messages));
    dsge_result_t *restricted = estimate(without, filter);

    dsge_result_t *nearby = estimate(with, filter);
    printf("The peak nearest the published estimates: log-likelihood %.3f, omega2 %.3f, rho_mu "
           "%.3f\n\n",
           number(nearby, "loglik"), number(nearby, "estimates/omega2"),
           number(nearby, "estimates/rho_mu"));
    start_near_highest_peak(with);
    dsge_result_t *fit = estimate(with, filter);
    compare_fits("With money", fit, "Without money", restricted);

    printf("\nPercent of the 20-quarter forecast error variance due to money demand\n");
    printf("%25s %10s %14s\n", "Output", "Inflation", "Real balances");
    print_money_demand_shares("With money", with);
    print_money_demand_shares("Without money", without);

    dsge_result_free(restricted);
    dsge_result_free(nearby);
    dsge_result_free(fit);
    dsge_filter_free(filter);
    dsge_data_free(data);
    dsge_model_free(without);
    dsge_model_free(with);
    return finish();
}
