/* The vectors of a MATLAB workspace, gathered into a table. */
#ifndef CLI_INPUT_WORKSPACE_H
#define CLI_INPUT_WORKSPACE_H

#include "input/input.h"

typedef struct vector {
    const char *name;
    double *values;
    size_t length;
} vector_t;

/* Start from {0}. */
typedef struct workspace {
    dk_pool_t pool;
    vector_t *vectors;
    size_t count, capacity;
    const char *first_date; /* Dynare's INIT__, or NULL */
} workspace_t;

/* Room for a vector, in place of any of that name. NULL when memory runs out. */
double *workspace_add(workspace_t *workspace, const char *name, size_t length);

/* Makes the table if `status` is DSGE_OK, and frees the workspace. The table has the vectors that
 * are as long as the observables, or as the longest if there are none. */
dsge_status_t workspace_finish(dsge_data_t **out, workspace_t *workspace,
                               const data_request_t *request, dsge_status_t status);

#endif
