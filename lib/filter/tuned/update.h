/* The part of a period that is the same however its covariance was found. */
#ifndef DK_FILTER_TUNED_UPDATE_H
#define DK_FILTER_TUNED_UPDATE_H

#include "filter/tuned/pass.h"

/* What a period leaves for its backward pass. */
typedef struct dk_update {
    dk_view_t whitener; /* U */
    dk_view_t gain;     /* Y */
    dk_view_t error;    /* e */
    dk_view_t mean;     /* x, before the period */
} dk_update_t;

DK_INLINE dk_update_t dk_take_update(dk_arena_t *arena, dk_sizes_t sizes)
{
    dk_update_t update;
    update.whitener = dk_take(arena, sizes.series, sizes.series);
    update.gain = dk_take(arena, sizes.states, sizes.series);
    update.error = dk_take(arena, sizes.series, 1);
    update.mean = dk_take(arena, sizes.states, 1);
    return update;
}

/* The scratch space of the forward functions. */
typedef struct dk_observer {
    double *deviations, *present, *precision, *forecast;
    size_t count;  /* of the series present */
    double *terms; /* by series: the largest that its variance has been summed from */

    /* How many periods in a row the whitener has stayed at `anchor`. */
    dk_view_t anchor;
    size_t calm;
} dk_observer_t;

dk_observer_t dk_take_observer(dk_arena_t *arena, dk_sizes_t sizes);

/* Reads a period's observations. */
void dk_observe(const dk_pass_t *pass, size_t period, dk_observer_t *observer);

/* Starts `terms` afresh from the pass's P. */
void dk_measure_terms(const dk_pass_t *pass, dk_observer_t *observer);

/* Finds the whitener and the gain from [F; N], and raises the scales and `terms`. Returns the
 * largest ratio of a series' terms to its variance given the others, by which rounding errors are
 * magnified; or infinity if F may be singular. */
double dk_find_gain(dk_pass_t *pass, dk_observer_t *observer, dk_view_t panel,
                    const dk_update_t *update);

/* Counts a complete period with this whitener. True once no later one can differ from it. */
bool dk_has_settled(const dk_pass_t *pass, dk_observer_t *observer, dk_view_t whitener);

/* Moves the mean on, and adds the period to the log-likelihood unless it is in the presample. */
void dk_update_mean(dk_pass_t *pass, size_t period, dk_observer_t *observer,
                    const dk_update_t *update);

/* The derivatives that come from dk_update_mean, with the scratch space for them. */
typedef struct dk_update_bar {
    dk_view_t plain_gain, inverse; /* K', and the inverse of F */
    dk_view_t weighted;            /* the inverse of F times v */
    dk_view_t forecast;            /* the derivative of A x */
    double *error;                 /* the derivative of v */
} dk_update_bar_t;

dk_update_bar_t dk_take_update_bar(dk_arena_t *arena, dk_sizes_t sizes);

/* Fills `work`, takes the derivative of the mean back, and adds to those of A and the intercept.
 * `transposed` is A'. */
void dk_update_mean_backward(const dk_pass_t *pass, size_t period, const dk_update_t *update,
                             dk_view_t transposed, const dk_update_bar_t *work,
                             const dk_stack_t *bar);

/* 1, or 0 in the presample. */
DK_INLINE double dk_weight(const dk_pass_t *pass, size_t period)
{
    return period >= pass->filter->presample ? 1 : 0;
}

#endif
