/* Tuning a chain's step size and metric. */
#ifndef DK_POSTERIOR_WARMUP_H
#define DK_POSTERIOR_WARMUP_H

#include "posterior/run.h"

/* The number of doubles in a worker's `metric_work`. */
size_t dk_metric_work(size_t dimension);

/* Learns from the warm-up iteration that the chain has just made. */
void dk_warm_up(dk_worker_t *worker, dk_chain_t *chain, double acceptance);

#endif
