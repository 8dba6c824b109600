/* With as many shocks as series, the data reveal the shocks once the first state is known. P = 0 is
 * then a fixed point, at which [F; N] is that of G, and with C = U'Z, L = T - Y C and w = U'y,
 *     e(t) = w(t) - C x(t),   x(t+1) = L x(t) + Y w(t).
 * A first state that is off by d changes e(t) by -C L^t d, so integrating it out is a regression
 * with the prior covariance P (de Jong 1991). Its information and its score are
 *     S = sum of L'^t C'C L^t,   s = sum of L'^t C'e(t),
 * and with V = (I + P S)^-1 P it adds (s'V s - log det (I + P S)) / 2 to the log-likelihood.
 * Doubling gives S, so a period costs products of a matrix and a vector alone. If L has a root
 * outside the unit circle, S soon grows too large, and the regression declines. */
#include "filter/likelihood.h"
#include "filter/tuned/regression.h"
#include "filter/tuned/update.h"
#include <math.h>

/* By which whitening may magnify rounding errors. */
#define MOST_MAGNIFICATION 1e6

enum {
    /* Each binary digit of DK_LONGEST_INVERSION but the first doubles, and may add one. */
    MOST_JOINS = 14
};

/* Of some number of periods. */
typedef struct span {
    dk_view_t information; /* S */
    dk_view_t power;       /* L' to that number */
    dk_view_t carried;     /* the first part's power times the second part's information */
} span_t;

static span_t take_span(dk_arena_t *arena, size_t n)
{
    span_t span;
    span.information = dk_take(arena, n, n);
    span.power = dk_take(arena, n, n);
    span.carried = dk_take(arena, n, n);
    return span;
}

/* Span i + 1 is span i after itself or, if `adds_one[i]`, after span 0, which is one period. */
static size_t plan_joins(size_t count, bool adds_one[MOST_JOINS])
{
    size_t digit = 1;
    size_t joins = 0;
    while (2 * digit <= count) {
        digit *= 2;
    }
    while ((digit /= 2) > 0) {
        adds_one[joins++] = false;
        if ((count & digit) != 0) {
            adds_one[joins++] = true;
        }
    }
    return joins;
}

typedef struct record {
    dk_update_t update;            /* for U and Y */
    dk_view_t whitener_transposed; /* U' */
    dk_view_t loading;             /* C */
    dk_view_t loading_transposed;
    dk_view_t loop;   /* L */
    dk_view_t errors; /* e, by period */
    dk_view_t means;  /* x, by period and one more */
    dk_view_t scores; /* the part of s that comes from each period on */
    dk_regression_t regression;
    span_t spans[MOST_JOINS + 1];
    bool adds_one[MOST_JOINS];
    size_t joins;
} record_t;

/* Unless all is to be `kept`, what is no longer needed is overwritten. */
static void take_record(record_t *record, dk_arena_t *arena, dk_sizes_t sizes, size_t count,
                        bool kept)
{
    const size_t n = sizes.states;
    record->update = dk_take_update(arena, sizes);
    record->whitener_transposed = dk_take(arena, sizes.series, sizes.series);
    record->loading = dk_take(arena, sizes.series, n);
    record->loading_transposed = dk_take(arena, n, sizes.series);
    record->loop = dk_take(arena, n, n);
    record->errors = dk_take(arena, sizes.series, count);
    record->means = dk_take(arena, n, count + 1);
    record->scores = kept ? dk_take(arena, n, count) : dk_view_columns(record->means, 0, count);
    record->regression = dk_take_regression(arena, n);
    record->joins = plan_joins(count, record->adds_one);
    for (size_t i = 0; i <= record->joins; i++) {
        record->spans[i] = kept || i < 3 ? take_span(arena, n) : record->spans[i - 2];
    }
}

static size_t tape(dk_sizes_t sizes, size_t count)
{
    dk_arena_t arena = {0};
    record_t record;
    take_record(&record, &arena, sizes, count, true);
    return arena.used;
}

typedef struct forward {
    dk_observer_t observer;
    dk_view_t deviations;
    double *regression;
} forward_t;

static forward_t take_forward(dk_arena_t *arena, dk_sizes_t sizes, size_t count)
{
    forward_t work;
    work.observer = dk_take_observer(arena, sizes);
    work.deviations = dk_take(arena, sizes.series, count);
    work.regression = dk_take(arena, dk_regression_work(sizes.states), 1).at;
    return work;
}

