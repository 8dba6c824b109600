#include "posterior/record.h"

#include <math.h>
#include <string.h>

#include "posterior/gaussian.h"
#include "posterior/summary.h"

const char *const dk_signature_names[DK_SIGNATURES] = {"parameters", "data", "search", "settings"};

const dk_figure_entry_t *dk_figure_entry(dk_figure_t figure, dk_method_t method)
{
    static const dk_figure_entry_t entries[DK_FIGURES] = {
        [DK_ACCEPTANCE] = {"acceptance", DK_METHODS, false},
        [DK_STEP_SIZE] = {"step_size", DK_METHODS, false},
        [DK_EVALUATIONS] = {"evaluations", DK_METHODS, false},
        [DK_DIVERGENCES] = {"divergences", DK_NUTS, false},
        [DK_BOUNDARY_HITS] = {"boundary_hits", DK_NUTS, false},
        [DK_MAX_DEPTH_HITS] = {"max_depth_hits", DK_NUTS, false},
        [DK_STAGES] = {"stages", DK_SMC, false},
        [DK_CHAIN_NUMBER] = {"chain", DK_METHODS, true},
        [DK_LOG_EVIDENCE] = {"log_evidence", DK_SMC, true},
        [DK_HARMONIC_MEAN] = {"harmonic_mean", DK_METHODS, true},
        [DK_HARMONIC_ERROR] = {"harmonic_error", DK_METHODS, true},
    };
    const dk_figure_entry_t *entry = &entries[figure];
    return entry->only_for == DK_METHODS || entry->only_for == method ? entry : NULL;
}

static double total_of(const dk_record_t *record, dk_figure_t figure)
{
    double total = 0;
    for (size_t c = 0; c < record->draws.chains; c++) {
        total += record->chains[c].figures[figure];
    }
    return total;
}

/* A log marginal density and its Monte Carlo standard error. */
typedef struct evidence {
    double value, error;
} evidence_t;

/* The error is the larger of what the chains claim and what their spread shows. */
static evidence_t harmonic_evidence(const dk_record_t *record)
{
    const double count = (double)record->draws.chains;
    const double mean = total_of(record, DK_HARMONIC_MEAN) / count;
    double claimed = 0;
    double shown = 0;
    for (size_t c = 0; c < record->draws.chains; c++) {
        const double *figures = record->chains[c].figures;
        claimed += pow(figures[DK_HARMONIC_ERROR], 2) / count;
        shown += pow(figures[DK_HARMONIC_MEAN] - mean, 2) / fmax(count - 1, 1);
    }
    return (evidence_t){mean, sqrt(fmax(claimed, shown) / count)};
}

/* It is the densities that are unbiased, not their logarithms, so they are what is averaged. */
static evidence_t smc_evidence(const dk_record_t *record)
{
    const double count = (double)record->draws.chains;
    double log_mean = -INFINITY;
    for (size_t c = 0; c < record->draws.chains; c++) {
        log_mean = dk_log_add(log_mean, record->chains[c].figures[DK_LOG_EVIDENCE] - log(count));
    }
    double squares = 0;
    for (size_t c = 0; c < record->draws.chains; c++) {
        squares += pow(expm1(record->chains[c].figures[DK_LOG_EVIDENCE] - log_mean), 2);
    }
    return (evidence_t){log_mean, count > 1 ? sqrt(squares / count / (count - 1)) : NAN};
}

static void add_densities(dsge_result_t *result, const dk_record_t *record, dsge_log_t *log)
{
    evidence_t estimates[3] = {{NAN, NAN}, {NAN, NAN}};
    const char *methods[3] = {"modified_harmonic_mean", "smc"};
    size_t count = record->method == DK_SMC ? 2 : 1;
    if (record->complete) {
        estimates[0] = harmonic_evidence(record);
        estimates[1] = smc_evidence(record);
    }
    if (record->complete && isnan(estimates[0].value)) {
        dk_warn(log, "a chain has too few distinct draws for the modified harmonic mean");
    }
    if (isfinite(record->laplace)) {
        methods[count] = "laplace";
        estimates[count++] = (evidence_t){record->laplace, NAN};
    }
    const dk_axis_t axis = dk_keyed("method", methods, count);
    double *values = dk_result_vector(result, "log_marginal_density", axis);
    double *errors = dk_result_vector(result, "log_marginal_density_se", axis);
    for (size_t i = 0; i < count && !dk_result_failed(result); i++) {
        values[i] = estimates[i].value;
        errors[i] = estimates[i].error;
    }
}

