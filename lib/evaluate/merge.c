/* Joining the parts of an evaluation that were run apart. */
#include <dsgekit/evaluate.h>
#include <math.h>
#include <string.h>

#include "evaluate/scores.h"

/* The entries of a record. Each has the origin as its first axis. */
static const struct {
    const char *name;
    size_t rank;
} entries[] = {
    {"forecasts", 4}, {"forecasts_std", 4}, {"outcomes", 3}, {"estimates", 2}, {"done", 1}};

static bool is_record(const dsge_result_t *part, const dsge_result_t *first)
{
    bool fits = true;
    for (size_t i = 0; i < DK_COUNT(entries); i++) {
        const char *name = entries[i].name;
        const bool is_estimates = strcmp(name, "estimates") == 0;
        fits &= dsge_result_size(part, name) == dsge_result_size(first, name);
        fits &= dsge_result_rank(part, name) == entries[i].rank ||
                (is_estimates && dsge_result_kind(first, name) == DSGE_ENTRY_NONE);
        for (size_t axis = 0; axis < dsge_result_rank(part, name) && !(is_estimates && axis > 0);
             axis++) {
            fits &= dsge_result_axis_length(part, name, axis) ==
                    dsge_result_axis_length(first, "forecasts", axis);
        }
    }
    const double *outcomes = dsge_result_values(part, "outcomes");
    const double *wanted = dsge_result_values(first, "outcomes");
    for (size_t i = 0; fits && i < dsge_result_size(part, "outcomes"); i++) {
        fits = outcomes[i] == wanted[i] || (isnan(outcomes[i]) && isnan(wanted[i]));
    }
    return fits;
}

static dsge_status_t check_parts(const dsge_result_t *const *parts, size_t count, dsge_log_t *log)
{
    for (size_t i = 0; i < count; i++) {
        DK_REQUIRE(log, parts[i]);
        if (!is_record(parts[i], parts[0])) {
            return DK_FAIL(
                log, DSGE_ERROR_DATA,
                "part %zu is not an evaluation of forecasts with the data and settings of part 1",
                i + 1);
        }
    }
    for (size_t origin = 0; origin < dsge_result_size(parts[0], "done"); origin++) {
        size_t holders = 0;
        for (size_t i = 0; i < count; i++) {
            holders += dsge_result_values(parts[i], "done")[origin] != 0;
        }
        if (holders != 1) {
            return DK_FAIL(log, DSGE_ERROR_DATA,
                           "origin %zu is in %zu of the parts, and must be in exactly one",
                           origin + 1, holders);
        }
    }
    return DSGE_OK;
}

static void gather(dsge_result_t *record, const char *name, const dsge_result_t *const *parts,
                   size_t count)
{
    dk_axis_t axes[DK_MAX_RANK];
    const size_t rank = dk_result_axes(parts[0], name, axes);
    double *values = rank == 0 ? NULL : dk_result_array(record, name, rank, axes);
    for (size_t part = 0; values != NULL && part < count; part++) {
        const double *done = dsge_result_values(parts[part], "done");
        const double *own = dsge_result_values(parts[part], name);
        for (size_t i = 0; i < dsge_result_size(record, name); i++) {
            values[i] = done[i % axes[0].length] != 0 ? own[i] : values[i];
        }
    }
}

dsge_status_t dsge_evaluate_merge(dsge_result_t **out, const dsge_result_t *const *parts,
                                  size_t count, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, parts);
    if (count == 0) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "there are no parts to merge");
    }
    DK_TRY(check_parts(parts, count, log));
    dsge_result_t *record = dk_result_new();
    for (size_t i = 0; i < DK_COUNT(entries); i++) {
        gather(record, entries[i].name, parts, count);
    }
    DK_TRY(dk_result_finish(&record, record, DSGE_OK, log));
    dsge_result_t *result = dk_result_new();
    dk_score_forecasts(result, record);
    dsge_result_free(record);
    return dk_result_finish(out, result, DSGE_OK, log);
}
