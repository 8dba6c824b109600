/* The gradient of the log-likelihood, in reverse mode: the stretches from last to first, then the
 * start, then the solution. */
#include "filter/tuned/square_root.h"
#include "filter/tuned/workspace.h"
#include "linalg/lyapunov.h"
#include <math.h>
#include <string.h>

/* The most that rounding may move the log-likelihood whose gradient is given, and a share of it. */
#define WEAK_START_ERROR 1e-5
#define WEAK_START_SHARE 1e-9

typedef struct entry {
    dk_stretch_t stretch;
    size_t offset; /* on the tape */
} entry_t;

typedef struct dk_reverse {
    dk_pool_t pool;
    size_t periods, scaled_periods; /* of the filter when this was made */

    double *tape;
    size_t tape_length, tape_used;
    entry_t *entries;
    size_t entry_count;
    size_t first_on_tape; /* the entries before it have been overwritten */
    double *checkpoints;  /* by entry, the mean and covariance where it begins */

    double *stack_memory, *scratch;
    dk_stack_t bar;
    dk_state_space_t space_bar;
    dk_view_t impact_bar, pulled;
} reverse_t;

void dk_reverse_free(reverse_t *reverse)
{
    if (reverse != NULL) {
        dk_pool_free(&reverse->pool);
    }
}

/* When the tape is full it is used again from its beginning, and the stretches that were on it are
 * filtered a second time on the way back. */
static size_t tape_length(dk_sizes_t sizes, size_t periods, size_t longest)
{
    const dk_method_t *const methods[] = {&dk_riccati, &dk_chandrasekhar};
    size_t length = dk_inversion.tape(sizes, DK_LONGEST_INVERSION);
    for (size_t i = 0; i < DK_COUNT(methods); i++) {
        const size_t least = methods[i]->tape(sizes, DK_SHORTEST_SHORTCUT);
        const size_t whole = methods[i]->tape(sizes, periods);
        length = dk_larger(length, dk_larger(least, whole < longest ? whole : longest));
    }
    return length;
}

static void allocate(reverse_t *reverse, const dsge_filter_t *filter)
{
    dk_pool_t *pool = &reverse->pool;
    const size_t n = filter->structure->state_count;
    const size_t shocks = filter->structure->shocks;
    const dk_sizes_t sizes = dk_sizes_of(n, filter->series);
    /* A stretch begins where G changes, with a shortcut or after one, or where the tape ended. */
    const size_t entries =
        filter->scaled_periods + 3 * (filter->periods / DK_SHORTEST_SHORTCUT) + 4;
    const size_t methods = dk_most_scratch(sizes, true);
    const size_t others = 2 * n * n + (n + shocks) * shocks + dk_lyapunov_work(n);
    dk_arena_t stack = {0};
    dk_take_stack(&stack, sizes);
    reverse->periods = filter->periods;
    reverse->scaled_periods = filter->scaled_periods;
    reverse->tape_length = tape_length(sizes, filter->periods, filter->likelihood->longest_tape);
    reverse->tape = DK_NEW(pool, double, reverse->tape_length);
    reverse->entries = DK_NEW(pool, entry_t, entries);
    reverse->checkpoints = dk_pool_matrix(pool, dk_padded(n) * (n + 1), entries);
    reverse->stack_memory = DK_NEW(pool, double, stack.used);
    reverse->scratch = DK_NEW(pool, double, dk_larger(methods, others));
    dk_state_space_allocate(&reverse->space_bar, filter->structure, pool);
    reverse->impact_bar = dk_new_view(pool, sizes.rows, shocks);
    reverse->pulled = dk_new_view(pool, sizes.rows, shocks);
}

