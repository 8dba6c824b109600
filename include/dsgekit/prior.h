/** @file Prior distributions. */
#ifndef DSGEKIT_PRIOR_H
#define DSGEKIT_PRIOR_H

#include <dsgekit/model.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
