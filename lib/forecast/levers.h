/* The shocks that are to meet a forecast's conditions, and the most likely values that do. */
#ifndef DK_FORECAST_LEVERS_H
#define DK_FORECAST_LEVERS_H

#include "filter/general/recursion.h"
#include "forecast/conditions.h"
#include "forecast/projection.h"
#include "forecast/shortest.h"

/* A smaller effect on a variable, against its standard deviation, counts as none. */
#define DK_NEGLIGIBLE_EFFECT 1e-8

/* The unknowns are independent standard normals: `rank` a period behind the chosen shocks, and then
 * one for each condition's miss. */
typedef struct dk_levers {
    const dk_kalman_t *kalman;
    const dk_projection_t *projection;
    const dk_conditions_t *conditions;
    size_t rank;
    double *factor; /* rank x shocks */
    bool *moves;    /* by period */
    double *sizes;  /* by variable with conditions: how far all the shocks move it */
    double *unknowns, *responses, *work;
} dk_levers_t;

/* Reads the options `shocks` and `concurrent`. */
dsge_status_t dk_levers_open(dk_levers_t *levers, dk_report_t *report, const dk_kalman_t *kalman,
                             const dk_projection_t *projection, const dk_conditions_t *conditions);

/* Sets up the conditions as equations in the unknowns. */
dsge_status_t dk_levers_system(const dk_levers_t *levers, dk_report_t *report, bool announced,
                               dk_shortest_t *system);

/* Adds to `shocks` (shocks x conditioned periods) the most likely ones that move each condition's
 * variable by its gap. Returns the sum of squares of the unknowns. */
double dk_levers_pull(const dk_levers_t *levers, const dk_shortest_t *system, const double *gaps,
                      double *shocks);

/* The factor on a shock's standard deviation in a period of the forecast. */
double dk_forecast_shock_scale(const dsge_filter_t *filter, size_t period, size_t shock);

#endif
