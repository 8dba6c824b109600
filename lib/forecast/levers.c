#include "forecast/levers.h"

#include "filter/general/factors.h"
#include "filter/general/units.h"
#include "linalg/dense.h"
#include <float.h>
#include <math.h>

/* The rounding error of a solution, against its largest response in natural units. */
#define SOLUTION_ERROR (16 * DBL_EPSILON)

double dk_forecast_shock_scale(const dsge_filter_t *filter, size_t period, size_t shock)
{
    const double *scales = dk_filter_scales(filter, filter->periods + period);
    return scales == NULL ? 1 : scales[shock];
}

static dsge_status_t factor_chosen(dk_levers_t *levers, dk_report_t *report)
{
    const size_t k = report->shock.length;
    const double *covariance = levers->kalman->space.shock_covariance;
    dk_selection_t chosen;
    DK_TRY(dk_option_select(&chosen, &report->pool, report->options, "shocks", report->shock.labels,
                            k, report->log));
    double *masked = dk_pool_matrix(&report->pool, k, k + 1);
    DK_TRY(dk_report_ready(report));
    for (size_t j = 0; j < chosen.count; j++) {
        for (size_t i = 0; i < chosen.count; i++) {
            const size_t at = chosen.indexes[i] + chosen.indexes[j] * k;
            masked[at] = covariance[at];
        }
        if (dk_option_is_set(report->options, "shocks") &&
            masked[chosen.indexes[j] * (k + 1)] == 0) {
            return DK_FAIL(report->log, DSGE_INFEASIBLE,
                           "the shock %s cannot meet conditions, as its standard deviation is 0",
                           chosen.names[j]);
        }
    }
    levers->rank = dk_factor_covariance(k, masked, NULL, levers->factor, masked + k * k);
    return DSGE_OK;
}

/* The largest effect of any shock on any variable, in natural units. */
static double largest_impact(const dk_kalman_t *kalman, const double *units)
{
    const size_t k = kalman->space.shocks;
    double largest = 0;
    for (size_t j = 0; j < k; j++) {
        const double std = sqrt(kalman->space.shock_covariance[j + j * k]);
        for (size_t i = 0; i < kalman->variables; i++) {
            largest = fmax(largest, fabs(kalman->solution->impact[i + j * kalman->variables]) *
                                        std / units[i]);
        }
    }
    return largest;
}

/* A variable that ever responds to a shock does so within as many periods as there are states. For
 * one that never does, the size is set so that the solution's rounding error is negligible. */
static dsge_status_t find_sizes(const dk_levers_t *levers, dk_report_t *report)
{
    const dk_kalman_t *kalman = levers->kalman;
    const size_t k = kalman->space.shocks;
    const size_t periods = kalman->space.states + 1;
    double *units = DK_NEW(&report->pool, double, kalman->variables);
    double *work = DK_NEW(&report->pool, double, dk_units_work(report->solution->structure));
    DK_TRY(dk_report_ready(report));
    dk_natural_units(report->solution, units, work);
    const double least = largest_impact(kalman, units) * SOLUTION_ERROR / DK_NEGLIGIBLE_EFFECT;
    for (size_t i = 0; i < levers->conditions->count; i++) {
        const size_t variable = levers->conditions->items[i].variable;
        if (levers->sizes[variable] == 0) {
            dk_project_back(levers->projection, variable, periods - 1, false, periods,
                            levers->responses, levers->work);
            dk_gemm(DK_AS_IS, DK_AS_IS, kalman->shock_rank, periods, k, 1, kalman->shock_factor,
                    kalman->shock_rank, levers->responses, k, 0, levers->work, kalman->shock_rank);
            levers->sizes[variable] = fmax(dk_length(kalman->shock_rank * periods, levers->work),
                                           least * units[variable]);
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_levers_open(dk_levers_t *levers, dk_report_t *report, const dk_kalman_t *kalman,
                             const dk_projection_t *projection, const dk_conditions_t *conditions)
{
    dk_pool_t *pool = &report->pool;
    const size_t k = kalman->space.shocks;
    const size_t longest = conditions->periods + kalman->space.states + 1;
    *levers = (dk_levers_t){
        .kalman = kalman,
        .projection = projection,
        .conditions = conditions,
        .factor = dk_pool_matrix(pool, k, k),
        .moves = DK_NEW(pool, bool, conditions->periods),
        .sizes = DK_NEW(pool, double, kalman->variables),
        .unknowns = DK_NEW(pool, double, conditions->count + k * conditions->periods),
        .responses = dk_pool_matrix(pool, k, longest),
        .work = dk_pool_matrix(pool, kalman->variables + k, longest),
    };
    DK_TRY(factor_chosen(levers, report));
    for (size_t t = 0; t < conditions->periods; t++) {
        levers->moves[t] = !dk_option_flag(report->options, "concurrent", false);
    }
    for (size_t i = 0; i < conditions->count; i++) {
        levers->moves[conditions->items[i].period] = true;
    }
    return find_sizes(levers, report);
}

/* Turns shocks of unit scale into the period's own, or effects of those into effects of these. */
static void scale_responses(const dk_levers_t *levers)
{
    const size_t k = levers->kalman->space.shocks;
    for (size_t t = 0; t < levers->conditions->periods; t++) {
        for (size_t i = 0; i < k; i++) {
            levers->responses[i + t * k] *=
                levers->moves[t] ? dk_forecast_shock_scale(levers->kalman->filter, t, i) : 0;
        }
    }
}

dsge_status_t dk_levers_system(const dk_levers_t *levers, dk_report_t *report, bool announced,
                               dk_shortest_t *system)
{
    const dk_conditions_t *conditions = levers->conditions;
    const size_t k = levers->kalman->space.shocks;
    const size_t moving = levers->rank * conditions->periods;
    dk_shortest_allocate(system, moving + conditions->count, conditions->count, &report->pool);
    DK_TRY(dk_report_ready(report));
    for (size_t i = 0; i < conditions->count; i++) {
        const dk_condition_t *condition = &conditions->items[i];
        double *column = system->a + i * system->unknowns;
        DK_TRY(dk_progress(report->options, "conditions", (double)i, (double)conditions->count,
                           report->log));
        dk_project_back(levers->projection, condition->variable, condition->period, announced,
                        conditions->periods, levers->responses, levers->work);
        scale_responses(levers);
        dk_gemm(DK_AS_IS, DK_AS_IS, levers->rank, conditions->periods, k, 1, levers->factor,
                levers->rank, levers->responses, k, 0, column, levers->rank);
        column[moving + i] = condition->tolerance;
        const double size = fmax(dk_length(moving, column), levers->sizes[condition->variable]);
        dk_shortest_add(system, i, DK_NEGLIGIBLE_EFFECT * size);
    }
    return DSGE_OK;
}

double dk_levers_pull(const dk_levers_t *levers, const dk_shortest_t *system, const double *gaps,
                      double *shocks)
{
    const size_t k = levers->kalman->space.shocks;
    const size_t periods = levers->conditions->periods;
    dk_shortest_solve(system, gaps, levers->unknowns);
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, k, periods, levers->rank, 1, levers->factor, levers->rank,
            levers->unknowns, levers->rank, 0, levers->responses, k);
    scale_responses(levers);
    dk_axpy(k * periods, 1, levers->responses, shocks);
    return dk_dot(system->unknowns, levers->unknowns, levers->unknowns);
}
