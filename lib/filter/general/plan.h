/* Which of a period's observations go to pin down the diffuse part of the states. This depends on
 * the transition and the gaps alone, so the likelihood and the smoothers share it. */
#ifndef DK_FILTER_GENERAL_PLAN_H
#define DK_FILTER_GENERAL_PLAN_H

#include "filter/general/unit_roots.h"

/* In natural units, a smaller loading on the diffuse directions counts as rounding error. */
#define DK_DIFFUSE_LOADING 1e-8

/* The directions in which nothing is known of the states. */
typedef struct dk_flat {
    size_t count;
    size_t roots; /* how many there were at the start */
    size_t quiet; /* periods in a row in which no series has loaded on them */
    /* count x 2 states: the loadings of the states, and then those that they had in the first
     * period, by which the flat density is normalised. */
    double *basis;
} dk_flat_t;

/* True once no data to come can tell anything of those directions (Cayley-Hamilton). */
static inline bool dk_flat_is_settled(const dk_flat_t *flat)
{
    return flat->count == 0 || flat->quiet >= flat->roots;
}

void dk_flat_start(dk_flat_t *flat, const dk_unit_roots_t *roots, const dk_state_space_t *space);
void dk_flat_copy(dk_flat_t *to, const dk_flat_t *from, size_t states);

/* The directions are turned so that the i-th series of `order` pins down the i-th of them, for i
 * below `resolving`, and loads on no later one. */
typedef struct dk_diffuse_plan {
    size_t directions, present, resolving;
    size_t *order;    /* the series that are present */
    double *loadings; /* directions x (series + 2 states): all series, then as a flat basis */
    double *turn;     /* directions x directions: each old direction in terms of the new */
    double loglik;    /* of the resolving observations */
    double *work;
    double weakest; /* the least loading that fixed a direction, in natural units */
} dk_diffuse_plan_t;

void dk_plan_allocate(dk_diffuse_plan_t *plan, const dk_structure_t *structure, dk_pool_t *pool);

/* Plans for an `observation` with NaN in its gaps, and moves `flat` on by the period. `roots` is
 * read only if there are flat directions. */
void dk_plan_period(dk_diffuse_plan_t *plan, const dk_unit_roots_t *roots,
                    const dk_state_space_t *space, const dsge_solution_t *solution,
                    const double *observation, dk_flat_t *flat);

/* The logarithm of the volume of the directions from `first` on, as they were in the first period.
 * Unless `adjoint`, shaped like the loadings, is NULL, adds `weight` times its derivatives. */
double dk_plan_volume(const dk_diffuse_plan_t *plan, const dk_state_space_t *space, size_t first,
                      double weight, double *adjoint);

#endif
