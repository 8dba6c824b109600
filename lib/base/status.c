#include <dsgekit/status.h>

const char *dsge_status_name(dsge_status_t status)
{
    switch (status) {
    case DSGE_OK:
        return "ok";
    case DSGE_ERROR_ARGUMENT:
        return "bad_argument";
    case DSGE_ERROR_MEMORY:
        return "out_of_memory";
    case DSGE_ERROR_FILE:
        return "file_error";
    case DSGE_ERROR_SYNTAX:
        return "syntax_error";
    case DSGE_ERROR_MODEL:
        return "bad_model";
    case DSGE_ERROR_DATA:
        return "bad_data";
    case DSGE_ERROR_OPTION:
        return "bad_option";
    case DSGE_ERROR_UNSUPPORTED:
        return "unsupported";
    case DSGE_ERROR_LIMIT:
        return "limit_exceeded";
    case DSGE_CANCELLED:
        return "cancelled";
    case DSGE_INDETERMINATE:
        return "indeterminate";
    case DSGE_NO_STABLE_SOLUTION:
        return "no_stable_solution";
    case DSGE_RANK_FAILURE:
        return "rank_failure";
    case DSGE_SINGULAR_PENCIL:
        return "singular_pencil";
    case DSGE_NOT_FINITE:
        return "not_finite";
    case DSGE_NO_STEADY_STATE:
        return "no_steady_state";
    case DSGE_NONSTATIONARY:
        return "nonstationary";
    case DSGE_SINGULAR_FORECAST:
        return "singular_forecast";
    case DSGE_INVALID_COVARIANCE:
        return "invalid_covariance";
    case DSGE_NOT_CONVERGED:
        return "not_converged";
    case DSGE_INFEASIBLE:
        return "infeasible";
    }
    return "unknown";
}

int dsge_status_is_numerical(dsge_status_t status)
{
    return status >= DSGE_INDETERMINATE;
}
