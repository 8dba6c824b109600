/** @file Carrying out a model file's own commands. */
#ifndef DSGEKIT_RUN_H
#define DSGEKIT_RUN_H

#include <dsgekit/data.h>
#include <dsgekit/model.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
