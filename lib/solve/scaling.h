/* Units for equations and variables in which the solver's thresholds mean something. */
#ifndef DK_SOLVE_SCALING_H
#define DK_SOLVE_SCALING_H

#include "solve/plan.h"

/* All are powers of two, so scaling rounds nothing. A variable is `unit` times its scaled self. */
typedef struct dk_scaling {
    double *weight, *unit; /* of the equation and the variable at each position */
    double *values;        /* the scaled coefficients, by term, and then a 1 */
    struct dk_assignment_search *search;
} dk_scaling_t;

void dk_scaling_allocate(dk_scaling_t *scaling, dk_pool_t *pool, const dk_plan_t *plan);

/* Scales so that no variable's coefficient is above 2 and, unless the pattern of nonzeros is
 * singular, each equation has one near 1 on a variable of its own. Returns DK_NONE, or the row of
 * an equation that is beyond the range of scaling. */
size_t dk_scale(dk_scaling_t *scaling, const dk_plan_t *plan, const double *coefficients);

static inline double dk_term_scale(const dk_scaling_t *scaling, const dk_term_t *term)
{
    const double weight = scaling->weight[term->row];
    return term->timing == DK_EXOGENOUS ? weight : weight * scaling->unit[term->position];
}

#endif
