/* The results that the papers derive by hand. */
#include "papers/models.h"

#include "base/text.h"
#include <math.h>

/* Away from the calibration, at which several coefficients are 1. */
#define NK_POINT "beta=0.98 sigma=2 varphi=1.5 alpha=0.3 epsilon=6"

static void expect_decay(const dsge_result_t *responses, const char *shock, const char *variable,
                         double impact, double persistence)
{
    double path[RESPONSE_PERIODS];
    read_response(responses, shock, variable, path);
    for (int t = 0; t < RESPONSE_PERIODS; t++) {
        assert_close(path[t], impact * pow(persistence, t), 1e-13);
    }
}

TEST(murakami_67_and_68_hold_without_persistence)
{
    const char *const points[] = {"rho_a=0", "rho_a=0 " NK_POINT};
    for (size_t i = 0; i < DK_COUNT(points); i++) {
        dsge_model_t *model = catalog_model("nk_linear", points[i]);
        const nk_t nk = nk_coefficients(model);
        const double gap =
            -nk.psi_ya * (nk.phi_y + nk.sigma) / (nk.sigma + nk.phi_pi * nk.kappa + nk.phi_y);
        dsge_result_t *responses = responses_of(model);
        expect_decay(responses, "eps_a", "ygap", 0.01 * gap, 0);
        expect_decay(responses, "eps_a", "pi", 0.01 * gap * nk.kappa, 0);
        dsge_result_free(responses);
        dsge_model_free(model);
    }
}

static void expect_70_and_71(const dsge_result_t *responses, const nk_t *nk, const char *shock,
                             double u, double rho)
{
    const double lambda = 1 / ((1 - nk->beta * rho) * (nk->sigma * (1 - rho) + nk->phi_y) +
                               nk->kappa * (nk->phi_pi - rho));
    expect_decay(responses, shock, "ygap", (1 - nk->beta * rho) * lambda * u, rho);
    expect_decay(responses, shock, "pi", nk->kappa * lambda * u, rho);
}

TEST(murakami_70_and_71_hold_in_the_linear_and_the_nonlinear_model)
{
    const char *const names[] = {"nk_linear", "nk_calvo_taylor"};
    for (size_t i = 0; i < DK_COUNT(names); i++) {
        dsge_model_t *model = catalog_model(names[i], NK_POINT " rho_a=0.9 rho_z=0.7 rho_v=0.4");
        const nk_t nk = nk_coefficients(model);
        dsge_result_t *responses = responses_of(model);
        expect_70_and_71(responses, &nk, "eps_a", -nk.psi_ya * (nk.phi_y + nk.sigma * 0.1) * 0.01,
                         0.9);
        expect_70_and_71(responses, &nk, "eps_z", 0.3 * 0.005, 0.7);
        expect_70_and_71(responses, &nk, "eps_v", -0.0025, 0.4);
        dsge_result_free(responses);
        dsge_model_free(model);
    }
}

TEST(calvo_and_rotemberg_agree_at_first_order)
{
    const char *const pairs[][2] = {{"nk_calvo_taylor", "nk_rotemberg_taylor"},
                                    {"nk_calvo_money", "nk_rotemberg_money"}};
    const char shared[] = "y c n w mc pi i mreal dm ygap";
    dsge_model_t *linear = catalog_model("nk_linear", NK_POINT);
    for (size_t i = 0; i < 2 * DK_COUNT(pairs); i++) {
        const bool moved = i % 2 == 1;
        dsge_model_t *calvo = catalog_model(pairs[i / 2][0], moved ? NK_POINT : "");
        dsge_model_t *rotemberg = catalog_model(pairs[i / 2][1], moved ? NK_POINT : "");
        if (moved) {
            assert_ok(dsge_model_set_parameter(rotemberg, "psi",
                                               nk_coefficients(linear).rotemberg_psi, test_log));
        }
        expect_same_responses(calvo, rotemberg, shared, 1e-12);
        dsge_model_free(calvo);
        dsge_model_free(rotemberg);
    }
    dsge_model_free(linear);
}

/* The verdicts at two values of one parameter. */
static void expect_edge(const dsge_model_t *model, const char *name, double unique, double beyond,
                        dsge_status_t verdict)
{
    dsge_data_t *points = NULL;
    dsge_result_t *map = NULL;
    assert_ok(dsge_data_create(&points, (double[]){unique, beyond}, 2, &name, 1, NULL, test_log));
    assert_ok(dsge_determinacy_map(&map, model, points, NULL, test_log));
    assert_close(value_at(map, "status/1"), DSGE_OK, 0);
    assert_close(value_at(map, "status/2"), verdict, 0);
    dsge_result_free(map);
    dsge_data_free(points);
}

/* The bound is kappa (phi_pi - 1) + (1 - beta) phi_y > 0. Roots within 1e-6 of the unit circle
 * count as stable, which moves it by about as much. */
