/* One quarter's forecast round at a central bank, in the summer of 2022.
 *
 *     cc forecast_round.c $(pkg-config --cflags --libs dsgekit) -lm
 *     ./a.out forecast_round.mod us_quarterly.csv
 */
#include "example.h"

#include <math.h>

/* The file runs from 1959Q1 to 2022Q2, and the sample from 1985Q1. */
enum {
    FILE_ROWS = 254,
    FIRST_ROW = 4 * (1985 - 1959),
    QUARTERS = FILE_ROWS - FIRST_ROW
};
enum {
    GROWTH,
    INFLATION,
    RATE,
    SERIES
};

static const char *const observables[SERIES] = {"growth", "inflation", "rate"};
static dsge_options_t *options;

static void set(const char *name, const char *value)
{
    check(dsge_options_set_text(options, name, value, messages));
}

/* The data as they stood `age` quarters ago. The funds rate is known a quarter before GDP is. The
 * file has one vintage, so the first release of growth is made up: half a point too high. */
static dsge_data_t *vintage(const dsge_data_t *raw, size_t age)
{
    double gdp[FILE_ROWS], people[FILE_ROWS], prices[FILE_ROWS], rate[FILE_ROWS];
    double values[SERIES * QUARTERS];
    check(dsge_data_get(raw, "real_gdp", gdp, FILE_ROWS, messages));
    check(dsge_data_get(raw, "population", people, FILE_ROWS, messages));
    check(dsge_data_get(raw, "gdp_deflator", prices, FILE_ROWS, messages));
    check(dsge_data_get(raw, "fed_funds", rate, FILE_ROWS, messages));
    const size_t rows = QUARTERS - age;
    for (size_t i = 0, t = FIRST_ROW; i < rows; i++, t++) {
        values[GROWTH * rows + i] = 400 * log(gdp[t] / people[t] / (gdp[t - 1] / people[t - 1]));
        values[INFLATION * rows + i] = 400 * log(prices[t] / prices[t - 1]);
        values[RATE * rows + i] = rate[t];
    }
    values[GROWTH * rows + rows - 1] = values[INFLATION * rows + rows - 1] = NAN;
    values[GROWTH * rows + rows - 2] += 0.5;
    dsge_data_t *data = NULL;
    check(dsge_data_create(&data, values, SERIES * rows, observables, SERIES, "1985Q1", messages));
    return data;
}

/* The pandemic's shocks were far larger than any others in the sample. */
static dsge_filter_t *filter_for(const dsge_model_t *model, const dsge_data_t *data)
{
    dsge_filter_t *filter = NULL;
    check(dsge_filter_create(&filter, model, data, NULL, messages));
    check(dsge_filter_scale_shock(filter, "e_supply", "2020Q1", "2020Q3", 10, messages));
    check(dsge_filter_scale_shock(filter, "e_markup", "2020Q2", "2020Q3", 3, messages));
    return filter;
}

static void find_posterior_mode(dsge_model_t *model, const dsge_filter_t *filter)
{
    dsge_objective_t *objective = NULL;
    dsge_result_t *mode = NULL;
    check(dsge_objective_create(&objective, model, filter, NULL, messages));
    check(dsge_estimate_mode(&mode, objective, NULL, messages));
    check(dsge_model_set_estimates(model, mode, messages));
    printf("1. Posterior mode: phi_pi %.2f, smoothing %.2f\n", number(mode, "estimates/phi_pi"),
           number(mode, "estimates/smoothing"));
    dsge_result_free(mode);
    dsge_objective_free(objective);
}

static void explain_history(const dsge_filter_t *filter, const dsge_solution_t *solution)
{
    dsge_result_t *smoothed = NULL;
    dsge_result_t *causes = NULL;
    check(dsge_smooth(&smoothed, filter, solution, NULL, messages));
    printf("2. Nowcast for 2022Q2: inflation %.1f +- %.1f, output gap %.1f +- %.1f\n",
           number(smoothed, "variables/inflation/2022Q2"),
           number(smoothed, "variables_std/inflation/2022Q2"),
           number(smoothed, "variables/gap/2022Q2"), number(smoothed, "variables_std/gap/2022Q2"));
    set("groups", "demand: e_demand; supply: e_markup, e_supply; policy: e_policy");
    check(dsge_shock_decomposition(&causes, filter, solution, options, messages));
    printf("3. Inflation in 2022Q1: %.1f = target %.1f + demand %.1f + supply %.1f + policy %.1f\n",
           number(causes, "variables/inflation/2022Q1"),
           number(causes, "baseline/inflation/2022Q1"),
           number(causes, "contributions/demand/inflation/2022Q1"),
           number(causes, "contributions/supply/inflation/2022Q1"),
           number(causes, "contributions/policy/inflation/2022Q1"));
    dsge_result_free(causes);
    dsge_result_free(smoothed);
}

static void print_path(const char *title, const dsge_result_t *result, const char *path)
{
    double values[4];
    check(dsge_result_get(result, path, values, 4, messages));
    printf("   %-28s %6.2f %6.2f %6.2f %6.2f\n", title, values[0], values[1], values[2], values[3]);
}

