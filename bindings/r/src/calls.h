/* The library's functions, all in one shape. Nothing here calls R, so nothing here jumps. */
#ifndef DSGEKIT_R_CALLS_H
#define DSGEKIT_R_CALLS_H

#include <dsgekit/dsgekit.h>

#include "handles.h"

typedef struct call {
    const int *handles;
    void **objects; /* of the handles, and NULL for handle 0 */
    const char *const *texts;
    const double *numbers;
    double *values;
    char *bytes;
    size_t handle_count, text_count, number_count, value_count, byte_count;
    dsge_log_t *log;
    union {
        void *any;
        dsge_data_t *DATA;
        dsge_filter_t *FILTER;
        dsge_matrices_t *MATRICES;
        dsge_model_t *MODEL;
        dsge_objective_t *OBJECTIVE;
        dsge_options_t *OPTIONS;
        dsge_result_t *RESULT;
        dsge_solution_t *SOLUTION;
    } made;
    size_t count;      /* the answer if it is a number, or the bytes that its texts need */
    const char *fault; /* the message of a failure that is not the library's */
} call_t;

typedef struct function {
    const char *name;
    const char *handles;        /* see call_table.h */
    int texts, numbers, values; /* how many it takes, or AT_LEAST(n) */
    kind_t makes;
    dsge_status_t (*run)(call_t *call);
} function_t;

#define AT_LEAST(count) (-1 - (count))

const function_t *function_named(const char *name);

#endif
