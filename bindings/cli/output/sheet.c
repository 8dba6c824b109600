#include "output/sheet.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_VALUES_SHOWN = 100000
};

const char *title_of(const char *name, char text[TITLE_TEXT])
{
    static const char *const titles[][2] = {
        {"irf", "Impulse responses"},
        {"std", "Standard deviations"},
        {"loglik", "Log-likelihood"},
        {"logprior", "Log prior"},
        {"policy", "Policy and transition functions"},
        {"roots", "Eigenvalues"},
        {"percent", "Shares of variance in percent"},
        {"hp_filter", "HP filter for the moments"},
        {"hpd_level", "Level of the HPD intervals"},
        {"logposterior", "Log posterior"},
        {"irf_quantiles", "Bands of the responses"},
        {"ess", "ESS"},
        {"ess_tail", "Tail ESS"},
        {"rhat", "R-hat"},
        {"mcse", "MCSE"},
        {"hpd_lower", "HPD lower"},
        {"hpd_upper", "HPD upper"},
        {"std_errors", "Standard errors"},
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

static void show(const reader_t *reader, sheet_t *sheet)
{
    int *decimals = calloc(sheet->columns, sizeof *decimals);
    sheet->is_brief = reader->is_brief;
    choose_decimals(sheet, decimals);
    reader->sheet(reader->context, sheet);
    free(decimals);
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
    sheet_t sheet = {
        .array = *vector, .first = first, .rows = vector->size, .columns = 1, .column_axis = 1};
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
    show(reader, &sheet);
    return sheet.columns;
}

static void present_pages(const reader_t *reader, const array_t *array)
{
    for (size_t page = 0; page < array->pages; page++) {
        sheet_t sheet = {.array = *array,
                         .page = page,
                         .rows = array->lengths[0],
                         .columns = array->lengths[1],
                         .column_axis = 1};
        page_title(array, page, sheet.title);
        show(reader, &sheet);
    }
}

/* A table over two of an array's three axes, for each position on the other. */
static void present_turned(const reader_t *reader, const array_t *array, size_t row_axis,
                           size_t column_axis)
{
    const size_t axis = 3 - row_axis - column_axis;
    for (size_t page = 0; page < array->lengths[axis]; page++) {
        sheet_t sheet = {.array = *array,
                         .page = page,
                         .rows = array->lengths[row_axis],
                         .columns = array->lengths[column_axis],
                         .row_axis = row_axis,
                         .column_axis = column_axis};
        char text[LABEL_TEXT];
        const char *label = label_of(array, axis, page, text);
        const size_t used = strlen(title_of(array->name, sheet.title));
        if (!axis_is(array, axis, "horizon") || strcmp(label, "inf") != 0) {
            dk_format(sheet.title + used, TITLE_TEXT - used, ", %s %s", axis_name(array, axis),
                      label);
        }
        show(reader, &sheet);
    }
}

/* What adds little to the arrays beside it, where a model file's commands give many. */
static bool is_detail(const reader_t *reader, const array_t *array)
{
    static const char *const names[] = {"baseline", "standardized_shocks", "observables_std",
                                        "parameter_std"};
    const char *name = array->name;
    const bool is_band =
        axis_is(array, array->rank - 1, "quantile") || strstr(name, "_std") != NULL;
    return dk_is_one_of(name, names, DK_COUNT(names)) || (is_band && reader->is_terminal) ||
           (strcmp(name, "covariance") == 0) ||
           (strcmp(name, "variance") == 0 && array->rank == 2) ||
           (strncmp(name, "measurement_errors", strlen("measurement_errors")) == 0 &&
            is_all_zero(array));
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
    if (is_for_programs(array->name) || (reader->is_brief && is_detail(reader, array))) {
        return 1;
    }
    if (is_too_much_to_read(array)) {
        if (dsge_result_kind(array->result, "posterior_mean") == DSGE_ENTRY_ARRAY ||
            strcmp(array->name, "covariance") == 0) {
            return 1;
        }
        dk_format(text, sizeof text, "%zu values, which --json or --out gives", array->size);
        reader->value(reader->context, title_of(array->name, title), text);
    } else if (array->rank == 1) {
        return present_vectors(reader, array, index);
    } else if (array->rank == 3 && axis_is(array, 0, "horizon") && axis_is(array, 1, "shock") &&
               (reader->is_brief || array->lengths[0] == 1)) {
        present_turned(reader, array, 2, 1); /* variables by shocks, as in Dynare */
    } else if (array->rank == 3 &&
               (strcmp(array->name, "contributions") == 0 || axis_is(array, 2, "observable") ||
                axis_is(array, 2, "quantile"))) {
        present_turned(reader, array, 0, 2);
    } else {
        present_pages(reader, array);
    }
    return 1;
}

/* These are named after parameters, whose spelling must stay. */
static void present_shapes(const reader_t *reader, const dsge_result_t *shapes, int depth)
{
    for (size_t i = 0, shown = 0; i < dsge_result_count(shapes); i++) {
        const char *name = dsge_result_name(shapes, i);
        if (strcmp(dsge_result_text(shapes, name), "none") == 0) {
            continue;
        }
        if (shown++ == 0) {
            reader->heading(reader->context, "Shapes of the priors", depth);
        }
        reader->value(reader->context, name, dsge_result_text(shapes, name));
    }
}

/* The group of a model file's command is headed by its name as written, and where it stands. */
static void present_command(const reader_t *reader, const char *name, const dsge_result_t *group)
{
    const char *place = dsge_result_text(group, "place");
    const char *slash = strrchr(place, '/');
    char title[TITLE_TEXT];
    dk_format(title, sizeof title, "%s (%s)", name, slash == NULL ? place : slash + 1);
    reader->heading(reader->context, title, 0);
    if (reader->is_terminal && dsge_result_values(group, "noprint") != NULL) {
        reader->value(reader->context, "Not printed",
                      "the file says noprint; --json, --out and --report have the results");
        return;
    }
    reader_t brief = *reader;
    brief.is_brief = true;
    present(&brief, group, 1);
}

void present(const reader_t *reader, const dsge_result_t *result, int depth)
{
    char title[TITLE_TEXT];
    for (size_t i = 0; i < dsge_result_count(result);) {
        const char *name = dsge_result_name(result, i);
        const array_t array = array_in(result, name);
        const dsge_result_t *group = dsge_result_group(result, name);
        if (reader->is_brief && (strcmp(name, "place") == 0 || strcmp(name, "noprint") == 0)) {
            i++;
            continue;
        }
        if (array.values != NULL) {
            i += present_array(reader, &array, i);
            continue;
        }
        if (group == NULL) {
            reader->value(reader->context, title_of(name, title), dsge_result_text(result, name));
        } else if (depth == 0 && dsge_result_text(group, "place") != NULL) {
            present_command(reader, name, group);
        } else if (strcmp(name, "prior_shape") == 0) {
            present_shapes(reader, group, depth);
        } else if (!is_for_programs(name)) {
            reader->heading(reader->context, title_of(name, title), depth);
            present(reader, group, depth + 1);
        }
        i++;
    }
}
