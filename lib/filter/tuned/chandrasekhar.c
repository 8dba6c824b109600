/* Chandrasekhar recursions (Morf, Sidhu and Kailath 1974; Herbst 2015). From the stationary start
 * P falls each period by W M W', where W has one column a series, so that with E = A W, split into
 * its rows for series and states,
 *     H = M E_series',  [F; N] -= E H,  W = E_states - K E_series,  and then M += H F^-1 H'.
 * They start from W = N, M = 0 and H = I. */
#include "filter/likelihood.h"
#include "filter/tuned/update.h"

/* An error in F is never corrected, so the first F must not be much larger than the last. */
#define MOST_MAGNIFICATION 5e3
#define HARMLESS_MAGNIFICATION 500

typedef struct record {
    dk_update_t update;
    dk_view_t lever;     /* the last period's H, times U */
    dk_view_t middle;    /* M */
    dk_view_t direction; /* W */
    dk_view_t spread;    /* E */
} record_t;

static record_t take_record(dk_arena_t *arena, dk_sizes_t sizes)
{
    record_t record;
    record.update = dk_take_update(arena, sizes);
    record.lever = dk_take(arena, sizes.series, sizes.series);
    record.middle = dk_take(arena, sizes.series, sizes.series);
    record.direction = dk_take(arena, sizes.states, sizes.series);
    record.spread = dk_take(arena, sizes.rows, sizes.series);
    return record;
}

/* The tape starts with A P at the stationary P. */
static dk_view_t take_opening(dk_arena_t *arena, dk_sizes_t sizes)
{
    return dk_take(arena, sizes.rows, sizes.states);
}

static size_t tape(dk_sizes_t sizes, size_t count)
{
    dk_arena_t opening = {0};
    dk_arena_t record = {0};
    take_opening(&opening, sizes);
    take_record(&record, sizes);
    return opening.used + record.used * count;
}

typedef struct forward {
    dk_observer_t observer;
    record_t now;
    dk_view_t panel; /* [F; N] */
    dk_view_t link;  /* H */
    dk_view_t tall;  /* states x series */
} forward_t;

static forward_t take_forward(dk_arena_t *arena, dk_sizes_t sizes)
{
    forward_t work;
    work.observer = dk_take_observer(arena, sizes);
    work.now = take_record(arena, sizes);
    work.panel = dk_take(arena, sizes.rows, sizes.series);
    work.link = dk_take(arena, sizes.series, sizes.series);
    work.tall = dk_take(arena, sizes.states, sizes.series);
    return work;
}

static size_t forward_scratch(dk_sizes_t sizes)
{
    dk_arena_t arena = {0};
    take_forward(&arena, sizes);
    return arena.used;
}

static void begin(const dk_pass_t *pass, const forward_t *work, dk_arena_t *records)
{
    const dk_sizes_t sizes = pass->sizes;
    const dk_stack_t *stack = &pass->stack;
    if (pass->tape != NULL) {
        dk_ab(take_opening(records, sizes), 1, stack->dynamics, stack->covariance, 0);
    }
    dk_abt(work->tall, 1, stack->covariance, dk_series_rows(sizes, stack->dynamics), 0);
    dk_assign(work->panel, dk_series_columns(sizes, stack->disturbance));
    dk_ab(work->panel, 1, stack->dynamics, work->tall, 1);
    dk_assign(work->now.direction, dk_state_rows(sizes, work->panel));
    dk_clear(work->now.middle);
    dk_make_identity(work->link);
}

/* Moves the panel, H, M and W on by a period. */
static void advance(const dk_pass_t *pass, const forward_t *work, const record_t *now,
                    bool tracks_covariance)
{
    const dk_sizes_t sizes = pass->sizes;
    const dk_view_t direction = work->now.direction;
    const dk_view_t middle = work->now.middle;
    const dk_view_t seen = dk_series_rows(sizes, now->spread);
    dk_apply_dynamics(pass, now->spread, direction);
    dk_ab(now->lever, 1, work->link, now->update.whitener, 0);
    dk_abt(middle, 1, now->lever, now->lever, 1);
    if (pass->tape != NULL) {
        dk_assign(now->middle, middle);
        dk_assign(now->direction, direction);
    }
    if (tracks_covariance) {
        dk_ab(work->tall, 1, direction, middle, 0);
        dk_lower_product(pass->stack.covariance, -1, work->tall, DK_TRANSPOSED, direction, 1);
    }
    dk_abt(work->link, 1, middle, seen, 0);
    dk_ab(work->panel, -1, now->spread, work->link, 1);
    dk_abt(work->tall, 1, now->update.gain, now->update.whitener, 0);
    dk_assign(direction, dk_state_rows(sizes, now->spread));
    dk_ab(direction, -1, work->tall, seen, 1);
}

