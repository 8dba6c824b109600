#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

#include "output/array.h"
#include "output/output.h"

enum {
    PATH_TEXT = 4096
};

/* A spreadsheet would run a cell that starts like a formula, so an apostrophe goes first. */
static void write_text(FILE *file, const char *text)
{
    double number = 0;
    const char first = text[strspn(text, " \t\r\n")];
    const bool like_formula = first != '\0' && strchr("=+-@", first) != NULL &&
                              !dk_parse_number(text, strlen(text), &number);
    const bool quoted = strpbrk(text, ",;\"\t\r\n") != NULL;
    fputs(quoted ? "\"" : "", file);
    fputs(like_formula ? "'" : "", file);
    for (; *text != '\0'; text++) {
        fputs(*text == '"' ? "\"" : "", file);
        fputc(*text, file);
    }
    fputs(quoted ? "\"" : "", file);
}

static void write_number(FILE *file, double value)
{
    char text[LABEL_TEXT];
    fputs(isnan(value) ? ",NaN" : ",", file);
    fputs(isnan(value) ? "" : exact_text(value, text), file);
}

/* The second axis runs across. The others run down, each with a column of labels. */
static void write_array(FILE *file, const array_t *array)
{
    char text[LABEL_TEXT];
    for (size_t axis = array->rank - 1; axis >= 2; axis--) {
        write_text(file, axis_name(array, axis));
        fputc(',', file);
    }
    write_text(file, axis_name(array, 0));
    for (size_t column = 0; column < array->lengths[1]; column++) {
        fputc(',', file);
        write_text(file, array->rank == 1 ? array->name : label_of(array, 1, column, text));
    }
    fputc('\n', file);
    for (size_t page = 0; page < array->pages; page++) {
        for (size_t row = 0; row < array->lengths[0]; row++) {
            for (size_t axis = array->rank - 1; axis >= 2; axis--) {
                write_text(file, label_of(array, axis, page_position(array, page, axis), text));
                fputc(',', file);
            }
            write_text(file, label_of(array, 0, row, text));
            for (size_t column = 0; column < array->lengths[1]; column++) {
                write_number(file, value_on(array, row, column, page));
            }
            fputc('\n', file);
        }
    }
}

static bool is_single_value(const dsge_result_t *result, const char *name)
{
    return dsge_result_kind(result, name) != DSGE_ENTRY_GROUP &&
           dsge_result_rank(result, name) == 0;
}

static void write_summary(FILE *file, const dsge_result_t *result)
{
    fputs("name,value\n", file);
    for (size_t i = 0; i < dsge_result_count(result); i++) {
        const char *name = dsge_result_name(result, i);
        if (!is_single_value(result, name)) {
            continue;
        }
        write_text(file, name);
        if (dsge_result_kind(result, name) == DSGE_ENTRY_TEXT) {
            fputc(',', file);
            write_text(file, dsge_result_text(result, name));
        } else {
            write_number(file, *dsge_result_values(result, name));
        }
        fputc('\n', file);
    }
}

/* Names may come from a user's file, and must not lead out of the folder. */
static dsge_status_t join(char path[PATH_TEXT], const char *folder, const char *name,
                          const char *suffix)
{
    if (dk_format(path, PATH_TEXT, "%s/%s%s", folder, name, suffix) >= PATH_TEXT) {
        return REFUSE(DSGE_ERROR_FILE, "the path of '%s' in '%s' is too long", name, folder);
    }
    char *start = path + strlen(folder) + 1;
    for (char *at = start; at < start + strlen(name); at++) {
        if (*at == '/' || (*at == '.' && at == start)) {
            *at = '_';
        }
    }
    return DSGE_OK;
}

dsge_status_t write_csv_files(const char *folder, const dsge_result_t *result)
{
    if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
        return REFUSE(DSGE_ERROR_FILE, "cannot make the folder '%s': %s", folder, strerror(errno));
    }
    char path[PATH_TEXT];
    FILE *file = NULL;
    bool has_summary = false;
    for (size_t i = 0; i < dsge_result_count(result); i++) {
        const char *name = dsge_result_name(result, i);
        if (is_single_value(result, name)) {
            has_summary = true;
        } else if (dsge_result_kind(result, name) == DSGE_ENTRY_GROUP) {
            TRY(join(path, folder, name, ""));
            TRY(write_csv_files(path, dsge_result_group(result, name)));
        } else {
            const array_t array = array_in(result, name);
            TRY(join(path, folder, name, ".csv"));
            TRY(open_output(&file, path));
            write_array(file, &array);
            TRY(close_output(file, path));
        }
    }
    if (!has_summary) {
        return DSGE_OK;
    }
    TRY(join(path, folder, "summary", ".csv"));
    TRY(open_output(&file, path));
    write_summary(file, result);
    return close_output(file, path);
}

dsge_status_t write_points(const char *path, const dsge_data_t *points)
{
    const size_t rows = dsge_data_rows(points);
    const size_t columns = dsge_data_columns(points);
    dk_pool_t pool = {0};
    double *values = dk_pool_matrix(&pool, rows, columns);
    FILE *file = NULL;
    dsge_status_t status = values == NULL ? REFUSE_MEMORY() : open_output(&file, path);
    for (size_t column = 0; status == DSGE_OK && column < columns; column++) {
        status = dsge_data_get(points, dsge_data_name(points, column), values + column * rows, rows,
                               messages);
        write_text(file, dsge_data_name(points, column));
        fputc(column + 1 < columns ? ',' : '\n', file);
    }
    for (size_t i = 0; status == DSGE_OK && i < rows * columns; i++) {
        char text[LABEL_TEXT];
        fputs(exact_text(values[i % columns * rows + i / columns], text), file);
        fputc((i + 1) % columns != 0 ? ',' : '\n', file);
    }
    dk_pool_free(&pool);
    const dsge_status_t closed = file == NULL ? DSGE_OK : close_output(file, path);
    return status == DSGE_OK ? closed : status;
}
