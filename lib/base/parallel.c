#include "base/parallel.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/options.h"

typedef struct job {
    dk_task_fn task;
    void *context;
    size_t count;
    const dsge_options_t *options;
    const char *stage;
    atomic_size_t next, done;
    atomic_bool stop;
} job_t;

typedef struct worker {
    job_t *job;
    size_t index;
    pthread_t thread;
    dsge_log_t *log;
    dsge_status_t status;
    size_t last_task;
} worker_t;

static void *work(void *argument)
{
    worker_t *worker = argument;
    job_t *job = worker->job;
    while (!job->stop) {
        worker->last_task = job->next++;
        if (worker->last_task >= job->count) {
            break;
        }
        worker->status = job->task(job->context, worker->last_task, worker->index, worker->log);
        const size_t done = ++job->done;
        if (worker->status == DSGE_OK && worker->index == 0 && job->stage != NULL) {
            worker->status = dk_progress(job->options, job->stage, (double)done, (double)job->count,
                                         worker->log);
        }
        if (worker->status != DSGE_OK) {
            job->stop = true;
        }
    }
    return NULL;
}

/* Returns how many workers there are, the caller included. */
static size_t start_workers(worker_t *workers, size_t threads, job_t *job)
{
    size_t started = 1;
    for (; started < threads; started++) {
        worker_t *worker = &workers[started];
        *worker = (worker_t){.job = job, .index = started};
        if (dsge_log_create(&worker->log) != DSGE_OK ||
            pthread_create(&worker->thread, NULL, work, worker) != 0) {
            dsge_log_free(worker->log);
            job->stop = true;
            break;
        }
    }
    return started;
}

dsge_status_t dk_parallel_for(size_t count, size_t threads, dk_task_fn task, void *context,
                              const dsge_options_t *options, const char *stage, dsge_log_t *log)
{
    job_t job = {
        .task = task, .context = context, .count = count, .options = options, .stage = stage};
    worker_t caller = {.job = &job, .log = log};
    if (threads <= 1 || count <= 1) {
        work(&caller);
        return caller.status;
    }
    threads = threads < count ? threads : count;
    worker_t *workers = calloc(threads, sizeof *workers);
    if (workers == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    const size_t started = start_workers(workers, threads, &job);
    work(&caller);
    for (size_t i = 1; i < started; i++) {
        const worker_t *worker = &workers[i];
        pthread_join(worker->thread, NULL);
        for (size_t w = 0; w < dsge_log_warning_count(worker->log); w++) {
            dk_warn(log, "%s", dsge_log_warning(worker->log, w));
        }
        if (worker->status != DSGE_OK &&
            (caller.status == DSGE_OK || worker->last_task < caller.last_task)) {
            caller.status = DK_FAIL(log, worker->status, "%s", dsge_log_error(worker->log));
            caller.last_task = worker->last_task;
        }
        dsge_log_free(worker->log);
    }
    free(workers);
    if (started < threads) {
        return DK_FAIL(log, DSGE_ERROR_MEMORY, "could not start %zu threads", threads);
    }
    return caller.status;
}
