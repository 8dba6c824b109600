#include <math.h>
#include <string.h>

#include "output/charts.h"
#include "output/sheet.h"

enum {
    LONG_SAMPLE = 60
};
static const double normal_90_percent = 1.6448536269514722;

/* The arrays that go with some paths. One that is not there has NULL values. */
typedef struct company {
    array_t quantiles, deviations, reference;
    const array_t *centre; /* that the deviations are about */
    double *lower, *upper; /* room for one path */
    char quantiles_name[TITLE_TEXT], deviations_name[TITLE_TEXT];
} company_t;

static array_t like(const array_t *paths, const dsge_result_t *result, const char *name)
{
    const array_t other = array_in(result, name);
    return other.size > 0 && other.size % paths->size == 0 && other.lengths[0] == paths->lengths[0]
               ? other
               : (array_t){0};
}

static void find_company(company_t *company, const array_t *paths)
{
    static const char *const references[][2] = {{"variables", "actual"},
                                                {"mean", "unconditional"},
                                                {"current", "previous"},
                                                {"irf", "target"}};
    const dsge_result_t *result = paths->result;
    dk_format(company->quantiles_name, TITLE_TEXT, "%s_quantiles", paths->name);
    dk_format(company->deviations_name, TITLE_TEXT, "%s_std", paths->name);
    company->quantiles = like(paths, result, company->quantiles_name);
    if (company->quantiles.values == NULL && strcmp(paths->name, "mean") == 0) {
        company->quantiles = like(paths, result, "quantiles");
    }
    company->deviations = like(paths, result, company->deviations_name);
    if (company->deviations.values == NULL) {
        company->deviations = like(paths, dsge_result_group(result, "std_errors"), paths->name);
    }
    for (size_t i = 0; i < DK_COUNT(references); i++) {
        if (strcmp(paths->name, references[i][0]) == 0) {
            company->reference = like(paths, result, references[i][1]);
        }
    }
    company->centre = paths;
    if (company->deviations.values == NULL && company->reference.values != NULL) {
        dk_format(company->deviations_name, TITLE_TEXT, "%s_std", company->reference.name);
        company->deviations = like(paths, result, company->deviations_name);
        company->centre = &company->reference;
    }
}

static void widen_by(range_t *range, const array_t *array, size_t offset, size_t count)
{
    for (size_t i = 0; array->values != NULL && i < count; i++) {
        widen(range, array->values[offset + i]);
    }
}

/* A dated history with room for it says where it peaks and where it ends. */
static void note_landmarks(const chart_t *chart, const array_t *paths, const double *values)
{
    const size_t last = paths->lengths[0] - 1;
    size_t peak = 0;
    for (size_t i = 0; i <= last; i++) {
        peak = values[i] > values[peak] ? i : peak;
    }
    const size_t marked[] = {peak, last};
    for (size_t i = 0; i < (8 * peak < 7 * last ? 2 : 1); i++) {
        char text[TITLE_TEXT];
        const char *date = dsge_result_label(paths->result, paths->name, 0, marked[i]);
        if (date != NULL && isfinite(values[marked[i]])) {
            dk_format(text, sizeof text, "%.3g in %s", values[marked[i]], date);
            draw_note(chart, (double)marked[i], values[marked[i]], text);
        }
    }
}

