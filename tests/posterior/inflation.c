#include "inflation.h"

#include "base/text.h"

const double inflation_series[INFLATION_PERIODS] = {0.9,  1.6,  0.4,  -0.7, -1.5, -0.2, 0.8, 0.3,
                                                    -1.1, -1.9, -0.6, 0.5,  1.7,  1.2,  1.4, -0.3};

dsge_model_t *inflation_model(const char *estimated)
{
    char text[1024];
    dk_format(text, sizeof text,
              "var pi r; varexo e; parameters phi rho; phi = 1.5; rho = 0.5;\n"
              "model(linear); phi*pi = pi(+1) + r; r = rho*r(-1) + e; end;\n"
              "shocks; var e; stderr %g; end; varobs pi;\n"
              "estimated_params; %s end;\n",
              INFLATION_SHOCK_SD, estimated);
    return model_from(text);
}

dsge_filter_t *inflation_filter(const dsge_model_t *model, const double *series,
                                const char *settings)
{
    dsge_data_t *data = NULL;
    assert_ok(dsge_data_create(&data, series, INFLATION_PERIODS, (const char *[]){"pi"}, 1,
                               "2001Q1", test_log));
    dsge_filter_t *filter = filter_of(model, data, settings);
    dsge_data_free(data);
    return filter;
}

dsge_objective_t *inflation_objective(dsge_model_t *model, const double *series,
                                      const char *settings)
{
    dsge_filter_t *filter = inflation_filter(model, series, settings);
    dsge_objective_t *objective = NULL;
    assert_ok(dsge_objective_create(&objective, model, filter, NULL, test_log));
    dsge_filter_free(filter);
    dsge_model_free(model);
    return objective;
}
