/* An array of a result, as the writers see it. */
#ifndef CLI_OUTPUT_ARRAY_H
#define CLI_OUTPUT_ARRAY_H

#include "console.h"

enum {
    MOST_AXES = 4,
    LABEL_TEXT = 32
};

/* Axes past the rank have length 1. A page is one matrix over the first two axes. */
typedef struct array {
    const dsge_result_t *result;
    const char *name;
    const double *values;
    size_t rank, size, pages;
    size_t lengths[MOST_AXES];
} array_t;

/* With NULL values if the result has no such array. */
array_t array_in(const dsge_result_t *result, const char *name);

/* "" past the rank. */
const char *axis_name(const array_t *array, size_t axis);
bool axis_is(const array_t *array, size_t axis, const char *name);

/* A position's label, or its number from 1. */
const char *label_of(const array_t *array, size_t axis, size_t position, char text[LABEL_TEXT]);

/* Where a page lies on axis 2 or 3. */
size_t page_position(const array_t *array, size_t page, size_t axis);

static inline double value_on(const array_t *array, size_t row, size_t column, size_t page)
{
    return array->values[row + array->lengths[0] * (column + array->lengths[1] * page)];
}

bool is_all_zero(const array_t *array);

/* The shortest text that reads back as the same double. */
const char *exact_text(double value, char text[LABEL_TEXT]);

#endif
