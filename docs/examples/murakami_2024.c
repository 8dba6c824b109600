/* Murakami (2024): the New Keynesian model under two policy rules and two kinds of pricing.
 *
 *     cc murakami_2024.c $(pkg-config --cflags --libs dsgekit) -lm
 *     ./a.out
 */
#include "example.h"

#include <math.h>

enum {
    PERIODS = 40,
    SHOWN = 8
};

static dsge_result_t *respond(const char *name)
{
    dsge_model_t *model = load(name);
    dsge_solution_t *solution = solve(model);
    dsge_result_t *responses = NULL;
    check(dsge_irf(&responses, solution, NULL, messages));
    dsge_solution_free(solution);
    dsge_model_free(model);
    return responses;
}

static void print_response(const char *title, const dsge_result_t *responses, const char *shock,
                           const char *variable, double scale)
{
    char path[64];
    double values[PERIODS];
    (void)snprintf(path, sizeof path, "irf/%s/%s", shock, variable);
    check(dsge_result_get(responses, path, values, PERIODS, messages));
    printf("  %-6s %-5s %-10s", shock, variable, title);
    for (int t = 0; t < SHOWN; t++) {
        printf(" %7.3f", fabs(values[t]) < 1e-12 ? 0 : scale * values[t]);
    }
    printf("\n");
}

/* Output in percent; inflation and the interest rate in percent a year. */
static void compare_pricing(const char *title, const char *calvo_name, const char *rotemberg_name)
{
    const char *const variables[] = {"y", "pi", "i"};
    const double scales[] = {100, 400, 400};
    dsge_result_t *calvo = respond(calvo_name);
    dsge_result_t *rotemberg = respond(rotemberg_name);
    printf("%s: responses in quarters 1 to %d\n", title, SHOWN);
    for (size_t k = 0; k < dsge_result_axis_length(calvo, "irf", 2); k++) {
        const char *shock = dsge_result_label(calvo, "irf", 2, k);
        for (size_t i = 0; i < 3; i++) {
            print_response("Calvo", calvo, shock, variables[i], scales[i]);
            print_response("Rotemberg", rotemberg, shock, variables[i], scales[i]);
        }
    }
    printf("\n");
    dsge_result_free(rotemberg);
    dsge_result_free(calvo);
}

/* The steady state exists whether or not the solution around it is unique. */
static void print_steady_state(dsge_model_t *model, double annual_percent)
{
    dsge_result_t *steady = NULL;
    dsge_solution_t *solution = NULL;
    check(dsge_model_set_parameter(model, "Pi_ss", pow(1 + annual_percent / 100, 0.25), messages));
    check(dsge_steady_state(&steady, model, NULL, messages));
    check(dsge_solution_create(&solution, model, NULL, messages));
    const dsge_status_t verdict = dsge_solve(solution, model, NULL);
    printf("   %7.4f %7.4f %7.4f %-14s", exp(number(steady, "steady_state/y")),
           exp(number(steady, "steady_state/c")), exp(number(steady, "steady_state/mc")),
           verdict == DSGE_OK ? "unique" : dsge_status_name(verdict));
    dsge_solution_free(solution);
    dsge_result_free(steady);
}

static void vary_trend_inflation(void)
{
    const double rates[] = {-2, 0, 0.5, 1, 2, 3, 4, 6, 8};
    dsge_model_t *calvo = load("nk_calvo_taylor");
    dsge_model_t *rotemberg = load("nk_rotemberg_taylor");
    printf("The steady state against trend inflation, under the Taylor rule\n");
    printf("%-9s    %-41s%s\n", "", "Calvo", "Rotemberg");
    printf("%-9s   %7s %7s %7s %-14s   %7s %7s %7s %s\n", "Inflation", "Y", "C", "MC", "Solution",
           "Y", "C", "MC", "Solution");
    for (size_t i = 0; i < sizeof rates / sizeof *rates; i++) {
        printf("%8.1f%%", rates[i]);
        print_steady_state(calvo, rates[i]);
        print_steady_state(rotemberg, rates[i]);
        printf("\n");
    }
    dsge_model_free(rotemberg);
    dsge_model_free(calvo);
}

int main(void)
{
    check(dsge_log_create(&messages));
    compare_pricing("Taylor rule", "nk_calvo_taylor", "nk_rotemberg_taylor");
    compare_pricing("Money growth rule", "nk_calvo_money", "nk_rotemberg_money");
    vary_trend_inflation();
    return finish();
}