static dsge_status_t make_ready(const dsge_filter_t *filter, dsge_log_t *log)
{
    reverse_t *reverse = filter->likelihood->reverse;
    if (reverse != NULL && reverse->periods == filter->periods &&
        reverse->scaled_periods == filter->scaled_periods) {
        return DSGE_OK;
    }
    dk_reverse_free(reverse);
    filter->likelihood->reverse = NULL;
    dk_pool_t pool = {0};
    reverse = DK_NEW(&pool, reverse_t, 1);
    if (reverse == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    reverse->pool = pool;
    allocate(reverse, filter);
    if (reverse->pool.failed) {
        dk_reverse_free(reverse);
        return DK_FAIL_MEMORY(log);
    }
    filter->likelihood->reverse = reverse;
    return DSGE_OK;
}

/* The covariance, and the mean as one more column. */
static dk_view_t checkpoint(const dk_likelihood_t *likelihood, size_t entry)
{
    const size_t n = likelihood->pass.sizes.states;
    dk_arena_t arena = {likelihood->reverse->checkpoints, entry * dk_padded(n) * (n + 1)};
    return dk_take(&arena, n, n + 1);
}

static void record_stretch(dk_likelihood_t *likelihood, dk_stretch_t *stretch)
{
    reverse_t *reverse = likelihood->reverse;
    dk_pass_t *pass = &likelihood->pass;
    const size_t n = pass->sizes.states;
    if (stretch->first == likelihood->origin.period) {
        reverse->entry_count = reverse->first_on_tape = reverse->tape_used = 0;
    }
    while (stretch->method->tape(pass->sizes, stretch->count) > reverse->tape_length) {
        stretch->count -= stretch->count / 16 + 1;
    }
    const size_t needed = stretch->method->tape(pass->sizes, stretch->count);
    if (reverse->tape_used + needed > reverse->tape_length) {
        reverse->first_on_tape = reverse->entry_count;
        reverse->tape_used = 0;
    }
    stretch->is_last = stretch->first + stretch->count == pass->filter->periods;
    const dk_view_t saved = checkpoint(likelihood, reverse->entry_count);
    dk_assign(dk_view_columns(saved, 0, n), pass->stack.covariance);
    dk_assign(dk_view_columns(saved, n, 1), pass->stack.mean);
    reverse->entries[reverse->entry_count++] = (entry_t){*stretch, reverse->tape_used};
    pass->tape = reverse->tape + reverse->tape_used;
    reverse->tape_used += needed;
}

/* Takes the derivative of a period's G to B, Q and the measurement errors, and clears it. */
static void disturbance_backward(const dk_likelihood_t *likelihood, size_t period,
                                 dk_solution_adjoint_t *adjoint)
{
    const reverse_t *reverse = likelihood->reverse;
    const dk_view_t all = reverse->bar.disturbance;
    const size_t series = likelihood->space.series;
    const size_t shocks = likelihood->space.shocks;
    for (size_t j = 0; j < series; j++) {
        dk_axpy(series, 1, dk_at(all, 0, j), adjoint->system.noise_covariance + j * series);
    }
    if (!dk_is_wide(likelihood, period)) {
        dk_ab(reverse->pulled, 1, all, likelihood->impact, 0);
        dk_ab(reverse->impact_bar, 2, reverse->pulled, likelihood->shocks, 1);
        dk_atb((dk_view_t){reverse->scratch, shocks, shocks, shocks}, 1, likelihood->impact,
               reverse->pulled, 0);
        dk_filter_scale_covariance(likelihood->pass.filter, period, reverse->scratch,
                                   reverse->scratch);
        dk_axpy(shocks * shocks, 1, reverse->scratch, adjoint->system.shock_covariance);
    }
    dk_clear(all);
}

static dsge_status_t stretches_backward(dk_likelihood_t *likelihood, dk_solution_adjoint_t *adjoint,
                                        dsge_log_t *log)
{
    const reverse_t *reverse = likelihood->reverse;
    dk_pass_t *pass = &likelihood->pass;
    const size_t n = pass->sizes.states;
    for (size_t i = reverse->entry_count; i-- > 0;) {
        const dk_stretch_t *stretch = &reverse->entries[i].stretch;
        dk_load_disturbance(likelihood, stretch);
        pass->tape = reverse->tape + reverse->entries[i].offset;
        if (i < reverse->first_on_tape) {
            dk_assign(pass->stack.covariance, dk_view_columns(checkpoint(likelihood, i), 0, n));
            dk_assign(pass->stack.mean, dk_view_columns(checkpoint(likelihood, i), n, 1));
            if (stretch->method == &dk_square_root) {
                dk_root_covariance(pass);
            }
            /* The stretch has passed its tests, by figures that have since moved on. */
            memset(pass->scale, 0, pass->sizes.series * sizeof *pass->scale);
            pass->observed = INFINITY;
            DK_TRY(stretch->method->forward(pass, stretch, log));
        }
        dk_pass_t back = *pass;
        back.scratch = reverse->scratch;
        stretch->method->backward(&back, stretch, &reverse->bar);
        if (i == 0 || !dk_same_disturbance(likelihood, stretch->first - 1, stretch->first)) {
            disturbance_backward(likelihood, stretch->first, adjoint);
        }
    }
    return DSGE_OK;
}

/* If P = T P T' + R Q R', the derivative X of R Q R' solves X = T' X T + dP. Then dT = 2 X T P,
 * dR = 2 X R Q and dQ = R' X R. */
static dsge_status_t stationary_backward(const dk_likelihood_t *likelihood,
                                         dk_solution_adjoint_t *adjoint, dsge_log_t *log)
{
    const reverse_t *reverse = likelihood->reverse;
    const dk_state_space_t *space = &likelihood->space;
    const size_t n = space->states;
    const size_t k = space->shocks;
    double *source = reverse->scratch;
    double *other = source + n * n;
    dk_pack(source, reverse->bar.covariance);
    dk_transpose(n, n, space->transition, n, other, n);
    DK_TRY(dk_lyapunov(n, other, source, other + n * n, log));
    dk_gemm(DK_AS_IS, DK_AS_IS, n, n, n, 1, space->transition, n, likelihood->origin.covariance, n,
            0, other, n);
    dk_gemm(DK_AS_IS, DK_AS_IS, n, n, n, 2, source, n, other, n, 1, reverse->space_bar.transition,
            n);
    dk_gemm(DK_AS_IS, DK_AS_IS, n, k, n, 1, source, n, space->impact, n, 0, other, n);
    dk_gemm(DK_AS_IS, DK_AS_IS, n, k, k, 2, other, n, space->shock_covariance, k, 1,
            reverse->space_bar.impact, n);
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, k, k, n, 1, space->impact, n, other, n, 1,
            adjoint->system.shock_covariance, k);
    return DSGE_OK;
}

