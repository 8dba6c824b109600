/* The square-root Kalman filter behind the smoothers and forecasts, for any start and any gaps.
 *
 * Everything in a period is linear in its sources: independent standard normals for the error in
 * the earlier states, for the shocks and for the noise, and then the flat directions. A step turns
 * the sources so that the observations fix the first few and the new states need only the next
 * few. The rest are independent of all that comes later. A smoother undoes the turns. */
#ifndef DK_FILTER_GENERAL_RECURSION_H
#define DK_FILTER_GENERAL_RECURSION_H

#include "filter/filter.h"
#include "filter/general/plan.h"

/* What is unknown of the states at the end of a period. */
typedef struct dk_spread {
    size_t rank;
    double *factor; /* rank x states */
    dk_flat_t flat;
    double *scale; /* by series, for dk_forecast_factor */
} dk_spread_t;

void dk_spread_allocate(dk_spread_t *spread, size_t states, size_t series, dk_pool_t *pool);
void dk_spread_copy(dk_spread_t *to, const dk_spread_t *from, size_t states, size_t series);

/* A filter and a solution made ready, with the workspace of a step. It borrows both handles. */
typedef struct dk_kalman {
    const dsge_filter_t *filter;
    const dsge_solution_t *solution;
    dk_state_space_t space;
    size_t variables;
    size_t shock_rank, noise_rank;
    double *shock_factor, *noise_factor;
    size_t most_sources;
    dk_unit_roots_t roots; /* where the start has flat directions */
    dk_diffuse_plan_t plan;
    double *shocks;       /* sources x shocks, of the period at hand */
    double *wide_weights; /* variables x shocks, under the wide start */
    double *work;
} dk_kalman_t;

/* Room for any solution; and then one of them, which allocates nothing. */
void dk_kalman_allocate(dk_kalman_t *kalman, dk_pool_t *pool, const dsge_filter_t *filter,
                        bool has_unit_root);
void dk_kalman_load(dk_kalman_t *kalman, const dsge_solution_t *solution);

/* Both of those, after checking that the handles fit each other. */
dsge_status_t dk_kalman_prepare(dk_kalman_t *kalman, dk_pool_t *pool, const dsge_filter_t *filter,
                                const dsge_solution_t *solution, dsge_log_t *log);

/* The states before the sample, less the steady state. */
dsge_status_t dk_kalman_start(dk_kalman_t *kalman, double *mean, dk_spread_t *spread,
                              dsge_log_t *log);

/* A period's observations less their intercepts: NaN in a gap, and past the sample. */
void dk_kalman_deviations(const dk_kalman_t *kalman, size_t period, double *deviations);

/* Under the wide start, the first period's variables are themselves its first sources. */
static inline bool dk_kalman_is_wide(const dk_kalman_t *kalman, size_t period)
{
    return period == 0 && kalman->filter->start == DK_START_WIDE;
}

/* One period. It depends on where the gaps are, but not on the data. */
typedef struct dk_step {
    size_t period;
    size_t rank, flat; /* of the spread before it */
    double *factor;    /* rank x states */
    double *basis;     /* flat x states */
    size_t finite;     /* the sources that are not flat */
    size_t present;    /* observations */
    size_t resolving;  /* those that fix a flat source; each of the others fixes a finite one */
    size_t carried;    /* the rank of the spread after it */
    size_t *order;
    double *array; /* (finite + flat) x (present + states): loadings, and reflections under them */
    double *weights;
    double *turn;
    double log_constant;
} dk_step_t;

static inline size_t dk_step_sources(const dk_step_t *step)
{
    return step->finite + step->flat;
}

/* The finite sources that the observations fix. */
static inline size_t dk_step_fixed(const dk_step_t *step)
{
    return step->present - step->resolving;
}

/* With room for any period that begins with at most `flat` flat directions. */
void dk_step_allocate(dk_step_t *step, const dk_kalman_t *kalman, size_t period, size_t flat,
                      dk_pool_t *pool);

/* Moves `spread` on by a period whose gaps are the NaNs of `observation`. */
dsge_status_t dk_step_spread(dk_kalman_t *kalman, dk_step_t *step, size_t period,
                             const double *observation, dk_spread_t *spread, dsge_log_t *log);

/* Moves `mean` on, given the deviations from the intercepts, and returns the period's
 * log-likelihood. `known` (one for each series) receives what dk_step_undo needs. */
double dk_step_mean(const dk_kalman_t *kalman, const dk_step_t *step, const double *deviations,
                    double *mean, double *known);

/* Takes the turned sources back to the period's own, in place. They come as: those that the
 * observations fix (overwritten), the next period's first `carried`, the independent rest; then the
 * flat ones that were resolved (overwritten), and the next period's flat ones. With a NULL `known`
 * they are a difference between two sets of sources. */
void dk_step_undo(const dk_kalman_t *kalman, const dk_step_t *step, const double *known,
                  double *sources);

/* The rows of a period's outputs. */
typedef struct dk_outputs {
    size_t variables, shocks, noise, earlier_states; /* where each begins */
    size_t count;
} dk_outputs_t;

dk_outputs_t dk_kalman_outputs(const dk_kalman_t *kalman);

/* Turns `columns` sets of sources into outputs. The first `with_mean` of them include `mean`, that
 * of the states before the period. */
void dk_step_outputs(dk_kalman_t *kalman, const dk_step_t *step, const double *mean,
                     size_t with_mean, size_t columns, const double *sources, double *outputs);

#endif
