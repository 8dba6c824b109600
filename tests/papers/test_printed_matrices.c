/* The matrices that Ireland and Murakami print give the solutions of the catalog's files. */
#include "papers/printed.h"

#include "base/memory.h"

/* (21) and (22), with the observables of (30). */
static dsge_model_t *ireland_2005_matrices(const dsge_model_t *file)
{
    READ(z);
    READ(beta);
    READ(gamma);
    READ(alpha);
    READ(psi);
    READ(rho_pi);
    READ(rho_x);
    READ(rho_gy);
    READ(rho_a);
    const double habit = z * z + beta * gamma * gamma;
    const double a[8][8] = {
        {habit, 0, 0, 0, 0, -beta * gamma * z, 0, 0},
        {0, 0, 1, 0, 1, 0, -1, 0},
        {0, 1 + beta * alpha, 0, 0, 0, 0, -beta, 0},
        {0, 0, 0, habit, 0, 0, 0, -beta * gamma * z},
        {0, 0, 1, 0, 0, 0, 0, 0},
        {1, 0, 0, 0, 0, 0, 0, 0},
        {0, 1, 0, 0, 0, 0, 0, 0},
        {0, 0, 0, 1, 0, 0, 0, 0},
    };
    const double b[8][8] = {
        {gamma * z, 0, 0, 0, -(z - gamma) * (z - beta * gamma), 0, 0, 0},
        {0, 0, 0, 0, 1, 0, 0, 0},
        {0, alpha, 0, 0, -psi, 0, 0, 0},
        {0, 0, 0, gamma * z, 0, 0, 0, 0},
        {-rho_gy, 0, 1, 0, 0, rho_x + rho_gy, rho_pi, -rho_x},
        {0, 0, 0, 0, 0, 1, 0, 0},
        {0, 0, 0, 0, 0, 0, 1, 0},
        {0, 0, 0, 0, 0, 0, 0, 1},
    };
    const double c[8][5] = {
        {(z - gamma) * (z - beta * gamma * rho_a), 0, -gamma * z, 0, 0},
        {0, 0, 0, 0, 0},
        {psi, -1, 0, 0, -alpha},
        {beta * gamma * (z - gamma) * (1 - rho_a), 0, -gamma * z, 0, 0},
        {0, 0, rho_gy, 1, -1},
    };
    const double p[5][5] = {
        [0][0] = rho_a, [1][1] = parameter_of(file, "rho_e"), [3][3] = parameter_of(file, "rho_v")};
    const double x[5][5] = {
        {parameter_of(file, "sig_a")},
        {0, parameter_of(file, "sig_e")},
        {0, 0, parameter_of(file, "sig_z")},
        {0, 0, 0, parameter_of(file, "sig_v")},
        {parameter_of(file, "delta_a"), -parameter_of(file, "delta_e"),
         -parameter_of(file, "delta_z"), 0, parameter_of(file, "sig_pi")},
    };
    /* r is not in s at t, so rpi takes it from the policy rule. */
    const double observed[3][13] = {
        {-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0},
        {0, -1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1},
        {-rho_gy, 0, 1, 0, 0, rho_x + rho_gy, rho_pi - 1, -rho_x, 0, 0, rho_gy, 1, -1},
    };
    dsge_matrices_t *form = begin_form(
        DSGE_FORM_KLEIN, "predetermined: y_lag pi_lag r_lag q_lag; forward: lambda y pi q;"
                         "exogenous: a e zt v pistar; observables: gy gpi rpi;"
                         "shocks: eps_a eps_e eps_z eps_v eps_pi");
    SET_ROWS(form, "A", a);
    SET_ROWS(form, "B", b);
    SET_ROWS(form, "C", c);
    SET_ROWS(form, "P", p);
    SET_ROWS(form, "X", x);
    SET_ROWS(form, "Z", observed);
    return end_form(form);
}

static double likelihood_of(const dsge_model_t *model)
{
    dsge_data_t *data = data_from(EXAMPLE_FILE("ireland_2005.csv"));
    dsge_filter_t *filter = filter_of(model, data, "");
    dsge_solution_t *solution = solution_of(model);
    double loglik = 0;
    assert_ok(dsge_filter_loglik(filter, solution, &loglik, test_log));
    dsge_solution_free(solution);
    dsge_filter_free(filter);
    dsge_data_free(data);
    return loglik;
}

