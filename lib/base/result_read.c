/* Reading a result through the public interface. */
#include <math.h>
#include <string.h>

#include "base/result_entry.h"

dk_result_entry_t *dk_result_entry(const dsge_result_t *result, const char *name)
{
    if (result == NULL || name == NULL) {
        return NULL;
    }
    const size_t index = dk_names_find(&result->names, name, strlen(name));
    return index == DK_NONE ? NULL : &result->entries[index];
}

static const dk_result_entry_t *entry_or_empty(const dsge_result_t *result, const char *name)
{
    static const dk_result_entry_t empty = {.kind = DSGE_ENTRY_NONE};
    const dk_result_entry_t *entry = dk_result_entry(result, name);
    return entry == NULL ? &empty : entry;
}

static dk_axis_t axis_or_empty(const dsge_result_t *result, const char *name, size_t axis)
{
    const dk_result_entry_t *entry = entry_or_empty(result, name);
    return axis < entry->rank ? entry->axes[axis] : (dk_axis_t){0};
}

size_t dsge_result_count(const dsge_result_t *result)
{
    return result == NULL ? 0 : result->names.count;
}

const char *dsge_result_name(const dsge_result_t *result, size_t index)
{
    return index < dsge_result_count(result) ? result->names.items[index] : NULL;
}

dsge_entry_kind_t dsge_result_kind(const dsge_result_t *result, const char *name)
{
    return entry_or_empty(result, name)->kind;
}

const char *dsge_result_text(const dsge_result_t *result, const char *name)
{
    return entry_or_empty(result, name)->text;
}

const dsge_result_t *dsge_result_group(const dsge_result_t *result, const char *name)
{
    return entry_or_empty(result, name)->group;
}

const double *dsge_result_values(const dsge_result_t *result, const char *name)
{
    return entry_or_empty(result, name)->values;
}

size_t dsge_result_size(const dsge_result_t *result, const char *name)
{
    return entry_or_empty(result, name)->size;
}

size_t dsge_result_rank(const dsge_result_t *result, const char *name)
{
    return entry_or_empty(result, name)->rank;
}

size_t dsge_result_axis_length(const dsge_result_t *result, const char *name, size_t axis)
{
    return axis_or_empty(result, name, axis).length;
}

const char *dsge_result_axis_name(const dsge_result_t *result, const char *name, size_t axis)
{
    return axis_or_empty(result, name, axis).name;
}

int dsge_result_axis_is_keyed(const dsge_result_t *result, const char *name, size_t axis)
{
    return axis_or_empty(result, name, axis).keyed;
}

const char *dsge_result_label(const dsge_result_t *result, const char *name, size_t axis,
                              size_t position)
{
    const dk_axis_t found = axis_or_empty(result, name, axis);
    return found.labels != NULL && position < found.length ? found.labels[position] : NULL;
}

size_t dk_result_axes(const dsge_result_t *result, const char *name, dk_axis_t axes[DK_MAX_RANK])
{
    const dk_result_entry_t *entry = entry_or_empty(result, name);
    memcpy(axes, entry->axes, sizeof entry->axes);
    return entry->rank;
}

/* Steps past `label` if the path goes on with it. A label may itself hold slashes. */
static bool take_label(const char **path, const char *label)
{
    const size_t length = strlen(label);
    if (strncmp(*path, label, length) != 0 || ((*path)[length] != '/' && (*path)[length] != '\0')) {
        return false;
    }
    *path += length + ((*path)[length] == '/');
    return true;
}

static size_t take_position(const char **path, const char *const *labels, size_t count)
{
    if (labels != NULL) {
        for (size_t i = 0; i < count; i++) {
            if (take_label(path, labels[i])) {
                return i;
            }
        }
        return DK_NONE;
    }
    const size_t length = strcspn(*path, "/");
    double number = 0;
    if (!dk_parse_number(*path, length, &number) || !(number >= 1 && number <= (double)count) ||
        number != floor(number)) {
        return DK_NONE;
    }
    *path += length + ((*path)[length] == '/');
    return (size_t)number - 1;
}

dsge_status_t dsge_result_get(const dsge_result_t *result, const char *path, double *values,
                              size_t length, dsge_log_t *log)
{
    DK_REQUIRE(log, result);
    DK_REQUIRE(log, path);
    const char *rest = path;
    const dk_result_entry_t *entry = NULL;
    do {
        const size_t index = take_position(&rest, result->names.items, result->names.count);
        if (index == DK_NONE || result->entries[index].kind == DSGE_ENTRY_TEXT) {
            return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "the result has no array at '%s'", path);
        }
        entry = &result->entries[index];
        result = entry->group;
    } while (result != NULL);

    size_t offset = 0;
    size_t size = entry->size;
    for (size_t rank = entry->rank; *rest != '\0'; rank--) {
        if (rank == 0) {
            return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "'%s' has more labels than the array has axes",
                           path);
        }
        const dk_axis_t *axis = &entry->axes[rank - 1];
        const size_t position = take_position(&rest, axis->labels, axis->length);
        if (position == DK_NONE) {
            return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "'%s': there is no %s '%.*s'", path,
                           axis->name, (int)strcspn(rest, "/"), rest);
        }
        size /= axis->length;
        offset += position * size;
    }
    DK_REQUIRE_BUFFER(log, values, length, size);
    if (size > 0) {
        memcpy(values, entry->values + offset, size * sizeof *values);
    }
    return DSGE_OK;
}
