#include "analyze/grid.h"

#include <math.h>
#include <string.h>

/* In steps: 0:0.1:0.3 reaches its end, although 0.3 / 0.1 is just below 3. */
#define SLACK 1e-9

typedef struct range {
    double first, step, last;
    size_t count;
} range_t;

/* Reads up to three finite numbers between colons. Returns how many, or 0 for anything else. */
static size_t read_numbers(const char *text, double numbers[3])
{
    for (size_t count = 0; count < 3; count++) {
        const size_t length = strcspn(text, ":");
        if (!dk_parse_number(text, length, &numbers[count]) || !isfinite(numbers[count])) {
            return 0;
        }
        if (text[length] == '\0') {
            return count + 1;
        }
        text += length + 1;
    }
    return 0;
}

/* `room` is the most values that the range may have. */
static dsge_status_t read_range(range_t *range, const char *text, size_t room, dsge_log_t *log)
{
    const char *equals = strchr(text, '=');
    double numbers[3] = {0};
    const size_t given = equals == NULL || equals == text ? 0 : read_numbers(equals + 1, numbers);
    if (given != 1 && given != 3) {
        return DK_FAIL(log, DSGE_ERROR_OPTION, "option 'grid': '%s' is not NAME=FIRST:STEP:LAST",
                       text);
    }
    *range = given == 1 ? (range_t){numbers[0], 1, numbers[0], 1}
                        : (range_t){numbers[0], numbers[1], numbers[2], 1};
    const double steps = floor((range->last - range->first) / range->step + SLACK);
    if (range->step == 0 || !(steps >= 0)) {
        return DK_FAIL(log, DSGE_ERROR_OPTION,
                       "option 'grid': the steps of '%s' do not lead to its end", text);
    }
    if (steps >= (double)room) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT,
                       "option 'grid': '%s' takes the grid over the limit of %d points", text,
                       DK_MOST_GRID_POINTS);
    }
    range->count = (size_t)steps + 1;
    return DSGE_OK;
}

/* The end and zero are met exactly, since a model may behave differently right on them. */
static double value_at(const range_t *range, size_t index)
{
    const double value = range->first + (double)index * range->step;
    const double slack = index == 0 ? 0 : SLACK * fabs(range->step);
    if (fabs(value - range->last) <= slack) {
        return range->last;
    }
    return fabs(value) <= slack ? 0 : value;
}

static dsge_status_t tabulate(dsge_data_t **out, dk_pool_t *pool, const char *const *texts,
                              size_t count, dsge_log_t *log)
{
    range_t *ranges = DK_NEW(pool, range_t, count);
    const char **names = DK_NEW(pool, const char *, count);
    size_t points = 1;
    for (size_t j = 0; j < count && !pool->failed; j++) {
        DK_TRY(read_range(&ranges[j], texts[j], DK_MOST_GRID_POINTS / points, log));
        names[j] = dk_pool_text_n(pool, texts[j], strcspn(texts[j], "="));
        points *= ranges[j].count;
    }
    double *values = dk_pool_matrix(pool, points, count);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    size_t stride = 1;
    for (size_t j = 0; j < count; j++) {
        for (size_t i = 0; i < points; i++) {
            values[i + j * points] = value_at(&ranges[j], i / stride % ranges[j].count);
        }
        stride *= ranges[j].count;
    }
    return dsge_data_create(out, values, points * count, names, count, NULL, log);
}

dsge_status_t dk_grid_points(dsge_data_t **out, const char *const *ranges, size_t count,
                             dsge_log_t *log)
{
    dk_pool_t pool = {0};
    const dsge_status_t status = tabulate(out, &pool, ranges, count, log);
    dk_pool_free(&pool);
    return status;
}
