#include <dsgekit/catalog.h>

#include "base/memory.h"
#include <string.h>

typedef struct catalog_entry {
    const char *name;
    const unsigned char *text;
} catalog_entry_t;

/* The array `catalog`, which embed.c writes when the library is built. */
#include "read/catalog_texts.h"

size_t dsge_catalog_count(void)
{
    return DK_COUNT(catalog);
}

const char *dsge_catalog_name(size_t index)
{
    return index < DK_COUNT(catalog) ? catalog[index].name : NULL;
}

const char *dsge_catalog_text(const char *name)
{
    for (size_t i = 0; name != NULL && i < DK_COUNT(catalog); i++) {
        if (strcmp(catalog[i].name, name) == 0) {
            return (const char *)catalog[i].text;
        }
    }
    return NULL;
}
