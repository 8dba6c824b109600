/** @file Models: loading, names and parameters. */
#ifndef DSGEKIT_MODEL_H
#define DSGEKIT_MODEL_H

#include <dsgekit/options.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A model's equations, with its current parameter values, observables and list of estimated
 * parameters. Handles made from a model keep what they need, so it may be freed before them. */
typedef struct dsge_model dsge_model_t;

/** The lists of names that a model has, each in the order of declaration. */
typedef enum dsge_names {
    DSGE_VARIABLES = 0,
    DSGE_SHOCKS = 1,
    DSGE_PARAMETERS = 2,
    DSGE_OBSERVABLES = 3,
    DSGE_ESTIMATED = 4,    /**< parameters, `stderr(e)` and `corr(e,u)` */
    DSGE_DETERMINISTIC = 5 /**< `varexo_det` */
} dsge_names_t;

/** Works out the steady state for the library. `steady_state` comes in as the starting guess, and
 * `parameters` may be changed. A nonzero return means that there is none. The answer must depend on
 * the arguments alone; gradients take finite differences of it. With more than one thread it is
 * called from several at once. */
typedef int (*dsge_steady_state_fn)(void *user, double *parameters, size_t parameter_count,
                                    double *steady_state, size_t variable_count);

/** Reads a .mod file, or the catalog model of that name, as it stands at its first computing
 * command. Options: topic `model`. */
DSGE_API dsge_status_t dsge_model_load(dsge_model_t **out, const char *path,
                                       const dsge_options_t *options, dsge_log_t *log);

/** As dsge_model_load, from `length` bytes. `source` stands for the file's path. */
DSGE_API dsge_status_t dsge_model_parse(dsge_model_t **out, const char *bytes, size_t length,
                                        const char *source, const dsge_options_t *options,
                                        dsge_log_t *log);

/** Makes a copy with its own parameter values. This is cheap: the equations are shared. */
DSGE_API dsge_status_t dsge_model_clone(dsge_model_t **out, const dsge_model_t *model,
                                        dsge_log_t *log);

/** Releases the model. */
DSGE_API void dsge_model_free(dsge_model_t *model);

/** The length of a list of names. */
DSGE_API size_t dsge_model_count(const dsge_model_t *model, dsge_names_t list);

/** A name from a list, or NULL past the end. Valid until the list changes or the model is freed. */
DSGE_API const char *dsge_model_name(const dsge_model_t *model, dsge_names_t list, size_t index);

/** The `long_name` that goes with dsge_model_name, or the name itself if there is none. */
DSGE_API const char *dsge_model_long_name(const dsge_model_t *model, dsge_names_t list,
                                          size_t index);

/** The model's text after macro expansion, which dsge_model_parse reads with no other file. NULL
 * for a model made from matrices. Valid as long as the model. */
DSGE_API const char *dsge_model_text(const dsge_model_t *model);

/** What the file's first `estimation` command says of the data and the filter. These are the
 * defaults of filters made from the model. Valid as long as the model. */
DSGE_API const dsge_options_t *dsge_model_file_options(const dsge_model_t *model);

/** Sets a parameter, `stderr(e)` or `corr(e,u)`. An observable in place of the shock means its
 * measurement error. The value must be finite. Warns of parameters that the file computed from this
 * one, unless the model was loaded with `reevaluate`: then they follow, but for those that have
 * themselves been set. */
DSGE_API dsge_status_t dsge_model_set_parameter(dsge_model_t *model, const char *name, double value,
                                                dsge_log_t *log);

/** Reads what dsge_model_set_parameter sets. A parameter with no value is NaN. */
DSGE_API dsge_status_t dsge_model_get_parameter(const dsge_model_t *model, const char *name,
                                                double *value, dsge_log_t *log);

/** Sets all values of the list DSGE_PARAMETERS or DSGE_ESTIMATED, or none if one is refused.
 * Allocates nothing, and gives no warnings. */
DSGE_API dsge_status_t dsge_model_set_values(dsge_model_t *model, dsge_names_t list,
                                             const double *values, size_t length, dsge_log_t *log);

/** Reads all values of the list DSGE_PARAMETERS or DSGE_ESTIMATED. */
DSGE_API dsge_status_t dsge_model_get_values(const dsge_model_t *model, dsge_names_t list,
                                             double *values, size_t length, dsge_log_t *log);

/** Replaces the file's `varobs`. Do this before making solutions and filters. */
DSGE_API dsge_status_t dsge_model_set_observables(dsge_model_t *model, const char *const *names,
                                                  size_t count, dsge_log_t *log);

/** Adds a parameter to the estimated ones, or changes its initial value and bounds. NaN keeps
 * what is there: for a new one, the current value and no bound. */
DSGE_API dsge_status_t dsge_model_estimate_parameter(dsge_model_t *model, const char *name,
                                                     double initial, double lower, double upper,
                                                     dsge_log_t *log);

/** Sets a parameter and takes it off the estimated ones. */
DSGE_API dsge_status_t dsge_model_fix_parameter(dsge_model_t *model, const char *name, double value,
                                                dsge_log_t *log);

/** Gives an estimated parameter a prior, as in `estimated_params`: `shape` is "beta_pdf" or the
 * like, or NULL for none, and NaN is an empty field. */
DSGE_API dsge_status_t dsge_model_set_prior(dsge_model_t *model, const char *name,
                                            const char *shape, double mean, double sd, double p3,
                                            double p4, dsge_log_t *log);

/** Replaces the starting guess for the steady state, one value a variable. */
DSGE_API dsge_status_t dsge_model_set_steady_guess(dsge_model_t *model, const double *values,
                                                   size_t length, dsge_log_t *log);

/** Has the host supply the steady state, which is still verified. NULL undoes this. `user` must
 * outlive the model and all that is made from it. */
DSGE_API dsge_status_t dsge_model_set_steady_state_function(dsge_model_t *model,
                                                            dsge_steady_state_fn function,
                                                            void *user, dsge_log_t *log);

/** Sums up the model: `variable_count`, `auxiliary_count`, `state_count`, `shock_count`,
 * `observable_count`, `parameters` (parameter) and `shock_covariance` (shock, shock). With
 * observables, `measurement_error_covariance` (observable, observable). With estimated parameters,
 * `initial`, `lower`, `upper`, `prior_mean`, `prior_sd`, `prior_p3` and `prior_p4` (parameter), NaN
 * where a field is empty, and the group `prior_shape` with a text for each. */
DSGE_API dsge_status_t dsge_model_describe(dsge_result_t **out, const dsge_model_t *model,
                                           dsge_log_t *log);

/** Finds the steady state without solving the dynamics: `steady_state` (variable), `residuals`
 * (equation), and the `parameters` (parameter) as `steady_state_model` leaves them. Options: topic
 * `steady`. */
DSGE_API dsge_status_t dsge_steady_state(dsge_result_t **out, const dsge_model_t *model,
                                         const dsge_options_t *options, dsge_log_t *log);

/** The `residuals` (equation) of the static equations, left side minus right, at the `values`
 * (variable) of the host's function, the closed form or else the starting guess. They need not be
 * zero, or finite. */
DSGE_API dsge_status_t dsge_residuals(dsge_result_t **out, const dsge_model_t *model,
                                      dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
