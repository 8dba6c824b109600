/* How often NLopt's methods alone, and the whole search, reach the highest known likelihood from
 * the same starts and in the same scales. It prints the table of docs/methods/estimation.md. */
#include <math.h>
#include <nlopt.h>
#include <stdio.h>
#include <string.h>

#include "base/statistics.h"
#include "data/data.h"
#include "estimate/climb.h"
#include "estimate/objective.h"
#include "fixtures.h"

enum {
    STARTS = 40,
    MOST = 16,
    QUARTERS = 80
};

/* Before 1979 the data ask for a weak response to inflation, which is near indeterminacy. */
static const char taylor_rule[] =
    "var x pi i g u; varexo eg eu ei; parameters kappa phi_pi phi_x rho_i rho_g rho_u;\n"
    "model(linear);\n"
    "x = x(+1) - (i - pi(+1)) + g; pi = 0.99*pi(+1) + kappa*x + u;\n"
    "i = rho_i*i(-1) + (1 - rho_i)*(phi_pi*pi + phi_x*x) + ei;\n"
    "g = rho_g*g(-1) + eg; u = rho_u*u(-1) + eu; end; varobs x pi i;\n" ESTIMATING(
        "kappa, 0.1, 0.001, 1; phi_pi, 1.5, 0, 5; phi_x, 0.25, 0, 2; rho_i, 0.5, 0, 0.99;\n"
        "rho_g, 0.5, 0, 0.99; rho_u, 0.5, 0, 0.99;\n"
        "stderr eg, 0.3, 0, 5; stderr eu, 0.3, 0, 5; stderr ei, 0.3, 0, 5;");

/* Output less 3.7% growth a year, inflation and the interest rate, in percent a quarter. */
static dsge_data_t *before_1979(void)
{
    dsge_data_t *raw = data_from(EXAMPLE_FILE("us_quarterly.csv"));
    const double *gdp = NULL;
    const double *prices = NULL;
    const double *tbill = NULL;
    assert_ok(dk_data_column(raw, "real_gdp", &gdp, test_log));
    assert_ok(dk_data_column(raw, "gdp_deflator", &prices, test_log));
    assert_ok(dk_data_column(raw, "tbill", &tbill, test_log));
    double series[3][QUARTERS];
    for (int t = 0; t < QUARTERS; t++) {
        series[0][t] = 100 * log(gdp[t + 1]) - 3.7 / 4 * t;
        series[1][t] = 100 * log(prices[t + 1] / prices[t]);
        series[2][t] = tbill[t + 1] / 4;
    }
    dsge_data_t *data = NULL;
    assert_ok(dsge_data_create(&data, (const double *)series, 3 * (size_t)QUARTERS,
                               (const char *[]){"x", "pi", "i"}, 3, NULL, test_log));
    dsge_data_free(raw);
    return data;
}

static dsge_status_t evaluate(void *objective, size_t worker, const double *point, double *value,
                              double *gradient, dsge_log_t *log)
{
    (void)worker;
    return dk_objective_loglik(objective, point, value, gradient, log);
}

typedef struct attempt {
    dk_surface_t *surface;
    double best;
} attempt_t;

static double loss(unsigned n, const double *scaled, double *gradient, void *context)
{
    attempt_t *attempt = context;
    const double *scale = attempt->surface->scale;
    double point[MOST] = {0};
    for (size_t i = 0; i < n; i++) {
        point[i] = dk_surface_clamp(attempt->surface, i, scaled[i] * scale[i]);
    }
    const double value = dk_surface_value(attempt->surface, point, gradient);
    for (size_t i = 0; gradient != NULL && i < n; i++) {
        gradient[i] *= -scale[i];
    }
    attempt->best = fmax(attempt->best, value);
    /* Not all of the methods take infinity. */
    return isfinite(value) ? -value : 1e10;
}

