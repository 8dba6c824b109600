#include "analyze/fixtures.h"

#include "base/statistics.h"
#include <math.h>

const char noisy_ar1[] = "var x y; varexo e u; parameters rho; rho = 0.9;"
                         "model(linear); x = rho*x(-1) + e; y = 5 + x + u; end;"
                         "shocks; var e = 4; var u = 9; end;";

const char integrated[] = "var g p q w spread s; varexo e u;"
                          "model(linear); g = 0.5*g(-1) + e; p = p(-1) + g; q = q(-1) + p;"
                          "w = p(-1) + g + u; spread = w - p; s = -s(-1) + u; end;"
                          "shocks; var e = 1; var u = 1; end;";

dsge_status_t try_analysis(dsge_result_t **out, analysis_fn analysis, const char *model,
                           const char *settings)
{
    dsge_model_t *loaded = model_from(model);
    dsge_solution_t *solution = solution_of(loaded);
    dsge_options_t *options = options_from(settings);
    const dsge_status_t status = analysis(out, solution, options, test_log);
    dsge_options_free(options);
    dsge_solution_free(solution);
    dsge_model_free(loaded);
    return status;
}

dsge_result_t *analysis_of(analysis_fn analysis, const char *model, const char *settings)
{
    dsge_result_t *result = NULL;
    assert_ok(try_analysis(&result, analysis, model, settings));
    return result;
}

void expect_refusal(analysis_fn analysis, const char *model, const char *settings,
                    dsge_status_t status, const char *part)
{
    dsge_result_t *result = NULL;
    assert_fails(try_analysis(&result, analysis, model, settings), status, part);
    assert_null(result);
}

typedef struct call {
    analysis_fn analysis;
    const dsge_solution_t *solution;
    const dsge_options_t *options;
} call_t;

static dsge_status_t make_call(void *context)
{
    const call_t *call = context;
    dsge_result_t *result = NULL;
    const dsge_status_t status = call->analysis(&result, call->solution, call->options, NULL);
    dsge_result_free(result);
    return status;
}

int always_cancel(void *user, const char *stage, double done, double total)
{
    (void)user;
    return stage != NULL && done <= total;
}

void expect_robustness(analysis_fn analysis, const char *model, const char *settings)
{
    dsge_model_t *loaded = model_from(model);
    dsge_options_t *options = options_from(settings);
    dsge_solution_t *solution = NULL;
    dsge_result_t *result = NULL;
    assert_ok(dsge_solution_create(&solution, loaded, NULL, test_log));
    assert_fails(analysis(NULL, solution, options, test_log), DSGE_ERROR_ARGUMENT, "out");
    assert_fails(analysis(&result, NULL, options, test_log), DSGE_ERROR_ARGUMENT, "solution");
    assert_int_not_equal(analysis(&result, solution, options, test_log), DSGE_OK);

    assert_ok(dsge_solve(solution, loaded, test_log));
    assert_true(fail_each_allocation(make_call, &(call_t){analysis, solution, options}) > 0);
    assert_ok(dsge_options_set_progress(options, always_cancel, NULL, test_log));
    assert_fails(analysis(&result, solution, options, test_log), DSGE_CANCELLED, "");
    assert_null(result);
    dsge_options_free(options);
    dsge_solution_free(solution);
    dsge_model_free(loaded);
}

double hp_autocovariance(double lambda, int differences, double root, int lag)
{
    const int points = 20000;
    double sum = 0;
    for (int i = 0; i < points; i++) {
        const double frequency = DK_PI * (i + 0.5) / points;
        const double difference = pow(2 * sin(frequency / 2), 2); /* |1 - L|^2 */
        const double gain = 1 / (1 + 1 / (lambda * difference * difference));
        sum += gain * gain * cos(lag * frequency) / pow(difference, differences) /
               ((1 - root) * (1 - root) + root * difference);
    }
    return sum / points;
}
