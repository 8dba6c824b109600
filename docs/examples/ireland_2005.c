/* Ireland (2005): why did the Federal Reserve's inflation target move, and did it matter?
 *
 *     cc ireland_2005.c $(pkg-config --cflags --libs dsgekit) -lm
 *     ./a.out ireland_2005.csv us_quarterly.csv
 */
#include "example.h"

#include <math.h>

/* The sample is 1959Q3-2004Q2, and the raw series begin two quarters earlier. */
enum {
    QUARTERS = 180,
    LAGS = 2
};

/* The target no longer responds to the other shocks. */
static void make_target_exogenous(dsge_model_t *model)
{
    check(dsge_model_fix_parameter(model, "delta_a", 0, messages));
    check(dsge_model_fix_parameter(model, "delta_e", 0, messages));
    check(dsge_model_fix_parameter(model, "delta_z", 0, messages));
}

static void print_shares(const dsge_result_t *result, const char *variable, const char *title)
{
    const dsge_result_t *errors = dsge_result_group(result, "std_errors");
    for (size_t h = 0; h < dsge_result_axis_length(result, "percent", 0); h++) {
        const char *horizon = dsge_result_label(result, "percent", 0, h);
        printf("%-14s %4s", h == 0 ? title : "", horizon);
        for (size_t k = 0; k < dsge_result_axis_length(result, "percent", 1); k++) {
            char path[64];
            (void)snprintf(path, sizeof path, "percent/%s/%s/%s", variable,
                           dsge_result_label(result, "percent", 1, k), horizon);
            printf(" %6.1f (%4.1f)", number(result, path), number(errors, path));
        }
        printf("\n");
    }
}

/* Section 4.1. The levels have unit roots, so the model holds their changes, which are cumulated.
 */
static void decompose_variances(const dsge_model_t *model, const dsge_result_t *fit)
{
    dsge_options_t *options = NULL;
    dsge_result_t *result = NULL;
    check(dsge_options_create(&options, messages));
    check(dsge_options_set_text(options, "analysis", "variance_decomposition", messages));
    check(dsge_options_set_text(options, "horizons", "1, 4, 20, 40", messages));
    check(dsge_options_set_text(options, "cumulative", "true", messages));
    check(dsge_delta_method(&result, model, fit, options, messages));

    printf("\nPercent of forecast error variance with the endogenous target (standard error)\n");
    printf("%19s %13s %13s %13s %13s %13s\n", "Quarters", "Preference", "Cost push", "Technology",
           "Policy", "Target");
    print_shares(result, "gy", "Output");
    print_shares(result, "gpi", "Inflation");
    print_shares(result, "gr", "Interest rate");
    dsge_result_free(result);
    dsge_options_free(options);
}

/* In percent a year. */
static void read_inflation(const char *path, double inflation[QUARTERS])
{
    dsge_data_t *raw = NULL;
    check(dsge_data_read(&raw, path, NULL, messages));
    const size_t rows = dsge_data_rows(raw);
    double *prices = calloc(rows + LAGS + QUARTERS, sizeof *prices);
    check(dsge_data_get(raw, "gdp_deflator", prices, rows, messages));
    for (size_t t = 0; t < QUARTERS; t++) {
        inflation[t] = 400 * log(prices[t + LAGS] / prices[t + LAGS - 1]);
    }
    free(prices);
    dsge_data_free(raw);
}

/* Replays the smoothed shocks in an economy whose target never moves. */
static void replay_history(const dsge_model_t *model, const dsge_filter_t *filter,
                           const double inflation[QUARTERS])
{
    dsge_model_t *steadfast = clone_of(model);
    make_target_exogenous(steadfast);
    check(dsge_model_fix_parameter(steadfast, "sig_pi", 0, messages));
    dsge_solution_t *actual = solve(model);
    dsge_solution_t *other = solve(steadfast);
    dsge_result_t *history = NULL;
    check(dsge_counterfactual(&history, filter, actual, other, NULL, messages));

    double gap[QUARTERS];    /* inflation less its target */
    double change[QUARTERS]; /* how much more inflation rises in the replay */
    check(dsge_result_get(history, "actual/pi", gap, QUARTERS, messages));
    check(dsge_result_get(history, "difference/gpi", change, QUARTERS, messages));
    printf("\n%-8s %10s %10s %28s\n", "Quarter", "Inflation", "Target",
           "Inflation, constant target");
    double difference = 0;
    for (size_t t = 0; t < QUARTERS; t++) {
        difference += 400 * change[t];
        if (t % 20 == 1 || t == QUARTERS - 1) {
            printf("%-8s %9.1f%% %9.1f%% %27.1f%%\n", dsge_result_label(history, "actual", 0, t),
                   inflation[t], inflation[t] - 400 * gap[t], inflation[t] + difference);
        }
    }
    dsge_result_free(history);
    dsge_solution_free(other);
    dsge_solution_free(actual);
    dsge_model_free(steadfast);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        (void)fprintf(stderr, "usage: %s ireland_2005.csv us_quarterly.csv\n", argv[0]);
        return EXIT_FAILURE;
    }
    dsge_data_t *data = NULL;
    dsge_filter_t *filter = NULL;
    double inflation[QUARTERS];
    check(dsge_log_create(&messages));
    check(dsge_data_read(&data, argv[1], NULL, messages));
    read_inflation(argv[2], inflation);

    dsge_model_t *endogenous = load("ireland_2005");
    dsge_model_t *exogenous = clone_of(endogenous);
    check(dsge_filter_create(&filter, endogenous, data, NULL, messages));
    dsge_result_t *fit = estimate(endogenous, filter);

    /* This likelihood has several peaks. On the highest that we know, persistent cost-push shocks
     * do the work of technology, so the search starts there. */
    make_target_exogenous(exogenous);
    check(dsge_model_estimate_parameter(exogenous, "rho_e", 0.95, NAN, NAN, messages));
    check(dsge_model_estimate_parameter(exogenous, "sig_z", 0.001, NAN, NAN, messages));
    dsge_result_t *restricted = estimate(exogenous, filter);

    compare_fits("Endogenous target", fit, "Exogenous target", restricted);
    decompose_variances(endogenous, fit);
    replay_history(endogenous, filter, inflation);

    dsge_result_free(restricted);
    dsge_result_free(fit);
    dsge_model_free(exogenous);
    dsge_model_free(endogenous);
    dsge_filter_free(filter);
    dsge_data_free(data);
    return finish();
}
