#include "forecast/conditions.h"

#include "data/data.h"
#include "forecast/fan.h"
#include <math.h>
#include <string.h>

/* A table lined up with the forecast. */
typedef struct table {
    const dsge_data_t *data;
    const char *what;
    size_t rows, columns;
    long start; /* the period of its first row; negative within the sample */
    const double **values;
} table_t;

static dsge_status_t align(table_t *table, const dk_report_t *report)
{
    const dk_date_t sample = report->filter->first_date;
    const dk_date_t first = dk_data_first_date(table->data);
    if (first.frequency == 0) {
        return DSGE_OK;
    }
    if (first.frequency != sample.frequency) {
        return DK_FAIL(report->log, DSGE_ERROR_DATA, "%s: the %s are dated, but the sample %s",
                       dk_data_source(table->data), table->what,
                       sample.frequency == 0 ? "is not" : "has another frequency");
    }
    table->start = first.serial - sample.serial - (long)report->filter->periods;
    return DSGE_OK;
}

static dsge_status_t open_table(table_t *table, dk_report_t *report, const dsge_data_t *data,
                                const char *what)
{
    *table = (table_t){data, what, dsge_data_rows(data), dsge_data_columns(data), 0, NULL};
    table->values = DK_NEW(&report->pool, const double *, table->columns);
    DK_TRY(dk_report_ready(report));
    DK_TRY(align(table, report));
    for (size_t j = 0; j < table->columns; j++) {
        const char *name = dsge_data_name(data, j);
        DK_TRY(dk_data_column(data, name, &table->values[j], report->log));
        for (size_t i = 0; i < table->rows && table->start + (long)i < 0; i++) {
            if (!isnan(table->values[j][i])) {
                return DK_FAIL(report->log, DSGE_ERROR_DATA,
                               "%s: the %s have a value for %s in %s, before the forecast begins",
                               dk_data_source(data), what, name, dsge_data_date(data, i));
            }
        }
    }
    return DSGE_OK;
}

static double cell(const table_t *table, size_t column, size_t period)
{
    const long row = (long)period - table->start;
    const bool is_there = column != DK_NONE && row >= 0 && (size_t)row < table->rows;
    return is_there ? table->values[column][row] : NAN;
}

/* The periods up to a column's last value. */
static size_t extent(const table_t *table, size_t column)
{
    size_t rows = table->rows;
    while (rows > 0 && isnan(table->values[column][rows - 1])) {
        rows--;
    }
    return rows == 0 ? 0 : (size_t)(table->start + (long)rows);
}

/* What a column of the conditions stands for. Each index may be DK_NONE. */
typedef struct column {
    size_t variable, deterministic, tolerance;
} column_t;

static dsge_status_t name_columns(dk_conditions_t *out, const dk_report_t *report,
                                  const table_t *table, column_t *columns)
{
    const dk_definition_t *definition = report->filter->model->definition;
    for (size_t j = 0; j < table->columns; j++) {
        const char *name = dsge_data_name(table->data, j);
        columns[j] = (column_t){
            DK_NONE, dk_names_find(&definition->deterministic, name, strlen(name)), DK_NONE};
        size_t *periods = &out->path_periods;
        if (columns[j].deterministic == DK_NONE) {
            if (dk_names_require(&definition->variables, name, "variable", &columns[j].variable,
                                 report->log) != DSGE_OK) {
                dk_log_prefix(report->log, "%s: conditions: ", dk_data_source(table->data));
                return DSGE_ERROR_DATA;
            }
            periods = &out->periods;
        }
        *periods = extent(table, j) > *periods ? extent(table, j) : *periods;
    }
    if (out->periods > DK_MOST_CONDITIONED_PERIODS) {
        return DK_FAIL(report->log, DSGE_ERROR_LIMIT,
                       "%s: the conditions reach %zu periods ahead, and the limit is %d",
                       dk_data_source(table->data), out->periods, DK_MOST_CONDITIONED_PERIODS);
    }
    return DSGE_OK;
}

