/* The Riccati recursion: each period P becomes S - Y Y'. */
#include "filter/likelihood.h"
#include "filter/tuned/square_root.h"
#include <math.h>

typedef struct record {
    dk_update_t update;
    dk_view_t covariance; /* P, before the period */
} record_t;

static record_t take_record(dk_arena_t *arena, dk_sizes_t sizes)
{
    record_t record;
    record.update = dk_take_update(arena, sizes);
    record.covariance = dk_take(arena, sizes.states, sizes.states);
    return record;
}

static size_t tape(dk_sizes_t sizes, size_t count)
{
    dk_arena_t arena = {0};
    take_record(&arena, sizes);
    return arena.used * count;
}

typedef struct forward {
    dk_observer_t observer;
    dk_update_t update;
    dk_view_t spread; /* A P */
    dk_view_t panel;  /* [F; N] */
    double magnification;
} forward_t;

static forward_t take_forward(dk_arena_t *arena, dk_sizes_t sizes)
{
    forward_t work = {0};
    work.observer = dk_take_observer(arena, sizes);
    work.update = dk_take_update(arena, sizes);
    work.spread = dk_take(arena, sizes.rows, sizes.states);
    work.panel = dk_take(arena, sizes.rows, sizes.series);
    return work;
}

static size_t forward_scratch(dk_sizes_t sizes)
{
    dk_arena_t arena = {0};
    take_forward(&arena, sizes);
    return arena.used;
}

/* Adds T P T' to the lower triangle of the pass's covariance, given T P. */
static void add_carried(const dk_pass_t *pass, dk_view_t carried)
{
    const dk_view_t covariance = pass->stack.covariance;
    const dk_view_t transition = dk_state_rows(pass->sizes, pass->stack.dynamics);
    const size_t narrow = pass->narrow;
    const size_t rest = pass->sizes.states - narrow;
    if (narrow > 0) {
        dk_abt(dk_view_columns(covariance, 0, narrow), 1, dk_view_columns(carried, 0, pass->reach),
               transition, 1);
    }
    dk_lower_product(dk_view_columns(dk_view_rows(covariance, narrow, rest), narrow, rest), 1,
                     dk_view_rows(carried, narrow, rest), DK_TRANSPOSED,
                     dk_view_rows(transition, narrow, rest), 1);
}

static dsge_status_t update_covariance(dk_pass_t *pass, forward_t *work)
{
    const dk_sizes_t sizes = pass->sizes;
    const dk_stack_t *stack = &pass->stack;
    const dk_view_t covariance = stack->covariance;
    dk_apply_dynamics(pass, work->spread, covariance);
    dk_assign(work->panel, dk_series_columns(sizes, stack->disturbance));
    dk_abt(work->panel, 1, work->spread, dk_series_rows(sizes, stack->dynamics), 1);
    dk_measure_terms(pass, &work->observer);
    work->magnification = dk_find_gain(pass, &work->observer, work->panel, &work->update);
    if (isinf(work->magnification)) {
        return DK_DECLINED;
    }
    dk_assign(covariance, dk_state_rows(sizes, dk_state_columns(sizes, stack->disturbance)));
    add_carried(pass, dk_state_rows(sizes, work->spread));
    dk_lower_product(covariance, -1, work->update.gain, DK_TRANSPOSED, work->update.gain, 1);
    dk_mirror(covariance);
    return DSGE_OK;
}

static dsge_status_t forward(dk_pass_t *pass, const dk_stretch_t *stretch, dsge_log_t *log)
{
    dk_arena_t scratch = {pass->scratch, 0};
    dk_arena_t records = {pass->tape, 0};
    forward_t work = take_forward(&scratch, pass->sizes);
    bool frozen = false;
    for (size_t t = stretch->first; t < stretch->first + stretch->count; t++) {
        dk_observe(pass, t, &work.observer);
        if (pass->tape != NULL) {
            const record_t record = take_record(&records, pass->sizes);
            dk_assign(record.covariance, pass->stack.covariance);
            work.update = record.update;
        }
        if (!frozen || work.observer.count < pass->sizes.series) {
            DK_TRY(stretch->method == &dk_riccati
                       ? update_covariance(pass, &work)
                       : dk_root_update(pass, t, &work.observer, &work.update, log));
            frozen = dk_has_settled(pass, &work.observer, work.update.whitener);
            pass->froze |= frozen;
        }
        pass->loss += work.magnification;
        dk_update_mean(pass, t, &work.observer, &work.update);
    }
    return DSGE_OK;
}

