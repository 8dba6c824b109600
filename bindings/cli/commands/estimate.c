/* Commands about the estimated parameters. */
#include <string.h>

#include "commands/commands.h"
#include "input/input.h"
#include "output/output.h"

dsge_status_t command_loglik(job_t *job)
{
    const dsge_data_t *points = NULL;
    TRY(need_model_without_params(job));
    TRY(read_points(job, "params", &points));
    TRY(need_objective(job));
    return dsge_objective_batch(&job->result, job->objective, points, job->options, messages);
}

static dsge_status_t thin_draws(job_t *job, const dsge_data_t **points)
{
    TRY(dsge_posterior_points(&job->tables[job->table_count], job->result, job->options, messages));
    *points = job->tables[job->table_count++];
    return DSGE_OK;
}

static dsge_status_t tabulate_estimates(job_t *job, const dsge_data_t **point)
{
    const size_t count = dsge_result_size(job->result, "estimates");
    const char **names = DK_NEW(&job->pool, const char *, count);
    if (names == NULL) {
        return REFUSE_MEMORY();
    }
    for (size_t i = 0; i < count; i++) {
        names[i] = dsge_result_label(job->result, "estimates", 0, i);
    }
    TRY(dsge_data_create(&job->tables[job->table_count],
                         dsge_result_values(job->result, "estimates"), count, names, count, NULL,
                         messages));
    *point = job->tables[job->table_count++];
    return DSGE_OK;
}

/* What --save-params and --analysis ask for, once there are estimates or draws. */
static dsge_status_t use_estimates(job_t *job)
{
    const bool has_draws = dsge_result_kind(job->result, "draws") == DSGE_ENTRY_ARRAY;
    const char *path = flag_value(job->request, "save-params");
    const char *analysis = dsge_options_get(job->options, "analysis");
    if (path == NULL && analysis == NULL) {
        return DSGE_OK;
    }
    const dsge_data_t *points = NULL;
    TRY(has_draws ? thin_draws(job, &points) : tabulate_estimates(job, &points));
    TRY(path == NULL ? DSGE_OK : write_points(path, points));
    if (analysis == NULL) {
        return DSGE_OK;
    }
    dsge_result_t *part = NULL;
    const dsge_status_t status =
        has_draws
            ? dsge_posterior_bands(&part, job->model, job->filter, points, job->options, messages)
            : dsge_delta_method(&part, job->model, job->result, job->options, messages);
    return add_group(job, analysis, &part, status);
}

static bool has_priors(const dsge_model_t *model)
{
    double density = 0;
    return dsge_prior_density(model, dsge_model_name(model, DSGE_ESTIMATED, 0), &density, &density,
                              1, NULL) == DSGE_OK;
}

/* A finished chain resumes from its checkpoint with nothing left to draw. */
static dsge_status_t resume_chain(job_t *job, dsge_result_t **part, size_t chain, const char *path)
{
    if (!is_file(path)) {
        return REFUSE(DSGE_ERROR_FILE, "--merge: there is no checkpoint '%s'", path);
    }
    TRY(dsge_options_set_number(job->options, "chain", (double)chain, messages));
    TRY(dsge_options_set_text(job->options, "checkpoint", path, messages));
    return dsge_sample(part, job->objective, job->options, messages);
}

static dsge_status_t merge_chains(job_t *job)
{
    if (dsge_options_get(job->options, "chain") != NULL ||
        dsge_options_get(job->options, "checkpoint") != NULL) {
        return REFUSE_USAGE("--merge takes the place of --chain and --checkpoint");
    }
    dsge_result_t **parts = DK_NEW(&job->pool, dsge_result_t *, job->request->given_count);
    dsge_status_t status = parts == NULL ? REFUSE_MEMORY() : DSGE_OK;
    size_t count = 0;
    size_t position = 0;
    for (const char *path = NULL;
         status == DSGE_OK && (path = next_flag_value(job->request, "merge", &position)) != NULL;
         count++) {
        status = resume_chain(job, &parts[count], count + 1, path);
    }
    if (status == DSGE_OK) {
        status = dsge_sample_merge(&job->result, (const dsge_result_t *const *)parts, count,
                                   job->options, messages);
    }
    for (size_t i = 0; i < count; i++) {
        dsge_result_free(parts[i]);
    }
    return status;
}

