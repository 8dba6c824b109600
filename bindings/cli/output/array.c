#include "output/array.h"

#include <stdlib.h>
#include <string.h>

array_t array_in(const dsge_result_t *result, const char *name)
{
    array_t array = {
        .result = result,
        .name = name,
        .values = dsge_result_values(result, name),
        .rank = dsge_result_rank(result, name),
        .size = dsge_result_size(result, name),
    };
    for (size_t axis = 0; axis < MOST_AXES; axis++) {
        array.lengths[axis] = axis < array.rank ? dsge_result_axis_length(result, name, axis) : 1;
    }
    array.pages = array.lengths[2] * array.lengths[3];
    return array;
}

const char *axis_name(const array_t *array, size_t axis)
{
    return axis < array->rank ? dsge_result_axis_name(array->result, array->name, axis) : "";
}

bool axis_is(const array_t *array, size_t axis, const char *name)
{
    return strcmp(axis_name(array, axis), name) == 0;
}

const char *label_of(const array_t *array, size_t axis, size_t position, char text[LABEL_TEXT])
{
    const char *label = dsge_result_label(array->result, array->name, axis, position);
    if (label != NULL) {
        return label;
    }
    dk_format(text, LABEL_TEXT, "%zu", position + 1);
    return text;
}

size_t page_position(const array_t *array, size_t page, size_t axis)
{
    return axis == 2 ? page % array->lengths[2] : page / array->lengths[2];
}

bool is_all_zero(const array_t *array)
{
    size_t i = 0;
    while (i < array->size && array->values[i] == 0) {
        i++;
    }
    return i == array->size;
}

const char *exact_text(double value, char text[LABEL_TEXT])
{
    for (int digits = 15; digits <= 17; digits++) {
        dk_format(text, LABEL_TEXT, "%.*g", digits, value);
        if (strtod(text, NULL) == value) {
            break;
        }
    }
    return text;
}