typedef struct backward {
    dk_update_bar_t update;
    dk_view_t transposed; /* A' */
    dk_view_t joint;      /* the derivative of A P A' + G */
    dk_view_t pulled;     /* that times A */
} backward_t;

static backward_t take_backward(dk_arena_t *arena, dk_sizes_t sizes)
{
    backward_t work;
    work.update = dk_take_update_bar(arena, sizes);
    work.transposed = dk_take(arena, sizes.states, sizes.rows);
    work.joint = dk_take(arena, sizes.rows, sizes.rows);
    work.pulled = dk_take(arena, sizes.rows, sizes.states);
    return work;
}

static size_t backward_scratch(dk_sizes_t sizes)
{
    dk_arena_t arena = {0};
    take_backward(&arena, sizes);
    return arena.used;
}

/* With g the inverse of F times v, and m the derivative of A x, the blocks of the derivative are
 * dS = dP, dN = m_states g' / 2 - dP K, and dF = (g m_series' - weight U U') / 2 - K' dN. */
static void find_joint(const dk_pass_t *pass, size_t period, const backward_t *work,
                       dk_view_t covariance_bar)
{
    const dk_sizes_t sizes = pass->sizes;
    const dk_update_bar_t *update = &work->update;
    const dk_view_t forecast = dk_series_rows(sizes, dk_series_columns(sizes, work->joint));
    const dk_view_t cross = dk_state_rows(sizes, dk_series_columns(sizes, work->joint));
    dk_abt(cross, 0.5, dk_state_rows(sizes, update->forecast), update->weighted, 0);
    dk_abt(cross, -1, covariance_bar, update->plain_gain, 1);
    dk_abt(forecast, 0.5, update->weighted, update->forecast, 0);
    dk_add(forecast, -0.5 * dk_weight(pass, period), update->inverse);
    dk_ab(forecast, -1, update->plain_gain, cross, 1);
    dk_assign(dk_state_rows(sizes, dk_state_columns(sizes, work->joint)), covariance_bar);
    dk_mirror(work->joint);
}

static void backward(const dk_pass_t *pass, const dk_stretch_t *stretch, const dk_stack_t *bar)
{
    const dk_sizes_t sizes = pass->sizes;
    const size_t record_length = tape(sizes, 1);
    dk_arena_t scratch = {pass->scratch, 0};
    const backward_t work = take_backward(&scratch, sizes);
    dk_clear_arena(&scratch);
    dk_assign_transposed(work.transposed, pass->stack.dynamics);
    for (size_t i = stretch->count; i-- > 0;) {
        const record_t record = take_record(&(dk_arena_t){pass->tape, i * record_length}, sizes);
        const size_t t = stretch->first + i;
        dk_update_mean_backward(pass, t, &record.update, work.transposed, &work.update, bar);
        find_joint(pass, t, &work, bar->covariance);
        dk_add(bar->disturbance, 1, work.joint);
        dk_ab(work.pulled, 1, work.joint, pass->stack.dynamics, 0);
        dk_ab(bar->dynamics, 2, work.pulled, record.covariance, 1);
        dk_lower_product(bar->covariance, 1, work.transposed, DK_AS_IS, work.pulled, 0);
        dk_mirror(bar->covariance);
    }
}

const dk_method_t dk_riccati = {DK_RICCATI, forward_scratch, backward_scratch,
                                tape,       forward,         backward};
const dk_method_t dk_square_root = {0, forward_scratch, backward_scratch, tape, forward, backward};
