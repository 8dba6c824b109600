#include "output/sheet.h"

#include <math.h>
#include <string.h>

enum {
    MOST_VALUES_SHOWN = 100000
};

const char *title_of(const char *name, char text[TITLE_TEXT])
{
    static const char *const titles[][2] = {
        {"irf", "Impulse responses"},      {"std", "Standard deviations"},
        {"loglik", "Log-likelihood"},      {"logprior", "Log prior"},
        {"logposterior", "Log posterior"}, {"std_errors", "Standard errors"},
    };
    for (size_t i = 0; i < DK_COUNT(titles); i++) {
        if (strcmp(name, titles[i][0]) == 0) {
            name = titles[i][1];
        }
    }
    dk_format(text, TITLE_TEXT, "%s", name);
    for (char *at = strchr(text, '_'); at != NULL; at = strchr(at, '_')) {
        *at = ' ';
    }
    if (text[0] >= 'a' && text[0] <= 'z') {
        text[0] = (char)(text[0] - 'a' + 'A');
    }
    return text;
}

const char *page_title(const array_t *array, size_t page, char text[TITLE_TEXT])
{
    title_of(array->name, text);
    for (size_t axis = 2; axis < array->rank; axis++) {
        char label[LABEL_TEXT];
        const size_t used = strlen(text);
        dk_format(text + used, TITLE_TEXT - used, ", %s %s", axis_name(array, axis),
                  label_of(array, axis, page_position(array, page, axis), label));
    }
    return text;
}

static const char *number_text(double value, int digits, char text[LABEL_TEXT])
{
    if (isnan(value)) {
        return "-";
    }
    dk_format(text, LABEL_TEXT, "%.*g", digits, value == 0 ? 0 : value);
    return text;
}

const char *sheet_heading(const sheet_t *sheet, size_t column, char text[LABEL_TEXT])
{
    if (sheet->array.rank == 1) {
        return dsge_result_name(sheet->array.result, sheet->first + column);
    }
    return label_of(&sheet->array, 1, column, text);
}

const char *sheet_cell(const sheet_t *sheet, size_t row, size_t column, char text[LABEL_TEXT])
{
    if (sheet->array.rank > 1) {
        return number_text(value_on(&sheet->array, row, column, sheet->page), 5, text);
    }
    /* Log densities are compared by their differences, and need more digits. */
    const char *name = sheet_heading(sheet, column, text);
    return number_text(dsge_result_values(sheet->array.result, name)[row],
                       strncmp(name, "log", 3) == 0 ? 10 : 6, text);
}

static bool stands_beside(const array_t *vector, const array_t *other)
{
    if (other->rank != 1 || other->size != vector->size ||
        !axis_is(other, 0, axis_name(vector, 0))) {
        return false;
    }
    char one[LABEL_TEXT];
    char two[LABEL_TEXT];
    for (size_t i = 0; i < vector->size; i++) {
        if (strcmp(label_of(vector, 0, i, one), label_of(other, 0, i, two)) != 0) {
            return false;
        }
    }
    return true;
}

/* Returns how many entries the table took. */
static size_t present_vectors(const reader_t *reader, const array_t *vector, size_t first)
{
    sheet_t sheet = {.array = *vector, .first = first, .rows = vector->size, .columns = 1};
    for (;; sheet.columns++) {
        const array_t next =
            array_in(vector->result, dsge_result_name(vector->result, first + sheet.columns));
        if (!stands_beside(vector, &next)) {
            break;
        }
    }
    if (sheet.columns == 1) {
        title_of(vector->name, sheet.title);
    } else {
        dk_format(sheet.title, sizeof sheet.title, "By %s", axis_name(vector, 0));
    }
    reader->sheet(reader->context, &sheet);
    return sheet.columns;
}

static void present_pages(const reader_t *reader, const array_t *array)
{
    for (size_t page = 0; page < array->pages; page++) {
        sheet_t sheet = {
            .array = *array, .page = page, .rows = array->lengths[0], .columns = array->lengths[1]};
        page_title(array, page, sheet.title);
        reader->sheet(reader->context, &sheet);
    }
}

/* Workings that only programs read. */
static bool is_for_programs(const char *name)
{
    static const char *const names[] = {"run",
                                        "search",
                                        "priors",
                                        "grid",
                                        "density",
                                        "hessian",
                                        "proposal_covariance",
                                        "posterior_covariance",
                                        "information"};
    return dk_is_one_of(name, names, DK_COUNT(names));
}

static bool is_too_much_to_read(const array_t *array)
{
    const bool is_of_estimates =
        strcmp(array->name, "covariance") == 0 && axis_is(array, 0, "parameter");
    bool has_draws = false;
    for (size_t axis = 0; axis < array->rank; axis++) {
        has_draws |= axis_is(array, axis, "draw") || axis_is(array, axis, "origin");
    }
    return has_draws || is_of_estimates || array->size > MOST_VALUES_SHOWN;
}

/* Returns how many entries were shown. */
static size_t present_array(const reader_t *reader, const array_t *array, size_t index)
{
    char title[TITLE_TEXT];
    char text[2 * LABEL_TEXT];
    if (array->rank == 0) {
        reader->value(reader->context, title_of(array->name, title),
                      number_text(*array->values, 10, text));
        return 1;
    }
    if (array->size == 0) {
        return 1;
    }
    if (reader->array != NULL) {
        reader->array(reader->context, array);
    }
    if (is_for_programs(array->name)) {
        return 1;
    }
    if (is_too_much_to_read(array)) {
        dk_format(text, sizeof text, "%zu values, which --json or --out gives", array->size);
        reader->value(reader->context, title_of(array->name, title), text);
    } else if (array->rank == 1) {
        return present_vectors(reader, array, index);
    } else {
        present_pages(reader, array);
    }
    return 1;
}

void present(const reader_t *reader, const dsge_result_t *result, int depth)
{
    char title[TITLE_TEXT];
    for (size_t i = 0; i < dsge_result_count(result);) {
        const char *name = dsge_result_name(result, i);
        const array_t array = array_in(result, name);
        if (array.values != NULL) {
            i += present_array(reader, &array, i);
            continue;
        }
        if (dsge_result_kind(result, name) == DSGE_ENTRY_TEXT) {
            reader->value(reader->context, title_of(name, title), dsge_result_text(result, name));
        } else if (!is_for_programs(name)) {
            reader->heading(reader->context, title_of(name, title), depth);
            present(reader, dsge_result_group(result, name), depth + 1);
        }
        i++;
    }
}
