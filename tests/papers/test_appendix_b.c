/* The thirteen equations of Appendix B in Christiano, Eichenbaum and Evans (2001), with their slips
 * corrected, give the solution of the catalog's file. */
#include "papers/printed.h"

#include "base/memory.h"

/* The elements of z. QBAR and WBAR are over last period's prices, and KBAR is the physical stock.
 * Q and W stand for QBAR - PI and WBAR - PI. */
enum variable {
    PI,
    QBAR,
    WBAR,
    C,
    KBAR,
    M,
    L,
    R,
    HABIT,
    PSI,
    PK,
    I,
    K,
    SIZE,
    Q,
    W
};

enum timing {
    NEXT,
    NOW,
    LAST
};

typedef struct system {
    double alpha[3][SIZE][SIZE];
    double beta1[SIZE][2]; /* on money growth and its lag */
    int row;
} system_t;

static void add(system_t *system, double coefficient, enum variable variable, enum timing timing)
{
    double *row = system->alpha[timing][system->row];
    if (variable == Q || variable == W) {
        row[PI] -= coefficient;
        variable = variable == Q ? QBAR : WBAR;
    }
    row[variable] += coefficient;
}

static void add_rental_rate(system_t *system, double coefficient, enum timing timing)
{
    add(system, coefficient, W, timing);
    add(system, coefficient, R, timing);
    add(system, coefficient, L, timing);
    add(system, -coefficient, K, timing);
}

/* beta (pi(t+1) - iota pi(t)) - (pi(t) - iota pi(t-1)). */
static void add_inflation(system_t *system, double coefficient, double beta, double iota)
{
    add(system, coefficient * beta, PI, NEXT);
    add(system, -coefficient * (1 + beta * iota), PI, NOW);
    add(system, coefficient * iota, PI, LAST);
}

static void write_first_five(system_t *s, const dsge_model_t *file)
{
    READ(beta);
    READ(alpha);
    READ(delta);
    READ(xi_p);
    READ(xi_w);
    READ(lambda_w);
    READ(sigma_q);
    const double rate = parameter_of(file, "mu_ss") / beta;
    const double slope = (1 - beta * xi_p) * (1 - xi_p);
    const double b_w = (2 * lambda_w - 1) / ((1 - xi_w) * (1 - beta * xi_w));

    s->row = 0; /* (3.15) times xi_p, with marginal cost from (3.5) */
    add_inflation(s, xi_p, beta, parameter_of(file, "iota_p"));
    add_rental_rate(s, slope * alpha, NOW);
    add(s, slope * (1 - alpha), W, NOW);
    add(s, slope * (1 - alpha), R, NOW);

    s->row = 1; /* (5.1) */
    add(s, sigma_q, Q, NOW);
    add(s, rate / (rate - 1), R, NOW);
    add(s, 1, PSI, NOW);

    s->row = 2; /* (B.4) */
    add(s, 1, W, LAST);
    add(s, -(b_w * (1 + beta * xi_w * xi_w) - lambda_w) / (b_w * xi_w), W, NOW);
    add(s, beta, W, NEXT);
    add_inflation(s, 1, beta, parameter_of(file, "iota_w"));
    add(s, (1 - lambda_w) / (b_w * xi_w), PSI, NOW);
    add(s, -(1 - lambda_w) / (b_w * xi_w), L, NOW);

    s->row = 3; /* (3.24) */
    add(s, 1, PSI, NEXT);
    add(s, 1, R, NEXT);
    add(s, -1, PI, NEXT);
    add(s, -1, PSI, NOW);

    s->row = 4; /* (3.32) */
    add(s, -1, PK, NOW);
    add(s, -1, PSI, NOW);
    add(s, 1, PSI, NEXT);
    add_rental_rate(s, 1 - beta * (1 - delta), NEXT);
    add(s, beta * (1 - delta), PK, NEXT);
}

