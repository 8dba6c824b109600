/* Cuts the sample into stretches, and gives each to the fastest method that applies. */
#include "filter/tuned/workspace.h"

#include "filter/tuned/square_root.h"
#include <math.h>
#include <string.h>

/* By how much the Riccati recursion may magnify rounding errors: once, as after a wide start, and
 * in every period. */
#define PASSING_LOSS 1e9
#define LASTING_LOSS 1e6
#define HARMLESS_LOSS 1e3

static bool is_complete(const dsge_filter_t *filter, size_t period)
{
    const double *observed = filter->observations + period * filter->series;
    bool complete = true;
    for (size_t i = 0; i < filter->series; i++) {
        complete &= !isnan(observed[i]);
    }
    return complete;
}

static bool continues(const dk_likelihood_t *likelihood, size_t period)
{
    const dsge_filter_t *filter = likelihood->pass.filter;
    return period < filter->periods && ((period > 1 && period > filter->scaled_periods) ||
                                        dk_same_disturbance(likelihood, period - 1, period));
}

/* How many complete periods with one G there are from `first`, up to `most`. */
static size_t complete_run(const dk_likelihood_t *likelihood, size_t first, size_t most)
{
    const dsge_filter_t *filter = likelihood->pass.filter;
    size_t count = 0;
    while (count < most &&
           (count == 0 ? first < filter->periods : continues(likelihood, first + count)) &&
           is_complete(filter, first + count)) {
        count++;
    }
    return count;
}

static bool can_invert(const dk_likelihood_t *likelihood, unsigned shortcuts, size_t first)
{
    return (shortcuts & DK_INVERSION) != 0 && first >= likelihood->pass.filter->presample &&
           complete_run(likelihood, first, DK_SHORTEST_SHORTCUT) == DK_SHORTEST_SHORTCUT;
}

static dk_stretch_t next_stretch(const dk_likelihood_t *likelihood, unsigned shortcuts,
                                 size_t first)
{
    const dsge_filter_t *filter = likelihood->pass.filter;
    if (can_invert(likelihood, shortcuts, first)) {
        /* What is left over must be worth inverting too. */
        size_t count = complete_run(likelihood, first, DK_LONGEST_INVERSION + DK_SHORTEST_SHORTCUT);
        count -= count > DK_LONGEST_INVERSION ? DK_SHORTEST_SHORTCUT : 0;
        return (dk_stretch_t){&dk_inversion, first, count, false};
    }
    if (first == 0 && (shortcuts & DK_CHANDRASEKHAR) != 0 &&
        !can_invert(likelihood, shortcuts, filter->presample)) {
        const size_t count = complete_run(likelihood, 0, filter->periods);
        if (count >= DK_SHORTEST_SHORTCUT) {
            return (dk_stretch_t){&dk_chandrasekhar, 0, count, false};
        }
    }
    size_t end = first + 1;
    while (continues(likelihood, end) && !can_invert(likelihood, shortcuts, end)) {
        end++;
    }
    return (dk_stretch_t){(shortcuts & DK_RICCATI) != 0 ? &dk_riccati : &dk_square_root, first,
                          end - first, false};
}

static unsigned applicable_shortcuts(const dk_likelihood_t *likelihood)
{
    const dk_sizes_t sizes = likelihood->pass.sizes;
    unsigned shortcuts = DK_FREEZING | DK_RICCATI;
    if (likelihood->reveals_shocks) {
        shortcuts |= DK_INVERSION;
    }
    /* W has a column for each series, so it saves nothing unless P has more. */
    if (likelihood->origin.kind == DK_START_STATIONARY && !likelihood->origin.hides_roots &&
        sizes.states > sizes.series && dk_filter_scales(likelihood->pass.filter, 0) == NULL) {
        shortcuts |= DK_CHANDRASEKHAR;
    }
    return shortcuts & likelihood->allowed;
}

/* If a method declines, it is taken off `shortcuts`. */
static dsge_status_t attempt(dk_likelihood_t *likelihood, dk_stretch_hook hook, unsigned *shortcuts,
                             dsge_log_t *log)
{
    const dk_origin_t *origin = &likelihood->origin;
    dk_pass_t *pass = &likelihood->pass;
    dk_unpack(pass->stack.mean, origin->mean);
    dk_unpack(pass->stack.covariance, origin->covariance);
    memcpy(pass->scale, origin->scale, pass->sizes.series * sizeof *pass->scale);
    pass->loglik = (dk_log_sum_t){origin->loglik, 1};
    pass->tape = NULL;
    pass->froze = false;
    pass->may_freeze = hook == NULL && (*shortcuts & DK_FREEZING) != 0;
    pass->loss = pass->squares = pass->observed = 0;
    likelihood->used = 0;
    likelihood->loaded = DK_NONE;
    if ((*shortcuts & DK_RICCATI) == 0) {
        *shortcuts &= DK_FREEZING;
        dk_root_covariance(pass);
    }
    for (size_t t = origin->period; t < pass->filter->periods;) {
        dk_stretch_t stretch = next_stretch(likelihood, *shortcuts, t);
        if (hook != NULL) {
            hook(likelihood, &stretch);
        }
        t += stretch.count;
        stretch.is_last = t == pass->filter->periods;
        dk_load_disturbance(likelihood, &stretch);
        const dsge_status_t status = stretch.method->forward(pass, &stretch, log);
        if (status == DK_DECLINED) {
            *shortcuts &= ~stretch.method->shortcut;
        }
        DK_TRY(status);
        likelihood->used |= stretch.method->shortcut | (pass->froze ? DK_FREEZING : 0);
    }
    const double periods = (double)pass->filter->periods;
    if (!dk_loss_is_bearable(pass, pass->loss, HARMLESS_LOSS * periods,
                             PASSING_LOSS + LASTING_LOSS * periods)) {
        *shortcuts &= ~(unsigned)DK_RICCATI;
        return DK_DECLINED;
    }
    return DSGE_OK;
}

dsge_status_t dk_run_stretches(dk_likelihood_t *likelihood, dk_stretch_hook hook, double *loglik,
                               dsge_log_t *log)
{
    unsigned shortcuts = applicable_shortcuts(likelihood);
    const unsigned saved = dk_suspend_subnormals();
    dsge_status_t status = DK_DECLINED;
    while (status == DK_DECLINED) {
        status = attempt(likelihood, hook, &shortcuts, log);
    }
    dk_restore_subnormals(saved);
    DK_TRY(status);
    const double value = dk_log_sum_total(likelihood->pass.loglik);
    if (!isfinite(value)) {
        return DK_FAIL(log, DSGE_NOT_FINITE,
                       "the log-likelihood overflows: the data lie too far from the model");
    }
    *loglik = value;
    return DSGE_OK;
}

size_t dk_most_scratch(dk_sizes_t sizes, bool backward)
{
    const dk_method_t *const methods[] = {&dk_riccati, &dk_chandrasekhar, &dk_inversion};
    size_t most = 0;
    for (size_t i = 0; i < DK_COUNT(methods); i++) {
        const size_t needed =
            backward ? methods[i]->backward_scratch(sizes) : methods[i]->forward_scratch(sizes);
        most = dk_larger(most, needed);
    }
    return most;
}
