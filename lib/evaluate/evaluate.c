/* Out-of-sample forecasts from each origin in turn. */
#include <dsgekit/estimate.h>
#include <dsgekit/evaluate.h>
#include <dsgekit/forecast.h>
#include <math.h>

#include "base/options.h"
#include "base/parallel.h"
#include "data/data.h"
#include "evaluate/benchmark.h"
#include "evaluate/scores.h"
#include "filter/filter.h"
#include "linalg/dense.h"

enum {
    KEEP_VALUES,
    BY_LIKELIHOOD,
    BY_POSTERIOR
};

/* A block is a run of origins that share one estimation. Part p has blocks p, p + parts, ... */
typedef struct evaluation {
    dk_pool_t pool;
    const dsge_model_t *model;
    const dsge_data_t *data;
    dsge_options_t *options; /* for the work within a block: one thread, and no progress */
    dsge_filter_t *whole;    /* of all the periods */
    size_t series, periods;
    double *sample; /* series x periods, in the units of the forecasts */
    dk_date_t first_date;
    size_t shortest, origins, horizons, lags; /* `shortest` is the length of the first sample */
    size_t method, block_length, part, parts;
    double *forecasts, *deviations, *estimates, *done;
} evaluation_t;

/* The handles of one block. */
typedef struct block {
    dk_pool_t pool;
    dsge_options_t *options;
    dsge_model_t *model;
    dsge_solution_t *solution;
    dsge_filter_t *filter;
    dsge_objective_t *objective;
    dsge_result_t *result;
    double *values; /* for the benchmark's forecasts, or the estimates */
} block_t;

static dsge_status_t reestimate(const evaluation_t *job, block_t *block, dsge_log_t *log)
{
    DK_TRY(
        dsge_objective_create(&block->objective, block->model, block->filter, block->options, log));
    DK_TRY((job->method == BY_LIKELIHOOD ? dsge_estimate_ml : dsge_estimate_mode)(
        &block->result, block->objective, block->options, log));
    return dsge_model_set_estimates(block->model, block->result, log);
}

static dsge_status_t forecast_from(const evaluation_t *job, block_t *block, size_t origin,
                                   dsge_log_t *log)
{
    const size_t periods = job->shortest + origin;
    const size_t size = job->horizons * job->series;
    dsge_filter_free(block->filter);
    block->filter = NULL;
    DK_TRY(dsge_options_set_number(block->options, "nobs", (double)periods, log));
    DK_TRY(dsge_filter_create(&block->filter, block->model, job->data, block->options, log));
    /* Nobody at the origin knew which later periods would be turbulent. */
    DK_TRY(dk_filter_copy_scales(block->filter, job->whole, periods, log));
    if (block->solution == NULL) {
        DK_TRY(job->method == KEEP_VALUES ? DSGE_OK : reestimate(job, block, log));
        DK_TRY(dsge_solution_create(&block->solution, block->model, block->options, log));
        DK_TRY(dsge_solve(block->solution, block->model, log));
    }
    dsge_result_free(block->result);
    DK_TRY(dsge_forecast(&block->result, block->filter, block->solution, block->options, log));
    dk_copy(1, size, dsge_result_values(block->result, "mean"), 1, job->forecasts + origin,
            job->origins);
    dk_copy(1, size, dsge_result_values(block->result, "observables_std"), 1,
            job->deviations + origin, job->origins);
    if (job->estimates != NULL) {
        DK_TRY(dsge_model_get_values(block->model, DSGE_ESTIMATED, block->values,
                                     job->model->estimated_count, log));
        dk_copy(1, job->model->estimated_count, block->values, 1, job->estimates + origin,
                job->origins);
    }
    if (job->lags > 0) {
        const dk_var_t shape = {.series = job->series,
                                .lags = job->lags,
                                .has_constant = true,
                                .names = job->model->observable_names};
        DK_TRY(dk_benchmark_forecast(shape, job->sample, periods, job->horizons, block->values,
                                     block->values + size, log));
        dk_copy(1, size, block->values, 1, job->forecasts + size * job->origins + origin,
                job->origins);
        dk_copy(1, size, block->values + size, 1, job->deviations + size * job->origins + origin,
                job->origins);
    }
    job->done[origin] = 1;
    return DSGE_OK;
}

