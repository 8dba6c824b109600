/* Impulse responses. */
#include <dsgekit/analysis.h>

#include "analyze/dynamics.h"
#include "base/result.h"

enum {
    DEFAULT_PERIODS = 40
};

/* Makes the shock itself move by `size`, and later shocks in proportion. */
static void resize_impulse(double *impulse, size_t length, size_t shock, double size)
{
    const double own = impulse[shock];
    for (size_t i = shock + 1; i < length && own != 0; i++) {
        impulse[i] = impulse[i] / own * size;
    }
    impulse[shock] = size;
}

static dsge_status_t choose_impulses(double *impulses, dk_pool_t *pool,
                                     const dsge_solution_t *solution, const dk_selection_t *shocks,
                                     const dsge_options_t *options, dsge_log_t *log)
{
    const size_t length = solution->structure->shocks;
    double *all = dk_pool_matrix(pool, length, length);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(dk_shock_impulses(solution, all, log));
    for (size_t k = 0; k < shocks->count; k++) {
        double *impulse = impulses + k * length;
        for (size_t i = 0; i < length; i++) {
            impulse[i] = all[i + shocks->indexes[k] * length];
        }
        if (dk_option_is_set(options, "shock_size")) {
            resize_impulse(impulse, length, shocks->indexes[k],
                           dk_option_number(options, "shock_size", 1));
        }
    }
    return DSGE_OK;
}

static void cumulate(double *series, size_t periods, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t t = 1; t < periods; t++) {
            series[t + i * periods] += series[t - 1 + i * periods];
        }
    }
}

static dsge_status_t report_responses(dsge_result_t *result, dk_pool_t *pool,
                                      const dsge_solution_t *solution,
                                      const dsge_options_t *options, dsge_log_t *log)
{
    dk_selection_t variables;
    dk_selection_t shocks;
    DK_TRY(dk_select_variables(&variables, pool, solution, options, log));
    DK_TRY(dk_select_shocks(&shocks, pool, solution, options, log));
    const size_t periods = dk_option_size(options, "periods", DEFAULT_PERIODS);
    const dk_axis_t axes[] = {dk_sequence("period", NULL, periods),
                              dk_keyed("variable", variables.names, variables.count),
                              dk_keyed("shock", shocks.names, shocks.count)};
    double *irf = dk_result_array(result, "irf", DK_COUNT(axes), axes);
    if (irf == NULL) {
        return DSGE_OK; /* the result holds the failure */
    }
    dk_paths_t paths = dk_paths_new(pool, solution, shocks.count);
    double *impulses = dk_pool_matrix(pool, solution->structure->shocks, shocks.count);
    DK_TRY(choose_impulses(impulses, pool, solution, &shocks, options, log));
    DK_TRY(dk_responses(&paths, impulses, &variables, periods, irf, options, log));
    if (dk_option_flag(options, "cumulative", false)) {
        cumulate(irf, periods, variables.count * shocks.count);
    }
    return dk_refuse_overflow(irf, periods, &variables, shocks.count, "the response", log);
}

dsge_status_t dsge_irf(dsge_result_t **out, const dsge_solution_t *solution,
                       const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, solution);
    return dk_analyze(out, report_responses, solution, options, log);
}
