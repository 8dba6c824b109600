/* Commands that need no data. */
#include "commands/commands.h"

dsge_status_t command_describe(job_t *job)
{
    TRY(need_model(job));
    return dsge_model_describe(&job->result, job->model, messages);
}

dsge_status_t command_steady(job_t *job)
{
    TRY(need_model(job));
    return dsge_steady_state(&job->result, job->model, job->options, messages);
}

dsge_status_t command_solve(job_t *job)
{
    const dsge_status_t status = need_solution(job);
    if (status == DSGE_OK) {
        return dsge_solution_describe(&job->result, job->solution, messages);
    }
    if (job->solution != NULL) {
        /* The roots help to explain a failure, if the solver came as far as finding them. */
        (void)dsge_solution_roots(&job->result, job->solution, NULL);
    }
    return status;
}

dsge_status_t command_irf(job_t *job)
{
    if (flag_value(job->request, "posterior") != NULL) {
        return posterior_bands(job, "irf");
    }
    TRY(need_solution(job));
    return dsge_irf(&job->result, job->solution, job->options, messages);
}

dsge_status_t command_moments(job_t *job)
{
    TRY(need_solution(job));
    return dsge_moments(&job->result, job->solution, job->options, messages);
}

dsge_status_t command_variance(job_t *job)
{
    if (flag_value(job->request, "posterior") != NULL) {
        return posterior_bands(job, "variance_decomposition");
    }
    TRY(need_solution(job));
    return dsge_variance_decomposition(&job->result, job->solution, job->options, messages);
}

dsge_status_t command_simulate(job_t *job)
{
    const dsge_data_t *shocks = NULL;
    TRY(need_solution(job));
    TRY(read_table(job, flag_value(job->request, "from-shocks"), &shocks));
    return dsge_simulate(&job->result, job->solution, shocks, job->options, messages);
}

dsge_status_t command_determinacy(job_t *job)
{
    const dsge_data_t *points = NULL;
    TRY(need_model_without_params(job));
    TRY(read_points(job, "params", &points));
    return dsge_determinacy_map(&job->result, job->model, points, job->options, messages);
}