static double by_nlopt(nlopt_algorithm algorithm, dk_surface_t *surface, const double *start)
{
    const size_t n = surface->dimension;
    attempt_t attempt = {surface, dk_surface_value(surface, start, NULL)};
    memset(surface->scale, 0, n * sizeof(double));
    dk_surface_measure(surface, start, attempt.best);
    double scaled[MOST];
    nlopt_opt optimiser = nlopt_create(algorithm, (unsigned)n);
    for (size_t i = 0; i < n; i++) {
        scaled[i] = start[i] / surface->scale[i];
        nlopt_set_lower_bound(optimiser, (int)i, surface->lower[i] / surface->scale[i]);
        nlopt_set_upper_bound(optimiser, (int)i, surface->upper[i] / surface->scale[i]);
    }
    nlopt_set_min_objective(optimiser, loss, &attempt);
    nlopt_set_ftol_abs(optimiser, 1e-10);
    nlopt_set_maxeval(optimiser, 5000);
    double lowest = 0;
    nlopt_optimize(optimiser, scaled, &lowest);
    nlopt_destroy(optimiser);
    return attempt.best;
}

/* Each parameter starts at between half and one and a half times its initial value. */
static void choose_start(dk_surface_t *surface, const dsge_model_t *model, size_t k, double *start)
{
    dk_random_t random = dk_random_stream(0, k);
    do {
        for (size_t i = 0; i < surface->dimension; i++) {
            start[i] = model->estimated[i].initial * (0.5 + dk_random_uniform(&random));
        }
    } while (!isfinite(dk_surface_value(surface, start, NULL)));
}

/* Frees the model and the data. */
static void compare(dsge_model_t *model, dsge_data_t *data, const char *settings)
{
    static const char *const names[] = {"L-BFGS", "MMA", "SLSQP", "dsgekit"};
    static const nlopt_algorithm algorithms[] = {NLOPT_LD_LBFGS, NLOPT_LD_MMA, NLOPT_LD_SLSQP};
    dsge_objective_t *objective = objective_on(model, data, settings);
    const dk_problem_t problem = {.dimension = objective->dimension,
                                  .lower = objective->lower,
                                  .upper = objective->upper,
                                  .evaluate = evaluate,
                                  .has_gradient = true,
                                  .context = objective};
    dk_pool_t pool = {0};
    dk_surface_t surface = dk_surface_of(&pool, &problem, 0, test_log);
    double values[DK_COUNT(names)][STARTS];
    double best = -INFINITY;
    for (size_t m = 0; m < DK_COUNT(names); m++) {
        for (size_t k = 0; k < STARTS; k++) {
            double start[MOST] = {0};
            choose_start(&surface, model, k, start);
            dk_position_t position = {start, dk_surface_value(&surface, start, NULL), 1e-7,
                                      DK_NONE};
            if (m < DK_COUNT(algorithms)) {
                position.value = by_nlopt(algorithms[m], &surface, start);
            } else {
                (void)dk_climb(&surface, &position);
            }
            best = fmax(best, values[m][k] = position.value);
        }
    }
    printf("highest log-likelihood %.6f\n", best);
    for (size_t m = 0; m < DK_COUNT(names); m++) {
        int reached = 0;
        for (size_t k = 0; k < STARTS; k++) {
            reached += values[m][k] > best - 1e-3;
        }
        dk_sort(values[m], STARTS);
        printf("%-8s %2d of %d within 0.001; median shortfall %.2g\n", names[m], reached, STARTS,
               best - dk_sorted_quantile(values[m], STARTS, 0.5));
    }
    dk_pool_free(&pool);
    dsge_objective_free(objective);
    dsge_model_free(model);
    dsge_data_free(data);
}

TEST(a_search_that_meets_the_edge_of_determinacy)
{
    compare(model_from(taylor_rule), before_1979(), "prefilter=true");
}

TEST(a_maximum_on_the_edge)
{
    dsge_model_t *model = model_from(taylor_rule);
    assert_ok(dsge_model_fix_parameter(model, "kappa", 0.02, test_log));
    compare(model, before_1979(), "prefilter=true");
}

TEST(a_maximum_with_parameters_at_zero)
{
    compare(model_from("ireland_2005"), data_from(EXAMPLE_FILE("ireland_2005.csv")), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_search_that_meets_the_edge_of_determinacy),
        cmocka_unit_test(a_maximum_on_the_edge),
        cmocka_unit_test(a_maximum_with_parameters_at_zero),
    };
    return RUN_TESTS(tests);
}
