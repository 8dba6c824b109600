/* One pass through the sample: what its recursions share.
 *
 * The series and the new states are stacked, the series first and padded to a whole vector:
 *     [y(t) - intercept(t); s(t)] = A s(t-1) + a disturbance of covariance G.
 * Given the past, s(t-1) has mean x and covariance P, so that the stack has covariance
 * A P A' + G = [F N'; N S]. With U U' the inverse of F, and v the forecast error, the whitened
 * error is e = U'v and its gain is Y = N U. The plain gain is K = Y U'. */
#ifndef DK_FILTER_TUNED_PASS_H
#define DK_FILTER_TUNED_PASS_H

#include "base/statistics.h"
#include "filter/filter.h"
#include "filter/tuned/log_sum.h"
#include "filter/tuned/view.h"

/* What a stretch of periods depends on; or the log-likelihood's derivatives with respect to it,
 * every element of a symmetric matrix counting on its own. */
typedef struct dk_stack {
    dk_view_t dynamics;    /* A */
    dk_view_t disturbance; /* G */
    dk_view_t intercept;   /* its level in the first period, and its slope */
    dk_view_t mean;        /* x */
    dk_view_t covariance;  /* P */
} dk_stack_t;

typedef struct dk_sizes {
    size_t states, series;
    size_t rows; /* of the stack */
} dk_sizes_t;

typedef struct dk_pass {
    const dsge_filter_t *filter;
    dk_sizes_t sizes;
    dk_stack_t stack;
    size_t narrow, reach; /* the first `narrow` states depend on the first `reach` alone */
    double *scale;        /* by series, as for dk_forecast_factor */
    bool may_freeze, froze;

    /* Series x states: times the states' variances, the size of the terms that a series' variance
     * is summed from, in this period and the next. */
    dk_view_t exposure;
    double loss;              /* the periods' magnifications of rounding errors, summed */
    double squares, observed; /* the whitened errors' sum of squares, and their number */

    dk_log_sum_t loglik;

    double *scratch;
    double *tape; /* where a stretch records what its backward pass needs, or NULL */
    struct dk_square_root *root;
} dk_pass_t;

/* Periods with the same shock scales, which one method filters. */
typedef struct dk_stretch {
    const struct dk_method *method;
    size_t first, count;
    bool is_last; /* nothing needs the mean and covariance at its end */
} dk_stretch_t;

/* What a shortcut returns, with no message, where it cannot vouch for its accuracy. */
#define DK_DECLINED DSGE_NOT_CONVERGED

typedef struct dk_method {
    unsigned shortcut; /* its bit among those of filter/likelihood.h, or 0 */

    /* In doubles: the scratch space of each direction, and the tape of `count` periods. */
    size_t (*forward_scratch)(dk_sizes_t sizes);
    size_t (*backward_scratch)(dk_sizes_t sizes);
    size_t (*tape)(dk_sizes_t sizes, size_t count);

    /* Takes the mean and covariance through the stretch, and adds to the log-likelihood. */
    dsge_status_t (*forward)(dk_pass_t *pass, const dk_stretch_t *stretch, dsge_log_t *log);

    /* Takes the derivatives of the mean and covariance back to the stretch's start, and adds to
     * the others. */
    void (*backward)(const dk_pass_t *pass, const dk_stretch_t *stretch, const dk_stack_t *bar);
} dk_method_t;

/* For anything. The second never declines, and needs `root` to hold the factors of P and G. */
extern const dk_method_t dk_riccati, dk_square_root;

/* For complete periods from the stationary start. */
extern const dk_method_t dk_chandrasekhar;

/* For up to DK_LONGEST_INVERSION complete periods past the presample, if G has no greater rank
 * than the number of series. */
extern const dk_method_t dk_inversion;

enum {
    DK_LONGEST_INVERSION = 255
};

DK_INLINE dk_view_t dk_series_rows(dk_sizes_t sizes, dk_view_t stacked)
{
    return dk_view_rows(stacked, 0, sizes.series);
}

DK_INLINE dk_view_t dk_state_rows(dk_sizes_t sizes, dk_view_t stacked)
{
    return dk_view_rows(stacked, sizes.rows - sizes.states, sizes.states);
}

DK_INLINE dk_view_t dk_series_columns(dk_sizes_t sizes, dk_view_t stacked)
{
    return dk_view_columns(stacked, 0, sizes.series);
}

DK_INLINE dk_view_t dk_state_columns(dk_sizes_t sizes, dk_view_t stacked)
{
    return dk_view_columns(stacked, sizes.rows - sizes.states, sizes.states);
}

/* to = A x */
DK_INLINE void dk_apply_dynamics(const dk_pass_t *pass, dk_view_t to, dk_view_t x)
{
    const dk_view_t a = pass->stack.dynamics;
    size_t rest = 0;
    if (pass->narrow > 0) {
        const size_t first = a.rows - a.columns;
        rest = first + pass->narrow;
        dk_ab(dk_view_rows(to, 0, first), 1, dk_view_rows(a, 0, first), x, 0);
        dk_ab(dk_view_rows(to, first, pass->narrow), 1,
              dk_view_columns(dk_view_rows(a, first, pass->narrow), 0, pass->reach), x, 0);
    }
    dk_ab(dk_view_rows(to, rest, a.rows - rest), 1, dk_view_rows(a, rest, a.rows - rest), x, 0);
}

/* Whether a loss is within bounds. Data that fit the model hardly feel an error in the gain, and
 * allow up to `most`. Data that lie far from it do, and allow as little as `least`. */
DK_INLINE bool dk_loss_is_bearable(const dk_pass_t *pass, double loss, double least, double most)
{
    const double misfit =
        pass->squares > 2 * pass->observed ? pass->squares / (2 * pass->observed) : 1;
    return loss <= least || loss * misfit * misfit * misfit <= most;
}

/* The observations of a period less their intercept, NaN where missing. */
DK_INLINE void dk_deviations(const dk_pass_t *pass, size_t period, double *deviations)
{
    const size_t series = pass->sizes.series;
    const double *observed = pass->filter->observations + period * series;
    const double *level = dk_at(pass->stack.intercept, 0, 0);
    const double *slope = dk_at(pass->stack.intercept, 0, 1);
    for (size_t i = 0; i < series; i++) {
        deviations[i] = observed[i] - (level[i] + slope[i] * (double)period);
    }
}

/* Its adjoint. */
DK_INLINE void dk_deviations_backward(const dk_stack_t *bar, size_t period,
                                      const double *derivatives)
{
    for (size_t i = 0; i < bar->intercept.rows; i++) {
        *dk_at(bar->intercept, i, 0) -= derivatives[i];
        *dk_at(bar->intercept, i, 1) -= derivatives[i] * (double)period;
    }
}

#endif
