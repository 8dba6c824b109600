/* Names joined for a message. */
#ifndef DK_ESTIMATE_NAME_LIST_H
#define DK_ESTIMATE_NAME_LIST_H

#include "base/text.h"

/* Start from {0}. A list that is too long ends in dots. */
typedef struct dk_name_list {
    char text[600];
    size_t length, count;
} dk_name_list_t;

static inline void dk_name_list_add(dk_name_list_t *list, const char *name)
{
    const size_t room = sizeof list->text - sizeof ", ...";
    if (list->length < room) {
        const size_t end = list->length + dk_format(list->text + list->length, room - list->length,
                                                    "%s%s", list->count > 0 ? ", " : "", name);
        if (end >= room) {
            dk_format(list->text + list->length, sizeof ", ...", ", ...");
        }
        list->length = end;
    }
    list->count++;
}

#endif
