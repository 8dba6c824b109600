/* The layout of a result, shared by the files that build and read one. */
#ifndef DK_BASE_RESULT_ENTRY_H
#define DK_BASE_RESULT_ENTRY_H

#include "base/names.h"
#include "base/result.h"

typedef struct dk_result_entry {
    dsge_entry_kind_t kind;
    size_t rank, size;
    dk_axis_t axes[DK_MAX_RANK];
    double *values;
    const char *text;
    dsge_result_t *group;
} dk_result_entry_t;

struct dsge_result {
    dk_pool_t pool;
    dk_names_t names;
    dk_result_entry_t *entries; /* by name */
    size_t capacity;
    dsge_result_t *parent;
    dsge_status_t failure; /* kept in the outermost result */
};

/* NULL if there is none, or if an argument is NULL. */
dk_result_entry_t *dk_result_entry(const dsge_result_t *result, const char *name);

#endif
