/** @file Models given as matrices. */
#ifndef DSGEKIT_MATRICES_H
#define DSGEKIT_MATRICES_H

#include <dsgekit/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A model's names and matrices while they are being gathered. */
typedef struct dsge_matrices dsge_matrices_t;

/** The forms of model. Each has the lists of names `shocks` (e), `parameters` and `observables`
 * (d), and further lists of its own. Its variables are those of its own lists, in the order given
 * here, and then the observables, which are d(t) = mean + Z * (all the other variables at t). */
typedef enum dsge_form {
    /** A E s(t+1) = B s(t) + C x(t) and x(t) = P x(t-1) + X e(t). The vector s is the list
     * `predetermined`, known a period ahead, and then `forward`; x is `exogenous`.
     * Matrices, in order: A, B, C, P, X, Z, mean. */
    DSGE_FORM_KLEIN = 0,

    /** A f(t) = B s(t) + C x(t) and D E s(t+1) + F E f(t+1) = G s(t) + H f(t) + J x(t), where f is
     * the list `static`, and s and x follow it as in Klein's form.
     * Matrices, in order: A, B, C, D, F, G, H, J, P, X, Z, mean. */
    DSGE_FORM_STATIC_BLOCK = 1,

    /** E [alpha0 z(t+1) + alpha1 z(t) + alpha2 z(t-1) + beta0 x(t+1) + beta1 x(t)] = 0 and
     * x(t) = rho x(t-1) + X e(t), with the lists `endogenous` (z) and `exogenous` (x). The fixed
     * vector `equation_lags` says how many periods before t each row's expectation is taken, and
     * `variable_lags` how many periods before t each element of z is decided.
     * Matrices, in order: alpha0, alpha1, alpha2, beta0, beta1, rho, X, Z, mean. */
    DSGE_FORM_SECOND_ORDER = 2,

    /** s(t) = A s(t-1) + B e(t) and d(t) = mean + C s(t), with the list `states` (s).
     * Matrices, in order: A, B, C, mean. */
    DSGE_FORM_STATE_SPACE = 3
} dsge_form_t;

/** Works out the matrices at some parameters. `matrices` points to each of the form's, in order,
 * and `lengths` gives their numbers of elements. They come in with their fixed elements, which must
 * not change, and with defaults in the others. A nonzero return means that there is no model at
 * these parameters, and gives DSGE_INFEASIBLE. The answer must depend on the parameters alone. With
 * more than one thread it is called from several at once. */
typedef int (*dsge_matrices_fn)(void *user, const double *parameters, size_t parameter_count,
                                double *const *matrices, const size_t *lengths,
                                size_t matrix_count);

/** Starts a model of the given form, with all its lists empty. */
DSGE_API dsge_status_t dsge_matrices_create(dsge_matrices_t **out, dsge_form_t form,
                                            dsge_log_t *log);

/** Releases the handle. Models made from it live on. */
DSGE_API void dsge_matrices_free(dsge_matrices_t *matrices);

/** Copies one of the form's lists of names. The lists give the matrices their sizes. */
DSGE_API dsge_status_t dsge_matrices_set_names(dsge_matrices_t *matrices, const char *list,
                                               const char *const *names, size_t count,
                                               dsge_log_t *log);

/** Copies a column-major matrix. Its elements are fixed, but for any that are NaN, which the
 * function fills in. A matrix that is never set is wholly the function's, or keeps its default if
 * there is no function: the identity for X, if it is square, and otherwise zero. */
DSGE_API dsge_status_t dsge_matrices_set(dsge_matrices_t *matrices, const char *name,
                                         const double *values, size_t length, dsge_log_t *log);

/** Has the matrices refreshed at every solve. NULL undoes this. `user` must outlive the models and
 * all that is made from them. */
DSGE_API dsge_status_t dsge_matrices_set_function(dsge_matrices_t *matrices,
                                                  dsge_matrices_fn function, void *user,
                                                  dsge_log_t *log);

/** Makes an ordinary model. Its parameters have no values yet, and its shocks are independent with
 * standard deviation 1, until dsge_model_set_parameter says otherwise. */
DSGE_API dsge_status_t dsge_model_from_matrices(dsge_model_t **out, const dsge_matrices_t *matrices,
                                                dsge_log_t *log);

#ifdef __cplusplus
}
#endif

#endif
