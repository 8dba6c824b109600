/* Joining chains that were run apart. */
#include <dsgekit/posterior.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "linalg/dense.h"
#include "posterior/fingerprint.h"
#include "posterior/record.h"

static dsge_status_t fail_lacking(const char *name, dsge_log_t *log)
{
    return DK_FAIL(log, DSGE_ERROR_DATA,
                   "the entry '%s' is missing, or is not as the sampler left it", name);
}

static dsge_status_t find_values(const double **values, const dsge_result_t *result,
                                 const char *name, size_t size, dsge_log_t *log)
{
    *values = dsge_result_values(result, name);
    return *values != NULL && dsge_result_size(result, name) == size ? DSGE_OK
                                                                     : fail_lacking(name, log);
}

static dsge_status_t find_number(double *number, const dsge_result_t *result, const char *name,
                                 dsge_log_t *log)
{
    const double *values = NULL;
    DK_TRY(find_values(&values, result, name, 1, log));
    *number = *values;
    return DSGE_OK;
}

static dsge_status_t read_method(dk_record_t *record, const dsge_result_t *part, dsge_log_t *log)
{
    const char *name = dsge_result_text(part, "method");
    for (record->method = 0; name != NULL && record->method < DK_METHODS; record->method++) {
        if (strcmp(name, dk_method_names[record->method]) == 0) {
            return DSGE_OK;
        }
    }
    return fail_lacking("method", log);
}

static dsge_status_t read_chains(dk_record_t *record, const dsge_result_t *part,
                                 const dsge_result_t *group, dsge_log_t *log)
{
    const dk_draws_t *draws = &record->draws;
    const double *values = NULL;
    DK_TRY(find_values(&values, part, "logposterior", draws->length * draws->chains, log));
    if (!dk_all_finite(values, draws->length * draws->chains)) {
        return fail_lacking("logposterior", log);
    }
    for (size_t c = 0; c < draws->chains; c++) {
        record->chains[c].logposterior = values + c * draws->length;
    }
    for (dk_figure_t f = 0; f < DK_FIGURES; f++) {
        const dk_figure_entry_t *entry = dk_figure_entry(f, record->method);
        if (entry == NULL) {
            continue;
        }
        const dsge_result_t *holder = entry->in_run_group ? group : part;
        DK_TRY(find_values(&values, holder, entry->name, draws->chains, log));
        if (f == DK_CHAIN_NUMBER && !dk_all_finite(values, draws->chains)) {
            return fail_lacking(entry->name, log);
        }
        for (size_t c = 0; c < draws->chains; c++) {
            record->chains[c].figures[f] = values[c];
        }
    }
    return DSGE_OK;
}

static dsge_status_t read_record(dk_record_t *record, dk_pool_t *pool, const dsge_result_t *part,
                                 dsge_log_t *log)
{
    DK_TRY(read_method(record, part, log));
    double complete = 0;
    DK_TRY(find_number(&complete, part, "complete", log));
    record->complete = complete == 1;
    DK_TRY(dk_draws_of(&record->draws, pool, part, log));
    if (!record->complete || record->draws.length == 0) {
        return DK_FAIL(log, DSGE_ERROR_DATA, "its run is incomplete; resume it first");
    }
    const dsge_result_t *group = dsge_result_group(part, "run");
    for (size_t i = 0; i < DK_SIGNATURES; i++) {
        record->signatures[i] = dsge_result_text(group, dk_signature_names[i]);
        if (record->signatures[i] == NULL) {
            return fail_lacking("run", log);
        }
    }
    DK_TRY(find_number(&record->witness_value, group, "witness", log));
    DK_TRY(find_number(&record->laplace, group, "laplace", log));
    record->chains = DK_NEW(pool, dk_chain_record_t, record->draws.chains);
    return pool->failed ? DK_FAIL_MEMORY(log) : read_chains(record, part, group, log);
}

static bool same_names(const dk_draws_t *a, const dk_draws_t *b)
{
    bool same = a->dimension == b->dimension;
    for (size_t i = 0; same && i < a->dimension; i++) {
        same = strcmp(a->names[i], b->names[i]) == 0;
    }
    return same;
}

