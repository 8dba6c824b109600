/* Building results: add everything, check once, fill in, finish. */
#ifndef DK_BASE_RESULT_H
#define DK_BASE_RESULT_H

#include "base/log.h"
#include <dsgekit/result.h>

enum {
    DK_MAX_RANK = 4
};

/* Names and labels are copied. Periods, draws and points are sequences; the rest are keyed. */
typedef struct dk_axis {
    const char *name;
    size_t length;
    const char *const *labels;
    bool keyed;
} dk_axis_t;

static inline dk_axis_t dk_keyed(const char *name, const char *const *labels, size_t length)
{
    return (dk_axis_t){name, length, labels, true};
}

/* `labels` may be NULL. */
static inline dk_axis_t dk_sequence(const char *name, const char *const *labels, size_t length)
{
    return (dk_axis_t){name, length, labels, false};
}

/* NULL when memory runs out, which the calls below accept as a result that has failed. */
dsge_result_t *dk_result_new(void);

/* Zeroed values to fill in, the first axis varying fastest. NULL on failure, which sticks. */
double *dk_result_array(dsge_result_t *result, const char *name, size_t rank,
                        const dk_axis_t *axes);
double *dk_result_vector(dsge_result_t *result, const char *name, dk_axis_t axis);
double *dk_result_matrix(dsge_result_t *result, const char *name, dk_axis_t rows,
                         dk_axis_t columns);
void dk_result_scalar(dsge_result_t *result, const char *name, double value);
void dk_result_text(dsge_result_t *result, const char *name, const char *text);

/* An empty group to build in. Its failures are its parent's too. */
dsge_result_t *dk_result_group(dsge_result_t *result, const char *name);

/* Copy all entries of another result, or one that it is known to have. */
void dk_result_copy(dsge_result_t *result, const dsge_result_t *from);
void dk_result_copy_entry(dsge_result_t *result, const char *name, const dsge_result_t *from,
                          const char *from_name);

bool dk_result_failed(const dsge_result_t *result);

/* The axes of an array, to shape another like it. Returns its rank. */
size_t dk_result_axes(const dsge_result_t *result, const char *name, dk_axis_t axes[DK_MAX_RANK]);

/* Hands the result to `*out` if `status` is DSGE_OK and nothing failed, and frees it otherwise. */
dsge_status_t dk_result_finish(dsge_result_t **out, dsge_result_t *result, dsge_status_t status,
                               dsge_log_t *log);

#endif