static dsge_status_t forecast_block(const evaluation_t *job, block_t *block, size_t first,
                                    dsge_log_t *log)
{
    block->values =
        DK_NEW(&block->pool, double, 2 * job->horizons * job->series + job->model->estimated_count);
    if (block->values == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    DK_TRY(dsge_options_clone(&block->options, job->options, log));
    DK_TRY(dsge_model_clone(&block->model, job->model, log));
    for (size_t origin = first; origin < job->origins && origin < first + job->block_length;
         origin++) {
        const dsge_status_t status = forecast_from(job, block, origin, log);
        if (status != DSGE_OK) {
            char date[DK_DATE_TEXT];
            dk_date_format(dk_date_plus(job->first_date, (long)(job->shortest + origin) - 1), date);
            dk_log_prefix(log, "with the sample up to %s: ", date);
            return status;
        }
    }
    return DSGE_OK;
}

static dsge_status_t run_block(void *context, size_t task, size_t worker, dsge_log_t *log)
{
    (void)worker;
    const evaluation_t *job = context;
    block_t block = {0};
    const dsge_status_t status =
        forecast_block(job, &block, (job->part + task * job->parts) * job->block_length, log);
    dsge_result_free(block.result);
    dsge_objective_free(block.objective);
    dsge_filter_free(block.filter);
    dsge_solution_free(block.solution);
    dsge_model_free(block.model);
    dsge_options_free(block.options);
    dk_pool_free(&block.pool);
    return status;
}

/* The filter knows the sample and its logarithms. Each origin removes means of its own. */
static dsge_status_t take_sample(evaluation_t *job, dsge_log_t *log)
{
    DK_TRY(dsge_filter_create(&job->whole, job->model, job->data, job->options, log));
    DK_TRY(dsge_options_set_text(job->options, "scale_shocks", "", log));
    const dsge_filter_t *filter = job->whole;
    job->series = filter->series;
    job->periods = filter->periods;
    job->first_date = filter->first_date;
    job->sample =
        dk_pool_copy(&job->pool, filter->observations, job->series * job->periods, sizeof(double));
    for (size_t t = 0; job->sample != NULL && filter->removed_means != NULL && t < job->periods;
         t++) {
        dk_axpy(job->series, 1, filter->removed_means, job->sample + t * job->series);
    }
    return job->sample == NULL ? DK_FAIL_MEMORY(log) : DSGE_OK;
}

/* The length of the sample that ends at an origin, which counts rows of the data. */
static dsge_status_t read_origin(const evaluation_t *job, const char *name, size_t *length,
                                 dsge_log_t *log)
{
    const char *text = dk_option_text(job->options, name, NULL);
    const dk_date_t first_row = dk_data_first_date(job->data);
    long offset = (long)*length - 1;
    if (text != NULL) {
        DK_TRY(dk_date_offset(first_row, text, name, &offset, log));
        offset -= job->first_date.serial - first_row.serial;
    }
    if (offset < 0 || (size_t)offset + 1 >= job->periods) {
        return DK_FAIL(log, DSGE_ERROR_DATA,
                       "%s must lie within the sample of %zu periods, and before its last", name,
                       job->periods);
    }
    *length = (size_t)offset + 1;
    return DSGE_OK;
}

static dsge_status_t read_plan(evaluation_t *job, dsge_log_t *log)
{
    static const char *const methods[] = {"none", "ml", "mode"};
    DK_TRY(dk_option_choice(job->options, "reestimate", methods, DK_COUNT(methods), &job->method,
                            log));
    size_t longest = job->periods - 1;
    job->shortest = job->periods / 2;
    DK_TRY(read_origin(job, "first_origin", &job->shortest, log));
    DK_TRY(read_origin(job, "last_origin", &longest, log));
    job->origins = longest + 1 - job->shortest;
    job->horizons = dk_option_size(job->options, "periods", 4);
    job->lags = dk_option_size(job->options, "lags", 4);
    job->block_length = dk_option_size(job->options, "reestimate_every", 1);
    job->part = dk_option_size(job->options, "part", 1) - 1;
    job->parts = dk_option_size(job->options, "parts", 1);
    if (longest < job->shortest || job->part >= job->parts) {
        return DK_FAIL(log, DSGE_ERROR_OPTION, "%s",
                       longest < job->shortest ? "last_origin comes before first_origin"
                                               : "option 'part' is larger than 'parts'");
    }
    const char *observables = "";
    for (size_t i = 0; i < job->series && observables != NULL; i++) {
        observables =
            dk_pool_format(&job->pool, "%s %s", observables, job->model->observable_names[i]);
    }
    DK_TRY(observables == NULL
               ? DK_FAIL_MEMORY(log)
               : dsge_options_set_text(job->options, "variables", observables, log));
    DK_TRY(dsge_options_set_number(job->options, "periods", (double)job->horizons, log));
    DK_TRY(dsge_options_set_number(job->options, "threads", 1, log));
    return dsge_options_set_progress(job->options, NULL, NULL, log);
}

static double *add_unknown(dsge_result_t *record, const char *name, size_t rank,
                           const dk_axis_t *axes)
{
    double *values = dk_result_array(record, name, rank, axes);
    for (size_t i = 0; values != NULL && i < dsge_result_size(record, name); i++) {
        values[i] = NAN;
    }
    return values;
}

static dsge_status_t lay_out_record(evaluation_t *job, dsge_result_t *record, dsge_log_t *log)
{
    static const char *const forecasters[] = {"model", "var"};
    const dk_axis_t axes[] = {
        dk_sequence("origin",
                    dk_date_labels(&job->pool,
                                   dk_date_plus(job->first_date, (long)job->shortest - 1),
                                   job->origins),
                    job->origins),
        dk_sequence("horizon", NULL, job->horizons),
        dk_keyed("observable", job->model->observable_names, job->series),
        dk_keyed("forecaster", forecasters, job->lags > 0 ? 2 : 1),
    };
    job->forecasts = add_unknown(record, "forecasts", 4, axes);
    job->deviations = add_unknown(record, "forecasts_std", 4, axes);
    double *outcomes = add_unknown(record, "outcomes", 3, axes);
    if (job->method != KEEP_VALUES) {
        job->estimates =
            add_unknown(record, "estimates", 2,
                        (dk_axis_t[]){axes[0], dk_keyed("parameter", job->model->estimated_names,
                                                        job->model->estimated_count)});
    }
    job->done = dk_result_vector(record, "done", axes[0]);
    if (dk_result_failed(record) || job->pool.failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t origin = 0; origin < job->origins; origin++) {
        for (size_t t = job->shortest + origin, h = 0; h < job->horizons && t < job->periods;
             h++, t++) {
            dk_copy(1, job->series, job->sample + t * job->series, 1,
                    outcomes + origin + h * job->origins, job->origins * job->horizons);
        }
    }
    return DSGE_OK;
}

static dsge_status_t make_record(evaluation_t *job, dsge_result_t *record,
                                 const dsge_options_t *options, dsge_log_t *log)
{
    DK_TRY(dk_options_overlay(&job->options, dsge_model_file_options(job->model), options, log));
    DK_TRY(take_sample(job, log));
    DK_TRY(read_plan(job, log));
    DK_TRY(lay_out_record(job, record, log));
    const size_t blocks = (job->origins + job->block_length - 1) / job->block_length;
    const size_t tasks = (blocks + job->parts - 1 - job->part) / job->parts;
    return dk_parallel_for(tasks, dk_option_threads(options), run_block, job, options, "forecasts",
                           log);
}

dsge_status_t dsge_evaluate_forecasts(dsge_result_t **out, const dsge_model_t *model,
                                      const dsge_data_t *data, const dsge_options_t *options,
                                      dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, model);
    DK_REQUIRE(log, data);
    evaluation_t job = {.model = model, .data = data};
    dsge_result_t *record = dk_result_new();
    const dsge_status_t status = make_record(&job, record, options, log);
    dsge_filter_free(job.whole);
    dsge_options_free(job.options);
    dk_pool_free(&job.pool);
    DK_TRY(dk_result_finish(&record, record, status, log));
    dsge_result_t *result = dk_result_new();
    dk_score_forecasts(result, record);
    dsge_result_free(record);
    return dk_result_finish(out, result, DSGE_OK, log);
}
