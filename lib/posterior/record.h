/* What a run leaves behind. A result is a function of this alone, so a merge gives the same one. */
#ifndef DK_POSTERIOR_RECORD_H
#define DK_POSTERIOR_RECORD_H

#include "posterior/draws.h"
#include "posterior/settings.h"
#include "posterior/target.h"

/* What is known of each chain. */
typedef enum dk_figure {
    DK_ACCEPTANCE,
    DK_STEP_SIZE,
    DK_EVALUATIONS,
    DK_DIVERGENCES,
    DK_BOUNDARY_HITS,
    DK_MAX_DEPTH_HITS,
    DK_STAGES,
    DK_CHAIN_NUMBER,
    DK_LOG_EVIDENCE,
    DK_HARMONIC_MEAN,
    DK_HARMONIC_ERROR,
    DK_FIGURES
} dk_figure_t;

typedef struct dk_figure_entry {
    const char *name;
    dk_method_t only_for; /* DK_METHODS for all */
    bool in_run_group;
} dk_figure_entry_t;

/* NULL if the method has no such figure. */
const dk_figure_entry_t *dk_figure_entry(dk_figure_t figure, dk_method_t method);

/* The texts of the group `run`: a hash for each fingerprint, and then that of the settings. */
enum {
    DK_SIGNATURES = DK_FINGERPRINTS + 1
};
extern const char *const dk_signature_names[DK_SIGNATURES];

typedef struct dk_chain_record {
    const double *logposterior;
    double figures[DK_FIGURES];
} dk_chain_record_t;

typedef struct dk_record {
    dk_method_t method;
    bool complete;
    dk_draws_t draws;
    dk_chain_record_t *chains;
    const char *signatures[DK_SIGNATURES];
    double witness_value, laplace;
} dk_record_t;

/* The result of dsge_sample, with its warnings. */
dsge_status_t dk_record_report(dsge_result_t **out, const dk_record_t *record, double hpd_level,
                               size_t threads, dsge_log_t *log);

#endif
