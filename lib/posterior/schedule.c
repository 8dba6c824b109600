/* Runs the chains in slices of time, and saves them in between. What a chain draws does not depend
 * on where the slices fall. */
#include <math.h>

#include "base/parallel.h"
#include "posterior/checkpoint.h"
#include "posterior/markov.h"
#include "posterior/smc.h"

#define SLICE_SECONDS 0.25

enum {
    /* Each chain has at least this many slices, so that a cancelled run's chains are level. */
    MIN_SLICES = 50,
    UNITS_A_POPULATION = 1000
};

typedef struct slice {
    dk_run_t *run;
    dk_chain_t **chains;
    size_t count;
    double deadline;
} slice_t;

static size_t units_a_chain(const dk_settings_t *settings)
{
    return settings->method == DK_SMC ? UNITS_A_POPULATION
                                      : settings->warmup + settings->draws * settings->thin;
}

static size_t units_done(const dk_run_t *run, const dk_chain_t *chain)
{
    return run->settings.method == DK_SMC
               ? (size_t)(UNITS_A_POPULATION * dk_smc_share_done(run, chain))
               : chain->iteration;
}

static bool is_finished(const dk_run_t *run, const dk_chain_t *chain)
{
    return chain->kept == run->settings.draws;
}

static dsge_status_t step(dk_worker_t *worker, dk_chain_t *chain, dsge_log_t *log)
{
    dk_run_t *run = worker->run;
    const dk_random_t random = chain->random;
    const size_t before = units_done(run, chain);
    const dsge_status_t status = run->settings.method == DK_SMC
                                     ? dk_smc_step(worker, chain, log)
                                     : dk_markov_step(worker, chain, log);
    if (status != DSGE_OK) {
        chain->random = random; /* a resumed run makes this iteration again */
    }
    run->done += units_done(run, chain) - before;
    return status;
}

static dsge_status_t advance_chain(void *context, size_t task, size_t worker, dsge_log_t *log)
{
    const slice_t *slice = context;
    dk_run_t *run = slice->run;
    dk_chain_t *chain = slice->chains[task];
    size_t left = units_a_chain(&run->settings) / MIN_SLICES;
    do {
        DK_TRY(step(&run->workers[worker], chain, log));
    } while (left-- > 0 && !is_finished(run, chain) && dk_now() < slice->deadline);
    return DSGE_OK;
}

/* A Markov chain for each thread, those furthest behind first; or else the first unfinished
 * population, whose particles share the threads. */
static void choose_chains(slice_t *slice)
{
    dk_run_t *run = slice->run;
    const bool in_turn = run->settings.method == DK_SMC;
    size_t count = 0;
    for (size_t c = 0; c < run->settings.chains; c++) {
        dk_chain_t *chain = &run->chains[c];
        if (is_finished(run, chain)) {
            continue;
        }
        size_t at = count++;
        for (; !in_turn && at > 0 && slice->chains[at - 1]->iteration > chain->iteration; at--) {
            slice->chains[at] = slice->chains[at - 1];
        }
        slice->chains[at] = chain;
    }
    const size_t most = in_turn ? 1 : run->threads;
    slice->count = count < most ? count : most;
}

/* A full disk must not cost the draws that are in memory. */
static void save_or_warn(dk_run_t *run, dsge_log_t *messages, dsge_log_t *log)
{
    if (dk_checkpoint_save(run, messages) != DSGE_OK) {
        dk_warn(log, "a checkpoint was not saved: %s", dsge_log_error(messages));
    }
}

static dsge_status_t run_slices(slice_t *slice, dsge_log_t *messages, dsge_log_t *log)
{
    dk_run_t *run = slice->run;
    const double interval = dk_option_number(run->options, "checkpoint_seconds", 60);
    double saved_at = dk_now();
    dsge_status_t status = dk_run_report(run, log);
    for (choose_chains(slice); status == DSGE_OK && slice->count > 0; choose_chains(slice)) {
        if (run->checkpoint != NULL && dk_now() - saved_at >= interval) {
            save_or_warn(run, messages, log);
            saved_at = dk_now();
        }
        slice->deadline =
            dk_now() + (run->checkpoint != NULL ? fmin(SLICE_SECONDS, interval) : SLICE_SECONDS);
        status = dk_parallel_for(slice->count, run->threads, advance_chain, slice, NULL, NULL, log);
        if (status == DSGE_OK) {
            status = dk_run_report(run, log);
        }
    }
    if (run->checkpoint != NULL && (status == DSGE_OK || status == DSGE_CANCELLED)) {
        save_or_warn(run, messages, log);
    }
    return status;
}

dsge_status_t dk_run_advance(dk_run_t *run, dsge_log_t *log)
{
    run->total = run->settings.chains * units_a_chain(&run->settings);
    for (size_t c = 0; c < run->settings.chains; c++) {
        run->done += units_done(run, &run->chains[c]);
    }
    slice_t slice = {.run = run, .chains = DK_NEW(&run->pool, dk_chain_t *, run->settings.chains)};
    dsge_log_t *messages = NULL;
    if (run->pool.failed || dsge_log_create(&messages) != DSGE_OK) {
        return DK_FAIL_MEMORY(log);
    }
    const dsge_status_t status = run_slices(&slice, messages, log);
    dsge_log_free(messages);
    return status;
}
