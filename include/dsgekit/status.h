/** @file What a call returns. */
#ifndef DSGEKIT_STATUS_H
#define DSGEKIT_STATUS_H

#include <dsgekit/export.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The numbers never change, and later releases may add more. From 100 up, the call was in order
 * and the model has no answer at these parameters. */
typedef enum dsge_status {
    DSGE_OK = 0,
    DSGE_ERROR_ARGUMENT = 1,    /**< a null pointer, wrong length, bad index or unknown name */
    DSGE_ERROR_MEMORY = 2,      /**< memory or a thread could not be had */
    DSGE_ERROR_FILE = 3,        /**< a file could not be read or written */
    DSGE_ERROR_SYNTAX = 4,      /**< the model's text does not parse */
    DSGE_ERROR_MODEL = 5,       /**< the model is incomplete or contradicts itself */
    DSGE_ERROR_DATA = 6,        /**< the data or a checkpoint is damaged, ambiguous or unfit */
    DSGE_ERROR_OPTION = 7,      /**< an unknown option, or a value that it does not take */
    DSGE_ERROR_UNSUPPORTED = 8, /**< a feature that dsgekit does not have */
    DSGE_ERROR_LIMIT = 9,       /**< input past a documented limit */
    DSGE_CANCELLED = 10,        /**< the progress callback asked to stop */

    DSGE_INDETERMINATE = 100,      /**< too few unstable roots: many stable solutions */
    DSGE_NO_STABLE_SOLUTION = 101, /**< too many unstable roots */
    DSGE_RANK_FAILURE = 102,       /**< the count of roots fits but the rank condition fails */
    DSGE_SINGULAR_PENCIL = 103,    /**< the equations are linearly dependent */
    DSGE_NOT_FINITE = 104,         /**< NaN or infinity among the coefficients or results */
    DSGE_NO_STEADY_STATE = 105,    /**< none was found, or the given one does not hold */
    DSGE_NONSTATIONARY = 106,      /**< a unit root where a stationary model is needed */
    DSGE_SINGULAR_FORECAST = 107,  /**< the observed series have a singular forecast covariance */
    DSGE_INVALID_COVARIANCE = 108, /**< a covariance matrix is not positive semidefinite */
    DSGE_NOT_CONVERGED = 109,      /**< an iteration gave up */
    DSGE_INFEASIBLE = 110          /**< conditions or bounds that cannot be met */
} dsge_status_t;

/** A short name such as "indeterminate", which never changes. The text is static. */
DSGE_API const char *dsge_status_name(dsge_status_t status);

/** 1 if the status means "no answer at these parameters", so that others may do; otherwise 0. */
DSGE_API int dsge_status_is_numerical(dsge_status_t status);

#ifdef __cplusplus
}
#endif

#endif
