/* What the solver works out once from the pattern of a system. */
#ifndef DK_SOLVE_PLAN_H
#define DK_SOLVE_PLAN_H

#include "assemble/system.h"

/* Equations and variables are numbered anew by position, so that an equation has only variables of
 * its own block and of later positions. Elimination in that order never mixes blocks, so that zeros
 * stay exact. Forwards (the led variables) are numbered in the same order, and states (the lagged
 * ones) in the opposite one, which is that of solving. */
typedef struct dk_term {
    size_t entry;
    uint32_t row;
    uint32_t position; /* of its variable, if it has one */
    uint32_t index;    /* by timing: a state, a position, a forward or a shock */
    dk_timing_t timing;
} dk_term_t;

/* A nonzero that joins an expectation (see expectations.h) to an equation or a variable, counted
 * from the start of its block. Its value is that of the term, or 1 for the term past the last. */
typedef struct dk_link {
    size_t member, expectation, term;
} dk_link_t;

typedef struct dk_links {
    dk_link_t *at;
    size_t count;
} dk_links_t;

/* Equations that can be solved once those at later positions are. */
typedef struct dk_block {
    size_t first, size;
    size_t first_state, states;
    size_t first_forward, forwards;
    bool looks_ahead;       /* it has a lead of one of its own variables */
    size_t expectations;    /* at most as many as the forwards */
    dk_links_t uses, parts; /* the equations that use each, and the variables that make it up */
} dk_block_t;

typedef struct dk_plan {
    dk_block_t whole;
    dk_block_t *blocks; /* in the order of solving */
    size_t block_count;

    dk_term_t *terms;
    size_t *row_starts; /* into terms */

    size_t *equation_at, *variable_at; /* by position */
    size_t *state_at, *forward_at;     /* by position; DK_NONE if it is not one */
    size_t *position_of;               /* by variable */
    size_t *state_position, *forward_position;
} dk_plan_t;

/* False when memory runs out. */
bool dk_plan_make(dk_plan_t *plan, dk_pool_t *pool, const dk_structure_t *structure);

#endif
