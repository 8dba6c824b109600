/* The public view of the priors. */
#include <dsgekit/prior.h>

#include <dsgekit/analysis.h>
#include <math.h>

#include "analyze/dynamics.h"
#include "base/quantiles.h"
#include "estimate/prior.h"
#include "linalg/dense.h"

static dsge_status_t find_prior(dk_prior_t *prior, const dsge_model_t *model, const char *name,
                                dsge_log_t *log)
{
    dk_parameter_t wanted;
    DK_TRY(dk_model_find_parameter(model, name, &wanted, log));
    const size_t index = dk_model_estimated_index(model, wanted);
    if (index == DK_NONE) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "%s is not estimated, and so has no prior", name);
    }
    return dk_prior_init(prior, &model->estimated[index], log);
}

static double density(const dk_prior_t *prior, double x)
{
    return isnan(x) ? NAN : exp(dk_prior_log_density(prior, x, NULL) - log(prior->mass));
}

static dsge_status_t map_prior(double (*function)(const dk_prior_t *, double),
                               const dsge_model_t *model, const char *name, const double *input,
                               double *output, size_t length, dsge_log_t *log)
{
    DK_REQUIRE(log, model);
    DK_REQUIRE(log, name);
    if (length > 0 && (input == NULL || output == NULL)) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "a buffer for the prior of %s is null", name);
    }
    dk_prior_t prior;
    DK_TRY(find_prior(&prior, model, name, log));
    for (size_t k = 0; k < length; k++) {
        output[k] = function(&prior, input[k]);
    }
    return DSGE_OK;
}

dsge_status_t dsge_prior_density(const dsge_model_t *model, const char *name, const double *values,
                                 double *densities, size_t length, dsge_log_t *log)
{
    return map_prior(density, model, name, values, densities, length, log);
}

dsge_status_t dsge_prior_cdf(const dsge_model_t *model, const char *name, const double *values,
                             double *probabilities, size_t length, dsge_log_t *log)
{
    return map_prior(dk_prior_cdf, model, name, values, probabilities, length, log);
}

dsge_status_t dsge_prior_quantile(const dsge_model_t *model, const char *name,
                                  const double *probabilities, double *values, size_t length,
                                  dsge_log_t *log)
{
    for (size_t k = 0; probabilities != NULL && k < length; k++) {
        if (probabilities[k] < 0 || probabilities[k] > 1) {
            return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "probability %zu is %g, outside 0 to 1", k + 1,
                           probabilities[k]);
        }
    }
    return map_prior(dk_prior_quantile, model, name, probabilities, values, length, log);
}

/* Evenly over the bulk: a heavy tail would leave too few points for the peak. */
static void fill_grid(const dk_prior_t *prior, size_t count, double *grid, double *densities)
{
    const double median = dk_prior_quantile(prior, 0.5);
    const double reach = 10 * dk_prior_spread(prior);
    const double from = fmax(dk_prior_quantile(prior, 0.0005), median - reach);
    const double to = fmin(dk_prior_quantile(prior, 0.9995), median + reach);
    for (size_t k = 0; k < count; k++) {
        grid[k] = fmin(from + (to - from) * (double)k / (double)(count - 1), to);
        densities[k] = density(prior, grid[k]);
    }
}

static dsge_status_t summarise(dsge_result_t *result, dk_pool_t *pool, const dsge_model_t *model,
                               const dsge_options_t *options, dsge_log_t *log)
{
    dk_prior_t *priors = NULL;
    DK_TRY(dk_priors_create(&priors, pool, model, log));
    dk_quantiles_t wanted;
    DK_TRY(dk_option_quantiles(&wanted, pool, options, DK_TAIL_QUANTILES, log));
    const size_t count = wanted.axis.length;
    const dk_axis_t parameters = dk_estimated_axis(model);
    const dk_axis_t points =
        dk_sequence("point", NULL, dk_option_size(options, "grid_points", 200));
    double *lower = dk_result_vector(result, "lower", parameters);
    double *upper = dk_result_vector(result, "upper", parameters);
    double *mass = dk_result_vector(result, "mass", parameters);
    double *median = dk_result_vector(result, "median", parameters);
    double *quantiles = dk_result_matrix(result, "quantiles", wanted.axis, parameters);
    double *grid = dk_result_matrix(result, "grid", points, parameters);
    double *densities = dk_result_matrix(result, "density", points, parameters);
    for (size_t i = 0; !dk_result_failed(result) && i < parameters.length; i++) {
        lower[i] = priors[i].lower;
        upper[i] = priors[i].upper;
        mass[i] = priors[i].mass;
        median[i] = dk_prior_quantile(&priors[i], 0.5);
        for (size_t k = 0; k < count; k++) {
            quantiles[k + i * count] = dk_prior_quantile(&priors[i], wanted.probabilities[k]);
        }
        fill_grid(&priors[i], points.length, &grid[i * points.length],
                  &densities[i * points.length]);
    }
    return DSGE_OK;
}