static dsge_status_t forward(dk_pass_t *pass, const dk_stretch_t *stretch, dsge_log_t *log)
{
    (void)log;
    dk_arena_t scratch = {pass->scratch, 0};
    dk_arena_t records = {pass->tape, 0};
    forward_t work = take_forward(&scratch, pass->sizes);
    record_t now = work.now;
    bool frozen = false;
    double magnification = 0;
    begin(pass, &work, &records);
    dk_measure_terms(pass, &work.observer);
    for (size_t t = stretch->first; t < stretch->first + stretch->count; t++) {
        dk_observe(pass, t, &work.observer);
        if (pass->tape != NULL) {
            now = take_record(&records, pass->sizes);
        }
        if (!frozen) {
            magnification = dk_find_gain(pass, &work.observer, work.panel, &now.update);
            if (magnification > MOST_MAGNIFICATION) {
                return DK_DECLINED;
            }
            advance(pass, &work, &now, !stretch->is_last);
            frozen = dk_has_settled(pass, &work.observer, now.update.whitener);
        }

        dk_update_mean(pass, t, &work.observer, &now.update);
    }
    pass->froze |= frozen;
    dk_mirror(pass->stack.covariance);
    return dk_loss_is_bearable(pass, magnification, HARMLESS_MAGNIFICATION, MOST_MAGNIFICATION)
               ? DSGE_OK
               : DK_DECLINED;
}

/* The derivatives of the parts of forward_t and record_t with the same names. */
typedef struct backward {
    dk_update_bar_t update;
    dk_view_t panel, link, middle, direction, spread;
    dk_view_t transposed; /* A' */
    dk_view_t square, tall;
} backward_t;

static backward_t take_backward(dk_arena_t *arena, dk_sizes_t sizes)
{
    backward_t work;
    work.update = dk_take_update_bar(arena, sizes);
    work.panel = dk_take(arena, sizes.rows, sizes.series);
    work.link = dk_take(arena, sizes.series, sizes.series);
    work.middle = dk_take(arena, sizes.series, sizes.series);
    work.direction = dk_take(arena, sizes.states, sizes.series);
    work.spread = dk_take(arena, sizes.rows, sizes.series);
    work.transposed = dk_take(arena, sizes.states, sizes.rows);
    work.square = dk_take(arena, sizes.series, sizes.series);
    work.tall = dk_take(arena, sizes.states, sizes.series);
    return work;
}

static size_t backward_scratch(dk_sizes_t sizes)
{
    dk_arena_t arena = {0};
    take_backward(&arena, sizes);
    return arena.used;
}

/* Back through H, the panel and the next W, as far as E and M. */
static void retreat_to_spread(dk_sizes_t sizes, const record_t *now, const backward_t *work)
{
    const dk_view_t seen = dk_series_rows(sizes, now->spread);
    const dk_view_t seen_bar = dk_series_rows(sizes, work->spread);
    dk_atb(work->link, -1, now->spread, work->panel, 1);
    dk_ab(work->square, 1, seen, now->middle, 0);
    dk_ab(work->spread, -1, work->panel, work->square, 0);
    dk_add(dk_state_rows(sizes, work->spread), 1, work->direction);
    dk_ab(seen_bar, -1, work->update.plain_gain, work->direction, 1);
    dk_atb(seen_bar, 1, work->link, now->middle, 1);
    dk_ab(work->middle, 1, work->link, seen, 1);
}

