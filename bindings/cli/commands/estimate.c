/* Commands about the estimated parameters. */
#include <string.h>

#include "commands/commands.h"

dsge_status_t command_loglik(job_t *job)
{
    const dsge_data_t *points = NULL;
    TRY(need_model_without_params(job));
    TRY(read_table(job, flag_value(job->request, "params"), &points));
    TRY(need_objective(job));
    return dsge_objective_batch(&job->result, job->objective, points, job->options, messages);
}

dsge_status_t command_estimate(job_t *job)
{
    const char *method = flag_value(job->request, "method");
    TRY(need_objective(job));
    if (method == NULL || strcmp(method, "ml") == 0) {
        return dsge_estimate_ml(&job->result, job->objective, job->options, messages);
    }
    if (strcmp(method, "mode") == 0) {
        return dsge_estimate_mode(&job->result, job->objective, job->options, messages);
    }
    TRY(dsge_options_set_text(job->options, "method", method, messages));
    return dsge_sample(&job->result, job->objective, job->options, messages);
}

dsge_status_t command_identify(job_t *job)
{
    TRY(need_objective(job));
    return dsge_identification(&job->result, job->objective, job->options, messages);
}

dsge_status_t posterior_bands(job_t *job, const char *analysis)
{
    const dsge_data_t *points = NULL;
    TRY(need_model(job));
    TRY(read_table(job, flag_value(job->request, "posterior"), &points));
    TRY(dsge_options_set_text(job->options, "analysis", analysis, messages));
    return dsge_posterior_bands(&job->result, job->model, job->filter, points, job->options,
                                messages);
}
