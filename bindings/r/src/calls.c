#include "calls.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "callbacks.h"

enum {
    MAX_RANK = 4
};

#define ANY AT_LEAST(0)
#define H(i) call->objects[i]
#define T(i) call->texts[i]
#define N(i) call->numbers[i]
#define OR_NULL(i) (*T(i) == '\0' ? NULL : T(i))
#define TEXTS_FROM(i) call->texts + (i), call->text_count - (i)
#define PARTS_FROM(i) (const dsge_result_t *const *)call->objects + (i), call->handle_count - (i)
#define NUMBERS call->numbers, call->number_count
#define VALUES call->values, call->value_count
#define BYTES call->bytes, call->byte_count
#define VALUE_AND_GRADIENT \
    call->values, call->value_count > 1 ? call->values + 1 : NULL, call->value_count - 1
#define LIST ((dsge_names_t)whole(N(0)))
#define USER callback_user(call->handles[1])

/* What is no index becomes one that the library refuses. */
static int whole(double number)
{
    return number >= 0 && number < INT_MAX && number == (int)number ? (int)number : INT_MAX;
}

static dsge_status_t refuse(call_t *call, const char *fault)
{
    call->fault = fault;
    return DSGE_ERROR_ARGUMENT;
}

/* Adds a text, unless it is NULL, to `bytes` if there is room, and counts it in any case. */
static dsge_status_t put(call_t *call, const char *text)
{
    const size_t size = text == NULL ? 0 : strlen(text) + 1;
    if (size > 0 && call->count + size <= call->byte_count) {
        memcpy(call->bytes + call->count, text, size);
    }
    call->count += size;
    return DSGE_OK;
}

static void put_size(call_t *call, size_t size)
{
    char text[24];
    (void)snprintf(text, sizeof text, "%zu", size);
    put(call, text);
}

static void put_axes(call_t *call, const dsge_result_t *result, const char *name)
{
    put_size(call, dsge_result_rank(result, name));
    for (size_t axis = 0; axis < dsge_result_rank(result, name); axis++) {
        const size_t length = dsge_result_axis_length(result, name, axis);
        const size_t labels = dsge_result_label(result, name, axis, 0) == NULL ? 0 : length;
        const char *axis_name = dsge_result_axis_name(result, name, axis);
        put(call, axis_name == NULL ? "" : axis_name);
        put_size(call, length);
        put_size(call, (size_t)dsge_result_axis_is_keyed(result, name, axis));
        put_size(call, labels);
        for (size_t i = 0; i < labels; i++) {
            put(call, dsge_result_label(result, name, axis, i));
        }
    }
}

static void put_layout(call_t *call, const dsge_result_t *result)
{
    put_size(call, dsge_result_count(result));
    for (size_t i = 0; i < dsge_result_count(result); i++) {
        const char *name = dsge_result_name(result, i);
        const dsge_entry_kind_t kind = dsge_result_kind(result, name);
        put(call, name);
        if (kind == DSGE_ENTRY_TEXT) {
            put(call, "text");
            put(call, dsge_result_text(result, name));
        } else if (kind == DSGE_ENTRY_GROUP) {
            put(call, "group");
            put_layout(call, dsge_result_group(result, name));
        } else {
            put(call, "array");
            put_axes(call, result, name);
        }
    }
}

static dsge_status_t put_values(call_t *call, const dsge_result_t *result)
{
    for (size_t i = 0; i < dsge_result_count(result); i++) {
        const char *name = dsge_result_name(result, i);
        const size_t size = dsge_result_size(result, name);
        if (size > 0 && call->count + size <= call->value_count) {
            memcpy(call->values + call->count, dsge_result_values(result, name),
                   size * sizeof(double));
        }
        call->count += size;
        put_values(call, dsge_result_group(result, name));
    }
    return DSGE_OK;
}

/* The rows that are marked OWN. */

#define DEFINE(name, status)                      \
    static dsge_status_t run_##name(call_t *call) \
    {                                             \
        return (status);                          \
    }
#define DEFINE_COUNT(name, answer) DEFINE(name, (call->count = (answer), DSGE_OK))
#define DEFINE_LIST(name, length, text)           \
    static dsge_status_t run_##name(call_t *call) \
    {                                             \
        for (size_t i = 0; i < (length); i++) {   \
            put(call, text);                      \
        }                                         \
        return DSGE_OK;                           \
    }