/* Adds to the derivative of [F; N] what comes through K and the density. */
static void retreat_through_gain(const dk_pass_t *pass, size_t period, const record_t *now,
                                 const backward_t *work)
{
    const dk_sizes_t sizes = pass->sizes;
    const dk_update_bar_t *update = &work->update;
    const dk_view_t forecast = dk_series_rows(sizes, work->panel);
    const double weight = dk_weight(pass, period);
    dk_ab(work->square, 1, update->inverse, dk_series_rows(sizes, now->spread), 0);
    dk_abt(work->tall, -1, work->direction, work->square, 0);
    dk_abt(work->tall, 1, dk_state_rows(sizes, update->forecast), update->weighted, 1);
    dk_add(dk_state_rows(sizes, work->panel), 1, work->tall);
    dk_ab(forecast, -1, update->plain_gain, work->tall, 1);
    dk_abt(forecast, 0.5 * weight, update->weighted, update->weighted, 1);
    dk_add(forecast, -0.5 * weight, update->inverse);
}

/* Back through E = A W, the fall in P, and M. */
static void retreat_to_direction(dk_sizes_t sizes, const record_t *now, const backward_t *work,
                                 const dk_stack_t *bar, bool tracks_covariance)
{
    const dk_view_t forecast = dk_series_rows(sizes, work->panel);
    dk_abt(bar->dynamics, 1, work->spread, now->direction, 1);
    dk_ab(work->direction, 1, work->transposed, work->spread, 0);
    if (tracks_covariance) {
        dk_ab(work->tall, 1, bar->covariance, now->direction, 0);
        dk_ab(work->direction, -2, work->tall, now->middle, 1);
        dk_atb(work->middle, -1, now->direction, work->tall, 1);
    }
    dk_make_symmetric(work->middle);
    dk_abt(work->square, 1, now->update.whitener, now->lever, 0);
    dk_abt(work->link, 2, work->middle, work->square, 0);
    dk_ab(forecast, -0.5, work->square, work->link, 1);
    dk_make_symmetric(forecast);
}

/* Back through the first [F; N] = A P Z' + G, which is also the first W. */
static void finish(const dk_pass_t *pass, dk_view_t opening, const backward_t *work,
                   const dk_stack_t *bar)
{
    const dk_sizes_t sizes = pass->sizes;
    const dk_view_t loading = dk_series_rows(sizes, pass->stack.dynamics);
    dk_add(dk_state_rows(sizes, work->panel), 1, work->direction);
    dk_add(dk_series_columns(sizes, bar->disturbance), 1, work->panel);
    dk_make_symmetric(bar->disturbance);
    dk_ab(bar->dynamics, 1, work->panel, dk_series_rows(sizes, opening), 1);
    dk_atb(dk_series_rows(sizes, bar->dynamics), 1, work->panel, opening, 1);
    dk_ab(work->tall, 1, work->transposed, work->panel, 0);
    dk_ab(bar->covariance, 1, work->tall, loading, 1);
    dk_make_symmetric(bar->covariance);
}

static void backward(const dk_pass_t *pass, const dk_stretch_t *stretch, const dk_stack_t *bar)
{
    const dk_sizes_t sizes = pass->sizes;
    dk_arena_t scratch = {pass->scratch, 0};
    dk_arena_t records = {pass->tape, 0};
    const backward_t work = take_backward(&scratch, sizes);
    dk_clear_arena(&scratch);
    const dk_view_t opening = take_opening(&records, sizes);
    dk_assign_transposed(work.transposed, pass->stack.dynamics);
    for (size_t i = stretch->count; i-- > 0;) {
        const record_t now = take_record(&(dk_arena_t){pass->tape, tape(sizes, i)}, sizes);
        const size_t t = stretch->first + i;
        dk_update_mean_backward(pass, t, &now.update, work.transposed, &work.update, bar);
        retreat_to_spread(sizes, &now, &work);
        retreat_through_gain(pass, t, &now, &work);
        retreat_to_direction(sizes, &now, &work, bar, !stretch->is_last);
    }
    finish(pass, opening, &work, bar);
}

const dk_method_t dk_chandrasekhar = {DK_CHANDRASEKHAR, forward_scratch, backward_scratch, tape,
                                      forward,          backward};
