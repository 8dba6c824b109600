#include "base/names.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* FNV-1a. */
static size_t hash(const char *name, size_t length)
{
    uint64_t value = 0xCBF29CE484222325U;
    for (size_t i = 0; i < length; i++) {
        value = (value ^ (unsigned char)name[i]) * 0x100000001B3U;
    }
    return (size_t)(value ^ (value >> 32));
}

/* The slot that holds the name, or the empty one where it belongs. */
static size_t *slot_for(const dk_names_t *names, const char *name, size_t length)
{
    const size_t mask = names->slot_count - 1;
    for (size_t at = hash(name, length) & mask;; at = (at + 1) & mask) {
        const char *held = names->slots[at] == 0 ? NULL : names->items[names->slots[at] - 1];
        if (held == NULL || (strlen(held) == length && memcmp(held, name, length) == 0)) {
            return &names->slots[at];
        }
    }
}

static bool make_room(dk_names_t *names)
{
    if (!dk_grow(&names->items, &names->capacity, names->count + 1, sizeof *names->items)) {
        return false;
    }
    if (2 * names->count < names->slot_count) {
        return true;
    }
    const size_t slot_count = names->slot_count == 0 ? 16 : 2 * names->slot_count;
    size_t *slots = calloc(slot_count, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    free(names->slots);
    names->slots = slots;
    names->slot_count = slot_count;
    for (size_t i = 0; i < names->count; i++) {
        *slot_for(names, names->items[i], strlen(names->items[i])) = i + 1;
    }
    return true;
}

size_t dk_names_find(const dk_names_t *names, const char *name, size_t length)
{
    /* An empty slot holds 0, which gives DK_NONE. */
    return names->slot_count == 0 ? DK_NONE : *slot_for(names, name, length) - 1;
}

size_t dk_names_add(dk_names_t *names, const char *name, size_t length)
{
    const size_t known = dk_names_find(names, name, length);
    if (known != DK_NONE) {
        return known;
    }
    const char *copy = make_room(names) ? dk_pool_text_n(&names->pool, name, length) : NULL;
    if (copy == NULL) {
        return DK_NONE;
    }
    names->items[names->count] = copy;
    *slot_for(names, name, length) = names->count + 1;
    return names->count++;
}

dsge_status_t dk_names_require(const dk_names_t *names, const char *name, const char *what,
                               size_t *index, dsge_log_t *log)
{
    *index = dk_names_find(names, name, strlen(name));
    if (*index != DK_NONE) {
        return DSGE_OK;
    }
    dk_log_error(log, "unknown %s '%s'", what, name);
    dk_log_suggest(log, name, names->items, names->count);
    return DSGE_ERROR_ARGUMENT;
}

void dk_names_free(dk_names_t *names)
{
    free(names->items);
    free(names->slots);
    dk_pool_free(&names->pool);
    *names = (dk_names_t){0};
}
