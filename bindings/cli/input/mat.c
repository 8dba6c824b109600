/* MATLAB's .mat files, through matio. */
#include "input/mat.h"

#include <stdio.h>
#include <string.h>

#include "input/workspace.h"

enum {
    LONGEST_VECTOR = 1 << 22,
    LONGEST_DATE = 16
};

static size_t vector_length(const matvar_t *variable)
{
    const bool is_vector = variable->name != NULL && variable->rank == 2 && !variable->isComplex &&
                           (variable->dims[0] == 1 || variable->dims[1] == 1);
    return is_vector ? variable->dims[0] * variable->dims[1] : 0;
}

/* matio hands numbers over in the type of their class. */
double mat_element(const matvar_t *variable, size_t i)
{
    const void *data = variable->data;
    switch (variable->data_type) {
    case MAT_T_DOUBLE:
        return ((const double *)data)[i];
    case MAT_T_SINGLE:
        return ((const float *)data)[i];
    case MAT_T_INT64:
        return (double)((const int64_t *)data)[i];
    case MAT_T_UINT64:
        return (double)((const uint64_t *)data)[i];
    case MAT_T_INT32:
        return ((const int32_t *)data)[i];
    case MAT_T_UINT32:
        return ((const uint32_t *)data)[i];
    case MAT_T_INT16:
        return ((const int16_t *)data)[i];
    case MAT_T_UTF16:
    case MAT_T_UINT16:
        return ((const uint16_t *)data)[i];
    case MAT_T_INT8:
        return ((const int8_t *)data)[i];
    default:
        return ((const uint8_t *)data)[i];
    }
}

bool mat_holds(const matvar_t *variable, size_t count)
{
    const size_t size = Mat_SizeOf(variable->data_type);
    return variable->data != NULL && variable->nbytes >= count * (size == 0 ? 1 : size);
}

static dsge_status_t take_variable(void *context, mat_t *file, matvar_t *variable, const char *path)
{
    workspace_t *workspace = context;
    const size_t length = vector_length(variable);
    const bool is_numeric =
        variable->class_type >= MAT_C_DOUBLE && variable->class_type <= MAT_C_UINT64;
    const bool is_date = length > 0 && length <= LONGEST_DATE &&
                         variable->class_type == MAT_C_CHAR &&
                         strcmp(variable->name, "INIT__") == 0;
    if (length == 0 || !(is_numeric || is_date)) {
        return DSGE_OK;
    }
    if (length > LONGEST_VECTOR) {
        return REFUSE(DSGE_ERROR_LIMIT, "%s: '%s' is over the limit of %d values", path,
                      variable->name, LONGEST_VECTOR);
    }
    if (Mat_VarReadDataAll(file, variable) != 0 || !mat_holds(variable, length)) {
        return REFUSE(DSGE_ERROR_DATA, "%s: '%s' is damaged", path, variable->name);
    }
    char *date = is_date ? DK_NEW(&workspace->pool, char, length + 1) : NULL;
    double *values = is_date ? NULL : workspace_add(workspace, variable->name, length);
    if (date == NULL && values == NULL) {
        return REFUSE_MEMORY();
    }
    for (size_t i = 0; i < length; i++) {
        if (is_date) {
            date[i] = (char)((int)mat_element(variable, i) & 0x7F);
            workspace->first_date = date;
        } else {
            values[i] = mat_element(variable, i);
        }
    }
    return DSGE_OK;
}

/* matio reads what is cut off a version 5 file as zeros. After 128 bytes of header, such a file is
 * a run of elements that each give their type and length. */
static bool is_cut_short(const char *path)
{
    FILE *file = fopen(path, "rb");
    unsigned char tag[8] = {0};
    if (file == NULL) {
        return true;
    }
    bool is_short = fseek(file, 126, SEEK_SET) != 0 || fread(tag, 1, 2, file) != 2;
    const bool little_endian = tag[0] == 'I';
    for (size_t got = 0; !is_short && (got = fread(tag, 1, sizeof tag, file)) > 0;) {
        long length = 0;
        for (int i = 0; i < 4; i++) {
            length = 256 * length + tag[little_endian ? 7 - i : 4 + i];
        }
        is_short = got < sizeof tag || fseek(file, length - 1, SEEK_CUR) != 0 || fgetc(file) == EOF;
    }
    fclose(file);
    return is_short;
}

/* Other damage shows only in matio's log. */
static bool matio_complained;

static void note_complaint(int level, char *message)
{
    (void)message;
    matio_complained |= level == MATIO_LOG_LEVEL_ERROR || level == MATIO_LOG_LEVEL_CRITICAL ||
                        level == MATIO_LOG_LEVEL_WARNING;
}

dsge_status_t visit_mat(const char *path, mat_visitor_fn visit, void *context)
{
    Mat_LogInitFunc("dsgekit", note_complaint);
    mat_t *file = Mat_Open(path, MAT_ACC_RDONLY);
    if (file == NULL) {
        return REFUSE(DSGE_ERROR_FILE,
                      "cannot open '%s' as a MATLAB file (from Octave, write it with save -v7)",
                      path);
    }
    dsge_status_t status = DSGE_OK;
    if (Mat_GetVersion(file) == MAT_FT_MAT5 && is_cut_short(path)) {
        status = REFUSE(DSGE_ERROR_DATA, "%s: the file is cut short", path);
    }
    for (matvar_t *variable = NULL;
         status == DSGE_OK && (variable = Mat_VarReadNextInfo(file)) != NULL;) {
        matio_complained = false;
        status = visit(context, file, variable, path);
        if (status == DSGE_OK && matio_complained) {
            status = REFUSE(DSGE_ERROR_DATA, "%s: the file is damaged", path);
        }
        Mat_VarFree(variable);
    }
    Mat_Close(file);
    return status;
}

dsge_status_t read_mat(dsge_data_t **out, const data_request_t *request)
{
    workspace_t workspace = {0};
    const dsge_status_t status = visit_mat(request->path, take_variable, &workspace);
    return workspace_finish(out, &workspace, request, status);
}