static dsge_status_t hidden_roots_backward(const dk_likelihood_t *likelihood,
                                           dk_solution_adjoint_t *adjoint, dsge_log_t *log)
{
    const reverse_t *reverse = likelihood->reverse;
    const dk_state_space_t *bar = &reverse->space_bar;
    const size_t n = likelihood->space.states;
    double *basis = reverse->scratch + n * n;
    dk_pack(reverse->scratch, reverse->bar.covariance);
    memset(basis, 0, n * n * sizeof *basis);
    const dk_unit_roots_adjoint_t parts = {basis, reverse->scratch, bar->transition, bar->impact,
                                           adjoint->system.shock_covariance};
    return dk_unit_roots_reverse(&likelihood->roots, &likelihood->space, &parts, log);
}

static dsge_status_t origin_backward(const dsge_filter_t *filter, const dsge_solution_t *solution,
                                     dk_solution_adjoint_t *adjoint, dsge_log_t *log)
{
    dk_likelihood_t *likelihood = filter->likelihood;
    const reverse_t *reverse = likelihood->reverse;

    switch (likelihood->origin.kind) {
    case DK_START_STATIONARY:
        return likelihood->origin.hides_roots ? hidden_roots_backward(likelihood, adjoint, log)
                                              : stationary_backward(likelihood, adjoint, log);
    case DK_START_DIFFUSE:
        dk_pack(reverse->scratch, reverse->bar.covariance);
        return dk_diffuse_adjoint(likelihood->diffuse, filter, solution, reverse->bar.mean.at,
                                  reverse->scratch, adjoint, log);
    case DK_START_GIVEN:
        for (size_t j = 0; j < likelihood->space.states; j++) {
            adjoint->system.steady_state[filter->structure->states[j]] -= reverse->bar.mean.at[j];
        }
        break;
    case DK_START_WIDE:
        break;
    }
    return DSGE_OK;
}

static void clear_derivatives(const dk_likelihood_t *likelihood)
{
    reverse_t *reverse = likelihood->reverse;
    dk_arena_t arena = {reverse->stack_memory, 0};
    reverse->bar = dk_take_stack(&arena, likelihood->pass.sizes);
    dk_clear_arena(&arena);

    dk_clear(reverse->impact_bar);
}