TEST(ireland_2005_in_kleins_form)
{
    const char *const points[] = {"", "z=1.02 beta=0.97 gamma=0.7 alpha=0.6 psi=0.03 theta=11"};
    for (size_t i = 0; i < DK_COUNT(points); i++) {
        dsge_model_t *file = catalog_model("ireland_2005", points[i]);
        dsge_model_t *printed = ireland_2005_matrices(file);
        expect_same_responses(printed, file, "lambda y pi q a e zt v pistar gy gpi rpi", 1e-13);
        assert_close(likelihood_of(printed), likelihood_of(file), 1e-8);
        dsge_model_free(printed);
        dsge_model_free(file);
    }
}

/* (14), (15) and (16). */
static dsge_model_t *ireland_2004_matrices(const dsge_model_t *file)
{
    READ(omega1);
    READ(omega2);
    READ(psi);
    READ(rho_a);
    READ(rho_e);
    const double a[3][3] = {{1, parameter_of(file, "gamma2"), 0}, {1, 0, -1}, {0, 1, 0}};
    const double b[3][7] = {
        {0, 0, 0, 0, 0, parameter_of(file, "gamma1"), 0},
        {0, 1, 0, 0, 0, 0, -1},
        {parameter_of(file, "rho_y"), 0, parameter_of(file, "rho_pi"), parameter_of(file, "rho_r"),
         parameter_of(file, "rho_mu"), 0, 0},
    };
    const double c[3][4] = {{0, parameter_of(file, "gamma3"), 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 1}};
    const double d[7][7] = {
        {0, 0, 0, 0, 0, 1, omega1},
        {0, 0, 0, 0, 0, 0, parameter_of(file, "pi_ss") / parameter_of(file, "r_ss")},
        {1, 0, 0, 0, 0, 0, 0},
        {0, 1, 0, 0, 0, 0, 0},
        {0, 0, 1, 0, 0, 0, 0},
        {0, 0, 0, 1, 0, 0, 0},
        {0, 0, 0, 0, 1, 0, 0},
    };
    const double f[7][3] = {{-omega2, 0, 0}};
    const double g[7][7] = {
        {0, 0, 0, 0, 0, 1, 0}, {0, 0, 0, 0, 0, -psi / omega1, 1},
        {0, 0, 0, 0, 0, 1, 0}, {0, 0, 0, 0, 0, 0, 0},
        {0, 0, 0, 0, 0, 0, 1},
    };
    const double h[7][3] = {{-omega2, omega1, 0},
                            {psi * omega2 / omega1, 0, 0},
                            {0, 0, 0},
                            {1, 0, 0},
                            {0, 0, 0},
                            {0, 1, 0},
                            {0, 0, 1}};
    const double j[7][4] = {{-omega1 * (1 - rho_a), omega2 * (1 - rho_e), 0, 0},
                            {0, -psi * omega2 / omega1, psi, 0}};
    const double p[4][4] = {[0][0] = rho_a, [1][1] = rho_e, [2][2] = parameter_of(file, "rho_z")};
    const double x[4][4] = {[0][0] = parameter_of(file, "sig_a"),
                            [1][1] = parameter_of(file, "sig_e"),
                            [2][2] = parameter_of(file, "sig_z"),
                            [3][3] = parameter_of(file, "sig_r")};
    dsge_matrices_t *form =
        begin_form(DSGE_FORM_STATIC_BLOCK,
                   "static: m r mu; predetermined: y_lag m_lag pi_lag r_lag mu_lag;"
                   "forward: y pi; exogenous: a e z v; shocks: eps_a eps_e eps_z eps_r");
    SET_ROWS(form, "A", a);
    SET_ROWS(form, "B", b);
    SET_ROWS(form, "C", c);
    SET_ROWS(form, "D", d);
    SET_ROWS(form, "F", f);
    SET_ROWS(form, "G", g);
    SET_ROWS(form, "H", h);
    SET_ROWS(form, "J", j);
    SET_ROWS(form, "P", p);
    SET_ROWS(form, "X", x);
    return end_form(form);
}

