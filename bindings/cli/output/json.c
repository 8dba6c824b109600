#include <math.h>

#include "output/array.h"
#include "output/output.h"

static void write_string(FILE *file, const char *text)
{
    fputc('"', file);
    for (; *text != '\0'; text++) {
        if (*text == '"' || *text == '\\') {
            fprintf(file, "\\%c", *text);
        } else if ((unsigned char)*text < 0x20) {
            fprintf(file, "\\u%04x", (unsigned)*text);
        } else {
            fputc(*text, file);
        }
    }
    fputc('"', file);
}

static void write_key(FILE *file, const char *key, bool is_first)
{
    fputs(is_first ? "" : ", ", file);
    write_string(file, key);
    fputs(": ", file);
}

/* The last of the `rank` axes is the outermost. */
static void write_values(FILE *file, const array_t *array, const double *values, size_t rank)
{
    char text[LABEL_TEXT];
    if (rank == 0) {
        fputs(isfinite(*values) ? exact_text(*values, text) : "null", file);
        return;
    }
    const size_t axis = rank - 1;
    const bool keyed = dsge_result_axis_is_keyed(array->result, array->name, axis);
    size_t stride = 1;
    for (size_t inner = 0; inner < axis; inner++) {
        stride *= array->lengths[inner];
    }
    fputc(keyed ? '{' : '[', file);
    for (size_t i = 0; i < array->lengths[axis]; i++) {
        if (keyed) {
            write_key(file, label_of(array, axis, i, text), i == 0);
        } else if (i > 0) {
            fputs(", ", file);
        }
        write_values(file, array, values + i * stride, axis);
    }
    fputc(keyed ? '}' : ']', file);
}

static bool is_labelled_list(const array_t *array, size_t axis)
{
    return !dsge_result_axis_is_keyed(array->result, array->name, axis) &&
           dsge_result_label(array->result, array->name, axis, 0) != NULL;
}

/* Lists have no room for their dates, which go in labels{array}{axis}. */
static void write_list_labels(FILE *file, const dsge_result_t *result)
{
    size_t arrays = 0;
    for (size_t entry = 0; entry < dsge_result_count(result); entry++) {
        const array_t array = array_in(result, dsge_result_name(result, entry));
        size_t axes = 0;
        for (size_t axis = 0; axis < array.rank; axis++) {
            if (!is_labelled_list(&array, axis)) {
                continue;
            }
            if (axes == 0) {
                fputs(arrays == 0 ? ", \"labels\": {" : "", file);
                write_key(file, array.name, arrays++ == 0);
                fputc('{', file);
            }
            write_key(file, axis_name(&array, axis), axes++ == 0);
            for (size_t i = 0; i < array.lengths[axis]; i++) {
                fputs(i == 0 ? "[" : ", ", file);
                write_string(file, dsge_result_label(result, array.name, axis, i));
            }
            fputc(']', file);
        }
        fputs(axes > 0 ? "}" : "", file);
    }
    fputs(arrays > 0 ? "}" : "", file);
}

static bool is_by_draw(const dsge_result_t *result, const char *name)
{
    static const char *const names[] = {"draws", "logposterior", "run"};
    return dsge_result_kind(result, "posterior_mean") == DSGE_ENTRY_ARRAY &&
           dk_is_one_of(name, names, DK_COUNT(names));
}

static void write_object(FILE *file, const dsge_result_t *result, bool with_draws)
{
    fputc('{', file);
    for (size_t i = 0, written = 0; i < dsge_result_count(result); i++) {
        const char *name = dsge_result_name(result, i);
        const array_t array = array_in(result, name);
        if (!with_draws && is_by_draw(result, name)) {
            continue;
        }
        write_key(file, name, written++ == 0);
        if (array.values != NULL) {
            write_values(file, &array, array.values, array.rank);
        } else if (dsge_result_kind(result, name) == DSGE_ENTRY_TEXT) {
            write_string(file, dsge_result_text(result, name));
        } else {
            write_object(file, dsge_result_group(result, name), with_draws);
        }
    }
    write_list_labels(file, result);
    fputc('}', file);
}

void write_json(FILE *file, const dsge_result_t *result, bool with_draws)
{
    write_object(file, result, with_draws);
    fputc('\n', file);
}