static dsge_status_t add_draws(dsge_result_t *result, dk_pool_t *pool, const dsge_model_t *model,
                               const dsge_options_t *options, dsge_log_t *log)
{
    dk_prior_t *priors = NULL;
    DK_TRY(dk_priors_create(&priors, pool, model, log));
    const size_t count = dk_option_size(options, "draws", 1000);
    if (count == 0) {
        return DK_FAIL(log, DSGE_ERROR_OPTION, "the option draws must be at least 1");
    }
    double *draws = dk_result_matrix(result, "draws", dk_sequence("draw", NULL, count),
                                     dk_estimated_axis(model));
    if (draws == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    dk_random_t random = dk_random_stream(dk_option_seed(options), 0);
    for (size_t k = 0; k < count; k++) {
        DK_TRY(dk_progress_seldom(options, "prior draws", k, count, log));
        for (size_t i = 0; i < model->estimated_count; i++) {
            draws[k + i * count] = dk_prior_draw(&priors[i], &random);
        }
    }
    return DSGE_OK;
}

/* The determinacy map of a table of draws. */
static dsge_status_t map_draws(dsge_result_t **out, const dsge_model_t *model,
                               const dsge_options_t *options, dsge_log_t *log)
{
    dsge_result_t *draws = NULL;
    dsge_data_t *points = NULL;
    DK_TRY(dsge_prior_draws(&draws, model, options, log));
    dsge_status_t status = dsge_data_create(
        &points, dsge_result_values(draws, "draws"), dsge_result_size(draws, "draws"),
        model->estimated_names, model->estimated_count, NULL, log);
    dsge_result_free(draws);
    if (status == DSGE_OK) {
        status = dsge_determinacy_map(out, model, points, options, log);
    }
    dsge_data_free(points);
    return status;
}

typedef dsge_status_t (*fill_fn)(dsge_result_t *result, dk_pool_t *pool, const dsge_model_t *model,
                                 const dsge_options_t *options, dsge_log_t *log);

static dsge_status_t report(dsge_result_t **out, fill_fn fill, const dsge_model_t *model,
                            const dsge_options_t *options, dsge_log_t *log)
{
    dk_pool_t pool = {0};
    dsge_result_t *result = dk_result_new();
    const dsge_status_t status = fill(result, &pool, model, options, log);
    dk_pool_free(&pool);
    return dk_result_finish(out, result, status, log);
}

dsge_status_t dsge_prior_summary(dsge_result_t **out, const dsge_model_t *model,
                                 const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    return report(out, summarise, model, options, log);
}

dsge_status_t dsge_prior_draws(dsge_result_t **out, const dsge_model_t *model,
                               const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    return report(out, add_draws, model, options, log);
}

dsge_status_t dsge_prior_determinacy(dsge_result_t **out, const dsge_model_t *model,
                                     const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    dsge_result_t *map = NULL;
    DK_TRY(map_draws(&map, model, options, log));
    const size_t count = dsge_result_size(map, "unique");
    const double *unique = dsge_result_values(map, "unique");
    const double share = dk_dot(count, unique, unique) / (double)count;
    dk_result_scalar(map, "unique_share", share);
    dk_result_scalar(map, "std_error", sqrt(share * (1 - share) / (double)count));
    return dk_result_finish(out, map, DSGE_OK, log);
}
