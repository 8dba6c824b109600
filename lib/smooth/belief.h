/* The distribution of a period's outputs, given the data before it, up to it, or all of them. */
#ifndef DK_SMOOTH_BELIEF_H
#define DK_SMOOTH_BELIEF_H

#include "filter/general/recursion.h"

/* Each matrix has a column for the mean, `finite` columns of a square root of the covariance, and
 * `flat` columns of directions in which nothing is known. A variance is thus a sum of squares. */
typedef struct dk_belief {
    dk_kalman_t *kalman;
    dk_outputs_t rows;
    bool with_spread; /* otherwise there is the mean alone */
    size_t finite, flat;
    double *carried; /* the sources that a period hands to the next */
    double *sources;
    double *outputs; /* its first column is their mean */
    double *std;     /* by output; infinite for a variable that loads on a flat direction */
} dk_belief_t;

void dk_belief_allocate(dk_belief_t *belief, dk_kalman_t *kalman, bool with_spread,
                        dk_pool_t *pool);

/* Given the data before the step. `mean` is that of the states before it. */
void dk_belief_predict(dk_belief_t *belief, const dk_step_t *step, const double *mean);

/* After dk_belief_predict, the standard deviation of a series with its measurement error. */
double dk_belief_observed_std(const dk_belief_t *belief, size_t series);

/* Takes what the step hands on as not seen by any later data. */
void dk_belief_end_at(dk_belief_t *belief, const dk_step_t *step);

/* Given the step's data and what is carried from later periods. */
void dk_belief_update(dk_belief_t *belief, const dk_step_t *step, const double *mean,
                      const double *known);

/* After dk_belief_update, carries the belief to the period before. */
void dk_belief_carry_back(dk_belief_t *belief, const dk_step_t *step);

/* Places the sources that a step hands on among its turned ones, with zeros for all others; and
 * takes from its own sources those that the step before handed on. */
void dk_place_carried(const dk_step_t *step, const double *carried, double *sources);
void dk_take_carried(const dk_step_t *step, const double *sources, double *carried);

#endif