/* What `other` belongs to, if not with `first`; otherwise NULL. */
static const char *difference(const dk_record_t *first, const dk_record_t *other)
{
    if (!same_names(&first->draws, &other->draws)) {
        return dk_fingerprint_difference(DK_OF_PARAMETERS);
    }
    if (first->method != other->method || first->draws.length != other->draws.length ||
        strcmp(first->signatures[DK_FINGERPRINTS], other->signatures[DK_FINGERPRINTS]) != 0) {
        return "other settings: the method, seed, draws, warm-up or tuning differ";
    }
    for (dk_fingerprint_t i = 0; i < DK_FINGERPRINTS; i++) {
        if (strcmp(first->signatures[i], other->signatures[i]) != 0) {
            return dk_fingerprint_difference(i);
        }
    }
    return dk_same_density(first->witness_value, other->witness_value)
               ? NULL
               : "another model or data set: its posterior differs";
}

typedef struct member {
    const dk_record_t *record;
    size_t chain;
    double number;
} member_t;

static int by_number(const void *left, const void *right)
{
    const member_t *a = left;
    const member_t *b = right;
    return (a->number > b->number) - (a->number < b->number);
}

static dsge_status_t join(dk_record_t *merged, dk_pool_t *pool, const dk_record_t *records,
                          size_t count, dsge_log_t *log)
{
    const size_t n = records[0].draws.dimension;
    size_t total = 0;
    for (size_t p = 0; p < count; p++) {
        total += records[p].draws.chains;
    }
    member_t *members = DK_NEW(pool, member_t, total);
    const double **columns = DK_NEW(pool, const double *, n *total);
    dk_chain_record_t *chains = DK_NEW(pool, dk_chain_record_t, total);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t p = 0, m = 0; p < count; p++) {
        for (size_t c = 0; c < records[p].draws.chains; c++) {
            members[m++] =
                (member_t){&records[p], c, records[p].chains[c].figures[DK_CHAIN_NUMBER]};
        }
    }
    qsort(members, total, sizeof *members, by_number);
    for (size_t m = 0; m < total; m++) {
        const member_t *member = &members[m];
        if (m > 0 && member->number == members[m - 1].number) {
            return DK_FAIL(log, DSGE_ERROR_DATA,
                           "chain %g is there twice; run each part with its own 'chain'",
                           member->number);
        }
        chains[m] = member->record->chains[member->chain];
        memcpy(columns + m * n, member->record->draws.columns + member->chain * n,
               n * sizeof *columns);
    }
    *merged = *members[0].record;
    merged->draws.chains = total;
    merged->draws.columns = columns;
    merged->chains = chains;
    return DSGE_OK;
}

static dsge_status_t merge(dsge_result_t **out, dk_pool_t *pool, const dsge_result_t *const *parts,
                           size_t count, const dsge_options_t *options, dsge_log_t *log)
{
    dk_record_t *records = DK_NEW(pool, dk_record_t, count);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t p = 0; p < count; p++) {
        const dsge_status_t status = read_record(&records[p], pool, parts[p], log);
        if (status != DSGE_OK) {
            dk_log_prefix(log, "part %zu: ", p + 1);
            return status;
        }
        const char *other = p > 0 ? difference(&records[0], &records[p]) : NULL;
        if (other != NULL) {
            return DK_FAIL(log, DSGE_ERROR_DATA, "unlike part 1, part %zu belongs to %s", p + 1,
                           other);
        }
    }
    double level = 0;
    DK_TRY(find_number(&level, parts[0], "hpd_level", log));
    if (!(level > 0 && level < 1)) {
        return fail_lacking("hpd_level", log);
    }
    dk_record_t merged;
    DK_TRY(join(&merged, pool, records, count, log));
    return dk_record_report(out, &merged, dk_option_number(options, "hpd_level", level),
                            dk_option_threads(options), log);
}

dsge_status_t dsge_sample_merge(dsge_result_t **out, const dsge_result_t *const *parts,
                                size_t count, const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, parts);
    if (count == 0) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "%s: there are no parts", __func__);
    }
    for (size_t p = 0; p < count; p++) {
        DK_REQUIRE(log, parts[p]);
    }
    dk_pool_t pool = {0};
    const dsge_status_t status = merge(out, &pool, parts, count, options, log);
    dk_pool_free(&pool);
    return status;
}
