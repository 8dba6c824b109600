/* Simulation, from a seed or from given shocks. */
#include <dsgekit/analysis.h>

#include "analyze/columns.h"
#include "analyze/data_moments.h"
#include "analyze/dynamics.h"
#include "base/random.h"
#include "base/result.h"
#include "linalg/dense.h"

enum {
    DEFAULT_PERIODS = 100
};

/* Where each period's shocks come from. */
typedef struct source {
    size_t shocks;
    double *given; /* rows x shocks, or NULL to draw them */
    size_t rows;
    double *impulses, *normals;
    dk_random_t random;
} source_t;

static dsge_status_t read_given(source_t *source, dk_pool_t *pool, const dk_names_t *names,
                                const dsge_data_t *table, dsge_log_t *log)
{
    source->rows = dsge_data_rows(table);
    source->given = dk_pool_matrix(pool, source->rows, source->shocks);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t column = 0; column < dsge_data_columns(table); column++) {
        const char *name = dsge_data_name(table, column);
        size_t shock = 0;
        if (dk_names_require(names, name, "shock", &shock, log) != DSGE_OK) {
            dk_log_prefix(log, "%s: ", dk_data_source(table));
            return DSGE_ERROR_DATA;
        }
        DK_TRY(dk_copy_whole_column(source->given + shock * source->rows, table, name, 0,
                                    source->rows, log));
    }
    return DSGE_OK;
}

static dsge_status_t open_source(source_t *source, dk_pool_t *pool, const dsge_solution_t *solution,
                                 const dsge_data_t *table, const dsge_options_t *options,
                                 dsge_log_t *log)
{
    *source = (source_t){.shocks = solution->structure->shocks,
                         .random = dk_random_stream(dk_option_seed(options), 0)};
    if (table != NULL) {
        return read_given(source, pool, &solution->model->definition->shocks, table, log);
    }
    source->impulses = dk_pool_matrix(pool, source->shocks, source->shocks);
    source->normals = DK_NEW(pool, double, source->shocks);
    return pool->failed ? DK_FAIL_MEMORY(log) : dk_shock_impulses(solution, source->impulses, log);
}

/* Every shock takes a draw, so that switching one off leaves the draws of the others. */
static void next_shocks(source_t *source, size_t t, double *shocks)
{
    const size_t m = source->shocks;
    for (size_t k = 0; k < m; k++) {
        if (source->given != NULL) {
            shocks[k] = t < source->rows ? source->given[t + k * source->rows] : 0;
        } else {
            source->normals[k] = dk_random_normal(&source->random);
        }
    }
    if (source->given == NULL) {
        dk_gemv(DK_AS_IS, m, m, 1, source->impulses, m, source->normals, 0, shocks);
    }
}

static dsge_status_t set_start(dk_paths_t *path, const dsge_options_t *options, dsge_log_t *log)
{
    const dk_structure_t *structure = path->solution->structure;
    size_t count = 0;
    const double *start = dk_option_numbers(options, "initial_state", &count);
    if (start != NULL && count != structure->state_count) {
        dk_log_error(log, "option 'initial_state' has %zu values, but there are %zu states:", count,
                     structure->state_count);
        for (size_t i = 0; i < structure->state_count; i++) {
            dk_log_append(log, " %s", structure->variable_names[structure->states[i]]);
        }
        return DSGE_ERROR_OPTION;
    }
    for (size_t i = 0; i < count; i++) {
        const size_t state = structure->states[i];
        path->values[state] = start[i] - path->solution->system.steady_state[state];
    }
    return DSGE_OK;
}

typedef struct simulation {
    dk_selection_t variables;
    size_t dropped, periods;
    double *values; /* periods x variables */
    double *shocks; /* periods x shocks */
} simulation_t;

