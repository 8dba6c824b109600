/* Markov chains: random-walk Metropolis, and what it shares with NUTS. */
#ifndef DK_POSTERIOR_MARKOV_H
#define DK_POSTERIOR_MARKOV_H

#include "posterior/run.h"

/* One iteration. On failure, only the chain's `random` has changed in a way that matters. */
dsge_status_t dk_markov_step(dk_worker_t *worker, dk_chain_t *chain, dsge_log_t *log);

#endif
