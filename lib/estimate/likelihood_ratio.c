/* The likelihood-ratio test. */
#include <dsgekit/estimate.h>

#include <math.h>
#include <string.h>

#include "base/options.h"
#include "base/result.h"
#include "estimate/tails.h"

/* A restricted model may come out this much ahead through the searches' tolerance alone. */
#define SEARCH_SLACK 1e-4

typedef struct maximum {
    double loglik, observations;
    size_t parameters;
} maximum_t;

static double scalar_of(const dsge_result_t *result, const char *name)
{
    return dsge_result_size(result, name) == 1 ? *dsge_result_values(result, name) : NAN;
}

static dsge_status_t read_maximum(maximum_t *out, const dsge_result_t *result, const char *which,
                                  dsge_log_t *log)
{
    const char *method = dsge_result_text(result, "method");
    *out = (maximum_t){scalar_of(result, "loglik"), scalar_of(result, "observations"),
                       dsge_result_size(result, "estimates")};
    if (method == NULL || strcmp(method, "ml") != 0 || !isfinite(out->loglik)) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "the %s result is not one of maximum likelihood",
                       which);
    }
    if (scalar_of(result, "converged") == 0) {
        dk_warn(log, "the %s estimates are not those of a search that converged", which);
    }
    return DSGE_OK;
}

dsge_status_t dsge_likelihood_ratio(dsge_result_t **out, const dsge_result_t *unrestricted,
                                    const dsge_result_t *restricted, const dsge_options_t *options,
                                    dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, unrestricted);
    DK_REQUIRE(log, restricted);
    maximum_t wide;
    maximum_t narrow;
    DK_TRY(read_maximum(&wide, unrestricted, "unrestricted", log));
    DK_TRY(read_maximum(&narrow, restricted, "restricted", log));
    if (wide.observations != narrow.observations) {
        return DK_FAIL(log, DSGE_ERROR_DATA, "the samples differ: they have %g and %g observations",
                       wide.observations, narrow.observations);
    }
    if (!dk_option_is_set(options, "restrictions") && wide.parameters <= narrow.parameters) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "the unrestricted model has %zu estimated parameters and the restricted one "
                       "%zu: swap them, or set the option restrictions",
                       wide.parameters, narrow.parameters);
    }
    if (narrow.loglik > wide.loglik + SEARCH_SLACK) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "the restricted model has the higher log-likelihood, %.6f against %.6f: it "
                       "is not nested, or the other needs more starts to find its maximum",
                       narrow.loglik, wide.loglik);
    }
    const double statistic = fmax(2 * (wide.loglik - narrow.loglik), 0);
    const double freedom =
        (double)dk_option_size(options, "restrictions", wide.parameters - narrow.parameters);
    dsge_result_t *result = dk_result_new();
    dk_result_scalar(result, "statistic", statistic);
    dk_result_scalar(result, "degrees_of_freedom", freedom);
    dk_result_scalar(result, "p_value", dk_gamma_tails(freedom / 2, statistic / 2).above);
    return dk_result_finish(out, result, DSGE_OK, log);
}
