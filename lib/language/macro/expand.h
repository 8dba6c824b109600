/* The macro processor. */
#ifndef DK_LANGUAGE_MACRO_EXPAND_H
#define DK_LANGUAGE_MACRO_EXPAND_H

#include "language/source.h"
#include <dsgekit/options.h>

/* Fills an empty source, which is the caller's to free even on failure. Options: topic `model`. */
dsge_status_t dk_expand(dk_source_t *source, const char *bytes, size_t length, const char *path,
                        const dsge_options_t *options, dsge_log_t *log);

#endif
