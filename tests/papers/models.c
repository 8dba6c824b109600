#include "papers/models.h"

#include "base/text.h"
#include <string.h>

dsge_model_t *catalog_model(const char *name, const char *settings)
{
    dsge_model_t *model = model_from(name);
    set_parameters(model, settings);
    return model;
}

nk_t nk_coefficients(const dsge_model_t *model)
{
    nk_t nk = {.beta = parameter_of(model, "beta"), .sigma = parameter_of(model, "sigma")};
    const double alpha = parameter_of(model, "alpha");
    const double varphi = parameter_of(model, "varphi");
    const double epsilon = parameter_of(model, "epsilon");
    const double theta = parameter_of(model, "theta");
    const double b = alpha * epsilon / (1 - alpha);
    const double lambda = (1 - theta) * (1 - theta * nk.beta) / ((1 + b) * theta);
    nk.phi_pi = parameter_of(model, "phi_pi");
    nk.phi_y = parameter_of(model, "phi_y");
    nk.psi_ya = (1 + varphi) / (nk.sigma * (1 - alpha) + alpha + varphi);
    nk.kappa = lambda * (nk.sigma + (alpha + varphi) / (1 - alpha));
    nk.rotemberg_psi = (epsilon - 1) / lambda;
    return nk;
}

dsge_result_t *responses_of(const dsge_model_t *model)
{
    dsge_solution_t *solution = solution_of(model);
    dsge_result_t *responses = NULL;
    assert_ok(dsge_irf(&responses, solution, NULL, test_log));
    dsge_solution_free(solution);
    return responses;
}

void read_response(const dsge_result_t *responses, const char *shock, const char *variable,
                   double path[RESPONSE_PERIODS])
{
    char where[128];
    dk_format(where, sizeof where, "irf/%s/%s", shock, variable);
    assert_ok(dsge_result_get(responses, where, path, RESPONSE_PERIODS, test_log));
}

void expect_same_responses(const dsge_model_t *first, const dsge_model_t *second,
                           const char *variables, double tolerance)
{
    dsge_result_t *ours = responses_of(first);
    dsge_result_t *theirs = responses_of(second);
    dk_pool_t pool = {0};
    size_t count = 0;
    const char **names = dk_split_list(&pool, variables, &count);
    assert_true(count > 0 && dsge_model_count(first, DSGE_SHOCKS) > 0);
    for (size_t k = 0; k < dsge_model_count(first, DSGE_SHOCKS); k++) {
        for (size_t i = 0; i < count; i++) {
            double got[RESPONSE_PERIODS];
            double wanted[RESPONSE_PERIODS];
            read_response(ours, dsge_model_name(first, DSGE_SHOCKS, k), names[i], got);
            read_response(theirs, dsge_model_name(first, DSGE_SHOCKS, k), names[i], wanted);
            assert_all_close(got, wanted, RESPONSE_PERIODS, tolerance);
        }
    }
    dk_pool_free(&pool);
    dsge_result_free(ours);
    dsge_result_free(theirs);
}