static size_t forward_scratch(dk_sizes_t sizes)
{
    dk_arena_t arena = {0};
    record_t record;
    take_forward(&arena, sizes, DK_LONGEST_INVERSION);
    take_record(&record, &arena, sizes, DK_LONGEST_INVERSION, false);
    return arena.used;
}

static void close_loop(const dk_pass_t *pass, const record_t *r)
{
    const dk_view_t dynamics = pass->stack.dynamics;
    dk_assign_transposed(r->whitener_transposed, r->update.whitener);
    dk_ab(r->loading, 1, r->whitener_transposed, dk_series_rows(pass->sizes, dynamics), 0);
    dk_assign_transposed(r->loading_transposed, r->loading);
    dk_assign(r->loop, dk_state_rows(pass->sizes, dynamics));
    dk_ab(r->loop, -1, r->update.gain, r->loading, 1);
    dk_assign_transposed(r->spans[0].power, r->loop);
    dk_ab(r->spans[0].information, 1, r->loading_transposed, r->loading, 0);
}

static void sum_information(const record_t *r, bool needs_power)
{
    for (size_t i = 0; i < r->joins; i++) {
        const span_t *first = &r->spans[r->adds_one[i] ? 0 : i];
        const span_t *second = &r->spans[i];
        const span_t *both = &r->spans[i + 1];
        dk_ab(both->carried, 1, first->power, second->information, 0);
        dk_assign(both->information, first->information);
        dk_lower_product(both->information, 1, both->carried, DK_TRANSPOSED, first->power, 1);
        dk_mirror(both->information);
        if (i + 1 < r->joins || needs_power) {
            dk_ab(both->power, 1, first->power, second->power, 0);
        }
    }
}

/* Returns the sum of squared errors. */
static double run_means(const dk_pass_t *pass, const dk_stretch_t *stretch, const record_t *r,
                        const forward_t *work)
{
    const size_t count = stretch->count;
    for (size_t i = 0; i < count; i++) {
        dk_deviations(pass, stretch->first + i, dk_at(work->deviations, 0, i));
    }
    dk_ab(r->errors, 1, r->whitener_transposed, work->deviations, 0);
    dk_assign(dk_view_columns(r->means, 0, 1), pass->stack.mean);
    dk_ab(dk_view_columns(r->means, 1, count), 1, r->update.gain, r->errors, 0);
    dk_recur(r->loop, r->means, DK_ONWARD);
    dk_ab(r->errors, -1, r->loading, dk_view_columns(r->means, 0, count), 1);
    dk_ab(r->scores, 1, r->loading_transposed, r->errors, 0);
    dk_recur(r->spans[0].power, r->scores, DK_BACKWARD);
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        const double *error = dk_at(r->errors, 0, i);
        double period = 0;
        for (size_t j = 0; j < r->errors.rows; j++) {
            period += error[j] * error[j];
        }
        squares += period;
    }
    return squares;
}

static dsge_status_t forward(dk_pass_t *pass, const dk_stretch_t *stretch, dsge_log_t *log)
{
    (void)log;
    const dk_sizes_t sizes = pass->sizes;
    dk_arena_t scratch = {pass->scratch, 0};
    dk_arena_t records = {pass->tape, 0};
    forward_t work = take_forward(&scratch, sizes, stretch->count);
    record_t r;
    take_record(&r, pass->tape != NULL ? &records : &scratch, sizes, stretch->count,
                pass->tape != NULL);
    dk_observe(pass, stretch->first, &work.observer);
    dk_measure_terms(pass, &work.observer);
    if (dk_find_gain(pass, &work.observer, dk_series_columns(sizes, pass->stack.disturbance),
                     &r.update) > MOST_MAGNIFICATION) {
        return DK_DECLINED;
    }
    close_loop(pass, &r);
    sum_information(&r, !stretch->is_last);
    const span_t *whole = &r.spans[r.joins];
    const double log_determinant =
        dk_regress(&r.regression, pass->stack.covariance, whole->information, work.regression);
    if (isnan(log_determinant)) {
        return DK_DECLINED;
    }
    const double squares = run_means(pass, stretch, &r, &work);
    const double left =
        dk_explain(&r.regression, whole->information, r.scores.at, squares, work.regression);
    if (isnan(left)) {
        return DK_DECLINED;
    }
    dk_log_sum_t period = {-0.5 * DK_LOG_TWO_PI * (double)sizes.series, 1};
    for (size_t i = 0; i < sizes.series; i++) {
        dk_add_logarithm(&period, *dk_at(r.update.whitener, i, i));
    }
    pass->loglik.sum +=
        (double)stretch->count * dk_log_sum_total(period) - 0.5 * (left + log_determinant);
    pass->squares += left;
    pass->observed += (double)(stretch->count * sizes.series);
    if (!stretch->is_last) {
        dk_assign(pass->stack.mean, dk_view_columns(r.means, stretch->count, 1));
        dk_carry_posterior(&r.regression, whole->power, pass->stack.mean, pass->stack.covariance,
                           work.regression);
    }
    return DSGE_OK;
}

