/* Every public call of estimation, with each of its allocations failing in turn. */
#include "fixtures.h"
#include "support/allocations.h"

typedef struct handles {
    dsge_model_t *model;
    dsge_filter_t *filter;
    dsge_objective_t *objective;
    dsge_data_t *points;
    dsge_options_t *options;
    dsge_result_t *fit;
    int call;
} handles_t;

enum {
    CALLS = 11
};

static dsge_status_t make_call(dsge_result_t **out, dsge_objective_t **objective,
                               const handles_t *h)
{
    switch (h->call) {
    case 0:
        return dsge_objective_create(objective, h->model, h->filter, h->options, NULL);
    case 1:
        return dsge_objective_batch(out, h->objective, h->points, h->options, NULL);
    case 2:
        return dsge_estimate_ml(out, h->objective, h->options, NULL);
    case 3:
        return dsge_estimate_mode(out, h->objective, h->options, NULL);
    case 4:
        return dsge_identification(out, h->objective, h->options, NULL);
    case 5:
        return dsge_delta_method(out, h->model, h->fit, h->options, NULL);
    case 6:
        return dsge_likelihood_ratio(out, h->fit, h->fit, h->options, NULL);
    case 7:
        return dsge_prior_summary(out, h->model, h->options, NULL);
    case 8:
        return dsge_prior_draws(out, h->model, h->options, NULL);
    case 9:
        return dsge_prior_determinacy(out, h->model, h->options, NULL);
    default:
        return dsge_model_set_estimates(h->model, h->fit, NULL);
    }
}

static dsge_status_t job(void *context)
{
    dsge_result_t *result = NULL;
    dsge_objective_t *objective = NULL;
    const dsge_status_t status = make_call(&result, &objective, context);
    dsge_result_free(result);
    dsge_objective_free(objective);
    return status;
}

TEST(any_allocation_may_fail_and_any_handle_may_be_null)
{
    double y[SAMPLE];
    simulate_autoregression(y, 0.6, 0, 1);
    handles_t h = {
        .model = model_from(AUTOREGRESSION ESTIMATING("rho, beta_pdf, 0.5, 0.2;")),
        .points = data_from("rho\n0.2\n0.4\n"),
        .options = options_from("gradient=true; restrictions=1; draws=3; grid_points=2; periods=2"),
    };
    h.filter = filter_of(h.model, NULL, "");
    h.objective = objective_for(h.model, y, "nobs=20");
    assert_ok(dsge_estimate_ml(&h.fit, h.objective, NULL, test_log));
    for (h.call = 0; h.call < CALLS; h.call++) {
        assert_int_equal(job(&(handles_t){.call = h.call}), DSGE_ERROR_ARGUMENT);
        assert_true(fail_each_allocation(job, &h) > 0);
    }
    dsge_result_free(h.fit);
    dsge_options_free(h.options);
    dsge_data_free(h.points);
    dsge_objective_free(h.objective);
    dsge_filter_free(h.filter);
    dsge_model_free(h.model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_allocation_may_fail_and_any_handle_may_be_null),
    };
    return RUN_TESTS(tests);
}
