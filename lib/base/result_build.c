/* Adding entries to a result. */
#include <stdlib.h>
#include <string.h>

#include "base/result_entry.h"

/* 4 GiB of doubles in one array. */
#define MAX_VALUES ((size_t)1 << 29)
enum {
    MAX_DEPTH = 32
};

dsge_result_t *dk_result_new(void)
{
    return calloc(1, sizeof(dsge_result_t));
}

void dsge_result_free(dsge_result_t *result)
{
    if (result == NULL) {
        return;
    }
    for (size_t i = 0; i < result->names.count; i++) {
        dsge_result_free(result->entries[i].group);
    }
    free(result->entries);
    dk_names_free(&result->names);
    dk_pool_free(&result->pool);
    free(result);
}

static void *record_failure(dsge_result_t *result, dsge_status_t failure)
{
    while (result->parent != NULL) {
        result = result->parent;
    }
    if (result->failure == DSGE_OK) {
        result->failure = failure;
    }
    return NULL;
}

bool dk_result_failed(const dsge_result_t *result)
{
    while (result != NULL && result->parent != NULL) {
        result = result->parent;
    }
    return result == NULL || result->failure != DSGE_OK;
}

/* An entry goes in last, once its parts are there, so that a failure leaves none half made. */
static bool insert(dsge_result_t *result, const char *name, const dk_result_entry_t *entry)
{
    if (dk_result_entry(result, name) != NULL) {
        return record_failure(result, DSGE_ERROR_ARGUMENT);
    }
    const size_t index = result->names.count;
    if (result->pool.failed ||
        !dk_grow(&result->entries, &result->capacity, index + 1, sizeof *entry) ||
        dk_names_add(&result->names, name, strlen(name)) == DK_NONE) {
        return record_failure(result, DSGE_ERROR_MEMORY);
    }
    result->entries[index] = *entry;
    return true;
}

static dk_axis_t copy_axis(dk_pool_t *pool, dk_axis_t axis)
{
    axis.name = dk_pool_text(pool, axis.name);
    if (axis.labels == NULL) {
        return axis;
    }
    size_t bytes = 0;
    for (size_t i = 0; i < axis.length; i++) {
        bytes += strlen(axis.labels[i]) + 1;
    }
    const char **labels = DK_NEW(pool, const char *, axis.length);
    char *next = DK_NEW(pool, char, bytes);
    for (size_t i = 0; i < axis.length && !pool->failed; i++) {
        labels[i] = next;
        next = stpcpy(next, axis.labels[i]) + 1;
    }
    axis.labels = labels;
    return axis;
}

double *dk_result_array(dsge_result_t *result, const char *name, size_t rank, const dk_axis_t *axes)
{
    if (dk_result_failed(result)) {
        return NULL;
    }
    dk_result_entry_t entry = {.kind = DSGE_ENTRY_ARRAY, .rank = rank, .size = 1};
    for (size_t i = 0; i < rank; i++) {
        if (axes[i].length != 0 && entry.size > MAX_VALUES / axes[i].length) {
            return record_failure(result, DSGE_ERROR_LIMIT);
        }
        entry.size *= axes[i].length;
        entry.axes[i] = copy_axis(&result->pool, axes[i]);
    }
    entry.values = DK_NEW(&result->pool, double, entry.size);
    return insert(result, name, &entry) ? entry.values : NULL;
}

double *dk_result_vector(dsge_result_t *result, const char *name, dk_axis_t axis)
{
    return dk_result_array(result, name, 1, &axis);
}

double *dk_result_matrix(dsge_result_t *result, const char *name, dk_axis_t rows, dk_axis_t columns)
{
    return dk_result_array(result, name, 2, (dk_axis_t[]){rows, columns});
}

void dk_result_scalar(dsge_result_t *result, const char *name, double value)
{
    double *place = dk_result_array(result, name, 0, NULL);
    if (place != NULL) {
        *place = value;
    }
}

void dk_result_text(dsge_result_t *result, const char *name, const char *text)
{
    if (!dk_result_failed(result)) {
        insert(result, name,
               &(dk_result_entry_t){.kind = DSGE_ENTRY_TEXT,
                                    .text = dk_pool_text(&result->pool, text)});
    }
}

dsge_result_t *dk_result_group(dsge_result_t *result, const char *name)
{
    if (dk_result_failed(result)) {
        return NULL;
    }
    size_t depth = 0;
    for (const dsge_result_t *above = result; above != NULL; above = above->parent) {
        depth++;
    }
    dsge_result_t *group = depth < MAX_DEPTH ? dk_result_new() : NULL;
    if (group == NULL) {
        return record_failure(result, depth < MAX_DEPTH ? DSGE_ERROR_MEMORY : DSGE_ERROR_LIMIT);
    }
    group->parent = result;
    if (!insert(result, name, &(dk_result_entry_t){.kind = DSGE_ENTRY_GROUP, .group = group})) {
        free(group);
        return NULL;
    }
    return group;
}

