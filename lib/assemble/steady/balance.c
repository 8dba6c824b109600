#include "assemble/steady/balance.h"

#include <math.h>

enum {
    MOST_LISTED = 5
};

dk_evaluation_t dk_evaluation_new(const dk_tape_t *tape, dk_inputs_t inputs, dk_pool_t *pool)
{
    const dk_evaluation_t at = {tape, dk_tape_values(tape, pool),
                                DK_NEW(pool, double, tape->slots)};
    for (size_t slot = inputs.variables; slot < inputs.shocks && !pool->failed; slot++) {
        at.spreads[slot] = DK_LEAST_SIZE;
    }
    return at;
}

double dk_relative_error(const dk_evaluation_t *at, const dk_balance_t *balance)
{
    const double residual = fabs(dk_residual(at, balance));
    if (residual == 0 || !isfinite(residual)) {
        return residual == 0 ? 0 : INFINITY;
    }
    const double size = fabs(at->values[balance->left]) + at->spreads[balance->left] +
                        fabs(at->values[balance->right]) + at->spreads[balance->right];
    return isfinite(size) ? residual / size : 1;
}

void dk_append_worst(dsge_log_t *log, const dk_evaluation_t *at, const dk_balance_t *balances,
                     size_t count, double harmless)
{
    size_t worst[MOST_LISTED + 1];
    double errors[MOST_LISTED + 1];
    size_t listed = 0;
    size_t failing = 0;
    for (size_t i = 0; i < count; i++) {
        const double error = dk_relative_error(at, &balances[i]);
        if (error <= harmless) {
            continue;
        }
        failing++;
        size_t rank = listed;
        for (; rank > 0 && errors[rank - 1] < error; rank--) {
            worst[rank] = worst[rank - 1];
            errors[rank] = errors[rank - 1];
        }
        worst[rank] = i;
        errors[rank] = error;
        listed += listed < MOST_LISTED;
    }
    for (size_t rank = 0; rank < listed; rank++) {
        const dk_balance_t *balance = &balances[worst[rank]];
        const double residual = dk_residual(at, balance);
        if (isfinite(residual)) {
            dk_log_append(log, "\n  %s is off by %.3g", balance->label, residual);
        } else {
            dk_log_append(log, "\n  %s is %s", balance->label,
                          isnan(residual) ? "NaN" : "infinite");
        }
    }
    if (failing > listed) {
        dk_log_append(log, "\n  and %zu more", failing - listed);
    }
}
