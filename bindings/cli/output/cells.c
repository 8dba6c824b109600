/* The labels and numbers of a sheet. */
#include <math.h>
#include <string.h>

#include "output/sheet.h"

enum {
    DIGITS = 5,
    FEWEST_DIGITS = 3,
    MOST_DECIMALS = 8,
    BY_DIGITS = -1
};
#define LARGEST_FIXED 1e7
#define ROUNDING 1e-13

const char *number_text(double value, int digits, char text[LABEL_TEXT])
{
    if (isnan(value)) {
        return "-";
    }
    dk_format(text, LABEL_TEXT, "%.*g", digits, value == 0 ? 0 : value);
    return text;
}

const char *sheet_corner(const sheet_t *sheet)
{
    return axis_name(&sheet->array, sheet->row_axis);
}

const char *sheet_label(const sheet_t *sheet, size_t row, char text[TITLE_TEXT])
{
    const char *label = label_of(&sheet->array, sheet->row_axis, row, text);
    /* An equation's label ends with its file and line, of which the folder only takes room. */
    const char *place = axis_is(&sheet->array, 0, "equation") ? strrchr(label, '(') : NULL;
    const char *slash = place == NULL ? NULL : strrchr(place, '/');
    if (slash == NULL) {
        return label;
    }
    dk_format(text, TITLE_TEXT, "%.*s(%s", (int)(place - label), label, slash + 1);
    return text;
}

const char *sheet_heading(const sheet_t *sheet, size_t column, char text[LABEL_TEXT])
{
    if (sheet->array.rank == 1) {
        return dsge_result_name(sheet->array.result, sheet->first + column);
    }
    return label_of(&sheet->array, sheet->column_axis, column, text);
}

static double value_in(const sheet_t *sheet, size_t row, size_t column)
{
    const dsge_result_t *result = sheet->array.result;
    size_t at[] = {sheet->page, sheet->page, sheet->page};
    at[sheet->column_axis] = column;
    at[sheet->row_axis] = row;
    const double value =
        sheet->array.rank == 1
            ? dsge_result_values(result, dsge_result_name(result, sheet->first + column))[row]
            : value_on(&sheet->array, at[0], at[1], at[2]);
    return fabs(value) <= sheet->noise ? 0 : value;
}

static int decimals_for(double size, int digits)
{
    return (int)fmax(0, digits - 1 - floor(log10(size)));
}

/* What Dynare's users are used to, and what has a natural scale. */
static int customary_decimals(const char *name)
{
    static const struct {
        const char *name;
        int decimals;
    } customs[] = {{"percent", 2},
                   {"percent_quantiles", 2},
                   {"correlation", 4},
                   {"autocorrelation", 4},
                   {"cross_correlation", 4},
                   {"roots", 4},
                   {"policy", 6},
                   {"ess", 0},
                   {"ess_tail", 0},
                   {"rhat", 3}};
    for (size_t i = 0; i < DK_COUNT(customs); i++) {
        if (strcmp(name, customs[i].name) == 0) {
            return customs[i].decimals;
        }
    }
    return BY_DIGITS;
}

static int decimals_of(const sheet_t *sheet, size_t column)
{
    char text[LABEL_TEXT];
    const bool is_vector = sheet->array.rank == 1;
    const char *name = is_vector ? sheet_heading(sheet, column, text) : sheet->array.name;
    if (customary_decimals(name) != BY_DIGITS) {
        return customary_decimals(name);
    }
    double largest = 0;
    double smallest = INFINITY;
    bool is_whole = true;
    for (size_t row = 0; row < sheet->rows; row++) {
        const double size = fabs(value_in(sheet, row, column));
        if (isfinite(size) && size > 0) {
            largest = fmax(largest, size);
            smallest = fmin(smallest, size);
            is_whole &= size == floor(size);
        }
    }
    if (strstr(name, "covariance") != NULL) {
        return BY_DIGITS;
    }
    if (is_whole) {
        return 0;
    }
    /* Log densities are compared by their differences, and need more digits. */
    const int decimals =
        decimals_for(largest, strncmp(name, "log", 3) == 0 ? 2 * DIGITS - 2 : DIGITS);
    /* A path has one unit, so its small values may round to zero. Other columns' may not. */
    const int wanted = axis_is(&sheet->array, sheet->row_axis, "period")
                           ? 0
                           : decimals_for(smallest, FEWEST_DIGITS);
    const int most = decimals > wanted ? decimals : wanted;
    return most > MOST_DECIMALS ? BY_DIGITS : most;
}

void choose_decimals(sheet_t *sheet, int *decimals)
{
    double largest = 0;
    for (size_t i = 0; i < sheet->rows * sheet->columns; i++) {
        largest = fmax(largest, fabs(value_in(sheet, i % sheet->rows, i / sheet->rows)));
    }
    sheet->noise = ROUNDING * fmin(largest, 1);
    sheet->decimals = decimals;
    for (size_t column = 0; decimals != NULL && column < sheet->columns; column++) {
        decimals[column] = decimals_of(sheet, column);
    }
}

const char *sheet_cell(const sheet_t *sheet, size_t row, size_t column, char text[LABEL_TEXT])
{
    const double value = value_in(sheet, row, column);
    const int decimals = sheet->decimals == NULL ? BY_DIGITS : sheet->decimals[column];
    if (decimals == BY_DIGITS || !(fabs(value) < LARGEST_FIXED)) {
        return number_text(value, value == floor(value) && fabs(value) < 1e15 ? 15 : DIGITS, text);
    }
    dk_format(text, LABEL_TEXT, "%.*f", decimals, value);
    const bool is_minus_zero = text[0] == '-' && text[strspn(text, "-0.")] == '\0';
    return text + is_minus_zero;
}
