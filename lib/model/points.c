/* Tables of parameter points. */
#include "model/model.h"

#include "data/data.h"
#include "model/formulas.h"
#include <math.h>

static dsge_status_t bind_column(dk_points_t *points, size_t column, const dsge_model_t *model,
                                 const dsge_data_t *table, dsge_log_t *log)
{
    const char *name = dsge_data_name(table, column);
    const char *source = dk_data_source(table);
    const dsge_status_t status =
        dk_model_find_parameter(model, name, &points->parameters[column], log);
    if (status != DSGE_OK) {
        dk_log_prefix(log, "%s: ", source);
        return status;
    }
    for (size_t j = 0; j < column; j++) {
        if (dk_parameter_equal(points->parameters[j], points->parameters[column])) {
            return DK_FAIL(log, DSGE_ERROR_DATA, "%s: the columns '%s' and '%s' are one parameter",
                           source, dsge_data_name(table, j), name);
        }
    }
    DK_TRY(dk_data_column(table, name, &points->columns[column], log));
    for (size_t row = 0; row < points->count; row++) {
        if (isnan(points->columns[column][row])) {
            return DK_FAIL(log, DSGE_ERROR_DATA, "%s: point %zu has no value for '%s'", source,
                           row + 1, name);
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_points_bind(dk_points_t *out, dk_pool_t *pool, const dsge_model_t *model,
                             const dsge_data_t *table, dsge_log_t *log)
{
    *out = (dk_points_t){.count = dsge_data_rows(table), .width = dsge_data_columns(table)};
    out->parameters = DK_NEW(pool, dk_parameter_t, out->width);
    out->columns = DK_NEW(pool, const double *, out->width);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t j = 0; j < out->width; j++) {
        DK_TRY(bind_column(out, j, model, table, log));
    }
    dk_model_warn_stale(model, out->parameters, out->width, log);
    return DSGE_OK;
}

dsge_status_t dk_points_apply(const dk_points_t *points, size_t row, dsge_model_t *model,
                              dsge_log_t *log)
{
    for (size_t j = 0; j < points->width; j++) {
        DK_TRY(dk_model_reserve(model, points->parameters[j], log));
    }
    for (size_t j = 0; j < points->width; j++) {
        dk_model_store(model, points->parameters[j], false, points->columns[j][row]);
        dk_formulas_override(model, points->parameters[j]);
    }
    dk_formulas_refresh(model);
    return DSGE_OK;
}
