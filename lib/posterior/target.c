/* A whole run: start or resume, advance, and report. */
#include "posterior/target.h"

#include <math.h>

#include "posterior/checkpoint.h"
#include "posterior/fingerprint.h"
#include "posterior/harmonic.h"
#include "posterior/summary.h"

static dsge_status_t start_or_resume(dk_run_t *run, dsge_log_t *log)
{
    bool found = false;
    if (run->checkpoint != NULL) {
        DK_TRY(dk_checkpoint_load(run, &found, log));
    }
    if (!found) {
        DK_TRY(dk_run_start(run, log));
    }
    /* At once, so that a path that cannot be written ends the run before it has cost much. */
    return run->checkpoint != NULL && !found ? dk_checkpoint_save(run, log) : DSGE_OK;
}

static dk_chain_record_t record_chain(const dk_run_t *run, const dk_chain_t *chain)
{
    const double acceptance =
        chain->proposals > 0 ? chain->acceptance_sum / (double)chain->proposals : NAN;
    return (dk_chain_record_t){
        .logposterior = chain->draws + run->dimension * run->settings.draws,
        .figures[DK_ACCEPTANCE] = acceptance,
        .figures[DK_STEP_SIZE] = chain->iteration > 0 ? exp(chain->tuner.log_step) : NAN,
        .figures[DK_EVALUATIONS] = (double)chain->evaluations,
        .figures[DK_DIVERGENCES] = (double)chain->divergences,
        .figures[DK_BOUNDARY_HITS] = (double)chain->boundary_hits,
        .figures[DK_MAX_DEPTH_HITS] = (double)chain->max_depth_hits,
        .figures[DK_STAGES] = (double)chain->stages,
        .figures[DK_CHAIN_NUMBER] = (double)chain->number,
        .figures[DK_LOG_EVIDENCE] = chain->kept > 0 ? chain->log_evidence : NAN,
        .figures[DK_HARMONIC_MEAN] = NAN,
        .figures[DK_HARMONIC_ERROR] = NAN,
    };
}

static void sign(dk_record_t *record, dk_run_t *run)
{
    dk_setting_t settings[DK_SETTINGS];
    dk_settings_list(&run->settings, settings);
    uint64_t settings_hash = DK_EMPTY_HASH;
    for (size_t i = 0; i < DK_CHAIN_SETTINGS; i++) {
        settings_hash = dk_hash_number(settings_hash, settings[i].value);
    }
    for (size_t i = 0; i < DK_SIGNATURES; i++) {
        const uint64_t hash = i < DK_FINGERPRINTS ? run->target->fingerprints[i] : settings_hash;
        record->signatures[i] = dk_pool_format(&run->pool, "x%016llx", (unsigned long long)hash);
    }
}

/* An unfinished run has the draws that all its Markov chains have, or its finished populations. */
static dk_draws_t draws_so_far(const dk_run_t *run)
{
    const dk_settings_t *settings = &run->settings;
    dk_draws_t draws = {settings->draws, run->dimension, settings->chains, run->target->names,
                        NULL};
    for (size_t c = 0; c < draws.chains; c++) {
        const size_t kept = run->chains[c].kept;
        if (settings->method == DK_SMC && kept == 0 && draws.length > 0 && c > 0) {
            draws.chains = c;
        } else if (kept < draws.length) {
            draws.length = kept;
        }
    }
    return draws;
}

static dsge_status_t record_run(dk_record_t *record, dk_run_t *run, dsge_log_t *log)
{
    *record = (dk_record_t){
        .method = run->settings.method,
        .draws = draws_so_far(run),
        .chains = DK_NEW(&run->pool, dk_chain_record_t, run->settings.chains),
        .witness_value = run->witness_value,
        .laplace = run->laplace,
    };
    dk_draws_t *draws = &record->draws;
    draws->columns = DK_NEW(&run->pool, const double *, draws->dimension * draws->chains);
    sign(record, run);
    if (run->pool.failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t c = 0; c < draws->chains; c++) {
        record->chains[c] = record_chain(run, &run->chains[c]);
        for (size_t i = 0; i < draws->dimension; i++) {
            draws->columns[i + c * draws->dimension] =
                run->chains[c].draws + i * run->settings.draws;
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_run_finish(dsge_result_t **out, dk_run_t *run, dsge_log_t *log)
{
    dsge_status_t status = dk_run_advance(run, log);
    if (status != DSGE_OK && status != DSGE_CANCELLED) {
        return status;
    }
    dk_record_t record;
    DK_TRY(record_run(&record, run, log));
    if (status == DSGE_OK) {
        status = dk_harmonic_means(&record, run, log);
    }
    if (status != DSGE_OK && status != DSGE_CANCELLED) {
        return status;
    }
    record.complete = status == DSGE_OK;
    const double hpd_level = dk_option_number(run->options, "hpd_level", DK_DEFAULT_HPD_LEVEL);
    DK_TRY(dk_record_report(out, &record, hpd_level, run->threads, log));
    if (!record.complete) {
        return DK_FAIL(log, DSGE_CANCELLED,
                       "sampling was cancelled with %zu of %zu draws in %zu of %zu chains",
                       record.draws.length, run->settings.draws, record.draws.chains,
                       run->settings.chains);
    }
    return DSGE_OK;
}

dsge_status_t dk_sample_target(dsge_result_t **out, const dk_target_t *target,
                               const dsge_options_t *options, dsge_log_t *log)
{
    dk_run_t run;
    dsge_status_t status = dk_run_create(&run, target, options, log);
    if (status == DSGE_OK) {
        status = start_or_resume(&run, log);
    }
    if (status == DSGE_OK) {
        status = dk_run_finish(out, &run, log);
    }
    dk_pool_free(&run.pool);
    return status;
}
