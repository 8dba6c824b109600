/* Inside a model handle. */
#ifndef DK_MODEL_MODEL_H
#define DK_MODEL_MODEL_H

#include "model/definition.h"
#include <dsgekit/data.h>
#include <dsgekit/model.h>

/* How two shocks, or two measurement errors, move together. */
typedef struct dk_comovement {
    dk_parameter_t pair;
    bool is_covariance; /* as in Dynare, a calibrated covariance stays when a variance changes */
    double value;
} dk_comovement_t;

struct dsge_model {
    dk_definition_t *definition;
    dk_pool_t pool;

    double *parameters;   /* NaN where there is no value */
    double *shock_stderr; /* by shock */
    double *noise_stderr; /* by variable */
    dk_comovement_t *comovements;
    size_t comovement_count, comovement_capacity;

    double *steady_guess;     /* by variable, from initval */
    double *exogenous_levels; /* the shocks' steady state, then the deterministic variables' */
    dsge_steady_state_fn steady_function;
    void *steady_user;

    size_t observable_count;
    size_t *observables; /* variables; this array and the next have room for them all */
    const char **observable_names;

    size_t estimated_count, estimated_capacity;
    dk_estimated_t *estimated;
    const char **estimated_names;

    /* Set by dk_model_loaded. */
    bool reevaluate;
    bool *overridden;       /* by formula: its target has been set since, so it no longer applies */
    double *formula_values; /* of the formulas' tape, when reevaluating */
    size_t *stale_work;     /* as long, when not */
};

/* A handle with nothing calibrated, which takes its own reference to the definition. */
dsge_status_t dk_model_new(dsge_model_t **out, dk_definition_t *definition, dsge_log_t *log);

/* Ends the loading of a model whose definition is compiled. From here on, setting a value
 * overrides the file's formula for it. Options: topic `model`. */
dsge_status_t dk_model_loaded(dsge_model_t *model, const dsge_options_t *options, dsge_log_t *log);

dsge_status_t dk_model_find_parameter(const dsge_model_t *model, const char *name,
                                      dk_parameter_t *parameter, dsge_log_t *log);
double dk_model_get(const dsge_model_t *model, dk_parameter_t parameter);

/* "rho", "stderr(e)" or "corr(e,u)". NULL when memory runs out. */
const char *dk_parameter_name(dk_pool_t *pool, const dk_definition_t *definition,
                              dk_parameter_t parameter);

/* The same into a buffer, as dk_format. */
size_t dk_parameter_format(char *buffer, size_t size, const dk_definition_t *definition,
                           dk_parameter_t parameter);

/* The index of a parameter among the estimated ones, or DK_NONE. */
size_t dk_model_estimated_index(const dsge_model_t *model, dk_parameter_t parameter);

/* A variable's place among the observables, or DK_NONE. */
size_t dk_model_observable_index(const dsge_model_t *model, size_t variable);

/* This gives no warning of stale parameters, and allocates only for a pair that is new. */
dsge_status_t dk_model_set(dsge_model_t *model, dk_parameter_t parameter, double value,
                           dsge_log_t *log);

/* The two halves of setting a value, for those who set many: make room for a pair that is new, and
 * store the number with no regard to formulas. */
dsge_status_t dk_model_reserve(dsge_model_t *model, dk_parameter_t parameter, dsge_log_t *log);
void dk_model_store(dsge_model_t *model, dk_parameter_t parameter, bool is_covariance,
                    double value);

/* Warns of what the file computed from these parameters and will not compute again. */
void dk_model_warn_stale(const dsge_model_t *model, const dk_parameter_t *changed, size_t count,
                         dsge_log_t *log);

/* The same for the estimated parameters. */
void dk_model_warn_stale_estimated(const dsge_model_t *model, dsge_log_t *log);

/* Adds or replaces an entry, making its name and copying its place. */
dsge_status_t dk_model_add_estimated(dsge_model_t *model, const dk_estimated_t *entry,
                                     dsge_log_t *log);

/* The same for one that is known to be new, and with no warning of its prior. */
dsge_status_t dk_model_append_estimated(dsge_model_t *model, const dk_estimated_t *entry,
                                        dsge_log_t *log);

/* Refuses a model that is no clone of those with this definition. */
dsge_status_t dk_model_require_definition(const dsge_model_t *model,
                                          const dk_definition_t *definition, dsge_log_t *log);

/* Copies the values of a clone. Allocates only if `from` has gained pairs or estimated parameters.
 */
dsge_status_t dk_model_copy_values(dsge_model_t *to, const dsge_model_t *from, dsge_log_t *log);

/* A table whose columns are parameters and whose rows are points. */
typedef struct dk_points {
    size_t count, width;
    dk_parameter_t *parameters;
    const double **columns;
} dk_points_t;

/* Matches the columns to parameters, and warns of stale ones. The table must outlive `out`. */
dsge_status_t dk_points_bind(dk_points_t *out, dk_pool_t *pool, const dsge_model_t *model,
                             const dsge_data_t *table, dsge_log_t *log);
dsge_status_t dk_points_apply(const dk_points_t *points, size_t row, dsge_model_t *model,
                              dsge_log_t *log);

#endif