static void forecast(const dsge_filter_t *filter, const dsge_solution_t *solution)
{
    dsge_result_t *result = NULL;
    set("periods", "4");
    check(dsge_forecast(&result, filter, solution, options, messages));
    printf("4. %-28s 2022Q3 2022Q4 2023Q1 2023Q2\n", "Forecast");
    print_path("Funds rate", result, "mean/rate");
    print_path("Inflation", result, "mean/inflation");
    print_path("  5% quantile", result, "quantiles/0.05/inflation");
    print_path("  95% quantile", result, "quantiles/0.95/inflation");
    dsge_result_free(result);
}

static void try_rate_path(const dsge_filter_t *filter, const dsge_solution_t *solution)
{
    dsge_data_t *path = NULL;
    check(dsge_data_create(&path, (double[]){1.5, 2, 2.5}, 3, &observables[RATE], 1, "2022Q3",
                           messages));
    set("shocks", "e_policy");
    printf("5. Inflation if the funds rate goes to 1.5, 2 and 2.5\n");
    for (int announced = 0; announced <= 1; announced++) {
        dsge_result_t *result = NULL;
        set("announced", announced ? "true" : "false");
        check(dsge_conditional_forecast(&result, filter, solution, path, NULL, options, messages));
        print_path(announced ? "Announced" : "By surprise", result, "mean/inflation");
        printf("     p-value of those shocks %.2f\n", number(result, "p_value"));
        dsge_result_free(result);
    }
    dsge_data_free(path);
}

/* A clone branches off, and the round's own filter stays as it was. */
static void try_next_release(const dsge_filter_t *filter, const dsge_solution_t *solution)
{
    dsge_filter_t *branch = NULL;
    dsge_result_t *result = NULL;
    check(dsge_filter_clone(&branch, filter, messages));
    check(dsge_filter_update(&result, branch, solution, (double[]){NAN, 8, NAN}, SERIES, messages));
    printf("6. If inflation is 8 in 2022Q3, the funds rate is %.2f\n",
           number(result, "updated/rate/2022Q3"));
    dsge_result_free(result);
    dsge_filter_free(branch);
}

static void explain_revision(const dsge_filter_t *before, const dsge_filter_t *now,
                             const dsge_solution_t *solution)
{
    dsge_result_t *news = NULL;
    check(dsge_news(&news, before, now, solution, options, messages));
    printf("7. Inflation in 2022Q3 was forecast at %.2f, and now at %.2f\n",
           number(news, "previous/inflation/2022Q3"), number(news, "current/inflation/2022Q3"));
    for (size_t i = 0; i < dsge_result_size(news, "released"); i++) {
        const char *release = dsge_result_label(news, "released", 0, i);
        char path[64];
        (void)snprintf(path, sizeof path, "news/%s/inflation/2022Q3", release);
        printf("   %+.2f from %s: %.1f against %.1f expected\n", number(news, path), release,
               dsge_result_values(news, "released")[i], dsge_result_values(news, "expected")[i]);
    }
    printf("   %+.2f from revised growth\n",
           number(news, "revisions_by_observable/growth/inflation/2022Q3"));
    dsge_result_free(news);
}

static void check_track_record(const dsge_model_t *model, const dsge_data_t *data)
{
    dsge_result_t *record = NULL;
    set("first_origin", "2004Q4");
    set("last_origin", "2018Q4");
    set("reestimate", "mode");
    set("reestimate_every", "8");
    check(dsge_evaluate_forecasts(&record, model, data, options, messages));
    printf("8. %-28s %6d %6d %6d %6d\n", "RMSE of inflation by horizon", 1, 2, 3, 4);
    print_path("Model", record, "rmse/model/inflation");
    print_path("VAR", record, "rmse/var/inflation");
    dsge_result_free(record);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        (void)fprintf(stderr, "usage: %s forecast_round.mod us_quarterly.csv\n", argv[0]);
        return EXIT_FAILURE;
    }
    dsge_data_t *raw = NULL;
    check(dsge_log_create(&messages));
    check(dsge_options_create(&options, messages));
    check(dsge_data_read(&raw, argv[2], NULL, messages));
    dsge_model_t *model = load(argv[1]);
    dsge_data_t *old_data = vintage(raw, 1);
    dsge_data_t *data = vintage(raw, 0);
    dsge_filter_t *before = filter_for(model, old_data);
    dsge_filter_t *now = filter_for(model, data);

    find_posterior_mode(model, now);
    dsge_solution_t *solution = solve(model);
    explain_history(now, solution);
    forecast(now, solution);
    try_rate_path(now, solution);
    try_next_release(now, solution);
    explain_revision(before, now, solution);
    check_track_record(model, data);

    dsge_solution_free(solution);
    dsge_filter_free(now);
    dsge_filter_free(before);
    dsge_data_free(data);
    dsge_data_free(old_data);
    dsge_data_free(raw);
    dsge_model_free(model);
    dsge_options_free(options);
    return finish();
}
