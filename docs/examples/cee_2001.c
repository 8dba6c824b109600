/* Christiano, Eichenbaum and Evans (2001): a VAR's responses to a monetary policy shock, and the
 * parameters with which the model comes closest to them.
 *
 *     cc cee_2001.c $(pkg-config --cflags --libs dsgekit)
 *     ./a.out cee_2001_var.csv
 */
#include "example.h"

enum {
    ESTIMATED = 6
};

static const char *const names[ESTIMATED] = {"lambda_f", "xi_w", "xi_p", "sigma_q", "kappa", "b"};

/* The rows of Table 1: the parameter that each one fixes, and the published estimates. */
static const struct row {
    const char *title, *fixed;
    double value, published[ESTIMATED];
} rows[] = {
    {"Benchmark", "sigma_a", 0.01, {1.46, 0.70, 0.50, 9.66, 3.60, 0.63}},
    {"Fixed lambda_f", "lambda_f", 1.05, {1.05, 0.73, 0.40, 9.88, 2.92, 0.57}},
    {"Fixed xi_p", "xi_p", 0, {1.29, 0.69, 0, 8.03, 4.30, 0.64}},
    {"No habit", "b", 0, {1.25, 0.80, 0.34, 9.38, 1.18, 0}},
    {"No variable utilisation", "sigma_a", 1000, {2.64, 0.77, 0.54, 9.01, 10.30, 0.78}},
    {"No adjustment costs", "kappa", 0.1, {1.24, 0.89, 0.42, 9.44, 0.1, 0.45}},
    {"Unconditional indexation", "iota_p", 0, {1.62, 0.82, 0.61, 9.77, 2.95, 0.61}},
};

static dsge_options_t *settings(void)
{
    static const char *const pairs[][2] = {
        /* The VAR of section 2. Its response of money growth is the model's law (4.1), and goes on
         * for far longer than the 25 quarters that are matched. */
        {"lags", "4"},
        {"shocks", "fed_funds"},
        {"periods", "400"},
        {"draws", "500"},
        {"keep_draws", "true"},
        /* The distance (4.2). The model has no counterpart of the logarithm of profits. */
        {"model_shocks", "eps_mu"},
        {"follow", "money_growth"},
        {"matched_periods", "25"},
        {"matched_variables",
         "output consumption prices investment real_wage productivity fed_funds"},
    };
    dsge_options_t *options = NULL;
    check(dsge_options_create(&options, messages));
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        check(dsge_options_set_text(options, pairs[i][0], pairs[i][1], messages));
    }
    return options;
}

static void print_responses(const dsge_result_t *fit)
{
    static const int quarters[] = {1, 3, 5, 9, 13, 25};
    printf("Responses to a rise in the funds rate, in percent: VAR (model)\n%-13s", "Quarter");
    for (size_t q = 0; q < sizeof quarters / sizeof *quarters; q++) {
        printf("%14d", quarters[q]);
    }
    const size_t periods = dsge_result_axis_length(fit, "irf", 0);
    for (size_t i = 0; i < dsge_result_axis_length(fit, "irf", 1); i++) {
        printf("\n%-13s", dsge_result_label(fit, "irf", 1, i));
        for (size_t q = 0; q < sizeof quarters / sizeof *quarters; q++) {
            const size_t at = i * periods + (size_t)quarters[q] - 1;
            printf(" %5.2f (%5.2f)", dsge_result_values(fit, "target")[at],
                   dsge_result_values(fit, "irf")[at]);
        }
    }
    printf("\n\n");
}

static void print_row(const struct row *row, const dsge_result_t *fit)
{
    printf("%s: distance %.1f\n", row->title, number(fit, "distance"));
    for (size_t i = 0; i < ESTIMATED; i++) {
        printf("  %-9s", names[i]);
        print_estimate(fit, names[i]);
        printf("  Table 1: %5.2f\n", row->published[i]);
    }
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        (void)fprintf(stderr, "usage: %s cee_2001_var.csv\n", argv[0]);
        return EXIT_FAILURE;
    }
    dsge_data_t *data = NULL;
    dsge_result_t *var = NULL;
    check(dsge_log_create(&messages));
    dsge_options_t *options = settings();
    check(dsge_data_read(&data, argv[1], NULL, messages));
    check(dsge_var(&var, data, options, messages));

    for (size_t r = 0; r < sizeof rows / sizeof *rows; r++) {
        dsge_model_t *model = load("cee_2001");
        dsge_result_t *fit = NULL;
        check(dsge_model_fix_parameter(model, rows[r].fixed, rows[r].value, messages));
        if (strcmp(rows[r].fixed, "iota_p") == 0) {
            check(dsge_model_set_parameter(model, "iota_w", 0, messages));
        }
        check(dsge_match_responses(&fit, model, var, options, messages));
        if (r == 0) {
            print_responses(fit);
        }
        print_row(&rows[r], fit);
        dsge_result_free(fit);
        dsge_model_free(model);
    }
    dsge_result_free(var);
    dsge_data_free(data);
    dsge_options_free(options);
    return finish();
}
