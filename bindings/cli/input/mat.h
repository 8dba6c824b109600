/* Going through the variables of a .mat file. */
#ifndef CLI_INPUT_MAT_H
#define CLI_INPUT_MAT_H

#include <matio.h>

#include "input/input.h"

/* Is shown each variable before its values are read. */
typedef dsge_status_t (*mat_visitor_fn)(void *context, mat_t *file, matvar_t *variable,
                                        const char *path);
dsge_status_t visit_mat(const char *path, mat_visitor_fn visit, void *context);

/* Whether a variable that has been read holds `count` elements, and one of them. */
bool mat_holds(const matvar_t *variable, size_t count);
double mat_element(const matvar_t *variable, size_t i);

#endif
