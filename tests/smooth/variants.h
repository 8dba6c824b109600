/* Small problems that between them have every start and every feature of real data. */
#ifndef TESTS_SMOOTH_VARIANTS_H
#define TESTS_SMOOTH_VARIANTS_H

#include "smooth/cases.h"

typedef struct variant {
    const char *model, *data, *parameters, *settings;
    size_t diffuse_periods; /* until the unit roots are pinned down */
} variant_t;

/* Calls `check` with each. */
void for_each_variant(void (*check)(const problem_t *problem, const variant_t *variant));

#endif
