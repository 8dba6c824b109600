/* The leads of a block's own variables, in as few expectations as will do. An expectation is either
 * one led variable, or the sum of the leads in one equation: an Euler equation has many leads but
 * needs only one. The matrix of leads is the product (equations x expectations) (expectations x
 * variables) of two sparse factors, and the cost of solving grows with the inner size. */
#ifndef DK_SOLVE_EXPECTATIONS_H
#define DK_SOLVE_EXPECTATIONS_H

#include "solve/plan.h"

/* Sets the block's `expectations`, `uses` and `parts` from the plan's terms. `scratch` holds four
 * numbers for each equation of the block. Failure to allocate shows in the pool. */
void dk_find_expectations(dk_block_t *block, const dk_plan_t *plan, dk_pool_t *pool,
                          size_t *scratch);

#endif