/* The derivatives of the parts of record_t with the same names. U is held fixed, as a choice of
 * coordinates in which F is the identity; `precision` is the derivative of its inverse there. */
typedef struct backward {
    dk_view_t loop, loading, gain, precision;
    dk_view_t errors, means, scores;
    dk_view_t seen;  /* C times the derivative of the scores, by period */
    span_t spans[3]; /* of one period, and of two neighbours among the others */
    dk_view_t square, flat, small;
    double *regression;
} backward_t;

static backward_t take_backward(dk_arena_t *arena, dk_sizes_t sizes, size_t count)
{
    const size_t n = sizes.states;
    backward_t work;
    work.loop = dk_take(arena, n, n);
    work.loading = dk_take(arena, sizes.series, n);
    work.gain = dk_take(arena, n, sizes.series);
    work.precision = dk_take(arena, sizes.series, sizes.series);

    work.errors = dk_take(arena, sizes.series, count);
    work.means = dk_take(arena, n, count + 1);
    work.scores = dk_take(arena, n, count);
    work.seen = dk_take(arena, sizes.series, count);
    for (size_t i = 0; i < DK_COUNT(work.spans); i++) {
        work.spans[i] = take_span(arena, n);
    }
    work.square = dk_take(arena, n, n);
    work.flat = dk_take(arena, sizes.series, n);
    work.small = dk_take(arena, sizes.series, sizes.series);
    work.regression = dk_take(arena, dk_regression_work(n), 1).at;
    return work;
}

static size_t backward_scratch(dk_sizes_t sizes)
{
    dk_arena_t arena = {0};
    take_backward(&arena, sizes, DK_LONGEST_INVERSION);
    return arena.used;
}

static void sum_information_backward(const record_t *r, const backward_t *work)
{
    const span_t *one = &work->spans[0];
    for (size_t i = r->joins; i-- > 0;) {
        const span_t *first = &r->spans[r->adds_one[i] ? 0 : i];
        const span_t *both_bar = &work->spans[1 + (i + 1) % 2];
        const span_t *second_bar = &work->spans[1 + i % 2];
        const span_t *first_bar = r->adds_one[i] ? one : second_bar;
        const dk_view_t transposed = both_bar->carried;
        dk_assign_transposed(transposed, first->power);
        dk_ab(work->square, 1, transposed, both_bar->information, 0);
        dk_lower_product(second_bar->information, 1, work->square, DK_AS_IS, first->power, 0);
        dk_mirror(second_bar->information);
        dk_ab(second_bar->power, 1, transposed, both_bar->power, 0);
        dk_add(first_bar->information, 1, both_bar->information);
        dk_ab(first_bar->power, 2, both_bar->information, r->spans[i + 1].carried, 1);
        dk_abt(first_bar->power, 1, both_bar->power, r->spans[i].power, 1);
    }
    dk_add(one->information, 1, work->spans[1].information);
    dk_add(one->power, 1, work->spans[1].power);
    dk_assign_transposed(work->loop, one->power);
    dk_ab(work->flat, 1, r->loading, one->information, 0);
    dk_add(work->loading, 2, work->flat);
    dk_abt(work->precision, 1, work->flat, r->loading, 0);
}