static void add_figures(dsge_result_t *result, const dk_record_t *record, dk_axis_t chains,
                        bool in_run_group)
{
    for (dk_figure_t f = 0; f < DK_FIGURES; f++) {
        const dk_figure_entry_t *entry = dk_figure_entry(f, record->method);
        if (entry == NULL || entry->in_run_group != in_run_group) {
            continue;
        }
        double *values = dk_result_vector(result, entry->name, chains);
        for (size_t c = 0; c < chains.length && values != NULL; c++) {
            values[c] = record->chains[c].figures[f];
        }
    }
}

static void add_draws(dsge_result_t *result, const dk_record_t *record, dk_axis_t parameters,
                      dk_axis_t chains)
{
    const size_t length = record->draws.length;
    const dk_axis_t axes[] = {dk_sequence("draw", NULL, length), parameters, chains};
    double *draws = dk_result_array(result, "draws", DK_COUNT(axes), axes);
    double *densities = dk_result_matrix(result, "logposterior", axes[0], chains);
    if (dk_result_failed(result)) {
        return;
    }
    for (size_t k = 0; k < parameters.length * chains.length; k++) {
        memcpy(draws + k * length, record->draws.columns[k], length * sizeof *draws);
    }
    for (size_t c = 0; c < chains.length; c++) {
        memcpy(densities + c * length, record->chains[c].logposterior, length * sizeof *draws);
    }
}

static void add_run_group(dsge_result_t *result, const dk_record_t *record, dk_axis_t chains)
{
    dsge_result_t *group = dk_result_group(result, "run");
    for (size_t i = 0; i < DK_SIGNATURES; i++) {
        dk_result_text(group, dk_signature_names[i], record->signatures[i]);
    }
    dk_result_scalar(group, "witness", record->witness_value);
    dk_result_scalar(group, "laplace", record->laplace);
    add_figures(group, record, chains, true);
}

static void warn_of_trajectories(const dk_record_t *record, dsge_log_t *log)
{
    const double divergences = total_of(record, DK_DIVERGENCES);
    const double cut_short = total_of(record, DK_MAX_DEPTH_HITS);
    if (divergences > 0) {
        dk_warn(log,
                "%.0f of the NUTS trajectories diverged after warm-up, so the draws may miss part "
                "of the posterior; raise 'target_acceptance', to 0.99 for instance",
                divergences);
    }
    if (cut_short > 0) {
        dk_warn(log,
                "%.0f of the NUTS trajectories were cut short at 'max_depth', which costs "
                "efficiency; a longer 'warmup' may help",
                cut_short);
    }
}

static dsge_status_t add_entries(dsge_result_t *result, dk_pool_t *pool, const dk_record_t *record,
                                 dsge_log_t *log)
{
    const dk_draws_t *draws = &record->draws;
    const char **labels = DK_NEW(pool, const char *, draws->chains);
    for (size_t c = 0; c < draws->chains && !pool->failed; c++) {
        labels[c] = dk_pool_format(pool, "%.0f", record->chains[c].figures[DK_CHAIN_NUMBER]);
    }
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    const dk_axis_t chains = dk_sequence("chain", labels, draws->chains);
    const dk_axis_t parameters = dk_keyed("parameter", draws->names, draws->dimension);
    add_densities(result, record, log);
    add_figures(result, record, chains, false);
    add_draws(result, record, parameters, chains);
    add_run_group(result, record, chains);
    warn_of_trajectories(record, log);
    return DSGE_OK;
}

dsge_status_t dk_record_report(dsge_result_t **out, const dk_record_t *record, double hpd_level,
                               size_t threads, dsge_log_t *log)
{
    dk_pool_t pool = {0};
    dsge_result_t *result = dk_result_new();
    dk_result_text(result, "method", dk_method_names[record->method]);
    dk_result_scalar(result, "complete", record->complete);
    dsge_status_t status = dk_summarize(result, &record->draws, hpd_level, threads, log);
    if (status == DSGE_OK) {
        status = add_entries(result, &pool, record, log);
    }
    dk_pool_free(&pool);
    return dk_result_finish(out, result, status, log);
}
