/** @file The models that are compiled into the library. */
#ifndef DSGEKIT_CATALOG_H
#define DSGEKIT_CATALOG_H

#include <dsgekit/export.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The number of catalog models. */
DSGE_API size_t dsge_catalog_count(void);

/** A name that dsge_model_load takes, or NULL past the end. The text is static. */
DSGE_API const char *dsge_catalog_name(size_t index);

/** A catalog model's .mod text, or NULL for an unknown name. Its first line is a comment that
 * says what the model is. The text is static. */
DSGE_API const char *dsge_catalog_text(const char *name);

#ifdef __cplusplus
}
#endif

#endif
