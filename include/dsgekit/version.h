/** @file The version of the headers and of the library. */
#ifndef DSGEKIT_VERSION_H
#define DSGEKIT_VERSION_H

#include <dsgekit/export.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DSGE_VERSION_MAJOR 1
#define DSGE_VERSION_MINOR 0
#define DSGE_VERSION_PATCH 0

/** The version of the library that is loaded, such as "1.0.0". The text is static. */
DSGE_API const char *dsge_version(void);

/** The same version as 10000 * major + 100 * minor + patch. */
DSGE_API int dsge_version_number(void);

#ifdef __cplusplus
}
#endif

#endif
