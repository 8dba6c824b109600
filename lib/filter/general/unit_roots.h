/* The diffuse start: flat along the unit roots, and stationary across them. */
#ifndef DK_FILTER_GENERAL_UNIT_ROOTS_H
#define DK_FILTER_GENERAL_UNIT_ROOTS_H

#include "filter/state_space.h"

/* The states' dynamics in natural units and in Schur coordinates, the unit roots first. */
typedef struct dk_unit_roots {
    size_t count;
    double *units;             /* by variable */
    double *from_schur;        /* states x states; its first `count` columns span the unit roots */
    double *to_schur;          /* the transpose of its inverse */
    double *transition;        /* states x states, block upper triangular */
    double *impact;            /* states x shocks */
    double *stable_covariance; /* of the coordinates after the first `count` */
    double *work;
    int *pivots;
} dk_unit_roots_t;

void dk_unit_roots_allocate(dk_unit_roots_t *roots, const dk_structure_t *structure,
                            dk_pool_t *pool);

/* Splits a space that keeps all states. `covariance` receives the finite part of their start. */
dsge_status_t dk_unit_roots_find(dk_unit_roots_t *roots, const dk_state_space_t *space,
                                 const dsge_solution_t *solution, double *covariance,
                                 dsge_log_t *log);

/* Derivatives with respect to the split, and where those of its inputs are to be added. */
typedef struct dk_unit_roots_adjoint {
    const double *basis;      /* count x states, for the first columns of `from_schur` */
    const double *covariance; /* symmetric */
    double *transition, *impact, *shock_covariance;
} dk_unit_roots_adjoint_t;

dsge_status_t dk_unit_roots_reverse(const dk_unit_roots_t *roots, const dk_state_space_t *space,
                                    const dk_unit_roots_adjoint_t *adjoint, dsge_log_t *log);

#endif
