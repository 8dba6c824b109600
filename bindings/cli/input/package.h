/* The XML parts of a zip package, through libzip and expat. */
#ifndef CLI_INPUT_PACKAGE_H
#define CLI_INPUT_PACKAGE_H

#include <zip.h>

#include "console.h"

/* Element names come without their namespace prefix. `text` is what the element held since its
 * last child. A callback stops the reading by returning a failure that it has reported. */
typedef struct xml_reader {
    void *context;
    dsge_status_t (*open)(void *context, const char *element, const char **attributes);
    dsge_status_t (*close)(void *context, const char *element, const char *text);
} xml_reader_t;

/* A part that is not there is read as empty. */
dsge_status_t read_part(zip_t *package, const char *path, const char *part, xml_reader_t reader);

/* "" if the element has no such attribute. */
const char *attribute(const char **attributes, const char *name);

#endif
