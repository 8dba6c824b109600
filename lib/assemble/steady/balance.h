/* How well equations hold, whatever their units. */
#ifndef DK_ASSEMBLE_STEADY_BALANCE_H
#define DK_ASSEMBLE_STEADY_BALANCE_H

#include "model/compiled.h"

/* A variable counts as at least this large, so that rounding noise around zero is no error. */
#define DK_LEAST_SIZE 1e-4

/* A tape's values, with the spreads of dk_tape_spread. */
typedef struct dk_evaluation {
    const dk_tape_t *tape;
    double *values, *spreads;
} dk_evaluation_t;

dk_evaluation_t dk_evaluation_new(const dk_tape_t *tape, dk_inputs_t inputs, dk_pool_t *pool);

/* The same values, with each variable at its own size. Marginal utility can really be 1e-20, and
 * DK_LEAST_SIZE then excuses any error in its equations. */
static inline dk_evaluation_t dk_evaluation_strict(const dk_evaluation_t *at, dk_pool_t *pool)
{
    return (dk_evaluation_t){at->tape, at->values, DK_NEW(pool, double, at->tape->slots)};
}

static inline double dk_residual(const dk_evaluation_t *at, const dk_balance_t *balance)
{
    return at->values[balance->left] - at->values[balance->right];
}

/* The residual as a share of the sizes of all that went into it; infinite if it is not finite. */
double dk_relative_error(const dk_evaluation_t *at, const dk_balance_t *balance);

/* Appends the equations whose relative error is above `harmless` to the message, worst first. */
void dk_append_worst(dsge_log_t *log, const dk_evaluation_t *at, const dk_balance_t *balances,
                     size_t count, double harmless);

#endif
