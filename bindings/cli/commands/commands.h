/* What each command does. It leaves its answer in the job's result. */
#ifndef CLI_COMMANDS_COMMANDS_H
#define CLI_COMMANDS_COMMANDS_H

#include "job.h"

dsge_status_t command_run(job_t *job);

dsge_status_t command_describe(job_t *job);
dsge_status_t command_steady(job_t *job);
dsge_status_t command_solve(job_t *job);
dsge_status_t command_irf(job_t *job);
dsge_status_t command_moments(job_t *job);
dsge_status_t command_variance(job_t *job);
dsge_status_t command_simulate(job_t *job);
dsge_status_t command_determinacy(job_t *job);

dsge_status_t command_filter(job_t *job);
dsge_status_t command_smooth(job_t *job);
dsge_status_t command_histories(job_t *job);
dsge_status_t command_decompose(job_t *job);
dsge_status_t command_counterfactual(job_t *job);
dsge_status_t command_forecast(job_t *job);
dsge_status_t command_news(job_t *job);
dsge_status_t command_evaluate(job_t *job);
dsge_status_t command_var(job_t *job);

dsge_status_t command_loglik(job_t *job);
dsge_status_t command_estimate(job_t *job);
dsge_status_t command_match(job_t *job);
dsge_status_t command_priors(job_t *job);
dsge_status_t command_identify(job_t *job);

dsge_status_t command_catalog(job_t *job);
dsge_status_t command_data(job_t *job);

/* Bands for an analysis over the points in the file of --posterior. */
dsge_status_t posterior_bands(job_t *job, const char *analysis);

#endif