/* Ctrl-C must not cost the draws that were to be saved. */
static dsge_status_t sample(job_t *job)
{
    const dsge_status_t status = dsge_sample(&job->result, job->objective, job->options, messages);
    const char *path = flag_value(job->request, "save-params");
    const dsge_data_t *points = NULL;
    if (status == DSGE_CANCELLED && path != NULL && dsge_result_size(job->result, "draws") > 0) {
        print_library_error();
        TRY(thin_draws(job, &points));
        TRY(write_points(path, points));
    }
    return status;
}

static void warn_of_sampler_options(const job_t *job)
{
    static const char *const names[] = {"draws", "chains", "chain", "warmup", "checkpoint"};
    for (size_t i = 0; i < DK_COUNT(names); i++) {
        if (dsge_options_get(job->options, names[i]) != NULL) {
            print_warning("--%s has no effect without --method nuts, rwmh or smc", names[i]);
        }
    }
}

dsge_status_t command_estimate(job_t *job)
{
    const char *method = flag_value(job->request, "method");
    if (method != NULL && !is_listed("ml mode nuts rwmh smc", method)) {
        return REFUSE_USAGE("--method is ml, mode, nuts, rwmh or smc, not '%s'", method);
    }
    const bool merges = flag_value(job->request, "merge") != NULL;
    if (method == NULL || is_listed("ml mode", method)) {
        if (merges) {
            return REFUSE_USAGE("--merge needs the --method with which the chains were drawn");
        }
        warn_of_sampler_options(job);
    }
    TRY(need_objective(job));
    if (method == NULL ? !has_priors(job->model) : strcmp(method, "ml") == 0) {
        TRY(dsge_estimate_ml(&job->result, job->objective, job->options, messages));
        return use_estimates(job);
    }
    if (method == NULL || strcmp(method, "mode") == 0) {
        TRY(dsge_estimate_mode(&job->result, job->objective, job->options, messages));
    } else {
        TRY(dsge_options_set_text(job->options, "method", method, messages));
        TRY(merges ? merge_chains(job) : sample(job));
    }
    dsge_result_t *priors = NULL;
    TRY(add_group(job, "priors", &priors, dsge_prior_summary(&priors, job->model, NULL, messages)));
    return use_estimates(job);
}

dsge_status_t command_match(job_t *job)
{
    const dsge_data_t *data = NULL;
    dsge_result_t *var = NULL;
    TRY(need_data(job, &data));
    TRY(dsge_options_set_text(job->options, "keep_draws", "true", messages));
    TRY(dsge_var(&var, data, job->options, messages));
    const dsge_status_t status =
        dsge_match_responses(&job->result, job->model, var, job->options, messages);
    dsge_result_free(var);
    return status == DSGE_OK ? use_estimates(job) : status;
}

dsge_status_t command_priors(job_t *job)
{
    TRY(need_model(job));
    TRY(dsge_prior_summary(&job->result, job->model, job->options, messages));
    dsge_result_t *solved = NULL;
    TRY(dsge_prior_determinacy(&solved, job->model, job->options, messages));
    const double *share = dsge_result_values(solved, "unique_share");
    const double *error = dsge_result_values(solved, "std_error");
    dsge_status_t status =
        dsge_result_add_array(job->result, "unique_share", NULL, 0, share, 1, messages);
    if (status == DSGE_OK) {
        status =
            dsge_result_add_array(job->result, "unique_share_error", NULL, 0, error, 1, messages);
    }
    dsge_result_free(solved);
    return status;
}

dsge_status_t command_identify(job_t *job)
{
    TRY(need_model(job));
    TRY(make_filter(job, &job->filter, NULL));
    TRY(need_objective(job));
    return dsge_identification(&job->result, job->objective, job->options, messages);
}

dsge_status_t posterior_bands(job_t *job, const char *analysis)
{
    const dsge_data_t *points = NULL;
    TRY(need_model(job));
    TRY(read_points(job, "posterior", &points));
    TRY(dsge_options_set_text(job->options, "analysis", analysis, messages));
    return dsge_posterior_bands(&job->result, job->model, job->filter, points, job->options,
                                messages);
}
