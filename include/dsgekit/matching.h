/** @file Estimation by matching impulse responses. */
#ifndef DSGEKIT_MATCHING_H
#define DSGEKIT_MATCHING_H

#include <dsgekit/model.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
