/* The likelihood in its two steps, which benchmarks time and tests steer. */
#ifndef DK_FILTER_LIKELIHOOD_H
#define DK_FILTER_LIKELIHOOD_H

#include "filter/filter.h"

typedef struct dk_likelihood dk_likelihood_t;

/* The ways round the square-root recursion, as bits. The first two need DK_RICCATI. */
enum {
    DK_CHANDRASEKHAR = 1,
    DK_INVERSION = 2,
    DK_FREEZING = 4,
    DK_RICCATI = 8,
    DK_ALL_SHORTCUTS = 15
};

/* The workspace of a filter whose model and start are set. */
dsge_status_t dk_likelihood_create(dk_likelihood_t **out, const dsge_filter_t *filter,
                                   dsge_log_t *log);
void dk_likelihood_free(dk_likelihood_t *likelihood);

/* Chooses the states and works out where they start. The solution must pass dk_filter_require. */
dsge_status_t dk_likelihood_start(dsge_filter_t *filter, const dsge_solution_t *solution,
                                  dsge_log_t *log);

/* Filters the sample from there. It may be repeated. */
dsge_status_t dk_likelihood_recurse(dsge_filter_t *filter, double *loglik, dsge_log_t *log);

/* Allows only these shortcuts from now on. */
void dk_likelihood_allow(dsge_filter_t *filter, unsigned shortcuts);

/* Before the first gradient: keeps its record of the forward pass as short as can be. */
void dk_likelihood_shorten_tape(dsge_filter_t *filter);

/* The shortcuts behind the latest answer, and the number of states that it kept. */
unsigned dk_likelihood_shortcuts(const dsge_filter_t *filter);
size_t dk_likelihood_states(const dsge_filter_t *filter);

#endif
