/* The workspace of the likelihood, and the steps that its gradient shares. */
#ifndef DK_FILTER_TUNED_WORKSPACE_H
#define DK_FILTER_TUNED_WORKSPACE_H

#include "filter/general/diffuse.h"
#include "filter/general/online.h"
#include "filter/general/unit_roots.h"
#include "filter/likelihood.h"
#include "filter/state_space.h"
#include "filter/tuned/pass.h"

/* A stretch shorter than this does not repay setting up a shortcut. */
enum {
    DK_SHORTEST_SHORTCUT = 20
};

/* Where the recursion begins. */
typedef struct dk_origin {
    dk_start_t kind;  /* a diffuse start with no unit root is the stationary one */
    bool hides_roots; /* stationary but for unit roots on which no series loads */
    size_t period;
    size_t weak_period; /* of the diffuse periods; see dk_handover_t */
    double loglik;
    double *mean, *covariance; /* packed to the kept states */
    double *scale;
} dk_origin_t;

struct dk_likelihood {
    dk_pool_t pool;
    unsigned allowed, used; /* shortcuts */

    dk_state_space_t space;
    bool *is_kept;   /* by state of the structure */
    size_t *sources; /* likewise: how many states it depends on */
    dk_origin_t origin;
    bool reveals_shocks; /* no more sources of noise than series */

    dk_pass_t pass;
    double *stack_memory;
    dk_view_t impact;   /* B, with which G = B Q B' plus the measurement errors' covariance */
    dk_view_t shocks;   /* Q, scaled */
    dk_view_t weighted; /* B Q */
    size_t loaded;      /* a period whose G is in the stack, or DK_NONE */

    dk_unit_roots_t roots;
    dk_diffuse_t *diffuse;
    dk_cursor_t cursor;         /* the diffuse start in square roots, for a weak loading */
    struct dk_reverse *reverse; /* what the first gradient adds */
    size_t longest_tape;        /* in doubles, unless one stretch needs more */
};

dk_sizes_t dk_sizes_of(size_t states, size_t series);
dk_stack_t dk_take_stack(dk_arena_t *arena, dk_sizes_t sizes);

/* The most that any method needs, in doubles. */
size_t dk_most_scratch(dk_sizes_t sizes, bool backward);

/* Fills `space` with all states in their order, or with those that the observables depend on. */
void dk_choose_states(dk_likelihood_t *likelihood, const dsge_solution_t *solution, bool all);

/* With all states in `space` and their `roots` found: whether a series loads on one. */
bool dk_sees_unit_roots(const dk_likelihood_t *likelihood, const dsge_solution_t *solution);

/* As dk_likelihood_start. The gradient keeps all states: a coefficient that is zero need not have
 * a zero derivative. */
dsge_status_t dk_set_origin(dsge_filter_t *filter, const dsge_solution_t *solution,
                            bool for_gradient, dsge_log_t *log);

/* Whether the period is the first of lik_init=2, whose G is not the model's. */
bool dk_is_wide(const dk_likelihood_t *likelihood, size_t period);

/* Whether two periods have the same G. */
bool dk_same_disturbance(const dk_likelihood_t *likelihood, size_t one, size_t other);

/* Puts the stretch's G in the stack, with its factor if the method needs it. */
void dk_load_disturbance(dk_likelihood_t *likelihood, const dk_stretch_t *stretch);

/* What the gradient does before each stretch: it may shorten it, and sets the pass's tape. */
typedef void (*dk_stretch_hook)(dk_likelihood_t *likelihood, dk_stretch_t *stretch);

/* Filters from the origin to the end of the sample. `hook` may be NULL. */
dsge_status_t dk_run_stretches(dk_likelihood_t *likelihood, dk_stretch_hook hook, double *loglik,
                               dsge_log_t *log);

void dk_reverse_free(struct dk_reverse *reverse);

#endif
