#include "input/workspace.h"

#include <stdlib.h>
#include <string.h>

static vector_t *find(const workspace_t *workspace, const char *name)
{
    for (size_t i = 0; i < workspace->count; i++) {
        if (strcmp(workspace->vectors[i].name, name) == 0) {
            return &workspace->vectors[i];
        }
    }
    return NULL;
}

double *workspace_add(workspace_t *workspace, const char *name, size_t length)
{
    const vector_t vector = {dk_pool_text(&workspace->pool, name),
                             DK_NEW(&workspace->pool, double, length), length};
    if (workspace->pool.failed ||
        !dk_grow(&workspace->vectors, &workspace->capacity, workspace->count + 1, sizeof vector)) {
        return NULL;
    }
    vector_t *place = find(workspace, name);
    *(place != NULL ? place : &workspace->vectors[workspace->count++]) = vector;
    return vector.values;
}

/* Names such as FREQ__ are Dynare's notes on the series. */
static void warn_of_shorter(const workspace_t *workspace, size_t rows, const char *path)
{
    for (size_t i = 0; i < workspace->count; i++) {
        const vector_t *vector = &workspace->vectors[i];
        if (vector->length < rows && strstr(vector->name, "__") == NULL) {
            print_warning("%s: '%s' is left out, as it has %zu values and the longest vector %zu; "
                          "fill it out with NaN to have it read",
                          path, vector->name, vector->length, rows);
        }
    }
}

static dsge_status_t count_rows(size_t *rows, const workspace_t *workspace,
                                const data_request_t *request)
{
    const vector_t *first = NULL;
    for (size_t i = 0; i < dsge_model_count(request->model, DSGE_OBSERVABLES); i++) {
        const vector_t *vector =
            find(workspace, dsge_model_name(request->model, DSGE_OBSERVABLES, i));
        first = first == NULL ? vector : first;
        if (vector != NULL && vector->length != first->length) {
            return REFUSE(DSGE_ERROR_DATA, "%s: '%s' has %zu values, but '%s' has %zu",
                          request->path, vector->name, vector->length, first->name, first->length);
        }
    }
    *rows = first == NULL ? 0 : first->length;
    for (size_t i = 0; first == NULL && i < workspace->count; i++) {
        *rows = workspace->vectors[i].length > *rows ? workspace->vectors[i].length : *rows;
    }
    if (first == NULL) {
        warn_of_shorter(workspace, *rows, request->path);
    }
    return *rows == 0 ? REFUSE(DSGE_ERROR_DATA, "%s: there is no vector of numbers in the file",
                               request->path)
                      : DSGE_OK;
}

static dsge_status_t make_table(dsge_data_t **out, workspace_t *workspace,
                                const data_request_t *request)
{
    size_t rows = 0;
    TRY(count_rows(&rows, workspace, request));
    size_t columns = 0;
    for (size_t i = 0; i < workspace->count; i++) {
        if (workspace->vectors[i].length == rows) {
            workspace->vectors[columns++] = workspace->vectors[i];
        }
    }
    const char **names = DK_NEW(&workspace->pool, const char *, columns);
    double *values = dk_pool_matrix(&workspace->pool, rows, columns);
    if (workspace->pool.failed) {
        return REFUSE_MEMORY();
    }
    for (size_t i = 0; i < columns; i++) {
        names[i] = workspace->vectors[i].name;
        memcpy(values + i * rows, workspace->vectors[i].values, rows * sizeof *values);
    }
    return dsge_data_create(out, values, rows * columns, names, columns, workspace->first_date,
                            messages);
}

dsge_status_t workspace_finish(dsge_data_t **out, workspace_t *workspace,
                               const data_request_t *request, dsge_status_t status)
{
    if (status == DSGE_OK) {
        status = make_table(out, workspace, request);
    }
    free(workspace->vectors);
    dk_pool_free(&workspace->pool);
    return status;
}