static void stack_backward(const dsge_filter_t *filter, dk_solution_adjoint_t *adjoint)
{
    const dk_likelihood_t *likelihood = filter->likelihood;
    const reverse_t *reverse = likelihood->reverse;
    const dk_sizes_t sizes = likelihood->pass.sizes;
    const dk_state_space_t bar = reverse->space_bar;
    dk_pack(bar.loading, dk_series_rows(sizes, reverse->bar.dynamics));
    dk_pack(bar.transition, dk_state_rows(sizes, reverse->bar.dynamics));
    dk_pack(bar.direct, dk_series_rows(sizes, reverse->impact_bar));
    dk_pack(bar.impact, dk_state_rows(sizes, reverse->impact_bar));

    dk_filter_intercept_adjoint(filter, 0, reverse->bar.intercept.at, adjoint);
    dk_axpy(sizes.series, 1, dk_at(reverse->bar.intercept, 0, 1), adjoint->system.trend_slopes);
}

/* The square-root filter has no backward pass, but it shows how much the covariances lost. */
static dsge_status_t check_weak_start(dsge_filter_t *filter, const dsge_solution_t *solution,
                                      double *loglik, dsge_log_t *log)
{
    const double rough = *loglik;
    DK_TRY(dk_cursor_loglik(&filter->likelihood->cursor, solution, loglik, log));
    if (fabs(rough - *loglik) <= WEAK_START_ERROR + WEAK_START_SHARE * fabs(*loglik)) {
        return DSGE_OK;
    }
    char when[DK_PERIOD_TEXT];
    return DK_FAIL(log, DSGE_NOT_CONVERGED,
                   "the diffuse start has no accurate gradient: the series of %s barely tell two "
                   "unit roots apart; write a root such as 0.9999999 as 1, or as 0.999999 or less",
                   dk_filter_period_text(filter, filter->likelihood->origin.weak_period - 1, when));
}

static dsge_status_t differentiate(dsge_filter_t *filter, dsge_solution_t *solution, double *loglik,
                                   double *gradient, dsge_log_t *log)
{
    dk_likelihood_t *likelihood = filter->likelihood;
    dk_solution_adjoint_t *adjoint = NULL;
    DK_TRY(make_ready(filter, log));
    DK_TRY(dk_solution_begin_adjoint(solution, &adjoint, log));
    DK_TRY(dk_set_origin(filter, solution, true, log));
    likelihood->reverse->entry_count = 0;
    DK_TRY(dk_run_stretches(likelihood, record_stretch, loglik, log));
    if (likelihood->origin.weak_period > 0) {
        DK_TRY(check_weak_start(filter, solution, loglik, log));
    }
    clear_derivatives(likelihood);
    const unsigned saved = dk_suspend_subnormals();
    const dsge_status_t status = stretches_backward(likelihood, adjoint, log);
    dk_restore_subnormals(saved);
    DK_TRY(status);
    stack_backward(filter, adjoint);
    DK_TRY(origin_backward(filter, solution, adjoint, log));
    dk_state_space_scatter(&likelihood->reverse->space_bar, solution, adjoint);
    return dk_solution_end_adjoint(solution, gradient, log);
}

dsge_status_t dsge_filter_gradient(dsge_filter_t *filter, dsge_solution_t *solution, double *loglik,
                                   double *gradient, size_t length, dsge_log_t *log)
{
    DK_REQUIRE(log, loglik);
    *loglik = NAN;
    DK_TRY(dk_filter_require(filter, solution, log));
    DK_REQUIRE_BUFFER(log, gradient, length, solution->model->estimated_count);
    double value = NAN;
    DK_TRY(differentiate(filter, solution, &value, gradient, log));
    for (size_t i = 0; i < length; i++) {
        if (!isfinite(gradient[i])) {
            return DK_FAIL(log, DSGE_NOT_FINITE,
                           "the derivative of the log-likelihood with respect to %s is not finite",
                           solution->model->estimated_names[i]);
        }
    }
    *loglik = value;
    return DSGE_OK;
}
