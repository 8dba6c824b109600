/* Commands about history and forecasts. */
#include "commands/commands.h"

typedef dsge_status_t (*analysis_fn)(dsge_result_t **out, const dsge_filter_t *filter,
                                     const dsge_solution_t *solution, const dsge_options_t *options,
                                     dsge_log_t *log);

static dsge_status_t need_filter_and_solution(job_t *job)
{
    TRY(need_filter(job));
    return need_solution(job);
}

static dsge_status_t analyse(job_t *job, analysis_fn analysis)
{
    TRY(need_filter_and_solution(job));
    return analysis(&job->result, job->filter, job->solution, job->options, messages);
}

dsge_status_t command_filter(job_t *job)
{
    return analyse(job, dsge_filter_run);
}

dsge_status_t command_smooth(job_t *job)
{
    if (flag_value(job->request, "posterior") == NULL) {
        return analyse(job, dsge_smooth);
    }
    TRY(need_filter(job));
    return posterior_bands(job, "smooth");
}

dsge_status_t command_histories(job_t *job)
{
    return analyse(job, dsge_simulation_smoother);
}

dsge_status_t command_decompose(job_t *job)
{
    return analyse(job, dsge_shock_decomposition);
}

static dsge_status_t solve_for_replay(job_t *job, dsge_model_t **model, dsge_solution_t **solution)
{
    TRY(dsge_model_clone(model, job->model, messages));
    TRY(apply_assignments(job, *model, "replay", dsge_model_set_parameter));
    TRY(dsge_solution_create(solution, *model, job->options, messages));
    return dsge_solve(*solution, *model, messages);
}

dsge_status_t command_counterfactual(job_t *job)
{
    TRY(need_filter_and_solution(job));
    dsge_model_t *model = NULL;
    dsge_solution_t *other = NULL;
    dsge_status_t status = flag_value(job->request, "replay") == NULL
                               ? DSGE_OK
                               : solve_for_replay(job, &model, &other);
    if (status == DSGE_OK) {
        status = dsge_counterfactual(&job->result, job->filter, job->solution, other, job->options,
                                     messages);
    }
    dsge_solution_free(other);
    dsge_model_free(model);
    return status;
}

dsge_status_t command_forecast(job_t *job)
{
    const dsge_data_t *conditions = NULL;
    const dsge_data_t *tolerances = NULL;
    const dsge_data_t *draws = NULL;
    TRY(read_table(job, flag_value(job->request, "conditions"), &conditions));
    TRY(read_table(job, flag_value(job->request, "tolerances"), &tolerances));
    TRY(read_points(job, "posterior", &draws));
    if (conditions == NULL && tolerances != NULL) {
        return REFUSE_USAGE("--tolerances goes with --conditions");
    }
    TRY(need_model(job));
    const bool has_data = flag_value(job->request, "data") != NULL ||
                          dsge_options_get(job->options, "datafile") != NULL;
    TRY(has_data ? need_filter(job) : make_filter(job, &job->filter, NULL));
    if (draws != NULL && conditions != NULL) {
        return dsge_conditional_forecast_draws(&job->result, job->filter, job->model, draws,
                                               conditions, tolerances, job->options, messages);
    }
    if (draws != NULL) {
        return dsge_forecast_draws(&job->result, job->filter, job->model, draws, job->options,
                                   messages);
    }
    TRY(need_solution(job));
    if (conditions != NULL) {
        return dsge_conditional_forecast(&job->result, job->filter, job->solution, conditions,
                                         tolerances, job->options, messages);
    }
    return dsge_forecast(&job->result, job->filter, job->solution, job->options, messages);
}

dsge_status_t command_news(job_t *job)
{
    const dsge_data_t *previous = NULL;
    TRY(read_series(job, flag_value(job->request, "previous"), &previous));
    if (previous == NULL) {
        return REFUSE_USAGE("'news' needs the earlier vintage: give --previous FILE");
    }
    TRY(need_filter_and_solution(job));
    dsge_filter_t *before = NULL;
    dsge_status_t status = make_filter(job, &before, previous);
    if (status == DSGE_OK) {
        status =
            dsge_news(&job->result, before, job->filter, job->solution, job->options, messages);
    }
    dsge_filter_free(before);
    return status;
}

dsge_status_t command_evaluate(job_t *job)
{
    const dsge_data_t *data = NULL;
    if (flag_value(job->request, "start") != NULL) {
        return REFUSE_USAGE("'evaluate' starts each filter by --lik-init, and cannot take --start");
    }
    TRY(need_data(job, &data));
    return dsge_evaluate_forecasts(&job->result, job->model, data, job->options, messages);
}

dsge_status_t command_var(job_t *job)
{
    const dsge_data_t *data = NULL;
    TRY(read_table(job, job->request->subject, &data));
    return dsge_var(&job->result, data, job->options, messages);
}
