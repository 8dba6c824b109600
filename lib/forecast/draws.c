/* Forecasts with parameter uncertainty. Each draw gives a normal forecast, so the whole is a
 * mixture whose moments and quantiles need no random numbers. */
#include <dsgekit/forecast.h>

#include "base/parallel.h"
#include "forecast/conditions.h"
#include "forecast/fan.h"
#include "forecast/mixture.h"
#include "linalg/dense.h"
#include "solve/workers.h"

typedef struct job {
    dk_report_t *report;
    dk_fan_t fan;
    dk_points_t points;
    dk_workers_t workers;
    double *means, *stds; /* draws x cells */
    dsge_status_t *outcomes;
    size_t used;
    double *parameter_std;

    const dsge_data_t *conditions, *tolerances; /* either may be NULL */
    dsge_options_t *silent;                     /* the options, without the progress callback */
    double *shocks, *p_values; /* under conditions: draws x periods x shocks, and by draw */
} job_t;

/* Sets a draw's row of a matrix with `size` columns. */
static void keep(const job_t *job, size_t draw, size_t size, const double *values, double *matrix)
{
    dk_copy(1, size, values, 1, matrix + draw, job->points.count);
}

static dsge_status_t forecast_freely(const job_t *job, size_t draw, dk_report_t *own)
{
    const size_t cells = job->fan.cells;
    own->intercept = DK_NEW(&own->pool, double, own->observable.length);
    double *mean = DK_NEW(&own->pool, double, cells);
    double *std = DK_NEW(&own->pool, double, cells);
    DK_TRY(dk_forecast_moments(own, mean, std, NULL));
    keep(job, draw, cells, mean, job->means);
    keep(job, draw, cells, std, job->stds);
    return DSGE_OK;
}

static dsge_status_t meet_conditions(const job_t *job, size_t draw, const dk_report_t *own)
{
    dsge_result_t *result = NULL;
    DK_TRY(dsge_conditional_forecast(&result, own->filter, own->solution, job->conditions,
                                     job->tolerances, job->silent, own->log));
    keep(job, draw, job->fan.cells, dsge_result_values(result, "mean"), job->means);
    keep(job, draw, job->fan.cells, dsge_result_values(result, "std"), job->stds);
    keep(job, draw, dsge_result_size(result, "shocks"), dsge_result_values(result, "shocks"),
         job->shocks);
    keep(job, draw, 1, dsge_result_values(result, "p_value"), job->p_values);
    dsge_result_free(result);
    return DSGE_OK;
}

/* With a report of its own, which neither hears of progress nor shares any workspace. */
static dsge_status_t forecast_draw(const job_t *job, size_t draw, size_t worker, dsge_log_t *log)
{
    DK_TRY(dk_worker_solve(&job->workers.items[worker], &job->points, draw, log));
    dk_report_t own = *job->report;
    own.pool = (dk_pool_t){0};
    own.solution = job->workers.items[worker].solution;
    own.options = NULL;
    own.log = log;
    const dsge_status_t status = job->conditions == NULL ? forecast_freely(job, draw, &own)
                                                         : meet_conditions(job, draw, &own);
    dk_pool_free(&own.pool);
    return status;
}

static dsge_status_t draw_task(void *context, size_t draw, size_t worker, dsge_log_t *log)
{
    const job_t *job = context;
    job->outcomes[draw] = forecast_draw(job, draw, worker, NULL);
    if (job->outcomes[draw] == DSGE_OK || dsge_status_is_numerical(job->outcomes[draw])) {
        return DSGE_OK;
    }
    if (job->outcomes[draw] == DSGE_ERROR_MEMORY) {
        return DK_FAIL_MEMORY(log);
    }
    forecast_draw(job, draw, worker, log);
    dk_log_prefix(log, "draw %zu: ", draw + 1);
    return job->outcomes[draw];
}

/* Runs one draw again for what it has to say: its warnings or, if no draw worked, its error. */
static dsge_status_t judge_draws(job_t *job)
{
    const size_t count = job->points.count;
    dsge_log_t *log = job->report->log;
    size_t first_good = 0;
    size_t first_bad = 0;
    for (size_t i = count; i-- > 0;) {
        job->used += job->outcomes[i] == DSGE_OK;
        *(job->outcomes[i] == DSGE_OK ? &first_good : &first_bad) = i;
    }
    const dsge_status_t status = forecast_draw(job, first_good, 0, log);
    if (job->used == 0) {
        dk_log_prefix(log, "none of the %zu draws gives a forecast; draw 1: ", count);
    } else if (job->used < count) {
        dk_warn(
            log,
            "%zu of the %zu draws give no forecast and are left out; the first is draw %zu (%s)",
            count - job->used, count, first_bad + 1, dsge_status_name(job->outcomes[first_bad]));
    }
    return status;
}

static dsge_status_t mix_task(void *context, size_t cell, size_t worker, dsge_log_t *log)
{
    (void)worker;
    (void)log;
    const job_t *job = context;
    const dk_fan_t *fan = &job->fan;
    double *means = job->means + cell * job->points.count;
    double *stds = job->stds + cell * job->points.count;
    dk_mixture_t mixture = {0, means, stds};
    for (size_t i = 0; i < job->points.count; i++) {
        if (job->outcomes[i] == DSGE_OK) {
            means[mixture.count] = means[i];
            stds[mixture.count++] = stds[i];
        }
    }
    dk_mixture_moments(&mixture, fan->mean + cell, fan->std + cell, job->parameter_std + cell);
    for (size_t j = 0; j < fan->count; j++) {
        fan->quantiles[cell + j * fan->cells] =
            dk_mixture_quantile(&mixture, fan->probabilities[j]);
    }
    return DSGE_OK;
}

