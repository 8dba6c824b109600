#include "safety/world.h"

#include "base/log.h"

dsge_options_t *brief_options(const char *more)
{
    dsge_options_t *options = options_from(
        "periods=3; ar=2; moments=true; cross_correlation=true; horizons=1 inf; grid_points=3;"
        "gradient=true; restrictions=1; max_evaluations=8; draws=16; chains=2; warmup=8;"
        "max_depth=2; moves=1; max_points=3; shocks_off=e; lags=1; keep_draws=true;"
        "model_shocks=e,u; first_origin=11");
    dsge_options_t *over = options_from(more);
    assert_ok(dsge_options_update(options, over, test_log));
    dsge_options_free(over);
    return options;
}

static int fill_in(void *user, const double *parameters, size_t parameter_count,
                   double *const *matrices, const size_t *lengths, size_t matrix_count)
{
    (void)user;
    (void)lengths;
    matrices[0][0] = parameters[0];
    return parameter_count != 1 || matrix_count != 4;
}

dsge_status_t autoregression_matrices(dsge_matrices_t **out, dsge_log_t *log)
{
    static const char *const lists[][2] = {
        {"states", "s"}, {"shocks", "e"}, {"parameters", "rho"}, {"observables", "y"}};
    DK_TRY(dsge_matrices_create(out, DSGE_FORM_STATE_SPACE, log));
    for (size_t i = 0; i < DK_COUNT(lists); i++) {
        DK_TRY(dsge_matrices_set_names(*out, lists[i][0], &lists[i][1], 1, log));
    }
    DK_TRY(dsge_matrices_set(*out, "B", &(double){1}, 1, log));
    DK_TRY(dsge_matrices_set(*out, "C", &(double){1}, 1, log));
    return dsge_matrices_set_function(*out, fill_in, NULL, log);
}

static dsge_status_t column_of(dsge_data_t **out, const char *name, dsge_log_t *log)
{
    return dsge_data_create(out, (double[]){0.25, 0.5, 0.75}, 3, &name, 1, NULL, log);
}

dsge_status_t world_load(world_t *world, const dsge_options_t *options, dsge_log_t *log)
{
    world->options = options;
    DK_TRY(dsge_model_load(&world->model, WORLD_MODEL, options, log));
    DK_TRY(dsge_data_read(&world->data, WORLD_DATA, options, log));
    DK_TRY(column_of(&world->points, "rho", log));
    DK_TRY(column_of(&world->path, "y", log));
    DK_TRY(column_of(&world->shocks, "e", log));
    return autoregression_matrices(&world->matrices, log);
}

static dsge_status_t make_workspaces(world_t *w, dsge_log_t *log)
{
    dsge_result_t *latest = NULL;
    DK_TRY(dsge_solution_create(&w->solution, w->model, w->options, log));
    DK_TRY(dsge_filter_create(&w->earlier, w->model, w->data, w->options, log));
    DK_TRY(dsge_filter_clone(&w->filter, w->earlier, log));
    DK_TRY(dsge_objective_create(&w->objective, w->model, w->filter, w->options, log));
    DK_TRY(dsge_solve(w->solution, w->model, log));
    DK_TRY(dsge_filter_update(&latest, w->filter, w->solution, (double[]){0.5, 0.25}, 2, log));
    dsge_result_free(latest);
    return DSGE_OK;
}

dsge_status_t world_estimate(world_t *w, dsge_log_t *log)
{
    DK_TRY(make_workspaces(w, log));
    DK_TRY(dsge_smooth(&w->smoothed, w->filter, w->solution, w->options, log));
    DK_TRY(dsge_var(&w->var, w->data, w->options, log));
    DK_TRY(dsge_evaluate_forecasts(&w->evaluation, w->model, w->data, w->options, log));
    DK_TRY(dsge_estimate_ml(&w->fit, w->objective, w->options, log));
    DK_TRY(dsge_estimate_mode(&w->mode, w->objective, w->options, log));
    return dsge_sample(&w->sample, w->objective, w->options, log);
}

dsge_status_t world_create(world_t *world, const dsge_options_t *options, dsge_log_t *log)
{
    DK_TRY(world_load(world, options, log));
    return world_estimate(world, log);
}

/* The model goes first, since handles may be freed in any order. */
void world_free(world_t *w)
{
    dsge_data_t *const tables[] = {w->data, w->points, w->path, w->shocks};
    dsge_result_t *const results[] = {w->fit,      w->mode, w->sample,
                                      w->smoothed, w->var,  w->evaluation};
    dsge_model_free(w->model);
    dsge_matrices_free(w->matrices);
    for (size_t i = 0; i < DK_COUNT(tables); i++) {
        dsge_data_free(tables[i]);
    }
    dsge_solution_free(w->solution);
    dsge_filter_free(w->filter);
    dsge_filter_free(w->earlier);
    dsge_objective_free(w->objective);
    for (size_t i = 0; i < DK_COUNT(results); i++) {
        dsge_result_free(results[i]);
    }
    *w = (world_t){0};
}