static void draw_path(chart_t chart, const array_t *paths, const company_t *company, size_t column,
                      size_t page)
{
    const size_t count = paths->lengths[0];
    const size_t offset = count * (column + paths->lengths[1] * page);
    const size_t edges = company->quantiles.size / paths->size;
    const bool has_errors = edges == 0 && company->deviations.values != NULL;
    chart.x = (range_t){0, (double)count - 1};
    chart.y = strcmp(paths->name, "irf") == 0 ? (range_t){0, 0} : empty_range();
    widen_by(&chart.y, paths, offset, count);
    widen_by(&chart.y, &company->reference, offset, count);
    for (size_t edge = 0; edge < edges; edge++) {
        widen_by(&chart.y, &company->quantiles, offset + edge * paths->size, count);
    }
    for (size_t i = 0; has_errors && i < count; i++) {
        const double reach = normal_90_percent * company->deviations.values[offset + i];
        widen(&chart.y, company->lower[i] = company->centre->values[offset + i] - reach);
        widen(&chart.y, company->upper[i] = company->centre->values[offset + i] + reach);
    }
    char text[LABEL_TEXT];
    begin_chart(&chart, label_of(paths, 1, column, text), paths);
    for (size_t edge = 0; edge < edges / 2; edge++) {
        const double *lowest = company->quantiles.values + offset;
        draw_band(&chart, lowest + edge * paths->size, lowest + (edges - 1 - edge) * paths->size,
                  count);
    }
    if (has_errors) {
        draw_band(&chart, company->lower, company->upper, count);
    }
    if (company->reference.values != NULL) {
        draw_line(&chart, NULL, company->reference.values + offset, count, REFERENCE_COLOUR, true);
    }
    draw_line(&chart, NULL, paths->values + offset, count, colour_of(0), false);
    if (chart.width == widened(chart).width) {
        note_landmarks(&chart, paths, paths->values + offset);
    }
    end_chart(&chart);
}

static void write_keys(FILE *file, const company_t *company)
{
    char key[TITLE_TEXT];
    char low[LABEL_TEXT];
    char high[LABEL_TEXT];
    const array_t *quantiles = &company->quantiles;
    const size_t axis = quantiles->rank - 1;
    const size_t edges = quantiles->values == NULL ? 0 : quantiles->lengths[axis];
    for (size_t edge = 0; edge < edges / 2; edge++) {
        dk_format(key, sizeof key, "quantiles %s to %s", label_of(quantiles, axis, edge, low),
                  label_of(quantiles, axis, edges - 1 - edge, high));
        add_key(file, edge == 0 ? "#d1e6f1" : "#abd1e6", key);
    }
    if (company->reference.values != NULL) {
        dk_format(key, sizeof key, "%s (dashed)", company->reference.name);
        add_key(file, REFERENCE_COLOUR, key);
    }
    if (edges == 0 && company->deviations.values != NULL) {
        add_key(file, "#d1e6f1",
                company->centre == &company->reference ? "its 90% band" : "90% band");
    }
}

/* A response that is rounding noise beside the page's largest gets no chart. */
static size_t choose_columns(size_t *columns, const array_t *paths, size_t page)
{
    const size_t size = paths->lengths[0] * paths->lengths[1];
    double largest = 0;
    for (size_t i = 0; paths->rank == 3 && i < size; i++) {
        largest = fmax(largest, fabs(paths->values[page * size + i]));
    }
    size_t count = 0;
    for (size_t column = 0; column < paths->lengths[1]; column++) {
        bool moves = false;
        for (size_t row = 0; row < paths->lengths[0]; row++) {
            moves |= fabs(value_on(paths, row, column, page)) > 1e-10 * largest;
        }
        columns[count] = column;
        count += moves;
    }
    return count;
}

void draw_paths(canvas_t canvas, const array_t *paths)
{
    FILE *file = canvas.file;
    dk_pool_t pool = {0};
    company_t company = {.lower = DK_NEW(&pool, double, paths->lengths[0]),
                         .upper = DK_NEW(&pool, double, paths->lengths[0])};
    size_t *columns = DK_NEW(&pool, size_t, paths->lengths[1]);
    find_company(&company, paths);
    for (size_t page = 0; page < paths->pages && !pool.failed; page++) {
        const size_t count = choose_columns(columns, paths, page);
        if (count == 0) {
            continue;
        }
        char title[TITLE_TEXT];
        chart_t chart = {.file = file, .model = canvas.model};
        const bool is_long = paths->lengths[0] > LONG_SAMPLE;
        const size_t shown = begin_gallery(&chart, page_title(paths, page, title), count, is_long);
        for (size_t i = 0; i < shown; i++) {
            const bool has_own_row = is_long && i == 0 && shown % 2 == 1;
            draw_path(has_own_row ? widened(chart) : chart, paths, &company, columns[i], page);
        }
        end_gallery(file);
        write_keys(file, &company);
    }
    dk_pool_free(&pool);
}
