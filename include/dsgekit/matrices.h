/** @file Models given as matrices. */
#ifndef DSGEKIT_MATRICES_H
#define DSGEKIT_MATRICES_H

#include <dsgekit/model.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