static void run_means_backward(const dk_pass_t *pass, const record_t *r, const backward_t *work,
                               const dk_stack_t *bar)
{
    const size_t count = r->errors.columns;
    const dk_view_t means = dk_view_columns(r->means, 0, count);
    const dk_view_t next_bar = dk_view_columns(work->means, 1, count);
    dk_recur(r->loop, work->scores, DK_ONWARD);
    dk_ab(work->seen, 1, r->loading, work->scores, 0);
    dk_abt(work->loop, 1, dk_view_columns(r->scores, 1, count - 1), work->scores, 1);
    dk_abt(work->loading, 1, r->errors, work->scores, 1);
    dk_assign(work->errors, work->seen);
    dk_add(work->errors, -1, r->errors);
    dk_add(work->seen, -0.5, r->errors);
    dk_abt(work->precision, 1, work->seen, r->errors, 1);

    dk_ab(dk_view_columns(work->means, 0, count), -1, r->loading_transposed, work->errors, 0);
    dk_assign(dk_view_columns(work->means, count, 1), bar->mean);
    dk_recur(r->spans[0].power, work->means, DK_BACKWARD);
    dk_assign(bar->mean, dk_view_columns(work->means, 0, 1));
    dk_assign_transposed(work->flat, r->update.gain);
    dk_ab(work->errors, 1, work->flat, next_bar, 1);
    dk_abt(dk_state_rows(pass->sizes, bar->dynamics), 1, next_bar, means, 1);
    dk_abt(work->gain, 1, next_bar, r->errors, 0);
    dk_abt(work->loading, -1, work->errors, means, 1);
}

/* Back through L, and out of the whitened coordinates. */
static void close_loop_backward(const dk_pass_t *pass, const dk_stretch_t *stretch,
                                const record_t *r, const backward_t *work, const dk_stack_t *bar)
{
    const dk_sizes_t sizes = pass->sizes;
    const dk_view_t whitener = r->update.whitener;
    const dk_view_t panel = dk_series_columns(sizes, bar->disturbance);
    dk_add(dk_state_rows(sizes, bar->dynamics), 1, work->loop);
    dk_abt(work->gain, -1, work->loop, r->loading, 1);
    dk_atb(work->loading, -1, r->update.gain, work->loop, 1);
    dk_atb(work->precision, 1, r->update.gain, work->gain, 1);
    for (size_t i = 0; i < sizes.series; i++) {
        *dk_at(work->precision, i, i) += 0.5 * (double)stretch->count;
    }
    dk_ab(dk_series_rows(sizes, bar->dynamics), 1, whitener, work->loading, 1);
    dk_ab(work->small, 1, whitener, work->precision, 0);
    dk_abt(dk_series_rows(sizes, panel), -1, work->small, whitener, 1);
    dk_abt(dk_state_rows(sizes, panel), 1, work->gain, whitener, 1);
    dk_make_symmetric(bar->disturbance);
    dk_ab(work->seen, 1, whitener, work->errors, 0);
    for (size_t i = 0; i < stretch->count; i++) {
        dk_deviations_backward(bar, stretch->first + i, dk_at(work->seen, 0, i));
    }
}

static void backward(const dk_pass_t *pass, const dk_stretch_t *stretch, const dk_stack_t *bar)
{
    dk_arena_t scratch = {pass->scratch, 0};
    dk_arena_t records = {pass->tape, 0};
    const backward_t work = take_backward(&scratch, pass->sizes, stretch->count);
    record_t r;
    take_record(&r, &records, pass->sizes, stretch->count, true);
    dk_clear_arena(&scratch);
    const span_t *whole = &r.spans[r.joins];
    const span_t *whole_bar = &work.spans[1 + r.joins % 2];
    const dk_regressors_t values = {.information = whole->information,
                                    .score = dk_view_columns(r.scores, 0, 1),
                                    .power = whole->power};
    const dk_regressors_t derivatives = {bar->covariance, whole_bar->information,
                                         dk_view_columns(work.scores, 0, 1), whole_bar->power};
    dk_regress_backward(&r.regression, &values, stretch->is_last ? NULL : &bar->mean, &derivatives,
                        work.regression);
    sum_information_backward(&r, &work);
    run_means_backward(pass, &r, &work, bar);
    close_loop_backward(pass, stretch, &r, &work, bar);
}

const dk_method_t dk_inversion = {DK_INVERSION, forward_scratch, backward_scratch,
                                  tape,         forward,         backward};
