/* A client of release 1.0, which uses every header. Every later 1.x must compile and satisfy it as
 * it stands: never edit it. The model is y = rho y(-1) + e, so its answers have closed forms. */
#include <dsgekit/dsgekit.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PERIODS 8

static const char text[] = "var y; varexo e; parameters rho; rho = 0.5;\n"
                           "model(linear); y = rho*y(-1) + e; end;\n"
                           "shocks; var e; stderr 1; end; varobs y;\n"
                           "estimated_params; rho, 0.5, 0, 0.99, beta_pdf, 0.5, 0.2; end;\n";
static const double y[PERIODS] = {0.5, 1.25, 0.25, -0.75, -1.5, -0.25, 1, 0.75};

static dsge_log_t *messages;
static dsge_result_t *result;

static void expect(int holds, int line)
{
    if (!holds) {
        (void)fprintf(stderr, "error: line %d: %s\n", line, dsge_log_error(messages));
        exit(EXIT_FAILURE);
    }
}

static double number(const char *path)
{
    double value = NAN;
    (void)dsge_result_get(result, path, &value, 1, messages);
    return value;
}

#define EXPECT(condition) expect((condition), __LINE__)
#define OK(call) EXPECT((call) == DSGE_OK)
#define NEAR(got, wanted, tolerance) EXPECT(fabs((got) - (wanted)) <= (tolerance))

/* The call replaces `result`. */
#define ASK(call) (dsge_result_free(result), OK(call))

static double exact_loglik(double rho)
{
    double squares = (1 - rho * rho) * y[0] * y[0];
    for (int t = 1; t < PERIODS; t++) {
        squares += (y[t] - rho * y[t - 1]) * (y[t] - rho * y[t - 1]);
    }
    return (log(1 - rho * rho) - PERIODS * log(8 * atan(1)) - squares) / 2;
}

static void identify_the_library(void)
{
    EXPECT(DSGE_VERSION_MAJOR == 1 && dsge_version_number() / 10000 == 1);
    EXPECT(strncmp(dsge_version(), "1.", 2) == 0);
    EXPECT(dsge_catalog_count() >= 10 && dsge_catalog_text("ireland_2005") != NULL);
}

static void analyse(const dsge_filter_t *filter, const dsge_solution_t *solution)
{
    ASK(dsge_irf(&result, solution, NULL, messages));
    NEAR(number("irf/e/y/3"), 0.25, 1e-12);
    ASK(dsge_moments(&result, solution, NULL, messages));
    NEAR(number("variance/y"), 4.0 / 3, 1e-12);
    ASK(dsge_smooth(&result, filter, solution, NULL, messages));
    NEAR(number("shocks/e/2001Q2"), 1, 1e-12);
    ASK(dsge_forecast(&result, filter, solution, NULL, messages));
    NEAR(number("mean/y/2003Q1"), 0.375, 1e-12);
}

static int count_reports(void *reports, const char *stage, double done, double total)
{
    ++*(int *)reports;
    return stage == NULL || (total > 0 && done > total);
}

static void estimate(const dsge_model_t *model, const dsge_filter_t *filter)
{
    dsge_objective_t *objective = NULL;
    dsge_options_t *options = NULL;
    const double half = 0.5;
    double value = 0;
    int reports = 0;
    OK(dsge_prior_cdf(model, "rho", &half, &value, 1, messages));
    NEAR(value, 0.5, 1e-3);
    OK(dsge_objective_create(&objective, model, filter, NULL, messages));
    OK(dsge_objective_loglik(objective, &half, 1, &value, NULL, 0, messages));
    NEAR(value, exact_loglik(half), 1e-10);

    ASK(dsge_estimate_ml(&result, objective, NULL, messages));
    const double rho = number("estimates/rho");
    NEAR(number("loglik"), exact_loglik(rho), 1e-10);
    EXPECT(exact_loglik(rho) > fmax(exact_loglik(rho - 0.01), exact_loglik(rho + 0.01)));

    OK(dsge_options_create(&options, messages));
    OK(dsge_options_set_text(options, "method", "rwmh", messages));
    OK(dsge_options_set_number(options, "draws", 2000, messages));
    OK(dsge_options_set_progress(options, count_reports, &reports, messages));
    ASK(dsge_sample(&result, objective, options, messages));
    double mass = 0;
    double moment = 0;
    for (int i = 0; i < 990; i++) {
        const double at = (i + 0.5) / 1000;
        const double density = exp(exact_loglik(at)) * pow(at * (1 - at), 1.625);
        mass += density;
        moment += at * density;
    }
    NEAR(number("posterior_mean/rho"), moment / mass, 0.03);
    EXPECT(reports > 0);
    dsge_options_free(options);
    dsge_objective_free(objective);
}