TEST(determinacy_ends_at_the_taylor_principle)
{
    const char *const names[] = {"nk_linear", "nk_calvo_taylor", "nk_rotemberg_taylor"};
    const char *const rules[] = {"phi_y=0", "phi_y=0.125", "phi_y=2"};
    for (size_t k = 0; k < DK_COUNT(rules); k++) {
        dsge_model_t *linear = catalog_model("nk_linear", rules[k]);
        const nk_t nk = nk_coefficients(linear);
        const double bound = 1 - (1 - nk.beta) * nk.phi_y / nk.kappa;
        for (size_t i = 0; i < DK_COUNT(names); i++) {
            dsge_model_t *model = catalog_model(names[i], rules[k]);
            expect_edge(model, "phi_pi", bound + 2e-5, bound - 2e-5, DSGE_INDETERMINATE);
            dsge_model_free(model);
        }
        dsge_model_free(linear);
    }
}

/* Dynare 5.3 puts the edge at 2.42153 percent a year, where a real root leaves the unit circle. */
TEST(trend_inflation_ends_determinacy_under_calvo_pricing)
{
    dsge_model_t *model = model_from("nk_calvo_taylor");
    expect_edge(model, "Pi_ss", pow(1.02421, 0.25), pow(1.02422, 0.25), DSGE_NO_STABLE_SOLUTION);
    dsge_model_free(model);
}

/* The matrices A and C, and from them Phi and Psi, as the notes on Ireland (2004) print them. */
TEST(ireland_2004_phi_and_psi_hold)
{
    dsge_model_t *model = model_from("ireland_2004_simple");
    const double beta = parameter_of(model, "beta");
    const double psi = parameter_of(model, "psi");
    const double rho_y = parameter_of(model, "rho_y");
    const double rho_pi = parameter_of(model, "rho_pi");
    const double rho[] = {parameter_of(model, "rho_z"), parameter_of(model, "rho_a"),
                          parameter_of(model, "rho_v")};
    const double size[] = {parameter_of(model, "sig_z"), parameter_of(model, "sig_a"),
                           parameter_of(model, "sig_u")};
    const double determinant = 1 + rho_y + rho_pi * psi;
    const double a11 = 1 / determinant;
    const double a12 = (1 - rho_pi * beta) / determinant;
    const double a21 = psi / determinant;
    const double a22 = (psi + (1 + rho_y) * beta) / determinant;
    const double forcing[3][2] = {{0, -psi}, {1 - rho[1], 0}, {-1, 0}};
    dsge_result_t *responses = responses_of(model);
    for (size_t k = 0; k < 3; k++) {
        const double c1 = (forcing[k][0] - rho_pi * forcing[k][1]) / determinant;
        const double c2 = (psi * forcing[k][0] + (1 + rho_y) * forcing[k][1]) / determinant;
        const double ratio = (1 - a22 * rho[k]) / (a12 * rho[k]);
        const double output = (c2 + ratio * c1) / (ratio * (1 - a11 * rho[k]) - a21 * rho[k]);
        const double inflation = ((1 - a11 * rho[k]) * output - c1) / (a12 * rho[k]);
        const char *shock = dsge_model_name(model, DSGE_SHOCKS, k);
        expect_decay(responses, shock, "y", output * size[k], rho[k]);
        expect_decay(responses, shock, "pi", inflation * size[k], rho[k]);
    }
    dsge_result_free(responses);
    dsge_model_free(model);
}

/* Also with no stickiness and no habit. Output and labour follow from the six. */
TEST(cee_2001_takes_six_decisions_before_the_shock)
{
    const char *const early[] = {"pi", "w", "c", "i", "u", "pk", "y", "L"};
    dsge_model_t *model = catalog_model("cee_2001", "xi_p=0 xi_w=0 b=0");
    dsge_result_t *responses = responses_of(model);
    for (size_t i = 0; i < DK_COUNT(early); i++) {
        double path[RESPONSE_PERIODS];
        read_response(responses, "eps_mu", early[i], path);
        assert_close(path[0], 0, 1e-14);
        assert_true(fabs(path[1]) > 1e-6);
    }
    dsge_result_free(responses);
    dsge_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(murakami_67_and_68_hold_without_persistence),
        cmocka_unit_test(murakami_70_and_71_hold_in_the_linear_and_the_nonlinear_model),
        cmocka_unit_test(calvo_and_rotemberg_agree_at_first_order),
        cmocka_unit_test(determinacy_ends_at_the_taylor_principle),
        cmocka_unit_test(trend_inflation_ends_determinacy_under_calvo_pricing),
        cmocka_unit_test(ireland_2004_phi_and_psi_hold),
        cmocka_unit_test(cee_2001_takes_six_decisions_before_the_shock),
    };
    return RUN_TESTS(tests);
}