static dsge_status_t run(const simulation_t *simulation, source_t *source, dk_pool_t *pool,
                         const dsge_solution_t *solution, const dsge_options_t *options,
                         dsge_log_t *log)
{
    dk_paths_t path = dk_paths_new(pool, solution, 1);
    double *shocks = DK_NEW(pool, double, source->shocks);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(set_start(&path, options, log));
    const size_t periods = simulation->periods;
    for (size_t t = 0; t < simulation->dropped + periods; t++) {
        DK_TRY(dk_progress_seldom(options, "simulation", t, simulation->dropped + periods, log));
        next_shocks(source, t, shocks);
        dk_paths_step(&path, shocks);
        if (t < simulation->dropped) {
            continue;
        }
        const size_t row = t - simulation->dropped;
        for (size_t k = 0; k < source->shocks; k++) {
            simulation->shocks[row + k * periods] = shocks[k];
        }
        for (size_t i = 0; i < simulation->variables.count; i++) {
            const size_t variable = simulation->variables.indexes[i];
            simulation->values[row + i * periods] =
                solution->system.steady_state[variable] + path.values[variable];
        }
    }
    return dk_refuse_overflow(simulation->values, periods, &simulation->variables, 1, "the path",
                              log);
}

static dsge_status_t choose_periods(simulation_t *simulation, const dsge_data_t *table,
                                    const dsge_options_t *options, dsge_log_t *log)
{
    simulation->dropped = dk_option_size(options, "drop", 0);
    simulation->periods = dk_option_size(options, "periods", DEFAULT_PERIODS);
    if (table != NULL && !dk_option_is_set(options, "periods")) {
        if (dsge_data_rows(table) <= simulation->dropped) {
            return DK_FAIL(log, DSGE_ERROR_OPTION, "%s has %zu rows, and option 'drop' leaves none",
                           dk_data_source(table), dsge_data_rows(table));
        }
        simulation->periods = dsge_data_rows(table) - simulation->dropped;
    }
    return DSGE_OK;
}

static dsge_status_t report_simulation(dsge_result_t *result, dk_pool_t *pool,
                                       const dsge_solution_t *solution, const dsge_data_t *table,
                                       const dsge_options_t *options, dsge_log_t *log)
{
    simulation_t simulation;
    source_t source;
    const dk_selection_t *variables = &simulation.variables;
    DK_TRY(dk_select_variables(&simulation.variables, pool, solution, options, log));
    DK_TRY(choose_periods(&simulation, table, options, log));
    DK_TRY(open_source(&source, pool, solution, table, options, log));
    dk_axis_t period = dk_sequence("period", NULL, simulation.periods);
    if (table != NULL) {
        const dk_date_t first = dk_date_plus(dk_data_first_date(table), (long)simulation.dropped);
        period.labels = dk_date_labels(pool, first, simulation.periods);
    }
    const dk_names_t *shocks = &solution->model->definition->shocks;
    simulation.values = dk_result_matrix(result, "variables", period,
                                         dk_keyed("variable", variables->names, variables->count));
    simulation.shocks =
        dk_result_matrix(result, "shocks", period, dk_keyed("shock", shocks->items, shocks->count));
    if (dk_result_failed(result)) {
        return DSGE_OK;
    }
    DK_TRY(run(&simulation, &source, pool, solution, options, log));
    if (!dk_option_flag(options, "moments", false)) {
        return DSGE_OK;
    }
    return dk_report_sample_moments(dk_result_group(result, "moments"), pool, simulation.values,
                                    simulation.periods, variables, options, log);
}

dsge_status_t dsge_simulate(dsge_result_t **out, const dsge_solution_t *solution,
                            const dsge_data_t *shocks, const dsge_options_t *options,
                            dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, solution);
    DK_TRY(dk_solution_require(solution, log));
    dk_pool_t pool = {0};
    dsge_result_t *result = dk_result_new();
    const dsge_status_t status = report_simulation(result, &pool, solution, shocks, options, log);
    dk_pool_free(&pool);
    return dk_result_finish(out, result, status, log);
}