static void compare_with_a_var(const dsge_model_t *model, const dsge_data_t *data)
{
    static const char *const settings[][2] = {{"lags", "1"},         {"no_constant", "true"},
                                              {"draws", "0"},        {"periods", "2"},
                                              {"model_shocks", "e"}, {"first_origin", "7"}};
    dsge_options_t *options = NULL;
    dsge_result_t *var = NULL;
    OK(dsge_options_create(&options, messages));
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        OK(dsge_options_set_text(options, settings[i][0], settings[i][1], messages));
    }
    OK(dsge_var(&var, data, options, messages));
    NEAR(dsge_result_values(var, "coefficients")[0], 2.75 / 5.75, 1e-12);
    ASK(dsge_match_responses(&result, model, var, options, messages));
    NEAR(number("estimates/rho"), dsge_result_values(var, "irf")[1], 1e-3);
    ASK(dsge_evaluate_forecasts(&result, model, data, options, messages));
    NEAR(number("rmse/model/y/1"), 0.25, 1e-12);
    dsge_result_free(var);
    dsge_options_free(options);
}

static void run_a_file(void)
{
    ASK(dsge_run_files(&result, "nk_linear", NULL, messages));
    EXPECT(dsge_result_count(result) == 0);
    ASK(dsge_run(&result, "nk_linear", NULL, messages));
    EXPECT(dsge_result_kind(result, "stoch_simul") == DSGE_ENTRY_GROUP);
}

static void meet_an_explosive_model(void)
{
    const char *const names[] = {"s", "e"};
    const double root = 1.5;
    const double one = 1;
    dsge_matrices_t *matrices = NULL;
    dsge_model_t *model = NULL;
    dsge_solution_t *solution = NULL;
    OK(dsge_matrices_create(&matrices, DSGE_FORM_STATE_SPACE, messages));
    OK(dsge_matrices_set_names(matrices, "states", names, 1, messages));
    OK(dsge_matrices_set_names(matrices, "shocks", names + 1, 1, messages));
    OK(dsge_matrices_set(matrices, "A", &root, 1, messages));
    OK(dsge_matrices_set(matrices, "B", &one, 1, messages));
    OK(dsge_model_from_matrices(&model, matrices, messages));
    OK(dsge_solution_create(&solution, model, NULL, messages));
    const dsge_status_t status = dsge_solve(solution, model, messages);
    EXPECT(status == DSGE_NO_STABLE_SOLUTION && dsge_status_is_numerical(status));
    EXPECT(dsge_log_error(messages)[0] != '\0');
    dsge_solution_free(solution);
    dsge_model_free(model);
    dsge_matrices_free(matrices);
}

int main(void)
{
    const char *const series = "y";
    dsge_model_t *model = NULL;
    dsge_data_t *data = NULL;
    dsge_solution_t *solution = NULL;
    dsge_filter_t *filter = NULL;
    double loglik = 0;
    OK(dsge_log_create(&messages));
    identify_the_library();
    OK(dsge_model_parse(&model, text, sizeof text - 1, "client.mod", NULL, messages));
    OK(dsge_data_create(&data, y, PERIODS, &series, 1, "2001Q1", messages));
    OK(dsge_solution_create(&solution, model, NULL, messages));
    OK(dsge_solve(solution, model, messages));
    OK(dsge_filter_create(&filter, model, data, NULL, messages));
    OK(dsge_filter_loglik(filter, solution, &loglik, messages));
    NEAR(loglik, exact_loglik(0.5), 1e-10);

    analyse(filter, solution);
    estimate(model, filter);
    compare_with_a_var(model, data);
    run_a_file();
    meet_an_explosive_model();

    dsge_result_free(result);
    dsge_model_free(model);
    dsge_data_free(data);
    dsge_solution_free(solution);
    dsge_filter_free(filter);
    dsge_log_free(messages);
    return puts("the client of 1.0 is satisfied") < 0;
}