dsge_status_t dk_conditions_horizon(size_t *horizon, dk_report_t *report,
                                    const dsge_data_t *conditions)
{
    table_t values;
    dk_conditions_t reach = {0};
    column_t *columns = DK_NEW(&report->pool, column_t, dsge_data_columns(conditions));
    DK_TRY(open_table(&values, report, conditions, "conditions"));
    DK_TRY(name_columns(&reach, report, &values, columns));
    *horizon =
        dk_option_size(report->options, "periods", dk_larger(reach.periods, DK_DEFAULT_HORIZON));
    if (*horizon < reach.periods) {
        return DK_FAIL(report->log, DSGE_ERROR_OPTION,
                       "option 'periods' is %zu, but the conditions reach %zu periods ahead",
                       *horizon, reach.periods);
    }
    return DSGE_OK;
}

static dsge_status_t match_tolerances(const dk_report_t *report, const table_t *conditions,
                                      const table_t *tolerances, column_t *columns)
{
    for (size_t i = 0; i < tolerances->columns; i++) {
        const char *name = dsge_data_name(tolerances->data, i);
        size_t j = 0;
        while (j < conditions->columns && strcmp(name, dsge_data_name(conditions->data, j)) != 0) {
            j++;
        }
        if (j == conditions->columns || columns[j].variable == DK_NONE) {
            return DK_FAIL(report->log, DSGE_ERROR_DATA,
                           "%s: '%s' has tolerances, but is no variable with conditions",
                           dk_data_source(tolerances->data), name);
        }
        columns[j].tolerance = i;
    }
    return DSGE_OK;
}

static dsge_status_t add_condition(dk_conditions_t *out, const dk_report_t *report,
                                   dk_condition_t condition)
{
    if (out->count == DK_MOST_CONDITIONS) {
        return DK_FAIL(report->log, DSGE_ERROR_LIMIT, "there are more than %d conditions",
                       DK_MOST_CONDITIONS);
    }
    if (condition.tolerance < 0) {
        char when[DK_PERIOD_TEXT];
        return DK_FAIL(report->log, DSGE_ERROR_DATA, "the tolerance of %s in %s is negative",
                       report->solution->structure->variable_names[condition.variable],
                       dk_filter_period_text(report->filter,
                                             report->filter->periods + condition.period, when));
    }
    condition.tolerance = isnan(condition.tolerance) ? 0 : condition.tolerance;
    out->items[out->count++] = condition;
    return DSGE_OK;
}

static void copy_path(const dk_conditions_t *out, const dsge_solution_t *solution,
                      const table_t *table, size_t column, size_t deterministic)
{
    const dk_structure_t *structure = solution->structure;
    const double steady = solution->model->exogenous_levels[structure->shocks + deterministic];
    for (size_t t = 0; t < out->path_periods; t++) {
        const double value = cell(table, column, t);
        out->paths[deterministic + t * (structure->exogenous - structure->shocks)] =
            isnan(value) ? 0 : value - steady;
    }
}

dsge_status_t dk_conditions_read(dk_conditions_t *out, dk_report_t *report,
                                 const dsge_data_t *conditions, const dsge_data_t *tolerances)
{
    const dk_structure_t *structure = report->solution->structure;
    table_t values;
    table_t misses = {0};
    *out = (dk_conditions_t){.items = DK_NEW(&report->pool, dk_condition_t, DK_MOST_CONDITIONS)};
    column_t *columns = DK_NEW(&report->pool, column_t, dsge_data_columns(conditions));
    DK_TRY(open_table(&values, report, conditions, "conditions"));
    DK_TRY(name_columns(out, report, &values, columns));
    if (tolerances != NULL) {
        DK_TRY(open_table(&misses, report, tolerances, "tolerances"));
        DK_TRY(match_tolerances(report, &values, &misses, columns));
    }
    out->paths =
        dk_pool_matrix(&report->pool, structure->exogenous - structure->shocks, out->path_periods);
    DK_TRY(dk_report_ready(report));
    for (size_t j = 0; j < values.columns; j++) {
        if (columns[j].deterministic != DK_NONE) {
            copy_path(out, report->solution, &values, j, columns[j].deterministic);
        }
    }
    for (size_t t = 0; t < out->periods; t++) {
        for (size_t j = 0; j < values.columns; j++) {
            const dk_condition_t condition = {columns[j].variable, t, cell(&values, j, t),
                                              cell(&misses, columns[j].tolerance, t)};
            if (condition.variable != DK_NONE && !isnan(condition.value)) {
                DK_TRY(add_condition(out, report, condition));
            }
        }
    }
    return DSGE_OK;
}
