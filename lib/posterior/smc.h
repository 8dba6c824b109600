/* Sequential Monte Carlo with adaptive tempering. */
#ifndef DK_POSTERIOR_SMC_H
#define DK_POSTERIOR_SMC_H

#include "posterior/run.h"

enum {
    DK_MAX_SWEEPS = 100000 /* the range of the option `moves` */
};

/* One iteration of a population, on the calling thread. If it is cancelled, only the chain's
 * `random` has changed. */
dsge_status_t dk_smc_step(dk_worker_t *worker, dk_chain_t *chain, dsge_log_t *log);

/* A guess at the share of its work that a population has done. */
double dk_smc_share_done(const dk_run_t *run, const dk_chain_t *chain);

#endif