void dk_result_copy_entry(dsge_result_t *result, const char *name, const dsge_result_t *from,
                          const char *from_name)
{
    const dk_result_entry_t entry = *dk_result_entry(from, from_name);
    if (entry.kind == DSGE_ENTRY_TEXT) {
        dk_result_text(result, name, entry.text);
    } else if (entry.kind == DSGE_ENTRY_GROUP) {
        dk_result_copy(dk_result_group(result, name), entry.group);
    } else {
        double *values = dk_result_array(result, name, entry.rank, entry.axes);
        if (values != NULL) {
            memcpy(values, entry.values, entry.size * sizeof *values);
        }
    }
}

void dk_result_copy(dsge_result_t *result, const dsge_result_t *from)
{
    for (size_t i = 0; i < from->names.count && !dk_result_failed(result); i++) {
        dk_result_copy_entry(result, from->names.items[i], from, from->names.items[i]);
    }
}

/* Reports a failure and forgets it, so that the handle stays usable. */
static dsge_status_t take_failure(dsge_result_t *result, dsge_log_t *log)
{
    const dsge_status_t failure = result->failure;
    result->failure = DSGE_OK;
    result->pool.failed = false;
    switch (failure) {
    case DSGE_OK:
        return DSGE_OK;
    case DSGE_ERROR_LIMIT:
        return DK_FAIL(
            log, failure,
            "the result is over the limit of %zu values an array, or of %d nested groups",
            MAX_VALUES, MAX_DEPTH);
    case DSGE_ERROR_ARGUMENT:
        return DK_FAIL(log, failure, "the result already has an entry of that name");
    default:
        return DK_FAIL_MEMORY(log);
    }
}

dsge_status_t dk_result_finish(dsge_result_t **out, dsge_result_t *result, dsge_status_t status,
                               dsge_log_t *log)
{
    if (result == NULL) {
        return status == DSGE_OK ? DK_FAIL_MEMORY(log) : status;
    }
    /* Callers say "out of memory" for any array that they did not get. */
    if (status == DSGE_OK || (status == DSGE_ERROR_MEMORY && result->failure != DSGE_OK)) {
        status = take_failure(result, log);
    }
    if (status != DSGE_OK) {
        dsge_result_free(result);
        return status;
    }
    *out = result;
    return DSGE_OK;
}

dsge_status_t dsge_result_create(dsge_result_t **out, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    return dk_result_finish(out, dk_result_new(), DSGE_OK, log);
}

dsge_status_t dsge_result_add_array(dsge_result_t *result, const char *name, const size_t *shape,
                                    size_t rank, const double *values, size_t length,
                                    dsge_log_t *log)
{
    DK_REQUIRE(log, result);
    DK_REQUIRE(log, name);
    if (rank > DK_MAX_RANK) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "'%s' has %zu axes, and the most is %d", name,
                       rank, DK_MAX_RANK);
    }
    dk_axis_t axes[DK_MAX_RANK];
    size_t size = 1;
    for (size_t i = 0; i < rank; i++) {
        DK_REQUIRE(log, shape);
        axes[i] = dk_sequence("index", NULL, shape[i]);
        size *= shape[i];
    }
    DK_REQUIRE_BUFFER(log, values, length, size);
    double *copy = dk_result_array(result, name, rank, axes);
    if (copy != NULL && length > 0) {
        memcpy(copy, values, length * sizeof *copy);
    }
    return take_failure(result, log);
}

dsge_status_t dsge_result_set_axis(dsge_result_t *result, const char *name, size_t axis,
                                   const char *axis_name, int keyed, const char *const *labels,
                                   size_t count, dsge_log_t *log)
{
    DK_REQUIRE(log, result);
    DK_REQUIRE(log, name);
    DK_REQUIRE(log, axis_name);
    dk_result_entry_t *entry = dk_result_entry(result, name);
    if (entry == NULL || axis >= entry->rank) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "the result has no array '%s' with an axis %zu",
                       name, axis);
    }
    const size_t length = entry->axes[axis].length;
    DK_REQUIRE_BUFFER(log, labels, count, keyed || count > 0 ? length : 0);
    for (size_t i = 0; i < count; i++) {
        DK_REQUIRE(log, labels[i]);
    }
    const dk_axis_t copy = copy_axis(
        &result->pool, (dk_axis_t){axis_name, length, count > 0 ? labels : NULL, keyed != 0});
    if (result->pool.failed) {
        record_failure(result, DSGE_ERROR_MEMORY);
    } else {
        entry->axes[axis] = copy;
    }
    return take_failure(result, log);
}

dsge_status_t dsge_result_add_text(dsge_result_t *result, const char *name, const char *text,
                                   dsge_log_t *log)
{
    DK_REQUIRE(log, result);
    DK_REQUIRE(log, name);
    DK_REQUIRE(log, text);
    dk_result_text(result, name, text);
    return take_failure(result, log);
}

dsge_status_t dsge_result_add_result(dsge_result_t *result, const char *name,
                                     const dsge_result_t *other, dsge_log_t *log)
{
    DK_REQUIRE(log, result);
    DK_REQUIRE(log, other);
    if (other == result) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "a result cannot be added to itself");
    }
    dk_result_copy(name == NULL ? result : dk_result_group(result, name), other);
    return take_failure(result, log);
}
