#include "smooth/variants.h"

#include "base/memory.h"

/* More states than shocks and no noise: the states' covariance is singular from the start. */
static const char singular[] = "var a b y; varexo e;"
                               "model(linear); a = 0.5*a(-1) + e; b = 0.5*b(-1) + 2*e;"
                               "y = 1 + a + b(-1) + 0.3*a(-2); end;"
                               "shocks; var e; stderr 0.7; end; varobs y;";
static const char one_series[] = "t,y\n1,1.3\n2,\n3,0.2\n4,2.1\n5,1.7\n6,\n7,\n8,-0.4\n9,0.9\n";

static const char no_states[] = "var y x; varexo e u; model(linear); y = 1 + e + u; x = e - u; end;"
                                "shocks; var e; stderr 0.7; var u; stderr 0.2; end; varobs y;";

static const char trending[] = "var y x; varexo e u; parameters slope; slope = 0.2;"
                               "model(linear); x = 0.7*x(-1) + e; y = 3 + x + u; end;"
                               "shocks; var e; stderr 0.5; var u; stderr 0.3; end;"
                               "varobs y; observation_trends; y (slope); end;";

/* A random walk and an AR(1), with empty periods in the diffuse phase. */
static const char walk[] = "var y w x; varexo e u;"
                           "model(linear); w = w(-1) + e; x = 0.6*x(-1) + u; y = w + x; end;"
                           "shocks; var e; stderr 0.4; var u; stderr 0.9; end; varobs y;";
static const char late_start[] = "t,y\n1,\n2,\n3,10.2\n4,\n5,11.7\n6,9.9\n7,10.4\n";

/* A double unit root in companion form, which rounding splits in two. */
static const char twice_integrated[] =
    "var y w x; varexo e u;"
    "model(linear); w = 2*w(-1) - w(-2) + e; x = 0.6*x(-1) + u; y = w + x; end;"
    "shocks; var e; stderr 0.1; var u; stderr 0.9; end; varobs y;";

/* The coefficients of 1e-17 are as those that rounding leaves in a linearised model. Through them
 * the second series seems to load on the walk, and the states seem to differ vastly in units. */
static const char rounded[] =
    "var y z w a b; varexo e u v;"
    "model(linear); w = w(-1) + 0.3*a(-1) + e; a = 0.5*a(-1) + 1e-17*b(-1) + 1e-17*w(-1) + u;"
    "b = 0.7*b(-1) + 1e-17*a + v; y = w + b; z = a + 1e-17*w + 1e-17*b(-1); end;"
    "shocks; var e; stderr 0.4; var u; stderr 0.9; var v; stderr 0.5; end; varobs y z;";
static const char second_first[] = "y,z\n,0.3\n,-0.5\n4.1,0.2\n4.9,\n4.4,1.1\n";

/* Roots at 1, -1 and +-i. Two seasons of a year say nothing of the other two. */
static const char seasonal[] =
    "var y level season; varexo e u;"
    "model(linear); level = level(-1) + e; season = -season(-1) - season(-2) - season(-3) + u;"
    "y = level + season; end;"
    "shocks; var e; stderr 0.4; var u; stderr 0.2; var y; stderr 0.1; end; varobs y;";
static const char half_years[] =
    "t,y\n1,5.1\n2,\n3,4.2\n4,\n5,5.6\n6,\n7,4.9\n8,3.3\n9,6.0\n10,7.1\n11,5.2\n12,3.9\n";

/* A quarterly flow, of which one measure is seen only as its annual sum. */
static const char mixed[] = "var y x annual; varexo e u;"
                            "model(linear); x = 0.8*x(-1) + e; y = x + u;"
                            "annual = x + x(-1) + x(-2) + x(-3); end;"
                            "shocks; var e; stderr 1; var u; stderr 0.5; end; varobs y annual;";
static const char annual_sums[] = "date,y,annual\n2001Q1,0.3,\n2001Q2,1.1,\n2001Q3,0.8,\n"
                                  "2001Q4,-0.2,2.4\n2002Q1,-1.0,\n2002Q2,,\n2002Q3,0.4,\n"
                                  "2002Q4,0.9,-0.6\n2003Q1,1.2,\n";

#define SCALED "scale_shocks=em@2018Q1..2018Q3=3, ec@2020Q2=8, 2020Q3..2021Q2=2, eg@2019Q1=0"

static const variant_t variants[] = {
    {TREND_CYCLE, STATIONARY, "", 0},
    {TREND_CYCLE, STATIONARY, "prefilter=1; " SCALED, 0},
    {TREND_CYCLE, STATIONARY, "lik_init=3", 0},
    {TREND_CYCLE, "", "lik_init=2; " SCALED, 0},
    {TREND_CYCLE, "", "lik_init=3", 5},
    {TREND_CYCLE, "", "lik_init=3; " SCALED, 5},
    {TREND_CYCLE, "rho_g=0.5", "lik_init=3", 3},
    {TREND_CYCLE, "stderr(eg)=0; stderr(em)=0", "lik_init=3", 5},
    {TREND_CYCLE, "", GIVEN_START, 0},
    {POLICY, "", "", 0},
    {POLICY, "", "lik_init=2", 0},
    {POLICY, "rho_target=1", "lik_init=3", 1},
    {singular, one_series, "", "", 0},
    {no_states, one_series, "", "", 0},
    {no_states, one_series, "", "lik_init=3", 0},
    {trending, one_series, "", "first_obs=3", 0},
    {trending, one_series, "", "first_obs=3; prefilter=1", 0},
    {walk, late_start, "", "lik_init=3", 3},
    {twice_integrated, late_start, "", "lik_init=3", 5},
    {rounded, second_first, "", "lik_init=3", 3},
    {seasonal, half_years, "", "lik_init=3", 10},
    {mixed, annual_sums, "", "", 0},
};

void for_each_variant(void (*check)(const problem_t *problem, const variant_t *variant))
{
    for (size_t i = 0; i < DK_COUNT(variants); i++) {
        const variant_t *variant = &variants[i];
        problem_t problem =
            problem_of(variant->model, variant->data, variant->parameters, variant->settings);
        check(&problem, variant);
        problem_free(&problem);
    }
}
