/* The macro language's values, and the budget of work and memory that they draw on. */
#ifndef DK_LANGUAGE_MACRO_VALUE_H
#define DK_LANGUAGE_MACRO_VALUE_H

#include "base/log.h"
#include <stdint.h>

typedef enum dk_macro_type {
    DK_MACRO_BOOLEAN,
    DK_MACRO_REAL,
    DK_MACRO_STRING,
    DK_MACRO_TUPLE,
    DK_MACRO_ARRAY
} dk_macro_type_t;

/* Never changed once made, so values share their parts. */
typedef struct dk_macro_value {
    dk_macro_type_t type;
    uint32_t count; /* of bytes or items */
    union {
        double number;
        const char *text;
        const struct dk_macro_value *items;
    };
} dk_macro_value_t;

/* What a definition or a loop holds is `kept`. The rest lasts for one directive. */
typedef struct dk_macro_budget {
    dk_pool_t kept, scratch;
    size_t kept_bytes, scratch_bytes;
    bool keeping;
    size_t steps, depth;
    dsge_log_t *log;
} dk_macro_budget_t;

dsge_status_t dk_macro_spend(dk_macro_budget_t *budget, size_t steps);

/* Goes one level deeper. The caller takes one off `depth` when it is done. */
dsge_status_t dk_macro_descend(dk_macro_budget_t *budget);

/* Takes the address of the pointer to set. */
dsge_status_t dk_macro_allocate(dk_macro_budget_t *budget, void *address, size_t count,
                                size_t size);

/* A tuple or an array whose `*items` the caller fills in. */
dsge_status_t dk_macro_list(dk_macro_budget_t *budget, dk_macro_type_t type, size_t count,
                            dk_macro_value_t *out, dk_macro_value_t **items);

static inline dk_macro_value_t dk_macro_real(double number)
{
    return (dk_macro_value_t){.type = DK_MACRO_REAL, .number = number};
}

static inline dk_macro_value_t dk_macro_boolean(bool truth)
{
    return (dk_macro_value_t){.type = DK_MACRO_BOOLEAN, .number = truth};
}

static inline bool dk_macro_is_list(dk_macro_value_t value)
{
    return value.type >= DK_MACRO_TUPLE;
}

/* "a real" and the like. */
const char *dk_macro_type_name(dk_macro_value_t value);

dsge_status_t dk_macro_truth(dk_macro_budget_t *budget, dk_macro_value_t value, bool *truth);
dsge_status_t dk_macro_equal(dk_macro_budget_t *budget, dk_macro_value_t a, dk_macro_value_t b,
                             bool *equal);
dsge_status_t dk_macro_cast(dk_macro_budget_t *budget, dk_macro_value_t value, dk_macro_type_t type,
                            dk_macro_value_t *out);

#endif