static void write_last_eight(system_t *s, const dsge_model_t *file)
{
    READ(beta);
    READ(alpha);
    READ(delta);
    READ(lambda_f);
    READ(mu_ss);
    READ(q_over_m);
    READ(b);
    READ(kappa);
    const double s_k = alpha / (1 / beta - 1 + delta);
    const double sigma_c = 1 / ((1 - b) * (1 - beta * b));

    s->row = 5; /* (A.7) times s_c; the fixed cost brings in lambda_f */
    add(s, alpha - lambda_f * alpha, K, NOW);
    add(s, -alpha, KBAR, LAST);
    add(s, 1 - delta * s_k, C, NOW);
    add(s, delta * s_k, I, NOW);
    add(s, -lambda_f * (1 - alpha), L, NOW);

    s->row = 6; /* (3.37) over m */
    s->beta1[6][0] = mu_ss;
    add(s, mu_ss, M, NOW);
    add(s, -q_over_m, Q, NOW);
    add(s, -(mu_ss - q_over_m), W, NOW);
    add(s, -(mu_ss - q_over_m), L, NOW);

    s->row = 7; /* the definition of money growth */
    s->beta1[7][1] = 1;
    add(s, 1, M, LAST);
    add(s, -1, PI, NOW);
    add(s, -1, M, NOW);

    s->row = 8; /* the habit stock, with chi = 0 */
    add(s, 1, HABIT, NOW);
    add(s, -1, C, LAST);

    s->row = 9; /* (3.22) */
    add(s, sigma_c, C, NOW);
    add(s, -sigma_c * b, HABIT, NOW);
    add(s, -b * beta * sigma_c, C, NEXT);
    add(s, b * beta * sigma_c * b, HABIT, NEXT);
    add(s, 1, PSI, NOW);

    s->row = 10; /* (3.33) */
    add(s, -1, PK, NOW);
    add(s, kappa * (1 + beta), I, NOW);
    add(s, -kappa, I, LAST);
    add(s, -kappa * beta, I, NEXT);

    s->row = 11; /* (3.21) */
    add(s, -1, KBAR, NOW);
    add(s, 1 - delta, KBAR, LAST);
    add(s, delta, I, NOW);

    s->row = 12; /* (3.34) */
    add(s, 1, K, NOW);
    add(s, -1, KBAR, LAST);
    add_rental_rate(s, -1 / parameter_of(file, "sigma_a"), NOW);
}

static dsge_model_t *appendix_b(const dsge_model_t *file)
{
    system_t system = {0};
    write_first_five(&system, file);
    write_last_eight(&system, file);
    const double rho[2][2] = {{parameter_of(file, "rho_mu"), 0}, {1, 0}};
    const double x[2][1] = {{0.01 / parameter_of(file, "mu_ss")}, {0}};
    const double equation_lags[1][SIZE] = {{1, 0, 1, 0, 1, 0, 0, 0, 0, 1, 1, 0, 1}};
    const double variable_lags[1][SIZE] = {
        {[PI] = 1, [WBAR] = 1, [C] = 1, [PK] = 1, [I] = 1, [K] = 1}};
    const double unbarred[2][SIZE + 2] = {{[PI] = -1, [QBAR] = 1}, {[PI] = -1, [WBAR] = 1}};
    dsge_matrices_t *form = begin_form(DSGE_FORM_SECOND_ORDER,
                                       "endogenous: pi qbar wbar c kbar m L R H psi pk i K;"
                                       "exogenous: mu mu_lag; observables: q w; shocks: eps_mu");
    SET_ROWS(form, "alpha0", system.alpha[NEXT]);
    SET_ROWS(form, "alpha1", system.alpha[NOW]);
    SET_ROWS(form, "alpha2", system.alpha[LAST]);
    SET_ROWS(form, "beta1", system.beta1);
    SET_ROWS(form, "rho", rho);
    SET_ROWS(form, "X", x);
    SET_ROWS(form, "Z", unbarred);
    SET_ROWS(form, "equation_lags", equation_lags);
    SET_ROWS(form, "variable_lags", variable_lags);
    return end_form(form);
}

TEST(the_two_agree_in_each_row_of_table_1)
{
    const char *const rows[] = {
        "",
        "lambda_f=1.05 xi_w=0.73 xi_p=0.4 sigma_q=9.88 kappa=2.92 b=0.57",
        "lambda_f=1.29 xi_w=0.69 xi_p=0 sigma_q=8.03 kappa=4.3 b=0.64",
        "lambda_f=1.25 xi_w=0.8 xi_p=0.34 sigma_q=9.38 kappa=1.18 b=0",
        "lambda_f=2.64 xi_w=0.77 xi_p=0.54 sigma_q=9.01 kappa=10.3 b=0.78 sigma_a=1000",
        "lambda_f=1.24 xi_w=0.89 xi_p=0.42 sigma_q=9.44 kappa=0.1 b=0.45",
        "lambda_f=1.62 xi_w=0.82 xi_p=0.61 sigma_q=9.77 kappa=2.95 b=0.61 iota_p=0 iota_w=0",
    };
    for (size_t i = 0; i < DK_COUNT(rows); i++) {
        dsge_model_t *file = catalog_model("cee_2001", rows[i]);
        dsge_model_t *printed = appendix_b(file);
        expect_same_responses(printed, file, "pi q w c kbar m L R psi pk i K mu", 1e-11);
        dsge_model_free(printed);
        dsge_model_free(file);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_two_agree_in_each_row_of_table_1),
    };
    return RUN_TESTS(tests);
}
