#include "fixtures.h"

#include <math.h>

#include "base/random.h"
#include "base/statistics.h"

void simulate_autoregression(double y[SAMPLE], double rho, double mu, double sd)
{
    dk_random_t random = dk_random_stream(11, 0);
    double x = 0;
    for (size_t t = 0; t < SAMPLE; t++) {
        x = rho * x + sd * dk_random_normal(&random);
        y[t] = mu + x;
    }
}

double autoregression_loglik(const double y[SAMPLE], double rho, double mu, double sd)
{
    double squares = (1 - rho * rho) * (y[0] - mu) * (y[0] - mu);
    for (size_t t = 1; t < SAMPLE; t++) {
        squares += pow(y[t] - mu - rho * (y[t - 1] - mu), 2);
    }
    return (log(1 - rho * rho) - SAMPLE * (DK_LOG_TWO_PI + 2 * log(sd)) - squares / sd / sd) / 2;
}

dsge_objective_t *objective_on(const dsge_model_t *model, const dsge_data_t *data,
                               const char *settings)
{
    dsge_filter_t *filter = filter_of(model, data, settings);
    dsge_options_t *options = options_from(settings);
    dsge_objective_t *objective = NULL;
    assert_ok(dsge_objective_create(&objective, model, filter, options, test_log));
    dsge_options_free(options);
    dsge_filter_free(filter);
    return objective;
}

dsge_objective_t *objective_for(const dsge_model_t *model, const double y[SAMPLE],
                                const char *settings)
{
    dsge_data_t *data = NULL;
    assert_ok(dsge_data_create(&data, y, SAMPLE, (const char *[]){"y"}, 1, NULL, test_log));
    dsge_objective_t *objective = objective_on(model, data, settings);
    dsge_data_free(data);
    return objective;
}

dsge_objective_t *objective_from(const char *text, const double y[SAMPLE], const char *settings)
{
    dsge_model_t *model = model_from(text);
    dsge_objective_t *objective = objective_for(model, y, settings);
    dsge_model_free(model);
    return objective;
}

dsge_result_t *result_of(estimator_fn estimator, dsge_objective_t *objective, const char *settings)
{
    dsge_options_t *options = options_from(settings);
    dsge_result_t *result = NULL;
    assert_ok(estimator(&result, objective, options, test_log));
    dsge_options_free(options);
    dsge_objective_free(objective);
    return result;
}