/* At the first point the notes' matrix K cannot be diagonalised, as their method assumes. */
TEST(ireland_2004_with_its_static_block)
{
    const char *const points[] = {"", "omega1=0.8 rho_y=0.05 rho_mu=0.1 gamma1=0.4 gamma3=0.9"};
    for (size_t i = 0; i < DK_COUNT(points); i++) {
        dsge_model_t *file = catalog_model("ireland_2004", points[i]);
        dsge_model_t *printed = ireland_2004_matrices(file);
        expect_same_responses(printed, file, "m r mu y pi a e z", 1e-13);
        dsge_model_free(printed);
        dsge_model_free(file);
    }
}

/* Two forward-looking variables and three disturbances. */
static dsge_model_t *forward_model(const char *lists, const double a[2][2], const double b[2][2],
                                   const double c[2][3], const double p[3][3], const double x[3][3])
{
    dsge_matrices_t *form = begin_form(DSGE_FORM_KLEIN, lists);
    set_rows(form, "A", (const double *)a, 2, 2);
    set_rows(form, "B", (const double *)b, 2, 2);
    set_rows(form, "C", (const double *)c, 2, 3);
    set_rows(form, "P", (const double *)p, 3, 3);
    set_rows(form, "X", (const double *)x, 3, 3);
    return end_form(form);
}

/* The notes' two equations, with the sides swapped to fit Klein's form. */
TEST(ireland_2004_simplified)
{
    dsge_model_t *file = model_from("ireland_2004_simple");
    READ(psi);
    READ(rho_a);
    const double a[2][2] = {{1, 1}, {0, parameter_of(file, "beta")}};
    const double b[2][2] = {{1 + parameter_of(file, "rho_y"), parameter_of(file, "rho_pi")},
                            {-psi, 1}};
    const double c[2][3] = {{0, -(1 - rho_a), 1}, {psi, 0, 0}};
    const double p[3][3] = {
        [0][0] = parameter_of(file, "rho_z"), [1][1] = rho_a, [2][2] = parameter_of(file, "rho_v")};
    const double x[3][3] = {[0][0] = parameter_of(file, "sig_z"),
                            [1][1] = parameter_of(file, "sig_a"),
                            [2][2] = parameter_of(file, "sig_u")};
    dsge_model_t *printed =
        forward_model("forward: y pi; exogenous: z a v; shocks: eps_z eps_a eps_u", a, b, c, p, x);
    expect_same_responses(printed, file, "y pi", 1e-13);
    dsge_model_free(printed);
    dsge_model_free(file);
}

/* (69), with u as corrected. */
TEST(murakami_2024_with_a_t_and_b_t)
{
    dsge_model_t *file = catalog_model("nk_linear", "sigma=2 varphi=1.5 rho_z=0.7");
    READ(rho_a);
    READ(rho_z);
    const nk_t nk = nk_coefficients(file);
    const double omega = 1 / (nk.sigma + nk.phi_y + nk.kappa * nk.phi_pi);
    const double a_t[2][2] = {
        {omega * nk.sigma, omega * (1 - nk.beta * nk.phi_pi)},
        {omega * nk.sigma * nk.kappa, omega * (nk.kappa + nk.beta * (nk.sigma + nk.phi_y))}};
    const double b_t[2] = {omega, omega * nk.kappa};
    const double u[3] = {-nk.psi_ya * (nk.phi_y + nk.sigma * (1 - rho_a)), 1 - rho_z, -1};
    const double identity[2][2] = {{1, 0}, {0, 1}};
    const double c[2][3] = {{-b_t[0] * u[0], -b_t[0] * u[1], -b_t[0] * u[2]},
                            {-b_t[1] * u[0], -b_t[1] * u[1], -b_t[1] * u[2]}};
    const double p[3][3] = {[0][0] = rho_a, [1][1] = rho_z, [2][2] = parameter_of(file, "rho_v")};
    const double x[3][3] = {[0][0] = 0.01, [1][1] = 0.005, [2][2] = 0.0025};
    dsge_model_t *printed = forward_model(
        "forward: ygap pi; exogenous: a z v; shocks: eps_a eps_z eps_v", a_t, identity, c, p, x);
    expect_same_responses(printed, file, "ygap pi", 1e-13);
    dsge_model_free(printed);
    dsge_model_free(file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ireland_2005_in_kleins_form),
        cmocka_unit_test(ireland_2004_with_its_static_block),
        cmocka_unit_test(ireland_2004_simplified),
        cmocka_unit_test(murakami_2024_with_a_t_and_b_t),
    };
    return RUN_TESTS(tests);
}
