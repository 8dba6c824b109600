/* Where a coefficient stands in a model's linear system. */
#ifndef DK_MODEL_ENTRY_H
#define DK_MODEL_ENTRY_H

#include <stdint.h>

typedef enum dk_timing {
    DK_LAG,
    DK_CURRENT,
    DK_LEAD,
    DK_EXOGENOUS
} dk_timing_t;

typedef struct dk_entry {
    uint32_t equation;
    uint32_t column; /* a variable, or for DK_EXOGENOUS an element of e */
    dk_timing_t timing;
} dk_entry_t;

#endif
