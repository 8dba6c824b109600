/* The marginal density of the data. */
#ifndef DK_POSTERIOR_MARGINAL_H
#define DK_POSTERIOR_MARGINAL_H

#include "posterior/record.h"
#include "posterior/run.h"

/* A logarithm, with its Monte Carlo standard error. Either may be NaN. */
typedef struct dk_evidence {
    double value, error;
} dk_evidence_t;

/* Geweke's (1999) modified harmonic mean. */
dsge_status_t dk_harmonic_mean(dk_evidence_t *out, const dk_record_t *record, dsge_log_t *log);

/* The mean of the populations' estimates. */
dk_evidence_t dk_smc_evidence(const dk_record_t *record);

/* Fills in each chain's DK_SOLVABLE_SHARE: how much of the harmonic mean's weight function lies
 * where the model has a likelihood. It is measured by chain, since a merge has no model. */
dsge_status_t dk_measure_solvable_shares(dk_record_t *record, dk_run_t *run, dsge_log_t *log);

#endif
