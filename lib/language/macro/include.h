/* Finding and reading included files, within what the host allows. */
#ifndef DK_LANGUAGE_MACRO_INCLUDE_H
#define DK_LANGUAGE_MACRO_INCLUDE_H

#include "base/names.h"
#include "language/source.h"
#include <dsgekit/options.h>

/* Start from {0}, with `options` set. */
typedef struct dk_includer {
    const dsge_options_t *options;
    dk_names_t folders;
    dk_names_t read; /* the real paths of the source's files from `first_file` on */
    size_t first_file;
} dk_includer_t;

void dk_includer_free(dk_includer_t *includer);

/* Adds a folder to search. A relative one starts from the folder of the path `beside`. */
dsge_status_t dk_includer_add_folder(dk_includer_t *includer, const char *beside,
                                     const char *folder, size_t length, dsge_log_t *log);

/* Gives the index among the source's files of the one that the file `from` calls `name`. */
dsge_status_t dk_includer_read(dk_includer_t *includer, dk_source_t *source, size_t from,
                               const char *name, size_t length, size_t *file, dsge_log_t *log);

#endif