/* Over the draws that gave a forecast. */
static double average(const job_t *job, const double *by_draw)
{
    double sum = 0;
    for (size_t i = 0; i < job->points.count; i++) {
        sum += job->outcomes[i] == DSGE_OK ? by_draw[i] : 0;
    }
    return sum / (double)job->used;
}

static dsge_status_t report_shocks(const job_t *job)
{
    dk_report_t *report = job->report;
    double *shocks = dk_report_series(report, "shocks", report->shock);
    dk_result_scalar(report->result, "p_value", average(job, job->p_values));
    DK_TRY(dk_report_ready(report));
    for (size_t i = 0; i < report->period.length * report->shock.length; i++) {
        shocks[i] = average(job, job->shocks + i * job->points.count);
    }
    return DSGE_OK;
}

static dsge_status_t prepare_conditions(job_t *job)
{
    dk_report_t *report = job->report;
    job->shocks = dk_pool_matrix(&report->pool, job->points.count,
                                 report->period.length * report->shock.length);
    job->p_values = DK_NEW(&report->pool, double, job->points.count);
    DK_TRY(dk_options_overlay(&job->silent, report->options, NULL, report->log));
    return dsge_options_set_progress(job->silent, NULL, NULL, report->log);
}

static dsge_status_t create_workers(job_t *job, const dsge_model_t *model)
{
    const dk_report_t *report = job->report;
    dsge_options_t *options = NULL;
    DK_TRY(dk_filter_solve_options(&options, report->filter, report->options, report->log));
    const dsge_status_t status =
        dk_workers_create(&job->workers, model, job->points.count, options, report->log);
    dsge_options_free(options);
    return status;
}

static dsge_status_t forecast_draws(job_t *job, const dsge_model_t *model, const dsge_data_t *draws)
{
    dk_report_t *report = job->report;
    const dsge_options_t *options = report->options;
    const bool is_free = job->conditions == NULL;
    size_t horizon = dk_option_size(options, "periods", DK_DEFAULT_HORIZON);
    DK_TRY(is_free ? DSGE_OK : dk_conditions_horizon(&horizon, report, job->conditions));
    DK_TRY(dk_points_bind(&job->points, &report->pool, model, draws, report->log));
    const size_t count = job->points.count;
    if (count == 0) {
        return DK_FAIL(report->log, DSGE_ERROR_DATA, "the table of draws has no rows");
    }
    DK_TRY(dk_report_periods(report, report->filter->periods, horizon, count));
    DK_TRY(dk_fan_open(&job->fan, report, horizon));
    job->parameter_std = dk_report_series(report, "parameter_std", report->variable);
    job->means = dk_pool_matrix(&report->pool, count, job->fan.cells);
    job->stds = dk_pool_matrix(&report->pool, count, job->fan.cells);
    job->outcomes = DK_NEW(&report->pool, dsge_status_t, count);
    DK_TRY(is_free ? DSGE_OK : prepare_conditions(job));
    DK_TRY(dk_report_ready(report));
    DK_TRY(create_workers(job, model));
    const size_t threads = job->workers.count;
    DK_TRY(dk_parallel_for(count, threads, draw_task, job, options, "forecast", report->log));
    DK_TRY(judge_draws(job));
    DK_TRY(is_free ? DSGE_OK : report_shocks(job));
    dk_result_scalar(report->result, "draws_used", (double)job->used);
    return dk_parallel_for(job->fan.cells, threads, mix_task, job, options, "quantiles",
                           report->log);
}

static dsge_status_t run(dsge_result_t **out, const dsge_filter_t *filter,
                         const dsge_model_t *model, const dsge_data_t *draws,
                         const dsge_data_t *conditions, const dsge_data_t *tolerances,
                         const dsge_options_t *options, dsge_log_t *log)
{
    dk_report_t report;
    job_t job = {.report = &report, .conditions = conditions, .tolerances = tolerances};
    dsge_status_t status = dk_report_open(&report, filter, NULL, options, log);
    if (status == DSGE_OK) {
        status = forecast_draws(&job, model, draws);
    }
    dsge_options_free(job.silent);
    dk_workers_free(&job.workers);
    return dk_report_close(out, &report, status);
}

dsge_status_t dsge_forecast_draws(dsge_result_t **out, const dsge_filter_t *filter,
                                  const dsge_model_t *model, const dsge_data_t *draws,
                                  const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, filter);
    DK_REQUIRE(log, model);
    DK_REQUIRE(log, draws);
    return run(out, filter, model, draws, NULL, NULL, options, log);
}

dsge_status_t dsge_conditional_forecast_draws(dsge_result_t **out, const dsge_filter_t *filter,
                                              const dsge_model_t *model, const dsge_data_t *draws,
                                              const dsge_data_t *conditions,
                                              const dsge_data_t *tolerances,
                                              const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, filter);
    DK_REQUIRE(log, model);
    DK_REQUIRE(log, draws);
    DK_REQUIRE(log, conditions);
    return run(out, filter, model, draws, conditions, tolerances, options, log);
}
