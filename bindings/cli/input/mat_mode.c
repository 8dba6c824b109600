/* The file in which Dynare saves a mode: xparam1, and perhaps parameter_names and hh. */
#include <string.h>

#include "input/mat.h"

enum {
    MOST_PARAMETERS = 5000,
    LONGEST_NAME = 1024
};

typedef struct numbers {
    double *values;
    size_t count;
} numbers_t;

typedef struct saved_mode {
    dk_pool_t pool;
    numbers_t point, hessian;
    const char **names;
    size_t name_count;
} saved_mode_t;

static dsge_status_t take_numbers(dk_pool_t *pool, numbers_t *numbers, const matvar_t *variable)
{
    numbers->count = variable->dims[0] * variable->dims[1];
    if (variable->class_type != MAT_C_DOUBLE || !mat_holds(variable, numbers->count)) {
        return DSGE_ERROR_DATA;
    }
    numbers->values = DK_NEW(pool, double, numbers->count);
    for (size_t i = 0; numbers->values != NULL && i < numbers->count; i++) {
        numbers->values[i] = mat_element(variable, i);
    }
    return DSGE_OK;
}

/* One row of a character matrix, less the blanks that pad it. */
static const char *row_of(dk_pool_t *pool, const matvar_t *text, size_t row)
{
    if (text == NULL || text->class_type != MAT_C_CHAR || text->rank != 2 || row >= text->dims[0] ||
        text->dims[1] > LONGEST_NAME || !mat_holds(text, text->dims[0] * text->dims[1])) {
        return NULL;
    }
    size_t length = text->dims[1];
    char *name = DK_NEW(pool, char, length + 1);
    for (size_t i = 0; name != NULL && i < length; i++) {
        name[i] = (char)((int)mat_element(text, row + i * text->dims[0]) & 0x7F);
    }
    while (name != NULL && length > 0 && name[length - 1] == ' ') {
        name[--length] = '\0';
    }
    return name;
}

static dsge_status_t take_names(saved_mode_t *mode, matvar_t *variable)
{
    const bool is_cell = variable->class_type == MAT_C_CELL;
    mode->name_count = variable->dims[0] * (is_cell ? variable->dims[1] : 1);
    mode->names = DK_NEW(&mode->pool, const char *, mode->name_count);
    for (size_t i = 0; mode->names != NULL && i < mode->name_count; i++) {
        mode->names[i] = is_cell ? row_of(&mode->pool, Mat_VarGetCell(variable, (int)i), 0)
                                 : row_of(&mode->pool, variable, i);
        if (mode->names[i] == NULL) {
            return DSGE_ERROR_DATA;
        }
    }
    return DSGE_OK;
}

static dsge_status_t take_part(void *context, mat_t *file, matvar_t *variable, const char *path)
{
    static const char *const parts[] = {"xparam1", "hh", "parameter_names"};
    saved_mode_t *mode = context;
    const char *name = variable->name;
    if (name == NULL || !dk_is_one_of(name, parts, DK_COUNT(parts)) || variable->rank != 2 ||
        variable->dims[0] == 0 || variable->dims[1] == 0) {
        return DSGE_OK;
    }
    if (variable->dims[0] > MOST_PARAMETERS || variable->dims[1] > MOST_PARAMETERS) {
        return REFUSE(DSGE_ERROR_LIMIT, "%s: '%s' is over the limit of %d parameters", path, name,
                      MOST_PARAMETERS);
    }
    dsge_status_t status = DSGE_ERROR_DATA;
    if (!variable->isComplex && Mat_VarReadDataAll(file, variable) == 0 && variable->data != NULL) {
        status = name[0] == 'p'
                     ? take_names(mode, variable)
                     : take_numbers(&mode->pool, name[0] == 'x' ? &mode->point : &mode->hessian,
                                    variable);
    }
    if (mode->pool.failed) {
        return REFUSE_MEMORY();
    }
    return status == DSGE_OK ? status : REFUSE(status, "%s: '%s' is damaged", path, name);
}

static dsge_status_t make_table(dsge_data_t **out, saved_mode_t *mode, const char *path)
{
    const size_t n = mode->point.count;
    if (n == 0 || n > MOST_PARAMETERS) {
        return REFUSE(DSGE_ERROR_DATA, "%s: a mode file has the vector xparam1, and this has none",
                      path);
    }
    if ((mode->names != NULL && mode->name_count != n) ||
        (mode->hessian.count > 0 && mode->hessian.count != n * n)) {
        return REFUSE(DSGE_ERROR_DATA,
                      "%s: parameter_names or hh does not fit the %zu values of xparam1", path, n);
    }
    const size_t rows = 1 + mode->hessian.count / n;
    const char **names = DK_NEW(&mode->pool, const char *, n);
    double *values = dk_pool_matrix(&mode->pool, rows, n);
    for (size_t j = 0; j < n && !mode->pool.failed; j++) {
        names[j] = mode->names != NULL ? mode->names[j] : dk_pool_format(&mode->pool, "%zu", j + 1);
        for (size_t i = 0; i < rows; i++) {
            values[i + j * rows] =
                i == 0 ? mode->point.values[j] : mode->hessian.values[i - 1 + j * n];
        }
    }
    return mode->pool.failed ? REFUSE_MEMORY()
                             : dsge_data_create(out, values, rows * n, names, n, NULL, messages);
}

dsge_status_t read_mat_mode(dsge_data_t **out, const data_request_t *request)
{
    saved_mode_t mode = {0};
    dsge_status_t status = visit_mat(request->path, take_part, &mode);
    if (status == DSGE_OK) {
        status = make_table(out, &mode, request->path);
    }
    dk_pool_free(&mode.pool);
    return status;
}