/* All options carry the relay, so that any long call can be interrupted. */
static dsge_status_t make_options(call_t *call, const dsge_options_t *settings)
{
    dsge_status_t status = dsge_options_create(&call->made.OPTIONS, call->log);
    if (status == DSGE_OK && settings != NULL) {
        status = dsge_options_update(call->made.OPTIONS, settings, call->log);
    }
    return status != DSGE_OK
               ? status
               : dsge_options_set_progress(call->made.OPTIONS, relay_progress, NULL, call->log);
}

static dsge_status_t run_result_add_array(call_t *call)
{
    size_t shape[MAX_RANK] = {0};
    if (call->number_count > MAX_RANK) {
        return refuse(call, "an array has at most 4 axes");
    }
    for (size_t i = 0; i < call->number_count; i++) {
        shape[i] = (size_t)whole(N(i));
    }
    return dsge_result_add_array(H(0), T(0), shape, call->number_count, VALUES, call->log);
}

static dsge_status_t run_run_with_tables(call_t *call)
{
    if (call->text_count != call->handle_count) {
        return refuse(call, "dsge_run_with_tables takes a path, and a name for each table");
    }
    return dsge_run_with_tables(&call->made.RESULT, T(0), call->texts + 1,
                                (const dsge_data_t *const *)call->objects + 1,
                                call->handle_count - 1, H(0), call->log);
}

static dsge_status_t run_functions(call_t *call);

DEFINE(version, put(call, dsge_version()))
DEFINE(catalog_text, put(call, dsge_catalog_text(T(0))))
DEFINE(options_create, make_options(call, NULL))
DEFINE(options_get, put(call, dsge_options_get(H(0), T(0))))
DEFINE(options_describe, dsge_options_describe(&call->made.RESULT, call->log))
DEFINE(result_layout, (put_layout(call, H(0)), DSGE_OK))
DEFINE(result_values, put_values(call, H(0)))
DEFINE(result_create, dsge_result_create(&call->made.RESULT, call->log))
DEFINE(model_text, put(call, dsge_model_text(H(0))))
DEFINE(model_file_options, make_options(call, dsge_model_file_options(H(0))))
DEFINE_COUNT(handle_count, handle_count())
DEFINE_COUNT(data_rows, dsge_data_rows(H(0)))
DEFINE_COUNT(filter_periods, dsge_filter_periods(H(0)))
DEFINE_LIST(catalog_name, dsge_catalog_count(), dsge_catalog_name(i))
DEFINE_LIST(data_name, dsge_data_columns(H(0)), dsge_data_name(H(0), i))
DEFINE_LIST(data_date, dsge_data_rows(H(0)), dsge_data_date(H(0), i))
DEFINE_LIST(model_name, dsge_model_count(H(0), LIST), dsge_model_name(H(0), LIST, i))
DEFINE_LIST(model_long_name, dsge_model_count(H(0), LIST), dsge_model_long_name(H(0), LIST, i))

/* The other rows. */

#define OWN(kind, name, handles, texts, numbers, values)
#define DOES(name, handles, texts, numbers, values, ...) \
    DEFINE(name, dsge_##name(__VA_ARGS__, call->log))
#define MAKES(kind, name, handles, texts, numbers, values, ...) \
    DEFINE(name, dsge_##name(&call->made.kind, __VA_ARGS__, call->log))
#include "call_table.h"
#undef OWN
#undef DOES
#undef MAKES

#define OWN(kind, name, handles, texts, numbers, values) \
    {"dsge_" #name, handles, texts, numbers, values, KIND_##kind, run_##name},
#define DOES(name, handles, texts, numbers, values, ...) \
    OWN(NONE, name, handles, texts, numbers, values)
#define MAKES(kind, name, handles, texts, numbers, values, ...) \
    OWN(kind, name, handles, texts, numbers, values)
static const function_t functions[] = {
#include "call_table.h"
};
static const size_t function_count = sizeof functions / sizeof *functions;

DEFINE_LIST(functions, function_count, functions[i].name)

const function_t *function_named(const char *name)
{
    for (size_t i = 0; i < function_count; i++) {
        if (strcmp(functions[i].name, name) == 0) {
            return &functions[i];
        }
    }
    return NULL;
}
